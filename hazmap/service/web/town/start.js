// @ts-check
/* The ways to a town: a file, a name, or one that the workspace has already. */
import { call, get, post } from "../common/api.js";
import { toast } from "../common/dialogs.js";
import { button, fill, h, iconButton, pickFiles, select } from "../common/dom.js";
import { megabytes } from "../common/numbers.js";
import { say } from "../common/settings.js";
import { byName } from "./by_name.js";
import { chooseTown, describeTown, goToTown } from "./current.js";
import { showExtract } from "./extract.js";
import { field, inventedBadge } from "./fields.js";

/** @import { Town } from "./current.js" */
/** @import { TownPage } from "./screen.js" */
/** @import { Making, Work } from "./work.js" */

/** @param {TownPage} page @param {Making | null} making The server's latest work, which may still be running. */
export async function showStart(page, making) {
  /** @type {{ towns: Town[], extracts: { path: string, bytes: number }[] }} */
  const { towns, extracts } = await get("towns");
  if (page.isClosed) return;
  const back = async () => showStart(page, await get("towns/making"));

  /** @param {string} name @param {(work: Work) => Promise<{ making: Making } | { path: string }>} begin */
  const take = async (name, begin) => {
    const done = await page.during(name, async (work) => {
      const begun = await begin(work);
      return "making" in begun ? work.follow(begun.making) : begun;
    });
    if (done?.path) goToTown();
    else if (done && "extract" in done) await showExtract(page, done.extract, back);
  };
  const upload = (/** @type {File[]} */ [file]) => file && take(file.name, (work) => work.send(file, file.name));
  const survey = () => {
    const path = inWorkspace.value;
    inWorkspace.value = "";
    return take(path, async () => ({ making: await post("towns/survey", { path }) }));
  };
  const options = extracts.map(({ path, bytes }) => ({ value: path, title: `${path} (${megabytes(bytes)})` }));
  const inWorkspace = select([{ value: "", title: say("page.choose") }, ...options], "", { onchange: survey });
  const ondrop = (/** @type {DragEvent} */ event) => {
    event.preventDefault();
    upload([...(event.dataTransfer?.files ?? [])]);
  };

  page.map.clear();
  page.map.explain(say("town.map_is_blank"));
  page.show(
    making?.error && h("p.fault", {}, say("town.last_failed", { cause: making.error.detail })),
    h("h1", {}, say("town.start_title")), h("p.note", {}, say("town.start_hint")),
    h("section.way", { ondrop, ondragover: (/** @type {Event} */ event) => event.preventDefault() },
      h("h2", {}, say("town.from_file")),
      button(say("town.choose_extract"), async () => upload(await pickFiles()), { class: "primary" }),
      h("p.note", {}, say("town.extract_hint")),
      extracts.length > 0 && field(say("page.workspace_file"), inWorkspace),
      making?.extract.is_surveyed && button(say("town.same_extract", { name: making.extract.name }), () => showExtract(page, making.extract, back), { class: "link" })),
    byName(page),
    knownTowns(towns),
  );
  if (making?.state === "running") take(making.extract.name, async () => ({ making }));
}

/** @param {Town[]} towns */
function knownTowns(towns) {
  const choose = (/** @type {object} */ choice) => () => chooseTown(choice).then(goToTown);
  const row = (/** @type {Town} */ town) => {
    const remove = async () => {
      if (!confirm(say(town.kind === "file" ? "town.delete_question" : "town.forget_question", { name: town.name }))) return;
      await call("DELETE", `towns/${town.id}`);
      fill(list, (await get("towns")).towns.map(row), sample);
      toast(say("page.deleted", { name: town.name }));
    };
    return h("li", {},
      button([h("b", {}, town.name), " ", town.is_invented && inventedBadge(), town.is_chosen && h("span.present", {}, say("town.in_use")),
        h("small", {}, town.problem?.detail ?? (town.kind === "file" && !town.is_invented ? town.path : describeTown(town)))], choose({ id: town.id }), { disabled: Boolean(town.problem) }),
      town.is_removable && iconButton("✕", `${say("page.remove")}: ${town.name}`, remove));
  };
  const sample = !towns.some((town) => town.is_invented && !town.problem) && h("li", {},
    button([h("b", {}, say("town.try_sample")), " ", inventedBadge(), h("small", {}, say("town.invented_hint"))], choose({ sample: true })));
  const list = h("ul.items", {}, towns.map(row), sample);
  return h("section.way", {}, h("h2", {}, say("town.already_here")), list);
}
