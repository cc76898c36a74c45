// @ts-check
/* What to take from an extract: a settlement or a box, and how many live there. */
import { get, post } from "../common/api.js";
import { button, fill, h, refill } from "../common/dom.js";
import { number } from "../common/numbers.js";
import { say } from "../common/settings.js";
import { boundsOf } from "../map/tiles.js";
import { goToTown } from "./current.js";
import { field, numberIn, numberInput, smallForm } from "./fields.js";
import { sizeKm } from "./map.js";

/** @import { Box } from "./current.js" */
/** @import { TownPage } from "./screen.js" */
/** @import { Making } from "./work.js" */

/**
 * @typedef {object} Settlement
 * @property {string} id
 * @property {string} name
 * @property {string[]} other_names
 * @property {string} kind
 * @property {number | null} population
 * @property {number} lon
 * @property {number} lat
 * @property {boolean} is_whole Whether the extract holds all of it.
 * @property {string[]} within
 * @property {Box | null} bounds Those of its outline, if that is mapped.
 */

const MOST_LISTED = 6, MOST_DRAWN = 300, MOST_LABELLED = 12;
/* A wider extract is a region, of which the user must choose a part. */
const WIDEST_TOWN_KM = 60;
const PLAIN_FIGURES = ["tagged", "typed_whole", "typed_all", "blank_all"];
const folded = (/** @type {string} */ text) => text.toLowerCase().replaceAll("ё", "е").replace(/[^\p{L}\p{N}]+/gu, " ").trim();
const namesOf = (/** @type {Settlement} */ one) => [one.name, ...one.other_names].map(folded);

/** @param {Settlement[]} settlements @param {string} name */
export const named = (settlements, name) => settlements.filter((one) => namesOf(one).includes(folded(name)));

/** @param {TownPage} page @param {Making["extract"]} extract @param {() => unknown} back */
export async function showExtract(page, extract, back) {
  /** @type {{ bounds: Box, settlements: Settlement[] }} */
  const { bounds, settlements } = await get("towns/survey", { extract: extract.id });
  if (page.isClosed) return;
  const { map } = page, isRegion = Math.max(...sizeKm(bounds)) > WIDEST_TOWN_KM;
  /** @type {Settlement | null} */
  let chosen = !isRegion && settlements[0]?.is_whole ? settlements[0] : null;
  /** @type {Box | null} */
  let box = null;
  const list = h("div.settlements", { role: "radiogroup", "aria-label": say("town.settlement") }), boxRow = h("div.row"), figure = h("p", { role: "status" });
  const filter = h("input", { type: "search", placeholder: say("town.find_settlement"), "aria-label": say("town.find_settlement"), oninput: () => showList() });
  const people = numberInput(null, { oninput: () => showFigure() });

  const pick = (/** @type {Settlement | null} */ settlement) => {
    chosen = settlement;
    if (settlement && !map.leaflet.getBounds().contains([settlement.lat, settlement.lon])) map.leaflet.panTo([settlement.lat, settlement.lon]);
    update();
  };
  const option = (/** @type {Settlement | null} */ settlement) => h("label", {},
    h("input", { type: "radio", name: "settlement", checked: settlement === chosen, "data-key": settlement?.id ?? "all", onchange: () => pick(settlement) }),
    h("span", {}, h("b", {}, settlement?.name ?? say(box ? "town.whole_box" : "town.whole_extract")), settlement && h("small", {}, factsOf(settlement))));
  const showList = () => {
    const typed = folded(filter.value);
    const found = settlements.filter((one) => namesOf(one).some((name) => name.includes(typed)));
    /* A hamlet's exact name must not be hidden behind the towns whose names contain it. */
    const exact = named(found, typed), listed = [...new Set([...exact, ...found])].slice(0, Math.max(MOST_LISTED, exact.length));
    refill(list, [...(chosen && !listed.includes(chosen) ? [chosen] : []), ...listed].map(option),
      found.length > listed.length && h("p.note", {}, say("town.more_settlements", { count: number(found.length - listed.length) })),
      typed && !found.length && h("p.note", {}, say("town.no_settlement")), (box || !isRegion) && option(null));
  };
  const showFigure = () => {
    const mayBeCut = box && !(chosen?.bounds && boundsOf(box).contains(boundsOf(chosen.bounds)));
    const place = !chosen ? "all" : !chosen.is_whole ? "part" : mayBeCut ? "boxed" : "whole", tagged = place === "whole" ? chosen?.population : null;
    const hasNoFigure = place === "all" && !settlements.some((one) => one.is_whole && one.population);
    const key = people.value.trim() ? `typed_${place}` : tagged ? "tagged" : hasNoFigure ? "none" : `blank_${place}`;
    people.placeholder = tagged ? number(tagged) : "";
    fill(figure, say(`town.figure.${key}`, { name: chosen?.name, count: number(tagged) })).className = PLAIN_FIGURES.includes(key) ? "note" : "caution";
    figure.hidden = isRegion && !chosen && !box;
  };
  const drawBox = async () => {
    const drawn = await map.drawBox();
    if (!drawn) return;
    box = drawn;
    update();
  };
  const dropBox = () => {
    box = null;
    update();
  };
  const update = () => {
    map.marks.clearLayers();
    map.outline(bounds, { color: "#566170", weight: 1.5, dashArray: "6 5", fillColor: "#fff", fillOpacity: 0.5 });
    if (box) map.outline(box);
    new Set([...settlements.slice(0, MOST_DRAWN), ...(chosen ? [chosen] : [])]).forEach((one) => {
      const dot = map.dot([one.lat, one.lon], one.name, one === chosen || settlements.indexOf(one) < MOST_LABELLED).on("click", () => pick(one));
      if (one === chosen) dot.setStyle({ fillColor: "#1d4ed8" }).setRadius(9);
    });
    const [width, height] = box ? sizeKm(box).map((km) => number(km, 2)) : [];
    refill(boxRow, button(box ? say("town.redraw_box", { width, height }) : say("town.draw_box"), drawBox, { "data-key": "box" }), box && button(say("page.remove"), dropBox));
    showList();
    showFigure();
  };
  const submit = async () => {
    if (isRegion && !chosen && !box) throw new Error(say("town.choose_part"));
    const order = { extract: extract.id, name: chosen?.id, box, people: numberIn(people) };
    if (await page.during(chosen?.name ?? extract.name, async (work) => work.follow(await post("towns/making", order)))) goToTown();
  };

  map.clear();
  map.explain(say("town.map_of_extract"));
  map.show(bounds);
  update();
  const [width, height] = sizeKm(bounds).map((km) => number(km, 2));
  page.show(h("h1", {}, say("town.extract_title")), h("p.note", {}, say("town.extract_facts", { name: extract.name, width, height })),
    smallForm(submit, [
      settlements.length > 0 && h("div.field", {}, h("h2", {}, say("town.settlement")), settlements.length > MOST_LISTED && filter, list),
      field(say("town.residents"), people), figure,
      h("div.field", {}, boxRow, h("small", {}, say("town.box_hint"))),
    ], [h("button.primary", {}, say("town.make")), button(say("town.back"), back)]));
  /* Enter in the filter would make the town before the list has been read. */
  filter.addEventListener("keydown", (/** @type {KeyboardEvent} */ event) => event.key === "Enter" && event.preventDefault());
}

/** @param {Settlement} settlement */
function factsOf({ kind, within, population, is_whole }) {
  return [kind, ...within.slice(0, 2), population && say("town.by_osm", { count: number(population) }), !is_whole && say("town.in_part")].filter(Boolean).join(" · ");
}
