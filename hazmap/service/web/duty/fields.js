// @ts-check
/* The controls of the duty officer's forms. Each keeps itself in step with its `Entries`. */
import { fill, h } from "../common/dom.js";
import { number, readNumber, typed } from "../common/numbers.js";
import { say } from "../common/settings.js";

/** @import { Call } from "./answers.js" */
/** @import { Entries } from "./entries.js" */
/** @import { Incident } from "./incident.js" */
/** @typedef {{ node: HTMLElement, input: HTMLInputElement, error: HTMLElement, unit: HTMLElement }} Field */

let count = 0;
const newId = () => `duty-${(count += 1)}`;

/**
 * The caller places `error`, which needs more width than a field has.
 * @param {Entries} entries
 * @param {keyof Call} key
 * @param {{ label: string, unit?: string, write: () => string, read: (text: string) => Call | string }} options
 *   `read` answers with what the text tells, or with what is wrong with it.
 * @returns {Field}
 */
export function textField(entries, key, { label, unit = "", write, read }) {
  const id = newId(), error = h("p.error", { id: `${id}-error`, role: "alert" }), unitNode = h("span", { id: `${id}-unit` }, unit);
  const oninput = () => {
    const found = read(input.value);
    if (typeof found === "string") entries.reject(key, { text: found, input });
    else entries.tell(found, { isTyped: true });
  };
  const faultOf = () => (entries.faults.get(key)?.input === input ? entries.faults.get(key) : undefined);
  const showValue = () => !faultOf() && document.activeElement !== input && (input.value = write());
  /** @type {HTMLInputElement} */
  const input = h("input", {
    id, type: "text", autocomplete: "off", maxlength: 20, "aria-describedby": `${id}-unit ${id}-error`,
    oninput, onfocus: () => input.select(), onblur: showValue,
  });
  const showFault = () => {
    const text = faultOf()?.text ?? "";
    if (error.textContent !== text) error.textContent = text;
    input.ariaInvalid = String(Boolean(text));
  };
  entries.follow(showValue);
  /* Half-typed text is not blamed until the typing pauses. */
  entries.on("entry", () => !faultOf() && showFault());
  entries.on("verdict", showFault);
  return { node: h("div.entry-field", {}, h("label", { for: id }, label), h("div", {}, input, unitNode)), input, error, unit: unitNode };
}

/**
 * Answer with the number, with undefined for a blank, or with what is wrong.
 * @param {string} text @param {number} least @param {number} most @param {string} unit
 * @returns {number | undefined | string}
 */
export function readWithin(text, least, most, unit) {
  const value = readNumber(text);
  if (value === undefined || (typeof value === "number" && value >= least && value <= most)) return value;
  return say("duty.not_within", { least: typed(least), most: number(most, 6), unit });
}

/**
 * @param {Entries} entries
 * @param {"wind_from_deg" | "wind_speed_m_s" | "air_temp_c"} key
 * @param {{ label: string, unit: string, least: number, most: number }} options
 */
export function numberField(entries, key, { label, unit, least, most }) {
  const read = (/** @type {string} */ text) => {
    const value = readWithin(text, least, most, unit);
    return typeof value === "string" ? value : { [key]: value };
  };
  return textField(entries, key, { label, unit, read, write: () => typed(entries.told[key]) });
}

/**
 * Large radio buttons, of which none need be chosen.
 * @template T
 * @param {Entries} entries
 * @param {string} label
 * @param {{ value: T, title: string | Node[], name?: string }[]} options `name` is read out in place of a short title.
 * @param {() => T | undefined} chosen
 * @param {(value: T) => unknown} choose
 * @returns {HTMLElement}
 */
export function choices(entries, label, options, chosen, choose) {
  const group = newId();
  const inputs = options.map(({ value, name }) => h("input", { type: "radio", name: group, "aria-label": name, title: name, onchange: () => choose(value) }));
  entries.follow(() => inputs.forEach((input, index) => (input.checked = options[index].value === chosen())));
  return h("div.choices", { role: "radiogroup", "aria-label": label }, options.map(({ title }, index) => h("label", {}, inputs[index], h("span", {}, title))));
}

/**
 * The mark of an input that has not been entered, with the value that stands in for it once that is known.
 * @param {Incident} incident
 * @param {string} key Of the situation's `inputs`.
 * @param {() => boolean} isAssumed
 * @param {(text: string) => string} [shorten]
 */
export function assumedMark(incident, key, isAssumed, shorten = (text) => text) {
  const node = h("span.assumed", { "data-input": key });
  incident.follow(() => {
    const row = incident.answer?.situation.inputs.find((input) => input.key === key && input.is_assumed);
    const value = row ? shorten(row.text) : "";
    fill(node, value ? say("duty.assumed_as", { value: value.replaceAll(" ", "\u00a0").replace("/", "/\u2060") }) : say("duty.assumed")).hidden = !isAssumed();
  });
  return node;
}

/**
 * One numbered part of the form. It stands out while the zone is waiting for it.
 * @param {Incident} incident @param {number} order @param {string} name @param {string[]} needs Values of `incident.missing`.
 * @param {unknown} beside What shares the heading's line.
 * @param {unknown[]} children
 */
export function step(incident, order, name, needs, beside, ...children) {
  const title = say(`duty.${name}`);
  const node = h("section.step", { "aria-label": title, class: name }, h("div.step-head", {}, h("h2", {}, h("i", {}, order), title), beside), children);
  incident.follow(() => node.classList.toggle("awaited", needs.includes(incident.missing ?? "")));
  return node;
}
