/* A click on the map: the effects and the risk there. */
import { post } from "../common/api.js";
import { h, table } from "../common/dom.js";
import { distance, lonLat, minutes, number, percent, perYear } from "../common/numbers.js";
import { say, settings } from "../common/settings.js";
import { warningList } from "../panels/warnings.js";

const MOST_SCENARIOS = 4;
/* The padding keeps it clear of the wind dial. */
const LAYOUT = { maxWidth: 320, minWidth: 250, maxHeight: 320, autoPanPaddingTopLeft: [55, 10], autoPanPaddingBottomRight: [165, 10] };

export function attachProbe({ map: view, draft, drawing }) {
  const map = view.leaflet;
  let balloon = null;
  const probe = async (at) => {
    if (view.stopSketch || drawing.problem || !draft.hasSources) return;
    const { lng: lon, lat } = at.wrap();
    const own = (balloon = L.popup(LAYOUT).setLatLng(at).setContent(h("p", {}, say("page.calculating"))).openOn(map));
    const content = await post("point", draft.document, { lon, lat }).then((found) => describe(found, drawing, lon, lat), (error) => h("p.error", {}, error.message));
    own.setContent(content);
  };
  map.on("click", ({ latlng }) => probe(latlng));
  view.canvas.addEventListener("keydown", ({ key, target }) => key === "Enter" && target === view.canvas && probe(map.getCenter()));
  /* Its numbers belong to the draft as it was. */
  draft.on("change", () => balloon?.close());
}

function describe(found, drawing, lon, lat) {
  const ids = Object.keys(found.effects), shown = ids.filter((id) => drawing.shown.has(id));
  const deadliest = (shown.length ? shown : ids).sort((a, b) => (found.effects[b].lethality ?? 0) - (found.effects[a].lethality ?? 0));
  return h("div.probe", { role: "status" }, h("small", {}, lonLat([lon, lat])),
    h("p.total", {}, h("span", {}, say("heading.individual_risk")), h("b", {}, found.risk_per_year == null ? say("page.no_frequencies") : perYear(found.risk_per_year))),
    deadliest.slice(0, MOST_SCENARIOS).map((id) => [
      h("h3", {}, id), h("small", {}, found.zones[id] ?? say("page.outside_zones")),
      table(null, [[say("heading.distance"), distance(found.distance_m[id])], ...Object.entries(found.effects[id]).map(effectRow)]),
    ]),
    found.warnings.length > 0 && h("details", {}, h("summary", {}, `⚠ ${say("heading.warnings")}`), warningList(found.warnings)));
}

/* A quantity's name ends in its unit, so one with none is a probability, or a grade. */
function effectRow([key, value]) {
  const { title, unit } = settings.effects[key] ?? { title: key, unit: " " };
  return [title, value == null ? number(null) : key === "arrival_h" ? minutes(value) : unit || key.endsWith("_grade") ? `${number(value, 3)} ${unit}` : percent(value)];
}
