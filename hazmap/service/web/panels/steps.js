/* Each step of the calculation. */
import { h, table } from "../common/dom.js";
import { number } from "../common/numbers.js";
import { say } from "../common/settings.js";

export function stepsPanel({ drawing }) {
  const shown = [...drawing.scenarios].filter(([id]) => drawing.shown.has(id));
  if (!shown.length) return h("p.note", {}, say("page.steps_of_shown"));
  const row = (step) => [
    [step.title, h("small", {}, step.clause)],
    [h("i", {}, step.symbol), `\u00a0= ${step.value == null ? "—" : number(step.value)}`, step.unit && `\u00a0${say(`step_unit.${step.unit}`)}`],
  ];
  return shown.map(([id, scenario]) => h("section", {}, h("h2", {}, id), h("p.note", {}, scenario.label),
    scenario.steps ? table(null, scenario.steps.map(row), { class: "steps" }) : h("p.note", {}, say("page.calculating"))));
}
