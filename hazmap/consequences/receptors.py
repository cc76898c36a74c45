"""Effects and risk at the user's own points and lines."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import compress

import numpy as np
from typing_extensions import TypedDict

from hazmap.accidents.accident import Accident, PlacedScenario
from hazmap.arrays import known
from hazmap.consequences.assessment import risk_by_accident
from hazmap.consequences.totals import Contribution, ranking
from hazmap.geo.frame import Frame
from hazmap.risk.surface import RiskField, separate_surfaces
from hazmap.site.schema import Site
from hazmap.text.catalogue import first_few
from hazmap.text.notices import Notice, warn

_MOST_RANKED = 20
_TRANSECT_POINTS = 501


class TransectSummary(TypedDict):
    distance_m: list[float]
    risk_per_year: list[float]


@dataclass(frozen=True)
class PointRisk:
    point: Frame
    risk_per_year: float
    ranking: list[Contribution]
    effects: dict[PlacedScenario, dict[str, float | None]]
    """In the weather that is drawn."""


def assess_points(
    points: Mapping[str, Frame], scenarios: Sequence[PlacedScenario], accidents: Sequence[Accident]
) -> tuple[dict[str, PointRisk], list[Notice]]:
    """Return the effects of all the scenarios at named points, and the risk there from the accidents."""
    if not points:
        return {}, []
    lon, lat = np.array([(point.lon, point.lat) for point in points.values()]).T
    found = {
        name: PointRisk(point, float(terms.sum()), ranking(accidents, terms, _MOST_RANKED), {})
        for (name, point), terms in zip(points.items(), risk_by_accident(accidents, lon, lat).T, strict=True)
    }
    notices: list[Notice] = []
    for scenario in scenarios:
        effects = scenario.effects_at(lon, lat)
        for index, own in enumerate(found.values()):
            own.effects[scenario] = {name: known(values[index]) for name, values in effects.items()}
        doubts = scenario.placement.out_of_range_notices(list(points), effects)
        limit = scenario.footprint.trusted_from_m
        if limit and (close := list(compress(points, scenario.placement.distances_m(lon, lat) < limit))):
            doubts.append(warn("outside_method_range.receptor", receptors=first_few(close), near=limit))
        notices += [notice.about(scenario.name) for notice in doubts]
    return found, notices


def transects(site: Site, fields: Sequence[RiskField]) -> dict[str, TransectSummary]:
    """Read the risk along each line from the same fields as the isolines."""
    surfaces = separate_surfaces(fields) if site.transects else []
    found = {}
    for transect in site.transects:
        line = site.polyline(transect.line)
        along = np.linspace(0, line.length_m, _TRANSECT_POINTS)
        risk = sum(
            (surface.at(*surface.frame.from_lonlat(*line.at(along))) for surface in surfaces), np.zeros(len(along))
        )
        found[transect.id] = TransectSummary(distance_m=along.tolist(), risk_per_year=risk.tolist())
    return found
