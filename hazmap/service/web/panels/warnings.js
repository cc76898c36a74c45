import { button, h } from "../common/dom.js";
import { say, settings } from "../common/settings.js";

export const warningList = (warnings) => h("ul.warnings", {}, [...new Set(warnings.map(({ message }) => message))].map((text) => h("li", {}, text)));

/* A flag above the figures and the texts below them, so that the figures do not jump about during a drag. */
export function withWarnings(warnings, figures) {
  const list = warningList(warnings), count = list.children.length;
  if (!count) return figures;
  const section = h("section", { tabindex: -1 }, h("h2", {}, say("heading.warnings")), list);
  return [button(`⚠ ${say("heading.warnings")}: ${count}`, () => section.focus(), { class: "flag", "data-key": "warnings" }), h("section", {}, figures), section];
}

/* Those of the zones and of a current risk. A result in the other language gives the kinds that only it has. */
export function siteWarnings({ drawing, study }) {
  const isNew = ({ code }) => study.result.lang === settings.lang || !drawing.warnings.some((own) => own.code === code);
  return [...drawing.warnings, ...(study.isCurrent ? study.result.summary.warnings.filter(isNew) : [])];
}
