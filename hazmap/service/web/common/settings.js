/* What the server says of itself: the words in the user's language, the forms, and what this user may do. */

export const preferences = {
  get(key, fallback) {
    return JSON.parse(localStorage.getItem(`hazmap.${key}`)) ?? fallback;
  },
  set(key, value) {
    localStorage.setItem(`hazmap.${key}`, JSON.stringify(value));
  },
};

async function load() {
  const query = new URLSearchParams(location.search);
  if (query.has("token")) {
    /* The token moves into a cookie, and out of the address bar and its history. */
    await signIn(query.get("token"));
  }
  if (["en", "ru"].includes(query.get("lang"))) preferences.set("lang", query.get("lang"));
  if (query.size) history.replaceState(null, "", location.pathname + location.hash);
  const lang = preferences.get("lang", navigator.language.startsWith("ru") ? "ru" : null);
  return (await fetch(lang ? `api/page?lang=${lang}` : "api/page")).json();
}

export async function signIn(token) {
  const request = { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify({ token }) };
  return (await fetch("api/session", request)).ok;
}

export const settings = await load();
export const mayEdit = settings.level === "edit";
export const fieldOf = (form, key) => settings.forms[form]?.fields.find((field) => field.key === key);

export function say(key, parameters = {}) {
  return settings.phrases[key].replace(/\{(\w+)\}/g, (whole, name) => parameters[name] ?? whole);
}
