import { button, fill, h } from "../common/dom.js";
import { say } from "../common/settings.js";

const FEWEST = { point: 1, line: 2, outline: 3 };

/* Take a point, a line or an outline from clicks, or from Enter at the map's centre. Answers [lon, lat] pairs, or nothing. */
export function sketch(view, kind, { mayType = false, hint } = {}) {
  view.stopSketch?.();
  const map = view.leaflet, corners = [];
  const line = (kind === "outline" ? L.polygon : L.polyline)([], { pane: "routes", color: "#1d4ed8", dashArray: "5 5", interactive: false });
  const marks = L.layerGroup([line]).addTo(map);
  return new Promise((resolve) => {
    const stop = (points) => {
      map.off(onMap);
      removeEventListener("keydown", onKey, true);
      marks.remove();
      fill(view.prompt);
      view.node.classList.remove("sketching");
      view.stopSketch = null;
      view.placePoint = null;
      resolve(points?.map(({ lng, lat }) => [lng, lat]));
    };
    const finish = () => corners.length >= FEWEST[kind] && stop(corners);
    const isNear = (a, b) => b && map.project(a).distanceTo(map.project(b)) < 7;
    const add = (at) => {
      /* A second click on the last corner, or on the first, ends the shape. */
      if (isNear(at, corners.at(-1)) || (kind === "outline" && isNear(at, corners[0]))) return finish();
      corners.push(at);
      if (kind === "point") return finish();
      line.setLatLngs(corners);
      marks.addLayer(L.circleMarker(at, { pane: "routes", radius: 4, color: "#1d4ed8", interactive: false }));
      done.disabled = corners.length < FEWEST[kind];
    };
    const onMap = { click: ({ latlng }) => add(latlng), mousemove: ({ latlng }) => corners.length && line.setLatLngs([...corners, latlng]) };
    const onKey = (event) => {
      if (event.key === "Escape" && event.target.ariaExpanded !== "true") stop();
      else if (event.key === "Enter" && event.target === view.canvas) add(map.getCenter());
      else return;
      event.preventDefault();
      event.stopPropagation();
    };
    const done = button(say("page.done"), finish, { disabled: true, class: "primary" });
    const typeInstead = () => {
      stop(Array(FEWEST[kind]).fill(map.getCenter()).map((at, index) => L.latLng(at.lat + (index === 2) * 0.002, at.lng + (index > 0) * 0.004)));
    };
    fill(view.prompt, h("span", {}, hint || say(`page.sketch_${kind}`), kind === "point" && ` ${say("search.or_find")}`), h("div.row", {}, kind !== "point" && done,
      mayType && button(say("page.type_coordinates"), typeInstead), button(say("page.cancel"), () => stop())));
    view.node.classList.add("sketching");
    view.stopSketch = stop;
    view.placePoint = kind === "point" ? add : null;
    map.closePopup().on(onMap);
    addEventListener("keydown", onKey, true);
    view.canvas.focus({ preventScroll: true });
  });
}
