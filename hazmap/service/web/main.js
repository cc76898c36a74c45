import { get, Refusal } from "./common/api.js";
import { toast } from "./common/dialogs.js";
import { fill, h } from "./common/dom.js";
import { ignoreRepeatedPresses } from "./common/events.js";
import { header } from "./common/header.js";
import { mayEdit, say, settings, signIn } from "./common/settings.js";
import { openEditor } from "./editor.js";
import { openSiteList } from "./site_list.js";
import { currentTown } from "./town/current.js";

const screen = document.getElementById("screen");
let open = null;

function openSignIn() {
  const input = h("input", { type: "password", id: "token", required: true, autocomplete: "current-password" });
  const error = h("p.error", { role: "alert" });
  const onsubmit = async (event) => {
    event.preventDefault();
    if (await signIn(input.value.trim())) location.reload();
    else fill(error, say("page.wrong_token"));
  };
  fill(screen, header(h("span.grow")), h("main.narrow", {}, h("form", { onsubmit },
    h("h1", {}, say("page.sign_in")), h("label", { for: "token" }, say("page.token")), input, error,
    h("div.actions", {}, h("button.primary", {}, say("page.sign_in"))))));
  input.focus();
}

/* A screen's `close` answers false while it holds changes that the user will not give up. */
async function route() {
  if (open?.hash === location.hash) return;
  if (open && !(await open.close())) {
    location.hash = open.hash;
    return;
  }
  open = null;
  const asked = location.hash;
  try {
    const [hash, opening] = await screenAt(asked);
    if (location.hash !== asked) return;
    if (hash !== asked) history.replaceState(null, "", hash);
    open = { hash, close: await opening() };
  } catch (error) {
    if (asked) location.hash = "";
    throw error;
  }
}

/* Answers with the screen's own address, and the function that opens it. An id in Russian comes percent-encoded. */
async function screenAt(hash) {
  const [accident, incident] = hash.match(/^#\/accident(?:\/([\w%-]+))?$/) ?? [];
  if (accident) return [hash, async () => (await import("./duty/screen.js")).openDuty(screen, incident)];
  const [town, isNew, file] = hash.match(/^#\/town(?:(\/new)|\/file\/(.+))?$/) ?? [];
  if (town && !isNew && !file && mayEdit && !(await currentTown())?.is_chosen) return screenAt("#/town/new");
  if (town) return [hash, async () => (await import("./town/screen.js")).openTown(screen, Boolean(isNew), file && decodeURIComponent(file))];
  const [, id, inEditor] = hash.match(/^#([\w%-]+)(\/edit)?$/) ?? [];
  if (!id) return [hash, () => openSiteList(screen)];
  if (!inEditor && (await get(`sites/${id}`)).document.incident) return screenAt(`#/accident/${id}`);
  return [hash, () => openEditor(screen, id)];
}

addEventListener("unhandledrejection", (event) => {
  if (event.reason instanceof Refusal) event.preventDefault();
  toast(event.reason.message);
});
ignoreRepeatedPresses();
document.documentElement.lang = settings.lang;
if (settings.level) {
  get("crs").then((systems) => document.body.append(h("datalist", { id: "systems" }, systems.map(({ name, title }) => h("option", { value: name }, title)))));
  let routing = route();
  addEventListener("hashchange", () => (routing = routing.then(route, route)));
} else {
  openSignIn();
}
