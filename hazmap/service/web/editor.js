/* The editor's screen: it joins the draft, the map and the two panels. */
import { get } from "./common/api.js";
import { button, fill, h, iconButton } from "./common/dom.js";
import { preferences, say } from "./common/settings.js";
import { Tabs } from "./common/tabs.js";
import { keyOf } from "./forms/controls.js";
import { form, syncValues } from "./forms/form.js";
import { explain, isUnfilled, markProblem } from "./forms/problems.js";
import { riskLayers, zoneLayer } from "./map/findings.js";
import { Handles } from "./map/handles.js";
import { hoursSlider } from "./map/hours_slider.js";
import { layerMenu } from "./map/layer_menu.js";
import { measuresLayer } from "./map/measures.js";
import { onlineTilesButton } from "./map/online_tiles.js";
import { attachProbe } from "./map/probe.js";
import { sitePlansLayer } from "./map/site_plans.js";
import { labelInvention, SiteTown } from "./map/site_town.js";
import { sketch } from "./map/sketch.js";
import { surroundings } from "./map/surroundings.js";
import { MapView } from "./map/view.js";
import { windDial } from "./map/wind_dial.js";
import { downloadsPanel } from "./panels/downloads.js";
import { chooseLayer } from "./panels/layer_dialog.js";
import { LAYER_KEYS, layersPanel } from "./panels/layers.js";
import { peoplePanel } from "./panels/people.js";
import { planPanel } from "./panels/plan.js";
import { riskPanel } from "./panels/risk.js";
import { MAP_LISTS, sourcesPanel } from "./panels/sources.js";
import { stepsPanel } from "./panels/steps.js";
import { toolbar } from "./panels/toolbar.js";
import { siteWarnings, withWarnings } from "./panels/warnings.js";
import { Autosave } from "./site/autosave.js";
import { Draft } from "./site/draft.js";
import { Drawing } from "./site/drawing.js";
import { fromDegrees, PointMover, valueOf } from "./site/places.js";
import { Planning } from "./site/planning.js";
import { Study } from "./site/study.js";

const KEYS_BY_TAB = { sources: [...MAP_LISTS, "source_tables"], weather: ["weather", "climate"], layers: LAYER_KEYS };
const tabOf = (key) => Object.keys(KEYS_BY_TAB).find((tab) => KEYS_BY_TAB[tab].includes(key)) ?? "site";
const frameIcon = () => h("svg:svg", { viewBox: "0 0 16 16", width: 16, height: 16 },
  h("svg:path", { d: "M1 6V1h5M10 1h5v5M15 10v5h-5M6 15H1v-5", fill: "none", stroke: "#000", "stroke-width": 2 }));

export async function openEditor(screen, id) {
  const editor = new Editor(await get(`sites/${id}`));
  preferences.set("last_site", editor.autosave.id);
  editor.open(screen);
  return () => editor.close();
}

class Editor {
  selected = null;
  folds = new Map();
  #shownOutput = "people";
  #leaving = new AbortController();

