/* The site's layers. */
import { button, h } from "../common/dom.js";
import { fieldOf, say } from "../common/settings.js";
import { keyOf } from "../forms/controls.js";
import { card } from "../forms/form.js";
import { TOWN_LAYERS } from "../site/records.js";
import { densityButton, densityCard, isDensity, siteTown, suppliedNote, townSection } from "../town/layers_tab.js";
import { chooseLayer } from "./layer_dialog.js";
import { sitePlansSection } from "./site_plans.js";

export const LAYER_KEYS = [...TOWN_LAYERS, "site_plans"];

export function layersPanel(editor) {
  const { draft } = editor;
  return LAYER_KEYS.map((key) => {
    if (key === "site_plans") return sitePlansSection(editor);
    if (key === "town") return townSection(editor);
    const field = fieldOf("Site", key), many = field.kind === "list";
    const paths = many ? draft.list(key).map((_, index) => [key, index]) : draft.get([key]) ? [[key]] : [];
    const add = async () => {
      const chosen = await chooseLayer(key, { title: field.title, mayJoin: many && paths.length > 0, onlyReal: siteTown(editor)?.is_invented === false });
      if (!chosen) return;
      draft.set([key], many ? [...(chosen.joins ? draft.list(key) : []), chosen.layer] : chosen.layer);
      editor.map.bringIntoView(chosen.bounds);
    };
    const item = { ...(field.item ?? field), main_keys: ["path", "name_field", "group", "people_field", "capacity_field", "kind", "construction"] };
    return h("section", { "data-place": keyOf([key]) }, h("h2", {}, field.title), h("p.error", { role: "alert" }),
      suppliedNote(editor, key) ?? (!paths.length && h("p.note", {}, say(`page.no_${key}`))),
      paths.map((path) => (key === "population" && isDensity(draft.get(path)) ? densityCard(editor, path) : card(editor, path, item, false))),
      h("div.row", {}, button(say("page.choose_layer"), add, { "data-key": `add ${key}`, "aria-label": `${say("page.choose_layer")} ${field.title}` }),
        key === "population" && densityButton(editor)));
  });
}
