"""A line on the globe, such as a pipeline, a railway or a river, measured along its length."""

import itertools
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from hazmap.arrays import FloatArray, enumerate_runs
from hazmap.geo.frame import GEOD, Frame

_LONGEST_SEGMENT_M = 2000.0
# Within this length north turns by under a tenth of a degree at 60° N, so one frame serves.
_LONGEST_PIECE_M = 6000.0
_MOST_SEGMENTS = 32


@dataclass(frozen=True, eq=False)
class Piece:
    """A stretch of a line in a frame of its own, with needless vertices left out."""

    frame: Frame
    vertices: FloatArray
    length_m: float
    """Its true length, which leaving out vertices does not change."""


@dataclass(frozen=True, eq=False)
class Polyline:
    lon: FloatArray
    lat: FloatArray

    @cached_property
    def _legs(self) -> tuple[FloatArray, FloatArray]:
        """Each leg's first bearing, and the distance from the start to each vertex."""
        bearing, _, lengths = GEOD.inv(
            *(part.tolist() for part in (self.lon[:-1], self.lat[:-1], self.lon[1:], self.lat[1:]))
        )
        return np.array(bearing), np.concatenate([[0], np.cumsum(lengths)])

    @property
    def length_m(self) -> float:
        return float(self._legs[1][-1])

    @cached_property
    def frame(self) -> Frame:
        """The frame at its middle."""
        return self.frame_at(self.length_m / 2)

    def at(self, along_m: FloatArray) -> tuple[FloatArray, FloatArray]:
        """Return the longitude and latitude at distances from the start."""
        bearing, starts = self._legs
        leg = np.clip(np.searchsorted(starts, along_m, side="right") - 1, 0, len(bearing) - 1)
        lon, lat, _ = GEOD.fwd(
            *(part.tolist() for part in (self.lon[leg], self.lat[leg], bearing[leg], along_m - starts[leg]))
        )
        return np.array(lon), np.array(lat)

    def frame_at(self, along_m: float) -> Frame:
        lon, lat = self.at(np.array([along_m]))
        return Frame(float(lon[0]), float(lat[0]))

    def offsets(self, lon: FloatArray, lat: FloatArray) -> tuple[FloatArray, FloatArray]:
        """Return how far east and north each point lies from the nearest point of the line."""
        line = self.line_in(self.frame)
        on_plane = shapely.line_locate_point(line, shapely.points(*self.frame.from_lonlat(lon, lat)))
        corners = np.concatenate([[0], np.cumsum(np.hypot(*np.diff(shapely.get_coordinates(line), axis=0).T))])
        nearest = self.at(np.interp(on_plane, corners, self.marks))
        bearing, _, distance = map(np.array, GEOD.inv(*(part.tolist() for part in (*nearest, lon, lat))))
        return distance * np.sin(np.radians(bearing)), distance * np.cos(np.radians(bearing))

    def line_in(self, frame: Frame) -> shapely.LineString:
        return shapely.LineString(np.column_stack(frame.from_lonlat(*self._dense)))

    def pieces(self, tolerance_m: float) -> list[Piece]:
        cuts = np.searchsorted(self.marks, np.arange(0, self.length_m, _LONGEST_PIECE_M))
        ends = np.unique([*cuts, len(self.marks) - 1]).tolist()
        return [piece for first, last in itertools.pairwise(ends) for piece in self._cut(first, last, tolerance_m)]

    def _cut(self, first: int, last: int, tolerance_m: float) -> Iterator[Piece]:
        start, end = self.marks[first], self.marks[last]
        frame = self.frame_at((start + end) / 2)
        line = shapely.LineString(np.column_stack(frame.from_lonlat(*(axis[first : last + 1] for axis in self._dense))))
        simple = shapely.simplify(line, tolerance_m, preserve_topology=False)
        # A line that doubles back on itself would lose a pass to the simplification.
        if last - first > 1 and (len(simple.coords) > _MOST_SEGMENTS + 1 or simple.length < 0.995 * line.length):
            yield from self._cut(first, (first + last) // 2, tolerance_m)
            yield from self._cut((first + last) // 2, last, tolerance_m)
        else:
            yield Piece(frame, shapely.get_coordinates(simple), float(end - start))

    @cached_property
    def marks(self) -> FloatArray:
        """The distances of its vertices, and of more along long legs, which curve on any plane."""
        starts = self._legs[1]
        counts = np.ceil(np.diff(starts) / _LONGEST_SEGMENT_M).astype(np.intp)
        leg, place = enumerate_runs(counts)
        return np.append(starts[leg] + place * np.diff(starts)[leg] / counts[leg], starts[-1])

    @cached_property
    def _dense(self) -> tuple[FloatArray, FloatArray]:
        return self.at(self.marks)

    def swept(self, shape: shapely.Geometry) -> shapely.Geometry:
        """Return, in the line's frame, the ground that a shape's convex hull covers as it slides along."""
        hull = shapely.get_coordinates(shape.convex_hull)
        bands = []
        for piece in self.pieces(tolerance_m=np.ptp(hull, axis=0).min() / 500):
            ends = np.stack([piece.vertices[:-1], piece.vertices[1:]], axis=1)
            sweeps = shapely.convex_hull(shapely.linestrings((ends[:, :, None] + hull).reshape(len(ends), -1, 2)))
            band = shapely.segmentize(shapely.union_all(sweeps), _LONGEST_SEGMENT_M)
            on_globe = shapely.transform(band, piece.frame.to_lonlat, interleaved=False)
            bands.append(shapely.make_valid(self.frame.localise(on_globe), method="structure"))
        return shapely.union_all(bands)
