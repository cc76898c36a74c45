// @ts-check
/* One house of a town: its residents, how they were found, and their correction. */
import { get } from "../common/api.js";
import { h } from "../common/dom.js";
import { number, people } from "../common/numbers.js";
import { mayEdit, say } from "../common/settings.js";
import { field, numberIn, numberInput, smallForm } from "./fields.js";

/** @import { Change } from "./overview.js" */
/** @import { TownPage } from "./screen.js" */

/**
 * @typedef {object} House
 * @property {string | number[]} key What names it in a correction.
 * @property {string | null} name
 * @property {string | null} address
 * @property {number | null} storeys
 * @property {number | null} residents
 * @property {string} basis How its residents were found, in words.
 * @property {boolean} is_estimate
 * @property {{ type: string, coordinates: unknown[] }} outline
 */

/* A click may miss a small house by this much. */
const SLACK_PX = 5;
let clicks = 0;

/** @param {TownPage} page @param {string} path @param {L.LatLng} at @param {Change} change */
export async function showHouse(page, path, at, change) {
  const { leaflet, view } = page.map, click = (clicks += 1);
  const within_m = at.distanceTo(leaflet.unproject(leaflet.project(at).add([SLACK_PX, 0])));
  /** @type {House | null} */
  const house = await get("towns/house", { path, lon: at.wrap().lng, lat: at.lat, within_m });
  if (!house || click !== clicks || page.isClosed) return;

  const input = numberInput(null, { required: true });
  const correct = () => change("house", { house: house.key, residents: numberIn(input, { mayBeZero: true }) });
  const count = house.residents && house.is_estimate && house.residents >= 0.5 ? `≈\u00a0${people(house.residents)}` : people(house.residents);
  const content = h("div.house", {},
    h("h3", {}, house.address ?? house.name ?? say("town.no_address")),
    h("small", {}, [house.address && house.name, house.storeys && say("town.storeys", { count: number(house.storeys) })].filter(Boolean).join(" · ")),
    h("p.total", {}, h("span", {}, say("town.house_residents")), h("b", {}, count)), h("p.note", {}, house.basis),
    mayEdit && smallForm(correct, [field(say("town.true_residents"), input)], [h("button.primary", {}, say("town.save"))]));
  const outline = L.polygon(view.polygons(house.outline), { pane: "outlines", color: "#1d4ed8", weight: 3, fill: false, interactive: false }).addTo(leaflet);
  L.popup({ minWidth: 250 }).setLatLng(at).setContent(content).on("remove", () => outline.remove()).openOn(leaflet);
  input.focus({ preventScroll: true });
}
