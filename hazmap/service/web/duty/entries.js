// @ts-check
import { Emitter } from "../common/events.js";

/** @import { Call } from "./answers.js" */

/**
 * @typedef {object} Manner
 * @property {boolean} [isTyped] More letters may follow, so the calculation waits for a pause.
 * @property {boolean} [keepsView] The map stays where the officer has put it.
 *
 * @typedef {{ text: string, input: HTMLInputElement }} Fault
 */

/** What has been entered in a form. It emits `entry` at each change, and `verdict` when faults are to be shown. */
export class Entries extends Emitter {
  /** @type {Map<string, Fault>} */
  faults = new Map();

  /** @param {Call} told */
  constructor(told) {
    super();
    this.told = told;
  }

  /** Undefined takes an entry back. @param {Call} changes @param {Manner} manner */
  tell(changes, manner = {}) {
    Object.keys(changes).forEach((key) => this.faults.delete(key));
    this.told = Object.fromEntries(Object.entries({ ...this.told, ...changes }).filter(([, value]) => value !== undefined));
    this.emit("entry", manner);
  }

  /** @param {string} key @param {Fault} fault */
  reject(key, fault) {
    this.faults.set(key, fault);
    this.emit("entry", { isTyped: true });
  }

  /** Call `show` now, and whenever what it shows may have changed. @param {() => unknown} show */
  follow(show) {
    this.on("entry", show);
    this.on("verdict", show);
    show();
  }
}
