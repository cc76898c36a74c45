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

/* A system as the routes that take no `grid` need it. */
export async function definitionOf(draft, crs) {
  const grid = draft.get(["grid"]);
  if (!grid || crs?.trim?.().toLowerCase() !== "grid") return crs;
  return (await post("coordinates", { from_crs: crs, to_crs: DEGREES, points: [], grid })).grid.definition;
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

/* A source takes along its bund or spill, and its scenarios' own places. Surveyed ground stays. */
export const isCarried = ({ path }) => path.length <= 4 || (path.length === 5 && path[4] === "location");

/* Move points in degrees as `from` moves to the new place. They keep their distances from it in metres. */
export function carryInDegrees(points, from, [lon, lat]) {
  const stretch = Math.cos((from[1] * Math.PI) / 180) / Math.cos((lat * Math.PI) / 180);
  return points.map(([x, y]) => [lon + L.Util.wrapNum(x - from[0], [-180, 180]) * stretch, lat + y - from[1]]);
}

const couldBeDegrees = ([x, y]) => Math.abs(x) <= 180 && Math.abs(y) < 90;
const couldBeMetres = (point) => point.every((value) => Math.abs(value) < 1e9);

/* Return the values of a source's parts once it has gone from its `start` to `to`. With either unusable, they stay. */
function carriedValues(draft, { from, parts }, to) {
  const unmoved = parts.map(({ kind, points }) => (kind === "point" ? points[0] : points));
  if (!from || !isPair(to) || to.every((value, axis) => value === from[axis])) return unmoved;
  /* Other systems have degrees too. A bund spans far less than a tenth of a degree, and far more than a tenth of a metre. */
  const isNear = (point) => point.every((value, axis) => Math.abs(value - from[axis]) < 0.1);
  const inDegrees = crsOf(draft) === DEGREES || (couldBeDegrees(from) && parts.every(({ points }) => points.every(isNear)));
  if (!(inDegrees ? couldBeDegrees(to) : couldBeMetres(to))) return unmoved;
  const carry = (points) => (inDegrees
    ? carryInDegrees(points, from, to).map(([lon, lat]) => [L.Util.wrapNum(lon, [-180, 180], true), lat])
    : points.map((point) => point.map((value, axis) => value + to[axis] - from[axis])));
  return parts.map(({ kind, points }) => valueOf({ kind, points: carry(points) }));
}

/* Sets points that are typed or clicked. A source's parts move with it, in the same step of undo.
   A number passes through empty and absurd values as it is typed. So each move is measured from where the source stood
   before the first, and that start is remembered for every state which the moves have led to. */
export class PointMover {
  #starts = new Map();

  constructor(draft) {
    this.draft = draft;
  }

  move(path, to, gesture = null) {
    const { draft } = this, source = path.slice(0, 2);
    const parts = path.length === 3 && path[0] === "sources" ? this.#partsOf(source) : [];
    if (!parts.length) return draft.set(path, to, gesture);
    const at = draft.get(path), isPlaced = isPair(at) && (crsOf(draft) !== DEGREES || couldBeDegrees(at));
    const start = this.#starts.get(this.#stateOf(source)) ?? structuredClone({ from: isPlaced ? at : null, parts });
    const values = carriedValues(draft, start, to);
    draft.setAll([[path, to], ...parts.map((part, index) => [part.path, values[index]])], gesture);
    if (start.from || gesture !== null) this.#starts.set(this.#stateOf(source), start);
  }

  /* A source that had no place carries nothing while it is given one. From then on it does. */
  endTyping() {
    this.#starts.forEach((start, state) => start.from || this.#starts.delete(state));
    this.draft.endGesture();
  }

  #partsOf(source) {
    const places = placesIn(this.draft.get(source), { kind: "form", form: "Source" }, source);
    return places.filter((place) => place.path.length > 3 && isCarried(place));
  }

  #stateOf(source) {
    const parts = this.#partsOf(source).map(({ kind, points }) => [kind, points]);
    return JSON.stringify([crsOf(this.draft), this.draft.get([...source, "location"]), parts]);
  }
}

export async function changeCrs(draft, crs) {
  /* Its rows cannot be converted here, and would be read as they stand in the new system. */
  const table = draft.list("source_tables").find((one) => !one?.crs);
  if (table) throw new Refusal({ detail: say("page.table_follows_crs", { path: table.path, crs: crsOf(draft) }), code: "table_follows_crs" });
  const moved = await convert(draft, placesIn(draft.document), crsOf(draft), crs || DEGREES);
  draft.setAll([[["crs"], crs || undefined], ...changesOf(moved)]);
}
