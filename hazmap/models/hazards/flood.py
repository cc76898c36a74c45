"""Deaths and damage by a flood wave. They follow the water's depth and speed, so they have no contours in the wind."""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from hazmap.arrays import FloatArray, IntArray
from hazmap.models.dam_break.damage import GRADES, grades
from hazmap.models.dam_break.mortality import mortality
from hazmap.models.dam_break.wave import Wave
from hazmap.models.hazards.base import Hazard


@dataclass(frozen=True)
class Flood(Hazard):
    wave: Wave

    grade_names: ClassVar[tuple[str, ...]] = GRADES
    """The grades of damage, from none to the worst."""

    def effects(self, along_m: FloatArray, depth_m: FloatArray) -> dict[str, FloatArray]:
        """Return the effects so far down the river, on ground that lies under so much water. NaN stands for unknown."""
        speed = np.where(depth_m == 0, 0, self.wave.flow_speed_m_s(along_m, depth_m))
        return self.wave.at_bank(along_m) | {
            "depth_m": depth_m,
            "flow_speed_m_s": speed,
            "flood_duration_h": np.where(depth_m == 0, 0, self.wave.duration_h(along_m, depth_m)),
            "damage_grade": np.where(np.isnan(depth_m), np.nan, grades("brick", depth_m, speed)),
            "lethality": mortality(depth_m, speed),
        }

    def damage_grades(self, construction: str, effects: dict[str, FloatArray]) -> IntArray:
        """Return the grade at each point as an index into `grade_names`, or -1 where it is unknown."""
        depth, speed = effects["depth_m"], effects["flow_speed_m_s"]
        return np.where(np.isnan(depth + speed), -1, grades(construction, depth, speed))
