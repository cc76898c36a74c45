// @ts-check
/* The workspace's town, which the server keeps. */
import { call, get } from "../common/api.js";
import { number } from "../common/numbers.js";
import { preferences, say } from "../common/settings.js";

/** @typedef {[west: number, south: number, east: number, north: number]} Box */

/**
 * @typedef {object} Town
 * @property {string} id
 * @property {"file" | "place" | "layers"} kind
 * @property {string} name
 * @property {boolean} is_invented
 * @property {Box} bounds
 * @property {string | null} path The town file, if there is one.
 * @property {Record<string, any>} site_keys What a new site takes.
 * @property {boolean} is_chosen False while the user's own layers merely stand in for a town.
 * @property {string | null} site The site whose layers it is.
 * @property {{ detail: string } | null} problem Why its file cannot be read.
 * @property {boolean} is_removable
 */

/**
 * @typedef {object} Contents
 * @property {string | null} region
 * @property {Record<string, number>} counts The rows in each layer.
 * @property {Record<string, string>} own_layers The user's file that has replaced each layer.
 * @property {number | null} residents
 * @property {number | null} total The figure that the user gave.
 * @property {string | null} total_title Whose figure that is. Null where no total may be set.
 * @property {{ text: string, is_warning: boolean }[]} assumptions
 * @property {{ title: string, colours: string[], breaks: string[] } | null} legend
 * @property {number} sites How many saved sites name the file.
 *
 * @typedef {Town & Contents} TownFile
 */

/** @returns {Promise<Town | null>} */
export const currentTown = () => get("town", { site: preferences.get("last_site", null) });

/**
 * @param {object} choice One of `id`, `path`, `place`, `site` and `sample`.
 * @returns {Promise<Town>}
 */
export const chooseTown = (choice) => call("PUT", "town", {}, choice);

/** Say where a town's people come from. @param {Town} town */
export function describeTown({ kind, is_invented, site_keys }) {
  if (is_invented) return say("town.invented_hint");
  if (kind !== "place") return say(`town.of_${kind}`);
  const density = site_keys.population?.[0].per_km2;
  return density ? say("town.of_density", { density: number(density, 6) }) : say("town.of_unknown");
}

/** @param {string} path */
export const townPageOf = (path) => `#/town/file/${encodeURIComponent(path)}`;

/** Show the page of the workspace's town, which has just been chosen or made. */
export function goToTown() {
  location.hash = "/town";
}
