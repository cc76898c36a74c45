// @ts-check
/* With no file: find the settlement, and then fetch it from an Overpass server or type a density. */
import { get, post } from "../common/api.js";
import { fill, h, select } from "../common/dom.js";
import { number } from "../common/numbers.js";
import { preferences, say } from "../common/settings.js";
import { searchBox } from "../search/box.js";
import { chooseTown, goToTown } from "./current.js";
import { named } from "./extract.js";
import { field, numberIn, numberInput, smallForm } from "./fields.js";
import { boxOf, sizeKm } from "./map.js";
import { fetchExtract, SERVERS } from "./overpass.js";
import { MOST_AREA_KM2 } from "./overpass_query.js";

/** @import { Found } from "../search/box.js" */
/** @import { TownPage } from "./screen.js" */

/* The first view of a settlement of unknown extent. It only moves the map, and enters no count. */
const VIEW_M = { least: 5000, most: 16_000, perRootOfPeople: 35 };

/** @param {TownPage} page */
export function byName(page) {
  const { map } = page, offline = h("div"), online = overpassForm(page), ways = h("div", { hidden: true }, online.node, offline);
  const onpick = (/** @type {Found} */ found) => {
    const side = Math.min(Math.max(VIEW_M.perRootOfPeople * Math.sqrt(found.population ?? 0), VIEW_M.least), VIEW_M.most);
    map.marks.clearLayers();
    map.show(boxOf(L.latLng(found.lat, found.lon).toBounds(side)), 0);
    map.dot([found.lat, found.lon], found.title);
    fill(offline, densityForm(page, found));
    online.place = found.kind === "settlement" ? found : null;
    map.explain(say("town.map_of_place"));
    map.onmove?.();
    section.scrollIntoView({ block: "start" });
  };
  /* Someone who has found the town on the online map needs no search. */
  map.onmove = () => {
    const [width, height] = sizeKm(map.visibleBox);
    if (offline.firstChild || width * height <= MOST_AREA_KM2) ways.hidden = false;
    online.showArea();
  };
  const search = searchBox({ kinds: ["settlement", "coordinates"], onpick }), label = say("search.label_settlements");
  Object.assign(/** @type {HTMLElement} */ (search.querySelector("input")), { placeholder: label, ariaLabel: label });
  const section = h("section.way", {}, h("h2", {}, say("town.by_name")), search, h("p.note", {}, say("town.by_name_hint")), ways);
  return section;
}

/** @param {TownPage} page */
function overpassForm(page) {
  const kept = preferences.get("overpass", SERVERS[0]), isOwn = !SERVERS.includes(kept);
  const own = h("input", { value: isOwn && kept, placeholder: "https://…/api/interpreter", spellcheck: "false" });
  const ownField = Object.assign(field(say("town.overpass.address"), own), { hidden: !isOwn });
  const options = [...SERVERS.map((url) => ({ value: url, title: new URL(url).host })), { value: "", title: say("town.overpass.own") }];
  const server = select(options, isOwn ? "" : kept, { onchange: () => (ownField.hidden = Boolean(server.value)) });
  const area = h("p.note"), go = h("button.primary", {}, say("town.overpass.fetch"));

  const submit = async () => {
    const url = server.value || ownAddress(own.value), box = page.map.visibleBox;
    const name = form.place && page.map.leaflet.getBounds().contains([form.place.lat, form.place.lon]) ? form.place.title : null;
    preferences.set("overpass", url);
    const made = await page.during(say("town.overpass.title"), async (work) => {
      const { host } = new URL(url), showReceived = (/** @type {number} */ bytes) => work.show(say("town.overpass.receiving", { server: host, megabytes: number(bytes / 1e6, 2) }));
      work.show(say("town.overpass.waiting", { server: host }));
      const sent = await work.send(await fetchExtract(url, box, showReceived, work.signal), `${name ?? "Overpass"}.osm`);
      if (!("making" in sent)) return sent;
      const { extract } = await work.follow(sent.making);
      const namesakes = named((await get("towns/survey", { extract: extract.id })).settlements, name ?? "").filter((one) => one.is_whole);
      return work.follow(await post("towns/making", { extract: extract.id, box, name: namesakes.length === 1 ? namesakes[0].id : undefined }));
    });
    if (made) goToTown();
  };
  const showArea = () => {
    const box = page.map.visibleBox, [width, height] = sizeKm(box), facts = { width: number(width, 2), height: number(height, 2), most: MOST_AREA_KM2 };
    const fault = width * height > MOST_AREA_KM2 ? "too_wide" : box[2] <= box[0] ? "across_180" : null;
    fill(area, say(`town.overpass.${fault ?? "area"}`, facts)).className = fault ? "caution" : "note";
    go.disabled = Boolean(fault);
  };
  const node = h("div.choice", {}, h("h3", {}, say("town.overpass.heading")),
    smallForm(submit, [area, field(say("town.overpass.server"), server), ownField], [go]), h("p.note", {}, say("town.overpass.hint")));
  const form = { node, showArea, place: /** @type {Found | null} */ (null) };
  return form;
}

/** @param {string} text */
function ownAddress(text) {
  const url = URL.canParse(text.trim()) ? new URL(text.trim()) : null;
  if (!url || !["http:", "https:"].includes(url.protocol) || url.username || url.password) throw new Error(say("town.overpass.bad_address"));
  return url.href;
}

/** @param {TownPage} page @param {Found} found */
function densityForm(page, found) {
  const name = h("input", { value: found.title, required: true, maxlength: 300 }), density = numberInput();
  const submit = async () => {
    const bounds = page.map.leaflet.getBounds(), isInView = bounds.contains([found.lat, found.lon]) && sizeKm(page.map.visibleBox)[1] < 100;
    const box = isInView ? page.map.visibleBox : boxOf(L.latLng(found.lat, found.lon).toBounds(VIEW_M.least));
    await chooseTown({ place: { name: name.value, bounds: box, per_km2: numberIn(density) } });
    goToTown();
  };
  const known = found.population ? ` ${say("town.known_population", { count: number(found.population) })}` : "";
  return h("div.choice", {}, h("h3", {}, say("town.offline_heading")),
    smallForm(submit, [
      found.kind !== "settlement" && field(say("town.name"), name),
      field(say("town.density"), density, `${say("town.density_hint")}${known} ${say("town.density_blank")}`),
    ], [h("button", {}, say("town.use_place"))]));
}
