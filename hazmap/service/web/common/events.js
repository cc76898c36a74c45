export class Emitter {
  #listeners = {};

  on(name, listener) {
    (this.#listeners[name] ??= []).push(listener);
  }

  emit(name, detail = {}) {
    this.#listeners[name]?.forEach((listener) => listener(detail));
  }

  /* Answers that arrive after a screen has closed then reach nobody. */
  close() {
    this.#listeners = {};
  }
}

/* Run one call at a time. Of those asked for meanwhile only the last is made, so a drag never builds up a queue. */
export function latestOnly(task) {
  let waiting = null, running = null;
  const drain = async () => {
    try {
      while (waiting) {
        const next = waiting;
        waiting = null;
        await task(...next);
      }
    } finally {
      running = null;
    }
  };
  return (...parameters) => {
    waiting = parameters;
    return (running ??= drain());
  };
}

const PRESSABLE = "button, a, summary", REPEATABLE = "[data-repeats], .leaflet-control-zoom a";

/* Make a double click, or a key that is held down, press a control once. The first press may shift a list or open a
   dialog, and the second would then act on something that the user never chose. */
export function ignoreRepeatedPresses() {
  let first = null;
  const ignore = (event) => {
    event.preventDefault();
    event.stopImmediatePropagation();
  };
  const onMouse = (event) => {
    const control = event.target.closest?.(PRESSABLE);
    if (event.detail <= 1) {
      if (event.type === "mousedown") first = control;
    } else if ((first || control) && !(control === first && control.matches(REPEATABLE))) {
      ignore(event);
    }
  };
  ["mousedown", "click", "dblclick"].forEach((name) => addEventListener(name, onMouse, true));
  addEventListener("keydown", (event) => {
    const { key, target } = event;
    if (!event.repeat || target.matches(`textarea, ${REPEATABLE}`)) return;
    if (key === "Enter" || (key === " " && target.matches(PRESSABLE)) || (key === "Delete" && !target.matches("input"))) ignore(event);
  }, true);
}
