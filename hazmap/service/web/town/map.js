// @ts-check
/* The map of the town's page. */
import { fill, h } from "../common/dom.js";
import { say } from "../common/settings.js";
import { onlineTilesButton } from "../map/online_tiles.js";
import { sketch } from "../map/sketch.js";
import { boundsOf } from "../map/tiles.js";
import { MapView } from "../map/view.js";

/** @import { Box } from "./current.js" */

const KM_PER_DEGREE = 111.2;
const OUTLINE = { pane: "outlines", color: "#1d4ed8", weight: 2.5, fillOpacity: 0.05, interactive: false };

export class TownMap {
  view = new MapView("/town");
  node = this.view.node;
  /** What belongs to the step that the panel shows. */
  marks = L.layerGroup();

  /** The present step's own listeners. @type {(() => void) | null} */
  onmove = null;
  /** @type {((at: L.LatLng) => void) | null} */
  onclick = null;

  get leaflet() {
    return /** @type {L.Map} */ (this.view.leaflet);
  }

  start() {
    this.view.start();
    this.view.addControl(onlineTilesButton(this.leaflet), "topright");
    this.marks.addTo(this.leaflet);
    this.leaflet.on({ moveend: () => this.onmove?.(), click: ({ latlng }) => this.onclick?.(latlng) });
  }

  close() {
    this.clear();
    this.view.close();
  }

  clear() {
    /** @type {{ stopSketch?: () => void }} */ (this.view).stopSketch?.();
    this.marks.clearLayers();
    this.onmove = this.onclick = null;
    fill(this.view.banner);
  }

  /** Say why a map that has no town yet is blank. @param {string} text */
  explain(text) {
    this.view.announce(h("span", {}, text));
  }

  /** @param {Box} box */
  show(box, margin = 30) {
    this.leaflet.fitBounds(boundsOf(box), { padding: [margin, margin], maxZoom: 18, animate: false });
  }

  /** @param {Box} box @param {L.PolylineOptions} [style] */
  outline(box, style) {
    return L.rectangle(boundsOf(box), { ...OUTLINE, ...style }).addTo(this.marks);
  }

  /** @param {L.LatLngExpression} at @param {string} name @param {boolean} [isLabelled] Otherwise it is named under the pointer. */
  dot(at, name, isLabelled = true) {
    return L.circleMarker(at, { pane: "routes", radius: 6, color: "#fff", weight: 2, fillColor: "#1e2f47", fillOpacity: 1 })
      .bindTooltip(h("span", {}, name), { permanent: isLabelled, direction: "top", offset: [0, -6] }).addTo(this.marks);
  }

  get visibleBox() {
    return boxOf(this.leaflet.getBounds());
  }

  /** Take a box from clicks at two opposite corners. Answers nothing if the user gives up. */
  async drawBox() {
    const [first] = await this.#corner("town.first_corner");
    if (!first) return null;
    const start = L.latLng(first[1], first[0]), rubber = L.rectangle(L.latLngBounds(start, start), OUTLINE).addTo(this.marks);
    const stretch = (/** @type {L.LeafletMouseEvent} */ { latlng }) => rubber.setBounds(L.latLngBounds(start, latlng));
    this.leaflet.on("mousemove", stretch);
    const [second] = await this.#corner("town.second_corner");
    this.leaflet.off("mousemove", stretch);
    this.marks.removeLayer(rubber);
    return second ? boxOf(L.latLngBounds(start, [second[1], second[0]])) : null;
  }

  /** @param {string} prompt @returns {Promise<number[][]>} */
  async #corner(prompt) {
    return (await sketch(this.view, "point", /** @type {object} */ ({ hint: say(prompt) }))) ?? [];
  }
}

/** @param {L.LatLngBounds} bounds @returns {Box} */
export function boxOf(bounds) {
  const [west, east] = bounds.getEast() - bounds.getWest() >= 360 ? [-180, 180] : [bounds.getSouthWest(), bounds.getNorthEast()].map((corner) => corner.wrap().lng);
  return /** @type {Box} */ ([west, Math.max(bounds.getSouth(), -90), east, Math.min(bounds.getNorth(), 90)].map((degrees) => +degrees.toFixed(5)));
}

/** @param {Box} box @returns {[width: number, height: number]} */
export function sizeKm([west, south, east, north]) {
  const degrees = east < west ? east - west + 360 : east - west;
  return [degrees * KM_PER_DEGREE * Math.cos(((south + north) / 360) * Math.PI), (north - south) * KM_PER_DEGREE];
}
