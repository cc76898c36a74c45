import { button, h } from "../common/dom.js";
import { fieldOf, say } from "../common/settings.js";
import { keyOf } from "../forms/controls.js";
import { card } from "../forms/form.js";
import { fitPlan, planBounds } from "../map/site_plans.js";
import { TOWN_LAYERS } from "../site/records.js";
import { chooseLayer } from "./layer_dialog.js";
import { placePlan } from "./plan_placing.js";

export function sitePlansSection(editor) {
  const { draft, map } = editor, field = fieldOf("Site", "site_plans");
  const place = async (index, start) => {
    const { plan, floats } = (await placePlan(editor, start)) ?? {};
    if (!plan) return;
    /* The layers of some town cannot go with a plan that is nowhere. */
    const nowhere = floats ? [[["crs"], "plan"], ...TOWN_LAYERS.map((key) => [[key], undefined])] : [];
    draft.setAll([[["site_plans", index], floats ? { north_deg: 0, ...plan } : plan], ...nowhere]);
    map.fit(planBounds(map, (await fitPlan(draft, draft.get(["site_plans", index]))).corners));
  };
  const add = async () => {
    const chosen = await chooseLayer("site_plans", { title: field.title });
    if (chosen) await place(draft.list("site_plans").length, { path: chosen.layer.path });
  };
  return h("section", { "data-place": keyOf(["site_plans"]) }, h("h2", {}, field.title), h("p.error", { role: "alert" }),
    draft.list("site_plans").map((plan, index) => [
      card(editor, ["site_plans", index], { ...field.item, main_keys: ["path", "opacity"] }, false),
      h("p", {}, button(say("page.place_plan"), () => place(index, plan), { "data-key": `place ${index}` })),
    ]),
    !draft.list("site_plans").length && h("p.note", {}, say("page.no_site_plans")),
    button(say("page.choose_layer"), add, { "data-key": "add site_plans", "aria-label": `${say("page.choose_layer")} ${field.title}` }));
}
