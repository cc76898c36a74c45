/* People by scenario and zone, and the districts and facilities that the zones reach. */
import { h, table } from "../common/dom.js";
import { distance, minutes, number, percent } from "../common/numbers.js";
import { say } from "../common/settings.js";
import { estimateNote, peopleAs } from "./estimates.js";

const MOST_IN_ORDER = 6;
const widest = (zones) => zones.map((zone) => zone.properties).sort((a, b) => a.area_m2 - b.area_m2).at(-1);

export function peoplePanel({ draft, drawing }) {
  if (!drawing.scenarios.size) {
    return h("p.note", {}, say(drawing.problem ? "page.nothing_drawn" : draft.hasSources ? "page.calculating" : "page.no_sources"));
  }
  const nameOf = (layer) => (layer?.per_km2 == null ? String(layer?.path).split("/").at(-1) : say("streets.even_density", { density: number(layer.per_km2) }));
  const town = draft.get(["town"]), layers = [...(town ? [{ path: town }] : []), ...draft.list("population")].map(nameOf);
  const { newest } = drawing, listed = [...drawing.scenarios];
  /* In a long list, those on the map would be out of sight. */
  if (listed.length > MOST_IN_ORDER) listed.sort(([a], [b]) => drawing.shown.has(b) - drawing.shown.has(a));
  return [
    drawing.isPartial && h("p.note", {}, say("page.one_source_listed")),
    listed.map(([id, scenario]) => scenarioCard(drawing, id, scenario, scenario.version < newest)),
    estimateNote(drawing.peopleBasis),
    h("p.note", {}, layers.length ? say("page.counted_from", { layers: layers.join(", ") }) : say("page.no_population")),
  ];
}

function scenarioCard(drawing, id, scenario, isOutdated) {
  const shown = drawing.shown.has(id), people = peopleAs(drawing.peopleBasis);
  const box = h("input", { type: "checkbox", checked: shown, "data-key": `show ${id}`, onchange: () => drawing.setShown(id, box.checked) });
  const coverage = widest(scenario.zones)?.coverage;
  return h("div.scenario", { class: shown && "shown" },
    h("label", {}, box, h("span", {}, h("b", {}, id), h("small", {}, scenario.label)),
      h("span.count", {}, h("b", {}, isOutdated ? "…" : people(scenario.people)), h("small", {}, say("page.people_unit")))),
    shown && !isOutdated && h("div", {},
      zoneTable(scenario.zones, people) ?? h("p.note", {}, say("page.no_zones")),
      coverage > 0 && coverage < 0.9995 && h("p.caution", {}, `${say("heading.coverage")}: ${percent(coverage)}`),
      scenario.corridor && h("p.note", {}, scenario.corridor.caption),
      scenario.districts && [groupTable(scenario, people), districtTables(scenario, people), facilityTable(scenario)]));
}

function zoneTable(zones, people) {
  return table(["zone", "reach", "people"].map((key) => say(`heading.${key}`)), zones.map(({ properties: zone, style }) => {
    const { line, fill, hatched, dashed } = style;
    const swatch = h("i.swatch", { class: hatched ? "hatched" : dashed && "dashed", style: { "--line": line, "--fill": fill } });
    return [h("div.keyed", {}, swatch, zone.title), distance(zone.reach_m), h("b", {}, people(zone.people))];
  }));
}

function groupTable(scenario, people) {
  const differing = Object.entries(scenario.people_by_group).filter(([, { day, night }]) => day !== scenario.people || night !== scenario.people);
  return table(null, differing.map(([group, { day, night }]) => [`${say(`group.${group}`)}, ${say("group.day_night")}`, `${people(day)} / ${people(night)}`]));
}

/* For the widest zone. Imported zones may lie side by side, and each then has a table of its own. */
function districtTables({ districts_rounded: districts, zones, people: total }, people) {
  const outer = widest(zones), listed = !outer || total - outer.people >= 0.5 ? zones.map((zone) => zone.properties) : [outer];
  return listed.map(({ zone, title }) => {
    const rows = Object.entries(districts).filter(([, counts]) => Object.hasOwn(counts, zone)).sort(([, a], [, b]) => b[zone] - a[zone]);
    const heading = listed.length > 1 ? `${say("heading.district")} (${title})` : say("heading.district");
    return table([heading, say("heading.people")], rows.map(([name, counts]) => [name, people(counts[zone])]));
  });
}

function facilityTable({ facilities }) {
  const timed = facilities.some((row) => row.arrival_h != null);
  return table(["facilities_in_zones", "distance", ...(timed ? ["arrival"] : [])].map((key) => say(`heading.${key}`)),
    facilities.map((row) => [row.name, distance(row.distance_m), ...(timed ? [minutes(row.arrival_h)] : [])]));
}
