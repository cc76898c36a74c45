// @ts-check
/* "An accident now": the duty officer's screen. It joins the form, the map and the answer. */
import { Refusal } from "../common/api.js";
import { button, fill, h, refill } from "../common/dom.js";
import { header } from "../common/header.js";
import { mayEdit, say } from "../common/settings.js";
import { onlineTilesButton } from "../map/online_tiles.js";
import { streetLayer } from "../map/streets.js";
import { boundsOf } from "../map/tiles.js";
import { MapView } from "../map/view.js";
import { ForecastMap } from "./forecast_map.js";
import { issuingBar } from "./issuing.js";
import { placeOnMap } from "./marker.js";
import { loadDuty } from "./opening.js";
import { Placing } from "./placing.js";
import { results } from "./results.js";
import { Saving } from "./saving.js";
import { weatherStep } from "./weather.js";
import { whatStep } from "./what.js";
import { whenStep } from "./when.js";
import { whereStep } from "./where.js";

/** @import { OpenMap } from "./forecast_map.js" */
/** @import { Incident } from "./incident.js" */

/**
 * @param {HTMLElement} screen
 * @param {string} [id] A stored incident's site.
 * @returns {Promise<() => Promise<boolean>>} Closes the screen, unless that would lose entries that the user wants.
 */
export async function openDuty(screen, id) {
  const loaded = await loadDuty(id).catch((error) => (id && error instanceof Refusal && !["not_found", "unreachable"].includes(/** @type {any} */ (error).code) ? error : Promise.reject(error)));
  if (loaded instanceof Refusal) {
    /* The site is still there, as when its town's file has gone, and the editor opens any draft. */
    fill(screen, header(h("span.grow")), h("main.narrow", {}, h("h1", {}, say("duty.cannot_open")), h("p", {}, loaded.message),
      h("p", {}, h("a", { href: `#${id}/edit` }, say("duty.open_in_editor"))), h("p", {}, h("a", { href: "#/accident" }, say("duty.new_accident")))));
    return async () => true;
  }
  const { incident, record, town, townPath, isInvented, substances, plants, hasPeople, gainsPeople } = loaded;
  const placing = new Placing(incident, plants, townPath), saving = new Saving(incident, record), view = /** @type {OpenMap} */ (new MapView("accident"));
  const form = h("aside.duty-form", { "aria-label": say("duty.form") }), page = h("div.page", { tabindex: 0 }), asOf = h("p.as-of", { role: "status" });
  const answerPanel = h("aside.duty-answer", { "aria-label": say("duty.answer") }, asOf, page, issuingBar(incident));
  const townName = h("span.grow", {}, town?.name), another = h("a.another", { href: "#/accident" }, say("duty.new_accident"));
  document.title = `${say("page.accident_now")} · hazmap`;
  fill(screen, header([h("b.duty-title", {}, say("page.accident_now")), townName, saving.node, another], () => saving.flush()), h("div.duty", {}, form, view.node, answerPanel));

  /* The map never opens where it was left, which may be another town. */
  localStorage.removeItem(`hazmap.${view.viewKey}`);
  view.start();
  if (town) view.fit(boundsOf(town.bounds));
  if (townPath) streetLayer(townPath).addTo(view.leaflet).loaded.then((about) => about && fill(townName, about.name));
  view.addControl(onlineTilesButton(view.leaflet), "bottomleft");
  const invented = view.addControl(h("div.invented-town", { title: say("streets.invented_hint") }, say("streets.invented")), "topright");
  const forecast = new ForecastMap(view, incident);
  placeOnMap(placing, view);
  fill(form, whereStep(placing, view), whatStep(incident, substances, placing), whenStep(incident), weatherStep(incident));

  const townAdvice = town?.problem ? h("p.caution", {}, town.problem.detail) : hasPeople ? null
    : h("p.caution", {}, say(town ? "duty.no_people" : "duty.no_town"), " ", mayEdit ? h("a", { href: "#/town/new" }, say("duty.get_town")) : say("duty.ask_for_town"));
  const context = { folds: new Map(), goTo: (/** @type {[number, number]} */ location) => forecast.goTo(location), townAdvice };
  const showAnswer = () => {
    const { answer } = incident;
    invented.hidden = !isInvented && !answer?.situation.people_basis.is_invented;
    refill(page, answer ? results(answer, context) : [h("p.awaiting", {}, say(incident.missing ? "duty.awaiting" : "duty.no_answer")), townAdvice]);
  };
  incident.on("verdict", showAnswer);
  showAnswer();
  incident.follow(() => {
    const { answer, isBehind, missing } = incident;
    answerPanel.ariaBusy = view.node.ariaBusy = String(isBehind);
    fill(asOf, isBehind && !missing ? say("duty.calculating") : answer?.situation.as_of && say("duty.as_of", { clock: answer.situation.as_of.slice(0, 5) }));
    view.node.classList.toggle("sketching-place", missing === "place" || missing === "kilometre");
    another.hidden = !answer && !saving.id;
    showBanners(view, incident, Boolean(town || record));
  });
  if (gainsPeople) incident.tell({});
  if (!record) form.querySelector(".search input").focus();
  return guardLeaving(saving, another, !id, () => [incident, saving, view].forEach((part) => part.close()));
}

/**
 * Let no way out of the screen lose an entry unasked.
 * @param {Saving} saving @param {HTMLElement} another The link to a new accident. @param {boolean} isNew @param {() => void} close
 */
function guardLeaving(saving, another, isNew, close) {
  const leaving = new AbortController(), { signal } = leaving;
  let isStaying = false;
  const mayLeave = async () => {
    await saving.flush();
    return !saving.isDirty || confirm(say("page.leave_unsaved"));
  };
  addEventListener("beforeunload", (event) => {
    if (!saving.isDirty) return;
    saving.flush();
    event.preventDefault();
  }, { signal });
  /* The router still knows a new incident by its first address, and so does not see that address as another screen. */
  const startAfresh = async () => {
    if (isStaying || !(await mayLeave())) {
      isStaying = false;
      return saving.showAddress();
    }
    leaving.abort();
    history.replaceState(null, "", "#/accident");
    location.reload();
  };
  if (isNew) {
    addEventListener("hashchange", () => location.hash === "#/accident" && startAfresh(), { signal });
    another.addEventListener("click", () => location.hash === "#/accident" && startAfresh());
  }
  return async () => {
    if (!(await mayLeave())) {
      isStaying = true;
      return false;
    }
    leaving.abort();
    close();
    return true;
  };
}

/** Say over the map what to do next, or why there is no zone. @param {MapView} view @param {Incident} incident @param {boolean} hasTown */
function showBanners(view, incident, hasTown) {
  const { missing, faults, problem, answer, told, isBehind } = incident, [fault] = faults.values();
  const needsWind = answer?.situation.hazard === "toxic" && told.wind_from_deg === undefined && told.wind_speed_m_s !== 0;
  const next = missing === "place" && !hasTown ? "settlement" : missing ?? (needsWind && "wind");
  fill(view.prompt, next && say(`duty.next.${next}`));
  if (isBehind) return;
  view.banner.classList.add("wrong");
  if (fault) view.announce(h("span", {}, say("duty.faulty", { field: fault.input.labels?.[0].textContent })), button(say("page.go_to"), () => fault.input.focus()));
  else if (problem) view.announce(h("span", {}, h("b", {}, say(answer ? "duty.not_updated" : "duty.not_calculated")), " ", problem.cause), button(say("duty.retry"), () => incident.refresh()));
  else view.announce();
}
