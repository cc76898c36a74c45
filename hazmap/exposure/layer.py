"""What every population layer can do."""

from dataclasses import dataclass
from typing import Protocol

from pyproj import CRS

from hazmap.arrays import BoolArray, FloatArray
from hazmap.geo.frame import Frame
from hazmap.geo.polar import PolarGrid
from hazmap.geo.polygons import Shapes
from hazmap.inputs.files import InputFile
from hazmap.text.notices import Notice

# The share of a polygon that counts as all of it: slivers between census units are no reason to warn.
WHOLE = 0.9995


@dataclass(frozen=True)
class Tally:
    """One value per polygon."""

    people: FloatArray
    """NaN where no population is known under the polygon."""
    coverage: FloatArray
    """The share of the polygon for which population is known."""
    on_layer: FloatArray
    """The share that lies within the layer's edge, nodata included."""
    notices: tuple[Notice, ...] = ()


class PeopleLayer(Protocol):
    @property
    def file(self) -> InputFile | None:
        """None for a density that was typed."""

    @property
    def bounds(self) -> list[float] | None:
        """West, south, east and north in degrees, roughly. None if no part of the layer is on the Earth."""

    def tally(self, shapes: Shapes, crs: CRS) -> Tally: ...

    def knows(self, lon: FloatArray, lat: FloatArray) -> tuple[BoolArray, BoolArray]:
        """Tell at which points population is known, and which lie within the layer's edge."""

    def on_grid(self, frame: Frame, grid: PolarGrid) -> FloatArray:
        """Return the people at each node of the grid. Those between two rings are shared between them."""
