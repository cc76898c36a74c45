"""Zones on the globe, with the people in them."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import groupby
from typing import NamedTuple

import numpy as np
import shapely

from hazmap.exposure.layer import WHOLE
from hazmap.exposure.population import Population
from hazmap.geo.frame import ground_shape, true_area_m2, turn_from_north
from hazmap.models.base import Zone
from hazmap.models.shapes import Sector, Shape
from hazmap.study.case import Case
from hazmap.study.imported import Lying
from hazmap.text.notices import Notice, warn


@dataclass(frozen=True)
class PlacedZone:
    zone: Zone
    geometry: shapely.Geometry
    people: float
    people_band: float
    coverage: float
    swept: bool = False
    """Whether it is the corridor that the zone sweeps along a route."""

    @property
    def kind(self) -> str:
        return "contour" if self.swept else self.zone.shape.kind

    @property
    def area_m2(self) -> float:
        return true_area_m2(self.geometry) if self.swept else self.zone.shape.area_m2


@dataclass(frozen=True)
class CaseZones:
    zones: tuple[PlacedZone, ...]
    people: float
    """In all the zones together. NaN where unknown, as in the zones themselves."""
    notices: tuple[Notice, ...]
    whole: shapely.Geometry | None
    """The union of the zones."""

    @property
    def geometries(self) -> dict[str, shapely.Geometry]:
        return {placed.zone.name: placed.geometry for placed in self.zones}


def place_zones(
    cases: Sequence[Case], downwind_deg: float, population: Population
) -> tuple[list[CaseZones], list[Notice]]:
    """Place every case's zones and count them in one batch. Also return the layers' own warnings."""
    geometries: list[shapely.Geometry] = []
    layouts = []
    for (frame, lies_fixed), together in groupby(cases, key=lambda case: (case.frame, case.lies_fixed)):
        shapes: list[shapely.Geometry] = []
        for case in together:
            nest, first = _nest_of(case, downwind_deg), len(geometries) + len(shapes)
            layouts.append([(first + own, first + union) for own, union in nest.layout])
            shapes += nest.shapes
        array = np.array(shapes, dtype=object)
        geometries += list(frame.place_all(array if lies_fixed else turn_from_north(array, downwind_deg)))
    tally = population.tally(geometries)
    placed = []
    for case, layout in zip(cases, layouts, strict=True):
        zones, so_far = [], 0.0 if population.layers and not (layout or case.flood) else np.nan
        for zone, (own, with_severer) in zip(case.footprint.zones, layout, strict=True):
            people = tally.people[own]
            # The band is what the zone adds to the union, so a house on a shared edge is still counted once.
            band = np.minimum(np.maximum(tally.people[with_severer] - (0 if np.isnan(so_far) else so_far), 0), people)
            zones.append(
                PlacedZone(
                    zone,
                    geometries[own],
                    people,
                    band if band > 1e-9 else band * 0,
                    tally.coverage[own],
                    bool(case.route),
                )
            )
            so_far = tally.people[with_severer]
        notices = (
            [coverage_notice("zones", tally.on_layer[layout[-1][1]], so_far)] if layout and population.layers else []
        )
        placed.append(
            CaseZones(
                tuple(zones),
                so_far,
                tuple(notice.about(case.id) for notice in notices if notice),
                geometries[layout[-1][1]] if layout else None,
            )
        )
    return placed, list(tally.notices)


def coverage_notice(of: str, on_layer: float, people: float) -> Notice | None:
    if np.isnan(people):
        return warn(f"partial_coverage.{of}_unknown")
    return warn(f"partial_coverage.{of}", percent=round(100.0 * (1 - on_layer), 1)) if on_layer < WHOLE else None


def ground_of(case: Case, zone: Zone, downwind_deg: float) -> shapely.Geometry:
    """Return the ground that a zone covers, in the case's frame."""
    if case.inundation:
        return case.inundation.area
    if isinstance(zone.shape, Lying):
        return zone.shape.area
    shape = ground_shape(zone.shape.outlines(), downwind_deg)
    return case.route.swept(shape) if case.route else shape


def reach_in_any_wind(case: Case) -> shapely.Geometry:
    """Return the circle that the zones sweep as the wind turns; on a route, its corridor."""
    circle = ground_shape(Sector(case.reach_m).outlines(), downwind_deg=0)
    return case.frame.place(case.route.swept(circle) if case.route else circle)


class _Nest(NamedTuple):
    shapes: tuple[shapely.Geometry, ...]
    layout: tuple[tuple[int, int], ...]
    """The index of each zone, and of its union with the more severe ones."""


def _nest_of(case: Case, downwind_deg: float) -> _Nest:
    """Return a case's zones in its frame: as they lie or, where the wind turns them, pointing north."""
    if case.lies_fixed:
        return _nest(ground_of(case, zone, downwind_deg) for zone in case.footprint.zones)
    return _northward_nest(tuple(zone.shape for zone in case.footprint.zones))  # type: ignore[arg-type]


@lru_cache(maxsize=256)
def _northward_nest(shapes: tuple[Shape, ...]) -> _Nest:
    """Kept, because it serves for every place and every direction of the wind."""
    return _nest(ground_shape(shape.outlines(), downwind_deg=0) for shape in shapes)


def _nest(zones: Iterable[shapely.Geometry]) -> _Nest:
    shapes: list[shapely.Geometry] = []
    layout, union = [], 0
    for shape in zones:
        own = len(shapes)
        shapes.append(shape)
        if not own or shape.covers(shapes[union]):
            union = own
        elif not shapes[union].covers(shape):
            shapes.append(shape.union(shapes[union]))
            union = own + 1
        layout.append((own, union))
    return _Nest(tuple(shapes), tuple(layout))
