"""Whether to shelter from a toxic cloud or to leave, at each point of its zone. All in the wind's frame."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

import contourpy
import numpy as np
import shapely

from hazmap.arrays import FloatArray
from hazmap.models.footprint import Footprint
from hazmap.models.shapes import Shape
from hazmap.site.plan import Plan

Action = Literal["shelter", "evacuate", "shelter_with_masks"]
_NODES = 201


class Side(NamedTuple):
    """A side of a cloud's axis or, for a round zone, of its source."""

    bearing_deg: float
    is_round: bool


class Prospect(NamedTuple):
    """What someone at each of some points faces."""

    arrival_h: FloatArray
    leaving_h: FloatArray
    indoor_doses: FloatArray
    way_out_m: FloatArray


def ground_of_zones(footprint: Footprint) -> shapely.Geometry:
    return shapely.union_all([shapely.Polygon(ring) for zone in footprint.zones for ring in zone.shape.outlines()])


@dataclass(frozen=True, eq=False)
class Protection:
    footprint: Footprint
    plan: Plan

    @cached_property
    def zone(self) -> shapely.Geometry:
        return ground_of_zones(self.footprint)

    @cached_property
    def is_round(self) -> bool:
        """Whether the cloud may go any way, so that the way out is straight from the source."""
        return max(self.footprint.zones, key=lambda zone: zone.shape.area_m2).shape.kind == "circle"

    def sides(self, north_deg: float) -> dict[float, shapely.Geometry]:
        """Share the ground out by the direction of the way out, clockwise from downwind.

        These are the two sides of the cloud's axis or, in a circle, the eight points of the compass.
        """
        far = 2 * self._reach_m
        if not self.is_round:
            return {-90.0: shapely.box(-far, -far, far, 0), 90.0: shapely.box(-far, 0, far, far)}
        edges = np.radians(north_deg + 45 * np.arange(9) - 22.5)
        rim = far * np.column_stack([np.cos(edges), np.sin(edges)])
        return {north_deg + 45 * point: shapely.Polygon([(0, 0), *rim[point : point + 2]]) for point in range(8)}

    def side_of(self, x: float, y: float) -> float:
        """Return the direction of a point's own way out, clockwise from downwind."""
        return math.degrees(math.atan2(y, x)) if self.is_round else math.copysign(90, y)

    def prospect(self, x: FloatArray, y: FloatArray, gathering_min: float, side_deg: float | None = None) -> Prospect:
        """The wind may swing within the zone, so every point is taken to be in the cloud's path.

        Each point leaves by its own side of the axis, unless all leave together by `side_deg`.
        """
        toxic = self.footprint.toxic
        assert toxic
        distance = np.hypot(x, y)
        if self.is_round:
            way = max(self._reach_m, self._too_strong.reach_m) - distance
        else:
            way = np.interp(x, *self._half_widths) - (np.abs(y) if side_deg is None else np.sign(side_deg) * y)
        way = np.maximum(way, 0)
        return Prospect(
            arrival_h=self.footprint.effects(distance, 0 * distance)["arrival_h"],
            leaving_h=(self.plan.warning_min + gathering_min) / 60 + way / 1000 / self.plan.walking_km_h,
            indoor_doses=toxic.indoor_doses(distance, toxic.air_changes_per_h or self.plan.air_changes_per_h),
            way_out_m=way,
        )

    def action(self, prospect: Prospect) -> Action:
        """For a prospect of one point. Where a building is enough, nobody is sent into the street."""
        if prospect.indoor_doses[0] <= self.plan.tolerable_doses:
            return "shelter"
        return "evacuate" if prospect.leaving_h[0] <= prospect.arrival_h[0] else "shelter_with_masks"

    def areas(self, within: shapely.Geometry) -> dict[Action, shapely.Geometry]:
        """Share the zone, or a part of it, out among the actions, by the same rule."""
        west, south, east, north = within.buffer(within.length / 1000, 1).bounds
        x, y = np.meshgrid(np.linspace(west, east, _NODES), np.linspace(south, north, _NODES))
        prospect = self.prospect(x.ravel(), y.ravel(), self.plan.gathering_min)

        def where_positive(margin: FloatArray) -> shapely.Geometry:
            generator = contourpy.contour_generator(x, y, margin.reshape(x.shape), fill_type="OuterOffset")
            points, offsets = generator.filled(0, np.inf)  # type: ignore[misc]
            rings = [np.split(own, cuts[1:-1]) for own, cuts in zip(points, offsets, strict=True)]  # type: ignore
            return shapely.union_all(shapely.make_valid([shapely.Polygon(outer, holes) for outer, *holes in rings]))

        doses = np.clip(np.nan_to_num(prospect.indoor_doses, nan=np.inf), 1e-9, 1e9)
        unsafe_indoors = within.difference(where_positive(np.log(self.plan.tolerable_doses / doses)))
        in_time = where_positive(prospect.arrival_h - prospect.leaving_h)
        areas: dict[Action, shapely.Geometry] = {
            "shelter_with_masks": unsafe_indoors.difference(in_time),
            "evacuate": unsafe_indoors.intersection(in_time),
            "shelter": within.difference(unsafe_indoors),
        }
        return {action: area.buffer(0) for action, area in areas.items() if area.area > 1e-9 * within.area}

    @property
    def _reach_m(self) -> float:
        return max(zone.shape.reach_m for zone in self.footprint.zones)

    @cached_property
    def _too_strong(self) -> Shape:
        """A short cloud may give less than the threshold dose where it is still too strong to stand in."""
        toxic = self.footprint.toxic
        shape = toxic.too_strong_to_walk_in() if toxic and toxic.too_strong_to_walk_in else None
        return shape if shape and shape.reach_m else self.footprint.zones[0].shape

    @cached_property
    def _half_widths(self) -> tuple[FloatArray, FloatArray]:
        """The half-width of the ground that must be left, at each distance downwind of the zone's vertices."""
        ground = shapely.union_all([self.zone, *map(shapely.Polygon, self._too_strong.outlines())])
        x = np.unique(shapely.get_coordinates(self.zone)[:, 0].round(3))
        # An ellipse's outline stands a hair behind its sector. That sliver is no way out.
        x = np.unique(np.maximum(x, x[0] + (x[-1] - x[0]) / 1000))
        _, south, _, north = ground.bounds
        # Nudged inwards, so that rounding leaves no line clear of the zone's ends.
        inner = np.clip(x, x[0] + 0.002, x[-1] - 0.002)
        lines = shapely.linestrings([[(at, south), (at, north)] for at in inner])
        return x, np.nan_to_num(shapely.bounds(shapely.intersection(lines, ground))[:, 3])
