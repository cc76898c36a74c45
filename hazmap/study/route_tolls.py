"""The deaths from the scenarios along a route, and its worst kilometre."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from hazmap.arrays import BoolArray, FloatArray
from hazmap.geo.polar import PolarGrid
from hazmap.geo.route import Route
from hazmap.risk.crowd import Crowd, Spectra
from hazmap.risk.death_map import Cells, risk_by_layer
from hazmap.risk.deaths import SOCIETAL_DEATHS, Accidents
from hazmap.study.case import Case
from hazmap.study.route_stations import first_stations
from hazmap.study.summary import Kilometre, RouteSummary
from hazmap.study.tolls import Setting, Toll
from hazmap.study.zones import coverage_notice

# A gap between stations is halved while the change across it could shift the route's total by this share.
_TOLERANCE, _MOST_HALVINGS = 0.002, 12
# The same for one scenario's deaths, which are printed however little they add to the total.
_SCENARIO_TOLERANCE = 0.01
_HOME_DIRECTIONS = 8
_WINDOW_M = 1000.0


@dataclass(frozen=True)
class _Station:
    """What each scenario would do if it happened here."""

    accidents: list[Accidents]
    deaths_as_drawn: list[float]
    homes: FloatArray
    cells: Cells | None


def tolls_along(
    route: Route, cases: Sequence[Case], setting: Setting, report: Callable[[float], None]
) -> tuple[dict[Case, Toll], RouteSummary]:
    tolls = dict.fromkeys(cases, Toll())
    summary = RouteSummary(length_km=route.length_m / 1000, worst_kilometre=None, kilometres=[])
    counted = [case for case in cases if case.footprint.lethality]
    if (grid := setting.grid(counted)) is None:
        return tolls, summary
    grounds = setting.population.tally(
        [route.frame.place(route.swept(shapely.Point(0, 0).buffer(case.deadly_radius_m))) for case in counted]
    )
    along, stations = _survey(route, counted, grid, setting, report)
    shares = np.diff(along, prepend=0) / 2 / route.length_m + np.diff(along, append=route.length_m) / 2 / route.length_m
    homes = np.vstack([station.homes for station in stations])
    for index, case in enumerate(counted):
        notice = (
            coverage_notice("risk", grounds.on_layer[index], grounds.people[index]) if case.deadly_outcomes else None
        )
        notice = notice and notice.about(case.id)
        if np.isnan(grounds.people[index]):
            tolls[case] = Toll(notice=notice)
            continue
        accidents = Accidents.joined(
            [s.accidents[index].times(share) for s, share in zip(stations, shares, strict=True)]
        )
        worst = max(station.deaths_as_drawn[index] for station in stations)
        tolls[case] = Toll(worst, np.nan, accidents.compact(), notice, homes)
    for station, share in zip(stations, shares, strict=True):
        if station.cells:
            setting.death_map.add(station.cells, share)
    if not np.isnan(grounds.people).all():
        summary.update(_kilometres(route, along, np.array([_rates(station, counted) for station in stations])))
    return tolls, summary


def _survey(
    route: Route, cases: Sequence[Case], grid: PolarGrid, setting: Setting, report: Callable[[float], None]
) -> tuple[FloatArray, list[_Station]]:
    """Visit the first stations, and then more wherever the toll changes fast, as at the edge of a village."""
    spectra: Spectra = {}
    outcomes = [outcome for case in cases for outcome in case.deadly_outcomes]
    risk = risk_by_layer(grid, outcomes, setting.population.presence)
    nobody = Accidents(np.ones(1), np.zeros(1), np.zeros(1))

    def visit(along_m: float) -> _Station:
        crowd = Crowd.around(route.frame_at(along_m), grid, setting.population, spectra)
        if crowd.is_empty:
            return _Station([nobody] * len(cases), [0.0] * len(cases), np.empty((0, 2)), None)
        return _Station(
            [crowd.accidents(case.outcomes).compact() for case in cases],
            [setting.deaths_as_drawn(case, crowd) for case in cases],
            crowd.nearest_homes(_HOME_DIRECTIONS),
            setting.death_map.cells_of(crowd, risk),
        )

    pending = first_stations(route, cases, setting.weather.downwind_deg, setting.population)
    stations: dict[float, _Station] = {}
    for _ in range(_MOST_HALVINGS + 1):
        for along_m in pending.tolist():
            report(len(stations) / (len(stations) + len(pending)))
            stations[along_m] = visit(along_m)
        along = np.array(sorted(stations))
        rates = np.array([_rates(stations[mark], cases) for mark in along.tolist()])
        own = np.array([[each.collective for each in stations[mark].accidents] for mark in along.tolist()])
        is_doubtful = _is_doubtful(along, rates, _TOLERANCE) | _is_doubtful(along, own, _SCENARIO_TOLERANCE)
        pending = ((along[:-1] + along[1:]) / 2)[is_doubtful]
    return along, [stations[mark] for mark in along.tolist()]


def _is_doubtful(along: FloatArray, values: FloatArray, tolerance: float) -> BoolArray:
    """Tell for each gap whether the change across it could shift any column's integral by more than a share."""
    doubt = np.abs(np.diff(values, axis=0)) * np.diff(along)[:, None] / 2
    return np.asarray((doubt > tolerance * np.trapezoid(values, along, axis=0)).any(axis=1))


def _rates(station: _Station, cases: Sequence[Case]) -> FloatArray:
    """Return the collective and societal risk if all the route's accidents happened at the station."""
    each = [(accidents.collective, accidents.frequency_of(SOCIETAL_DEATHS)) for accidents in station.accidents]
    return np.asarray([case.scenario.frequency_per_year or 0.0 for case in cases] @ np.array(each))


def _kilometres(route: Route, along: FloatArray, rates: FloatArray) -> RouteSummary:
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
