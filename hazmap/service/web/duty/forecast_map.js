// @ts-check
/* The answer on the map: zones, fronts with their times, facilities, posts and the wind. */
import { button, fill, h } from "../common/dom.js";
import { say } from "../common/settings.js";
import { windArrow, windTowards } from "./wind.js";

/* global zoneShape */
/** @import { MapView } from "../map/view.js" */
/** @import { Answer, Front, LonLat } from "./answers.js" */
/** @import { Incident } from "./incident.js" */
/** @typedef {MapView & { leaflet: L.Map }} OpenMap A view that has been started. */

const CLOSE_ZOOM = 16, CALM_M_S = 0.5;

/** In its first minute a cloud has no front worth showing. @param {Front[]} fronts */
export const frontsInOrder = (fronts) => fronts.filter((front) => front.minutes >= 1).sort((a, b) => a.minutes - b.minutes);

/** Those after the first that has reached the zone's end would lie on top of it. @param {Front[]} fronts */
function frontsToShow(fronts) {
  const sorted = frontsInOrder(fronts);
  return sorted.filter((front, index) => front.is_now || !sorted.slice(0, index).some((earlier) => earlier.is_final));
}

/** A front at the zone's end got there before its time, and must not read as a time of arrival. @param {Front} front */
export function frontTime({ clock, minutes, is_now, is_final }) {
  return [h("b", {}, is_final && !is_now ? say("duty.before", { clock }) : clock), " ", is_now ? say("duty.now") : say("duty.plus_minutes", { minutes })];
}

export class ForecastMap {
  #layers = L.featureGroup();
  #bounds = L.latLngBounds([]);
  /** @type {HTMLElement[]} The most needed first. */
  #labels = [];
  #view;
  #wind;
  #buttons;

