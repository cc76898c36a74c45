// @ts-check
/* The town's page: a panel that shows one step at a time, beside the map. */
import { get } from "../common/api.js";
import { fill, h } from "../common/dom.js";
import { header } from "../common/header.js";
import { mayEdit, say } from "../common/settings.js";
import { currentTown } from "./current.js";
import { TownMap } from "./map.js";
import { showTown, showTownFile } from "./overview.js";
import { showStart } from "./start.js";
import { Work } from "./work.js";

/**
 * @param {HTMLElement} screen
 * @param {boolean} isNew Whether the user has come to set up another town.
 * @param {string} [path] The file to show, if not the workspace's town.
 */
export async function openTown(screen, isNew, path) {
  const page = new TownPage(), town = path || (isNew && mayEdit) ? null : await currentTown();
  document.title = `${say("town.title")} · hazmap`;
  fill(screen, header([h("a", { href: "#" }, `← ${say("page.all_sites")}`), page.tools]), h("div.town-page", {}, h("aside", {}, page.panel), page.map.node));
  page.map.start();
  try {
    if (path) await showTownFile(page, path);
    else if (town?.is_chosen) await showTown(page, town);
    else if (mayEdit) await showStart(page, await get("towns/making"));
    else page.show(h("h1", {}, say("town.title")), h("p", {}, say("town.none_for_reader")));
  } catch (error) {
    page.close();
    throw error;
  }
  return () => page.close();
}

export class TownPage {
  map = new TownMap();
  /** @type {HTMLElement} */
  panel = h("div.page");
  /** The middle of the header. @type {HTMLElement} */
  tools = h("div.town-tools");
  isClosed = false;
  /** @type {Work | null} */
  #work = null;
  #guard = (/** @type {Event} */ event) => this.#work?.isOnServer === false && event.preventDefault();

  constructor() {
    addEventListener("beforeunload", this.#guard);
  }

  /** @param {unknown[]} children */
  show(...children) {
    fill(this.panel, children).scrollTop = 0;
  }

  /**
   * Show a piece of work in place of the present step. If it fails or is cancelled, the step comes back as it was left.
   * @template T
   * @param {string} title
   * @param {(work: Work) => Promise<T>} steps
   * @returns {Promise<T | undefined>}
   */
  async during(title, steps) {
    if (this.#work) return undefined;
    const work = (this.#work = new Work(title)), before = [...this.panel.children].filter((node) => !node.matches(".fault"));
    this.show(work.node);
    try {
      const result = await steps(work);
      work.signal.throwIfAborted();
      return result;
    } catch (error) {
      this.show(!work.signal.aborted && h("p.fault", { role: "alert" }, /** @type {Error} */ (error).message), before);
      return undefined;
    } finally {
      this.#work = null;
    }
  }

  close() {
    if (this.#work?.isOnServer === false && !confirm(say("town.leave_working"))) return false;
    this.#work?.abandon();
    removeEventListener("beforeunload", this.#guard);
    this.isClosed = true;
    this.map.close();
    return true;
  }
}
