// @ts-check
/* The answer in words: the people, the warnings, whom to warn, what to tell them, and where to close the roads. */
import { button, fold, h, table } from "../common/dom.js";
import { distance } from "../common/numbers.js";
import { say } from "../common/settings.js";
import { frontsInOrder, frontTime } from "./forecast_map.js";

/** @import { Answer, LonLat, Post, Recipient, Situation, Warning } from "./answers.js" */

/**
 * @typedef {object} Context
 * @property {Map<string, boolean>} folds
 * @property {(location: LonLat) => void} goTo
 * @property {Node | null} townAdvice How to get a town, where the incident has none.
 */

const FIRST_ROWS = 5, FIRST_WARNINGS = 3;
const MORE = { class: "more", onopen: undefined };

/** @param {Answer} answer @param {Context} context */
export function results(answer, context) {
  const { situation } = answer, { folds } = context;
  const pressing = situation.warnings.slice(0, FIRST_WARNINGS), rest = situation.warnings.slice(FIRST_WARNINGS);
  const list = (/** @type {Warning[]} */ rows) => h("ul.warnings", {}, rows.map(({ message }) => h("li", {}, message)));
  const others = rest.length > 0 && section("more_warnings", list(rest));
  return [
    h("h1", {}, situation.title),
    h("p.whereabouts", {}, situation.place, situation.zones.length > 0 && [". ", h("b", {}, say("duty.reach", { distance: distance(situation.reach_m) }))]),
    people(situation, context), list(pressing),
    others && button(`${say("duty.more_warnings")} (${rest.length}) ↓`, () => others.scrollIntoView(), { class: "link", "data-key": "more warnings" }),
    whomToWarn(situation, context),
    situation.instructions.length > 0 && section("tell_them", situation.instructions.map(({ title, text }) => h("p", {}, h("b", {}, `${title}. `), text))),
    fronts(situation), zones(answer),
    section("close_roads", h("p", {}, situation.posts_note), shortened(folds, "posts", (situation.posts ?? []).map((post) => postRow(post, context)))),
    situation.public_text && section("public_text", h("blockquote", {}, situation.public_text)),
    others,
  ];
}

/** @param {string} name @param {unknown[]} children */
const section = (name, ...children) => h("section", { "aria-label": say(`duty.${name}`) }, h("h2", {}, say(`duty.${name}`)), children);

/** @param {Context["folds"]} folds @param {string} key @param {Node[]} rows */
function shortened(folds, key, rows) {
  const rest = rows.slice(FIRST_ROWS);
  return [h("ul.rows", {}, rows.slice(0, FIRST_ROWS)), rest.length > 0 && fold(folds, key, MORE, say("duty.and_more", { count: rest.length }), h("ul.rows", {}, rest))];
}

/** @param {Situation} situation @param {Context} context */
function people(situation, { townAdvice }) {
  const assumed = situation.inputs.filter((input) => input.is_assumed), isEstimate = situation.people_basis.is_estimate && situation.people !== null;
  return h("section.people", { "aria-label": say("duty.people") },
    h("p.head-count", {}, h("span", {}, say("duty.people"), isEstimate && h("small", {}, say("duty.estimate"))), h("b", {}, situation.people_text)),
    !situation.zones.length && h("p.caution", {}, h("b", {}, say(situation.zone_is_known ? "duty.no_zone" : "duty.zone_unknown"))),
    situation.people === null && townAdvice,
    assumed.length > 0 && h("p.assumed", {}, say("duty.still_assumed", { names: assumed.map(({ key }) => say(`duty.input.${key}`)).join(", ") })));
}

/** @param {Answer} answer */
function zones({ situation, zone_styles }) {
  const rows = situation.zones.map((zone, index) => {
    const { line, fill, hatched, dashed } = zone_styles[index];
    const swatch = h("i.swatch", { class: hatched ? "hatched" : dashed && "dashed", style: { "--line": line, "--fill": fill } });
    return [h("div.keyed", {}, swatch, zone.title), distance(zone.reach_m), zone.people_text];
  });
  return rows.length > 0 && section("zones", table(["", say("duty.front_reach"), say("duty.front_people")], rows));
}

/** @param {Situation} situation */
function fronts(situation) {
  const rows = frontsInOrder(situation.fronts).map((front) => [
    [frontTime(front), front.is_final && h("small", {}, say("duty.final"))],
    distance(front.reach_m), front.people_text,
  ]);
  return rows.length > 0 && section("fronts", table([say("duty.front_time"), say("duty.front_reach"), say("duty.front_people")], rows));
}

/** @param {Situation} situation @param {Context} context */
function whomToWarn({ facilities, districts, fronts }, context) {
  const none = facilities ? !facilities.length && "duty.no_facilities" : "duty.facilities_unknown";
  return section("warn_first", none && h("p", {}, say(none)), !none && fronts.length > 0 && h("small.column", {}, say("duty.arrives")),
    shortened(context.folds, "facilities", (facilities ?? []).map((row, index) => recipientRow(row, index + 1, context))),
    districts.length > 0 && [h("h3", {}, say("duty.residents")), shortened(context.folds, "districts", districts.map((row) => recipientRow(row, null, context)))]);
}

/** @param {Recipient} row @param {number | null} order Its number on the map and on the sheet. @param {Context} context */
function recipientRow({ name, address, phone, location, people, people_text, clock, is_reached, is_in_zone, action, instruction }, order, { goTo }) {
  const facts = [!name.includes(address ?? "") && address, people !== null && say("duty.persons", { count: people_text })].filter(Boolean).join(" · ");
  return h("li", { class: is_reached && "reached" }, order && h("i.order", {}, order),
    h("div", {}, button(name, () => goTo(location), { class: "link", title: say("duty.show_on_map"), "data-key": `${order} ${name}` }),
      facts && h("small", {}, facts), phone && h("div.phone", {}, phone), h("div.measure", { class: action }, instruction)),
    h("div.arrival", {}, h(is_in_zone ? "b" : "small", {}, clock), is_reached && h("small", {}, say("duty.reached"))));
}

/** @param {Post} post @param {Context} context */
function postRow({ label, name, place, location }, { goTo }) {
  return h("li", {}, h("i.order.post", {}, label),
    h("div", {}, button(name, () => goTo(location), { class: "link", title: say("duty.show_on_map"), "data-key": label }), h("small", {}, place)));
}
