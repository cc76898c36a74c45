// @ts-check
/* In a route's form: whether its accident is at one place, or anywhere on the line. */
import { toast } from "../common/dialogs.js";
import { button, h } from "../common/dom.js";
import { typed } from "../common/numbers.js";
import { say } from "../common/settings.js";
import { Chainage } from "../site/chainage.js";
import { inDegrees, kmGroups, kmPaths } from "../site/route_places.js";

/**
 * @param {any} editor
 * @param {import("../site/route_places.js").Path} source
 */
export function routePlace(editor, source) {
  const { draft, map: view } = editor, title = say("search.km_title");
  if (!kmPaths(draft, source).length) return null;
  const setAll = (/** @type {number | undefined} */ km) => draft.setAll(kmPaths(draft, source).map((path) => [path, km]));
  const toggle = async () => {
    if (kmGroups(draft, source).size) return setAll(undefined);
    const points = await inDegrees(draft, draft.get([...source, "route"]));
    if (!points) return toast(say("search.km_needs_line"));
    const line = new Chainage(points), { lng, lat } = view.leaflet.getCenter(), km = line.nearestKm([lng, lat]);
    setAll(km);
    view.leaflet.panInside(view.latLngs(line.at(km)), { padding: [60, 60] });
  };
  const action = button("", toggle, { "data-key": "toggle place" }), note = h("small");
  const sync = () => {
    const groups = kmGroups(draft, source), places = [...groups.keys()].map((km) => say("unit.kilometres", { value: typed(km) })).join("; ");
    const isPartial = [...groups.values()].flat().length < kmPaths(draft, source).length;
    action.textContent = say(groups.size ? "search.km_remove" : "search.km_add");
    note.textContent = groups.size ? say(isPartial ? "search.km_some" : "search.km_set", { places }) : say("search.km_unset");
  };
  sync();
  const section = h("section.group", { "aria-label": title, "data-sync": true }, h("div.heading", {}, h("h3", {}, title), action), note);
  return Object.assign(section, { sync });
}
