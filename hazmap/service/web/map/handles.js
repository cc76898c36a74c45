/* The draft's places on the map, to be dragged with a mouse, a finger or the arrow keys. */
import { Refusal } from "../common/api.js";
import { byKey, h } from "../common/dom.js";
import { latestOnly } from "../common/events.js";
import { keyOf } from "../forms/controls.js";
import { carryInDegrees, changesOf, crsOf, fromDegrees, isCarried, placesIn, toDegrees } from "../site/places.js";
import { keepingPlaces } from "../site/route_places.js";
import { KmHandles } from "./km_handles.js";

const MOST_HANDLES = 250, MOST_NAMES = 30;
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const ownerOf = (place) => keyOf(place.path.slice(0, 2));
const coordinatesOf = (draft, typed) => JSON.stringify([typed, crsOf(draft), draft.get(["grid"])]);

export class Handles {
  places = [];
  #shapes = new Map();
  #drawn = null;
  #drawnCoordinates = null;
  #isPressed = false;
  #isDragging = false;

  constructor(editor) {
    Object.assign(this, { editor, draft: editor.draft, view: editor.map, layer: L.featureGroup().addTo(editor.map.leaflet) });
    this.refresh = latestOnly(() => this.#load());
    this.store = latestOnly(async (places, gesture, kms) => this.draft.setAll([...changesOf(await fromDegrees(this.draft, places)), ...kms], gesture));
    this.kms = new KmHandles(editor);
    this.draft.on("change", () => {
      if (!this.#isDragging) this.#markLag();
      this.refresh();
    });
    this.view.leaflet.on("moveend", () => {
      if (this.#isHeld) this.#drawn = null;
      else if (this.editor.selected) this.#draw();
      else this.#thinNames();
    });
  }

  /* A redraw would take the handle from under the pointer, so it waits. */
  get #isHeld() { return this.#isPressed || this.#isDragging; }

  boundsOf(path) {
    return L.latLngBounds(this.places.filter((place) => !path || ownerOf(place) === keyOf(path)).flatMap((place) => this.view.latLngs(place.points)));
  }

  async #load() {
    if (this.#isHeld) return;
    const typed = placesIn(this.draft.document), coordinates = coordinatesOf(this.draft, typed);
    const state = JSON.stringify([coordinates, typed.map((place) => this.#nameOf(place)), this.editor.selected]);
    if (state === this.#drawn) return;
    /* Coordinates that the server refuses are explained beside their field. */
    const places = await toDegrees(this.draft, typed).catch((error) => (error instanceof Refusal ? [] : Promise.reject(error)));
    if (this.#isHeld) return;
    this.places = places.filter(({ points }) => points.every(([lon, lat]) => Math.abs(lon) <= 180 && Math.abs(lat) <= 90));
    this.#drawn = state;
    this.#drawnCoordinates = coordinates;
    this.#draw();
    this.#markLag();
  }

  /* While the server converts new coordinates the old handles take no pointer: one may now stand for another item. */
  #markLag() {
    this.view.canvas.classList.toggle("lagging", this.#drawnCoordinates !== coordinatesOf(this.draft, placesIn(this.draft.document)));
  }

  #holdUntilPointerUp() {
    const pressing = new AbortController();
    const letGo = () => {
      pressing.abort();
      /* After the click, which needs its handle too. */
      setTimeout(() => {
        this.#isPressed = false;
        this.refresh();
      });
    };
    this.#isPressed = true;
    ["pointerup", "pointercancel"].forEach((name) => addEventListener(name, letGo, { capture: true, signal: pressing.signal }));
  }

  #nameOf(place) {
    return String(this.draft.get([...place.path.slice(0, 2), "id"]) ?? "");
  }

  #draw() {
    const focused = this.view.canvas.contains(document.activeElement) && document.activeElement.dataset.key;
    this.layer.clearLayers();
    this.#shapes.clear();
    for (const place of this.places) {
      const isSelected = ownerOf(place) === keyOf(this.editor.selected);
      this.#shapes.set(place, place.kind === "point" ? this.#pin(place, isSelected) : this.#line(place, isSelected));
    }
    this.kms.follow(this.places);
    this.#thinNames();
    if (focused) (byKey(this.view.canvas, focused) ?? this.view.canvas).focus({ preventScroll: true });
  }

  /* Hide each name that would cover an earlier one. The chosen item's comes first. */
  #thinNames() {
    const names = [".selected", ":not(.selected)"].flatMap((which) => [...this.view.canvas.querySelectorAll(`.handle${which} span`)]);
    const boxes = names.map((name) => name.getBoundingClientRect()), kept = [];
    boxes.forEach((box, index) => {
      const covers = kept.some((other) => box.left < other.right && other.left < box.right && box.top < other.bottom && other.top < box.bottom);
      names[index].style.visibility = covers ? "hidden" : "";
      if (!covers) kept.push(box);
    });
  }

  #pin(place, isSelected) {
    const isOwn = place.path.length === 3, name = this.#nameOf(place), [from] = place.points;
    const kind = !isOwn ? "corner" : place.path[0] === "sources" ? "source" : "receptor";
    const carried = isOwn ? this.places.filter((other) => ownerOf(other) === ownerOf(place) && isCarried(other)) : [place];
    const moved = (to) => carried.map((other) => [other, carryInDegrees(other.points, from, to)]);
    const marker = this.#handle(from, `${kind}${isSelected ? " selected" : ""}`, keyOf(place.path), name, moved);
    if (isOwn && (isSelected || this.places.length <= MOST_NAMES)) marker.getElement().append(h("span", {}, name));
    const select = () => this.editor.select(place.path.slice(0, 2));
    return marker.on({ click: select, dragstart: select, keypress: ({ originalEvent }) => originalEvent.key === "Enter" && select() });
  }

  #line(place, isSelected) {
    const closed = place.kind === "outline", colour = place.path[0] === "sources" && !closed ? "#1d4ed8" : "#1c2530";
    const style = { pane: "routes", color: colour, weight: isSelected ? 5 : 3.5, fill: false, bubblingMouseEvents: false, className: "drawn" };
    const shape = (closed ? L.polygon : L.polyline)(this.view.latLngs(place.points), closed ? { ...style, weight: isSelected ? 3 : 2 } : style);
    shape.on("click", () => this.editor.select(place.path.slice(0, 2))).addTo(this.layer);
    if (isSelected) this.#corners(place, closed);
    return shape;
  }

  #corners(place, closed) {
    const { points } = place, map = this.view.leaflet, frame = map.getBounds().pad(0.1);
    const inView = [...points.keys()].filter((index) => frame.contains(this.view.latLngs(points[index])));
    for (const index of inView.length <= MOST_HANDLES ? inView : []) {
      const key = keyOf([...place.path, index]), name = `${this.#nameOf(place)}: ${index + 1}`;
      const remove = () => points.length > (closed ? 3 : 2)
        && this.draft.setAll([[[...place.path, index], undefined], ...keepingPlaces(this.draft, place.path, points)(points.toSpliced(index, 1))]);
      this.#handle(points[index], "corner", key, name, (at) => [[place, points.with(index, at)]])
        .on({ dblclick: remove, contextmenu: remove, keydown: ({ originalEvent }) => originalEvent.key === "Delete" && remove() });
      const next = points[index + 1] ?? (closed && points[0]);
      const ends = next && [points[index], next].map((end) => map.project(this.view.latLngs(end)));
      if (ends && ends[0].distanceTo(ends[1]) > 44) {
        const { lng, lat } = map.unproject(ends[0].add(ends[1]).divideBy(2));
        this.#handle([lng, lat], "corner between", keyOf([...place.path, index + 1]) + "+", `${name}+`, (at) => [[place, points.toSpliced(index + 1, 0, at)]]);
      }
    }
  }

  /* `moved` tells, for the handle's new position, which places change and to what. */
  #handle(at, kind, key, title, moved) {
    const icon = L.divIcon({ className: `handle ${kind}`, iconSize: [32, 32] });
    const zIndexOffset = (kind.startsWith("source") ? 1000 : 500) + (kind.endsWith("selected") ? 1000 : 0);
    const marker = L.marker(this.view.latLngs(at), { icon, title, draggable: true, autoPan: true, autoPanOnFocus: false, zIndexOffset }).addTo(this.layer);
    Object.assign(marker.getElement(), { ariaLabel: title }).dataset.key = key;
    marker.getElement().addEventListener("pointerdown", ({ button }) => button === 0 && this.#holdUntilPointerUp());
    let keepers = null;
    const follow = () => {
      const { lng, lat } = marker.getLatLng(), changed = moved([lng, lat]);
      for (const [place, points] of changed) {
        const shape = this.#shapes.get(place);
        if (shape !== marker) place.kind === "point" ? shape.setLatLng(this.view.latLngs(points[0])) : shape.setLatLngs(this.view.latLngs(points));
      }
      keepers ??= changed.map(([place]) => keepingPlaces(this.draft, place.path, place.points));
      return this.store(changed.map(([place, points]) => ({ ...place, points })), key, changed.flatMap(([, points], index) => keepers[index](points)));
    };
    const release = () => {
      this.#drawnCoordinates = null;
      this.#markLag();
      return follow().finally(() => {
        this.#isDragging = false;
        this.#drawn = null;
        this.draft.endGesture();
        this.refresh();
      });
    };
    /* On keys and not on focus, which each redraw gives back: the map could never leave the chosen handle. */
    const keepInView = () => this.view.leaflet.panInside(marker.getLatLng(), { padding: [16, 16] });
    const arrive = ({ originalEvent }) => originalEvent.key === "Tab" && keepInView();
    const nudge = ({ originalEvent: event }) => {
      if (!(event.key in ARROWS)) return;
      L.DomEvent.stop(event);
      const map = this.view.leaflet, step = L.point(ARROWS[event.key]).multiplyBy(event.shiftKey ? 25 : 5);
      marker.setLatLng(map.unproject(map.project(marker.getLatLng()).add(step)));
      follow().then(() => kind.includes("between") && byKey(this.view.canvas, key.slice(0, -1))?.focus());
      keepInView();
    };
    return marker.on({ dragstart: () => (this.#isDragging = true), drag: follow, dragend: release, keydown: nudge, keyup: arrive });
  }
}
