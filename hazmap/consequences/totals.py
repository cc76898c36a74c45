"""Deaths weighed by their frequencies: each accident's risk, their sum, and which of them contribute most."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from typing_extensions import TypedDict

from hazmap.accidents.accident import Accident
from hazmap.accidents.fatalities import Fatalities
from hazmap.arrays import FloatArray, known
from hazmap.exposure.population import Population
from hazmap.exposure.zones import CountedZones
from hazmap.risk.deaths import SOCIETAL_DEATHS, DeathDistribution


class Contribution(NamedTuple):
    accident: Accident
    risk_per_year: float
    share: float


class ScenarioRisk(TypedDict):
    deaths: float | None
    is_upper_bound: bool
    """Whether the deaths rest on one share for a whole zone, and so serve only as an upper bound for planning."""
    expected_deaths: float | None
    mean_individual_risk_per_year: float | None
    collective_per_year: float | None


class FnPoint(TypedDict):
    deaths: int
    frequency_per_year: float


class GroupRisk(TypedDict):
    collective_per_year: float | None
    societal_per_year: float | None
    fn: list[FnPoint] | None


@dataclass(frozen=True)
class TotalRisk:
    parts: dict[Accident, DeathDistribution]
    """By yearly frequency, for each accident that has a frequency and whose deaths are known."""
    everyone: DeathDistribution | None
    """Their sum. None where it is unknown."""
    groups: dict[str, DeathDistribution] = field(default_factory=dict)
    ranking: list[Contribution] = field(default_factory=list)

    @property
    def is_upper_bound(self) -> bool:
        return any(each.accident.deaths_are_upper_bound for each in self.ranking)


HARMLESS = ScenarioRisk(
    deaths=0.0, is_upper_bound=False, expected_deaths=None, mean_individual_risk_per_year=None, collective_per_year=None
)


def accident_risk(accident: Accident, zones: CountedZones, fatalities: Fatalities) -> ScenarioRisk:
    """Mean individual risk is frequency × deaths ÷ people in the zones, as Udartseva and Galtsev define it."""
    rate = np.nan if accident.frequency_per_year is None else accident.frequency_per_year
    expected = fatalities.distribution.collective if fatalities.distribution else np.nan
    mean_lethality = np.minimum(fatalities.deaths_in_zones / zones.people, 1) if zones.people > 0 else np.nan
    return ScenarioRisk(
        deaths=known(fatalities.deaths),
        is_upper_bound=accident.deaths_are_upper_bound,
        expected_deaths=known(expected),
        mean_individual_risk_per_year=known(rate * mean_lethality),
        collective_per_year=known(rate * expected),
    )


def total_risk(fatalities: Mapping[Accident, Fatalities], population: Population) -> TotalRisk:
    """Add up the accidents whose deaths are known. Each of the others has raised a warning."""
    parts = {
        accident: own.distribution.times(accident.frequency_per_year)
        for accident, own in fatalities.items()
        if accident.frequency_per_year and own.distribution
    }
    if not population.layers or (not parts and any(accident.frequency_per_year for accident in fatalities)):
        return TotalRisk(parts, None)
    everyone = DeathDistribution.joined(list(parts.values()))
    groups = {"public": everyone.among_public(), "staff": everyone.among_staff()}
    shares = ranking(list(parts), np.array([part.collective for part in parts.values()]))
    return TotalRisk(parts, everyone, {name: groups[name] for name in population.groups}, shares)


def ranking(accidents: Sequence[Accident], terms: FloatArray, most: int | None = None) -> list[Contribution]:
    """Return the accidents that add to a risk, largest first."""
    return [
        Contribution(accidents[index], float(terms[index]), float(terms[index] / terms.sum()))
        for index in np.argsort(-terms, kind="stable")[:most].tolist()
        if terms[index] > 0
    ]


def group_risk(deaths: DeathDistribution | None) -> GroupRisk:
    if deaths is None:
        return GroupRisk(collective_per_year=None, societal_per_year=None, fn=None)
    return GroupRisk(
        collective_per_year=deaths.collective,
        societal_per_year=deaths.frequency_of(SOCIETAL_DEATHS),
        fn=[FnPoint(deaths=count, frequency_per_year=frequency) for count, frequency in deaths.fn_points()],
    )
