"""What to tell the people of each place that a cloud will reach. The rule is the plan's, on the cloud's real path."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np
import shapely

from hazmap.arrays import FloatArray
from hazmap.emergency.drift import SOURCE, Drift
from hazmap.emergency.protection import Action
from hazmap.geo.polygons import Shapes
from hazmap.models.hazards.toxic import Toxic
from hazmap.site.plan import Plan

Measure = Action | Literal["keep_away", "go_uphill"]
_MOST_STARTS = 12


class Alert(NamedTuple):
    measure: Measure
    arrival_h: float | None
    """None where the harm may come at any moment, or is not forecast to come at all."""
    way_out_deg: float | None = None
    way_out_m: float | None = None


@dataclass(frozen=True, eq=False)
class CloudAlerts:
    drift: Drift
    hazards: Sequence[Toxic]
    """The cloud in each of its winds."""
    plan: Plan
    elapsed_h: float
    """Nobody has been warned before this, however long ago the release was."""
    path_is_known: bool
    """Nobody is sent out of doors on the strength of an assumed wind or time."""
    ground_to_leave: shapely.Geometry
    """The zone, and whatever else a walk out must not end in."""

    def for_places(self, shapes: Shapes, gathering_min: float) -> list[Alert]:
        """Advise places that touch the zone. Where a building is enough, nobody is sent into the street."""
        arrivals, distances_m = self.drift.arrival_h(shapes), shapely.distance(shapes, SOURCE)
        # Round-off may leave a place on the zone's very edge just outside it.
        arrivals = np.where(np.isinf(arrivals), np.interp(distances_m, *self.drift.front), arrivals)
        is_safe = self.indoor_doses(distances_m) <= self.plan.tolerable_doses
        ready_h = self.elapsed_h + (self.plan.warning_min + gathering_min) / 60
        alerts = []
        for shape, arrival_h, is_safe_indoors in zip(shapes, arrivals.tolist(), is_safe, strict=True):
            if is_safe_indoors:
                alerts.append(Alert("shelter", arrival_h))
            elif self.path_is_known and arrival_h > ready_h and (way := self._way_out(shape, arrival_h, ready_h)):
                alerts.append(Alert("evacuate", arrival_h, *way))
            else:
                alerts.append(Alert("shelter_with_masks", arrival_h))
        return alerts

    def indoor_doses(self, distance_m: FloatArray) -> FloatArray:
        """Take the worst of the winds, and the straight distance, which is never longer than the cloud's path."""
        doses = [
            each.indoor_doses(distance_m, each.air_changes_per_h or self.plan.air_changes_per_h)
            for each in self.hazards
        ]
        return np.asarray(np.nan_to_num(np.max(doses, axis=0), nan=math.inf))

    def unsafe_indoors_m(self) -> float:
        """Return how far from the source a closed room is not enough."""
        distances_m = np.linspace(0, reach_m(self.drift.whole), 501)
        unsafe = np.flatnonzero(self.indoor_doses(distances_m[1:]) > self.plan.tolerable_doses)
        return float(distances_m[min(unsafe[-1] + 2, 500)]) if len(unsafe) else 0.0

    def _way_out(self, shape: shapely.Geometry, arrival_h: float, ready_h: float) -> tuple[float, float] | None:
        """Return the shortest walk that clears the zone before the cloud comes to any part of it, if there is one."""
        whole, wind = self.drift.whole, self.drift.legs[-1]
        if (inside := shape.intersection(whole)).is_empty:
            return None
        starts = _outermost(inside)
        bearings = [bearing_of(inside)] if wind.swing_deg == 360 else [wind.downwind_deg - 90, wind.downwind_deg + 90]
        ways = []
        for bearing_deg in bearings:
            walks = _walks_out(starts, bearing_deg, self.ground_to_leave)
            length_m = float(shapely.length(walks).max())
            clear_h = ready_h + length_m / 1000 / self.plan.walking_km_h
            if clear_h <= arrival_h and not shapely.intersects(self.drift.covered(clear_h), walks).any():
                ways.append((bearing_deg % 360, length_m))
        return min(ways, key=lambda way: way[1], default=None)


def bearing_of(shape: shapely.Geometry) -> float:
    """Return the direction from the source to a shape's middle."""
    middle = shape.centroid
    return math.degrees(math.atan2(middle.x, middle.y)) % 360


def reach_m(ground: shapely.Geometry) -> float:
    return float(np.hypot(*shapely.get_coordinates(ground).T).max())


def _outermost(shape: shapely.Geometry) -> FloatArray:
    corners = shapely.get_coordinates(shape.convex_hull)
    angles = np.linspace(0, math.tau, _MOST_STARTS, endpoint=False)
    return np.asarray(corners[np.unique((corners @ [np.cos(angles), np.sin(angles)]).argmax(axis=0))])


def _walks_out(starts: FloatArray, bearing_deg: float, ground: shapely.Geometry) -> Shapes:
    """Return the line from each start to where it leaves the ground for good."""
    heading = np.array([math.sin(math.radians(bearing_deg)), math.cos(math.radians(bearing_deg))])
    rays = shapely.linestrings(np.stack([starts, starts + 2 * reach_m(ground) * heading], axis=1))
    points, owner = shapely.get_coordinates(shapely.intersection(rays, ground), return_index=True)
    lengths_m = np.full(len(starts), 0.01)
    np.maximum.at(lengths_m, owner, (points - starts[owner]) @ heading)
    return np.asarray(shapely.linestrings(np.stack([starts, starts + lengths_m[:, None] * heading], axis=1)))
