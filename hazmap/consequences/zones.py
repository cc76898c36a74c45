"""Putting zones on the globe, and counting the people in them."""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import groupby
from typing import NamedTuple

import numpy as np
import shapely

from hazmap.accidents.accident import PlacedScenario
from hazmap.exposure.layer import Tally
from hazmap.exposure.population import Population
from hazmap.exposure.zones import CountedZone, CountedZones, coverage_notice
from hazmap.geo.frame import ground_shape, turn_from_north
from hazmap.models.shapes import Shape
from hazmap.text.notices import Notice

_ROUND_OFF_PEOPLE = 1e-9


def count_zones(
    scenarios: Sequence[PlacedScenario], population: Population
) -> tuple[dict[PlacedScenario, CountedZones], list[Notice]]:
    """Place every scenario's zones and count them in one batch. Also return the layers' own warnings."""
    geometries: list[shapely.Geometry] = []
    layouts = []
    for (frame, turn_deg), together in groupby(scenarios, key=lambda each: (each.frame, _turn_deg(each))):
        shapes: list[shapely.Geometry] = []
        for scenario in together:
            nest, first = _nest_of(scenario), len(geometries) + len(shapes)
            layouts.append([(first + own, first + union) for own, union in nest.layout])
            shapes += nest.shapes
        array = np.array(shapes, dtype=object)
        geometries += list(frame.place_all(array if turn_deg is None else turn_from_north(array, turn_deg)))
    tally = population.tally(geometries)
    counted = {
        scenario: _counted(scenario, layout, geometries, tally, bool(population.layers))
        for scenario, layout in zip(scenarios, layouts, strict=True)
    }
    return counted, list(tally.notices)


def _counted(
    scenario: PlacedScenario,
    layout: Sequence[tuple[int, int]],
    geometries: Sequence[shapely.Geometry],
    tally: Tally,
    has_layers: bool,
) -> CountedZones:
    if not layout:
        return CountedZones((), 0.0 if has_layers and scenario.extent_is_known else np.nan, (), None)
    zones, so_far, is_corridor = [], np.nan, not scenario.placement.has_one_place
    for zone, (own, with_severer) in zip(scenario.footprint.zones, layout, strict=True):
        people = tally.people[own]
        # The band is what the zone adds to the union, so a house on a shared edge is still counted once.
        band = np.minimum(np.maximum(tally.people[with_severer] - (0 if np.isnan(so_far) else so_far), 0), people)
        band = 0.0 if band <= _ROUND_OFF_PEOPLE else band
        zones.append(CountedZone(zone, geometries[own], people, band, tally.coverage[own], is_corridor))
        so_far = tally.people[with_severer]
    whole = layout[-1][1]
    notice = coverage_notice("zones", tally.on_layer[whole], so_far) if has_layers else None
    return CountedZones(tuple(zones), so_far, (notice.about(scenario.name),) if notice else (), geometries[whole])


class _Nest(NamedTuple):
    """A scenario's zones, and the unions that are needed to count each band."""

    shapes: tuple[shapely.Geometry, ...]
    layout: tuple[tuple[int, int], ...]
    """The index of each zone, and of its union with the more severe ones."""


def _turn_deg(scenario: PlacedScenario) -> float | None:
    """Zones round one point are built once, pointing north, and then turned by this. Others are built as they lie."""
    placement = scenario.placement
    return scenario.weather.downwind_deg if placement.has_one_place and placement.follows_wind else None


def _nest_of(scenario: PlacedScenario) -> _Nest:
    if _turn_deg(scenario) is None:
        return _nest(scenario.outline(zone) for zone in scenario.footprint.zones)
    return _northward_nest(tuple(zone.shape for zone in scenario.footprint.zones))  # type: ignore[arg-type]


@lru_cache(maxsize=256)
def _northward_nest(shapes: tuple[Shape, ...]) -> _Nest:
    """Cached, because it serves for every place and every direction of the wind."""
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
