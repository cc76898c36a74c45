// @ts-check
/* What has escaped: a substance in a container, or a known plant's vessel. */
import { button, fill, h, select } from "../common/dom.js";
import { number, typed } from "../common/numbers.js";
import { say } from "../common/settings.js";
import { assumedMark, choices, readWithin, step, textField } from "./fields.js";

/** @import { Substance } from "./answers.js" */
/** @import { Incident } from "./incident.js" */
/** @import { Placing } from "./placing.js" */

const LIGHTEST_T = 1e-4, HEAVIEST_T = 1e4;
/* Whoever reports a cylinder or a drum gives kilograms. */
const unitsPerTonne = (/** @type {string | undefined} */ container) => (container === "cylinder" || container === "drum" ? 1000 : 1);
const exact = (/** @type {number} */ value) => Number(value.toPrecision(12));

/** @param {Incident} incident @param {Substance[]} substances @param {Placing} placing */
export function whatStep(incident, substances, placing) {
  const substanceOf = (id = incident.told.substance) => substances.find((each) => each.id === id);
  const usual = () => substanceOf()?.containers.find((each) => each.id === incident.told.container);
  const scale = () => unitsPerTonne(incident.told.container), unit = () => say(scale() === 1 ? "duty.tonnes" : "duty.kilograms");
  const massText = (/** @type {number} */ tonnes) => `${number(tonnes * scale())} ${unit()}`;

  const chooseSubstance = (/** @type {string} */ substance) => {
    const { container } = incident.told, fits = !container || substanceOf(substance)?.containers.some((each) => each.id === container);
    incident.tell({ substance: substance || undefined, ...(substance && !fits && { container: undefined, mass_t: undefined }) });
  };
  const chooseContainer = (/** @type {string} */ container) => incident.tell({ container, ...(unitsPerTonne(container) !== scale() && { mass_t: undefined }) });
  const option = (/** @type {{ id: string, title: string }} */ { id, title }) => ({ value: id, title });
  const common = choices(incident, say("duty.substance"), substances.filter((each) => each.is_common).map(option), () => incident.told.substance, chooseSubstance);
  const rare = select([{ value: "", title: say("duty.other_substance") }, ...substances.filter((each) => !each.is_common).map(option)], "", {
    "aria-label": say("duty.other_substance"), onchange: () => chooseSubstance(rare.value),
  });
  const kinds = [...new Map(substances.flatMap((each) => each.containers).map((each) => [each.id, each])).values()];
  const containers = choices(incident, say("duty.container"), kinds.map(option), () => incident.told.container, chooseContainer);
  containers.classList.add("containers");

  const mass = textField(incident, "mass_t", {
    label: say("duty.mass"),
    write: () => typed(incident.told.mass_t && exact(incident.told.mass_t * scale())),
    read: (text) => {
      const value = readWithin(text, exact(LIGHTEST_T * scale()), HEAVIEST_T * scale(), unit());
      return typeof value === "string" ? value : { mass_t: value && exact(value / scale()) };
    },
  });
  const mark = assumedMark(incident, "mass", () => Boolean(usual()) && incident.told.mass_t === undefined && !incident.faults.has("mass_t"), () => "");
  const doubt = h("p.caution"), vessel = h("p");
  const ofLoad = h("div.stack", {}, common, containers, h("div.line", {}, mass.node, mark), mass.error, doubt);
  const ofVessel = h("div.stack", {}, vessel, button(say("duty.other_load"), () => placing.leavePlant()));

  incident.follow(() => {
    const { source, mass_t = 0 } = incident.told, chosen = substanceOf(), full = usual();
    rare.value = chosen && !chosen.is_common ? chosen.id : "";
    rare.classList.toggle("chosen", Boolean(rare.value));
    containers.querySelectorAll("input").forEach((input, index) => (input.disabled = chosen?.containers.every((each) => each.id !== kinds[index].id) ?? false));
    Object.assign(mass.input, { disabled: !full, placeholder: full ? number(full.mass_t * scale()) : "", title: full?.basis ?? "" });
    mass.unit.textContent = full ? unit() : "";
    if (full) fill(mark, say("duty.assumed_full", { mass: massText(full.mass_t) }));
    doubt.hidden = !full || mass_t <= 1.5 * full.mass_t;
    if (full) fill(doubt, say("duty.over_full", { mass: massText(full.mass_t) }));
    fill(vessel, h("b", {}, placing.vessel?.title ?? incident.answer?.situation.title));
    ofLoad.hidden = rare.hidden = Boolean(source);
    ofVessel.hidden = !source;
  });
  return step(incident, 2, "what", ["substance", "container"], rare, ofLoad, ofVessel);
}
