// @ts-check
/* The button that turns OpenStreetMap's own tiles on and off. */
import { toast } from "../common/dialogs.js";
import { button } from "../common/dom.js";
import { say } from "../common/settings.js";
import { osmTileLayer } from "../shared/streets/online_tiles.js";

/* The choice holds on every screen of this tab. A new tab asks nobody for anything until it is told to. */
const CHOICE = "hazmap.online_tiles";

/**
 * Return a button for `MapView.addControl`. A failure turns the tiles off, so a server that refuses is not asked again.
 * @param {L.Map} map
 * @returns {HTMLElement}
 */
export function onlineTilesButton(map) {
  const words = {
    osm_credit: say("streets.osm_credit"),
    fix_map: say("streets.fix_map"),
    tiles_failed: say("streets.tiles_failed"),
    tiles_refused: say("streets.tiles_refused"),
    tiles_timed_out: say("streets.tiles_timed_out"),
  };
  const tiles = osmTileLayer(words, (text) => {
    turn(false);
    toast(text);
  });
  const node = button(say("streets.online"), () => turn(!map.hasLayer(tiles)), { class: "online-switch", title: say("streets.online_hint") });
  /** @param {boolean} isOn */
  function turn(isOn) {
    if (isOn) tiles.addTo(map);
    else tiles.remove();
    node.ariaPressed = String(isOn);
    sessionStorage.setItem(CHOICE, String(isOn));
  }
  turn(sessionStorage.getItem(CHOICE) === "true");
  return node;
}
