"""Zones on the globe, with the people who were counted in them."""

from dataclasses import dataclass

import numpy as np
import shapely

from hazmap.exposure.layer import WHOLE
from hazmap.geo.frame import true_area_m2
from hazmap.models.footprint import Zone
from hazmap.text.notices import Caveat, Notice, warn


@dataclass(frozen=True)
class CountedZone:
    zone: Zone
    geometry: shapely.Geometry
    people: float
    people_band: float
    coverage: float
    is_corridor: bool = False
    """Whether it is the corridor that the zone sweeps along a route."""

    @property
    def kind(self) -> str:
        return "contour" if self.is_corridor else self.zone.shape.kind

    @property
    def area_m2(self) -> float:
        return true_area_m2(self.geometry) if self.is_corridor else self.zone.shape.area_m2


@dataclass(frozen=True)
class CountedZones:
    zones: tuple[CountedZone, ...]
    people: float
    """In all the zones together. NaN where unknown, as in the zones themselves."""
    notices: tuple[Notice, ...]
    whole: shapely.Geometry | None
    """The union of the zones."""

    @property
    def geometries(self) -> dict[str, shapely.Geometry]:
        return {placed.zone.name: placed.geometry for placed in self.zones}


def coverage_notice(of: str, on_layer: float, people: float) -> Notice | None:
    if np.isnan(people):
        return warn(f"partial_coverage.{of}_unknown", Caveat.UNDERSTATED)
    return (
        warn(f"partial_coverage.{of}", Caveat.UNDERSTATED, percent=round(100.0 * (1 - on_layer), 1))
        if on_layer < WHOLE
        else None
    )
