import { get, post } from "../common/api.js";
import { Emitter, latestOnly } from "../common/events.js";
import { mayEdit, settings } from "../common/settings.js";

const POLL_MS = 500, RETRY_MS = 3000;
const isActive = (job) => ["queued", "running"].includes(job.state);
/* The same text for the same content, in whatever order its keys were typed. */
const canonical = (document) => JSON.stringify(document, (_, value) => (
  value && typeof value === "object" && !Array.isArray(value) ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1))) : value));

/* The site's risk study: its latest job, and the latest result, which is `isCurrent` only for the draft as it stands. */
export class Study extends Emitter {
  job = null;
  result = null;
  #resultText = null;
  #timer = null;
  #closed = false;

  constructor(draft, autosave) {
    super();
    Object.assign(this, { draft, autosave, refresh: latestOnly(() => this.#load()) });
    let wasCurrent = false;
    this.on("change", () => (wasCurrent = this.isCurrent));
    draft.on("change", () => wasCurrent !== this.isCurrent && this.emit("change"));
    autosave.on("change", () => autosave.state === "saved" && this.refresh());
  }

  get isCurrent() { return this.#resultText !== null && this.#resultText === canonical(this.draft.document); }
  get isRunning() { return this.job !== null && isActive(this.job); }

  /* A result in the other language has the right numbers, but its charts and warnings must be made again. */
  async open() {
    await this.refresh();
    if (mayEdit && this.isCurrent && this.result.lang !== settings.lang && !this.isRunning) await this.start();
  }

  async start(query) {
    await this.autosave.requireSaved();
    await post(`sites/${this.autosave.id}/jobs`, undefined, query);
    await this.refresh();
  }

  async cancel() {
    await post(`jobs/${this.job.id}/cancel`);
    await this.refresh();
  }

  close() {
    this.#closed = true;
    clearTimeout(this.#timer);
    super.close();
  }

  async #load() {
    clearTimeout(this.#timer);
    let delay = RETRY_MS;
    try {
      await this.#read();
      delay = this.isRunning && POLL_MS;
    } catch (error) {
      if (error.code !== "unreachable") throw error;
    }
    if (delay && !this.#closed) this.#timer = setTimeout(this.refresh, delay);
  }

  async #read() {
    const { id } = this.autosave, jobs = await get(`sites/${id}/jobs`);
    const rank = (job) => 4 * job.current + 2 * (job.lang === settings.lang) + Boolean(job.report);
    const [best] = jobs.filter((job) => job.state === "done").sort((a, b) => rank(b) - rank(a));
    const before = JSON.stringify([this.job?.id, this.job?.state, this.result?.id, this.isCurrent]);
    if (best && best.id !== this.result?.id) this.result = await get(`results/${best.id}`);
    /* The job's own revision is compared, since someone else may have saved since this draft was opened. */
    const basis = best?.current && (await get(`sites/${id}/revisions/${best.revision}`));
    this.#resultText = basis ? canonical(basis.document) : null;
    this.job = jobs.find(isActive) ?? jobs[0] ?? null;
    const same = before === JSON.stringify([this.job?.id, this.job?.state, this.result?.id, this.isCurrent]);
    this.emit(same ? "progress" : "change");
  }
}
