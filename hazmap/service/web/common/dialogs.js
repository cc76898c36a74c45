import { button, h, iconButton } from "./dom.js";
import { say } from "./settings.js";

const PAUSE_MS = 1000;

/* Show a dialog. `content` is given the function that closes it with an answer; Escape answers undefined.
   One that is `unasked` interrupts the user, and takes no answer until they have paused. */
export function dialog(title, content, { unasked = false, ...attributes } = {}) {
  return new Promise((resolve) => {
    const finish = (answer) => {
      resolve(answer);
      node.close();
    };
    const node = h("dialog", { "aria-label": title, tabindex: -1, ...attributes, onclose: () => { resolve(); node.remove(); } },
      h("h2", {}, title), content(finish), iconButton("✕", say("page.close"), () => finish()));
    document.body.append(node);
    node.showModal();
    /* A dialog may open late, after the server has answered. A key meant for something else must not press its button. */
    if (document.activeElement.matches("button")) node.focus();
    if (unasked) waitForPause(node);
  });
}

function waitForPause(node) {
  let timer = null;
  const disable = (disabled) => node.querySelectorAll("button").forEach((one) => (one.disabled = disabled));
  const wait = () => {
    clearTimeout(timer);
    disable(true);
    timer = setTimeout(() => {
      timer = null;
      disable(false);
    }, PAUSE_MS);
  };
  /* Characters that reach the dialog itself come from someone who is typing on, and has not seen it yet. */
  node.addEventListener("keydown", (event) => {
    if (timer === null && !(event.target === node && event.key.length === 1)) return;
    if (event.key === "Tab") event.preventDefault();
    wait();
  });
  wait();
}

export function askText(title, value = "") {
  const input = h("input", { value, required: true, maxlength: 300, autofocus: true, "aria-label": title });
  return dialog(title, (finish) => {
    const onsubmit = (event) => {
      event.preventDefault();
      finish(input.value.trim() || undefined);
    };
    return h("form", { onsubmit }, input, h("div.actions", {}, h("button.primary", {}, say("page.ok"))));
  });
}

export function toast(text, action) {
  const node = h("div.toast", {}, h("span", {}, text),
    action && button(action.title, () => { node.remove(); action.run(); }), iconButton("✕", say("page.close"), () => node.remove()));
  document.getElementById("toasts").replaceChildren(node);
  setTimeout(() => node.remove(), 20_000);
}
