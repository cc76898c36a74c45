"""Two variants of a site, side by side."""

from collections.abc import Mapping

from typing_extensions import TypedDict

from hazmap.arrays import known
from hazmap.study.payoff import Payoff, payoff
from hazmap.study.result import Result
from hazmap.weather import WeatherBasis


class Change(TypedDict):
    """None stands for unknown, or for a scenario or receptor that one variant lacks."""

    a: float | None
    b: float | None
    change: float | None


class Changes(TypedDict):
    names: dict[str, str]
    weathers: dict[str, WeatherBasis]
    collective_per_year: Change
    societal_per_year: Change
    isolines: dict[str, dict[str, Change]]
    scenarios: dict[str, dict[str, Change]]
    receptors: dict[str, Change]
    losses_rub_per_year: Payoff | None
    warnings: dict[str, list[str]]


def compare_variants(a: Result, b: Result) -> Changes:
    lines, scenarios = [_isolines(a), _isolines(b)], [_scenarios(a), _scenarios(b)]
    # An isoline that is not reached has no area and holds nobody.
    absent = [{"area_m2": 0.0, "people": 0.0 if result.surroundings.population.layers else None} for result in (a, b)]
    risks = [{id_: row["risk_per_year"] for id_, row in result.summary["receptors"].items()} for result in (a, b)]
    totals = a.summary["risk"], b.summary["risk"]
    return Changes(
        names={"a": _name(a, b) or "A", "b": _name(b, a) or "B"},
        weathers={"a": a.site.weather.basis, "b": b.site.weather.basis},
        collective_per_year=_change(*(total["collective_per_year"] for total in totals)),
        societal_per_year=_change(*(total["societal_per_year"] for total in totals)),
        isolines={
            level: _changes(lines[0].get(level, absent[0]), lines[1].get(level, absent[1]))
            for level in sorted(lines[0] | lines[1])
        },
        scenarios={
            id_: _changes(scenarios[0].get(id_, {}), scenarios[1].get(id_, {})) for id_ in scenarios[0] | scenarios[1]
        },
        receptors=_changes(*risks),
        losses_rub_per_year=payoff(a, b),
        warnings={
            name: [row["message"] for row in result.summary["warnings"]] for name, result in (("a", a), ("b", b))
        },
    )


def _name(variant: Result, other: Result) -> str | None:
    """A variant is often a copy that kept its name, and then its file tells it apart."""
    name = variant.site.name
    return name if name and name != other.site.name else variant.site.origin.file


def _isolines(result: Result) -> dict[str, dict[str, float | None]]:
    return {
        f"{line.level_per_year:.0e}": {"area_m2": line.area_m2, "people": known(line.people)}
        for line in result.isolines.itertuples()
    }


def _scenarios(result: Result) -> dict[str, dict[str, float | None]]:
    reaches = result.zones.groupby("scenario")["reach_m"].max()
    return {
        id_: {
            # A flood with no zone had no terrain, so its reach is unknown.
            "reach_m": None if id_ in result.floods and id_ not in reaches else float(reaches.get(id_, 0)),
            "people": row["people"],
            "collective_per_year": row["collective_per_year"],
        }
        for id_, row in result.summary["scenarios"].items()
    }


def _changes(a: Mapping[str, float | None], b: Mapping[str, float | None]) -> dict[str, Change]:
    return {key: _change(a.get(key), b.get(key)) for key in {**a, **b}}


def _change(a: float | None, b: float | None) -> Change:
    return Change(a=a, b=b, change=None if a is None or b is None else b - a)
