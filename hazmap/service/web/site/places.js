/* The draft's points, lines and outlines, and the way between its coordinates and the map's. */
import { post, Refusal } from "../common/api.js";
import { say, settings } from "../common/settings.js";

const DEGREES = "EPSG:4326";
const isPair = (value) => Array.isArray(value) && value.length === 2 && value.every(Number.isFinite);
export const crsOf = (draft) => draft.get(["crs"]) || DEGREES;
export const axesOf = (draft) => (crsOf(draft) === DEGREES ? ["page.longitude", "page.latitude"] : ["page.east", "page.north"]).map((key) => say(key));

/* Find them by the forms, so that a new kind of place needs no code here. Half-typed ones are passed over. */
export function placesIn(value, field = { kind: "form", form: "Site" }, path = []) {
  /* A part with a coordinate system of its own, such as a site plan, is not in the site's. */
  if (value == null || (path.length > 0 && value.crs && field.kind === "form")) return [];
  if (field.kind === "point") return isPair(value) ? [{ path, kind: "point", points: [value] }] : [];
  if (["line", "outline"].includes(field.kind)) {
    return Array.isArray(value) && value.length && value.every(isPair) ? [{ path, kind: field.kind, points: value }] : [];
  }
  if (field.kind === "list") return Array.isArray(value) ? value.flatMap((item, index) => placesIn(item, field.item, [...path, index])) : [];
  const form = settings.forms[field.kind === "scenario" ? value.model : field.form];
  return form?.fields?.flatMap((inner) => placesIn(value[inner.key], inner, [...path, inner.key])) ?? [];
}

/* Return the places with their points in another system. */
async function convert(draft, places, from, to) {
  const all = places.flatMap((place) => place.points);
  const points = from === to || !all.length ? all : (await post("coordinates", { from_crs: from, to_crs: to, points: all, grid: draft.get(["grid"]) })).points;
  let next = 0;
  return places.map((place) => ({ ...place, points: points.slice(next, (next += place.points.length)) }));
}

export const toDegrees = (draft, places) => convert(draft, places, crsOf(draft), DEGREES);

export async function fromDegrees(draft, places) {
  const wrapped = places.map((place) => ({ ...place, points: place.points.map(([lon, lat]) => [L.Util.wrapNum(lon, [-180, 180], true), lat]) }));
  return convert(draft, wrapped, DEGREES, crsOf(draft));
}

/* The value to store, to about a centimetre. */
export function valueOf({ kind, points }) {
  const rounded = points.map(([x, y]) => [x, y].map((value) => +value.toFixed(Math.abs(x) <= 360 && Math.abs(y) <= 90 ? 7 : 2)));
  return kind === "point" ? rounded[0] : rounded;
}

export const changesOf = (places) => places.map((place) => [place.path, valueOf(place)]);

export async function changeCrs(draft, crs) {
  /* Its rows cannot be converted here, and would be read as they stand in the new system. */
  const table = draft.list("source_tables").find((one) => !one?.crs);
  if (table) throw new Refusal({ detail: say("page.table_follows_crs", { path: table.path, crs: crsOf(draft) }), code: "table_follows_crs" });
  const moved = await convert(draft, placesIn(draft.document), crsOf(draft), crs || DEGREES);
  draft.setAll([[["crs"], crs || undefined], ...changesOf(moved)]);
}
