const SVG = "http://www.w3.org/2000/svg";

/* Children that are text stay text. `on…` keys are listeners, and false or null leaves an attribute or a child out. */
export function h(tag, attributes = {}, ...children) {
  const [name, ...classes] = tag.replace("svg:", "").split(".");
  const node = tag.startsWith("svg:") ? document.createElementNS(SVG, name) : document.createElement(name);
  node.classList.add(...classes);
  for (const [key, value] of Object.entries(attributes)) {
    if (key.startsWith("on")) node.addEventListener(key.slice(2), value);
    else if (key === "style") Object.entries(value).forEach((pair) => node.style.setProperty(...pair));
    else if (key === "class") node.classList.add(...(value ? [value] : []));
    else if (value !== false && value != null) node.setAttribute(key, value === true ? "" : value);
  }
  return fill(node, ...children);
}

export function fill(node, ...children) {
  node.replaceChildren(...children.flat(Infinity).filter((child) => child !== false && child != null && child !== ""));
  return node;
}

/* Redraw without taking the keyboard's place away: the control with the same `data-key` gets the focus back. */
export function refill(node, ...children) {
  const key = node.contains(document.activeElement) && document.activeElement.dataset.key;
  const scrolled = node.scrollTop;
  fill(node, ...children);
  node.scrollTop = scrolled;
  if (key) byKey(node, key)?.focus({ preventScroll: true });
}

export const byKey = (node, key) => node.querySelector(`[data-key="${CSS.escape(key)}"]`);

/* While the work of one press is under way, as on a slow server, the button takes no other. */
export function button(title, action, attributes = {}) {
  let isBusy = false;
  const onclick = (event) => {
    if (isBusy) return;
    const work = action(event);
    isBusy = work instanceof Promise;
    if (isBusy) work.finally(() => (isBusy = false));
  };
  return h("button", { type: "button", onclick, ...attributes }, title);
}

export function iconButton(sign, title, onclick, attributes = {}) {
  return button(sign, onclick, { class: "icon", title, "aria-label": title, ...attributes });
}

export function table(headings, rows, attributes = {}) {
  if (!rows.length) return null;
  const head = headings && h("tr", {}, headings.map((text) => h("th", { scope: "col" }, text)));
  return h("table", attributes, head, rows.map((cells) => h("tr", {}, cells.map((cell) => h("td", {}, cell)))));
}

export function select(options, chosen, attributes = {}) {
  return h("select", attributes, options.map(({ value, title }) => h("option", { value, selected: value === chosen }, title)));
}

/* A fold that stays as the user left it when its panel is redrawn. `states` remembers by key. */
export function fold(states, key, { open = false, onopen, ...attributes }, summary, ...children) {
  const remember = () => {
    states.set(key, !node.open);
    if (!node.open) onopen?.();
  };
  const node = h("details", { open: states.get(key) ?? open, ...attributes },
    h("summary", { "data-key": `fold ${key}`, onclick: remember }, summary), ...children);
  return node;
}

export function pickFiles(attributes = {}) {
  return new Promise((resolve) => {
    const input = h("input", { type: "file", ...attributes, onchange: () => resolve([...input.files]), oncancel: () => resolve([]) });
    input.click();
  });
}

export function saveAs(blob, name) {
  const href = URL.createObjectURL(blob);
  h("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
