// @ts-check
/* The street map as Leaflet layers. Each is one canvas, painted anew for every view, so it is sharp at any zoom. */
import { paintNames } from "./lettering.js";
import { paintBuildingEdges, paintGround, paintHomes } from "./painting.js";

/** @import { CoverageWords, Obstacle } from "./lettering.js" */
/** @import { Sheet } from "./painting.js" */
/** @import { StreetMap } from "./unpacking.js" */

const EQUATOR_M = 40_075_017;
const OBSTACLES = ".leaflet-control, .pin, .handle:is(.source, .receptor), .handle span, .caption:not([style*='opacity: 0']) span, .leaflet-tooltip.release";

class PaintedLayer extends L.Layer {
  canvas = L.DomUtil.create("canvas", "leaflet-zoom-animated");
  /** @type {{corner: L.LatLng, zoom: number} | null} */
  painted = null;
  frame = 0;

  /**
   * @param {StreetMap} streets
   * @param {(sheet: Sheet, canvas: HTMLCanvasElement) => void} paint
   * @param {L.LayerOptions & {pane: string, margin: number}} options The margin, a share of the view, is what a drag uncovers first.
   */
  constructor(streets, paint, options) {
    super();
    L.setOptions(this, options);
    this.streets = streets;
    this.paint = paint;
    this.margin = options.margin;
    this.canvas.style.pointerEvents = "none";
  }

  onAdd() {
    this.getPane()?.prepend(this.canvas);
    this.repaintSoon();
    return this;
  }

  onRemove() {
    cancelAnimationFrame(this.frame);
    this.canvas.remove();
    return this;
  }

  /** @returns {Record<string, L.LeafletEventHandlerFn>} */
  getEvents() {
    return {
      moveend: this.repaintSoon,
      resize: this.repaintSoon,
      viewreset: () => this.stretch(this._map.getCenter(), this._map.getZoom()),
      zoom: () => this.stretch(this._map.getCenter(), this._map.getZoom()),
      zoomanim: (event) => this.stretch(/** @type {L.ZoomAnimEvent} */ (event).center, /** @type {L.ZoomAnimEvent} */ (event).zoom),
    };
  }

  /**
   * Keep the last picture on its ground until the next is painted.
   * @param {L.LatLng} centre
   * @param {number} zoom
   */
  stretch(centre, zoom) {
    if (!this.painted) return;
    const map = this._map, middle = map.containerPointToLayerPoint(map.getSize().divideBy(2));
    const corner = map.project(this.painted.corner, zoom).subtract(map.project(centre, zoom)).add(middle);
    L.DomUtil.setTransform(this.canvas, corner, map.getZoomScale(zoom, this.painted.zoom));
  }

  repaintSoon() {
    if (!this._map) return;
    cancelAnimationFrame(this.frame);
    this.frame = requestAnimationFrame(() => this.repaint());
  }

  repaint() {
    const { _map: map, canvas, streets } = this, zoom = map.getZoom(), density = devicePixelRatio;
    const margin = map.getSize().multiplyBy(this.margin).round(), size = map.getSize().add(margin.multiplyBy(2));
    const corner = map.containerPointToLayerPoint(margin.multiplyBy(-1)).round(), inWorld = corner.add(map.getPixelOrigin());
    Object.assign(canvas, { width: Math.round(size.x * density), height: Math.round(size.y * density) });
    Object.assign(canvas.style, { width: `${canvas.width / density}px`, height: `${canvas.height / density}px` });
    L.DomUtil.setTransform(canvas, corner, 1);
    this.painted = { corner: map.unproject(inWorld, zoom), zoom };
    const scale = 2 ** (zoom - streets.zoom), world = 256 * 2 ** zoom;
    const left = streets.origin[0] * scale - inWorld.x, top = streets.origin[1] * scale - inWorld.y;
    const m_px = (EQUATOR_M * Math.cos((streets.about.bounds[1] * Math.PI) / 180)) / world;
    const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
    pen.scale(density, density);
    /* The town is drawn in whichever copy of the world is in view, as on either side of 180°. */
    this.paint({ pen, width: size.x, height: size.y, scale, left: left - world * Math.round((left - size.x / 2) / world), top, m_px }, canvas);
  }
}

/* Names give way to markers, so they are placed anew when one comes or goes. */
class NamesLayer extends PaintedLayer {
  getEvents() {
    /** @type {L.LeafletEventHandlerFn} */
    const onMarker = (event) => {
      if (/** @type {L.LayerEvent} */ (event).layer instanceof L.Marker) this.repaintSoon();
    };
    return { ...super.getEvents(), layeradd: onMarker, layerremove: onMarker };
  }
}

/**
 * @param {HTMLCanvasElement} canvas
 * @returns {Obstacle[]}
 */
function obstaclesOver(canvas) {
  const corner = canvas.getBoundingClientRect(), nodes = canvas.closest(".leaflet-container")?.querySelectorAll(OBSTACLES) ?? [];
  return [...nodes].filter((node) => /** @type {HTMLElement} */ (node).style.visibility !== "hidden").map((node) => {
    const { x, y, width, height } = node.getBoundingClientRect();
    return { box: new DOMRect(x - corner.x, y - corner.y, width, height), text: (node.matches(".district span") && node.textContent) || "" };
  });
}

/**
 * Leaflet takes an attribution for HTML, and a town's credit is its maker's text.
 * @param {string} text
 * @param {string} [href]
 */
export function creditHtml(text, href) {
  const link = href ? { href, target: "_blank", rel: "noopener" } : {};
  return Object.assign(document.createElement(href ? "a" : "span"), { textContent: text, ...link }).outerHTML;
}

export const OSM_COPYRIGHT = "https://www.openstreetmap.org/copyright";

/**
 * @param {StreetMap} streets
 * @param {{osm_credit: string}} words
 */
function attributionOf({ about, osm_credit }, words) {
  return about.credit.split(osm_credit).map((text) => text && creditHtml(text)).join(creditHtml(words.osm_credit, OSM_COPYRIGHT));
}

/**
 * The ground lies under everything. The names lie over the zones, where they are needed most.
 * @param {StreetMap} streets
 * @param {CoverageWords & {osm_credit: string}} words
 * @returns {L.Layer[]}
 */
export function streetMapLayers(streets, words) {
  /** @type {(sheet: Sheet, canvas: HTMLCanvasElement) => void} */
  const paintOverZones = (sheet, canvas) => {
    paintBuildingEdges(sheet, streets);
    paintNames(sheet, streets, words, obstaclesOver(canvas));
  };
  return [
    new PaintedLayer(streets, (sheet) => paintGround(sheet, streets), { pane: "streets", margin: 0.2, attribution: attributionOf(streets, words) }),
    new NamesLayer(streets, paintOverZones, { pane: "streetNames", margin: 0 }),
  ];
}

/**
 * The homes, shaded by their residents.
 * @param {StreetMap} streets
 * @param {{osm_credit: string}} words
 * @returns {L.Layer}
 */
export function homesLayer(streets, words) {
  return new PaintedLayer(streets, (sheet) => paintHomes(sheet, streets), { pane: "population", margin: 0.2, attribution: attributionOf(streets, words) });
}
