"""People at one density everywhere, for a user who has no layer."""

import numpy as np
import shapely
from pyproj import CRS

from hazmap.arrays import BoolArray, FloatArray, sum_by
from hazmap.exposure.layer import Tally
from hazmap.geo.crs import WGS84, convert_shapes
from hazmap.geo.frame import GEOD, Frame
from hazmap.geo.polar import ANGLES, STEP, PolarGrid
from hazmap.geo.polygons import Shapes, polygons_of
from hazmap.text.notices import Caveat, warn

# The limit is hazmap's own.
_DENSEST_LIKELY_PER_KM2 = 15_000


class EvenPeople:
    file = None
    bounds = None

    def __init__(self, per_km2: float) -> None:
        self._per_m2 = per_km2 / 1e6
        case = "even" if per_km2 <= _DENSEST_LIKELY_PER_KM2 else "too_dense"
        self._notices = (warn(f"estimated_population.{case}", Caveat.ESTIMATED, density=float(per_km2)),)

    def tally(self, shapes: Shapes, crs: CRS) -> Tally:
        polygons, owner = polygons_of(convert_shapes(shapes, crs, WGS84))
        areas = np.array([GEOD.geometry_area_perimeter(each)[0] for each in shapely.orient_polygons(polygons)])
        whole = np.ones(len(shapes))
        return Tally(self._per_m2 * sum_by(owner, areas, len(shapes)), whole, whole, self._notices)

    def knows(self, lon: FloatArray, lat: FloatArray) -> tuple[BoolArray, BoolArray]:
        everywhere = np.ones(lon.shape, dtype=bool)
        return everywhere, everywhere

    def on_grid(self, frame: Frame, grid: PolarGrid) -> FloatArray:
        """Those between two rings go half to each, which is their share by r²."""
        halves = self._per_m2 * np.diff(grid.radii**2) * STEP / 4
        return np.repeat((np.append(halves, 0) + np.append(0, halves))[:, None], ANGLES, axis=1)
