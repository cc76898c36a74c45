// @ts-check
/* The dialog in which a new wind is entered. */
import { dialog } from "../common/dialogs.js";
import { button, fill, h } from "../common/dom.js";
import { say } from "../common/settings.js";
import { Entries } from "./entries.js";
import { timeFields } from "./when.js";
import { windControls } from "./wind.js";

/** @import { LaterWind } from "./answers.js" */
/** @import { Incident } from "./incident.js" */

/** @param {Incident} incident @returns {Promise<LaterWind | undefined>} */
export function askTurn({ told, clock }) {
  const last = told.later_winds?.at(-1), previous = last?.since ?? told.time ?? clock.moment();
  const entries = new Entries({ wind_speed_m_s: (last ?? told).wind_speed_m_s, time: clock.moment() });
  const { dial, degrees, speed, sentence } = windControls(entries), error = h("p.error", { role: "alert" });
  entries.on("entry", () => fill(error));
  return dialog(say("duty.turned"), (/** @type {(wind?: LaterWind) => void} */ finish) => {
    const onsubmit = (/** @type {Event} */ event) => {
      event.preventDefault();
      entries.emit("verdict");
      const { wind_from_deg, wind_speed_m_s, time: since } = entries.told;
      if (entries.faults.size) return;
      if (wind_from_deg === undefined || wind_speed_m_s === undefined || !since) fill(error, say("duty.turn_unfilled"));
      else if (Date.parse(since) <= Date.parse(previous)) fill(error, say("duty.turn_too_early", { after: clock.face(previous) }));
      else finish({ since, wind_from_deg, wind_speed_m_s });
    };
    return h("form.duty-form.stack", { onsubmit }, h("p", {}, say("duty.turn_hint")), h("h3", {}, say("duty.turn_from")),
      h("div.wind-controls", {}, dial, h("div.stack", {}, degrees.node, speed.node)), sentence, degrees.error, speed.error,
      h("h3", {}, say("duty.turn_when")), timeFields(entries, clock, () => ({ time: undefined })), error,
      h("div.actions", {}, button(say("duty.cancel"), () => finish()), h("button.primary", {}, say("duty.add_turn"))));
  });
}
