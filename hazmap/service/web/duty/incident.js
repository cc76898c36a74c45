// @ts-check
/* What the officer has entered, and the server's answer to just that. */
import { post, Refusal } from "../common/api.js";
import { latestOnly } from "../common/events.js";
import { Clock, MINUTE_MS } from "./clock.js";
import { Entries } from "./entries.js";

/** @import { Answer, Call, SiteDocument } from "./answers.js" */
/** @import { Manner } from "./entries.js" */
/** @typedef {{ message: string, cause: string, code: string, keys: (string | number)[] }} Problem */

const TYPING_PAUSE_MS = 450;

/** A `verdict` that `isNew` answers an entry. The others only bring the forecast up to the present minute. */
export class Incident extends Entries {
  /** @type {Answer | null} */
  answer = null;
  /** @type {Problem | null} Beside an answer, it is why that could not be brought up to date. */
  problem = null;
  /** Whether something has been entered that the answer does not yet follow. */
  isBehind = false;
  #entryCount = 0;
  #keepsView = true;
  #pause = 0;
  #ticker;
  #stored;
  #calculate = latestOnly(() => this.#ask());

  /**
   * @param {Call} layers The keys that give a call its people.
   * @param {SiteDocument} [stored] It is calculated as it stands until something is entered.
   * @param {Answer} [opened] The answer to `stored`.
   */
  constructor(layers, stored, opened) {
    const { town, per_km2, site, ...told } = opened?.call ?? {};
    super(told.source ? { ...told, site } : told);
    this.layers = town || per_km2 !== undefined || (site && !told.source) ? { town, per_km2, site } : layers;
    this.clock = new Clock(told.time);
    this.answer = opened ?? null;
    this.#stored = stored;
    this.on("entry", (/** @type {Manner} */ manner) => this.#fallBehind(manner));
    this.#ticker = setInterval(() => !this.isBehind && this.refresh(), MINUTE_MS);
  }

  /** The first thing that no zone can be drawn without. */
  get missing() {
    const { source, location, substance, container, at_km } = this.told;
    if (source) return this.isOnRoute && at_km === undefined ? "kilometre" : null;
    return !location ? "place" : !substance ? "substance" : !container ? "container" : null;
  }

  /** Whether the chosen vessel travels along a route, and so needs `at_km`. */
  isOnRoute = false;

  /** @returns {Call} */
  get call() {
    const now = this.clock.moment();
    if (this.#stored) return { site: this.#stored, now };
    /* A vessel comes with a site of its own. */
    return { ...this.layers, ...(this.told.source && { site: undefined }), ...this.told, now };
  }

  /** Calculate without waiting for a pause, and settle when the answer follows every entry. */
  refresh() {
    clearTimeout(this.#pause);
    return this.#calculate();
  }

  /** The answer to all that has been entered by now, or null if there is none. */
  async settled() {
    while (this.isBehind) await this.refresh();
    return this.answer;
  }

  close() {
    clearTimeout(this.#pause);
    clearInterval(this.#ticker);
    super.close();
  }

  /** @param {Manner} manner */
  #fallBehind({ isTyped, keepsView }) {
    this.#entryCount += 1;
    this.#stored = undefined;
    this.#keepsView &&= Boolean(keepsView);
    this.isBehind = true;
    clearTimeout(this.#pause);
    this.#pause = setTimeout(this.#calculate, isTyped ? TYPING_PAUSE_MS : 0);
  }

  async #ask() {
    const asked = this.#entryCount, isNew = this.isBehind;
    let answer = null, problem = null;
    if (!this.missing && !this.faults.size) {
      /* An assumed time is fixed once, or the accident would move along with the clock. */
      if (!this.told.time) this.told = { ...this.told, time: this.clock.moment(), time_is_assumed: true };
      try {
        answer = await post("incident", this.call);
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
        problem = /** @type {Problem} */ (/** @type {unknown} */ (error));
        answer = isNew ? null : this.answer;
      }
    }
    if (asked !== this.#entryCount) return;
    const isFirst = !this.answer, keepsView = this.#keepsView && !isFirst;
    Object.assign(this, { answer, problem, isBehind: false });
    this.#keepsView = true;
    this.emit("verdict", { isNew: isNew || isFirst, keepsView });
  }
}
