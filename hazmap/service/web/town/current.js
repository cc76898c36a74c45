// @ts-check
/* The workspace's town, which the server keeps. */
import { call, get } from "../common/api.js";
import { preferences } from "../common/settings.js";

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
 * @property {{ detail: string } | null} problem Why its file cannot be read.
 */

/** @returns {Promise<Town | null>} */
export const currentTown = () => get("town", { site: preferences.get("last_site", null) });

/**
 * @param {object} choice One of `id`, `path`, `place`, `site` and `sample`.
 * @returns {Promise<Town>}
 */
export const chooseTown = (choice) => call("PUT", "town", {}, choice);
