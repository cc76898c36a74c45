import { call, get } from "../common/api.js";
import { Emitter, latestOnly } from "../common/events.js";
import { mayEdit } from "../common/settings.js";

const PAUSE_MS = 600, RETRY_MS = 3000;

/* Saves a draft after each pause. Its state is saved, saving, failed, conflict or view_only. */
export class Autosave extends Emitter {
  #timer = null;
  #unanswered = new Set();

  constructor(draft, { id, revision }) {
    super();
    Object.assign(this, { draft, id, revision, savedText: draft.text, state: mayEdit ? "saved" : "view_only", reason: "" });
    this.flush = latestOnly(() => this.#save());
    draft.on("change", () => {
      if (!this.isDirty || this.state === "conflict") return;
      if (this.state === "saved") this.#report("saving");
      this.#later(PAUSE_MS);
    });
  }

  get isDirty() {
    return mayEdit && (this.draft.text !== this.savedText || this.#unanswered.size > 0);
  }

  /* For what the server does with the saved site, which must then be this draft. */
  async requireSaved() {
    do await this.flush(); while (this.state === "saving");
    if (this.isDirty) throw new Error(this.reason);
  }

  /* Take the server's version in place of this one, which undo can still bring back. */
  adopt({ revision, document }) {
    Object.assign(this, { revision, savedText: JSON.stringify(document) });
    this.#unanswered.clear();
    this.draft.set([], document);
    this.#report("saved");
  }

  close() {
    clearTimeout(this.#timer);
    super.close();
  }

  async #save() {
    clearTimeout(this.#timer);
    if (!mayEdit || this.state === "conflict") return;
    try {
      if (this.isDirty) await this.#send(this.draft.text);
      this.#report(this.isDirty ? "saving" : "saved");
      if (this.isDirty) this.#later(PAUSE_MS);
    } catch (error) {
      const taken = ["conflict", "not_found"].includes(error.code);
      this.#report(taken ? "conflict" : "failed", error.message);
      if (!taken) this.#later(RETRY_MS);
    }
  }

  async #send(text) {
    if (this.#unanswered.size) {
      /* A save whose answer was lost may have been stored, and is no conflict with itself. */
      const { revision, document } = await get(`sites/${this.id}`);
      if (this.#unanswered.has(JSON.stringify(document))) this.revision = revision;
    }
    this.#unanswered.add(text);
    const { revision } = await call("PUT", `sites/${this.id}`, {}, { revision: this.revision, document: JSON.parse(text) });
    Object.assign(this, { revision, savedText: text });
    this.#unanswered.clear();
  }

  #later(delay) {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(this.flush, delay);
  }

  #report(state, reason = "") {
    Object.assign(this, { state, reason });
    this.emit("change");
  }
}
