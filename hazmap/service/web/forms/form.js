/* Forms from the server's descriptions: fields, and the groups, lists and scenarios that hold them. */
import { askText } from "../common/dialogs.js";
import { button, fold, h, iconButton, select } from "../common/dom.js";
import { fieldOf, say, settings } from "../common/settings.js";
import { freshId, newScenario, starterOf, withModel } from "../site/items.js";
import { CONTROLS, idOf, keyOf } from "./controls.js";

/* `only` picks and orders keys, `except` leaves some out, and `main` names those that are not folded away. */
export function form(editor, name, path, { only, except = [], main } = {}) {
  const all = settings.forms[name].fields.filter(({ key }) => !except.includes(key) && !isOutOfPlace(editor.draft, path, key));
  const fields = only ? only.map((key) => all.find((field) => field.key === key)) : all;
  const upFront = (field) => only || (main ? main.includes(field.key) : field.main) || editor.draft.get([...path, field.key]) != null;
  const draw = (field) => member(editor, [...path, field.key], field);
  const more = fields.filter((field) => !upFront(field));
  return h("div.form", { "data-place": keyOf(path), "data-form": name }, errorSlot(), fields.filter(upFront).map(draw),
    more.length > 0 && fold(editor.folds, `more ${keyOf(path)}`, { class: "more" }, say("page.more"), more.map(draw)));
}

/* A route counts its accidents by the kilometre, and a point does not. */
function isOutOfPlace(draft, path, key) {
  if (path[0] !== "sources" || draft.get([...path, key]) != null) return false;
  const onRoute = draft.get([...path.slice(0, 2), "route"]) != null;
  if (key === "at_km") return !onRoute || followsRiver(draft, path);
  if (key.startsWith("frequency_per_")) return (key === "frequency_per_km_year") !== (onRoute && !followsRiver(draft, path));
  return onRoute && ["location", "equipment", "bund", "spill", "installation"].includes(key);
}

function followsRiver(draft, path) {
  return draft.list(...path.slice(0, 2), "scenarios").some((scenario) => settings.forms[scenario?.model]?.river);
}

const errorSlot = () => h("p.error", { role: "alert" });

function member(editor, path, field) {
  const hint = field.hint && h("small", {}, field.hint);
  if (field.kind in CONTROLS) {
    return h("div.field", { "data-place": keyOf(path) }, h("label", { for: idOf(path) }, field.title),
      CONTROLS[field.kind](editor, path, field), errorSlot(), hint);
  }
  const title = field.unit ? `${field.title}, ${field.unit}` : field.title;
  const [action, ...content] = GROUPS[field.kind](editor, path, field);
  return h("section.group", { "data-place": keyOf(path), "aria-label": title },
    h("div.heading", {}, h("h3", {}, title), action), errorSlot(), hint, content);
}

const adding = (path, title, onclick) => button(say("page.add"), onclick, { "data-key": `toggle ${keyOf(path)}`, "aria-label": `${say("page.add")}: ${title}` });

export function removing({ draft }, path, title) {
  const remove = (event) => {
    event.preventDefault();
    const outer = path.slice(0, -1), isLast = typeof path.at(-1) === "number" && draft.list(...outer).length === 1;
    draft.set(isLast ? outer : path, undefined);
  };
  return iconButton("✕", `${say("page.remove")}: ${title}`, remove, { "data-key": `toggle ${keyOf(path)}` });
}

function optionalForm(editor, path, field) {
  if (editor.draft.get(path) == null) return [adding(path, field.title, () => editor.draft.set(path, starterOf(field.form)))];
  return [!field.required && removing(editor, path, field.title), form(editor, field.form, path)];
}

function list(editor, path, field) {
  const { draft } = editor, items = draft.list(...path), { item } = field;
  const add = () => {
    editor.folds.set(keyOf([...path, items.length]), true);
    const id = item.kind === "form" && fieldOf(item.form, "id") ? { id: freshId(field.title, items) } : {};
    /* A new scenario of a route happens where the others do. */
    const place = { at_km: items.at(-1)?.at_km };
    draft.append(path, item.kind === "scenario" ? { ...newScenario(draft, followsRiver(draft, path)), ...(place.at_km == null ? {} : place) } : { ...id, ...starterOf(item.form) });
  };
  return [adding(path, field.title, add), items.map((_, index) => card(editor, [...path, index], item, items.length === 1))];
}

export function card(editor, path, field, open) {
  const { draft } = editor, isScenario = field.kind === "scenario";
  const caption = () => String(draft.get([...path, "id"]) ?? draft.get([...path, "name"]) ?? draft.get([...path, "path"])?.split?.("/").at(-1) ?? path.at(-1) + 1);
  const title = Object.assign(h("b", { "data-sync": true }, caption()), { sync: () => (title.textContent = caption()) });
  const onopen = () => isScenario && editor.drawing.showAlone(draft.get([...path, "id"]));
  return fold(editor.folds, keyOf(path), { class: "item", open, onopen, "data-place": keyOf(path) },
    [title, removing(editor, path, caption())], isScenario ? scenario(editor, path) : form(editor, field.form, path, { main: field.main_keys }));
}

function scenario(editor, path) {
  const { draft } = editor, model = draft.get([...path, "model"]), modelPath = [...path, "model"];
  const known = settings.models.includes(model);
  const suited = settings.models.filter((other) => other === model || !settings.forms[other].river || draft.get([...path.slice(0, 2), "route"]));
  const options = [...(known ? [] : [{ value: "", title: say("page.choose") }]), ...suited.map((value) => ({ value, title: settings.forms[value].title }))];
  const onchange = ({ target }) => draft.set(path, withModel(draft.get(path) ?? {}, target.value));
  const { title } = fieldOf(settings.models[0], "model");
  return [
    h("div.field", { "data-place": keyOf(modelPath) }, h("label", { for: idOf(modelPath) }, title),
      select(options, model, { id: idOf(modelPath), "data-key": keyOf(modelPath), onchange }), errorSlot()),
    known && form(editor, model, path, { except: ["model"] }),
  ];
}

function mapping(editor, path, field) {
  const { draft } = editor, { item } = field, keys = Object.keys(draft.get(path) ?? {});
  const add = async () => {
    const key = await askText(say("page.name_entry", { title: field.title }));
    if (key && !keys.includes(key)) draft.set([...path, key], item.kind === "form" ? starterOf(item.form) : item.kind === "mapping" ? {} : null);
  };
  const entry = (key) => {
    const remove = () => draft.set(keys.length > 1 ? [...path, key] : path, undefined);
    return h("div.entry", {}, member(editor, [...path, key], { ...item, title: key, required: true }), iconButton("✕", `${say("page.remove")}: ${key}`, remove));
  };
  return [adding(path, field.title, add), keys.map(entry)];
}

const GROUPS = { form: optionalForm, list, mapping };

export function syncValues(panel) {
  panel.querySelectorAll("input, textarea, [data-sync]").forEach((node) => node !== document.activeElement && node.sync?.());
}
