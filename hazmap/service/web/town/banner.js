// @ts-check
/* Above the list of sites: the workspace's town or, until there is one, the question of which it is. */
import { button, h } from "../common/dom.js";
import { mayEdit, say } from "../common/settings.js";
import { chooseTown, describeTown } from "./current.js";
import { inventedBadge } from "./fields.js";

/** @import { Town } from "./current.js" */

/** @param {Town | null} town @param {() => Promise<unknown>} onchange */
export function townBanner(town, onchange) {
  if (town?.is_chosen) {
    return h("section.town-banner", { "aria-label": say("town.title") },
      h("div.grow", {}, h("a", { href: "#/town" }, h("b", {}, town.name)), " ", town.is_invented && inventedBadge(),
        town.problem ? h("p.error", {}, town.problem.detail) : h("small", {}, describeTown(town))),
      h("a.as-button", { href: "#/town" }, say("town.open_page")),
      mayEdit && h("a.as-button", { href: "#/town/new", class: town.is_invented && "primary" }, say(town.is_invented ? "town.set_up" : "town.another")));
  }
  if (!mayEdit) return null;
  const choose = (/** @type {object} */ choice) => () => chooseTown(choice).then(onchange);
  return h("section.town-banner.asking", { "aria-label": say("town.title") },
    h("h1", {}, say("town.first_question")),
    h("p", {}, say(town ? "town.first_with_layers" : "town.first_hint", { name: town?.name })),
    h("div.row", {}, h("a.as-button.primary", { href: "#/town/new" }, say("town.set_up")),
      town ? button(say("town.keep_layers"), choose({ site: town.site })) : button(say("town.try_sample"), choose({ sample: true }))));
}
