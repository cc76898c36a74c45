"""A river's line from a dam down, on the dam's frame."""

from dataclasses import dataclass

import numpy as np
import shapely

from hazmap.arrays import FloatArray
from hazmap.geo.frame import Frame
from hazmap.geo.polyline import Polyline

# A point typed at either end of the line may be rounded to just past it.
_END_TOLERANCE_M = 1.0


@dataclass(frozen=True, eq=False)
class RiverLine:
    frame: Frame
    vertices: FloatArray
    marks: FloatArray
    """Each vertex's true distance from the dam."""

    @classmethod
    def along(cls, line: Polyline, farthest_m: float) -> "RiverLine":
        frame, end = line.frame_at(0), min(line.length_m, farthest_m)
        marks = np.append(np.unique(line.marks[line.marks < end - 0.01].round(3)), end)
        return cls(frame, np.column_stack(frame.from_lonlat(*line.at(marks))), marks)

    @property
    def length_m(self) -> float:
        return float(self.marks[-1])

    def at(self, along_m: FloatArray) -> tuple[FloatArray, FloatArray]:
        return np.interp(along_m, self.marks, self.vertices[:, 0]), np.interp(along_m, self.marks, self.vertices[:, 1])

    def heading(self, along_m: FloatArray, span_m: float) -> tuple[FloatArray, FloatArray]:
        """Return the unit vector downstream, over so much of the line on either side."""
        east, north = np.subtract(self.at(along_m + span_m), self.at(along_m - span_m))
        length = np.maximum(np.hypot(east, north), 1e-9)
        return east / length, north / length

    def locate(self, east: FloatArray, north: FloatArray) -> tuple[FloatArray, FloatArray]:
        """Return how far down the river points lie, and how far from it. Off either end the first is NaN."""
        if not len(east):
            return np.zeros(0), np.zeros(0)
        legs = shapely.linestrings(np.stack([self.vertices[:-1], self.vertices[1:]], axis=1))
        points = shapely.points(east, north)
        (_, leg), offset = shapely.STRtree(legs).query_nearest(points, all_matches=False, return_distance=True)
        step = self.vertices[leg + 1] - self.vertices[leg]
        share = ((np.column_stack([east, north]) - self.vertices[leg]) * step).sum(axis=1) / (step**2).sum(axis=1)
        start, length = self.marks[leg], np.diff(self.marks)[leg]
        behind = (leg == 0) & (share * length < -_END_TOLERANCE_M)
        beyond = (leg == len(legs) - 1) & ((share - 1) * length > _END_TOLERANCE_M)
        return np.where(behind | beyond, np.nan, start + share.clip(0, 1) * length), offset
