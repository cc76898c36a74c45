"""One site under each edition of the fire-risk method, side by side."""

from collections.abc import Mapping

from typing_extensions import TypedDict

from hazmap.inputs.editions import Edition
from hazmap.site.schema import Site
from hazmap.study.result import Result

ByEdition = dict[str, float | None]
"""None where an edition has no such zone or scenario, or the figure is unknown."""


class Comparison(TypedDict):
    reach_m: dict[str, dict[str, ByEdition]]
    receptor_risk_per_year: dict[str, ByEdition]
    isoline_area_m2: dict[str, ByEdition]
    collective_per_year: ByEdition
    societal_per_year: ByEdition
    categories: dict[str, dict[str, str | None]]


def in_edition(site: Site, edition: Edition) -> Site:
    """Return the site with every fire scenario in one edition, whatever it named itself."""
    sources = []
    for source in site.sources:
        scenarios = [
            s.model_copy(update={"edition": edition}) if "edition" in type(s).model_fields else s
            for s in source.scenarios
        ]
        sources.append(source.model_copy(update={"scenarios": tuple(scenarios)}))
    return site.model_copy(update={"edition": edition, "sources": tuple(sources)})


def compare_editions(results: Mapping[Edition, Result]) -> Comparison:
    blank: ByEdition = dict.fromkeys(results)
    found = Comparison(
        reach_m={},
        receptor_risk_per_year={},
        isoline_area_m2={},
        collective_per_year={name: result.summary["risk"]["collective_per_year"] for name, result in results.items()},
        societal_per_year={name: result.summary["risk"]["societal_per_year"] for name, result in results.items()},
        categories={},
    )
    for edition, result in results.items():
        summary = result.summary
        for zone in result.zones.itertuples():
            if summary["scenarios"][zone.scenario]["edition"]:
                found["reach_m"].setdefault(zone.scenario, {}).setdefault(zone.zone, dict(blank))[edition] = (
                    zone.reach_m
                )
        for id_, receptor in summary["receptors"].items():
            found["receptor_risk_per_year"].setdefault(id_, {})[edition] = receptor["risk_per_year"]
        for line in result.isolines.itertuples():
            found["isoline_area_m2"].setdefault(f"{line.level_per_year:.0e}", dict.fromkeys(results, 0.0))[edition] = (
                line.area_m2
            )
        for name, category in (summary["fire_safety"]["categories"] if summary["fire_safety"] else {}).items():
            found["categories"].setdefault(name, {})[edition] = category["category"]
    return found
