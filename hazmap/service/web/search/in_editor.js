// @ts-check
/* The editor's search: a pick moves the map and marks the place, or gives it to a point that is being placed. */
import { h } from "../common/dom.js";
import { boundsOf } from "../map/tiles.js";
import { crsOf, definitionOf } from "../site/places.js";
import { searchBox } from "./box.js";

const HOUSE_ZOOM = 17, SETTLEMENT_ZOOM = 13, CITY_ZOOM = 11, CITY_PEOPLE = 300_000;

/** @param {any} editor */
export function editorSearch({ draft, map: view }) {
  /** @type {L.Marker | null} */
  let mark = null;
  const near = () => {
    const { lng, lat } = view.leaflet.getCenter().wrap();
    return view.isPlaced ? [lng, Math.max(-90, Math.min(90, lat))] : null;
  };
  const onpick = (/** @type {import("./box.js").Found} */ found) => {
    const at = L.latLng(found.lat, found.lon), isPoint = !found.bounds && found.kind !== "settlement";
    mark?.remove();
    view.isPlaced = true;
    if (found.bounds) view.fit(boundsOf(found.bounds));
    else view.leaflet.setView(at, isPoint ? HOUSE_ZOOM : (found.population ?? 0) > CITY_PEOPLE ? CITY_ZOOM : SETTLEMENT_ZOOM, { animate: false });
    /* The middle of a street is no place for a source, and neither is a guess. The user then clicks. */
    if (view.placePoint && isPoint && !found.caution && !found.has_rivals) return view.placePoint(at);
    const icon = L.divIcon({ className: "found-mark", iconSize: [22, 22], html: h("span", {}, found.title) });
    mark = L.marker(view.latLngs([found.lon, found.lat]), { icon, interactive: false, keyboard: false }).addTo(view.leaflet);
    view.leaflet.once("click", () => mark?.remove());
  };
  return searchBox({ town: () => draft.get(["town"]), near, crs: () => definitionOf(draft, crsOf(draft)).catch(() => null), onpick });
}
