/* The plan on the map, while its panel is open: where to do what, which way to leave, where to close roads, and the shelters. */
import { say, settings } from "../common/settings.js";

export function measuresLayer(view, drawing, planning) {
  const layer = L.layerGroup().addTo(view.leaflet);
  let drawn = null;
  planning.on("change", () => {
    const all = (planning.isWanted() && planning.answer?.plan?.scenarios) || {};
    const plans = Object.entries(all).filter(([id]) => drawing.shown.has(id)).map(([, plan]) => plan);
    if (plans.length === drawn?.length && plans.every((plan, index) => plan === drawn[index])) return;
    drawn = plans;
    layer.clearLayers();
    const mark = (title, point, kind, facts) => pin({ title, facts, at: view.latLngs(point) }, kind, 13).addTo(layer);
    for (const { advice, closures, approaches, post_caution: caution, any_wind: anyWind } of plans) {
      if (anyWind) L.polygon(view.polygons(anyWind.area), { pane: "isolines", fill: false, color: "#08306b", weight: 1.5, dashArray: "8 5", interactive: false, className: "any-wind" }).addTo(layer);
      advice?.districts.filter((row) => row.action !== "shelter").forEach((row) => wayOut(view, row).addTo(layer));
      Object.entries(advice?.areas ?? {}).forEach(([action, area]) => zoneShape(view.polygons(area), settings.action_styles[action], { interactive: false, pane: "isolines", className: "measure" }).addTo(layer));
      advice?.shelters.forEach((row) => mark(row.name, row.location, "shelter"));
      [...(closures ?? []), ...approaches].forEach((row) => row.points.forEach((point) => mark(say("page.close_here", { name: row.name }), point, "closure", caution ? [[caution]] : [])));
    }
  });
}

/* The arrow starts in its own part of a district, and so never crosses the cloud's axis. */
function wayOut(view, row) {
  const html = element("i", "");
  html.style.rotate = `${row.way_out_deg}deg`;
  const title = `${row.name}, ${row.side}`, icon = L.divIcon({ className: "way-out", html, iconSize: [0, 0] });
  return L.marker(view.latLngs(row.location), { icon, title }).bindPopup(() => popup({ title, facts: [[say(`action.${row.action}`)], [row.way_out]] }));
}
