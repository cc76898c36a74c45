// @ts-check
/* In the editor's Layers tab: the site's town, and a typed density. */
import { get, Refusal } from "../common/api.js";
import { dialog, toast } from "../common/dialogs.js";
import { button, fold, h } from "../common/dom.js";
import { number } from "../common/numbers.js";
import { fieldOf, mayEdit, say } from "../common/settings.js";
import { keyOf } from "../forms/controls.js";
import { form, removing } from "../forms/form.js";
import { TOWN_LAYERS } from "../site/records.js";
import { townPageOf } from "./current.js";
import { askDensity, inventedBadge } from "./fields.js";

/** @import { Town, TownFile } from "./current.js" */
/** @import { Draft } from "../site/draft.js" */
/** @import { MapView } from "../map/view.js" */
/** @typedef {{ draft: Draft, map: MapView, folds: Map<string, boolean>, inputs: { current: string, render: () => void } }} Editor */

const DENSITY_KEYS = ["per_km2", "group", "present_day_pct", "present_night_pct", "indoors_day_pct", "indoors_night_pct"];
/** The town's layers that add to each of the site's. @type {Record<string, string[]>} */
const SUPPLIED_BY = {
  districts: ["districts"], facilities: ["schools", "kindergartens", "hospitals", "care_homes"],
  buildings: ["buildings"], roads: ["roads", "railways"], shelters: ["shelters"],
};
/** @type {WeakMap<Editor, Map<string, TownFile | null>>} */
const opened = new WeakMap();

/**
 * Return the site's town as far as it is known, and redraw the tab when it has come.
 * One that the server refuses stays null, and the site's own check says why.
 * @param {Editor} editor
 */
export function siteTown(editor) {
  const path = editor.draft.get(["town"]), known = opened.get(editor) ?? new Map();
  opened.set(editor, known);
  if (typeof path === "string" && !known.has(path)) {
    known.set(path, null);
    get("towns/file", { path }).then((town) => {
      known.set(path, town);
      if (editor.inputs.current === "layers") editor.inputs.render();
    }, (error) => (error instanceof Refusal ? null : Promise.reject(error)));
  }
  return /** @type {TownFile | null} */ (known.get(path) ?? null);
}

/** @param {Editor} editor */
export function townSection(editor) {
  const path = editor.draft.get(["town"]), town = siteTown(editor), { title, hint } = fieldOf("Site", "town");
  const action = say(path ? "town.change" : "page.choose_file");
  return h("section", { "data-place": keyOf(["town"]) }, h("h2", {}, title), h("p.error", { role: "alert" }),
    path != null && h("div.item.site-town", {},
      h("span.grow", {}, h("a", { href: townPageOf(String(path)) }, h("b", {}, town?.name ?? String(path))), " ", town?.is_invented && inventedBadge()),
      removing(editor, ["town"], title)),
    h("p.note", {}, hint),
    button(action, () => changeTown(editor), { "data-key": "add town", "aria-label": `${action} ${title}` }));
}

/** Say what the town gives under one of the site's keys, or nothing if it gives nothing. @param {Editor} editor @param {string} key */
export function suppliedNote(editor, key) {
  const town = siteTown(editor);
  if (!town) return null;
  if (key === "population") {
    if (town.residents === null) return h("p.caution", {}, say("town.gives_no_people"));
    const isAdded = editor.draft.list(key).length > 0;
    return h(isAdded ? "p.caution" : "p.note", {}, say(isAdded ? "town.adds_to_people" : "town.gives_people", { count: number(Math.round(town.residents)) }));
  }
  const count = (SUPPLIED_BY[key] ?? []).reduce((sum, layer) => sum + town.counts[layer], 0);
  return count ? h("p.note", {}, say("town.gives", { count: number(count) })) : null;
}

/** @param {Editor} editor */
async function changeTown({ draft, map }) {
  /** @type {[{ towns: Town[] }, string[]]} */
  const [{ towns }, invented] = await Promise.all([get("towns"), get("towns/invented")]);
  const files = towns.filter((town) => town.kind === "file" && !town.problem);
  /** @type {Town | undefined} */
  const town = await dialog(say("town.title"), (/** @type {(town?: Town) => void} */ finish) => [
    files.length ? h("ul.items", {}, files.map((one) => h("li", {},
      button([h("b", {}, one.name), " ", one.is_invented && inventedBadge(), h("small", {}, one.path)], () => finish(one))))) : h("p", {}, say("town.no_files")),
    mayEdit && h("div.actions", {}, h("a.as-button", { href: "#/town/new", onclick: () => finish() }, say("town.make_new"))),
  ]);
  if (!town) return;
  const dropped = town.is_invented ? [] : withoutLayers(draft, invented);
  draft.setAll([...dropped, [["town"], town.path]]);
  if (dropped.length) toast(say("town.sample_layers_dropped"));
  map.bringIntoView(town.bounds);
}

/** Return the changes that take these files out of the site's layers. @param {Draft} draft @param {string[]} paths */
function withoutLayers(draft, paths) {
  const isKept = (/** @type {any} */ layer) => !paths.includes(String(layer?.path).replaceAll("\\", "/").replace(/^\.\//, ""));
  return TOWN_LAYERS.flatMap((key) => {
    const layers = [draft.get([key])].flat(), kept = layers.filter(isKept);
    return kept.length < layers.length ? [[[key], kept.length ? kept : undefined]] : [];
  });
}

/** @param {any} layer */
export const isDensity = (layer) => layer?.path == null && Object.keys(layer ?? {}).every((key) => DENSITY_KEYS.includes(key));

/** @param {Editor} editor @param {(string | number)[]} path */
export function densityCard(editor, path) {
  const { title } = fieldOf("PopulationLayer", "per_km2");
  const except = ["path", "layer", "crs", "encoding", "east_field", "north_field", "field", "units", "nodata", "band", "total_people", "storeys_field"];
  return fold(editor.folds, keyOf(path), { class: "item", open: true, onopen: null, "data-place": keyOf(path) },
    [h("b", {}, title), removing(editor, path, title)], form(editor, "PopulationLayer", path, /** @type {any} */ ({ except, main: ["per_km2"] })));
}

/** @param {Editor} editor */
export function densityButton({ draft }) {
  const add = async () => {
    const per_km2 = await askDensity();
    if (per_km2) draft.append(["population"], { per_km2 });
  };
  return !draft.list("population").some(isDensity) && button(`${say("town.type_density")}…`, add, { "data-key": "add density" });
}
