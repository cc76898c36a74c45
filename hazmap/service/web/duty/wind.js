// @ts-check
/* The controls of one wind. They always say both where it blows from and where the cloud goes. */
import { fill, h } from "../common/dom.js";
import { say } from "../common/settings.js";
import { choices, numberField } from "./fields.js";

/** @import { Entries } from "./entries.js" */

const POINTS = ["N", "NE", "E", "SE", "S", "SW", "W", "NW"];
const CALM_M_S = 0.5;
const pointOf = (/** @type {number} */ bearing) => POINTS[Math.round(bearing / 45) % 8];

export const windFrom = (/** @type {number} */ bearing) => say(`duty.from.${pointOf(bearing)}`);
export const windTowards = (/** @type {number} */ bearing) => say(`duty.towards.${pointOf(bearing + 180)}`);

/** An arrow that flies with the wind. @param {number} bearing */
export function windArrow(bearing) {
  return h("svg:svg.arrow", { viewBox: "-30 -30 60 60", "aria-hidden": "true" },
    h("svg:path", { d: "M0 28 11 8 3.5 11V-28h-7V11L-11 8Z", transform: `rotate(${bearing})` }));
}

/** @param {Entries} entries */
function dial(entries) {
  const turnTo = (/** @type {number} */ bearing, isTyped = false) => entries.tell({ wind_from_deg: bearing }, { isTyped });
  const options = POINTS.map((point, index) => ({ value: 45 * index, title: say(`duty.point.${point}`), name: windFrom(45 * index) }));
  const chosen = () => (entries.faults.has("wind_from_deg") || entries.told.wind_from_deg === undefined ? undefined : entries.told.wind_from_deg % 360);
  const node = choices(entries, say("duty.wind_from"), options, chosen, turnTo);
  [...node.children].forEach((label, index) => /** @type {HTMLElement} */ (label).style.setProperty("--bearing", `${45 * index}deg`));
  /* A press on the arrow does nothing until it is dragged. It then turns by as much as the pointer does, whichever end was taken. */
  const bearingAt = (/** @type {PointerEvent} */ { clientX, clientY }) => {
    const { left, top, width, height } = hub.getBoundingClientRect();
    return (Math.atan2(clientX - left - width / 2, top + height / 2 - clientY) * 180) / Math.PI;
  };
  let grip = 0;
  const hub = h("div.hub", {
    onpointerdown: (/** @type {PointerEvent} */ event) => {
      if (chosen() === undefined) return;
      hub.setPointerCapture(event.pointerId);
      grip = (chosen() ?? 0) - bearingAt(event);
    },
    onpointermove: (/** @type {PointerEvent} */ event) => {
      const bearing = (5 * Math.round((bearingAt(event) + grip) / 5) + 720) % 360;
      if (hub.hasPointerCapture(event.pointerId) && bearing !== chosen()) turnTo(bearing, true);
    },
  });
  entries.follow(() => fill(hub, chosen() === undefined ? "?" : windArrow(chosen() ?? 0)));
  node.className = "choices dial";
  node.append(hub);
  return node;
}

/** @param {Entries} entries */
export function windControls(entries) {
  const degrees = numberField(entries, "wind_from_deg", { label: say("duty.wind_degrees"), unit: "°", least: 0, most: 360 });
  const speed = numberField(entries, "wind_speed_m_s", { label: say("duty.wind_speed"), unit: say("duty.metres_per_second"), least: 0, most: 60 });
  const sentence = h("p.sentence", { role: "status" });
  entries.follow(() => {
    const bearing = entries.faults.has("wind_from_deg") ? undefined : entries.told.wind_from_deg;
    const isCalm = (entries.told.wind_speed_m_s ?? Infinity) <= CALM_M_S;
    fill(sentence, isCalm ? say("duty.calm_goes_any_way") : bearing !== undefined && [h("b", {}, say("duty.blows", { from: windFrom(bearing) })), " ", say("duty.carries", { towards: windTowards(bearing) })]);
  });
  return { dial: dial(entries), degrees, speed, sentence };
}
