/* Zones, clouds, isolines and the risk's tiles on the map. */
import { address, post } from "../common/api.js";
import { latestOnly } from "../common/events.js";
import { rate } from "../common/numbers.js";
import { settings } from "../common/settings.js";

export function isolineStyle(level) {
  const index = settings.isoline_colours.findIndex(([known]) => known === level);
  /* The outermost often runs along the next, which must still show. */
  return { level: rate(level), colour: settings.isoline_colours[index][1], dashed: index === settings.isoline_colours.length - 1 };
}

/* As in hazmap/export/web_map/colours.py. */
export function levelColour(rank, count) {
  const colours = settings.level_colours;
  return colours[count > 1 ? Math.floor((rank * (colours.length - 1)) / (count - 1)) : 1];
}

/* The shown clouds at one moment, over the zones. `onDrawn` is given their outlines, each with its colour. */
export function cloudLayer(view, draft, onDrawn) {
  const layer = L.layerGroup().addTo(view.leaflet);
  let wanted = null;
  const draw = (features) => {
    const outlines = features.map((feature) => {
      const own = features.filter((other) => other.properties.scenario === feature.properties.scenario);
      return { ...feature.properties, geometry: feature.geometry, colour: levelColour(own.indexOf(feature), own.length) };
    });
    layer.clearLayers();
    outlines.filter((outline) => outline.reach_m).reverse().forEach(({ geometry, colour }) => (
      zoneShape(view.polygons(geometry), { line: "#fff", fill: colour, opacity: 0.6 }, { pane: "isolines", className: "cloud", weight: 1, interactive: false }).addTo(layer)));
    onDrawn(outlines);
  };
  const ask = latestOnly(async () => {
    if (!wanted) return;
    /* The zones' own request reports a refusal. */
    const answer = await post("page/zones", draft.document, { ...wanted, details: false }).catch(() => ({}));
    if (wanted) draw((answer.cloud_outlines?.features ?? []).filter(({ properties }) => wanted.scenario.includes(properties.scenario)));
  });
  view.leaflet.on("unload", () => (wanted = null));
  return (ids, seconds) => {
    wanted = ids.length && seconds ? { scenario: ids, time_s: seconds } : null;
    return wanted ? ask() : draw([]);
  };
}

export function zoneLayer(view, drawing) {
  const layer = L.featureGroup();
  drawing.on("change", () => {
    const { newest } = drawing;
    const shown = [...drawing.shown].map((id) => drawing.scenarios.get(id)).filter((scenario) => scenario?.version === newest);
    /* Small zones lie on wide ones, but never on a more severe zone of their own scenario. */
    const size = (zones, rank) => Math.max(...zones.slice(0, rank + 1).map((zone) => zone.properties.area_m2));
    const zones = shown.flatMap(({ zones }) => zones.map((zone, rank) => ({ ...zone, rank, size: size(zones, rank) })));
    layer.clearLayers();
    zones.sort((a, b) => b.size - a.size || b.rank - a.rank)
      .forEach((zone) => zoneShape(view.polygons(zone.geometry), zone.style, { interactive: false }).addTo(layer));
  });
  return layer;
}

/* An outdated result leaves the map at once. */
export function riskLayers(view, study) {
  const isolines = L.featureGroup(), tiles = L.layerGroup();
  study.on("change", () => {
    isolines.clearLayers();
    tiles.clearLayers();
    if (!study.isCurrent) return;
    study.result.isolines.features.forEach(({ geometry, properties }, index) => {
      const polygons = view.polygons(geometry), line = isolineStyle(properties.level_per_year);
      [isolineShape(polygons, line), ...isolineLabels(view.leaflet, polygons, line, index)].forEach((part) => part.addTo(isolines));
    });
    tiles.addLayer(L.tileLayer(address(`tiles/risk/${study.result.id}/{z}/{x}/{y}.png`), { pane: "districts", maxZoom: 21 }));
  });
  return { isolines, tiles };
}
