"""The map's indoor fires, and its districts shaded by fire statistics."""

from typing import Any

from hazmap.export.fire_shading import MEASURES, mapped_districts, shade
from hazmap.export.indoor_findings import indoor_facts, indoor_models, indoor_verdict
from hazmap.study.result import Result
from hazmap.text.phrases import Phrases


def indoor_fires(result: Result, say: Phrases) -> list[dict[str, Any]]:
    models = indoor_models(result)
    return [
        {
            "id": id_,
            "risk": say.per_year(entry["values"]["individual_risk_per_year"]),
            "verdict": indoor_verdict(entry["values"]),
            "facts": indoor_facts(entry["values"], say),
        }
        for id_, entry in result.summary["scenarios"].items()
        if id_ in models
    ]


def fire_districts(result: Result, say: Phrases) -> dict[str, Any] | None:
    """Popups and colours follow the order of the map's districts, whose shapes they share."""
    if not (rows := mapped_districts(result)):
        return None
    entries, popups = [entry for *_, entry in rows], []
    for name, _, entry in rows:
        risks = {say(f"report.column.{key}"): entry[key] if entry else None for key in MEASURES}
        facts = [(title, say("heading.unknown") if risk is None else say.rate(risk)) for title, risk in risks.items()]
        if entry:
            facts += [
                (say("report.column.fire_victims"), say.number(entry["collective_injury_per_year"])),
                (say("report.column.fire_deaths"), say.number(entry["collective_death_per_year"])),
                (say("report.column.fire_residents"), say.people(entry["residents"])),
            ]
        popups.append({"title": name, "facts": facts})
    return {"popups": popups, "layers": [vars(shade(entries, measure, say)) for measure in MEASURES]}
