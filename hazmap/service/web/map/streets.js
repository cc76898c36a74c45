// @ts-check
/* A town's street map, for any map on which `prepareMap` was called. */
import { request } from "../common/api.js";
import { toast } from "../common/dialogs.js";
import { say } from "../common/settings.js";
import { streetMapLayers } from "../shared/streets/layers.js";
import { unpackStreets } from "../shared/streets/unpacking.js";

/** @import { About } from "../shared/streets/unpacking.js" */

export const streetWords = () => ({
  osm_credit: say("streets.osm_credit"),
  coverage_edge: say("streets.coverage_edge"),
  uncovered: say("streets.uncovered"),
});

/** @param {string} townPath */
export async function loadStreets(townPath) {
  return unpackStreets(await (await request("GET", "page/streets", { town: townPath })).blob());
}

/**
 * Return the layer at once. It fills when the town has come, and then `loaded` gives what the town says of itself.
 * If the town cannot be had, the user is told why and `loaded` gives null.
 * @param {string} townPath The town's file in the workspace.
 * @returns {L.LayerGroup & {loaded: Promise<About | null>}}
 */
export function streetLayer(townPath) {
  const group = L.layerGroup();
  const loaded = loadStreets(townPath).then((streets) => {
    streetMapLayers(streets, streetWords()).forEach((layer) => group.addLayer(layer));
    return streets.about;
  }, (error) => {
    toast(error.message);
    return null;
  });
  return Object.assign(group, { loaded });
}
