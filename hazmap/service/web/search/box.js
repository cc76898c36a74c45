// @ts-check
/* The search box of every screen: a combobox that finds addresses, facilities, settlements and coordinates. */
import { get, Refusal } from "../common/api.js";
import { fill, h } from "../common/dom.js";
import { say } from "../common/settings.js";

/**
 * @typedef {"address" | "street" | "facility" | "building" | "settlement" | "coordinates"} Kind
 *
 * @typedef {object} Found
 * @property {Kind} kind
 * @property {string} title
 * @property {string} detail What tells it from its namesakes. It begins with the caution, if there is one.
 * @property {string | null} caution Why it may not be the place that was meant, as when a house is not on the map.
 * @property {boolean} has_rivals Another place fits the text just as well, and the user has not chosen between them.
 * @property {number} lon
 * @property {number} lat
 * @property {[number, number, number, number] | null} bounds West, south, east and north. A point has none.
 * @property {number | null} population
 *
 * @typedef {{ results: Found[], credits: string[], note: string | null }} Answer
 *
 * @typedef {object} Options
 * @property {() => string | null | undefined} [town] The path of the town's file.
 * @property {() => number[] | null | undefined} [near] Longitude and latitude. Nearer namesakes come first.
 * @property {() => string | null | undefined | Promise<string | null>} [crs] The system in which metres are read.
 * @property {Kind[]} [kinds] By default, all of them.
 * @property {(found: Found) => unknown} onpick
 */

const PAUSE_MS = 180;
let boxes = 0;

/**
 * @param {Options} options
 * @returns {HTMLElement}
 */
export function searchBox({ town, near, crs, kinds, onpick }) {
  const id = `search-${(boxes += 1)}`;
  const label = say(kinds?.every((kind) => kind === "settlement") ? "search.label_settlements" : "search.label");
  /** @type {HTMLInputElement} */
  const input = h("input", {
    type: "text", role: "combobox", placeholder: label, "aria-label": label, "aria-autocomplete": "list", "aria-expanded": "false",
    "aria-controls": id, autocomplete: "off", spellcheck: "false", enterkeyhint: "search", maxlength: 2000, "data-key": "search",
  });
  const list = h("ul", { id, role: "listbox", "aria-label": say("search.results") });
  const status = h("p", { role: "status" }), credit = h("small.credit");
  /* The input keeps the focus, or the list would close before the click. */
  const popup = h("div.found", { hidden: true, onmousedown: (/** @type {Event} */ event) => event.preventDefault() }, list, status, credit);

  /** @type {Found[]} */
  let results = [];
  /** @type {Promise<boolean> | null} Settles as true once the list answers the text that is now in the box. */
  let asking = null;
  let active = 0, turn = 0, pause = 0;

  /** @param {boolean} isOpen */
  const setOpen = (isOpen) => {
    popup.hidden = !isOpen;
    input.ariaExpanded = String(isOpen && results.length > 0);
    if (isOpen && results.length) input.setAttribute("aria-activedescendant", `${id}-${active}`);
    else input.removeAttribute("aria-activedescendant");
  };

  /** @param {number} index */
  const activate = (index) => {
    active = index;
    [...list.children].forEach((option, at) => (option.ariaSelected = String(at === index)));
    setOpen(true);
    list.children[index]?.scrollIntoView({ block: "nearest" });
  };

  /** @param {Answer} answer */
  const show = (answer) => {
    results = answer.results;
    fill(list, results.map((found, index) => h("li", { id: `${id}-${index}`, role: "option", onclick: () => pick(found) },
      h("b", {}, found.title), h("small", { class: found.caution && "doubtful" }, found.detail))));
    fill(status, answer.note).className = "";
    fill(credit, answer.credits.join(" · "));
    activate(0);
    setOpen(document.activeElement === input && (results.length > 0 || Boolean(answer.note)));
  };

  /** @param {string | null} note */
  const showOnly = (note) => show({ results: [], credits: [], note });

  /* An answer that is still on its way belongs to an earlier turn, and is dropped. */
  const forget = () => {
    clearTimeout(pause);
    turn += 1;
    asking = null;
  };

  const ask = async () => {
    const own = turn, [lon, lat] = near?.() ?? [];
    if (!results.length) showOnly(say("search.searching"));
    /** @type {Answer} */
    let answer;
    try {
      answer = await get("page/search", { q: input.value, town: town?.(), lon, lat, crs: await crs?.(), kind: kinds });
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      answer = { results: [], credits: [], note: error.message };
      if (own === turn) asking = null;
    }
    if (own === turn) show(answer);
    return own === turn;
  };

  /* The caution stays in sight, since Enter may have been pressed before the list was read.
     The text then stays as typed, to be corrected. */
  const pick = (/** @type {Found} */ found, isChosen = true) => {
    const hasRivals = found.has_rivals && !isChosen, isDoubtful = hasRivals || Boolean(found.caution);
    forget();
    if (!isDoubtful) input.value = found.title;
    showOnly(isDoubtful ? [found.title, found.detail, hasRivals && say("search.rivals")].filter(Boolean).join(" · ") : null);
    status.className = "doubtful";
    onpick({ ...found, has_rivals: hasRivals });
  };

  const answered = () => {
    clearTimeout(pause);
    return input.value.trim() ? (asking ??= ask()) : Promise.resolve(false);
  };

  input.addEventListener("input", () => {
    forget();
    if (input.value.trim()) pause = setTimeout(answered, PAUSE_MS);
    else showOnly(null);
  });
  input.addEventListener("blur", () => setOpen(status.className === "doubtful" && !popup.hidden));
  popup.addEventListener("click", (/** @type {Event} */ event) => event.target === status && setOpen(false));
  input.addEventListener("keydown", async (event) => {
    const { key } = event;
    /* Undo belongs to the text here, and not to the site. */
    if (event.ctrlKey || event.metaKey) event.stopPropagation();
    if (event.isComposing || !["ArrowDown", "ArrowUp", "Enter", "Escape"].includes(key) || (key === "Escape" && popup.hidden)) return;
    event.preventDefault();
    event.stopPropagation();
    if (key === "Escape") {
      forget();
      return showOnly(null);
    }
    const wasOpen = !popup.hidden && asking !== null;
    if (!(await answered()) || !results.length) return;
    if (key === "Enter") pick(results[active], active > 0);
    else activate(wasOpen ? (active + (key === "ArrowDown" ? 1 : results.length - 1)) % results.length : 0);
  });
  return h("div.search", { role: "search" }, input, popup);
}
