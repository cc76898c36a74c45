// @ts-check
/* The places of accidents on the draft's routes: `at_km` in each scenario. */
import { Refusal } from "../common/api.js";
import { fieldOf, settings } from "../common/settings.js";
import { Chainage } from "./chainage.js";
import { placesIn, toDegrees } from "./places.js";

/** @typedef {import("./draft.js").Draft} Draft */
/** @typedef {(string | number)[]} Path */
/** @typedef {[Path, number | undefined]} Change */

/** @param {Path} path */
export const isRoute = (path) => path.length === 3 && path[0] === "sources" && path[2] === "route";

/**
 * Return the path of `at_km` for each scenario of a source that can have one. A river's have none.
 * @param {Draft} draft
 * @param {Path} path Of the source, or of anything in it.
 * @returns {Path[]}
 */
export function kmPaths(draft, path) {
  const source = path.slice(0, 2), scenarios = draft.list(...source, "scenarios");
  if (draft.get([...source, "route"]) == null || scenarios.some((scenario) => settings.forms[scenario?.model]?.river)) return [];
  return scenarios.flatMap((scenario, index) => (fieldOf(scenario?.model, "at_km") ? [[...source, "scenarios", index, "at_km"]] : []));
}

/**
 * Group a source's scenarios by the kilometre that they share.
 * @param {Draft} draft
 * @param {Path} path
 * @returns {Map<number, Path[]>}
 */
export function kmGroups(draft, path) {
  const groups = new Map();
  for (const own of kmPaths(draft, path)) {
    const km = draft.get(own);
    if (typeof km === "number") groups.set(km, [...(groups.get(km) ?? []), own]);
  }
  return groups;
}

/**
 * Note where a route's accidents are on the ground. The function that is returned gives, for a new shape of the route,
 * the changes that put each at the nearest place on it. An unchanged kilometre would move the accident unasked.
 * @param {Draft} draft
 * @param {Path} path
 * @param {number[][]} before The route as it is now, in degrees.
 * @returns {(after: number[][]) => Change[]}
 */
export function keepingPlaces(draft, path, before) {
  const groups = isRoute(path) ? [...kmGroups(draft, path)] : [];
  if (!groups.length) return () => [];
  const old = new Chainage(before);
  return (after) => {
    const line = new Chainage(after);
    return groups.flatMap(([km, paths]) => paths.map((own) => /** @type {Change} */ ([own, line.nearestKm(old.at(km), km)])));
  };
}

/**
 * The same for a route in the draft's own coordinates. A half-typed one changes nothing.
 * @param {Draft} draft
 * @param {Path} path
 * @returns {(after: unknown) => Promise<Change[]>}
 */
export function keepingTypedPlaces(draft, path) {
  if (!isRoute(path) || !kmGroups(draft, path).size) return async () => [];
  const keeping = inDegrees(draft, draft.get(path)).then((before) => before && keepingPlaces(draft, path, before));
  return async (value) => {
    const [keep, after] = await Promise.all([keeping, inDegrees(draft, value)]);
    return keep && after ? keep(after) : [];
  };
}

/**
 * @param {Draft} draft
 * @param {unknown} route
 * @returns {Promise<number[][] | null>}
 */
export async function inDegrees(draft, route) {
  const places = await toDegrees(draft, placesIn(route, { kind: "line", form: "" })).catch((error) => (error instanceof Refusal ? [] : Promise.reject(error)));
  /** @type {number[][]} */
  const points = places[0]?.points ?? [];
  return points.length > 1 && points.every(([lon, lat]) => Math.abs(lon) <= 180 && Math.abs(lat) <= 90) ? points : null;
}
