/* Pick or upload a file, see it and its total, and only then use it. */
import { call, get, layerPath, upload } from "../common/api.js";
import { dialog } from "../common/dialogs.js";
import { button, fill, fold, h, pickFiles, refill, select, table } from "../common/dom.js";
import { megabytes, number, people, readNumber } from "../common/numbers.js";
import { fieldOf, mayEdit, say } from "../common/settings.js";
import { boundsOf, layerTiles } from "../map/tiles.js";
import { warningList } from "./warnings.js";

const ROLES = {
  population: { kinds: ["vector", "raster"], fieldKey: "field" },
  homes: { kinds: ["vector"], fieldKey: "field" },
  districts: { kinds: ["vector"], fieldKey: "name_field" },
  facilities: { kinds: ["vector"], fieldKey: "name_field" },
  shelters: { kinds: ["vector"], fieldKey: "name_field" },
  buildings: { kinds: ["vector"] },
  roads: { kinds: ["vector"] },
  terrain: { kinds: ["raster"] },
  background: { kinds: ["vector", "raster", "tiles"], formats: "page.background_formats" },
  site_plans: { kinds: ["picture", "raster", "vector"], asItIs: true, formats: "page.plan_formats" },
  sources: { kinds: ["vector"], asItIs: true, formats: "page.source_formats" },
  any: { kinds: ["vector", "raster"] },
  weather: { kinds: ["weather"], formats: "page.weather_formats" },
};
const layerField = (key) => fieldOf("PopulationLayer", key) ?? fieldOf("NamedLayer", key);

/* Answers with the layer's keys for the site, what the server found in it, and whether it joins the present layers.
   `onlyReal` leaves out the layers of the invented town. `columns` are the titles of further columns to ask for.
   `use` is awaited before the dialog closes, so that a refusal leaves the user's choices in place. */
export async function chooseLayer(role, { title = say("page.file"), mayJoin = false, ...options } = {}) {
  const [files, invented] = await Promise.all([get("layers"), get("towns/invented")]);
  const chooser = new Chooser(ROLES[role], mayJoin, files, invented, options);
  const chosen = await dialog(title, (finish) => chooser.open(finish), { class: "wide" });
  chooser.close();
  return chosen;
}

class Chooser {
  layer = {};
  found = null;
  message = "";
  progress = null;
  #folds = new Map();
  #asked = 0;
  #chosenColumns = {};

  constructor(role, mayJoin, files, invented, { onlyReal, columns = {}, caution, use }) {
    Object.assign(this, { role, mayJoin, files, invented, onlyReal, columns, caution, use, controls: h("div"), actions: h("div.actions"), preview: h("div.preview") });
  }

  open(finish) {
    this.finish = finish;
    this.#render();
    const ondrop = (event) => {
      event.preventDefault();
      if (mayEdit) this.#upload([...event.dataTransfer.files]);
    };
    const isMapped = !this.role.kinds.includes("weather") && !this.role.asItIs;
    return h("div", { ondrop, ondragover: (event) => event.preventDefault() }, h("div.chooser", {}, this.controls, isMapped && this.preview), this.actions);
  }

  close() {
    this.#asked += 1;
    this.map?.remove();
  }

