// @ts-check
/* Placing the accident on the map: its marker, clicks, and the known plants. */
import { button, h } from "../common/dom.js";
import { say } from "../common/settings.js";

/** @import { OpenMap } from "./forecast_map.js" */
/** @import { LonLat, Plant, Vessel } from "./answers.js" */
/** @import { Placing } from "./placing.js" */

/** @param {L.LatLng} at @returns {LonLat} */
const pointOf = ({ lng, lat }) => [lng, lat];

/** @param {Placing} placing @param {OpenMap} view */
export function placeOnMap(placing, view) {
  const { incident } = placing, map = view.leaflet;
  const icon = L.divIcon({ className: "accident", html: h("span", {}, "!"), iconSize: [36, 36] });
  const marker = L.marker([0, 0], { icon, draggable: true, keyboard: false, title: say("duty.marker"), zIndexOffset: 2000 });
  let isDragged = false;
  marker.on("dragstart", () => (isDragged = true)).on("dragend", () => {
    isDragged = false;
    placing.moveTo(pointOf(marker.getLatLng()), { keepsView: true });
  });
  incident.follow(() => {
    const { location } = placing;
    if (isDragged) return;
    if (!location) return void marker.remove();
    /* On a route only the server knows where a kilometre lies. */
    if (!(incident.isOnRoute && incident.isBehind)) marker.setLatLng(view.latLngs(location)).addTo(map);
    if (incident.told.source && !placing.vessel?.route) marker.dragging?.disable();
    else marker.dragging?.enable();
  });

  /** @param {L.LatLng} at @param {string | null} heading @param {[string, () => unknown][]} options */
  const offer = (at, heading, options) => {
    const buttons = options.map(([title, action]) => button(title, () => {
      map.closePopup();
      action();
    }));
    L.popup().setLatLng(at).setContent(h("div.stack", {}, heading && h("b", {}, heading), buttons)).openOn(map);
    buttons[0].focus({ preventScroll: true });
  };
  /* Once there is a zone, a stray click must not move the accident. */
  const onclick = (/** @type {L.LatLng} */ at) => {
    if (incident.missing) placing.moveTo(pointOf(at));
    else offer(at, null, [[say("duty.move_here"), () => placing.moveTo(pointOf(at))]]);
  };
  map.on("click", (/** @type {L.LeafletMouseEvent} */ event) => onclick(event.latlng));
  view.canvas.addEventListener("keydown", (/** @type {KeyboardEvent} */ event) => {
    if (event.key !== "Enter" || event.target !== view.canvas) return;
    event.preventDefault();
    onclick(map.getCenter());
  });

  /** @param {Plant} plant @param {Vessel[]} vessels Those of one source. */
  const drawSource = (plant, vessels) => {
    const [{ location, route }] = vessels;
    const shape = route
      ? L.polyline(view.latLngs(route), { pane: "routes", className: "plant-route", color: "#6d28d9", weight: 7, opacity: 0.6, bubblingMouseEvents: false })
      : L.marker(view.latLngs(location), { icon: L.divIcon({ className: "plant", iconSize: [22, 22] }), keyboard: false });
    shape.bindTooltip(h("span", {}, plant.name), { sticky: true }).addTo(map).addEventListener("click", (/** @type {L.LeafletMouseEvent} */ { latlng }) => {
      const choose = (/** @type {Vessel} */ vessel) => () => placing.chooseVessel(plant, vessel, pointOf(latlng));
      if (incident.missing === "kilometre" && placing.vessel && vessels.includes(placing.vessel)) return void choose(placing.vessel)();
      /* A plant's other vessels may lie under this mark. */
      const offered = route ? vessels : [...vessels, ...plant.vessels.filter((each) => !each.route && !vessels.includes(each))];
      const other = () => {
        if (incident.told.source) placing.leavePlant();
        placing.moveTo(pointOf(latlng));
      };
      offer(latlng, plant.name, [...offered.map((each) => /** @type {[string, () => void]} */ ([each.title, choose(each)])), [say("duty.other_load_here"), other]]);
    });
  };
  for (const plant of placing.plants) {
    new Set(plant.vessels.map((vessel) => vessel.source)).forEach((source) => drawSource(plant, plant.vessels.filter((vessel) => vessel.source === source)));
  }
}
