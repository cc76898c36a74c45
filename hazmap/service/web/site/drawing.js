import { post, Refusal } from "../common/api.js";
import { Emitter, latestOnly } from "../common/events.js";

const PAUSE_MS = 220, RETRY_MS = 3000;
/* A larger site is listed one source at a time. */
const MOST_LISTED_SOURCES = 12;

/* The draft's zones and people. Those on the map are asked for at every change, and the rest at a pause. */
export class Drawing extends Emitter {
  scenarios = new Map();
  shown = new Set();
  warnings = [];
  peopleBasis = null;
  problem = null;
  version = 0;
  #answered = 0;
  #whole = 0;
  #seen = new Set();
  #source = null;
  #timer = null;
  #quick = latestOnly(() => this.#ask({ scenario: [...this.shown], details: false }));
  #full = latestOnly(() => this.#ask({ source: this.isPartial ? this.#sourceId() : null, details: true }));

  constructor(draft) {
    super();
    this.draft = draft;
    draft.on("change", () => this.refresh());
  }

  get isPartial() { return this.draft.list("sources").length > MOST_LISTED_SOURCES; }
  get isBehind() { return this.#answered !== this.version; }
  get isWhole() { return this.#whole === this.version; }
  /* During a drag, only the scenarios on the map are of this version. */
  get newest() { return Math.max(...[...this.scenarios.values()].map((scenario) => scenario.version)); }

  refresh() {
    this.version += 1;
    clearTimeout(this.#timer);
    if (!this.draft.hasSources) return this.#accept(this.version, true, { scenarios: {}, zones: { features: [] }, warnings: [] });
    this.emit("busy");
    const quick = this.shown.size > 0 && this.shown.size <= 50 && !this.problem;
    if (quick) this.#quick();
    this.#timer = setTimeout(this.#full, quick ? PAUSE_MS : 0);
  }

  setShown(id, shown) {
    this.shown[shown ? "add" : "delete"](id);
    this.emit("change");
  }

  /* Show one scenario in place of the others of its source. */
  showAlone(id) {
    const source = this.scenarios.get(id)?.source;
    this.#of(source).forEach(([other]) => this.shown.delete(other));
    this.setShown(id, true);
  }

  /* The source in hand always has something on the map. */
  attendTo(source) {
    if (this.#source === source) return;
    this.#source = source;
    if (this.isPartial) this.refresh();
    else if (this.#showWorst(this.#of(source))) this.emit("change");
  }

  close() {
    clearTimeout(this.#timer);
    super.close();
  }

  #sourceId() {
    const ids = this.draft.list("sources").map((source) => source?.id);
    return ids.includes(this.#source) ? this.#source : ids[0];
  }

  #of(source) {
    return [...this.scenarios].filter(([, scenario]) => scenario.source === source);
  }

  #showWorst(entries) {
    if (!entries.length || entries.some(([id]) => this.shown.has(id))) return false;
    const reach = (scenario) => Math.max(0, ...scenario.zones.map((zone) => zone.properties.reach_m));
    const [[id]] = entries.sort(([, a], [, b]) => (b.people ?? 0) - (a.people ?? 0) || reach(b) - reach(a));
    return this.shown.add(id);
  }

  async #ask(query) {
    const version = this.version;
    if (!this.draft.hasSources) return;
    try {
      const answer = await post("page/zones", this.draft.document, query);
      if (answer.problem) throw new Refusal(answer.problem);
      this.#accept(version, query.details, answer);
    } catch (problem) {
      if (!(problem instanceof Refusal)) throw problem;
      if (version < this.#answered) return;
      /* Zones of an earlier draft must not pass for this one's. */
      Object.assign(this, { problem, scenarios: new Map(), warnings: [], peopleBasis: null });
      this.#answered = this.#whole = version;
      if (problem.code === "unreachable") this.#timer = setTimeout(() => this.refresh(), RETRY_MS);
      this.emit("change");
    }
  }

  #accept(version, whole, { scenarios, zones, zone_styles: styles, clouds = {}, warnings, people_basis: peopleBasis = null }) {
    if (version < this.#answered || version <= this.#whole) return;
    const fresh = new Map(Object.entries(scenarios).map(([id, scenario]) => [id, { ...scenario, version, zones: [], cloud: Object.hasOwn(clouds, id) ? clouds[id] : null }]));
    zones.features.forEach((zone) => {
      const id = zone.properties.scenario, own = fresh.get(id).zones;
      own.push({ ...zone, style: styles[id][own.length] });
    });
    this.scenarios = whole ? fresh : new Map([...this.scenarios, ...fresh]);
    this.#answered = version;
    this.problem = null;
    this.peopleBasis = peopleBasis;
    if (whole) {
      this.#whole = version;
      this.warnings = warnings;
      this.#showNewcomers();
    }
    this.emit("change");
  }

  #showNewcomers() {
    const arrivals = [...this.scenarios].filter(([id]) => !this.#seen.has(id));
    this.shown = new Set([...this.shown].filter((id) => this.scenarios.has(id)));
    this.#seen = new Set(this.scenarios.keys());
    this.#showWorst(arrivals);
  }
}
