// @ts-check
/* A town as it stands: its people, what was assumed, and its layers. */
import { address, call, get } from "../common/api.js";
import { dialog, toast } from "../common/dialogs.js";
import { button, fill, h } from "../common/dom.js";
import { number } from "../common/numbers.js";
import { fieldOf, mayEdit, say } from "../common/settings.js";
import { loadStreets, streetWords } from "../map/streets.js";
import { chooseLayer } from "../panels/layer_dialog.js";
import { searchBox } from "../search/box.js";
import { homesLayer, streetMapLayers } from "../shared/streets/layers.js";
import { createSite } from "../site/records.js";
import { chooseTown, describeTown, goToTown } from "./current.js";
import { askDensity, field, inventedBadge, numberIn, numberInput, smallForm } from "./fields.js";
import { showHouse } from "./house.js";

/** @import { Town, TownFile } from "./current.js" */
/** @import { TownPage } from "./screen.js" */

/** @type {[role: string, ...columns: string[]]} */
const FACILITIES = ["facilities", "people", "phone"];
/** The layers that the user may replace: the part that each plays in the layer dialog, and its optional columns. @type {Record<string, typeof FACILITIES>} */
const REPLACEABLE = {
  buildings: ["homes", "street", "house_number"], districts: ["districts"],
  schools: FACILITIES, kindergartens: FACILITIES, hospitals: FACILITIES, care_homes: FACILITIES,
  shelters: ["shelters", "capacity"], roads: ["roads", "name"], railways: ["roads", "name"],
};
const HOUSE_ZOOM = 18;

/** @param {TownPage} page @param {Town} town */
export async function showTown(page, town) {
  if (town.kind === "file" && town.path && !town.problem) return showTownFile(page, town.path);
  const changeDensity = async () => {
    const per_km2 = await askDensity(town.site_keys.population?.[0].per_km2);
    if (per_km2) await showTown(page, await chooseTown({ place: { name: town.name, bounds: town.bounds, per_km2 } }));
  };
  const layers = Object.entries(town.site_keys).filter(([key]) => key !== "grid").map(([key, value]) => h("li", {},
    h("span", {}, fieldOf("Site", key).title, h("small", {}, [value].flat().map((layer) => layer?.path ?? layer?.per_km2 ?? layer).join(", ")))));
  page.map.clear();
  page.map.explain(say("town.map_of_place"));
  page.map.show(town.bounds);
  page.map.dot(page.map.leaflet.getCenter(), town.name);
  page.show(heading(town), town.problem ? h("p.fault", {}, town.problem.detail) : [
    h(town.kind === "place" ? "p.caution" : "p", {}, describeTown(town)),
    town.kind === "place" && [h("p.note", {}, say("town.place_limits")), mayEdit && button(`${say("town.type_density")}…`, changeDensity)],
    town.kind === "layers" && h("ul.town-layers", {}, layers),
    nextSteps(town),
  ], h("section", {}, anotherTown()));
}

/** @param {TownPage} page @param {string} path */
export async function showTownFile(page, path) {
  const { map } = page, streets = L.layerGroup(), legend = h("div.card.legend");
  /** @type {TownFile} */
  let town = await get("towns/file", { path });
  if (page.isClosed) return;

  const draw = async () => {
    const loaded = await loadStreets(path), words = streetWords();
    streets.clearLayers();
    [...streetMapLayers(loaded, words), ...(town.legend ? [homesLayer(loaded, words)] : [])].forEach((layer) => streets.addLayer(layer));
  };
  const render = () => {
    const scrolled = page.panel.scrollTop;
    page.show(heading(town), h("p.note", {}, town.region),
      residents(town, change), nextSteps(town), assumptions(town), layerList(town, change),
      h("section.row", {}, h("a.as-button", { href: address("towns/download", { path }), download: true }, say("town.download")), anotherTown()));
    page.panel.scrollTop = scrolled;
    fill(legend, town.legend && [h("div", {}, say("streets.estimated_legend", town.legend)),
      h("div.ramp", {}, town.legend.colours.map((background) => h("i", { style: { background } }))), h("div.breaks", {}, town.legend.breaks.map((text) => h("span", {}, text)))]);
  };
  /** @param {string} part @param {object} body */
  const change = async (part, body) => {
    town = await call("PUT", `towns/${part}`, { path }, body);
    if (page.isClosed) return;
    map.leaflet.closePopup();
    render();
    toast(say(town.sites ? "town.changed_sites" : "town.changed", { count: town.sites }));
    draw();
  };
  const onpick = (/** @type {import("../search/box.js").Found} */ found) => {
    if (found.bounds && found.kind !== "address") map.show(found.bounds);
    else map.leaflet.setView([found.lat, found.lon], HOUSE_ZOOM, { animate: false });
    if (!found.caution && ["address", "building"].includes(found.kind)) map.onclick?.(L.latLng(found.lat, found.lon));
  };

  map.clear();
  map.show(town.bounds);
  map.marks.addLayer(streets);
  map.onclick = (at) => showHouse(page, path, at, change);
  map.view.addControl(legend, "bottomright");
  if (town.is_invented) map.view.addControl(h("div.invented-town", { title: say("streets.invented_hint") }, say("streets.invented")), "topright");
  fill(page.tools, searchBox({ town: () => path, kinds: ["address", "street", "facility", "building", "coordinates"], onpick }));
  render();
  draw();
}

