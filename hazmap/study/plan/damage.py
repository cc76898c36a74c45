"""Buildings by grade of damage. Each is counted once, at the worst grade that any part of it meets."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from hazmap.accidents.accident import Accident
from hazmap.arrays import FloatArray
from hazmap.exposure.places.buildings import Buildings
from hazmap.exposure.places.named import sample_points
from hazmap.exposure.zones import CountedZones
from hazmap.geo.frame import Frame, ground_shape
from hazmap.models.base import Footprint
from hazmap.models.dam_break.damage import GRADES, grades
from hazmap.models.falloff import distance_to
from hazmap.models.fire.heat import IGNITION_KW_M2
from hazmap.models.lethality import Sectored
from hazmap.models.shapes import Keyhole, Sector
from hazmap.study.plan.summary import DamageRow
from hazmap.text.catalogue import Message, say
from hazmap.text.language import Language
from hazmap.text.notices import Notice, warn

# Order 533's table, less the 5 kPa that speaks of people.
_BLAST_KPA = {"destroyed": 100.0, "half_destroyed": 53.0, "medium": 28.0, "moderate": 12.0, "glazing": 3.0}


@dataclass(frozen=True)
class Damage:
    rows: list[DamageRow] | None = None
    notice: Notice | None = None


@dataclass(frozen=True)
class _Grade:
    name: str
    title: Message
    shape: Sector | Keyhole


def damage_at_point(
    frame: Frame, cases: Sequence[Accident], layers: Sequence[Buildings], downwind_deg: float, lang: Language
) -> dict[Accident, Damage]:
    """Carry the buildings round one centre into its frame once, and grade them for each of its scenarios."""
    scales = {case: scale for case in cases if layers and (scale := _scale(case.footprint))}
    damage = dict.fromkeys(cases, Damage())
    if not scales:
        return damage
    ground = frame.circle(1.01 * max(1.0, *(scale[-1].shape.reach_m for scale in scales.values())))
    shapes = frame.localise(np.concatenate([layer.shapes[layer.touching(ground)] for layer in layers]))
    distances = shapely.distance(shapes, shapely.Point(0, 0))
    for case, scale in scales.items():
        rows, counted = [], np.zeros(len(distances), dtype=bool)
        for grade in scale:
            hit = ~counted & (distances <= grade.shape.reach_m) & (grade.shape.reach_m > 0)
            if grade.shape.kind != "circle" and hit.any():
                hit[hit] = shapely.intersects(shapes[hit], ground_shape(grade.shape.outlines(), downwind_deg))
            rows.append(DamageRow(grade=grade.name, title=grade.title.text(lang), buildings=int(hit.sum())))
            counted |= hit
        damage[case] = _as_far_as_known(rows, frame.circle(max(scale[-1].shape.reach_m, 1.0)), layers)
    return damage


def flood_damage(case: Accident, zones: CountedZones, layers: Sequence[Buildings], lang: Language) -> Damage:
    if not layers or zones.whole is None:
        return Damage()
    found = []
    for layer in layers:
        if len(flooded := layer.shapes[layer.touching(zones.whole)]):
            lon, lat, owner = sample_points(flooded)
            effects = case.effects_at(lon, lat)
            depth, speed = effects["depth_m"], effects["flow_speed_m_s"]
            worst = np.full(len(flooded), -1)
            np.maximum.at(worst, owner, np.where(np.isnan(depth + speed), -1, grades(layer.construction, depth, speed)))
            found += worst.tolist()
    names = dict(reversed(list(enumerate(GRADES)))) | ({-1: "unknown"} if -1 in found else {})
    rows = [
        DamageRow(grade=name, title=say(f"impact.flood.{name}").text(lang), buildings=found.count(grade))
        for grade, name in names.items()
    ]
    return _as_far_as_known(rows, zones.whole, layers)


def _as_far_as_known(rows: list[DamageRow], area: shapely.Geometry, layers: Sequence[Buildings]) -> Damage:
    extent = shapely.GeometryCollection([layer.extent for layer in layers]).convex_hull
    if extent.covers(area):
        return Damage(rows)
    if extent.intersects(area) or any(row["buildings"] for row in rows):
        return Damage(rows, warn("partial_coverage.buildings"))
    return Damage(None, warn("partial_coverage.buildings_unknown"))


def _scale(footprint: Footprint) -> list[_Grade]:
    """Return the grades, worst first, whatever zones were drawn; none where there is no method."""

    def reach_m(effect: str, level: float, side: float = 1.0) -> float:
        def along(distance: FloatArray) -> FloatArray:
            return footprint.effects(side * distance, np.zeros_like(distance))[effect]

        return distance_to(along, level) or footprint.flame_radius_m

    if "overpressure_kpa" in footprint.effects(np.ones(1), np.zeros(1)):
        return [
            _Grade(name, _title("blast", level), Sector(reach_m("overpressure_kpa", level)))
            for name, level in _BLAST_KPA.items()
        ]
    # The level of ignition is for lasting heat, which a fireball or a flash does not give.
    if not footprint.burns_long:
        return []
    shape: Sector | Keyhole = Sector(downwind := reach_m("heat_flux_kw_m2", IGNITION_KW_M2))
    if isinstance(footprint.lethality, Sectored):
        elsewhere, angle = reach_m("heat_flux_kw_m2", IGNITION_KW_M2, side=-1.0), footprint.lethality.angle_deg
        shape = Keyhole(downwind, elsewhere, angle) if elsewhere else Sector(downwind, angle)
    return [_Grade("ignition", _title("heat", IGNITION_KW_M2), shape)]


def _title(effect: str, level: float) -> Message:
    return say(
        "zone.with_meaning", amount=say(f"zone.{effect}", level=level), meaning=say(f"meaning.{effect}.{level:g}")
    )
