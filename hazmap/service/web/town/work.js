// @ts-check
/* The long steps of making a town: sending a file, and waiting for the server's process. */
import { address, call, get, Refusal } from "../common/api.js";
import { button, fill, h } from "../common/dom.js";
import { megabytes } from "../common/numbers.js";
import { say, settings } from "../common/settings.js";

/**
 * @typedef {object} Making
 * @property {string} id
 * @property {"survey" | "make"} task
 * @property {"running" | "done" | "failed" | "cancelled"} state
 * @property {string} stage
 * @property {number} progress
 * @property {{ detail: string, code: string } | null} error
 * @property {{ id: string, name: string, is_surveyed: boolean }} extract
 * @property {string | null} path The town that has been made.
 */

const POLL_MS = 300;

/** One piece of work as the user sees it: a bar and a button to cancel. */
export class Work {
  #stopping = new AbortController();
  #stage = h("p", { role: "status" });
  #bar = h("progress", { "aria-label": say("town.progress") });
  #note = h("p.note");
  signal = this.#stopping.signal;
  /** Whether the server has the work in hand, so that the page may be left. */
  isOnServer = false;

  /** @param {string} title */
  constructor(title) {
    this.node = h("section.work", {}, h("h1", {}, title), this.#stage, this.#bar, this.#note, button(say("page.cancel"), () => this.cancel()));
  }

  /** @param {string} stage @param {number} [share] */
  show(stage, share) {
    if (this.#stage.textContent !== stage) fill(this.#stage, stage);
    if (share === undefined) this.#bar.removeAttribute("value");
    else this.#bar.value = share;
    fill(this.#note, say(this.isOnServer ? "town.may_leave" : "town.keep_open"));
  }

  async cancel() {
    if (this.isOnServer) await call("DELETE", "towns/making");
    else this.abandon();
  }

  /** Stop what the page is doing, and leave the server to go on. */
  abandon() {
    this.#stopping.abort();
  }

  /**
   * Send an extract or a town's file. fetch would tell nothing of the progress.
   * @param {Blob} file
   * @param {string} name
   * @returns {Promise<{ making: Making } | { path: string }>}
   */
  send(file, name) {
    return new Promise((resolve, reject) => {
      if (file.size > settings.largest_extract_bytes) throw new Error(say("page.too_large", { megabytes: settings.largest_extract_bytes / 1e6 }));
      this.signal.throwIfAborted();
      const sending = new XMLHttpRequest(), unreachable = () => new Error(say("page.unreachable"));
      const showSent = (/** @type {number} */ sent) => this.show(say("town.sending", { sent: megabytes(sent), size: megabytes(file.size) }), sent / (file.size || 1));
      sending.open("POST", address("towns/extract", { name }));
      sending.responseType = "json";
      sending.upload.onprogress = ({ loaded }) => showSent(loaded);
      sending.onerror = () => reject(unreachable());
      sending.onabort = () => reject(this.signal.reason);
      sending.onload = () => (sending.status < 300 ? resolve(sending.response) : reject(sending.response ? new Refusal(sending.response) : unreachable()));
      this.signal.addEventListener("abort", () => sending.abort());
      showSent(0);
      sending.send(file);
    });
  }

  /** Wait until the server's process is done. @param {Making} making */
  async follow(making) {
    /* Cancel may have been pressed while the process was being started. */
    if (this.signal.aborted) await call("DELETE", "towns/making");
    this.isOnServer = true;
    const { id } = making;
    while (making.state === "running") {
      this.show(making.stage, making.progress || undefined);
      await new Promise((resolve) => setTimeout(resolve, POLL_MS));
      this.signal.throwIfAborted();
      making = await get("towns/making");
      if (making?.id !== id) throw new Error(say("town.interrupted"));
    }
    this.isOnServer = false;
    if (making.error) throw new Refusal(making.error);
    if (making.state === "cancelled") this.abandon();
    this.signal.throwIfAborted();
    return making;
  }
}
