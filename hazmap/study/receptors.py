"""Effects and risk at the user's own points and lines."""

from collections.abc import Mapping, Sequence
from itertools import compress

import numpy as np

from hazmap.accidents.accident import Accident, PlacedScenario
from hazmap.arrays import known
from hazmap.geo.frame import Frame
from hazmap.risk.surface import RiskField, separate_surfaces
from hazmap.site.schema import Site
from hazmap.study.assessment import risk_by_accident
from hazmap.study.summary import ReceptorSummary, TransectSummary
from hazmap.study.totals import ranking
from hazmap.text.catalogue import first_few
from hazmap.text.notices import Notice, warn

_MOST_RANKED = 20
_TRANSECT_POINTS = 501


def assess_receptors(
    site: Site, scenarios: Sequence[PlacedScenario], accidents: Sequence[Accident]
) -> tuple[dict[str, ReceptorSummary], list[Notice]]:
    points = {receptor.id: site.frame_at(receptor.location) for receptor in site.receptors}
    return assess_points(points, scenarios, accidents) if points else ({}, [])


def assess_points(
    points: Mapping[str, Frame], scenarios: Sequence[PlacedScenario], accidents: Sequence[Accident]
) -> tuple[dict[str, ReceptorSummary], list[Notice]]:
    lon, lat = np.array([(point.lon, point.lat) for point in points.values()]).T
    risks = risk_by_accident(accidents, lon, lat).T
    rows = {
        name: ReceptorSummary(
            location=(point.lon, point.lat),
            risk_per_year=float(terms.sum()),
            ranking=ranking(accidents, terms, _MOST_RANKED),
            effects={},
        )
        for (name, point), terms in zip(points.items(), risks, strict=True)
    }
    notices: list[Notice] = []
    for scenario in scenarios:
        effects = scenario.effects_at(lon, lat)
        for index, row in enumerate(rows.values()):
            row["effects"][scenario.name] = {name: known(values[index]) for name, values in effects.items()}
        notices += [
            notice.about(scenario.name) for notice in scenario.placement.out_of_range_notices(list(rows), effects)
        ]
        limit = scenario.footprint.trusted_from_m
        if limit and (close := list(compress(rows, scenario.placement.distances_m(lon, lat) < limit))):
            notices.append(
                warn("outside_method_range.receptor", receptors=first_few(close), near=limit).about(scenario.name)
            )
    return rows, notices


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
