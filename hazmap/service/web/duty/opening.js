// @ts-check
/* What the screen needs before it is drawn: the town, the stored incident, and what can be chosen. */
import { get, post } from "../common/api.js";
import { TOWN_LAYERS } from "../site/records.js";
import { currentTown } from "../town/current.js";
import { Clock } from "./clock.js";
import { Incident } from "./incident.js";

/** @import { Box, Town } from "../town/current.js" */
/** @import { Answer, Call, Choices, LonLat, Plant, SiteDocument } from "./answers.js" */
/** @import { SiteRecord } from "./saving.js" */

/* As on the server: a cloud may come to a town from this far outside it. */
const NEAR_TOWN_M = 30_000;

/** @param {SiteDocument} keys A site, or the keys that a town gives to one. @returns {Call} */
function layersOf(keys) {
  const layers = Object.fromEntries(Object.entries(keys).filter(([key]) => ["town", "grid", ...TOWN_LAYERS].includes(key)));
  const names = Object.keys(layers).join(), [first, second] = layers.population ?? [];
  if (names === "population" && !second && first?.per_km2 !== undefined) return { per_km2: first.per_km2 };
  return names && names !== "town" ? { layers } : layers;
}

/** @param {LonLat} point @param {Box} box */
function isNear([lon, lat], [west, south, east, north]) {
  const middle = L.latLng((south + north) / 2, west + ((east - west + 360) % 360) / 2);
  return middle.distanceTo([lat, lon]) <= NEAR_TOWN_M + middle.distanceTo([north, east]);
}

/** A stored incident keeps its own town, even if the workspace's is now another. @param {Town} town @param {Answer} opened */
function isTownOf(town, { site, situation }) {
  if (site.town) return site.town === town.path;
  return isNear(situation.location, town.bounds) && town.is_invented === situation.people_basis.is_invented;
}

const hasPeople = (/** @type {SiteDocument | undefined} */ keys) => Boolean(keys?.town || keys?.population?.length);

/** @param {string | undefined} id */
export async function loadDuty(id) {
  /** @type {[Town | null, SiteRecord | null, { id: string, is_invented?: boolean }[]]} */
  const [current, record, sites] = await Promise.all([currentTown(), id ? get(`sites/${id}`) : null, get("sites")]);
  /** @type {Answer | undefined} */
  const opened = record ? await post("incident", { site: record.document, now: new Clock(record.document.incident?.time).moment() }) : undefined;
  const town = current && (!opened || isTownOf(current, opened)) ? current : null;
  const keys = (hasPeople(record?.document) ? record?.document : town?.site_keys) ?? {};
  /** @type {string | undefined} */
  const townPath = town?.problem ? undefined : town?.path ?? keys.town;
  /** @type {Choices} */
  const { substances, plants } = await get("incident/choices", { town: townPath });
  const isInvented = Boolean(town?.is_invented || opened?.situation.people_basis.is_invented);
  const invented = new Set(isInvented ? [] : sites.filter((site) => site.is_invented).map((site) => site.id));
  /* The server can leave out the plants of other places only for a town that has a file. */
  const isHere = (/** @type {Plant} */ { vessels }) => townPath || !town || vessels.flatMap(({ route, location }) => route ?? [location]).some((point) => isNear(point, town.bounds));
  return {
    incident: new Incident(layersOf(keys), record?.document, opened), record, town, townPath, isInvented, substances,
    plants: plants.filter((plant) => !invented.has(plant.id) && isHere(plant)),
    hasPeople: hasPeople(keys),
    /** Whether the incident was stored before the workspace had any people. */
    gainsPeople: Boolean(record) && !hasPeople(record?.document) && hasPeople(keys),
  };
}
