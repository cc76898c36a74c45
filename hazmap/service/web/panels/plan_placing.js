/* Place a site plan: by points that are known on the map too, or by a scale and a north arrow. */
import { dialog } from "../common/dialogs.js";
import { button, fill, h, iconButton, refill, table } from "../common/dom.js";
import { latestOnly } from "../common/events.js";
import { distance, number, readNumber, typed } from "../common/numbers.js";
import { fieldOf, say } from "../common/settings.js";
import { visibleBackgrounds } from "../map/layer_menu.js";
import { streetLayer } from "../map/streets.js";
import { fitPlan, pictureOf, planBounds, planOverlay } from "../map/site_plans.js";
import { layerTiles } from "../map/tiles.js";
import { axesOf, fromDegrees, toDegrees, valueOf } from "../site/places.js";
import { warningList } from "./warnings.js";

const SIDE = 1000;
const isWhole = ({ location }) => location?.every(Number.isFinite);

/* Answers with the plan's keys and its fit, and whether it has no place on the Earth. */
export async function placePlan(editor, plan) {
  const placing = new Placing(editor, plan, await fitPlan(editor.draft, plan));
  const answered = dialog(say("page.place_plan"), (finish) => placing.open(finish), { class: "widest" });
  placing.start();
  const answer = await answered;
  placing.close();
  return answer;
}

class Placing {
  /* What the next clicks on the picture mean: control points, or the two ends of a length or of the north arrow. */
  tool = "points";
  ends = [];
  #refit = latestOnly(() => this.#fit());

  constructor({ draft, map }, plan, fit) {
    const { control_points: points = [], ...keys } = structuredClone(plan);
    /* Its control points are in its own coordinate system, if it has one. */
    this.system = { get: (path) => (path[0] === "crs" && keys.crs) || draft.get(path) };
    Object.assign(this, { draft, view: map, keys, points, fit });
    this.panes = [h("div.preview", { id: "plan-picture" }), h("div.preview", { id: "plan-map" })];
    this.prompt = h("p.caution", { role: "status" });
    this.controls = h("div");
  }

  get plan() {
    return JSON.parse(JSON.stringify({ ...this.keys, control_points: this.points.some(isWhole) ? this.points.filter(isWhole) : undefined }));
  }

  open(finish) {
    this.finish = finish;
    return [this.prompt, h("div.chooser", {}, this.panes), this.controls];
  }

  start() {
    const options = { attributionControl: false, zoomSnap: 0.25, doubleClickZoom: false }, main = this.view.leaflet;
    this.picture = L.map(this.panes[0], { ...options, crs: L.CRS.Simple, minZoom: -4, maxZoom: 6 });
    this.world = L.map(this.panes[1], { ...options, maxZoom: 21 }).setView(main.getCenter(), main.getZoom());
    prepareMap(this.world);
    if (this.draft.get(["town"])) {
      L.control.attribution({ prefix: false }).addTo(this.world);
      streetLayer(this.draft.get(["town"])).addTo(this.world);
    }
    [...visibleBackgrounds(), ...["population", "roads", "buildings"].flatMap((key) => this.draft.list(key)).filter((layer) => layer.path).map((layer) => layerTiles(layer, {}))]
      .forEach((layer) => layer.addTo(this.world));
    this.marks = [this.picture, this.world].map((map) => L.layerGroup().addTo(map));
    for (const [map, act] of [[this.picture, (at) => this.#onPicture(at)], [this.world, (at) => this.#onWorld(at)]]) {
      map.on("click", ({ latlng }) => act(latlng));
      map.on("keypress", ({ originalEvent }) => originalEvent.key === "Enter" && act(map.getCenter()));
    }
    this.#showPicture();
    if (this.fit.corners) this.world.fitBounds(planBounds(this.view, this.fit.corners), { animate: false });
    this.#render();
  }

  close() {
    this.isClosed = true;
    [this.picture, this.world].forEach((map) => map.remove());
  }

  #showPicture() {
    this.height = (SIDE * this.fit.height) / this.fit.width;
    const bounds = [[-this.height, 0], [0, SIDE]];
    this.image?.remove();
    this.image = L.imageOverlay(pictureOf(this.keys), bounds).addTo(this.picture);
    this.picture.fitBounds(bounds, { animate: false });
  }

  #toPixel({ lng, lat }) {
    const [a, b, c, d, e, f] = this.fit.to_pixel, u = lng / SIDE, v = -lat / this.height;
    return [a * u + b * v + c, d * u + e * v + f].map((value) => +value.toFixed(2));
  }

