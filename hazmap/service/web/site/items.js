/* New sources and scenarios, as the forms start them. */
import { fieldOf, say, settings } from "../common/settings.js";

export const starterOf = (form) => structuredClone(settings.forms[form].starter);

export function freshId(word, taken) {
  const ids = new Set(taken.map((item) => item?.id));
  let number = 1;
  while (ids.has(`${word} ${number}`)) number += 1;
  return `${word} ${number}`;
}

export function scenariosOf(draft) {
  return draft.list("sources").flatMap((_, number) => draft.list("sources", number, "scenarios")
    .map((scenario, index) => ({ ...scenario, path: ["sources", number, "scenarios", index] })));
}

export function newScenario(draft, onRiver) {
  const model = settings.models.find((name) => settings.forms[name].river === onRiver);
  return { id: freshId(say("heading.scenario"), scenariosOf(draft)), model, ...starterOf(model) };
}

/* One model's mass is not another's, so only what the site adds is kept, and a substance that both know. */
export function withModel(scenario, model) {
  const isTheSites = (key) => settings.scenario_keys.includes(key) && fieldOf(model, key);
  const offered = (key) => fieldOf(model, key)?.open && fieldOf(model, key).options.some(({ value }) => value === scenario[key]);
  const kept = Object.entries(scenario).filter(([key]) => isTheSites(key) || offered(key));
  return { ...Object.fromEntries(kept), ...starterOf(model), model };
}
