/* A control for each kind of single value. One with a `sync` can be brought up to date without a redraw. */
import { askText } from "../common/dialogs.js";
import { button, h, select } from "../common/dom.js";
import { readNumber, readNumbers, typed } from "../common/numbers.js";
import { say } from "../common/settings.js";
import { pickRoute } from "../map/route_picker.js";
import { followTyping } from "../map/typed_places.js";
import { axesOf, changeCrs } from "../site/places.js";
import { isRoute, keepingTypedPlaces } from "../site/route_places.js";

export const keyOf = (path) => JSON.stringify(path);
const named = (path) => ({ id: `field${encodeURIComponent(keyOf(path))}`, "data-key": keyOf(path) });
export const idOf = (path) => named(path).id;

/* The preset that is chosen beside a field, if the field has a part in any. */
const presetBeside = (draft, path, { presets } = {}) => presets?.values[draft.get([...path.slice(0, -1), presets.key])];
const supplied = (preset) => ({ ...preset?.defaults, ...preset?.fixed });

/* Choosing a preset fills in its keys. Changing one that it fixes drops the preset, and keeps its other values. */
function put(draft, path, value, field, gesture) {
  const beside = (key) => [...path.slice(0, -1), key], before = presetBeside(draft, path, field), key = path.at(-1);
  const isChooser = key === field?.presets?.key, chosen = isChooser && field.presets.values[value];
  const drops = before && (isChooser || (key in before.fixed && (value ?? before.fixed[key]) !== before.fixed[key]));
  const blanks = Object.entries(chosen ? chosen.defaults : drops ? supplied(before) : {}).filter(([other]) => draft.get(beside(other)) == null);
  const others = [...blanks, ...Object.entries(chosen?.fixed ?? {}), ...(drops ? [[field.presets.key]] : [])];
  draft.setAll([...others.map(([other, own]) => [beside(other), own ?? undefined]), [path, value]], isChooser ? null : gesture);
}

function textBox({ draft }, path, { tag = "input", show = typed, read, field, ...attributes }) {
  const node = h(tag, {
    ...named(path), autocomplete: "off", spellcheck: "false", ...attributes,
    oninput: () => put(draft, path, read(node.value), field, keyOf(path)), onblur: () => draft.endGesture(),
  });
  node.sync = () => (node.value = show(draft.get(path)));
  node.sync();
  return node;
}

function limits({ least, above, most }) {
  const low = least ?? above;
  if (low === undefined || most === undefined) return low === undefined ? "" : `${above === undefined ? "≥" : ">"} ${typed(low)}`;
  return `${typed(low)} … ${most >= 1e6 ? most.toExponential().replace("+", "") : typed(most)}`;
}

function number(editor, path, field) {
  /* A tablet's decimal keypad has no minus sign and no e. */
  const inputmode = (field.least ?? field.above) >= 0 && !field.key?.startsWith("frequency") ? "decimal" : null;
  const box = textBox(editor, path, { read: readNumber, field, inputmode, placeholder: typed(supplied(presetBeside(editor.draft, path, field))[field.key] ?? field.default) });
  return h("div.with-unit", {}, box, h("span.unit", {}, field.unit), h("span.limits", { title: say("page.limits") }, limits(field)));
}

function text(editor, path, field) {
  if (keyOf(path) !== keyOf(["crs"])) return textBox(editor, path, { read: (value) => value || undefined, placeholder: field.default, list: field.key === "crs" && "systems" });
  const onchange = ({ target }) => changeCrs(editor.draft, target.value.trim()).catch((error) => {
    target.value = editor.draft.get(path) ?? "";
    throw error;
  });
  return h("input", { ...named(path), value: editor.draft.get(path), placeholder: field.default, list: "systems", onchange });
}

function choice({ draft }, path, field) {
  const OTHER = "\0", value = draft.get(path) ?? "";
  const fallback = field.key === "edition" && path.length > 1 ? draft.get(["edition"]) ?? field.default : supplied(presetBeside(draft, path, field))[field.key] ?? field.default;
  const byDefault = field.options.find((option) => option.value === fallback);
  const takesFuel = field.key === "fuel" || (field.open && path.includes("equipment"));
  const own = [...(takesFuel ? Object.keys(draft.get(["substances"]) ?? {}) : []), value].filter((name) => name !== "" && !field.options.some((option) => option.value === name));
  const options = [
    { value: "", title: byDefault ? say("page.by_default", { value: byDefault.title }) : field.open || field.required ? say("page.choose") : field.blank ?? "—" },
    ...[...new Set(own)].map((name) => ({ value: name, title: String(name) })),
    ...field.options,
    ...(field.open ? [{ value: OTHER, title: say("page.another") }] : []),
  ];
  /* As a gesture, since a redraw after each letter would break typing a name into the list. */
  const onchange = async ({ target }) => {
    if (target.value !== OTHER) return put(draft, path, target.value || undefined, field, keyOf(path));
    target.value = draft.get(path) ?? "";
    draft.set(path, (await askText(field.title)) ?? draft.get(path));
  };
  const node = select(options, value, { ...named(path), "data-sync": Boolean(field.presets), onchange, onblur: () => draft.endGesture() });
  node.sync = () => (node.value = draft.get(path) ?? "");
  return node;
}

function flag({ draft }, path, field) {
  const titles = { true: say("page.yes"), false: say("page.no") };
  const blank = field.default == null ? "—" : say("page.by_default", { value: titles[field.default] });
  const options = Object.entries({ "": blank, ...titles }).map(([value, title]) => ({ value, title }));
  const onchange = ({ target }) => draft.set(path, target.value ? target.value === "true" : undefined);
  return select(options, String(draft.get(path) ?? ""), { ...named(path), onchange });
}

