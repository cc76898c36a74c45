// @ts-check
/* The ways to the place that do not need the map: an address, a line to keep to, and the known plants. */
import { button, fill, h } from "../common/dom.js";
import { typed } from "../common/numbers.js";
import { say } from "../common/settings.js";
import { boundsOf } from "../map/tiles.js";
import { searchBox } from "../search/box.js";
import { readWithin, step, textField } from "./fields.js";

/** @import { OpenMap } from "./forecast_map.js" */
/** @import { Found } from "../search/box.js" */
/** @import { Placing } from "./placing.js" */

const STREET_ZOOM = 16, SETTLEMENT_ZOOM = 13, LONGEST_ROUTE_KM = 1000, LONGEST_PLACE = 200;

/** @param {Placing} placing @param {OpenMap} view */
export function whereStep(placing, view) {
  const { incident, plants, townPath } = placing, map = view.leaflet, hint = h("p.caution", { hidden: true });

  const onpick = (/** @type {Found} */ { kind, title, lon, lat, bounds, caution }) => {
    const isArea = kind === "street" || kind === "settlement";
    if (isArea && bounds) view.fit(boundsOf(bounds));
    else map.setView([lat, lon], isArea ? SETTLEMENT_ZOOM : STREET_ZOOM, { animate: false });
    /* The middle of a street or a town is not where the accident is, and a doubtful match may not be. */
    if (isArea || caution) {
      fill(hint, say("duty.now_click", { name: title })).hidden = false;
      return;
    }
    if (incident.told.source) placing.leavePlant();
    placing.moveTo([lon, lat], {}, kind === "facility" ? title : undefined);
  };
  const near = () => (view.isPlaced ? [map.getCenter().lng, map.getCenter().lat] : null);
  const search = searchBox({ town: () => townPath, near, onpick });

  const ways = /** @type {const} */ (["railways", "roads"]).map((way) => {
    const node = button(say(`duty.on_${way}`), () => placing.keepTo(placing.way === way ? null : way), { title: say("duty.way_hint") });
    incident.follow(() => Object.assign(node, { ariaPressed: String(placing.way === way), hidden: !townPath || Boolean(incident.told.source) }));
    return node;
  });

  const vessels = plants.flatMap((plant) => plant.vessels.map((vessel) => ({ plant, vessel })));
  const chooseVessel = () => {
    const { plant, vessel } = vessels[known.selectedIndex - 1] ?? {};
    if (!vessel) return placing.leavePlant();
    placing.chooseVessel(plant, vessel);
    if (vessel.route) view.fit(L.latLngBounds(view.latLngs(vessel.route)));
  };
  const known = h("select", { "aria-label": say("duty.known_plant"), hidden: !plants.length, onchange: chooseVessel },
    h("option", {}, say("duty.known_plant")),
    plants.map((plant) => h("optgroup", { label: plant.name }, plant.vessels.map((vessel) => h("option", {}, vessel.title)))));

  const kilometre = textField(incident, "at_km", {
    label: say("duty.kilometre"), unit: say("unit.km"), write: () => typed(incident.told.at_km),
    read: (text) => {
      const at_km = readWithin(text, 0, Math.floor(100 * (placing.vessel?.length_km ?? LONGEST_ROUTE_KM)) / 100, say("unit.km"));
      return typeof at_km === "string" ? at_km : { at_km };
    },
  });

  /* With no town there is no nearest address, and the public cannot use coordinates. */
  const inWords = textField(incident, "place", {
    label: say("duty.place_in_words"), write: () => incident.told.place ?? "", read: (text) => ({ place: text.trim() || undefined }),
  });
  inWords.input.maxLength = LONGEST_PLACE;
  inWords.node.classList.add("in-words");
  inWords.node.hidden = Boolean(townPath);

  const place = h("p.place"), note = h("p.caution");
  const box = /** @type {HTMLInputElement} */ (search.querySelector("input"));
  let seen = String(placing.location);
  incident.on("entry", () => {
    if (seen === (seen = String(placing.location))) return;
    hint.hidden = true;
    /* An address that was typed earlier must not pass for the place that the marker has been moved to. */
    if (document.activeElement !== box) box.value = "";
  });
  incident.follow(() => {
    const { told, answer, isBehind } = incident, { location } = placing, index = vessels.findIndex(({ vessel }) => vessel === placing.vessel);
    known.selectedIndex = index + 1;
    known.classList.toggle("chosen", index >= 0);
    kilometre.node.hidden = !incident.isOnRoute;
    const words = told.place ?? (answer && !isBehind ? answer.situation.place : location && `${location[1].toFixed(5)}, ${location[0].toFixed(5)}`);
    const plant = vessels[index]?.plant.name;
    fill(place, [plant && !words?.startsWith(plant) && plant, words].filter(Boolean).join(": ") || say("duty.or_click")).title = place.textContent;
    fill(note, placing.note).hidden = !placing.note;
  });
  return step(incident, 1, "where", ["place", "kilometre"], known, search, h("div.ways", {}, ways), kilometre.node, kilometre.error, place, inWords.node, hint, note);
}
