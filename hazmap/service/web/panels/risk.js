/* The risk study: starting it, its progress, and its result. */
import { address } from "../common/api.js";
import { dialog } from "../common/dialogs.js";
import { button, h, table } from "../common/dom.js";
import { area, number, percent, perYear, rate } from "../common/numbers.js";
import { mayEdit, say } from "../common/settings.js";
import { isolineStyle } from "../map/findings.js";
import { estimateNote, peopleAs } from "./estimates.js";

export function riskPanel(editor) {
  const { study } = editor;
  return [
    study.isRunning && progress(study),
    !(study.isRunning && study.job.current) && launcher(editor),
    study.result && h("div", { class: !study.isCurrent && "outdated" }, findings(study.result)),
  ];
}

export function progress(study) {
  const bar = h("progress", { "aria-label": say("page.risk"), "data-sync": true }), stage = h("span.note");
  bar.sync = () => {
    bar.value = study.job.progress;
    stage.textContent = study.job.stage ?? say("page.queued");
  };
  bar.sync();
  return h("section", {}, bar, h("div.heading", {}, stage, mayEdit && button(say("page.cancel"), () => study.cancel(), { "data-key": "study" })));
}

export function endedJob({ job, isRunning }) {
  return job?.current && !isRunning && job.state !== "done" && h("p.caution", { role: "alert" }, job.error?.detail ?? say(`page.job_${job.state}`));
}

function launcher({ draft, drawing, study }) {
  const { result, isCurrent } = study;
  if (isCurrent) return null;
  const disabled = Boolean(drawing.problem) || !draft.hasSources;
  return h("section", {},
    endedJob(study),
    result ? h("p.caution", {}, say("page.outdated")) : h("p.note", {}, say("page.risk_needs")),
    mayEdit && button(say("page.run_risk"), () => study.start(), { class: "primary", "data-key": "study", disabled }));
}

function findings({ id, summary, isolines, files }) {
  const { risk, receptors, fire_safety: safety } = summary, people = peopleAs(summary.people_basis);
  const lines = isolines.features.map(({ properties: line }) => {
    const { colour, dashed, level } = isolineStyle(line.level_per_year);
    const stroke = h("i.stroke", { style: { "--line": colour, "--dash": dashed ? "dashed" : "solid" } });
    return [[stroke, level], area(line.area_m2), h("b", {}, people(line.people))];
  });
  const heading = (...keys) => keys.map((key) => say(`heading.${key}`));
  const isRated = Object.values(summary.scenarios).some((scenario) => scenario.frequency_per_year);
  return [
    !isRated ? h("p.caution", {}, say("map.no_risk")) : h("section", {}, h("h2", {}, say("heading.individual_risk")), h("p.note", {}, say(lines.length ? "map.risk_note" : "page.no_isolines")),
      table(heading("at_least", "area", "people"), lines, { id: "isolines" }),
      table(null, [[say("heading.collective"), perYear(risk.collective_per_year)], [say("heading.societal"), perYear(risk.societal_per_year)]]),
      estimateNote(summary.people_basis),
      risk.is_upper_bound && h("p.note", {}, say("toll.upper_bound_risk")),
      table(heading("receptor", "per_year"), Object.entries(receptors).map(([name, entry]) => [name, rate(entry.risk_per_year)])),
      risk.ranking.length > 1 && table([say("heading.main_cause"), ""], risk.ranking.slice(0, 5).map((row) => [row.scenario, percent(row.share)]))),
    safety && h("section", {}, h("h2", {}, say("heading.fire_risk")),
      [...new Set(safety.verdicts.map((row) => row.caution))].filter(Boolean).map((caution) => h("p.caution", {}, caution)),
      table(null, safety.verdicts.map((row) => [[row.title, h("small", {}, perYear(row.risk_per_year))], verdictBadge(row)])),
      safety.verdicts.some((row) => row.verdict === "relaxed") && h("p.note", {}, say("verdict.note")),
      table([say("heading.categories"), ""], Object.entries(safety.categories).map(([name, row]) => [[name, h("small", {}, row.text)], h("b", {}, row.category ?? "?")]))),
    lossSection(summary),
    files.filter((file) => /^chart_.*\.svg$/.test(file.name)).sort((a, b) => chartOrder(a) - chartOrder(b)).map((file) => chart(id, file.name)),
  ];
}

function verdictBadge({ verdict, caution }) {
  const words = say(`verdict.${verdict}`);
  return h("span.badge", { class: caution ? "cautioned" : verdict }, caution ? say("verdict.with_caution", { verdict: words }) : words);
}

function lossSection({ losses, scenarios }) {
  const roubles = (value, partial) => h("b", {}, `${partial && value != null ? "≥ " : ""}${number(value)}`);
  const rows = Object.entries(scenarios).filter(([, scenario]) => scenario.losses).map(([id, own]) => [id, roubles(own.losses.total, own.losses.partial)]);
  return losses && h("section", {}, h("h2", {}, say("page.losses")), h("p.note", {}, say("page.prices_as_of", { date: losses.prices_as_of })),
    table(null, [...rows, [say("page.expected_loss"), roubles(losses.expected_rub_per_year, losses.partial)]]),
    Object.values(scenarios).some((scenario) => scenario.losses && scenario.is_upper_bound) && h("p.note", {}, say("toll.upper_bound_losses")));
}

const chartOrder = (file) => ["chart_fn.svg", "chart_rose.svg", file.name].indexOf(file.name);

function chart(id, name) {
  const title = say(`page.${name.replace(".svg", "")}`);
  const picture = () => h("img", { src: address(`results/${id}/files/${name}`), alt: title });
  return button(picture(), () => dialog(title, picture, { class: "wide" }), { class: "chart", title, "data-key": name });
}
