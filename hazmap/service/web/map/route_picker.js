// @ts-check
/* A route picked from a layer of lines: the user clicks its ends, and the server finds the way between them. */
import { post, Refusal } from "../common/api.js";
import { button, fill, h, select } from "../common/dom.js";
import { distance } from "../common/numbers.js";
import { say } from "../common/settings.js";
import { chooseLayer } from "../panels/layer_dialog.js";
import { definitionOf, fromDegrees, valueOf } from "../site/places.js";
import { layerTiles } from "./tiles.js";

/** @typedef {{ title: string, layer: Record<string, string> }} Network */
/** @typedef {{ points: number[][], length_m: number, caution: string | null }} Way */

const LAYER_KEYS = ["path", "layer", "crs", "encoding"];
const REACH_PX = 40, SAME_CLICK_PX = 7;
/** @type {Way} */
const NO_WAY = { points: [], length_m: 0, caution: null };

/**
 * Answers with a line for the draft, in its own coordinates, or with nothing.
 * @param {any} editor
 */
export async function pickRoute({ draft, map: view }) {
  view.stopSketch?.();
  const town = draft.get(["town"]);
  const ofTown = (town ? ["railways", "roads"] : []).map((layer) => ({ title: say(`search.town_${layer}`), layer: { path: town, layer } }));
  const own = draft.list("roads").filter((/** @type {any} */ layer) => typeof layer?.path === "string");
  /** @type {Network[]} */
  const networks = [...ofTown, ...await Promise.all(own.map((/** @type {any} */ layer) => networkOf(draft, layer)))];
  const another = async () => {
    const chosen = await chooseLayer("roads", { title: say("search.line_layer") });
    return chosen && networkOf(draft, chosen.layer);
  };
  if (!networks.length) networks.push(await another());
  /** @type {number[][] | undefined} */
  const points = networks[0] && await new Promise((resolve) => new RoutePicker(view, networks, another, resolve));
  return points && valueOf((await fromDegrees(draft, [{ kind: "line", points }]))[0]);
}

/**
 * @param {any} draft
 * @param {Record<string, string>} spec
 * @returns {Promise<Network>}
 */
async function networkOf(draft, spec) {
  /** @type {Record<string, string>} */
  const resolved = { ...spec, crs: await definitionOf(draft, spec.crs) };
  const layer = Object.fromEntries(LAYER_KEYS.map((key) => [key, resolved[key]]).filter(([, value]) => value));
  return { title: [spec.path.split("/").at(-1), spec.layer].filter(Boolean).join(": "), layer };
}

class RoutePicker {
  /** @type {{ click: L.LatLng, reachM: number, way: Way }[]} The way as it was after each click. */
  #steps = [];
  /** @type {Promise<unknown>} Presses wait their turn, so that a quick second click is not lost. */
  #queue = Promise.resolve();
  #isOver = false;
  #listening = new AbortController();
  #background = L.layerGroup();
  #marks = L.layerGroup();
  #status = h("span");
  #problem = h("p.error", { role: "alert" });
  #done = button(say("page.done"), () => this.#inTurn(() => this.#finish()), { class: "primary" });
  #back = button(say("search.undo_point"), () => this.#inTurn(() => this.#show(this.#steps.slice(0, -1))));
  #onClick = (/** @type {L.LeafletMouseEvent} */ { latlng }) => this.#add(latlng);

