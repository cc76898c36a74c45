"""Planning before the wind is known: the circle of all directions, and the worst of them."""

from dataclasses import dataclass

import numpy as np
import shapely

from hazmap.accidents.accident import Accident
from hazmap.arrays import FloatArray, known
from hazmap.consequences.districts import people_by_district
from hazmap.consequences.surroundings import Surroundings
from hazmap.consequences.wind_grid import HALF_TURN, WindGrid
from hazmap.exposure.zones import CountedZones
from hazmap.geo.frame import ground_shape, turn_from_north
from hazmap.geo.polar import ANGLES
from hazmap.models.lethality import Lethality, Uniform
from hazmap.models.shapes import EDGE_TOLERANCE_M, Ellipse, Keyhole, Sector, Shape

# The grid errs by a per cent or so, so this many of its best directions are counted exactly.
_CANDIDATES = 4
_NEAR_COLUMNS = 4
_LEVEL = 1e-6


@dataclass(frozen=True)
class WindSweep:
    """What the zones reach as the wind turns full circle."""

    area: shapely.Geometry
    people: float | None
    districts: dict[str | None, float | None]
    worst_wind_from_deg: float | None
    worst_people: float | None


def search_fields(accident: Accident) -> list[Lethality]:
    """Return what a grid must resolve for the search."""
    if not accident.turns_with_wind:
        return []
    widest = max((zone.shape for zone in accident.footprint.zones), key=lambda shape: shape.reach_m)
    radii = [widest.downwind_m, widest.elsewhere_m] if isinstance(widest, Keyhole) else [widest.reach_m]
    return [Uniform(Sector(radius), 1.0) for radius in radii if radius]


def in_any_wind(accident: Accident, zones: CountedZones, around: Surroundings, grid: WindGrid) -> WindSweep:
    """A route has no worst wind, since its zones stand for accidents at many places."""
    circle, has_one_place = accident.reach_in_any_wind(), accident.placement.has_one_place
    people = float(around.population.tally([circle]).people[0])
    wind_from_deg, most = None, people if has_one_place else np.nan
    if people > 0 and has_one_place:
        wind_from_deg, most = _worst(accident, zones, grid)
        # Both outlines are polygons, so a zone may stand a centimetre beyond its circle.
        people = max(people, most)
    districts = around.districts
    table = people_by_district(districts, {"all": circle}, around.population, {"all": people}) if districts else {}
    return WindSweep(
        circle, known(people), {name: row["all"] for name, row in table.items()}, wind_from_deg, known(most)
    )


def _worst(accident: Accident, zones: CountedZones, grid: WindGrid) -> tuple[float, float]:
    """Return where the worst wind blows from, and the people in its zones. They are never fewer than those drawn."""
    shapes = [zone.shape for zone in accident.footprint.zones]
    northward = shapely.union_all([ground_shape(shape.outlines(), downwind_deg=0) for shape in shapes])
    radii = grid.radii_within(accident.reach_m + EDGE_TOLERANCE_M)
    by_column = grid.under_every_wind(_covered(shapes, northward, radii)).sum(axis=0)
    bearings = [round(grid.downwind_deg + column * 360 / ANGLES, 1) for column in _peaks(by_column)]
    turned = np.concatenate([turn_from_north(np.array([northward]), bearing) for bearing in bearings])
    counts = np.nan_to_num([*grid.population.tally(list(accident.frame.place_all(turned))).people, zones.people])
    best = int(np.argmax(counts >= counts.max() * (1 - 1e-9)))
    return round(([*bearings, grid.downwind_deg][best] + 180) % 360, 6), float(counts[best])


def _covered(shapes: list[Shape], northward: shapely.Geometry, radii: FloatArray) -> FloatArray:
    """Return the share of each cell that the shapes cover, by ring and angle from downwind."""
    angles = (HALF_TURN[:-1] + HALF_TURN[1:]) / 2
    covered = np.zeros((len(radii), len(angles)))
    for shape in shapes:
        if isinstance(shape, Sector | Ellipse):
            covered = np.maximum(covered, Uniform(shape, 1.0).on_rings(radii, HALF_TURN))
        elif isinstance(shape, Keyhole):
            edge = np.where(np.degrees(angles) < shape.angle_deg / 2, shape.downwind_m, shape.elsewhere_m)
            covered = np.maximum(covered, radii[:, None] <= edge + EDGE_TOLERANCE_M)
        else:
            east, north = np.outer(radii, np.sin(angles)), np.outer(radii, np.cos(angles))
            shapely.prepare(northward)
            return np.asarray(shapely.intersects_xy(northward, east, north), dtype=np.float64)
    return covered


def _peaks(people: FloatArray) -> list[float]:
    """Return the best few columns of a circle. A level stretch is given by its middle."""
    left = people.copy()
    peaks: list[float] = []
    while len(peaks) < _CANDIDATES and np.isfinite(left.max()):
        top = int(left.argmax())
        lower = np.roll(left < left[top] - _LEVEL * abs(left[top]), -top)
        if not lower.any():
            return [0.0]
        ahead, behind = int(lower.argmax()) - 1, int(lower[::-1].argmax())
        peaks.append(top + (ahead - behind) / 2)
        left[np.arange(top - behind - _NEAR_COLUMNS, top + ahead + _NEAR_COLUMNS + 1) % len(left)] = -np.inf
    return peaks
