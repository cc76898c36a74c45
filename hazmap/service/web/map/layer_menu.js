/* What the map shows, and its backgrounds. The choices are this browser's own. */
import { get, layerPath } from "../common/api.js";
import { dialog, toast } from "../common/dialogs.js";
import { button, h, iconButton, refill } from "../common/dom.js";
import { preferences, say } from "../common/settings.js";
import { chooseLayer } from "../panels/layer_dialog.js";
import { creditHtml, OSM_COPYRIGHT } from "../shared/streets/layers.js";
import { OSM_TILES } from "../shared/streets/online_tiles.js";
import { asText, layerTiles, readingKeys } from "./tiles.js";

const HIDDEN_AT_FIRST = ["page.risk_shading"];

export function layerMenu(view, overlays) {
  const map = view.leaflet, list = h("div"), drawn = new Map();
  const hidden = new Set(preferences.get("hidden", HIDDEN_AT_FIRST));
  let backgrounds = preferences.get("backgrounds", []);

  const toggle = (key, title, ...more) => h("div.heading", {}, h("label", {}, h("input", {
    type: "checkbox", checked: !hidden.has(key), "data-key": key,
    onchange: ({ target }) => { hidden[target.checked ? "delete" : "add"](key); update(); },
  }), title), more);
  const add = (choose) => async () => {
    const background = await choose();
    if (!background) return;
    backgrounds = [...backgrounds, { ...background, key: `background ${Date.now()}` }];
    update();
    view.bringIntoView(background.bounds);
  };
  const remove = (background) => () => {
    backgrounds = backgrounds.filter((other) => other !== background);
    drawn.get(background.key)?.remove();
    update();
  };
  const update = () => {
    preferences.set("hidden", [...hidden]);
    preferences.set("backgrounds", backgrounds);
    backgrounds.filter(({ key }) => !drawn.has(key) && !hidden.has(key)).forEach((background) => drawn.set(background.key, backgroundLayer(background)));
    const layers = [...Object.entries(overlays), ...backgrounds.filter(({ key }) => drawn.has(key)).map(({ key }) => [key, drawn.get(key)])];
    layers.forEach(([key, layer]) => (hidden.has(key) ? layer.remove() : layer.addTo(map)));
    refill(list, Object.keys(overlays).map((key) => toggle(key, say(key))), h("h3", {}, say("page.backgrounds")),
      backgrounds.map((background) => toggle(background.key, background.title, iconButton("✕", `${say("page.remove")}: ${background.title}`, remove(background)))),
      h("div.stack", {}, button(say("page.background_file"), add(chooseFile), { "data-key": "file" }), button(say("page.tile_server"), add(askServer), { "data-key": "server" })));
  };
  update();
  view.addControl(h("details.card.menu", {}, h("summary", {}, say("page.show_on_map")), list), "topleft");
}

export function visibleBackgrounds() {
  return preferences.get("backgrounds", []).filter(({ key }) => !preferences.get("hidden", []).includes(key)).map(backgroundLayer);
}

function backgroundLayer({ url, attribution, layer }) {
  const credit = url?.startsWith(OSM_TILES) ? creditHtml(say("page.osm_attribution"), OSM_COPYRIGHT) : asText(attribution);
  if (url) return L.tileLayer(url, { attribution: credit, maxNativeZoom: 19, maxZoom: 21, zIndex: 0 });
  const group = L.layerGroup(), { path, ...keys } = readingKeys(layer);
  get(layerPath(path), keys).then((found) => group.addLayer(layerTiles(layer, found, { zIndex: found.kind === "vector" ? 2 : 1 })), (error) => toast(error.message));
  return group;
}

async function chooseFile() {
  const chosen = await chooseLayer("background", { title: say("page.backgrounds") });
  return chosen && { title: chosen.found.name, layer: chosen.layer, bounds: chosen.bounds };
}

function askServer() {
  const url = h("input", { required: true, pattern: String.raw`https?://([^\{\}]|\{([xyzsr]|-y)\})+`, autofocus: true });
  const attribution = h("input", { required: true });
  return dialog(say("page.tile_server"), (finish) => {
    const onsubmit = (event) => {
      event.preventDefault();
      finish({ title: url.value.split("/")[2], url: url.value, attribution: attribution.value });
    };
    return h("form", { onsubmit },
      h("label.field", {}, say("page.tile_address"), url, h("small", {}, say("page.tile_address_hint"))),
      h("label.field", {}, say("page.attribution"), attribution),
      h("div.actions", {}, h("button.primary", {}, say("page.use"))));
  });
}
