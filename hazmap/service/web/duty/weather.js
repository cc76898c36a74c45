// @ts-check
/* The weather as the officer knows it, and the winds that followed. */
import { button, fill, h, refill } from "../common/dom.js";
import { number } from "../common/numbers.js";
import { say } from "../common/settings.js";
import { MINUTE_MS } from "./clock.js";
import { assumedMark, choices, numberField, step } from "./fields.js";
import { askTurn } from "./turn.js";
import { windControls, windFrom } from "./wind.js";

/** @import { Incident } from "./incident.js" */

const SETTLES_MS = 2 * MINUTE_MS;
const MOST_TURNS = 12;
const WARMEST_SNOW_C = 10;

/**
 * A first wind that is overwritten takes the covered ground with it. So once that wind has been acted on, or has stood
 * for a while, its controls give way to two buttons, and the officer must say whether it has turned or was wrong.
 * @param {Incident} incident
 */
function winds(incident) {
  const { dial, degrees, speed, sentence } = windControls(incident), list = h("ol.winds");
  const firstWind = () => `${incident.told.wind_from_deg} ${incident.told.wind_speed_m_s}`;
  const isBlank = (/** @type {"wind_from_deg" | "wind_speed_m_s"} */ key) => incident.told[key] === undefined && !incident.faults.has(key);
  let seen = firstWind(), changedMs = Date.now(), isSettled = false, isSpeedSettled = false;

  const settle = () => {
    isSettled = !isBlank("wind_from_deg") && !incident.faults.has("wind_from_deg");
    isSpeedSettled = isSettled && !isBlank("wind_speed_m_s") && !incident.faults.has("wind_speed_m_s");
    show();
  };
  const turn = button(say("duty.turned"), async () => {
    const wind = await askTurn(incident);
    if (!wind) return;
    incident.tell({ later_winds: [...(incident.told.later_winds ?? []), wind] });
    settle();
  }, { class: "turn" });
  const correct = button(say("duty.correct_wind"), () => {
    [isSettled, isSpeedSettled, changedMs] = [false, false, Date.now()];
    show();
    degrees.input.focus();
  });
  const takeBack = () => {
    incident.tell({ later_winds: incident.told.later_winds?.slice(0, -1) });
    turn.focus();
  };
  const speedLine = h("div.line", {}, speed.node, assumedMark(incident, "wind_speed", () => isBlank("wind_speed_m_s")));
  const degreesLine = h("div.line", {}, degrees.node, assumedMark(incident, "wind_direction", () => isBlank("wind_from_deg"), () => say("duty.any_direction")));
  const controls = h("div.wind-controls", {}, dial, h("div.stack", {}, degreesLine, speedLine, sentence));
  const heading = h("h3");

  function show() {
    const { wind_from_deg, wind_speed_m_s, later_winds = [] } = incident.told;
    const words = (/** @type {number | undefined} */ bearing, /** @type {number | undefined} */ speed_m_s) => [
      bearing === undefined ? say("duty.any_direction") : `${windFrom(bearing)} (${number(bearing)}°)`,
      speed_m_s !== undefined && `${number(speed_m_s)} ${say("duty.metres_per_second")}`,
    ].filter(Boolean).join(", ");
    fill(heading, say(isSettled ? "duty.wind" : later_winds.length ? "duty.first_wind_from" : "duty.wind_from"));
    refill(list, isSettled && h("li", {}, h("span", {}, say("duty.at_first")), h("b", {}, words(wind_from_deg, wind_speed_m_s))),
      later_winds.map((wind, index) => h("li", {},
        h("span", {}, say("duty.since", { clock: incident.clock.face(wind.since) })), h("b", {}, words(wind.wind_from_deg, wind.wind_speed_m_s)),
        index === later_winds.length - 1 && button(say("duty.take_back"), takeBack, { "data-key": "take back" }))));
    dial.hidden = degreesLine.hidden = sentence.hidden = isSettled;
    controls.hidden = isSpeedSettled;
    correct.hidden = !isSettled;
    turn.hidden = wind_from_deg === undefined || !incident.told.time;
    turn.disabled = later_winds.length >= MOST_TURNS;
    turn.title = turn.disabled ? say("duty.most_turns", { count: MOST_TURNS }) : "";
  }

  incident.follow(() => {
    if (seen !== (seen = firstWind())) changedMs = Date.now();
    show();
  });
  incident.on("verdict", (/** @type {{ isNew: boolean }} */ { isNew }) => !isNew && Date.now() - changedMs >= SETTLES_MS && settle());
  incident.on("issued", settle);
  settle();
  return { heading, nodes: [controls, degrees.error, speed.error, list], buttons: h("div.wind-buttons", {}, turn, correct) };
}

/** @param {Incident} incident */
export function weatherStep(incident) {
  const { heading, nodes, buttons } = winds(incident);
  const temperature = numberField(incident, "air_temp_c", { label: say("duty.temperature"), unit: "°C", least: -90, most: 60 });
  const skies = ["clear", "overcast"].map((value) => ({ value, title: say(`duty.sky_${value}`) }));
  const sky = choices(incident, say("duty.sky"), skies, () => incident.told.sky, (value) => incident.tell({ sky: value }));
  const box = h("input", { type: "checkbox", onchange: () => incident.tell({ snow: box.checked }) });
  const snow = h("label.snow", {}, box, say("duty.snow")), stability = h("small.stability");
  incident.follow(() => {
    const { air_temp_c = Infinity, snow: lies = air_temp_c <= 0 } = incident.told, wind = incident.answer?.situation.winds.at(-1);
    const assumedSky = !incident.told.sky && incident.answer?.site.weather.sky;
    [...sky.children].forEach((label, index) => label.classList.toggle("stands-in", skies[index].value === assumedSky));
    box.checked = lies;
    snow.hidden = !lies && air_temp_c > WARMEST_SNOW_C;
    fill(stability, wind && !incident.isBehind && say("duty.stability", { stability: say(`stability.${wind.stability}`) }));
  });
  const isBlank = () => incident.told.air_temp_c === undefined && !incident.faults.has("air_temp_c");
  const skyMark = assumedMark(incident, "sky", () => !incident.told.sky, () => "");
  return step(incident, 4, "weather", [], heading, nodes, buttons,
    h("div.line", {}, temperature.node, assumedMark(incident, "temperature", isBlank), snow), temperature.error,
    h("div.line.sky", {}, sky, skyMark), stability);
}
