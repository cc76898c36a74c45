"""The deaths from the scenarios along a route, and its worst kilometre."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely

from hazmap.accidents.accident import Accident
from hazmap.accidents.fatalities import Fatalities, Kilometre, RouteSummary
from hazmap.accidents.polar_deaths import deaths_as_drawn, grid_for_deaths
from hazmap.accidents.route_stations import first_stations
from hazmap.accidents.tolls import by_other_rule, deaths_at, highest, lies_within
from hazmap.arrays import BoolArray, FloatArray
from hazmap.exposure.population import Population
from hazmap.exposure.zones import coverage_notice
from hazmap.geo.polar import PolarGrid
from hazmap.geo.polyline import Polyline
from hazmap.risk.binned_population import BinnedPopulation, Spectra
from hazmap.risk.death_map import Cells, DeathMap, risk_by_layer
from hazmap.risk.deaths import SOCIETAL_DEATHS, DeathDistribution
from hazmap.risk.rings import Outcome

# A gap between stations is halved while the change across it could shift the route's total by this share.
_TOLERANCE, _MOST_HALVINGS = 0.002, 12
# The same for one scenario's deaths, which are printed however little they add to the total.
_SCENARIO_TOLERANCE = 0.01
_HOME_DIRECTIONS = 8
_WINDOW_M = 1000.0


@dataclass(frozen=True)
class _Station:
    """What each scenario would do if it happened here."""

    distributions: list[DeathDistribution]
    deaths_as_drawn: list[float]
    homes: FloatArray
    cells: Cells | None
    deaths_by_other_rule: list[float]


def deaths_along(
    route: Polyline,
    accidents: Sequence[Accident],
    population: Population,
    death_map: DeathMap,
    report: Callable[[float], None],
) -> dict[Accident, Fatalities]:
    found = _deaths_along(route, accidents, population, death_map, report)
    for accident in accidents:
        # One whose own toll is unknown is tried at no station, so its other rule needs a survey of its own.
        if accident.footprint.lethality is None and (other := by_other_rule(accident)) and population.layers:
            other = _in_drawn_weather(other)
            deaths = _deaths_along(route, [other], population, death_map, lambda share: None)[other].deaths
            found[accident] = replace(found[accident], deaths_by_other_rule=deaths)
    return found


def _in_drawn_weather(accident: Accident) -> Accident:
    """Give it one outcome, with no frequency, so that it adds nothing to the map of deaths."""
    footprint, wind = accident.footprint, accident.climate.classes[0]
    assert footprint.lethality
    return replace(accident, outcomes=(Outcome(0.0, wind, footprint.lethality, footprint.indoor_lethality),))


def _deaths_along(
    route: Polyline,
    accidents: Sequence[Accident],
    population: Population,
    death_map: DeathMap,
    report: Callable[[float], None],
) -> dict[Accident, Fatalities]:
    """Try the accidents at stations along the route, and weigh each station by the length that it stands for."""
    profile = RouteSummary(length_km=route.length_m / 1000, worst_kilometre=None, kilometres=[])
    counted = [accident for accident in accidents if accident.footprint.lethality]
    if (grid := grid_for_deaths(counted, population)) is None:
        return dict.fromkeys(accidents, Fatalities(by_kilometre=profile))
    corridors = population.tally(
        [route.frame.place(route.swept(shapely.Point(0, 0).buffer(each.deadly_radius_m))) for each in counted]
    )
    others = [by_other_rule(accident) for accident in counted]
    along, stations = _survey(route, counted, others, grid, population, death_map, report)
    shares = np.diff(along, prepend=0) / 2 / route.length_m + np.diff(along, append=route.length_m) / 2 / route.length_m
    for station, share in zip(stations, shares, strict=True):
        if station.cells:
            death_map.add(station.cells, share)
    if not np.isnan(corridors.people).all():
        profile = _kilometres(route, along, np.array([_rates(station, counted) for station in stations]))
    homes = np.vstack([station.homes for station in stations])
    found = dict.fromkeys(accidents, Fatalities(by_kilometre=profile))
    for index, (accident, people, on_layer) in enumerate(
        zip(counted, corridors.people, corridors.on_layer, strict=True)
    ):
        notice = coverage_notice("risk", on_layer, people) if accident.deadly_outcomes else None
        notice = notice and notice.about(accident.name)
        if np.isnan(people):
            found[accident] = Fatalities(notice=notice, by_kilometre=profile)
            continue
        weighed = [station.distributions[index].times(share) for station, share in zip(stations, shares, strict=True)]
        drawn = np.array([station.deaths_as_drawn[index] for station in stations])
        by_other = np.array([station.deaths_by_other_rule[index] for station in stations])
        found[accident] = Fatalities(
            _worst(accident, route, along, drawn, population),
            np.nan,
            DeathDistribution.joined(weighed).compact(),
            notice,
            homes,
            profile,
            _worst(other, route, along, by_other, population) if (other := others[index]) else np.nan,
        )
    return found


def _worst(accident: Accident, route: Polyline, along: FloatArray, deaths: FloatArray, population: Population) -> float:
    """Deaths that are graded by dose have a sharp peak, which is sought between the stations."""
    if not ((toxic := accident.footprint.toxic) and (toxic.graded or toxic.cloud)):
        return float(deaths.max())
    count = deaths_at(accident, population)
    return highest(along, deaths, lambda along_m: count(route.frame_at(along_m)))


def _survey(
    route: Polyline,
    accidents: Sequence[Accident],
    others: Sequence[Accident | None],
    grid: PolarGrid,
    population: Population,
    death_map: DeathMap,
    report: Callable[[float], None],
) -> tuple[FloatArray, list[_Station]]:
    """Visit the first stations, and then more wherever the deaths change fast, as at the edge of a village."""
    spectra: Spectra = {}
    outcomes = [outcome for accident in accidents for outcome in accident.deadly_outcomes]
    risk = risk_by_layer(grid, outcomes, population.presence)
    nobody = DeathDistribution(np.ones(1), np.zeros(1), np.zeros(1))

    own_grids = {other: deaths_at(other, population) for other in others if other and not lies_within(other, grid)}

    def by_other(other: Accident | None, people: BinnedPopulation) -> float:
        if other is None:
            return np.nan
        if other in own_grids:
            return own_grids[other](people.frame)
        return 0.0 if people.is_empty else deaths_as_drawn(other, people)

    def visit(along_m: float) -> _Station:
        people = BinnedPopulation.around(route.frame_at(along_m), grid, population, spectra)
        tolls = [by_other(other, people) for other in others]
        if people.is_empty:
            return _Station([nobody] * len(accidents), [0.0] * len(accidents), np.empty((0, 2)), None, tolls)
        return _Station(
            [people.death_distribution(accident.outcomes).compact() for accident in accidents],
            [deaths_as_drawn(accident, people) for accident in accidents],
            people.nearest_homes(_HOME_DIRECTIONS),
            death_map.cells_of(people, risk),
            tolls,
        )

    pending = first_stations(route, accidents, population)
    stations: dict[float, _Station] = {}
    for _ in range(_MOST_HALVINGS + 1):
        for along_m in pending.tolist():
            report(len(stations) / (len(stations) + len(pending)))
            stations[along_m] = visit(along_m)
        along = np.array(sorted(stations))
        rates = np.array([_rates(stations[mark], accidents) for mark in along.tolist()])
        own = np.array([[each.collective for each in stations[mark].distributions] for mark in along.tolist()])
        is_doubtful = _is_doubtful(along, rates, _TOLERANCE) | _is_doubtful(along, own, _SCENARIO_TOLERANCE)
        pending = ((along[:-1] + along[1:]) / 2)[is_doubtful]
    return along, [stations[mark] for mark in along.tolist()]


def _is_doubtful(along: FloatArray, values: FloatArray, tolerance: float) -> BoolArray:
    """Tell for each gap whether the change across it could shift any column's integral by more than a share."""
    doubt = np.abs(np.diff(values, axis=0)) * np.diff(along)[:, None] / 2
    return np.asarray((doubt > tolerance * np.trapezoid(values, along, axis=0)).any(axis=1))


