/* What both screens do with saved sites. */
import { get, post, request } from "../common/api.js";
import { saveAs } from "../common/dom.js";
import { moment } from "../common/numbers.js";
import { preferences, say, settings } from "../common/settings.js";

export const TOWN_LAYERS = ["population", "districts", "facilities", "buildings", "roads", "shelters", "terrain"];

export const siteName = (site) => site.name || say("page.unnamed");
export const fileName = (site, suffix) => siteName(site).replace(/[^\p{L}\p{N}]+/gu, "_").slice(0, 80) + suffix;

/* A new site starts in the town of the one that was last open: with its layers, and at its place on the map. */
export async function createSite(model, urgent) {
  const earlier = model ? (await get(`sites/${model.id}`)).document : null, isPlaced = earlier && earlier.crs !== "plan";
  const town = Object.fromEntries(isPlaced ? TOWN_LAYERS.map((key) => [key, earlier[key]]) : []);
  if (Object.values(town).flat().some((layer) => layer?.crs === "grid")) town.grid = earlier.grid;
  const time = moment(Date.now());
  const title = urgent ? { name: say("page.accident_name", { time }), accident_time: time } : { name: say("page.new_site") };
  const document = { format: 1, ...title, weather: settings.forms.SiteWeather.starter, ...town, sources: [] };
  const site = await post("sites", { document });
  if (isPlaced) preferences.set(`view.${site.id}`, preferences.get(`view.${model.id}`, null));
  return site;
}

export function saveCopy(document) {
  return post("sites", { document: { ...document, name: say("page.copy_name", { name: siteName(document).slice(0, 280) }) } });
}

export async function exportSite(site, format = "zip") {
  const response = await request("GET", `sites/${site.id}/export`, { format });
  saveAs(await response.blob(), fileName(site, `.${format}`));
}
