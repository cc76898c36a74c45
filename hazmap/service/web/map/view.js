import { fill, h } from "../common/dom.js";
import { preferences, say } from "../common/settings.js";
import { boundsOf } from "./tiles.js";

/* The map itself: where it looks, and the furniture round it. */
export class MapView {
  constructor(siteId) {
    this.canvas = h("div", { id: "map", "aria-label": say("page.map_keys") });
    this.banner = h("div.banner");
    this.prompt = h("div.banner.prompt", { role: "status" });
    this.node = h("main.stage", {}, this.canvas, h("div.crosshair"), h("div.banners", {}, this.prompt, this.banner));
    this.viewKey = `view.${siteId}`;
  }

  /* Leaflet needs its element in the page. */
  start() {
    const map = (this.leaflet = L.map(this.canvas, { zoomControl: false, zoomSnap: 0.25, minZoom: 2, doubleClickZoom: false }));
    prepareMap(map);
    map.attributionControl.setPrefix(false);
    L.control.zoom({ zoomInTitle: say("map.zoom_in"), zoomOutTitle: say("map.zoom_out") }).addTo(map);
    scaleBar({ m: say("unit.m"), km: say("unit.km") }).addTo(map);
    const view = preferences.get(this.viewKey, null);
    this.isPlaced = Boolean(view);
    map.setView(view?.centre ?? [58, 60], view?.zoom ?? 3);
    map.on("moveend", () => this.isPlaced && preferences.set(this.viewKey, { centre: map.getCenter(), zoom: map.getZoom() }));
    this.observer = new ResizeObserver(() => map.invalidateSize());
    this.observer.observe(this.canvas);
  }

  close() {
    this.observer.disconnect();
    /* An answer may still come after this, and a removed map cannot be asked where it looks. */
    this.lastCentre = this.leaflet.getCenter();
    this.leaflet.remove();
  }

  addControl(node, position) {
    L.DomEvent.disableClickPropagation(node).disableScrollPropagation(node);
    node.addEventListener("keydown", (event) => !event.ctrlKey && !event.metaKey && event.stopPropagation());
    Object.assign(L.control({ position }), { onAdd: () => node }).addTo(this.leaflet);
    return node;
  }

  /* Keep longitudes near the view's own, so that a site across 180° is drawn in one piece. */
  latLngs(coordinates) {
    const centre = (this.lastCentre ?? this.leaflet.getCenter()).lng;
    const turn = (part) => (Array.isArray(part[0]) ? part.map(turn) : [part[1], part[0] + 360 * Math.round((centre - part[0]) / 360)]);
    return turn(coordinates);
  }

  polygons({ type, coordinates }) {
    return coordinates.length ? this.latLngs(type === "Polygon" ? [coordinates] : coordinates) : [];
  }

  fit(bounds) {
    if (this.lastCentre || !bounds.isValid()) return;
    this.isPlaced = true;
    this.leaflet.fitBounds(bounds, { padding: [60, 60], maxZoom: 18, animate: false });
  }

  bringIntoView(box) {
    if (box && !this.lastCentre && (!this.isPlaced || !this.leaflet.getBounds().intersects(boundsOf(box)))) this.fit(boundsOf(box));
  }

  announce(...children) {
    fill(this.banner, children);
  }
}
