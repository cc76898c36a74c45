/* What both screens do with saved sites. */
import { get, post, request } from "../common/api.js";
import { saveAs } from "../common/dom.js";
import { preferences, say, settings } from "../common/settings.js";
import { boundsOf } from "../map/tiles.js";
import { currentTown } from "../town/current.js";

export const TOWN_LAYERS = ["town", "population", "districts", "facilities", "buildings", "roads", "shelters", "terrain"];

export const siteName = (site) => site.name || say("page.unnamed");
export const fileName = (site, suffix) => siteName(site).replace(/[^\p{L}\p{N}]+/gu, "_").slice(0, 80) + suffix;

/* A new site takes the workspace's town, and opens on it. */
export async function createSite() {
  const town = await currentTown();
  const document = { format: 1, name: say("page.new_site"), weather: settings.forms.SiteWeather.starter, ...town?.site_keys, sources: [] };
  const site = await post("sites", { document });
  if (town) preferences.set(`view.${site.id}`, viewOf(town.bounds));
  return site;
}

/* The editor's map is not there yet to be measured. It has about half of the window. */
function viewOf(box) {
  const bounds = boundsOf(box), [from, to] = [bounds.getSouthWest(), bounds.getNorthEast()].map((corner) => L.CRS.EPSG3857.latLngToPoint(corner, 0));
  const zoom = Math.log2(Math.min(innerWidth / 2 / (to.x - from.x), (innerHeight * 0.8) / (from.y - to.y)));
  return { centre: bounds.getCenter(), zoom: Math.min(Math.floor(zoom * 4) / 4, 17) };
}

export function saveCopy(document) {
  return post("sites", { document: { ...document, name: say("page.copy_name", { name: siteName(document).slice(0, 280) }) } });
}

export async function exportSite(site, format = "zip") {
  const response = await request("GET", `sites/${site.id}/export`, { format });
  saveAs(await response.blob(), fileName(site, `.${format}`));
}
