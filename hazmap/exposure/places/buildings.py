"""Layers of buildings."""

from dataclasses import dataclass
from functools import cached_property

import shapely

from hazmap.exposure.places.named import Places, on_globe
from hazmap.inputs.files import InputFile
from hazmap.layers.vector.shapes import read_shapes
from hazmap.site.layers import BuildingLayer


@dataclass(frozen=True, eq=False, kw_only=True)
class Buildings(Places):
    """Each row is one building, with a blank name."""

    construction: str

    @cached_property
    def extent(self) -> shapely.Geometry:
        return shapely.box(*shapely.total_bounds(self.shapes))


def read_buildings(file: InputFile, spec: BuildingLayer) -> Buildings:
    features = read_shapes(file, spec)
    names = [""] * len(features.rows)
    return Buildings(file, names, on_globe(features), features.notices, construction=spec.construction)
