// @ts-check
/* Keeps the incident as a site, from its first zone on. */
import { post, Refusal } from "../common/api.js";
import { button, h } from "../common/dom.js";
import { latestOnly } from "../common/events.js";
import { mayEdit, say } from "../common/settings.js";
import { Autosave } from "../site/autosave.js";
import { Draft } from "../site/draft.js";

/** @import { SiteDocument } from "./answers.js" */
/** @import { Incident } from "./incident.js" */
/** @typedef {{ id: string, revision: number, document: SiteDocument }} SiteRecord */

const RETRY_MS = 3000;

export class Saving {
  /** @type {any} The Autosave, once there is a site. */
  #autosave = null;
  /** @type {SiteDocument | null} A site that has yet to be created. */
  #unsaved = null;
  /** @type {string | undefined} A name that the user gave in the list of sites. */
  #ownName;
  #failure = "";
  #retry = 0;
  #isClosed = false;
  #incident;
  #create = latestOnly(() => this.#createSite());
  #status = h("span", { id: "saving", role: "status" });
  #choices = h("span.row", {}, button(say("page.take_theirs"), () => this.#takeTheirs()), button(say("page.keep_mine"), () => this.#keepMine()));
  node = [this.#status, this.#choices];

  /** @param {Incident} incident @param {SiteRecord | null} record */
  constructor(incident, record) {
    this.#incident = incident;
    if (record) this.#attach(record);
    if (!record?.document.name?.endsWith(incident.answer?.situation.time)) this.#ownName = record?.document.name;
    /* The passing minutes are not saved, or two people who only watch would come into conflict. */
    incident.on("verdict", (/** @type {{ isNew: boolean }} */ { isNew }) => {
      if (isNew && incident.answer && mayEdit) this.#keep({ ...incident.answer.site, ...(this.#ownName && { name: this.#ownName }) });
    });
    incident.follow(() => this.#show());
  }

  /** @returns {string | undefined} */
  get id() {
    return this.#autosave?.id;
  }

  get isDirty() {
    const { isBehind, missing, problem, answer } = this.#incident;
    return mayEdit && Boolean(this.#unsaved || this.#autosave?.isDirty || (isBehind && !missing) || (problem && !answer));
  }

  async flush() {
    await this.#incident.settled();
    await this.#create();
    await this.#autosave?.flush();
  }

  /** Put the site's id in the address, so that a reload comes back to it. */
  showAddress() {
    if (this.id && location.hash.startsWith("#/accident")) history.replaceState(null, "", `#/accident/${this.id}`);
  }

  close() {
    this.#isClosed = true;
    clearTimeout(this.#retry);
    this.#autosave?.close();
  }

  /** @param {SiteDocument} site */
  #keep(site) {
    if (this.#autosave) return this.#autosave.draft.set([], site);
    this.#unsaved = site;
    return this.#create();
  }

  async #createSite() {
    clearTimeout(this.#retry);
    if (!this.#unsaved) return;
    try {
      const record = await post("sites", { document: this.#unsaved });
      if (this.#isClosed) return;
      this.#attach(record);
      this.#autosave.draft.set([], this.#unsaved);
      [this.#unsaved, this.#failure] = [null, ""];
      this.showAddress();
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      this.#failure = error.message;
      if (!this.#isClosed) this.#retry = setTimeout(this.#create, RETRY_MS);
    }
    this.#show();
  }

  /** @param {SiteRecord} record */
  #attach(record) {
    this.#autosave = new Autosave(new Draft(record.document), record);
    this.#autosave.on("change", () => this.#show());
  }

  #takeTheirs() {
    this.#autosave.close();
    this.#autosave = null;
    location.reload();
  }

  #keepMine() {
    const { draft } = this.#autosave;
    this.#autosave.close();
    this.#autosave = null;
    return this.#keep(draft.document);
  }

  #show() {
    const { answer, isBehind, missing } = this.#incident, stored = this.#autosave?.state;
    let state = !mayEdit ? "view_only" : this.#failure ? "failed" : this.#unsaved ? "saving" : stored;
    if (state === "saved" && isBehind && !missing) state = "saving";
    const isHeld = state === "saved" && (!answer || Boolean(missing));
    const textContent = isHeld ? say("duty.not_saved") : state ? say(`page.${state}`) : "";
    Object.assign(this.#status, { textContent, className: isHeld ? "failed" : state ?? "", title: this.#failure || (this.#autosave?.reason ?? "") });
    this.#choices.hidden = state !== "conflict";
  }
}