  async #upload(files) {
    if (!files.length) return;
    try {
      Object.assign(this, { layer: {}, found: null, message: "", progress: h("progress", { "aria-label": say("page.upload") }) });
      this.#render();
      const { path, kind } = await upload(files, (share) => (share < 1 ? (this.progress.value = share) : this.progress.removeAttribute("value")));
      [this.files, this.invented] = await Promise.all([get("layers"), get("towns/invented")]);
      if (!this.role.kinds.includes(kind)) throw new Error(say("page.wrong_kind"));
      if (this.onlyReal && this.invented.includes(path)) throw new Error(say("town.sample_layer_refused"));
      await this.#describe({ path });
    } catch (error) {
      Object.assign(this, { message: error.message, progress: null });
      this.#render();
    }
  }

  async #describe(layer) {
    const asked = (this.#asked += 1), { path, name_field: _, ...keys } = layer;
    Object.assign(this, { layer, message: "", progress: h("progress", { "aria-label": say("page.reading") }) });
    this.#render();
    const plain = this.role.asItIs && { ...this.files.find((file) => file.path === path), kind: null, fields: [], layers: [], warnings: [] };
    const found = path ? plain || await get(layerPath(path), keys).catch((problem) => ({ problem, fields: [], layers: [], warnings: [] })) : null;
    if (asked !== this.#asked) return;
    const isNew = found?.path !== this.found?.path || String(found?.bounds) !== String(this.found?.bounds);
    if (isNew) this.#chosenColumns = {};
    const awaitsField = found?.problem?.code === "choose_field";
    Object.assign(this, { found, progress: null, message: awaitsField ? "" : found?.problem?.cause ?? "" });
    this.#render();
    this.#draw(isNew);
  }

  #draw(isNew) {
    this.tiles?.remove();
    if (!this.found?.bounds) return;
    this.map ??= L.map(this.preview, { attributionControl: false, zoomControl: false, zoomSnap: 0.25, fadeAnimation: false });
    if (isNew || !this.tiles) this.map.fitBounds(boundsOf(this.found.bounds), { animate: false, maxZoom: 17, padding: [12, 12] });
    this.tiles = layerTiles(this.message ? { ...this.layer, field: null } : this.layer, this.found).addTo(this.map);
  }

  #setting(key, control) {
    return h("div.field", {}, h("label", { for: `layer-${key}` }, layerField(key).title), control({ id: `layer-${key}`, "data-key": key }));
  }

  #choice(key, options, blank = say("page.choose")) {
    const outdated = { layer: ["field", "name_field", "storeys_field"], field: ["total_people", "storeys_field"] }[key] ?? [];
    const onchange = ({ target }) => this.#describe({ ...this.layer, ...Object.fromEntries(outdated.map((other) => [other, undefined])), [key]: target.value || undefined });
    return this.#setting(key, (named) => select([{ value: "", title: blank }, ...options], this.layer[key] ?? "", { ...named, onchange }));
  }

  #typed(key, read = (text) => text.trim() || undefined) {
    const onchange = ({ target }) => this.#describe({ ...this.layer, [key]: read(target.value) });
    return this.#setting(key, (named) => h("input", { ...named, value: this.layer[key], placeholder: key === "crs" && this.found.crs, list: key === "crs" && "systems", onchange }));
  }

  #settings() {
    const { found, role: { fieldKey } } = this, counts = fieldKey === "field", isVector = found.kind === "vector";
    const title = (field) => `${field.name}: ${counts && field.total != null ? `Σ ${number(field.total)}` : field.samples.slice(0, 2).join(", ").slice(0, 50)}`;
    const fields = [...found.fields].sort((a, b) => (counts ? b.numeric - a.numeric : a.numeric - b.numeric));
    const named = found.fields.map(({ name }) => ({ value: name, title: name })), isTable = /\.(csv|txt|xlsx?)$/i.test(this.layer.path);
    const [byDefault, ...units] = layerField("units").options;
    return [
      found.layers.length > 1 && this.#choice("layer", found.layers.map((value) => ({ value, title: value }))),
      fieldKey && isVector && this.#choice(fieldKey, fields.map((field) => ({ value: field.name, title: title(field) }))),
      counts && found.geometry === "polygon" && !this.layer.field && [this.#typed("total_people", readNumber), this.layer.total_people && this.#choice("storeys_field", named, "—")],
      isVector && Object.entries(this.columns).map(([key, text]) => h("label.field", {}, text, select([{ value: "", title: "—" }, ...named], this.#chosenColumns[key] ?? "", {
        "data-key": `column ${key}`, onchange: ({ target }) => (this.#chosenColumns[key] = target.value || undefined),
      }))),
      isTable && (found.problem || this.layer.east_field) && ["east_field", "north_field"].map((key) => this.#choice(key, named, "—")),
      counts && found.bands > 1 && this.#typed("band", readNumber),
      counts && this.#choice("units", units, byDefault.title),
      ["vector", "raster"].includes(found.kind) && fold(this.#folds, "more", { open: !found.crs, class: "more" }, say("page.more"),
        this.#typed("crs"), isVector && this.#typed("encoding"), counts && this.#typed("nodata", readNumber)),
    ];
  }

  #findings() {
    const { found } = this, counts = this.role.fieldKey === "field";
    const names = found.fields.find((field) => field.name === this.layer.name_field)?.samples;
    const rows = [
      found.count != null && [say(found.kind === "vector" ? "page.features" : "page.cells"), number(found.count)],
      found.crs && [layerField("crs").title, found.crs],
      names && [say("page.first_names"), names.join("; ")],
    ];
    return [
      counts && found.people != null && h("p.total", {}, h("span", {}, say("page.people_in_layer")), h("b", {}, people(found.people))),
      table(null, rows.filter(Boolean), { class: "facts" }),
      warningList(found.warnings),
    ];
  }

  #isReady() {
    const { found, role: { fieldKey } } = this;
    if (!found || this.progress || (this.message && (fieldKey || !found.bounds))) return false;
    return fieldKey === "field" ? found.people != null : !fieldKey || Boolean(this.layer[fieldKey]);
  }

  #render() {
    const { found, layer } = this, isInvented = (file) => this.invented.includes(file.path);
    const usable = this.files.filter((file) => this.role.kinds.includes(file.kind) && !(this.onlyReal && isInvented(file)));
    const label = (file) => (isInvented(file) ? `, ${say("town.invented")}` : "");
    const options = usable.map((file) => ({ value: file.path, title: `${file.uploaded ? file.name : file.path} (${megabytes(file.bytes)}${label(file)})` }));
    const onchange = ({ target }) => this.#describe(target.value ? { path: target.value } : {});
    const known = found && (found.path ?? layer.path) === layer.path;
    refill(this.controls,
      mayEdit && h("div.field", {}, button(say("page.upload"), async () => this.#upload(await pickFiles({ multiple: true })), { "data-key": "upload" }),
        h("small", {}, say(this.role.formats ?? "page.layer_formats"))),
      h("div.field", {}, h("label", { for: "layer-path" }, say("page.workspace_file")),
        select([{ value: "", title: say("page.choose") }, ...options], layer.path ?? "", { id: "layer-path", "data-key": "path", onchange })),
      known && this.#settings(), this.progress, h("p.error", { role: "alert" }, this.message), known && !this.progress && this.#findings(),
      this.caution && h("p.caution", {}, this.caution));
    const use = (joins) => async () => {
      const chosen = { layer: JSON.parse(JSON.stringify(layer)), found, bounds: found.bounds, joins, columns: this.#chosenColumns };
      try {
        await this.use?.(chosen);
        this.finish(chosen);
      } catch (error) {
        this.controls.querySelector(".error").textContent = error.message;
      }
    };
    const disabled = !this.#isReady();
    fill(this.actions,
      mayEdit && known && found.uploaded && button(say("page.delete_file"), () => this.#delete(), { class: "apart" }),
      this.mayJoin && button(say("page.join_layers"), use(true), { disabled }),
      button(say(this.mayJoin ? "page.replace_layers" : "page.use"), use(false), { disabled, class: "primary" }));
  }

  async #delete() {
    if (!confirm(say("page.delete_file_question", { name: this.found.name }))) return;
    try {
      await call("DELETE", layerPath(this.layer.path));
      this.files = await get("layers");
      await this.#describe({});
    } catch (error) {
      this.controls.querySelector(".error").textContent = error.message;
    }
  }
}
