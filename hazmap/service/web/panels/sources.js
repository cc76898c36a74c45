/* The things on the map: sources, receptors, areas and risk profiles. */
import { get } from "../common/api.js";
import { toast } from "../common/dialogs.js";
import { button, h } from "../common/dom.js";
import { fieldOf, mayEdit, say, settings } from "../common/settings.js";
import { form, removing } from "../forms/form.js";
import { pickRoute } from "../map/route_picker.js";
import { freshId, newScenario } from "../site/items.js";
import { crsOf } from "../site/places.js";
import { chooseLayer } from "./layer_dialog.js";
import { routePlace } from "./route_place.js";

const TOOLS = {
  source: { list: "sources", key: "location", kind: "point" },
  route: { list: "sources", key: "route", kind: "line" },
  river: { list: "sources", key: "route", kind: "line" },
  receptor: { list: "receptors", key: "location", kind: "point" },
  area: { list: "areas", key: "outline", kind: "outline" },
  transect: { list: "transects", key: "line", kind: "line" },
};
export const MAP_LISTS = [...new Set(Object.values(TOOLS).map((tool) => tool.list))];

export async function addItem(editor, name, isPicked = false) {
  const { draft } = editor, { list, key, kind } = TOOLS[name];
  const place = await (isPicked ? pickRoute(editor) : editor.sketch(kind, { mayType: true, hint: name === "river" && say("page.sketch_river") }));
  if (!place) return;
  const item = { id: freshId(say(`page.${name}`), MAP_LISTS.flatMap((other) => draft.list(other))), [key]: place };
  draft.append([list], list === "sources" ? { ...item, scenarios: [newScenario(draft, name === "river")] } : item);
  editor.select([list, draft.list(list).length - 1]);
  editor.focusFirstBlank();
}

export function sourcesPanel(editor) {
  return MAP_LISTS.includes(editor.selected?.[0]) ? itemForm(editor, editor.selected) : overview(editor);
}

function overview(editor) {
  const tool = (name) => button(`+ ${say(`page.${name}`)}`, () => addItem(editor, name), { "data-key": `add ${name}`, class: name === "source" && "primary" });
  return MAP_LISTS.map((list) => h("section", {}, h("h2", {}, fieldOf("Site", list).title),
    h("ul.items", {}, editor.draft.list(list).map((item, index) => h("li", {},
      button([h("b", {}, item?.id ?? index + 1), h("small", {}, describe(item))], () => editor.select([list, index], { pan: true }), { "data-key": `${list} ${index}` }),
      removing(editor, [list, index], item?.id)))),
    h("div.row", {}, Object.keys(TOOLS).filter((name) => TOOLS[name].list === list).map(tool),
      list === "sources" && button(`+ ${say("search.pick_route")}`, () => addItem(editor, "route", true), { "data-key": "pick route" }),
      list === "sources" && mayEdit && button(say("page.from_table"), () => addFromTable(editor), { "data-key": "add table" })),
    list === "sources" && editor.draft.list("source_tables").length > 0 && form(editor, "Site", [], { only: ["source_tables"] })));
}

async function addFromTable(editor) {
  const { draft } = editor, chosen = await chooseLayer("sources", { title: say("page.from_table") });
  if (!chosen) return;
  const { sources, warnings } = await get("sources", { path: chosen.layer.path, crs: crsOf(draft) });
  draft.set(["sources"], [...draft.list("sources"), ...sources]);
  toast([say("page.source_count", { count: sources.length }), ...warnings.map(({ message }) => message)].join(". "));
  await editor.handles.refresh();
  editor.map.fit(editor.handles.boundsOf(null));
}

function describe(item) {
  const kinds = fieldOf("Equipment", "kind").options;
  const models = [item?.scenarios].flat().map((scenario) => settings.forms[scenario?.model]?.title);
  return [...new Set([kinds.find(({ value }) => value === item?.equipment?.kind)?.title, ...models].filter(Boolean))].join(", ");
}

function itemForm(editor, path) {
  const name = fieldOf("Site", path[0]).item.form, id = editor.draft.get([...path, "id"]);
  const remove = () => {
    editor.select(null);
    editor.draft.set(path, undefined);
  };
  const first = name === "Source" ? ["scenarios", ...(editor.draft.get([...path, "equipment"]) ? ["equipment"] : [])] : [];
  const place = editor.draft.get([...path, "route"]) ? "route" : "location";
  const rest = name === "Source" ? { except: [...first, ...(place === "route" ? [] : ["route"])], main: ["id", place, "equipment", "bund"] } : {};
  return [
    h("div.heading", {}, button(`← ${say("page.back")}`, () => editor.select(null), { "data-key": "back" }),
      button(say("page.remove"), remove, { "aria-label": `${say("page.remove")}: ${id}` })),
    name === "Source" && routePlace(editor, path),
    first.length > 0 && form(editor, name, path, { only: first }),
    form(editor, name, path, rest),
  ];
}