def _rates(station: _Station, accidents: Sequence[Accident]) -> FloatArray:
    """Return the collective and societal risk if all the route's accidents happened at the station."""
    each = [(own.collective, own.frequency_of(SOCIETAL_DEATHS)) for own in station.distributions]
    return np.asarray([accident.frequency_per_year or 0.0 for accident in accidents] @ np.array(each))


def _kilometres(route: Polyline, along: FloatArray, rates: FloatArray) -> RouteSummary:
    """Return every whole kilometre, and the worst kilometre by collective risk wherever it starts."""
    steps = (rates[:-1] + rates[1:]) / 2 * np.diff(along)[:, None] / route.length_m
    totals = np.vstack([[0, 0], np.cumsum(steps, axis=0)]).T

    def between(start: float) -> Kilometre:
        end = min(start + _WINDOW_M, route.length_m)
        collective, societal = (float(np.ptp(np.interp([start, end], along, total))) for total in totals)
        middle = route.frame_at((start + end) / 2)
        return Kilometre(
            from_km=start / 1000,
            to_km=end / 1000,
            location=(middle.lon, middle.lat),
            collective_per_year=collective,
            societal_per_year=societal,
        )

    starts = np.arange(0, max(route.length_m - _WINDOW_M, 0) + 1e-6, 10.0)
    windows = np.interp(starts + _WINDOW_M, along, totals[0]) - np.interp(starts, along, totals[0])
    # Where a stretch of windows is equally bad, as round one village, the middle one is named.
    best = int(windows.argmax())
    equal = np.flatnonzero(np.cumprod(windows[best:] >= windows[best] * (1 - 1e-9)))
    return RouteSummary(
        length_km=route.length_m / 1000,
        worst_kilometre=between(float(starts[best + len(equal) // 2])) if windows[best] > 0 else None,
        kilometres=[between(start) for start in np.arange(0, route.length_m - 1, _WINDOW_M).tolist()],
    )
