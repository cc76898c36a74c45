/* The site's own layers on the map: population, roads, districts and facilities. */
import { get, layerPath, Refusal } from "../common/api.js";
import { fill, h } from "../common/dom.js";
import { latestOnly } from "../common/events.js";
import { layerTiles, readingKeys } from "./tiles.js";

/* Keep a group in step with some layers of the draft. A layer that the server refuses is explained beside its field. */
function following(draft, town, key, draw, ondrawn = () => {}) {
  const group = L.layerGroup();
  let drawn = null, timer = null;
  const refresh = latestOnly(async () => {
    const own = [draft.get([key])].flat().filter((layer) => typeof layer?.path === "string");
    const layers = [...own, ...await town.layers(key, own)], state = JSON.stringify(layers);
    if (state === drawn) return;
    drawn = state;
    const parts = await Promise.all(layers.map((layer) => draw(layer).catch((error) => (error instanceof Refusal ? null : Promise.reject(error)))));
    group.clearLayers();
    parts.filter(Boolean).forEach((part) => group.addLayer(part));
    ondrawn(parts.filter(Boolean));
  });
  draft.on("change", ({ light }) => {
    clearTimeout(timer);
    timer = setTimeout(refresh, light ? 500 : 0);
  });
  return Object.assign(group, { loaded: refresh() });
}

export function surroundings(view, draft, town) {
  const legend = view.addControl(h("div.card.legend"), "bottomright");
  const people = async (layer) => {
    if (layer.isTown) return town.homes();
    const { path, ...keys } = readingKeys(layer), found = await get(layerPath(path), keys);
    return found.problem ? null : Object.assign(layerTiles(layer, found, { pane: "population" }), { found });
  };
  const showLegends = (parts) => {
    const legends = new Map(parts.map(({ found }) => [found.legend?.title, found.legend]).filter(([title]) => title));
    fill(legend, [...legends.values()].map(({ title, colours, breaks }) => [h("div", {}, title),
      h("div.ramp", {}, colours.map((background) => h("i", { style: { background } }))), h("div.breaks", {}, breaks.map((text) => h("span", {}, text)))]));
  };
  const places = (draw) => async (layer) => {
    const { features } = await get("places", { ...readingKeys(layer), name_field: layer.name_field });
    return L.layerGroup(features.map(({ geometry, properties }) => draw({ title: properties.name, at: view.latLngs(properties.label_at) }, geometry)));
  };
  const district = (label, geometry) => (geometry.type.endsWith("Polygon") ? districtLayer(view.polygons(geometry), label) : L.layerGroup());
  /* Facilities stay out of the Tab order, which hundreds of them would clog; the People panel lists them. */
  const facility = (label) => pin(label, "facility", 11).on("add", ({ target }) => (target.getElement().tabIndex = -1));
  const population = following(draft, town, "population", people, showLegends);
  population.on({ add: () => (legend.hidden = false), remove: () => (legend.hidden = true) });
  const roads = following(draft, town, "roads", async (layer) => layerTiles(layer, {}, { pane: "population" }));
  return { population, roads, districts: following(draft, town, "districts", places(district)), facilities: following(draft, town, "facilities", places(facility)) };
}
