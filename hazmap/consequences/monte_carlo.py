"""Risk by statistical trials, in the five steps of Fazullin and Mavrin: time, weather, accident, zone, people."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from statistics import NormalDist

import numpy as np
from pydantic import ValidationError
from typing_extensions import TypedDict

from hazmap.accidents.accident import Accident
from hazmap.arrays import FloatArray
from hazmap.climate.wind_classes import Climate
from hazmap.consequences.totals import FnPoint
from hazmap.exposure.population import Population
from hazmap.geo.frame import Frame
from hazmap.geo.polar import ANGLES
from hazmap.inputs.errors import refuse, suggest
from hazmap.inputs.validation import first_refusal
from hazmap.risk.binned_population import BinnedPopulation
from hazmap.risk.deaths import SOCIETAL_DEATHS, DeathDistribution
from hazmap.risk.rings import Outcome, grid_for
from hazmap.site.monte_carlo import MonteCarlo, Range
from hazmap.site.scenario_base import Scenario
from hazmap.site.schema import Site

_Z = NormalDist().inv_cdf(0.975)
_FREQUENCY_KEYS = ("frequency_per_year", "frequency_per_km_year")
_BATCH = 200


class Estimate(TypedDict):
    mean: float
    standard_error: float
    low: float
    high: float


class MonteCarloSummary(TypedDict):
    trials: int
    seed: int
    deaths: Estimate
    deaths_deviation: float
    deaths_percentiles: dict[str, float]
    collective_per_year: Estimate
    societal_per_year: Estimate
    fn: list[FnPoint]


@dataclass(frozen=True)
class _Trial:
    frame: Frame
    outcome: Outcome
    by_day: bool
    direction: int
    weight: float
    """The frequency drawn, over the scenario's stated one."""


def monte_carlo(
    site: Site, accidents: Sequence[Accident], climate: Climate, population: Population, report: Callable[[float], None]
) -> MonteCarloSummary | None:
    if (settings := site.monte_carlo) is None:
        return None
    rated = [accident for accident in accidents if accident.frequency_per_year and accident.outcomes]
    with site.locating("monte_carlo"):
        for accident in accidents:
            if not accident.risk_placement.allows_trials and (
                accident.frequency_per_year or accident.name in settings.uncertain
            ):
                raise refuse("flood_in_trials", id=accident.name)
        if not (rated and population.layers):
            raise refuse("nothing_to_try")
        _check_ranges(settings, rated)
        total = math.fsum(accident.frequency_per_year or 0 for accident in rated)
        trials = list(_draw(settings, rated, total))
    deaths = _deaths(trials, climate, population, report)
    weights = np.array([trial.weight for trial in trials])
    distribution = DeathDistribution(total * weights / len(trials), deaths, np.zeros(len(trials)))
    mean = np.average(deaths, weights=weights)
    percentiles = np.quantile(deaths, [0.05, 0.5, 0.95], weights=weights, method="inverted_cdf")
    return MonteCarloSummary(
        trials=settings.trials,
        seed=settings.seed,
        deaths=_estimate(mean + (deaths - mean) * weights / weights.mean()),
        deaths_deviation=math.sqrt(np.average((deaths - mean) ** 2, weights=weights)),
        deaths_percentiles=dict(zip(("5", "50", "95"), percentiles.tolist(), strict=True)),
        collective_per_year=_estimate(total * weights * deaths),
        societal_per_year=_estimate(
            total * weights * distribution.kill_at_least(SOCIETAL_DEATHS), rare=total * weights.mean()
        ),
        fn=[FnPoint(deaths=count, frequency_per_year=frequency) for count, frequency in distribution.fn_points()],
    )


def _check_ranges(settings: MonteCarlo, accidents: Sequence[Accident]) -> None:
    """Refuse a range whose ends the model would not accept, before any trial meets them."""
    by_id = {accident.name: accident for accident in accidents}
    for id_, ranges in settings.uncertain.items():
        if id_ not in by_id:
            raise refuse("uncertain_scenario", "uncertain", id_, id=id_, hint=suggest(id_, by_id))
        for key, limits in ranges.items():
            if key in _FREQUENCY_KEYS and key != by_id[id_].risk_placement.frequency_key:
                raise refuse("frequency_of_wrong_kind", "uncertain", id_, key)
            for end in (limits[0], limits[-1]):
                try:
                    _with(by_id[id_].scenario, {key: end})
                except ValidationError as error:
                    cause = first_refusal(error)
                    raise type(cause)(cause.message, ("uncertain", id_, key)) from None


