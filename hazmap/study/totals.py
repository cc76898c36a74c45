"""Tolls weighed by their frequencies: each scenario's risk, the site's, and who contributes most."""

from collections.abc import Sequence

import numpy as np

from hazmap.accidents.accident import Accident
from hazmap.accidents.fatalities import Fatalities
from hazmap.arrays import FloatArray, known
from hazmap.exposure.population import Population
from hazmap.exposure.zones import CountedZones
from hazmap.risk.deaths import SOCIETAL_DEATHS, DeathDistribution
from hazmap.study.summary import Contributor, FnPoint, GroupRisk, RiskSummary, ScenarioRisk

HARMLESS = ScenarioRisk(
    deaths=0.0, is_upper_bound=False, expected_deaths=None, mean_individual_risk_per_year=None, collective_per_year=None
)


def scenario_risk(case: Accident, zones: CountedZones, toll: Fatalities) -> ScenarioRisk:
    """Mean individual risk is frequency × deaths ÷ people in the zones, as Udartseva and Galtsev define it."""
    frequency = case.frequency_per_year
    rate = np.nan if frequency is None else frequency
    expected = toll.distribution.collective if toll.distribution else np.nan
    mean_lethality = np.minimum(toll.deaths_in_zones / zones.people, 1) if zones.people > 0 else np.nan
    return ScenarioRisk(
        deaths=known(toll.deaths),
        is_upper_bound=case.deaths_are_upper_bound,
        expected_deaths=known(expected),
        mean_individual_risk_per_year=known(rate * mean_lethality),
        collective_per_year=known(rate * expected),
    )


def site_risk(cases: Sequence[Accident], tolls: Sequence[Fatalities], population: Population) -> RiskSummary:
    """Add up the scenarios whose toll is known; each of the others has raised a warning."""
    rated = [(case, case.frequency_per_year or 0, toll.distribution) for case, toll in zip(cases, tolls, strict=True)]
    parts = {case: each.times(rate) for case, rate, each in rated if rate and each}
    if not population.layers or (not parts and any(rate for _, rate, _ in rated)):
        return RiskSummary(**_group_risk(None), is_upper_bound=False, groups={}, ranking=[])
    everyone = DeathDistribution.joined(list(parts.values()))
    groups = {"public": everyone.among_public(), "staff": everyone.among_staff()}
    return RiskSummary(
        **_group_risk(everyone),
        is_upper_bound=any(case.deaths_are_upper_bound and part.collective > 0 for case, part in parts.items()),
        groups={name: _group_risk(groups[name]) for name in population.groups},
        ranking=ranking(list(parts), np.array([part.collective for part in parts.values()])),
    )


def ranking(cases: Sequence[Accident], terms: FloatArray, most: int | None = None) -> list[Contributor]:
    """Return the scenarios that add to a risk, largest first."""
    return [
        Contributor(
            scenario=cases[index].name, risk_per_year=float(terms[index]), share=float(terms[index] / terms.sum())
        )
        for index in np.argsort(-terms, kind="stable")[:most].tolist()
        if terms[index] > 0
    ]


def _group_risk(accidents: DeathDistribution | None) -> GroupRisk:
    if accidents is None:
        return GroupRisk(collective_per_year=None, societal_per_year=None, fn=None)
    return GroupRisk(
        collective_per_year=accidents.collective,
        societal_per_year=accidents.frequency_of(SOCIETAL_DEATHS),
        fn=[FnPoint(deaths=deaths, frequency_per_year=frequency) for deaths, frequency in accidents.fn_points()],
    )
