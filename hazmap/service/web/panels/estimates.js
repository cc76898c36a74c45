// @ts-check
/* Counts of people, marked where they are estimates. */
import { h } from "../common/dom.js";
import { people } from "../common/numbers.js";
import { say } from "../common/settings.js";

/** @typedef {{is_estimate: boolean} | null | undefined} PeopleBasis A result of an earlier release has none. */

/**
 * @param {PeopleBasis} basis
 * @returns {(count: number | null) => string}
 */
export const peopleAs = (basis) => (count) => (basis?.is_estimate && count != null && !people(count).startsWith("<") ? `≈\u00a0${people(count)}` : people(count));

/** @param {PeopleBasis} basis */
export const estimateNote = (basis) => Boolean(basis?.is_estimate) && h("p.note.estimate", {}, say("streets.estimate"));
