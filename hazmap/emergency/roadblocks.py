"""The posts that close the roads into a zone now, in the order in which to man them."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from hazmap.exposure.places.roads import Roads, posts_round
from hazmap.geo.frame import Frame, LonLat

# OpenStreetMap's classes, from the busiest. A road of no known class stands with the tertiary ones.
_RANKS = {"railway": 0, "motorway": 1, "trunk": 1, "primary": 2, "secondary": 3, "tertiary": 4, "": 4}
_MINOR = 5
# One post closes both carriageways of a road, and one call to the dispatcher stops all the tracks of a station.
_SAME_POST_M = {"road": 150.0, "railway": 500.0}


@dataclass(frozen=True)
class Roadblock:
    name: str
    """May be blank."""
    kind: str
    """`road` or `railway`."""
    location: LonLat
    east_m: float
    north_m: float
    rank: int

    @property
    def is_main(self) -> bool:
        return self.rank < _MINOR

    @property
    def distance_m(self) -> float:
        return math.hypot(self.east_m, self.north_m)

    def stands_for(self, other: "Roadblock") -> bool:
        is_same_road = self.kind == other.kind and (self.kind == "railway" or other.name in (self.name, ""))
        apart_m = math.hypot(self.east_m - other.east_m, self.north_m - other.north_m)
        return is_same_road and apart_m < min(_SAME_POST_M[self.kind], self.distance_m)


def roadblocks(
    layers: Sequence[Roads], ground: shapely.Geometry, frame: Frame, class_at: Callable[[LonLat], str]
) -> list[Roadblock]:
    """List where roads enter some ground on the globe: railways and main roads first, and then the nearest."""
    found = []
    for (name, kind), points in posts_round(layers, ground).items():
        for point, east_m, north_m in zip(points, *frame.from_lonlat(*np.array(points).T), strict=True):
            rank = _RANKS.get(kind if kind == "railway" else class_at(point).removesuffix("_link"), _MINOR)
            found.append(Roadblock(name, kind, point, float(east_m), float(north_m), rank))
    kept: list[Roadblock] = []
    for post in sorted(found, key=lambda post: (post.rank, not post.name, post.distance_m)):
        if not any(earlier.stands_for(post) for earlier in kept):
            kept.append(post)
    return kept