const showNumbers = (value) => [value ?? []].flat().map(typed).join("; ");
const orNothing = (items) => (items.length ? items : undefined);

function numbers(editor, path) {
  return textBox(editor, path, { show: showNumbers, read: (value) => orNothing(readNumbers(value)), placeholder: "1; 2; 3" });
}

function names(editor, path) {
  const read = (value) => orNothing(value.split(";").map((name) => name.trim()).filter(Boolean));
  return textBox(editor, path, { show: (value) => [value ?? []].flat().join("; "), read, placeholder: "a; b; c" });
}

function point(editor, path, field) {
  const { draft } = editor;
  const boxes = [0, 1].map((axis) => {
    const oninput = () => {
      const pair = boxes.map((box) => readNumber(box.value) ?? null);
      editor.points.move(path, pair.some((value) => value !== null) ? pair : undefined, keyOf(path));
    };
    const box = h("input", { ...named(axis ? [...path, axis] : path), autocomplete: "off", oninput, onblur: () => editor.points.endTyping() });
    box.sync = () => (box.value = typed(draft.get([...path, axis])));
    box.sync();
    return box;
  });
  followTyping(editor, path, boxes);
  return h("div.pair", {}, boxes.map((box, axis) => h("label", {}, box, h("small", {}, axesOf(draft)[axis]))), onMap(editor, path, field));
}

function vertices(editor, path, field) {
  const show = (value) => (Array.isArray(value) ? value.map(showNumbers).join("\n") : "");
  const read = (value) => orNothing(value.split("\n").map(readNumbers).filter((pair) => pair.length));
  const hint = say("page.one_pair_a_line", { axes: axesOf(editor.draft).join("; ") });
  const { draft } = editor, box = textBox(editor, path, { tag: "textarea", rows: 4, show, read });
  let keep = null;
  box.addEventListener("focus", () => (keep = keepingTypedPlaces(draft, path)));
  box.addEventListener("input", async () => {
    const text = box.value, changes = await keep?.(read(text));
    if (changes?.length && box.isConnected && box.value === text) draft.setAll(changes, keyOf(path));
  });
  followTyping(editor, path, [box]);
  const pick = async () => {
    const value = await pickRoute(editor);
    if (value) draft.setAll([[path, value], ...await keepingTypedPlaces(draft, path)(value)]);
  };
  return h("div", {}, box, h("div.heading", {}, h("small", {}, hint), onMap(editor, path, field)),
    isRoute(path) && button(say("search.pick_anew"), pick, { "data-key": `pick ${keyOf(path)}`, class: "link" }));
}

function onMap(editor, path, field) {
  const draw = async () => {
    const value = await editor.sketch(field.kind);
    if (!value) return;
    if (field.kind === "point") return editor.points.move(path, value);
    const kms = await keepingTypedPlaces(editor.draft, path)(value);
    /* An outline gives its own area. */
    editor.draft.setAll([[path, value], ...kms, ...(field.kind === "outline" ? [[[...path.slice(0, -1), "area_m2"], undefined]] : [])]);
  };
  return button(say("page.on_map"), draw, { "data-key": `draw ${keyOf(path)}` });
}

function file(editor, path) {
  const choose = async () => {
    const chosen = await editor.chooseFile(path.at(-1) === "archive" ? "weather" : path[0] === "site_plans" ? "site_plans" : "any");
    if (chosen) editor.draft.set(path, chosen.path);
  };
  const box = textBox(editor, path, { read: (value) => value || undefined });
  return h("div.pair", {}, box, button(say("page.choose_file"), choose, { "data-key": `choose ${keyOf(path)}` }));
}

const COMPASS = "N NNE NE ENE E ESE SE SSE S SSW SW WSW W WNW NW NNW".split(" ");

/* One of 8 points covers its own sector of 16, and half of each that is next to it. */
function withNeighbours(shares, name) {
  const index = COMPASS.indexOf(name);
  if (index < 0 || typeof shares[name] !== "number") return shares[name];
  const halves = [index - 1, index + 1].map((other) => (Number(shares[COMPASS.at(other)]) || 0) / 2);
  return +(shares[name] + halves[0] + halves[1]).toPrecision(12);
}

function rose(editor, path) {
  const { draft } = editor, shares = draft.get(path) ?? {}, fine = "NNE" in shares;
  const reshape = (count) => () => {
    const points = [...COMPASS.filter((_, index) => count === 16 || index % 2 === 0), "calm"];
    const present = draft.get(path) ?? {}, shareOf = count === 8 ? withNeighbours : (_, name) => present[name];
    draft.set(path, count ? Object.fromEntries(points.map((name) => [name, shareOf(present, name) ?? null])) : undefined);
  };
  const title = (name) => (name === "calm" ? say("map.calm") : name.replace(/[NESW]/g, (letter) => say("chart.compass")["NESW".indexOf(letter)]));
  const boxes = Object.keys(shares).map((name) => h("label", {}, h("small", {}, title(name)),
    textBox(editor, [...path, name], { inputmode: "decimal", read: (value) => readNumber(value) ?? null })));
  const shapes = [(fine || !boxes.length) && 8, !fine && 16].filter(Boolean);
  return h("div", {}, h("div.rose", {}, boxes), h("div.row", {},
    shapes.map((count) => button(say("page.rose_points", { count }), reshape(count), { "data-key": `rose ${count}` })),
    boxes.length > 0 && button(say("page.remove"), reshape(0))));
}

export const CONTROLS = { number, text, choice, flag, numbers, names, point, line: vertices, outline: vertices, file, rose };
