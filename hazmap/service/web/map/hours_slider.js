import { h } from "../common/dom.js";
import { fieldOf, say } from "../common/settings.js";
import { scenariosOf } from "../site/items.js";

const STEP_MIN = 5;

/* Sets `hours` in the scenarios on the map whose models have it. */
export function hoursSlider(draft, drawing) {
  const hoursOf = (scenario) => fieldOf(scenario.model, "hours");
  const timed = () => scenariosOf(draft).filter((scenario) => drawing.shown.has(scenario.id) && hoursOf(scenario));
  const slider = h("input", {
    type: "range", id: "hours", min: STEP_MIN, step: STEP_MIN,
    oninput: () => draft.setAll(timed().map(({ path }) => [[...path, "hours"], +(slider.value / 60).toFixed(4)]), "hours"),
    onchange: () => draft.endGesture(),
  });
  const output = h("b"), node = h("div.card.hours", {}, h("div.heading", {}, h("label", { for: "hours" }, say("page.since_accident")), output), slider);
  const show = () => {
    const scenarios = timed(), times = new Set(scenarios.map((scenario) => Math.round(60 * (scenario.hours ?? hoursOf(scenario).default))));
    const [time] = times, hours = Math.floor(time / 60);
    node.hidden = !Number.isFinite(time);
    if (node.hidden) return;
    slider.max = Math.max(Number(slider.max), 60 * hoursOf(scenarios[0]).default, time);
    slider.value = time;
    const words = [hours > 0 && say("page.hours", { value: hours }), (time % 60 > 0 || !hours) && say("unit.minutes", { value: time % 60 })];
    slider.ariaValueText = output.textContent = times.size > 1 ? say("page.times_differ") : words.filter(Boolean).join(" ");
  };
  draft.on("change", show);
  drawing.on("change", show);
  show();
  return node;
}
