import { fill, h } from "../common/dom.js";
import { fieldOf, say } from "../common/settings.js";
import { scenariosOf } from "../site/items.js";
import { cloudLayer } from "./findings.js";

const STEP_MIN = 5;
/* Each is a whole number of the one before, so the moments stay round as the steps grow. */
const STEPS_S = [1, 5, 10, 30, 60, 300, 600, 1800, 3600, 21600];

/* RD 52's time is an input, and a cloud's moment is only a view, so each has its own slider. */
export function hoursSlider(view, draft, drawing) {
  const cloud = momentSlider(view, draft, drawing), hours = inputSlider(draft, drawing, cloud.goTo);
  const node = h("div.card.hours", {}, cloud.node, hours);
  const show = () => {
    node.hidden = hours.hidden && cloud.node.hidden;
    hours.querySelector("small").hidden = cloud.node.hidden;
  };
  draft.on("change", show);
  drawing.on("change", show);
  show();
  return node;
}

/* Steps grow with the time, so that a burst's first minute and its pool's last hour can both be seen. */
function momentsUntil(end) {
  const moments = [0];
  for (let time = 0; time < end; moments.push(time)) {
    time += STEPS_S.findLast((step) => step <= Math.max(1, time / 12, end / 500) && time % step === 0);
  }
  return moments;
}

function duration(seconds) {
  const parts = { "page.hours": Math.floor(seconds / 3600), "unit.minutes": Math.floor(seconds / 60) % 60, "cloud.seconds": seconds % 60 };
  return Object.entries(parts).filter(([, value]) => value).map(([key, value]) => say(key, { value })).join(" ") || say("cloud.seconds", { value: 0 });
}

/* Shows where the clouds that are followed in time are at one moment. */
function momentSlider(view, draft, drawing) {
  let seconds = 0, moments = [0];
  const followed = () => [...drawing.shown].filter((id) => drawing.scenarios.get(id)?.cloud);
  const output = h("b"), legend = h("div.levels"), notes = h("small");
  const slider = h("input", { type: "range", id: "moment", min: 0, step: 1, oninput: () => goTo(moments[slider.value]) });
  const node = h("div", {}, h("div.heading", {}, h("label", { for: "moment" }, say("cloud.moment")), output), slider);
  /* The card stands on the map's foot. Text that comes and goes is above the sliders, which must stay under the pointer. */
  node.prepend(legend, notes);
  const draw = cloudLayer(view, draft, (outlines) => {
    const keys = new Map(outlines.map((outline) => [outline.title + outline.colour, outline]));
    fill(legend, [...keys.values()].map(({ title, colour }) => h("small", {}, h("i.swatch", { style: { "--line": colour, "--fill": colour } }), title)),
      outlines.length > 0 && outlines.every((outline) => !outline.reach_m) && h("small.gone", {}, say("cloud.below_levels")));
  });
  const show = () => {
    const ids = followed(), clouds = ids.map((id) => drawing.scenarios.get(id).cloud);
    draw(ids, seconds);
    node.hidden = !ids.length;
    if (node.hidden) return;
    const end = Math.max(...clouds.map((cloud) => cloud.clears_s));
    /* A moment that came from another cloud or from the other slider stays on the scale. */
    moments = [...new Set([...momentsUntil(end), seconds])].sort((a, b) => a - b);
    slider.max = moments.length - 1;
    slider.value = moments.indexOf(seconds);
    slider.ariaValueText = output.textContent = duration(seconds);
    notes.textContent = seconds ? [...new Set(clouds.map((cloud) => cloud.note))].join(" ") : say("cloud.view_only");
  };
  const goTo = (time) => {
    seconds = time;
    show();
  };
  drawing.on("change", show);
  show();
  return { node, goTo: (time) => node.hidden || goTo(time) };
}

/* Sets `hours` in the scenarios on the map whose models have it. */
function inputSlider(draft, drawing, onMoved) {
  const hoursOf = (scenario) => fieldOf(scenario.model, "hours");
  const timed = () => scenariosOf(draft).filter((scenario) => drawing.shown.has(scenario.id) && hoursOf(scenario));
  const slider = h("input", {
    type: "range", id: "hours", min: STEP_MIN, step: STEP_MIN,
    oninput: () => {
      onMoved(60 * slider.value);
      draft.setAll(timed().map(({ path }) => [[...path, "hours"], +(slider.value / 60).toFixed(4)]), "hours");
    },
    onchange: () => draft.endGesture(),
  });
  const output = h("b"), node = h("div", {}, h("div.heading", {}, h("label", { for: "hours" }, say("page.since_accident")), output), slider, h("small", {}, say("cloud.sets_hours")));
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
