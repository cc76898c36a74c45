// @ts-check
/* What leaves the screen: the sheet, and the warning for the public. */
import { request } from "../common/api.js";
import { button, fill, h, saveAs } from "../common/dom.js";
import { say } from "../common/settings.js";
import { fileName } from "../site/records.js";

/** @import { Answer } from "./answers.js" */
/** @import { Incident } from "./incident.js" */

/**
 * On plain http there is no `navigator.clipboard`, and the old command still works.
 * @param {string} text
 */
async function copy(text) {
  if (await navigator.clipboard?.writeText(text).then(() => true, () => false)) return true;
  const focused = /** @type {HTMLElement | null} */ (document.activeElement), holder = h("textarea.offscreen", { readonly: true }, text);
  document.body.append(holder);
  holder.select();
  const isCopied = document.execCommand("copy");
  holder.remove();
  focused?.focus();
  return isCopied;
}

/** @param {Incident} incident */
export function issuingBar(incident) {
  const status = h("p", { role: "status" });
  let entryCount = 0, hasIssued = false;
  const report = (/** @type {string} */ text, kind = "") => (fill(status, text).className = kind);

  /** A press straight after typing waits for the answer to what was typed. @param {(answer: Answer) => Promise<string>} issue */
  const once = (issue) => async () => {
    const answer = await incident.settled(), before = entryCount;
    if (!answer) return;
    try {
      const done = await issue(answer);
      hasIssued = true;
      incident.emit("issued");
      if (before === entryCount) report(done);
      else report(say("duty.outdated"), "caution");
    } catch (error) {
      report(/** @type {Error} */ (error).message, "error");
    }
  };
  const sheet = (/** @type {string} */ format) => once(async ({ situation }) => {
    report(say("duty.making_sheet"));
    const response = await request("POST", "incident/sheet", { format }, incident.call);
    saveAs(await response.blob(), fileName({ name: `${incident.clock.moment().slice(0, 16).replace("T", " ")} ${situation.title}` }, `.${format}`));
    return say("duty.sheet_made");
  });
  const copyText = once(async ({ situation }) => {
    if (!(await copy(situation.public_text))) throw new Error(say("duty.not_copied"));
    return say("duty.copied");
  });
  const buttons = [button(say("duty.sheet_pdf"), sheet("pdf"), { class: "primary" }), button(say("duty.sheet_docx"), sheet("docx")), button(say("duty.copy_text"), copyText)];
  incident.on("entry", () => {
    entryCount += 1;
    if (hasIssued) report(say("duty.outdated"), "caution");
  });
  incident.follow(() => {
    const { answer, isBehind, missing } = incident, isComing = isBehind && !missing;
    buttons.forEach((node) => (node.disabled = !answer && !isComing));
    buttons[2].disabled ||= answer?.situation.public_text === "";
  });
  return h("div.issuing", {}, status, h("div", {}, buttons));
}
