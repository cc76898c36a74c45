// @ts-check
/* The town that a draft names: its street map, its layers, and the label of an invented one. */
import { get, Refusal } from "../common/api.js";
import { h } from "../common/dom.js";
import { latestOnly } from "../common/events.js";
import { say } from "../common/settings.js";
import { homesLayer, streetMapLayers } from "../shared/streets/layers.js";
import { loadStreets, streetWords } from "./streets.js";

/** @import { StreetMap } from "../shared/streets/unpacking.js" */
/** @import { Draft } from "../site/draft.js" */
/** @import { MapView } from "./view.js" */

/**
 * @typedef {{path: string, layer?: string, name_field?: string, isTown?: boolean}} LayerKeys
 * @typedef {{bounds: number[], districts: string[], facilities: string[], legend: {title: string} | null}} Contents
 * @typedef {{path: string, streets: StreetMap, contents: Contents}} OpenTown
 */

const PAUSE_MS = 500;
const KEYS_WITH_FILES = ["population", "districts", "facilities", "buildings", "roads", "shelters"];

/**
 * A file that the server refuses is explained beside its field.
 * @param {unknown} error
 */
const ignoreRefusal = (error) => (error instanceof Refusal ? null : Promise.reject(error));

/**
 * Call `refresh` now and after each change, but not at every letter of a path that is being typed.
 * @param {Draft} draft
 * @param {() => unknown} refresh
 */
function follow(draft, refresh) {
  let timer = 0;
  draft.on("change", (/** @type {{light: boolean}} */ { light }) => {
    clearTimeout(timer);
    timer = setTimeout(refresh, light ? PAUSE_MS : 0);
  });
  refresh();
}

export class SiteTown {
  streets = L.layerGroup();
  #draft;
  /** @type {unknown} */
  #path = undefined;
  /** @type {Promise<OpenTown | null>} */
  #opening = Promise.resolve(null);

  /**
   * @param {Draft} draft
   * @param {(bounds: number[]) => void} onopen
   */
  constructor(draft, onopen) {
    this.#draft = draft;
    /** @type {OpenTown | null} */
    let drawn = null;
    follow(draft, latestOnly(async () => {
      const town = await this.#open();
      if (town === drawn) return;
      drawn = town;
      this.streets.clearLayers();
      if (!town) return;
      onopen(town.contents.bounds);
      streetMapLayers(town.streets, streetWords()).forEach((layer) => this.streets.addLayer(layer));
    }));
  }

  /**
   * Return the town's layers of one kind, but for those that the site lists itself.
   * @param {string} key
   * @param {LayerKeys[]} own
   * @returns {Promise<LayerKeys[]>}
   */
  async layers(key, own) {
    const town = await this.#open();
    if (!town) return [];
    const { path, contents: { districts, facilities, legend } } = town;
    const names = { districts, facilities, population: legend ? ["buildings"] : [] }[key] ?? [];
    return names.filter((layer) => !own.some((other) => other.path === path && other.layer === layer)).map((layer) => ({ path, layer, name_field: "name", isTown: true }));
  }

  async homes() {
    const town = await this.#open();
    return town && Object.assign(homesLayer(town.streets, streetWords()), { found: { legend: town.contents.legend } });
  }

  #open() {
    const path = this.#draft.get(["town"]);
    if (path !== this.#path) this.#opening = path && typeof path === "string" ? openTown(path).catch(ignoreRefusal) : Promise.resolve(null);
    this.#path = path;
    return this.#opening;
  }
}

/** @param {string} path */
async function openTown(path) {
  const [streets, contents] = await Promise.all([loadStreets(path), get("page/streets/contents", { town: path })]);
  return { path, streets, contents };
}

/**
 * Keep a label on the map for as long as any of the draft's files is of an invented town.
 * @param {MapView} view
 * @param {Draft} draft
 * @param {import("../common/events.js").Emitter & {peopleBasis: {is_invented: boolean} | null}} drawing
 */
export function labelInvention(view, draft, drawing) {
  const label = view.addControl(h("div.invented-town", { hidden: true, title: say("streets.invented_hint") }, say("streets.invented")), "topright");
  let asked = "", hasInventedFile = false;
  const show = () => (label.hidden = !hasInventedFile && !drawing.peopleBasis?.is_invented);
  drawing.on("change", show);
  follow(draft, latestOnly(async () => {
    const layers = KEYS_WITH_FILES.flatMap((key) => draft.get([key]));
    const paths = [draft.get(["town"]), ...layers.map((layer) => layer?.path)].filter((path) => path && typeof path === "string");
    if (asked === paths.join("\n")) return;
    const answer = paths.length > 0 && await get("page/streets/invented", { path: paths }).catch(ignoreRefusal);
    if (answer === null) return;
    [asked, hasInventedFile] = [paths.join("\n"), answer];
    show();
  }));
}