def _with(scenario: Scenario, inputs: dict[str, float]) -> Scenario:
    return scenario.model_validate(scenario.model_dump(exclude_unset=True, exclude={*_FREQUENCY_KEYS}) | inputs)


def _draw(settings: MonteCarlo, accidents: Sequence[Accident], total: float) -> Iterator[_Trial]:
    random = np.random.default_rng(settings.seed)
    chances = [(accident.frequency_per_year or 0) / total for accident in accidents]
    for index in random.choice(len(accidents), settings.trials, p=chances).tolist():
        accident = accidents[index]
        # A class is a time of day with its weather, so drawing one by its share draws a moment of the year.
        shares = np.array([outcome.wind.share for outcome in accident.outcomes])
        outcome = accident.outcomes[random.choice(len(shares), p=shares / shares.sum())]
        by_day, direction = (
            random.random() < outcome.wind.day_share,
            int(random.choice(ANGLES, p=outcome.wind.directions)),
        )
        inputs = {key: _within(limits, random) for key, limits in settings.uncertain.get(accident.name, {}).items()}
        stated = (accident.frequency_per_year or 0) / accident.risk_placement.frequency_scale
        weight = inputs.pop(accident.risk_placement.frequency_key, stated) / stated
        if inputs:
            footprint = _with(accident.scenario, inputs).footprint(outcome.wind.weather)
            outcome = Outcome(0.0, outcome.wind, footprint.lethality or outcome.lethality, footprint.indoor_lethality)
        yield _Trial(accident.risk_placement.random_point(random).frame, outcome, by_day, direction, weight)


def _within(limits: Range, random: np.random.Generator) -> float:
    """Draw evenly between two limits, or by a triangle that peaks at the middle one of three."""
    if len(limits) == 2 or limits[0] == limits[-1]:
        return float(random.uniform(limits[0], limits[-1]))
    return float(random.triangular(limits[0], limits[1], limits[2]))


def _deaths(
    trials: Sequence[_Trial], climate: Climate, population: Population, report: Callable[[float], None]
) -> FloatArray:
    """Trials that share a place and a footprint share one calculation, and a batch shares the binned people."""
    groups: dict[Frame, dict[int, list[int]]] = {}
    for number, trial in enumerate(trials):
        groups.setdefault(trial.frame, {}).setdefault(id(trial.outcome), []).append(number)
    deaths, done = np.zeros(len(trials)), 0
    for frame, by_outcome in groups.items():
        alike = list(by_outcome.values())
        for batch in (alike[start : start + _BATCH] for start in range(0, len(alike), _BATCH)):
            report(done / len(trials))
            outcomes = [trials[numbers[0]].outcome for numbers in batch]
            people = BinnedPopulation.around(
                frame, grid_for((outcome.lethality for outcome in outcomes), climate.origin), population
            )
            for numbers, outcome in zip(batch, outcomes, strict=True):
                by_period = people.deaths(outcome.lethality, outcome.indoor_lethality).sum(axis=1)
                for number in numbers:
                    deaths[number] = by_period[
                        0 if trials[number].by_day else 1, trials[number].direction % by_period.shape[1]
                    ]
                done += len(numbers)
    return deaths


def _estimate(samples: FloatArray, rare: float = 0.0) -> Estimate:
    """Return the mean with its 95 % interval. An event of weight `rare` that no trial met may still have 3/n of it."""
    mean, error = float(samples.mean()), float(samples.std(ddof=1) / math.sqrt(len(samples)))
    high = mean + _Z * error if samples.any() else 3 * rare / len(samples)
    return Estimate(mean=mean, standard_error=error, low=max(mean - _Z * error, 0.0), high=high)