  /**
   * @param {any} view
   * @param {Network[]} networks
   * @param {() => Promise<Network | undefined>} another
   * @param {(points?: number[][]) => void} resolve
   */
  constructor(view, networks, another, resolve) {
    this.view = view;
    /** @type {L.Map} */
    this.map = view.leaflet;
    this.networks = networks;
    this.network = networks[0];
    this.another = another;
    this.resolve = resolve;
    this.map.closePopup().on("click", this.#onClick).addLayer(this.#background).addLayer(this.#marks);
    addEventListener("keydown", (event) => this.#press(event), { capture: true, signal: this.#listening.signal });
    view.node.classList.add("sketching");
    view.stopSketch = () => this.#stop();
    this.#use(this.network);
  }

  get #way() { return this.#steps.at(-1)?.way ?? NO_WAY; }

  /** @param {Network} network */
  #use(network) {
    this.network = network;
    if (!this.networks.includes(network)) this.networks.push(network);
    const options = [...this.networks.map(({ title }, index) => ({ value: index, title })), { value: -1, title: say("search.another_layer") }];
    const onchange = async () => {
      const chosen = this.networks[list.value] ?? await this.another() ?? this.network;
      this.#inTurn(() => this.#use(chosen));
    };
    const list = select(options, this.networks.indexOf(network), { "aria-label": say("search.line_layer"), onchange });
    this.#background.clearLayers().addLayer(layerTiles(network.layer, {}, { pane: "routes", className: "network" }));
    fill(this.view.prompt, h("div.route-picker", {}, this.#status, this.#problem,
      h("div.row", {}, list, this.#done, this.#back, button(say("page.cancel"), () => this.#stop()))));
    this.#show([]);
    this.view.canvas.focus({ preventScroll: true });
  }

  /** @param {() => unknown} work */
  #inTurn(work) {
    const turn = this.#queue.then(() => this.#isOver || work());
    this.#queue = turn.catch(() => {});
    return turn;
  }

  /** @param {L.LatLng} click */
  #add(click) {
    const { map } = this, pixel = map.project(click), reachM = Math.min(click.distanceTo(map.unproject(pixel.add([REACH_PX, 0]))), 100_000);
    this.#inTurn(async () => {
      const last = this.#steps.at(-1), steps = [...this.#steps, { click, reachM }];
      if (last && map.project(last.click).distanceTo(map.project(click)) < SAME_CLICK_PX) return this.#finish();
      const points = steps.map((step) => [step.click.wrap().lng, step.click.lat]);
      const body = { layer: this.network.layer, points, within_m: Math.max(...steps.map((step) => step.reachM)) };
      const answer = await post("page/route", body).catch((problem) => (problem instanceof Refusal ? { problem } : Promise.reject(problem)));
      if (answer.problem) this.#problem.textContent = answer.problem.cause;
      else if (!this.#isOver) this.#show([...this.#steps, { click, reachM, way: answer }]);
    });
  }

  /** @param {{ click: L.LatLng, reachM: number, way: Way }[]} steps */
  #show(steps) {
    this.#steps = steps;
    const { points, length_m: length, caution } = this.#way, style = { pane: "routes", color: "#1d4ed8", interactive: false };
    this.#marks.clearLayers();
    if (points.length) this.#marks.addLayer(L.polyline(this.view.latLngs(points), { ...style, weight: 5 }));
    for (const { way } of steps) this.#marks.addLayer(L.circleMarker(this.view.latLngs(way.points.at(-1)), { ...style, radius: 6, fillColor: "#fff", fillOpacity: 1 }));
    this.#status.textContent = points.length > 1 ? say("search.pick_more", { length: distance(length) }) : say(steps.length ? "search.pick_end" : "search.pick_start");
    this.#problem.textContent = caution;
    this.#done.disabled = points.length < 2;
    this.#back.disabled = !steps.length;
  }

  /** @param {KeyboardEvent} event */
  #press(event) {
    if (event.key === "Escape" && !document.querySelector("dialog[open], .search [aria-expanded='true']")) this.#stop();
    else if (event.key === "Enter" && event.target === this.view.canvas) this.#add(this.map.getCenter());
    else return;
    event.preventDefault();
    event.stopPropagation();
  }

  #finish() {
    if (this.#way.points.length > 1) this.#stop(this.#way.points);
  }

  /** @param {number[][]} [points] */
  #stop(points) {
    this.#isOver = true;
    this.#listening.abort();
    this.map.off("click", this.#onClick).removeLayer(this.#background).removeLayer(this.#marks);
    fill(this.view.prompt);
    this.view.node.classList.remove("sketching");
    this.view.stopSketch = null;
    this.resolve(points);
  }
}
