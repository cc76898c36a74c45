/* A click on the map: the effects and the risk there. */
import { post } from "../common/api.js";
import { fill, h, select, table } from "../common/dom.js";
import { distance, lonLat, minutes, number, percent, perYear, rate } from "../common/numbers.js";
import { say, settings } from "../common/settings.js";
import { warningList } from "../panels/warnings.js";
import { levelColour } from "./findings.js";

const MOST_SCENARIOS = 4;
/* The padding keeps it clear of the wind dial. */
const LAYOUT = { maxWidth: 320, minWidth: 250, maxHeight: 320, autoPanPaddingTopLeft: [55, 10], autoPanPaddingBottomRight: [165, 10] };
const CHART = { width: 320, height: 175, left: 44, right: 310, top: 16, bottom: 143 };
const CURVES = { outdoors: { colour: "#b2182b", dash: "solid" }, indoors: { colour: "#000", dash: "dashed" } };

export function attachProbe({ map: view, draft, drawing }) {
  const map = view.leaflet;
  let balloon = null;
  const probe = async (at) => {
    if (view.stopSketch || drawing.problem || !draft.hasSources) return;
    const { lng: lon, lat } = at.wrap();
    const own = (balloon = L.popup(LAYOUT).setLatLng(at).setContent(h("p", {}, say("page.calculating"))).openOn(map));
    const content = await post("point", draft.document, { lon, lat }).then((found) => describe(found, drawing, lon, lat), (error) => h("p.error", {}, error.message));
    if (content.querySelector(".history")) Object.assign(own.options, { minWidth: Math.min(CHART.width, map.getSize().x - 80), maxHeight: Math.min(520, map.getSize().y - 100) });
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
    found.clouds.length ? cloudHistories(found.clouds, drawing) : passesBy(found, drawing),
    deadliest.slice(0, MOST_SCENARIOS).map((id) => [
      h("h3", {}, id), h("small", {}, found.zones[id] ?? say("page.outside_zones")),
      table(null, [[say("heading.distance"), distance(found.distance_m[id])], ...Object.entries(found.effects[id]).map(effectRow)]),
    ]),
    found.warnings.length > 0 && h("details", {}, h("summary", {}, `⚠ ${say("heading.warnings")}`), warningList(found.warnings)));
}

/* Beyond the model's range the concentration is unknown, and nothing is promised. */
function passesBy(found, drawing) {
  const followed = [...drawing.scenarios].filter(([, scenario]) => scenario.cloud);
  if (!followed.length || followed.some(([id]) => found.effects[id]?.concentration_mg_m3 == null)) return null;
  return h("p.note.passes-by", {}, say("cloud.passes_by"), followed.some(([, { corridor }]) => corridor) && ` ${say("cloud.at_point.route")}`);
}

function cloudHistories(clouds, drawing) {
  const titleOf = ({ scenario: id }) => (drawing.scenarios.has(id) ? `${drawing.scenarios.get(id).label} (${id})` : id);
  const chart = h("div.history", {}, historyChart(clouds[0]));
  const onchange = ({ target }) => fill(chart, historyChart(clouds[target.value]));
  return [h("h3", {}, say("cloud.title")),
    clouds.length > 1
      ? h("label", {}, h("small", {}, say("cloud.worst_first")), select(clouds.map((cloud, value) => ({ value, title: titleOf(cloud) })), 0, { onchange }))
      : h("small", {}, titleOf(clouds[0])),
    chart];
}

/* The scale is logarithmic, since the levels and the two curves may lie several powers of ten apart. */
function historyChart(cloud) {
  const { width, height, left, right, top, bottom } = CHART, levels = cloud.levels.map((level) => level.level_mg_m3);
  const peaks = { outdoors: Math.max(...cloud.outdoors_mg_m3), indoors: Math.max(...cloud.indoors_mg_m3) };
  const low = Math.floor(Math.log10(Math.min(...levels, peaks.indoors || peaks.outdoors) / 2));
  const high = Math.ceil(Math.log10(1.05 * Math.max(...levels, peaks.outdoors))), end = cloud.time_s.at(-1) / 60;
  const x = (time) => left + ((right - left) * time) / end;
  const y = (value) => bottom - ((bottom - top) * (Math.log10(Math.max(value, 10 ** (low - 9))) - low)) / (high - low);
  const ticks = (first, last, step) => Array.from({ length: Math.floor((last - first) / step) + 1 }, (_, index) => first + index * step);
  const step = [5, 10, 15, 30, 60, 120, 240].find((each) => end / each <= 7) ?? 60 * Math.ceil(end / 360);
  const line = (x1, y1, x2, y2, stroke, more) => h("svg:line", { x1, y1, x2, y2, stroke, ...more });
  const text = (at, down, anchor, words) => h("svg:text", { x: at, y: down, "text-anchor": anchor }, words);
  const key = (colour, dash, ...words) => h("small", {}, h("i.stroke", { style: { "--line": colour, "--dash": dash } }), words);
  const curves = Object.entries(CURVES);
  return [
    h("svg:svg", { viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": say("cloud.title") },
      ticks(low, high, Math.ceil((high - low) / 7)).map((power) => [line(left, y(10 ** power), right, y(10 ** power), "#dfe3e8"), text(left - 4, y(10 ** power) + 3, "end", rate(10 ** power))]),
      ticks(0, end, step).map((time) => [line(x(time), top, x(time), bottom, "#dfe3e8"), text(x(time), bottom + 12, "middle", number(time))]),
      text(left - 4, 8, "end", say("cloud.axis.concentration")), text((left + right) / 2, height - 5, "middle", say("cloud.axis.minutes")),
      levels.map((level, rank) => line(left, y(level), right, y(level), levelColour(rank, levels.length), { class: "level", "stroke-width": 1.5, "stroke-dasharray": "2 2" })),
      /* An inner picture cuts the curves off at the foot of the scale. */
      h("svg:svg", { width, height: bottom }, curves.map(([name, { colour, dash }]) => h("svg:polyline", {
        class: name, stroke: colour, "stroke-width": 2, "stroke-linejoin": "round", "stroke-dasharray": dash === "dashed" && "6 3",
        points: cloud[`${name}_mg_m3`].map((value, index) => `${x(cloud.time_s[index] / 60)},${y(value)}`).join(" "),
      })))),
    curves.map(([name, { colour, dash }]) => key(colour, dash, `${say(`cloud.${name}`)}: `, h("b", {}, say("cloud.peak", { value: number(peaks[name], 3) })))),
    cloud.levels.map(({ title }, rank) => key(levelColour(rank, levels.length), "dotted", title)),
    h("small", {}, cloud.note),
  ];
}

/* A quantity's name ends in its unit, so one with none is a probability, or a grade. */
function effectRow([key, value]) {
  const { title, unit } = settings.effects[key] ?? { title: key, unit: " " };
  return [title, value == null ? number(null) : key === "arrival_h" ? minutes(value) : unit || key.endsWith("_grade") ? `${number(value, 3)} ${unit}` : percent(value)];
}
