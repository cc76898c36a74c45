import { Emitter } from "../common/events.js";

const MOST_UNDOS = 200;

/* The site being edited, with undo. A `change` is `light` when it alters values and no form's layout. */
export class Draft extends Emitter {
  #undos = [];
  #redos = [];
  #gesture = null;

  constructor(document) {
    super();
    this.document = document;
    this.text = JSON.stringify(document);
  }

  get hasSources() { return this.list("sources").length + this.list("source_tables").length > 0; }
  get canUndo() { return this.#undos.length > 0; }
  get canRedo() { return this.#redos.length > 0; }

  get(path) {
    return path.reduce((part, key) => (part != null && Object.hasOwn(part, key) ? part[key] : undefined), this.document);
  }

  /* A draft may be anything that a program has saved, so a list is never taken for granted. */
  list(...path) {
    const items = this.get(path);
    return Array.isArray(items) ? items : [];
  }

  set(path, value, gesture) {
    this.setAll([[path, value]], gesture);
  }

  /* Undefined removes a key or an item. Changes with the same `gesture`, such as one drag, undo together. */
  setAll(changes, gesture = null) {
    changes.forEach(([path, value]) => this.#put(path, structuredClone(value)));
    const before = this.text;
    if (before === (this.text = JSON.stringify(this.document))) return;
    if (gesture === null || gesture !== this.#gesture) this.#undos = [...this.#undos.slice(-MOST_UNDOS), before];
    this.#gesture = gesture;
    this.#redos = [];
    this.emit("change", { light: gesture !== null });
  }

  append(path, item) {
    this.set(path, [...this.list(...path), item]);
  }

  endGesture() {
    this.#gesture = null;
  }

  undo() { this.#travel(this.#undos, this.#redos); }
  redo() { this.#travel(this.#redos, this.#undos); }

  #travel(from, to) {
    if (!from.length) return;
    to.push(this.text);
    this.document = JSON.parse((this.text = from.pop()));
    this.#gesture = null;
    this.emit("change", { light: false });
  }

  #put(path, value) {
    if (!path.length) {
      this.document = value;
      return;
    }
    const outer = path.slice(0, -1), key = path.at(-1);
    if (Object(this.get(outer)) !== this.get(outer)) {
      if (value === undefined) return;
      this.#put(outer, typeof key === "number" ? [] : {});
    }
    const parent = this.get(outer);
    /* Defined and not assigned, since a user's key may be __proto__. */
    if (value !== undefined) Object.defineProperty(parent, key, { value, enumerable: true, writable: true, configurable: true });
    else if (Array.isArray(parent)) parent.splice(key, 1);
    else delete parent[key];
  }
}
