// @ts-check
/* Moments as the server takes them and as the officer reads them. */

export const MINUTE_MS = 60_000;
const DAY_MS = 1440 * MINUTE_MS;

/** All of one incident's times are in the zone of its release, as they are on its sheet. */
export class Clock {
  #offsetMin;

  /** @param {string} [moment] A stored release. Without one, the zone is this computer's. */
  constructor(moment) {
    const [, sign, hours, minutes] = moment?.match(/([+-])(\d\d):(\d\d)$/) ?? [];
    this.#offsetMin = sign ? Number(`${sign}1`) * (60 * Number(hours) + Number(minutes)) : -new Date().getTimezoneOffset();
  }

  /** Write a time in ISO 8601, with its offset. */
  moment(ms = Date.now()) {
    const offset = new Date(Math.abs(this.#offsetMin) * MINUTE_MS).toISOString().slice(11, 16);
    return `${new Date(ms + this.#offsetMin * MINUTE_MS).toISOString().slice(0, 19)}${this.#offsetMin < 0 ? "-" : "+"}${offset}`;
  }

  /** Write a time as 03:05. @param {string} moment */
  face(moment) {
    return this.moment(Date.parse(moment)).slice(11, 16);
  }

  /**
   * Read 3:05, 03.05 or 0305 as the nearest such time, so that 23:50 just after midnight is yesterday's.
   * @param {string} text
   * @returns {number | null} Null if it is no time of day.
   */
  read(text, nearMs = Date.now()) {
    const [, hours, minutes] = text.trim().match(/^([01]?\d|2[0-3])[:.,;\s-]([0-5]\d)$/) ?? text.trim().match(/^([01]\d|2[0-3])([0-5]\d)$/) ?? [];
    if (!hours) return null;
    const sinceMidnightMs = (60 * Number(hours) + Number(minutes) - this.#offsetMin) * MINUTE_MS;
    return sinceMidnightMs + DAY_MS * Math.round((nearMs - sinceMidnightMs) / DAY_MS);
  }
}
