// @ts-check
/* The small forms of the town's page. */
import { dialog } from "../common/dialogs.js";
import { fill, h } from "../common/dom.js";
import { readNumber, typed } from "../common/numbers.js";
import { say } from "../common/settings.js";

export const inventedBadge = () => h("span.invented", { title: say("town.invented_hint") }, say("town.invented"));

/** @param {string} title @param {HTMLElement} control @param {unknown} [hint] */
export function field(title, control, hint) {
  control.ariaLabel = title;
  return h("label.field", {}, h("span", {}, title), control, hint && h("small", {}, hint));
}

/** @param {number | null} [value] @param {object} [attributes] @returns {HTMLInputElement} */
export const numberInput = (value, attributes) => h("input.figure", { inputmode: "decimal", autocomplete: "off", value: typed(value), ...attributes });

/**
 * Read a number that is not negative. A blank is undefined, and anything else is an error for the form to show.
 * @param {HTMLInputElement} input
 * @returns {number | undefined}
 */
export function numberIn(input, { mayBeZero = false } = {}) {
  const value = readNumber(input.value);
  if (value === undefined || (typeof value === "number" && (value > 0 || (mayBeZero && value === 0)))) return value;
  input.focus();
  throw new Error(say(mayBeZero ? "town.not_a_count" : "town.not_positive", { value: input.value.trim() }));
}

/**
 * A form that runs one submission at a time, and shows its error in place so that nothing typed is lost.
 * @param {() => unknown} submit
 * @param {unknown[]} fields
 * @param {unknown[]} buttons
 * @returns {HTMLFormElement}
 */
export function smallForm(submit, fields, buttons) {
  const error = h("p.error", { role: "alert" });
  const onsubmit = async (/** @type {Event} */ event) => {
    event.preventDefault();
    if (form.ariaBusy === "true") return;
    form.ariaBusy = "true";
    fill(error);
    try {
      await submit();
    } catch (fault) {
      const { cause, message } = /** @type {Error} */ (fault);
      fill(error, typeof cause === "string" ? cause : message);
    } finally {
      form.ariaBusy = "false";
    }
  };
  const form = h("form", { onsubmit }, fields, error, h("div.row", {}, buttons));
  return form;
}

/** @param {number} [present] @returns {Promise<number | undefined>} */
export function askDensity(present) {
  const input = numberInput(present, { required: true, autofocus: true });
  return dialog(say("town.type_density"), (/** @type {(density?: number) => void} */ finish) =>
    smallForm(() => finish(numberIn(input)), [field(say("town.density"), input, say("town.density_hint"))], [h("button.primary", {}, say("page.use"))]));
}