  #fromPixel([x, y]) {
    const [a, b, c, d, e, f] = this.fit.to_pixel, determinant = a * e - b * d;
    return [(-this.height * (a * (y - f) - d * (x - c))) / determinant, (SIDE * (e * (x - c) - b * (y - f))) / determinant];
  }

  #onPicture(at) {
    if (this.tool === "points") {
      this.points = [...this.points.filter(isWhole), { pixel: this.#toPixel(at) }];
    } else if (this.ends.push(at) === 2) {
      const [from, to] = this.ends, metres = readNumber(this.knownLength ?? "");
      if (this.tool === "north") this.keys.north_deg = +((Math.atan2(to.lng - from.lng, to.lat - from.lat) * 180) / Math.PI).toFixed(1);
      else this.keys.pixel_m = +(metres / Math.hypot(...this.#toPixel(to).map((value, axis) => value - this.#toPixel(from)[axis]))).toPrecision(5);
      Object.assign(this, { tool: "points", ends: [] });
    }
    this.#refit();
  }

  async #onWorld({ lng, lat }) {
    const waiting = this.points.find((point) => !isWhole(point));
    if (!waiting) return;
    waiting.location = valueOf((await fromDegrees(this.system, [{ kind: "point", points: [[lng, lat]] }]))[0]);
    this.#refit();
  }

  async #fit() {
    const page = this.fit.page;
    this.fit = await fitPlan(this.draft, this.plan).catch((problem) => ({ ...this.fit, corners: null, residuals_m: [], problem }));
    this.fit.page = this.keys.page;
    if (this.isClosed) return;
    if (page !== this.keys.page) this.#showPicture();
    this.#render();
  }

  async #drawMarks() {
    const numbered = (at, text) => L.marker(at, { icon: L.divIcon({ className: "numbered", html: String(text), iconSize: [20, 20] }), interactive: false, keyboard: false });
    const whole = this.points.filter(isWhole);
    const placed = await toDegrees(this.system, whole.map(({ location }) => ({ points: [location] }))).catch(() => []);
    this.marks.forEach((marks) => marks.clearLayers());
    this.points.forEach(({ pixel }, index) => numbered(this.#fromPixel(pixel), index + 1).addTo(this.marks[0]));
    this.ends.forEach((at) => numbered(at, "+").addTo(this.marks[0]));
    placed.forEach(({ points }, index) => numbered(this.view.latLngs(points[0]), this.points.indexOf(whole[index]) + 1).addTo(this.marks[1]));
    if (this.fit.corners) planOverlay(this.view, { ...this.keys, opacity: 0.6 }, this.fit.corners).addTo(this.marks[1]);
  }

  #pointRow(point, index) {
    const box = (axis) => h("input", {
      value: typed(point.location?.[axis]), "data-key": `point ${index} ${axis}`, "aria-label": `${axesOf(this.system)[axis]} ${index + 1}`,
      onchange: ({ target }) => {
        point.location = (point.location ?? [null, null]).with(axis, readNumber(target.value) ?? null);
        if (isWhole(point)) this.#refit();
      },
    });
    const residual = this.fit.residuals_m?.[this.points.filter(isWhole).indexOf(point)];
    const remove = () => {
      this.points.splice(index, 1);
      this.#refit();
    };
    return [index + 1, box(0), box(1), residual == null ? "" : distance(+residual.toFixed(2)), iconButton("✕", `${say("page.remove")}: ${index + 1}`, remove)];
  }

  #key(key, ...after) {
    const onchange = ({ target }) => {
      this.keys[key] = readNumber(target.value);
      this.#refit();
    };
    return h("div.field", {}, h("label", { for: `plan-${key}` }, fieldOf("SitePlan", key).title),
      h("div.pair", {}, h("input", { id: `plan-${key}`, "data-key": key, value: typed(this.keys[key]), onchange }), after));
  }

  #render() {
    const { fit } = this, waiting = this.points.some((point) => !isWhole(point));
    const use = (tool) => () => {
      if (tool === "scale" && !(readNumber(this.knownLength ?? "") > 0)) return length.focus();
      Object.assign(this, { tool, ends: [] });
      this.#render();
    };
    const length = h("input", { value: this.knownLength, placeholder: say("page.known_length"), "aria-label": say("page.known_length"), oninput: () => (this.knownLength = length.value) });
    const mayFloat = this.keys.pixel_m > 0 && !this.points.some(isWhole) && !this.draft.hasSources;
    fill(this.prompt, say(`page.placing_${this.tool !== "points" ? this.tool : waiting ? "world" : "picture"}`));
    refill(this.controls, h("div.chooser", {},
      h("div", {}, table(["№", ...axesOf(this.system), say("page.residual"), ""], this.points.map((point, index) => this.#pointRow(point, index)), { class: "points" }),
        fit.corners && h("p.note", { id: "plan-fit" }, say("page.plan_fit", { scale: number(fit.pixel_m), north: number(+fit.north_deg.toFixed(1)) }),
          this.points.filter(isWhole).length === 2 && ` ${say("page.two_points")}`),
        !fit.corners && fit.problem && this.points.some(isWhole) && h("p.error.gentle", {}, fit.problem.cause), warningList(fit.warnings ?? [])),
      h("div", {}, fit.pages > 1 && this.#key("page"),
        this.#key("pixel_m", length, button(say("page.measure"), use("scale"), { "data-key": "scale" })),
        this.#key("north_deg", button(say("page.point_at_arrow"), use("north"), { "data-key": "north" })))),
    h("div.actions", {}, mayFloat && button(say("page.no_place"), () => this.finish({ plan: this.plan, floats: true })),
      button(say("page.use"), () => this.finish({ plan: this.plan }), { class: "primary", disabled: !fit.corners })));
    this.#drawMarks();
  }
}
