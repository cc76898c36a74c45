"""Buildings by grade of damage. Each is counted once, at the worst grade that any part of it meets."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import shapely

from hazmap.accidents.accident import Accident
from hazmap.exposure.places.buildings import Buildings
from hazmap.exposure.places.named import sample_points
from hazmap.exposure.zones import CountedZones
from hazmap.geo.frame import Frame, ground_shape
from hazmap.text.catalogue import Message, say
from hazmap.text.notices import Caveat, Notice, warn


class DamagedBuildings(NamedTuple):
    grade: str
    title: Message
    buildings: int


@dataclass(frozen=True)
class Damage:
    rows: list[DamagedBuildings] | None = None
    notice: Notice | None = None


def damage_at_point(
    frame: Frame, accidents: Sequence[Accident], layers: Sequence[Buildings], downwind_deg: float
) -> dict[Accident, Damage]:
    """Carry the buildings round one centre into its frame once, and grade them for each of its scenarios."""
    scales = {accident: scale for accident in accidents if layers and (scale := accident.footprint.damage_contours())}
    damage = dict.fromkeys(accidents, Damage())
    if not scales:
        return damage
    ground = frame.circle(1.01 * max(1.0, *(scale[-1].shape.reach_m for scale in scales.values())))
    shapes = frame.localise(np.concatenate([layer.shapes[layer.touching(ground)] for layer in layers]))
    distances = shapely.distance(shapes, shapely.Point(0, 0))
    for accident, scale in scales.items():
        rows, counted = [], np.zeros(len(distances), dtype=bool)
        for grade in scale:
            hit = ~counted & (distances <= grade.shape.reach_m) & (grade.shape.reach_m > 0)
            if grade.shape.kind != "circle" and hit.any():
                hit[hit] = shapely.intersects(shapes[hit], ground_shape(grade.shape.outlines(), downwind_deg))
            rows.append(DamagedBuildings(grade.grade, grade.title, int(hit.sum())))
            counted |= hit
        damage[accident] = _as_far_as_known(rows, frame.circle(max(scale[-1].shape.reach_m, 1.0)), layers)
    return damage


def flood_damage(accident: Accident, zones: CountedZones, layers: Sequence[Buildings]) -> Damage:
    """Grade each building by the water at its own corners. An accident that is no flood gives no rows."""
    if not (layers and (flood := accident.footprint.flood)) or zones.whole is None:
        return Damage()
    found = []
    for layer in layers:
        if len(flooded := layer.shapes[layer.touching(zones.whole)]):
            lon, lat, owner = sample_points(flooded)
            worst = np.full(len(flooded), -1)
            np.maximum.at(worst, owner, flood.damage_grades(layer.construction, accident.effects_at(lon, lat)))
            found += worst.tolist()
    names = dict(reversed(list(enumerate(flood.grade_names)))) | ({-1: "unknown"} if -1 in found else {})
    rows = [DamagedBuildings(name, say(f"impact.flood.{name}"), found.count(grade)) for grade, name in names.items()]
    return _as_far_as_known(rows, zones.whole, layers)


def _as_far_as_known(rows: list[DamagedBuildings], area: shapely.Geometry, layers: Sequence[Buildings]) -> Damage:
    extent = shapely.GeometryCollection([layer.extent for layer in layers]).convex_hull
    if extent.covers(area):
        return Damage(rows)
    if extent.intersects(area) or any(row.buildings for row in rows):
        return Damage(rows, warn("partial_coverage.buildings", Caveat.UNDERSTATED))
    return Damage(None, warn("partial_coverage.buildings_unknown", Caveat.UNDERSTATED))
