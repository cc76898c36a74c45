// @ts-check
/* The handles that slide along a route, and set where its accidents happen. */
import { h } from "../common/dom.js";
import { typed } from "../common/numbers.js";
import { say } from "../common/settings.js";
import { Chainage } from "../site/chainage.js";
import { isRoute, kmGroups } from "../site/route_places.js";

/** @typedef {import("../site/route_places.js").Path} Path */
/** @typedef {{ line: Chainage, km: number, paths: Path[] }} Spot */

/** @type {Record<string, number>} */
const STEPS_KM = { ArrowRight: 0.01, ArrowUp: 0.01, ArrowLeft: -0.01, ArrowDown: -0.01, PageUp: 1, PageDown: -1, Home: -1e6, End: 1e6 };

export class KmHandles {
  /** @type {{ path: Path, points: number[][] }[]} */
  #routes = [];
  /** @type {Map<string, KmHandle>} */
  #handles = new Map();
  #typed = "";

  /** @param {any} editor */
  constructor(editor) {
    this.editor = editor;
    /* While a route is being reshaped, its kilometres belong to a line that is not yet known in degrees. */
    editor.draft.on("change", () => this.#typedRoutes() === this.#typed && this.#draw());
  }

  /** @param {{ path: Path, points: number[][] }[]} places The draft's places, in degrees. */
  follow(places) {
    this.#typed = this.#typedRoutes();
    this.#routes = places.filter(({ path, points }) => isRoute(path) && points.length > 1);
    this.#draw();
  }

  #typedRoutes() {
    return JSON.stringify(this.editor.draft.list("sources").map((/** @type {any} */ source) => source?.route));
  }

  /* Handles are moved and not made anew, so that each keeps the pointer and the keyboard. */
  #draw() {
    if ([...this.#handles.values()].some((handle) => handle.isDragged)) return;
    const before = this.#handles;
    this.#handles = new Map();
    for (const { path, points } of this.#routes) {
      let line = null;
      for (const [km, paths] of kmGroups(this.editor.draft, path)) {
        const key = JSON.stringify(paths[0]), spot = { line: (line ??= new Chainage(points)), km, paths };
        this.#handles.set(key, (before.get(key) ?? new KmHandle(this.editor, spot)).show(spot));
      }
    }
    before.forEach((handle, key) => this.#handles.has(key) || handle.marker.remove());
  }
}

/* The pointer may be let go beside the line, and the browser then takes the drag for a click on the map. */
function ignoreClosingClick() {
  const ignore = (/** @type {Event} */ event) => event.stopPropagation();
  addEventListener("click", ignore, true);
  setTimeout(() => removeEventListener("click", ignore, true));
}

class KmHandle {
  isDragged = false;

  /**
   * @param {any} editor
   * @param {Spot} spot
   */
  constructor(editor, spot) {
    this.editor = editor;
    this.spot = spot;
    const icon = L.divIcon({ className: "handle km", iconSize: [32, 32] });
    this.marker = L.marker([0, 0], { icon, draggable: true, autoPan: true, autoPanOnFocus: false, zIndexOffset: 3000 }).addTo(editor.map.leaflet);
    this.node = /** @type {HTMLElement} */ (this.marker.getElement());
    this.label = this.node.appendChild(h("span"));
    Object.assign(this.node, { role: "slider", ariaValueMin: "0" });
    this.node.addEventListener("keydown", (event) => this.#press(event));
    this.node.addEventListener("keyup", ({ key }) => key === "Tab" && this.#keepInView());
    this.node.addEventListener("blur", () => editor.draft.endGesture());
    const select = () => editor.select(this.spot.paths[0].slice(0, 2));
    this.marker.on({
      click: select,
      dragstart: () => {
        this.isDragged = true;
        select();
      },
      drag: () => {
        const { lng, lat } = this.marker.getLatLng();
        this.#move(this.spot.line.nearestKm([lng, lat], this.spot.km));
      },
      dragend: () => {
        this.isDragged = false;
        editor.draft.endGesture();
        this.show(this.spot);
        ignoreClosingClick();
      },
    });
  }

  /** @param {Spot} spot */
  show(spot) {
    const { line, km, paths } = (this.spot = spot), text = say("unit.kilometres", { value: typed(km) });
    const names = paths.map((path) => this.editor.draft.get([...path.slice(0, -1), "id"])).join(", ");
    const title = say("search.km_handle", { scenarios: names });
    this.marker.setLatLng(this.editor.map.latLngs(line.at(km)));
    this.label.textContent = text;
    Object.assign(this.node, { title, ariaLabel: title, ariaValueMax: line.lengthKm, ariaValueNow: km, ariaValueText: text });
    return this;
  }

  /** @param {number} km */
  #move(km) {
    const { paths } = this.show({ ...this.spot, km }).spot;
    this.editor.draft.setAll(paths.map((path) => [path, km]), `slide ${paths[0]}`);
  }

  /** @param {KeyboardEvent} event */
  #press(event) {
    const { key, shiftKey } = event, { line, km, paths } = this.spot;
    if (!(key in STEPS_KM) && key !== "Delete") return;
    L.DomEvent.stop(event);
    if (key === "Delete") {
      this.editor.map.canvas.focus({ preventScroll: true });
      return this.editor.draft.setAll(paths.map((path) => [path, undefined]));
    }
    this.#move(line.fitted(line.fitted(km) + STEPS_KM[key] * (shiftKey ? 10 : 1)));
    this.#keepInView();
  }

  #keepInView() {
    this.editor.map.leaflet.panInside(this.marker.getLatLng(), { padding: [40, 40] });
  }
}
