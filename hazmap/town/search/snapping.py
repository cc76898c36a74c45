"""The nearest place on a town's railways or roads."""

import math
from collections.abc import Collection
from dataclasses import dataclass
from typing import Literal

from hazmap.geo.frame import LonLat
from hazmap.town.reading import Town
from hazmap.town.search.landmarks import landmarks

WayLayer = Literal["railways", "roads"]


@dataclass(frozen=True)
class OnWay:
    lon: float
    lat: float
    layer: WayLayer
    name: str | None
    distance_m: float
    """How far the point was moved."""


def snap(town: Town, point: LonLat, layers: Collection[WayLayer], reach_m: float) -> OnWay | None:
    """Return None if no line of these layers is within reach."""
    places = []
    for layer in layers:
        ways = landmarks(town, layer)
        for closest in ways.within(point, reach_m)[:1]:
            name = str(ways.rows["name"].iat[closest.row]) or None
            places.append(OnWay(math.remainder(closest.lon, 360), closest.lat, layer, name, closest.distance_m))
    return min(places, key=lambda place: place.distance_m, default=None)
