// @ts-check
/* Putting the accident somewhere: at a point, on a railway or a road, or at a known plant's vessel. */
import { get, Refusal } from "../common/api.js";
import { distance } from "../common/numbers.js";
import { say } from "../common/settings.js";

/** @import { Call, LonLat, Plant, Vessel } from "./answers.js" */
/** @import { Manner } from "./entries.js" */
/** @import { Incident } from "./incident.js" */

const SNAP_M = 500;
/** @type {Call} */
const NO_PLANT = { plant: undefined, site: undefined, source: undefined, scenario: undefined, at_km: undefined };
/** @type {Call} */
const NO_LOAD = { location: undefined, substance: undefined, container: undefined, mass_t: undefined };

export class Placing {
  /** @type {"railways" | "roads" | null} The lines that a point is moved onto. */
  way = null;
  /** Why the point is not on that line. */
  note = "";
  /** @type {Vessel | undefined} */
  vessel;
  #moves = 0;

  /** @param {Incident} incident @param {Plant[]} plants @param {string | undefined} townPath */
  constructor(incident, plants, townPath) {
    this.incident = incident;
    this.plants = plants;
    this.townPath = townPath;
    /* A stored incident has its own copy of the vessel, and knows its plant only by name. */
    const { source, scenario, form, at_km } = incident.told;
    this.vessel = plants.find((plant) => plant.name === form?.facility)?.vessels.find((each) => each.source === source && each.scenario === (scenario ?? null));
    incident.isOnRoute = at_km !== undefined;
  }

  /** Where the marker stands. */
  get location() {
    const { told, answer, isOnRoute } = this.incident;
    return told.location ?? (isOnRoute ? undefined : this.vessel?.location) ?? answer?.situation.location;
  }

  /** @param {LonLat} point @param {Manner} manner @param {string} [name] */
  async moveTo([lon, lat], manner = {}, name) {
    const { incident, vessel, way } = this, move = (this.#moves += 1);
    if (vessel?.route) return incident.tell({ at_km: kilometreOf([lon, lat], vessel.route, vessel.length_km ?? 0) }, manner);
    this.note = "";
    this.#tellPoint([lon - 360 * Math.round(lon / 360), lat], name, { ...manner, isTyped: Boolean(way) });
    if (!way) return;
    try {
      const found = await get("page/snap", { town: this.townPath, lon, lat, layer: way, within_m: SNAP_M });
      const near = found && await get("page/nearby", { town: this.townPath, lon: found.lon, lat: found.lat });
      if (move !== this.#moves) return;
      if (found) return this.#tellPoint([found.lon, found.lat], [found.title, near.text].filter(Boolean).join("; "), manner);
      this.note = say(`duty.far_from_${way}`, { distance: distance(SNAP_M) });
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      this.note = error.message;
    }
    incident.tell({}, manner);
  }

  /** @param {Placing["way"]} way */
  keepTo(way) {
    const { location } = this.incident.told;
    [this.way, this.note] = [way, ""];
    if (location) this.moveTo(location, { keepsView: true });
    else this.incident.tell({});
  }

  /** @param {Plant} plant @param {Vessel} vessel @param {LonLat} [point] On its route. */
  chooseVessel(plant, vessel, point) {
    this.#moves += 1;
    [this.vessel, this.way, this.note, this.incident.isOnRoute] = [vessel, null, "", Boolean(vessel.route)];
    this.incident.tell({ ...NO_LOAD, ...NO_PLANT, ...this.#withoutOwner(), place: undefined, plant: plant.id, source: vessel.source, scenario: vessel.scenario ?? undefined });
    if (point && vessel.route) this.moveTo(point);
  }

  /** Keep the place, and let the officer name the substance himself. */
  leavePlant() {
    const { location } = this;
    [this.vessel, this.incident.isOnRoute] = [undefined, false];
    this.incident.tell({ ...NO_PLANT, ...this.#withoutOwner(), location });
  }

  /** @param {LonLat} location @param {string | undefined} place @param {Manner} manner */
  #tellPoint(location, place, manner) {
    if (this.incident.told.source) this.leavePlant();
    this.incident.tell({ location, place: place?.slice(0, 200) }, manner);
  }

  /* Form 1/ЧС must not name a plant that the accident is no longer at. */
  #withoutOwner() {
    const kept = Object.entries(this.incident.told.form ?? {}).filter(([key]) => !["facility", "ownership", "affiliation"].includes(key));
    return { form: Object.fromEntries(kept) };
  }
}

/**
 * Return how far along a route the nearest place to a point is, to 10 m.
 * @param {LonLat} point @param {LonLat[]} route @param {number} lengthKm
 */
function kilometreOf([lon, lat], route, lengthKm) {
  const local = route.map(([x, y]) => L.point((((x - lon + 540) % 360) - 180) * Math.cos((lat * Math.PI) / 180), y - lat));
  const origin = L.point(0, 0);
  let walkedM = 0, nearest = { away: Infinity, alongM: 0 };
  route.slice(1).forEach((end, index) => {
    const [from, to] = [local[index], local[index + 1]], foot = L.LineUtil.closestPointOnSegment(origin, from, to);
    const lengthM = L.latLng(route[index][1], route[index][0]).distanceTo([end[1], end[0]]), away = foot.distanceTo(origin);
    if (away < nearest.away) nearest = { away, alongM: walkedM + lengthM * (from.distanceTo(foot) / from.distanceTo(to) || 0) };
    walkedM += lengthM;
  });
  return Math.floor((100 * lengthKm * nearest.alongM) / walkedM) / 100;
}
