// @ts-check
/* The map follows coordinates that are typed in a form, once they look finished. */

const PAUSE_MS = 900;
/* From farther out than this a town is a dot, so a place that is "in view" still cannot be seen. */
const FARTHEST_ZOOM = 9, CLOSE_ZOOM = 14;
/* Degrees to a kilometre or better, or metres in a national system. */
const LOOKS_WHOLE = /[.,]\d{2}|\d{6}/;

/**
 * Watch the boxes of one place. The map moves on Enter, when the last of them is left, and at a pause after a whole number.
 * @param {any} editor
 * @param {(string | number)[]} path
 * @param {(HTMLInputElement | HTMLTextAreaElement)[]} boxes
 */
export function followTyping(editor, path, boxes) {
  let pause = 0, isPending = false;
  const reveal = () => {
    clearTimeout(pause);
    if (isPending) bringIntoView(editor, path);
    isPending = false;
  };
  for (const box of boxes) {
    box.addEventListener("input", () => {
      clearTimeout(pause);
      isPending = true;
      if (box instanceof HTMLInputElement && boxes.every(({ value }) => LOOKS_WHOLE.test(value))) pause = setTimeout(reveal, PAUSE_MS);
    });
    box.onkeydown = ({ key }) => key === "Enter" && box instanceof HTMLInputElement ? reveal() : undefined;
    box.addEventListener("blur", (event) => {
      clearTimeout(pause);
      const next = /** @type {FocusEvent} */ (event).relatedTarget;
      /* A press on the map leaves the box too, and the map must not move from under the pointer. */
      if (editor.map.canvas.contains(next)) isPending = false;
      else if (!boxes.some((other) => other === next)) reveal();
    });
  }
}

/**
 * @param {any} editor
 * @param {(string | number)[]} path
 */
async function bringIntoView({ handles, map: view }, path) {
  await handles.refresh();
  const place = handles.places.find((/** @type {{ path: unknown }} */ each) => String(each.path) === String(path));
  if (!place || !view.canvas.isConnected) return;
  /** @type {L.Map} */
  const map = view.leaflet;
  const bounds = L.latLngBounds(view.latLngs(place.points)), isFar = map.getZoom() < FARTHEST_ZOOM;
  if (!isFar && map.getBounds().intersects(bounds)) return;
  view.isPlaced = true;
  if (place.kind === "point") map.setView(bounds.getCenter(), isFar ? CLOSE_ZOOM : map.getZoom(), { animate: false });
  else view.fit(bounds);
}
