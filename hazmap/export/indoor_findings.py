"""An indoor fire's results in words, for both the report and the map."""

from collections.abc import Mapping

from hazmap.models.indoor_fire.hazards import FACTORS
from hazmap.models.indoor_fire.model import IndoorFire
from hazmap.models.indoor_fire.risk import verdict
from hazmap.study.result import Result
from hazmap.text.phrases import Phrases

Values = Mapping[str, float | None]


def indoor_models(result: Result) -> dict[str, IndoorFire]:
    """Return the site's indoor fires by id. They are reported apart from the risk outdoors."""
    typed: dict[str, object] = {each.name: each.scenario for each in result.study.compiled.accidents}
    return {id_: own for id_, own in typed.items() if isinstance(own, IndoorFire)}


def indoor_verdict(values: Values) -> str:
    return verdict(values["individual_risk_per_year"], values["risk_limit_per_year"] or 0)


def indoor_conclusion(scenario: str, values: Values, say: Phrases) -> str:
    risk, limit = (say.per_year(values[key]) for key in ("individual_risk_per_year", "risk_limit_per_year"))
    return say(f"indoor.{indoor_verdict(values)}", scenario=scenario, risk=risk, limit=limit)


def indoor_facts(values: Values, say: Phrases) -> list[tuple[str, str]]:
    def critical(key: str) -> str:
        if key not in values:
            return say("indoor.not_assessed")
        return say("indoor.never") if values[key] is None else f"{say.number(values[key], 3)} {say.unit('s')}"

    def minutes(key: str) -> str:
        return f"{say.number(values[key], 3)} {say.unit('minutes')}"

    return [
        *((say(f"step.indoor.{factor}"), critical(f"critical_{factor}_s")) for factor in FACTORS),
        (say("step.indoor.allowed"), minutes("allowed_min")),
        (say("step.indoor.walking"), minutes("evacuation_min")),
        (say("step.indoor.crowded"), minutes("crowded_min")),
        (say("step.indoor.escape"), say.number(values["escape_probability"])),
        (say("step.indoor.protection"), say.number(values["protection_probability"])),
        (say("step.indoor.risk"), say.per_year(values["individual_risk_per_year"])),
        (say("field.risk_limit_per_year"), say.per_year(values["risk_limit_per_year"])),
    ]
