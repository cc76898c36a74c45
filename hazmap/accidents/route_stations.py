"""Where along a route to try an accident, so that nobody stands unseen between two stations.

The lethal ground may be narrower than the gap between stations: a small fire, a thin cloud that blows across the line,
or the rim of a wide circle. Counting the people in the ground that it sweeps over a gap is cheap, and shows who was
missed.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from hazmap.accidents.accident import Accident
from hazmap.arrays import FloatArray
from hazmap.exposure.population import Population
from hazmap.geo.frame import GEOD, turn
from hazmap.geo.polar import ANGLES
from hazmap.geo.polygons import Shapes
from hazmap.geo.polyline import Polyline
from hazmap.models.lethality import Lethality, Uniform
from hazmap.models.shapes import Sector

_STATIONS_PER_CORE = 3
_CLOSEST_M, _FARTHEST_M = 25.0, 250.0
_MOST_HALVINGS = 10
# A gap is halved while those whom it hides could be this share of all that the ground covers along the route.
_RISK_TOLERANCE = 0.004
# Where the wind turns through a rose, the drawn wind gives only the deaths at the worst point.
_DRAWN_TOLERANCE = 0.02
# A field that falls smoothly is followed at these shares of its peak.
_LEVELS = (0.5, 0.01)
_HALF_TURN = np.linspace(0, np.pi, ANGLES // 2 + 1)


@dataclass(frozen=True, eq=False)
class _LethalGround:
    corners: FloatArray
    """Of its convex hull, in metres east and north of the accident."""
    tolerance: float


def first_stations(route: Polyline, accidents: Sequence[Accident], population: Population) -> FloatArray:
    """Return distances along the route: evenly spaced, and closer wherever people would be missed."""
    # The spacing follows each scenario's typical size, since its mildest weather alone would make it far too fine.
    sizes = [
        np.average([o.lethality.core_m for o in accident.outcomes], weights=[o.wind.share for o in accident.outcomes])
        for accident in accidents
    ]
    spacing = float(np.clip(min(sizes) / _STATIONS_PER_CORE, _CLOSEST_M, _FARTHEST_M))
    along = np.linspace(0, route.length_m, math.ceil(route.length_m / spacing) + 1)
    for ground in (ground for accident in accidents for ground in _lethal_grounds(accident, spacing)):
        along = _closing_gaps(route, along, ground, population)
    return along


def _lethal_grounds(accident: Accident, spacing_m: float) -> Iterator[_LethalGround]:
    """Yield the grounds that are narrow or sharp-edged: as drawn, and as circles where the wind may turn."""
    narrow_m = _STATIONS_PER_CORE * spacing_m
    is_steady = accident.outcomes[0].wind.steady
    drawn = accident.footprint.lethality
    assert drawn
    for outline in _outlines(drawn):
        if isinstance(drawn, Uniform) or np.ptp(outline[:, 1]) < narrow_m:
            corners = np.column_stack(turn(outline[:, 0], outline[:, 1], accident.weather.downwind_deg))
            yield _LethalGround(corners, _RISK_TOLERANCE if is_steady else _DRAWN_TOLERANCE)
    # Circles of about one size find the same people, so the widest of each octave stands for them all.
    by_octave: dict[int, float] = {}
    for field in (
        () if is_steady else {id(outcome.lethality): outcome.lethality for outcome in accident.outcomes}.values()
    ):
        for radius in (float(np.hypot(*outline.T).max()) for outline in _outlines(field)):
            if isinstance(field, Uniform) or 2 * radius < narrow_m:
                octave = math.floor(math.log2(radius))
                by_octave[octave] = max(radius, by_octave.get(octave, 0))
    yield from (_LethalGround(Sector(radius).outlines()[0], _RISK_TOLERANCE) for radius in by_octave.values())


def _outlines(field: Lethality) -> Iterator[FloatArray]:
    """Yield convex outlines of the lethal ground, in the wind's frame."""
    if not field.peak or field.reach_m <= 0:
        return
    if isinstance(field, Uniform):
        yield field.shape.outlines()[0]
        return
    radii = np.geomspace(min(field.core_m or 1, field.reach_m) / 4, field.reach_m, 120)
    values = np.broadcast_to(field.on_rings(radii, _HALF_TURN), (len(radii), len(_HALF_TURN) - 1))
    for level in _LEVELS:
        ring, band = np.nonzero(values >= level * field.peak)
        if len(ring):
            angles = np.concatenate([_HALF_TURN[band + 1], -_HALF_TURN[band + 1]])
            points = np.tile(radii[ring], 2)[:, None] * np.column_stack([np.cos(angles), np.sin(angles)])
            hull = shapely.convex_hull(shapely.linestrings(np.vstack([[0, 0], points])))
            yield shapely.get_coordinates(hull.simplify(hull.area / hull.length / 50))


def _closing_gaps(route: Polyline, along: FloatArray, ground: _LethalGround, population: Population) -> FloatArray:
    """Halve each gap over which the ground passes many people whom it does not cover at both ends."""
    area_m2 = shapely.convex_hull(shapely.linestrings(ground.corners)).area

    def people_in(shapes: Shapes) -> FloatArray:
        return np.nan_to_num(population.tally(list(route.frame.place_all(shapes))).people)

    starts, ends, settled = along[:-1], along[1:], 0.0
    for _ in range(_MOST_HALVINGS):
        sweeps = _swept(route, ground, starts, (starts + ends) / 2, ends)
        passed = people_in(sweeps)
        starts, ends, sweeps, passed = (column[passed > 0] for column in (starts, ends, sweeps, passed))
        if not len(passed):
            break
        marks, index = np.unique([*starts, *ends], return_inverse=True)
        seen = people_in(_swept(route, ground, marks))[index].reshape(2, -1).mean(axis=0)
        exposure = passed * area_m2 / shapely.area(sweeps) * (ends - starts)
        hides = (passed - seen) * (ends - starts) > ground.tolerance * (settled + exposure.sum())
        if not hides.any():
            break
        settled += exposure[~hides].sum()
        middles = (starts[hides] + ends[hides]) / 2
        along = np.union1d(along, middles)
        starts, ends = np.concatenate([starts[hides], middles]), np.concatenate([middles, ends[hides]])
    return along


def _swept(route: Polyline, ground: _LethalGround, *marks: FloatArray) -> Shapes:
    """Return, in the route's frame, the hull round the ground's places at some marks: one hull for each column."""
    corners = []
    for lon, lat in map(route.at, marks):
        # Far from the frame's centre, north is not straight up. A metre to the north shows the turn.
        place = np.column_stack(route.frame.from_lonlat(lon, lat))
        ahead = GEOD.fwd(lon, lat, np.zeros(len(lon)), np.ones(len(lon)))[:2]
        north = np.column_stack(route.frame.from_lonlat(*map(np.asarray, ahead))) - place
        east = north[:, ::-1] * (1, -1)
        corners.append(place[:, None] + ground.corners @ np.stack([east, north], axis=1))
    return np.asarray(shapely.convex_hull(shapely.linestrings(np.concatenate(corners, axis=1))))
