// @ts-check
/* OpenStreetMap's own tiles. The browser asks for those in view, and keeps them as the server's headers say. */
import { creditHtml, OSM_COPYRIGHT } from "./layers.js";

/** @typedef {Record<"osm_credit" | "fix_map" | "tiles_failed" | "tiles_refused" | "tiles_timed_out", string>} TileWords */

export const OSM_TILES = "https://tile.openstreetmap.org/";
const PATIENCE_MS = 15_000;

/**
 * @param {TileWords} words
 * @param {(text: string) => void} onfailure Called at most once each time that the layer is put on a map.
 */
export function osmTileLayer(words, onfailure) {
  const layer = L.tileLayer(`${OSM_TILES}{z}/{x}/{y}.png`, {
    attribution: `${creditHtml(words.osm_credit, OSM_COPYRIGHT)}, ${creditHtml(words.fix_map, "https://www.openstreetmap.org/fixthemap")}`,
    maxNativeZoom: 19,
    maxZoom: 22,
    zIndex: 0,
    className: "online-tiles",
    /* The server asks for a Referer. It gets the page's origin, and never its address. */
    referrerPolicy: "strict-origin",
    /* Without this the browser hides a tile's status. */
    crossOrigin: "anonymous",
    /* Nothing is fetched for the views that a drag or a zoom only passes through. */
    updateWhenIdle: true,
    updateWhenZooming: false,
  });
  let hasFailed = false, timer = 0;
  /** @param {string} text */
  const fail = (text) => {
    if (hasFailed) return;
    hasFailed = true;
    onfailure(text);
  };
  const wait = () => {
    clearTimeout(timer);
    if (layer.isLoading()) timer = setTimeout(() => fail(words.tiles_timed_out), PATIENCE_MS);
  };
  /* A refusal may come as a picture, which the browser shows as if it were a tile. */
  const statuses = new PerformanceObserver((list) => {
    const entries = /** @type {PerformanceResourceTiming[]} */ (list.getEntries());
    if (entries.some(({ name, responseStatus }) => name.startsWith(OSM_TILES) && responseStatus >= 400)) fail(words.tiles_refused);
  });
  return layer.on({
    add: () => {
      hasFailed = false;
      statuses.observe({ type: "resource" });
    },
    remove: () => {
      hasFailed = true;
      statuses.disconnect();
      clearTimeout(timer);
    },
    loading: wait,
    tileload: wait,
    load: () => clearTimeout(timer),
    tileerror: () => fail(words.tiles_failed),
  });
}
