import { button, h } from "../common/dom.js";
import { number } from "../common/numbers.js";
import { fieldOf, say, settings } from "../common/settings.js";

const PATH = ["weather", "wind_from_deg"];
const STEPS = { ArrowRight: 5, ArrowUp: 5, ArrowLeft: -5, ArrowDown: -5, PageUp: 45, PageDown: -45 };

/* A planning weather may be named, or typed out. One that follows from the sky is left for the server to tell. */
function withPlanning(given) {
  const { values } = fieldOf("SiteWeather", "planning").presets, named = values[given.planning];
  const isTypedOut = ([, { fixed }]) => Object.entries(fixed).every(([key, value]) => (given[key] ?? null) === value);
  const isPlain = given.sky == null && given.pasquill == null && given.stability in { inversion: 1, isothermy: 1, convection: 1 };
  const basis = named ? given.planning : Object.entries(values).find(isTypedOut)?.[0] ?? (isPlain ? "own" : null);
  return { ...named?.defaults, ...named?.fixed, ...given, basis };
}

/* The knob sits where the wind comes from, and the arrow points where the cloud goes. */
export function windDial(draft, openWeather) {
  const needle = h("svg:g", {}, h("svg:path", { d: "M0 33 9 16 2.5 18V-30h-5V18L-9 16Z", fill: "#1d4ed8" }),
    h("svg:circle", { cy: -38, r: 7.5, fill: "#fff", stroke: "#1d4ed8", "stroke-width": 3 }));
  const letters = [...say("chart.compass")].map((letter, index) => h("svg:text", { x: [0, 53, 0, -53][index], y: [-48, 4, 57, 4][index] }, letter));
  const turnTo = (degrees) => draft.set(PATH, ((Math.round(degrees) % 360) + 360) % 360, "wind");
  const follow = ({ clientX, clientY }) => {
    const { left, top, width, height } = dial.getBoundingClientRect();
    turnTo((Math.atan2(clientX - left - width / 2, top + height / 2 - clientY) * 180) / Math.PI);
  };
  const dial = h("svg:svg", {
    viewBox: "-61 -61 122 122", role: "slider", tabindex: 0, "aria-label": say("page.wind_from"), "aria-valuemin": 0, "aria-valuemax": 360,
    onpointerdown: (event) => { dial.setPointerCapture(event.pointerId); follow(event); },
    onpointermove: (event) => dial.hasPointerCapture(event.pointerId) && follow(event),
    onpointerup: () => draft.endGesture(), onblur: () => draft.endGesture(),
    onkeydown: (event) => {
      if (!(event.key in STEPS)) return;
      event.preventDefault();
      turnTo((Number(draft.get(PATH)) || 0) + STEPS[event.key]);
    },
  }, h("svg:circle", { r: 38, fill: "#f1f4f8", stroke: "#8792a1" }), letters, needle);
  const summary = button("", openWeather, { class: "link" }), basis = h("small.basis"), reminder = h("p.caution", {}, say("page.set_weather"));
  const show = () => {
    const given = draft.get(["weather"]) ?? {}, weather = withPlanning(given), direction = Number(weather.wind_from_deg) || 0;
    const wind = weather.wind_speed_m_s === 0 ? say("map.calm") : say("map.wind", { direction: number(direction), speed: number(weather.wind_speed_m_s) });
    const air = `${number(weather.air_temp_c)} °C${weather.stability ? `, ${settings.phrases[`stability.${weather.stability}`] ?? weather.stability}` : ""}`;
    needle.setAttribute("transform", `rotate(${direction})`);
    Object.assign(dial, { ariaValueNow: direction, ariaValueText: wind });
    summary.textContent = `${wind}\n${air}`;
    basis.textContent = weather.basis ? say(`weather_basis.${weather.basis}`) : "";
    /* A real accident's zone must not be read off the weather that a new site starts with. */
    reminder.hidden = !draft.get(["accident_time"]) || Object.entries(settings.forms.SiteWeather.starter).some(([key, value]) => key !== "planning" && weather[key] !== value);
  };
  draft.on("change", show);
  show();
  return h("div.card.wind", {}, dial, summary, basis, reminder);
}
