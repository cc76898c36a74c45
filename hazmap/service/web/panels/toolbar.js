/* The editor's top bar: the name, whether it is saved, undo, and earlier revisions. */
import { get } from "../common/api.js";
import { dialog } from "../common/dialogs.js";
import { button, h, iconButton } from "../common/dom.js";
import { header } from "../common/header.js";
import { moment } from "../common/numbers.js";
import { say } from "../common/settings.js";
import { editorSearch } from "../search/in_editor.js";
import { saveCopy, siteName } from "../site/records.js";

export function toolbar(editor) {
  const { draft, autosave } = editor;
  const name = h("input.name", {
    "aria-label": say("page.site_name"), placeholder: say("page.unnamed"), maxlength: 300,
    oninput: () => draft.set(["name"], name.value, "name"), onblur: () => draft.endGesture(),
  });
  const status = h("span", { id: "saving", role: "status" });
  const resolve = button(say("page.resolve"), () => resolveConflict(draft, autosave));
  const undo = iconButton("↶", `${say("page.undo")} (Ctrl+Z)`, () => draft.undo(), { "data-repeats": true });
  const redo = iconButton("↷", `${say("page.redo")} (Ctrl+Y)`, () => draft.redo(), { "data-repeats": true });
  const showDraft = () => {
    const title = draft.get(["name"]) ?? "";
    if (name.value !== title) name.value = title;
    document.title = `${siteName({ name: title })} · hazmap`;
    undo.disabled = !draft.canUndo;
    redo.disabled = !draft.canRedo;
  };
  const showState = () => {
    Object.assign(status, { textContent: say(`page.${autosave.state}`), title: autosave.reason, className: autosave.state });
    resolve.hidden = autosave.state !== "conflict";
    if (!resolve.hidden) resolveConflict(draft, autosave, { unasked: true });
  };
  draft.on("change", showDraft);
  autosave.on("change", showState);
  showDraft();
  showState();
  return header([name, editorSearch(editor), status, resolve, undo, redo, button(say("page.history"), () => showHistory(draft, autosave))], autosave.flush);
}

async function resolveConflict(draft, autosave, options) {
  const choice = await dialog(say("page.conflict"), (finish) => [
    h("p", {}, say("page.conflict_text")),
    h("div.actions", {}, button(say("page.take_theirs"), () => finish("theirs")), button(say("page.keep_mine"), () => finish("mine"), { class: "primary" })),
  ], options);
  if (choice === "theirs") autosave.adopt(await get(`sites/${autosave.id}`));
  if (choice === "mine") {
    const copy = await saveCopy(draft.document);
    autosave.adopt({ revision: autosave.revision, document: draft.document });
    location.hash = copy.id;
  }
}

async function showHistory(draft, autosave) {
  await autosave.flush();
  const path = `sites/${autosave.id}/revisions`;
  let page = await get(path);
  const chosen = await dialog(say("page.history"), (finish) => {
    const row = ({ revision, updated, name }) => h("li", {},
      button([h("b", {}, `${say("page.revision", { revision })} · ${moment(updated)}`), h("small", {}, siteName({ name }))], () => finish(revision)));
    const list = h("ul.items", {}, page.map(row));
    const earlier = button(say("page.earlier"), async () => {
      page = await get(path, { before: page.at(-1).revision });
      list.append(...page.map(row));
      earlier.hidden = page.at(-1).revision === 1;
    }, { hidden: page.at(-1).revision === 1 });
    return [h("p.note", {}, say("page.history_hint")), list, earlier];
  });
  if (chosen) draft.set([], (await get(`${path}/${chosen}`)).document);
}
