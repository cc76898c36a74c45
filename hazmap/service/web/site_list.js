import { call, get, post } from "./common/api.js";
import { askText, toast } from "./common/dialogs.js";
import { button, fill, fold, h, pickFiles, refill } from "./common/dom.js";
import { header } from "./common/header.js";
import { moment } from "./common/numbers.js";
import { mayEdit, say, settings } from "./common/settings.js";
import { createSite, exportSite, saveCopy, siteName } from "./site/records.js";
import { townBanner } from "./town/banner.js";
import { currentTown } from "./town/current.js";
import { inventedBadge } from "./town/fields.js";

export async function openSiteList(screen) {
  const list = h("div"), banner = h("div"), folds = new Map();
  const filter = h("input", { type: "search", placeholder: say("page.find"), "aria-label": say("page.find"), oninput: () => render() });
  let sites = [], deleted = [];

  const reload = async () => {
    [sites, deleted] = await Promise.all([get("sites"), get("sites", { deleted: true })]);
    render();
  };
  const showTown = async () => fill(banner, townBanner(await currentTown(), showTown));
  const action = (key, site, run) => button(say(`page.${key}`), () => run(site).finally(reload), {
    "data-key": `${key} ${site.id}`, "aria-label": `${say(`page.${key}`)}: ${siteName(site)}`,
  });
  const remove = async (site) => {
    await call("DELETE", `sites/${site.id}`, { revision: site.revision });
    toast(say("page.deleted", { name: siteName(site) }), { title: say("page.restore"), run: () => restore(site).finally(reload) });
  };
  const damagedRow = (site) => h("li", {},
    h("div", {}, h("b", {}, siteName(site)), h("p.error", {}, site.damage.detail)),
    mayEdit && h("div.actions", {},
      site.readable_revision && button(say("page.go_back_to_revision", { revision: site.readable_revision }), () => goBack(site).finally(reload)),
      action("delete", site, remove)));
  const row = (site) => site.damage ? damagedRow(site) : h("li", {},
    h("a", { href: `#${site.id}` }, h("b", {}, siteName(site)), site.is_invented && [" ", inventedBadge()], h("small", {}, describe(site))),
    h("div.actions", {}, mayEdit && [action("copy", site, copy), action("rename", site, rename)],
      action("export", site, exportSite), mayEdit && action("delete", site, remove)));
  const render = () => {
    const found = sites.filter((site) => siteName(site).toLowerCase().includes(filter.value.trim().toLowerCase()));
    refill(list, found.length ? h("ul.sites", {}, found.map(row)) : h("p.note", {}, say("page.no_sites")),
      mayEdit && deleted.length > 0 && fold(folds, "deleted", {}, `${say("page.deleted_sites")} (${deleted.length})`,
        h("ul.sites", {}, deleted.map((site) => h("li", {}, h("span", {}, siteName(site)), action("restore", site, restore))))));
  };

  /* A fault in the town must not keep anyone from the sites. */
  await Promise.all([reload(), showTown().catch((error) => toast(error.message))]);
  document.title = "hazmap";
  fill(screen, header([h("span.grow"), h("a", { href: "docs" }, "API")]), h("main.narrow", {}, banner,
    h("div.start", {},
      button([h("b", {}, say("page.accident_now")), h("small", {}, say("page.accident_now_hint"))], () => (location.hash = "/accident"), { class: "urgent" }),
      mayEdit && button([h("b", {}, say("page.new_site")), h("small", {}, say("page.new_site_hint"))], async () => (location.hash = (await createSite()).id)),
      mayEdit && button([h("b", {}, say("page.import")), h("small", {}, say("page.import_hint"))], importSite)),
    h("div.heading", {}, h("h1", {}, say("page.all_sites")), filter), list));
  return () => true;
}

function describe(site) {
  const models = site.models.map((model) => settings.forms[model]?.title ?? model);
  return [say("page.source_count", { count: site.sources }), ...models.slice(0, 3), moment(site.updated)].join(" · ");
}

const restore = (site) => post(`sites/${site.id}/restore`);
const copy = async (site) => saveCopy((await get(`sites/${site.id}`)).document);

async function goBack(site) {
  const { document } = await get(`sites/${site.id}/revisions/${site.readable_revision}`);
  await call("PUT", `sites/${site.id}`, {}, { revision: site.revision, document });
}

async function rename(site) {
  const name = await askText(say("page.rename"), site.name);
  if (!name) return;
  const { revision, document } = await get(`sites/${site.id}`);
  await call("PUT", `sites/${site.id}`, {}, { revision, document: { ...document, name } });
}

async function importSite() {
  const [file] = await pickFiles({ accept: ".yaml,.yml,.json,.zip" });
  if (file) location.hash = (await post("sites/import", file, { name: file.name })).id;
}