const heading = (/** @type {Town} */ town) => h("h1", {}, town.name, " ", town.is_invented && inventedBadge());
const anotherTown = () => mayEdit && h("a.as-button", { href: "#/town/new" }, say("town.another"));

/** @param {Town} town */
function nextSteps(town) {
  if (!mayEdit) return null;
  if (!town.is_chosen) {
    return h("section", {}, h("p.note", {}, say("town.not_chosen")), button(say("town.choose_this"), () => chooseTown({ path: town.path }).then(goToTown)));
  }
  return h("section.next", {}, h("a.as-button.urgent", { href: "#/accident" }, say("page.accident_now")),
    button(say("page.new_site"), async () => (location.hash = (await createSite()).id)));
}

/** @typedef {(part: string, body: object) => Promise<void>} Change */

/** @param {TownFile} town @param {Change} change */
function residents(town, change) {
  /** @param {() => void} [finish] */
  const totalForm = (finish) => {
    const input = numberInput(town.total, { required: true, autofocus: Boolean(finish) });
    const submit = () => change("total", { people: numberIn(input) }).then(finish);
    return smallForm(submit, [field(town.total_title ?? "", input, say("town.total_hint"))], [h("button.primary", {}, say("town.share_out"))]);
  };
  const mayChange = mayEdit && town.total_title !== null;
  if (town.residents === null) return h("section", {}, h("p.caution", {}, say("town.gives_no_people")), mayChange && totalForm());
  return h("section", {},
    h("p.total", {}, h("span", {}, say("town.residents_estimate")), h("b", {}, `≈\u00a0${number(Math.round(town.residents))}`)),
    h("p.note", {}, say(town.is_invented ? "town.invented_hint" : mayEdit ? "town.click_to_correct" : "town.click_to_see")),
    mayChange && button(say("town.change_total"), () => dialog(say("town.residents"), totalForm)));
}

/** @param {TownFile} town */
function assumptions({ assumptions: lines }) {
  return lines.length > 0 && h("section", {}, h("h2", {}, say("town.assumed")),
    lines.filter((line) => line.is_warning).map(({ text }) => h("p.caution", {}, text)),
    h("ul.town-assumptions", {}, lines.filter((line) => !line.is_warning).map(({ text }) => h("li", {}, text))));
}

/** @param {TownFile} town @param {Change} change */
function layerList(town, change) {
  const row = (/** @type {string} */ name) => {
    const title = say(`town.layer.${name}`), count = town.counts[name], own = town.own_layers[name];
    const replace = async () => {
      const [role, ...fields] = REPLACEABLE[name], columns = Object.fromEntries(fields.map((key) => [key, say(`town.column.${key}`)]));
      const use = (/** @type {any} */ chosen) => change("layer", { name, layer: chosen.layer, columns: chosen.columns });
      await chooseLayer(role, /** @type {object} */ ({ title, onlyReal: !town.is_invented, columns, caution: count > 0 && say("town.replace_caution"), use }));
    };
    return h("li", {}, h("span.grow", {}, title, own && h("small", {}, own)), h(count ? "b" : "span.note", {}, count ? number(count) : say("town.none_mapped")),
      mayEdit && button(say("town.replace"), replace, { class: "link", "aria-label": `${say("town.replace")} ${title}` }));
  };
  return h("section", {}, h("h2", {}, say("map.layers")), h("ul.town-layers", {}, Object.keys(REPLACEABLE).map(row)), h("p.note", {}, say("town.layers_hint")));
}
