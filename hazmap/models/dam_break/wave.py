"""The wave's height, speed and times along the river, by Timofeeva's practical work 6."""

from dataclasses import dataclass

import numpy as np

from hazmap.arrays import FloatArray, known
from hazmap.models.dam_break import tables
from hazmap.models.dam_break.damage import grades

FARTHEST_M = 1000 * tables.TIMED_KM[-1]


@dataclass(frozen=True)
class Wave:
    """Distances are metres down the river from the dam. Outside 0 to 200 km every answer is NaN."""

    breach: float
    head_m: float
    slope: float
    head_to_river_depth: float
    valley_shape: float

    def height_m(self, along_m: FloatArray) -> FloatArray:
        """h = A1 / √(B1 + L), with L in km (step 5)."""
        return self._blend("a1", "b1", along_m) * self._head_scale

    def speed_m_s(self, along_m: FloatArray) -> FloatArray:
        """V = A2 / √(B2 + L) (step 6)."""
        return np.asarray(self._blend("a2", "b2", along_m) * self._head_scale**0.5)

    def front_h(self, along_m: FloatArray) -> FloatArray:
        return self._time("front_h", along_m)

    def crest_h(self, along_m: FloatArray) -> FloatArray:
        return self._time("crest_h", along_m)

    def front_reach_m(self, hours: float) -> float:
        """Return how far the front has come by some time."""
        times = tables.times_h("front_h", self.head_m, self.slope)
        return 1000 * float(np.interp(hours, [0, *times], [0, *tables.TIMED_KM]))

    def duration_h(self, along_m: FloatArray, depth_m: FloatArray) -> FloatArray:
        """τ = k (t_crest − t_front)(1 − h_site / h), where the last factor is the depth over h (step 11)."""
        rise = self.crest_h(along_m) - self.front_h(along_m)
        factor = tables.duration_factor(self.slope * along_m / self.head_m, self.head_to_river_depth)
        # A crest that comes with the front is a gap in table 6.2, not a flood of no length.
        return np.where(rise > 1e-9, factor * rise * np.minimum(depth_m / self.height_m(along_m), 1), np.nan)

    def flow_speed_m_s(self, along_m: FloatArray, depth_m: FloatArray) -> FloatArray:
        """U = f V, over ground that lies so deep (table 6.6)."""
        return self.speed_m_s(along_m) * tables.speed_share(depth_m / self.height_m(along_m), self.valley_shape)

    def at_bank(self, along_m: FloatArray) -> dict[str, FloatArray]:
        """Return the wave's effects on ground at the river's normal level."""
        height = self.height_m(along_m)
        grade = grades("brick", height, self.flow_speed_m_s(along_m, height))
        return {
            "wave_height_m": height,
            "wave_speed_m_s": self.speed_m_s(along_m),
            "arrival_h": self.front_h(along_m),
            "crest_h": self.crest_h(along_m),
            "bank_duration_h": self.duration_h(along_m, height),
            "bank_damage_grade": np.where(np.isnan(height), np.nan, grade),
        }

    def profile(self, length_m: float) -> list[dict[str, float | None]]:
        """Return the wave at the dam, at the distances of table 6.2, and at the river's end."""
        end_km = round(min(length_m, FARTHEST_M) / 1000, 2)
        km = np.unique([0.0, *(mark for mark in tables.TIMED_KM if mark < end_km), end_km])
        columns = {"distance_km": km, **self.at_bank(1000 * km)}
        return [{key: known(column[index]) for key, column in columns.items()} for index in range(len(km))]

    @property
    def _head_scale(self) -> float:
        """Just beyond the table, heights go as the head and speeds as its root (Froude's similarity)."""
        return self.head_m / min(max(self.head_m, tables.HEADS_M[0]), tables.HEADS_M[-1])

    def _blend(self, a: str, b: str, along_m: FloatArray) -> FloatArray:
        """The rows' results are blended, since A and B make sense only as a pair."""
        km, blended = _kilometres(along_m), np.ones(along_m.shape)
        for row, weight in tables.wave_rows(self.breach, self.head_m, self.slope):
            blended *= (float(row[a]) / np.sqrt(float(row[b]) + km)) ** weight
        return blended

    def _time(self, column: str, along_m: FloatArray) -> FloatArray:
        times = tables.times_h(column, self.head_m, self.slope)
        return np.asarray(np.interp(_kilometres(along_m), [0, *tables.TIMED_KM], [0, *times]))


def _kilometres(along_m: FloatArray) -> FloatArray:
    return np.where((along_m >= 0) & (along_m <= FARTHEST_M), along_m / 1000, np.nan)