  /** @param {OpenMap} view @param {Incident} incident */
  constructor(view, incident) {
    this.#view = view;
    this.#layers.addTo(view.leaflet);
    this.#wind = view.addControl(h("div.card.wind-now", { hidden: true }), "topright");
    this.#buttons = view.addControl(h("div.views", { hidden: true },
      button(say("duty.whole_zone"), () => view.fit(this.#bounds)),
      button(say("duty.close_up"), () => incident.answer && this.goTo(incident.answer.situation.location))), "bottomright");
    view.leaflet.on("zoomend", () => this.#thinLabels());
    incident.on("verdict", (/** @type {{ isNew: boolean, keepsView: boolean }} */ { isNew, keepsView }) => this.#show(incident.answer, isNew && !keepsView));
    this.#show(incident.answer, true);
  }

  /** @param {LonLat} location */
  goTo(location) {
    this.#view.leaflet.setView(this.#view.latLngs(location), CLOSE_ZOOM, { animate: false });
  }

  /** @param {Answer | null} answer @param {boolean} fits */
  #show(answer, fits) {
    const view = this.#view;
    this.#layers.clearLayers();
    this.#labels = [];
    this.#wind.hidden = this.#buttons.hidden = !answer;
    if (!answer) return;
    const { situation, zones, zone_styles, cordon } = answer, source = view.latLngs(situation.location);
    this.#bounds = L.latLngBounds([source, ...[...zones.features, ...cordon.features].flatMap(({ geometry }) => view.polygons(geometry).flat(2))]);
    if (fits) view.fit(this.#bounds);
    cordon.features.forEach(({ geometry }) => this.#outline(geometry, { className: "cordon", color: "#b91c1c", weight: 1.5, dashArray: "2 6" }));
    /* The most severe is drawn last, on top. */
    zones.features.map(({ geometry }, index) => zoneShape(view.polygons(geometry), zone_styles[index], { interactive: false })).reverse().forEach((shape) => shape.addTo(this.#layers));
    this.#drawFronts(answer);
    situation.facilities?.forEach(({ location, name, clock, instruction, is_reached, is_in_zone }, index) => {
      this.#mark(location, `facility-mark${is_reached ? " reached" : ""}`, String(index + 1), is_in_zone ? clock : "", `${name} · ${clock} · ${instruction}`, 900 - index);
    });
    situation.posts?.forEach(({ location, label, name, place, is_main }) => this.#mark(location, `post-mark${is_main ? " main" : ""}`, "", label, `${label} · ${name} · ${place}`, -500));
    this.#showWind(answer);
    this.#thinLabels();
  }

  /** @param {{ type: string, coordinates: any }} geometry @param {L.PolylineOptions} style */
  #outline(geometry, style) {
    L.polygon(this.#view.polygons(geometry), { pane: "outlines", fill: false, interactive: false, smoothFactor: 0.2, ...style }).addTo(this.#layers);
  }

  /** @param {Answer} answer */
  #drawFronts({ situation, fronts }) {
    const view = this.#view, map = view.leaflet, source = map.project(view.latLngs(situation.location), 0);
    const downwind = (((situation.winds.at(-1)?.wind_from_deg ?? 180) + 180) * Math.PI) / 180;
    /* A label stands on the leading edge, where the wind's axis crosses it. */
    const lead = (/** @type {L.LatLngTuple} */ vertex) => {
      const { x, y } = map.project(vertex, 0).subtract(source);
      return x * Math.sin(downwind) - y * Math.cos(downwind);
    };
    for (const front of frontsToShow(situation.fronts).sort((a, b) => Number(b.is_now) - Number(a.is_now) || b.minutes - a.minutes)) {
      const { geometry } = fronts.features[situation.fronts.indexOf(front)];
      /** @type {L.LatLngTuple[]} */
      const vertices = view.polygons(geometry).flat(2);
      if (!vertices.length) continue;
      this.#outline(geometry, front.is_now ? { className: "front now", color: "#7f1d1d", weight: 3.5 } : { className: "front", color: "#1e2f47", weight: 2, dashArray: "8 5" });
      const label = h("span", {}, frontTime(front));
      const icon = L.divIcon({ className: `front-label${front.is_now ? " now" : ""}`, html: label, iconSize: [0, 0] });
      L.marker(vertices.reduce((best, vertex) => (lead(vertex) > lead(best) ? vertex : best)), { icon, interactive: false, keyboard: false, zIndexOffset: 1500 }).addTo(this.#layers);
      this.#labels.push(label);
    }
  }

  /** @param {LonLat} location @param {string} className @param {string} sign @param {string} caption @param {string} hint @param {number} zIndexOffset */
  #mark(location, className, sign, caption, hint, zIndexOffset) {
    const label = h("span", {}, caption), icon = L.divIcon({ className, html: h("div", {}, h("i", {}, sign), label), iconSize: [22, 22] });
    L.marker(this.#view.latLngs(location), { icon, keyboard: false, zIndexOffset }).bindTooltip(h("div.mark-hint", {}, hint)).addTo(this.#layers);
    this.#labels.push(label);
  }

  /** @param {Answer} answer */
  #showWind({ situation }) {
    const wind = situation.winds[situation.winds.length - 1], bearing = wind.wind_speed_m_s > CALM_M_S ? wind.wind_from_deg : null;
    fill(this.#wind, bearing !== null && windArrow(bearing), h("div", {}, h("b", {}, say("duty.wind_is", { text: wind.text })),
      bearing !== null && situation.hazard === "toxic" && h("div", {}, say("duty.carries", { towards: windTowards(bearing) }))));
    this.#wind.hidden = wind.wind_from_deg === null;
  }

  /* A front's label steps aside from another. Any other label that has no room is left to the list. */
  #thinLabels() {
    this.#labels.forEach((label) => (label.style.marginTop = "0"));
    const boxes = this.#labels.map((label) => label.getBoundingClientRect());
    /** @type {DOMRect[]} */
    const taken = [...this.#view.canvas.querySelectorAll(".accident")].map((node) => node.getBoundingClientRect());
    const marks = [...this.#view.canvas.querySelectorAll(".facility-mark i")].map((node) => node.getBoundingClientRect());
    const meets = (/** @type {DOMRect} */ a) => (/** @type {DOMRect} */ b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
    this.#labels.forEach((label, index) => {
      const { x, y, width, height } = boxes[index], isFront = Boolean(label.closest(".front-label"));
      const places = (isFront ? [0, -1, 1, -2, 2, -3, 3] : [0]).map((lines) => new DOMRect(x, y + lines * (height + 2), width, height));
      const open = places.filter((box) => !taken.some(meets(box)));
      const free = open.slice(0, 3).find((box) => !marks.some(meets(box))) ?? (isFront ? open[0] : undefined);
      Object.assign(label.style, { visibility: free ? "" : "hidden", marginTop: `${(free?.y ?? y) - y}px` });
      if (free) taken.push(free);
    });
  }
}
