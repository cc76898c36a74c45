// @ts-check
/* The street map that map.html carries within itself, and its online background. */
import { homesLayer, streetMapLayers } from "./layers.js";
import { osmTileLayer } from "./online_tiles.js";
import { unpackStreets } from "./unpacking.js";

/** @import { CoverageWords } from "./lettering.js" */
/** @import { TileWords } from "./online_tiles.js" */

/**
 * Return the layers at once, so that the page need not wait. They fill when the town is unpacked.
 * @param {{packed: string, has_homes: boolean} | null} embedded
 * @param {CoverageWords & TileWords} words
 * @returns {{streets: L.Layer[], homes: L.Layer[]}}
 */
export function embeddedStreets(embedded, words) {
  if (!embedded) return { streets: [], homes: [] };
  const streets = L.layerGroup(), homes = L.layerGroup(), text = atob(embedded.packed), bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  unpackStreets(new Blob([bytes])).then((town) => {
    streetMapLayers(town, words).forEach((layer) => streets.addLayer(layer));
    homes.addLayer(homesLayer(town, words));
  });
  return { streets: [streets], homes: embedded.has_homes ? [homes] : [] };
}

/**
 * OpenStreetMap's tiles, for the layer switch. When they fail the map says why, and goes back to `plain`.
 * @param {L.Map} map
 * @param {L.Layer} plain
 * @param {TileWords & {tiles_need_server: string}} words
 */
export function onlineBackground(map, plain, words) {
  const notice = Object.assign(document.createElement("div"), { className: "card tile-notice", role: "status", hidden: true });
  Object.assign(new L.Control({ position: "bottomleft" }), { onAdd: () => notice }).addTo(map);
  /** @param {string} text */
  const giveUp = (text) => {
    Object.assign(notice, { textContent: text, hidden: false });
    /* The layer switch misses a removal made while it handles a click. */
    setTimeout(() => map.removeLayer(tiles).addLayer(plain));
  };
  /* The server requires a Referer, which a page that was opened from a file cannot send. */
  const isServed = self.origin.startsWith("http");
  /** @type {L.Layer} */
  const tiles = isServed ? osmTileLayer(words, giveUp) : L.layerGroup();
  return tiles.on("add", () => (isServed ? (notice.hidden = true) : giveUp(words.tiles_need_server)));
}
