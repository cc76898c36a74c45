"""Schools, hospitals and other facilities in the zones."""

import math
from collections.abc import Callable, Mapping, Sequence

import shapely
from typing_extensions import TypedDict

from hazmap.arrays import FloatArray, known
from hazmap.exposure.places.named import Places
from hazmap.geo.polygons import Shapes

Measure = Callable[[Shapes], tuple[FloatArray, FloatArray]]
"""Gives each shape's distance in metres and its time of arrival in hours, NaN where there is none."""


class FacilityRow(TypedDict):
    name: str
    zone: str
    distance_m: float
    arrival_h: float | None
    people: float | None


def facilities_in(
    layers: Sequence[Places], zones: Mapping[str, shapely.Geometry], measure: Measure
) -> list[FacilityRow]:
    """List each facility once, soonest and then nearest first, under the most severe zone that it touches."""
    rows = []
    for layer in layers:
        zone_of = {int(index): name for name, zone in reversed(list(zones.items())) for index in layer.touching(zone)}
        if not zone_of:
            continue
        for (index, zone), distance, arrival in zip(
            zone_of.items(), *measure(layer.shapes[list(zone_of)]), strict=True
        ):
            people = None if layer.numbers is None else known(layer.numbers[index])
            rows.append(
                FacilityRow(
                    name=layer.names[index],
                    zone=zone,
                    distance_m=float(distance),
                    arrival_h=known(arrival),
                    people=people,
                )
            )
    return sorted(rows, key=lambda row: (math.inf if row["arrival_h"] is None else row["arrival_h"], row["distance_m"]))
