// @ts-check
/* The time of the accident: now, so many minutes ago, or by the clock. */
import { button, fill, h } from "../common/dom.js";
import { say } from "../common/settings.js";
import { MINUTE_MS } from "./clock.js";
import { assumedMark, readWithin, step, textField } from "./fields.js";

/** @import { Call } from "./answers.js" */
/** @import { Clock } from "./clock.js" */
/** @import { Entries } from "./entries.js" */
/** @import { Incident } from "./incident.js" */

const DAY_MIN = 1440;

/**
 * Two fields for one `time`, each of which follows the other.
 * @param {Entries} entries @param {Clock} clock
 * @param {() => Call} blank What an emptied field tells.
 */
export function timeFields(entries, clock, blank) {
  const entered = () => (entries.told.time_is_assumed ? undefined : entries.told.time);
  const at = (/** @type {number} */ ms) => ({ time: clock.moment(ms), time_is_assumed: false });
  const minutesSince = (/** @type {string} */ time) => Math.max(Math.floor((Date.now() - Date.parse(time)) / MINUTE_MS), 0);
  const ago = textField(entries, "time", {
    label: say("duty.minutes_ago"),
    write: () => String((entered() && minutesSince(entered() ?? "")) ?? ""),
    read: (text) => {
      const minutes = readWithin(text, 0, 7 * DAY_MIN, say("duty.minutes"));
      return typeof minutes === "string" ? minutes : minutes === undefined ? blank() : at(Date.now() - minutes * MINUTE_MS);
    },
  });
  const face = textField(entries, "time", {
    label: say("duty.clock_time"),
    write: () => (entered() && clock.face(entered() ?? "")) ?? "",
    read: (text) => {
      if (!text.trim()) return blank();
      /* The hour of an old incident is corrected on its own day. */
      const { time } = entries.told, ms = clock.read(text, time && minutesSince(time) > DAY_MIN / 2 ? Date.parse(time) : Date.now());
      if (ms === null) return say("duty.not_a_time");
      return ms > Date.now() + MINUTE_MS ? say("duty.not_yet", { now: clock.face(clock.moment()) }) : at(ms);
    },
  });
  face.input.placeholder = say("duty.clock_pattern");
  const now = button(say("duty.just_now"), () => entries.tell(at(Date.now())));
  return [h("div.line.times", {}, now, ago.node, face.node), ago.error, face.error];
}

/** @param {Incident} incident */
export function whenStep(incident) {
  const { clock } = incident, isAssumed = () => !incident.told.time || Boolean(incident.told.time_is_assumed);
  /** @type {string | undefined} */
  let assumed;
  const day = h("p.caution");
  incident.follow(() => {
    const { time } = incident.told;
    if (isAssumed()) assumed = time;
    day.hidden = !time || time.slice(0, 10) === clock.moment().slice(0, 10);
    fill(day, say("duty.not_today", { date: time?.slice(0, 10).split("-").reverse().join(".") }));
  });
  const mark = assumedMark(incident, "time", isAssumed, (text) => text.slice(0, 5));
  return step(incident, 3, "when", [], mark, timeFields(incident, clock, () => ({ time: assumed, time_is_assumed: true })), day);
}