  constructor(record) {
    this.draft = new Draft(record.document);
    this.points = new PointMover(this.draft);
    this.autosave = new Autosave(this.draft, record);
    this.drawing = new Drawing(this.draft);
    this.study = new Study(this.draft, this.autosave);
    this.planning = new Planning(this.draft, this.drawing, () => this.outputs.current === "plan");
    this.map = new MapView(record.id);
    const tab = (key, render) => ({ title: () => say(key), render: () => render(this) });
    this.inputs = new Tabs("inputs", say("page.inputs"), {
      sources: tab("page.on_the_map", sourcesPanel),
      weather: tab("page.weather", () => [form(this, "SiteWeather", ["weather"]), form(this, "Site", [], { only: ["climate"] })]),
      layers: tab("map.layers", layersPanel),
      site: tab("page.other", () => form(this, "Site", [], { except: ["format", "name", ...Object.values(KEYS_BY_TAB).flat()] })),
    }, () => this.#markProblem());
    this.outputs = new Tabs("outputs", say("page.results"), {
      people: tab("page.people", () => withWarnings(siteWarnings(this), peoplePanel(this))),
      plan: tab("page.plan", planPanel),
      risk: tab("page.risk", () => withWarnings(siteWarnings(this), riskPanel(this))),
      steps: tab("page.steps", stepsPanel),
      files: tab("page.files", downloadsPanel),
    }, () => this.#shownOutput !== (this.#shownOutput = this.outputs.current) && this.planning.refresh());
  }

  open(screen) {
    fill(screen, toolbar(this), h("div.editor", {}, this.inputs.node, this.map.node, this.outputs.node));
    this.map.start();
    this.#furnishMap();
    this.#listen();
    this.inputs.render();
    this.outputs.render();
    this.drawing.refresh();
    this.study.open();
  }

  async close() {
    await this.autosave.flush();
    if (this.autosave.isDirty && !confirm(say("page.leave_unsaved"))) return false;
    this.#leaving.abort();
    this.map.stopSketch?.();
    [this.draft, this.autosave, this.drawing, this.study, this.planning, this.map].forEach((part) => part.close());
    return true;
  }

  select(path, { pan = false } = {}) {
    const tab = path ? tabOf(path[0]) : "sources", isSame = keyOf(path) === keyOf(this.selected) && this.inputs.current === tab;
    const hadFocus = this.inputs.page.contains(document.activeElement);
    this.selected = path;
    if (path?.[0] === "sources") this.drawing.attendTo(this.draft.get([...path, "id"]));
    if (!isSame) this.inputs.show(tab);
    if (hadFocus) this.inputs.page.querySelector("button").focus();
    this.handles.refresh();
    const bounds = pan && this.handles.boundsOf(path);
    if (bounds && bounds.isValid() && !this.map.leaflet.getBounds().intersects(bounds)) this.map.leaflet.panTo(bounds.getCenter());
  }

  focusFirstBlank() {
    const controls = [...this.inputs.page.querySelectorAll("select, input, textarea")];
    (controls.find((control) => control.matches("select") && !control.value) ?? controls[0])?.focus();
  }

  /* Answers with a value for the draft, in its own coordinates. */
  async sketch(kind, options) {
    const points = await sketch(this.map, kind, options);
    return points && valueOf((await fromDegrees(this.draft, [{ kind, points }]))[0]);
  }

  editNorms() {
    if (!this.draft.get(["plan"])) this.draft.set(["plan"], {});
    this.inputs.show("site");
    const norms = this.inputs.page.querySelector(`[data-place='["plan"]']`);
    norms.scrollIntoView();
    norms.querySelector("input").focus();
  }

  async chooseFile(role) {
    return (await chooseLayer(role))?.layer;
  }

  #furnishMap() {
    const { map, draft, drawing, study } = this;
    const town = new SiteTown(draft, (bounds) => !this.#leaving.signal.aborted && !draft.hasSources && map.bringIntoView(bounds));
    const zones = zoneLayer(map, drawing), risk = riskLayers(map, study), around = surroundings(map, draft, town);
    this.handles = new Handles(this);
    const showAll = () => map.fit([zones, risk.isolines].reduce((bounds, layer) => bounds.extend(layer.getBounds()), this.handles.boundsOf(null)));
    map.addControl(h("div.leaflet-bar", {}, iconButton(frameIcon(), say("page.show_everything"), showAll)), "topleft");
    layerMenu(map, {
      "heading.zones": zones, "map.isolines": risk.isolines, "page.risk_shading": risk.tiles,
      "map.population": around.population, "heading.districts": around.districts, "heading.facilities": around.facilities,
      "page.roads": around.roads, "page.site_plans": sitePlansLayer(map, draft), "streets.title": town.streets,
    });
    map.addControl(onlineTilesButton(map.leaflet), "topleft");
    labelInvention(map, draft, drawing);
    map.addControl(windDial(draft, () => this.inputs.show("weather")), "topright");
    map.addControl(hoursSlider(map, draft, drawing), "bottomleft");
    attachProbe(this);
    measuresLayer(map, drawing, this.planning);
    const placed = this.handles.refresh();
    if (map.isPlaced) return;
    if (draft.hasSources) Promise.all([placed, new Promise((drawn) => drawing.on("change", drawn))]).then(showAll);
    else if (!draft.get(["town"])) around.population.loaded.then(() => !this.#leaving.signal.aborted && map.bringIntoView(around.population.getLayers()[0]?.found.bounds));
  }

  #listen() {
    const { draft, drawing, study, inputs, outputs } = this, { signal } = this.#leaving;
    draft.on("change", ({ light }) => {
      if (this.selected && !draft.get(this.selected)) this.selected = null;
      if (light) syncValues(inputs.page);
      else inputs.render();
    });
    const showBusy = () => [outputs.node, this.map.node].forEach((node) => (node.ariaBusy = drawing.isBehind));
    drawing.on("busy", showBusy);
    drawing.on("change", () => {
      showBusy();
      this.#markProblem();
      if (!["files", "plan"].includes(outputs.current)) outputs.render();
    });
    this.planning.on("change", () => outputs.current === "plan" && outputs.render());
    study.on("change", () => outputs.render());
    study.on("progress", () => study.isRunning && syncValues(outputs.page));
    addEventListener("beforeunload", (event) => {
      if (!this.autosave.isDirty) return;
      this.autosave.flush();
      event.preventDefault();
    }, { signal });
    /* By the key's place and not its letter, which differs in the Russian layout. */
    addEventListener("keydown", (event) => {
      if (!(event.ctrlKey || event.metaKey) || !["KeyZ", "KeyY"].includes(event.code) || event.target.closest("dialog")) return;
      event.preventDefault();
      if (event.code === "KeyY" || event.shiftKey) draft.redo();
      else draft.undo();
    }, { signal });
  }

  #markProblem(reveal = false) {
    const { problem } = this.drawing, control = markProblem(this.inputs.page, this.draft, problem, reveal);
    if (!problem) return this.map.announce();
    const { text, trail } = explain(this.draft, problem);
    this.map.banner.classList.toggle("wrong", !isUnfilled(problem));
    this.map.announce(h("span", {}, trail.length > 0 && h("b", {}, `${trail.join(" › ")}: `), text),
      problem.keys.length > 0 && button(say("page.go_to"), () => this.#goToProblem()));
    return control;
  }

  #goToProblem() {
    const [key, index] = this.drawing.problem.keys;
    if (MAP_LISTS.includes(key)) this.select(index === undefined ? null : [key, index]);
    else this.inputs.show(tabOf(key));
    this.#markProblem(true)?.focus();
  }
}
