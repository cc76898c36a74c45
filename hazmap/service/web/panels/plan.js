/* The emergency plan: who is hurt, what is damaged or cut, and what to do. */
import { button, fold, h, table } from "../common/dom.js";
import { distance, lonLat, minutes, number, percent } from "../common/numbers.js";
import { say, settings } from "../common/settings.js";
import { estimateNote, peopleAs } from "./estimates.js";
import { reportSection } from "./report.js";
import { withWarnings } from "./warnings.js";

const ROMAN = ["I", "II", "III", "IV"];
const section = (key, ...content) => content.some(Boolean) && h("section", {}, h("h3", {}, say(key)), content);
const headings = (...keys) => keys.map((key) => (key ? say(key) : ""));

export function planPanel(editor) {
  const { drawing, planning: { answer, isWhole } } = editor;
  if (drawing.problem || !drawing.shown.size) return h("p.note", {}, say(drawing.problem ? "page.nothing_drawn" : "page.plan_of_shown"));
  if (!answer) return h("p.note", {}, say("page.calculating"));
  if (answer.problem) return h("p.error", {}, answer.problem.detail);
  const { scenarios, chemical, emergency: gravest } = answer.plan;
  const shown = Object.entries(scenarios).filter(([id]) => drawing.shown.has(id));
  return withWarnings(answer.warnings, [
    isWhole && gravest?.scale && shown.every(([id]) => id !== gravest.scenario) && h("p.caution", {}, say("page.gravest", gravest)),
    shown.length ? shown.map(([id, plan]) => scenarioPlan(editor, id, plan)) : h("p.note", {}, say("page.no_accidents")),
    estimateNote(drawing.peopleBasis),
    isWhole && chemical && chemicalClasses(chemical),
    h("section", {}, button(say("page.set_norms"), () => editor.editNorms(), { "data-key": "norms" })),
    reportSection(editor),
  ]);
}

function scenarioPlan({ folds, drawing }, id, plan) {
  const { advice, casualties, buildings, closures, any_wind: anyWind, emergency } = plan;
  const groups = Object.entries(casualties), people = peopleAs(drawing.peopleBasis);
  const roads = [...(closures ?? []), ...plan.approaches];
  const closure = (row) => [[row.name, h("small", {}, row.points.map(lonLat).join(" · "))], row.zone ? distance(row.length_m) : say("page.in_another_wind")];
  return h("section.plan", {}, h("h2", {}, id), h("p.note", {}, drawing.scenarios.get(id)?.label),
    plan.grows_to_m && h("p.caution", {}, say("page.early", { reach: distance(plan.grows_to_m) })),
    fold(folds, `class ${id}`, {}, h("b", {}, emergency.title), h("p.note", {}, emergency.reason)),
    section("page.casualties",
      table(["", ...groups.map(([group]) => say(`group.${group}`))], ["fatal", "severe", "light"].map((key) => [say(`page.${key}`), ...groups.map(([, row]) => h("b", {}, people(row[key])))])),
      h("p.note", {}, plan.casualty_basis)),
    advice && adviceSections(folds, id, advice, people),
    section("page.buildings", table(null, (buildings ?? []).map((row) => [row.title, number(row.buildings)]))),
    section("page.closures", roads.length > 0 && fold(folds, `closures ${id}`, {}, say("page.closure_count", { count: closures.length }), [h("p.note", {}, say("page.posts_note")), table(null, roads.map(closure))]),
      ...[plan.post_caution, plan.posts_missing].map((text) => text && h("p.caution", {}, text))),
    anyWind && section("page.any_wind", table(null, [
      [say("page.in_circle", { radius: distance(anyWind.radius_m) }), people(anyWind.people)],
      ...(anyWind.worst_wind_from_deg == null ? [] : [[say("page.worst_wind", { direction: Math.round(anyWind.worst_wind_from_deg) }), people(anyWind.worst_people)]]),
    ])));
}

function adviceSections(folds, id, advice, people) {
  const swatch = (action) => h("i.swatch", { style: { "--line": settings.action_styles[action].line, "--fill": settings.action_styles[action].fill } });
  const place = (row, index, isDistrict) => fold(folds, `advice ${id} ${row.name} ${row.action} ${index}`, { class: "advice" },
    [h("span", {}, h("b", {}, row.name), h("small", {}, row.side), h("small", {}, swatch(row.action), say(`action.${row.action}`))), h("span.count", {}, (row.people != null || isDistrict) && people(row.people), h("small", {}, minutes(row.arrival_h)))],
    h("p.note", {}, row.reason, " ", row.action !== "shelter" && row.way_out));
  const places = (key, rows, isDistrict) => rows.length > 0 && [
    h("div.heading.note", {}, h("span", {}, say(key)), h("span", {}, say("page.people_and_arrival"))), rows.map((row, index) => place(row, index, isDistrict)),
  ];
  const shelter = (row) => [[row.name, h("small", {}, [row.side, row.downwind && say("page.downwind"), row.within_reach && say("page.within_reach")].filter(Boolean).join("; "))], distance(row.distance_m), number(row.capacity)];
  return [
    section("page.advice", h("p.note", {}, say("page.advice_note")),
      table(null, Object.entries(advice.people_by_action).map(([action, count]) => [h("div.keyed", {}, swatch(action), say(`action.${action}`)), h("b", {}, people(count))])),
      places("heading.facilities", advice.facilities, false), places("heading.districts", advice.districts, true)),
    section("page.means", table(null, ["buses", "gas_masks", "beds", "places_lacking"].map((key) => [say(`page.${key}`), h("b", {}, people(advice[key]))])),
      table(headings("page.shelters", "heading.distance", "page.places"), advice.shelters.map(shelter))),
  ];
}

function chemicalClasses({ hazard_class: degree, reason, districts }) {
  return h("section", {}, h("h2", {}, `${say("page.chemical_class")}: ${ROMAN[degree - 1] ?? "—"}`), h("p.note", {}, reason),
    table(headings("heading.district", "page.exposed_share", "page.degree"), districts.map((row) => [row.name, percent(row.share), ROMAN[row.hazard_class - 1] ?? "—"])));
}
