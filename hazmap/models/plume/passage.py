"""What a cloud does as it passes: concentration, dose, time of arrival and probit."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from hazmap.arrays import FloatArray
from hazmap.models.plume.cloud import DISTANCES, FARTHEST_M, HALF_WIDTH_PER_SIGMA, MG_PER_KG, Cloud, GasSource, integral
from hazmap.models.plume.dose import indoor_seconds, outdoor_seconds
from hazmap.models.plume.field import Field
from hazmap.models.plume.gases import Probit

_LEAST_KG_M3 = 1e-300


@dataclass(frozen=True, eq=False)
class Passage:
    source: GasSource
    cloud: Cloud
    height_m: float
    front_speed_m_s: FloatArray
    air_changes_per_h: float

    @cached_property
    def log_concentration(self) -> Field:
        """The logarithm of the peak, in mg/m³."""
        cloud, source = self.cloud, self.source
        peak = cloud.steady_kg_m3(source.rate_kg_s, self.height_m) * self._peak_share
        axis = np.log(MG_PER_KG * np.clip(peak, _LEAST_KG_M3, source.warm_density_kg_m3))
        return Field(axis, cloud.core_m, cloud.sigma_y_m, cloud.upwind_m)

    def effects(self, x: FloatArray, y: FloatArray) -> dict[str, FloatArray]:
        """Return the effects. They are unknown (NaN) where the cloud passes beyond the end of its table."""
        distance, fall = self.log_concentration.split(x, y)
        log_peak = np.interp(distance, DISTANCES, self.log_concentration.axis, right=np.nan) - fall
        peak = np.where(log_peak < math.log(_LEAST_KG_M3) / 2, 0.0, np.exp(log_peak))
        indoors = indoor_seconds(self._passage_s, self.air_changes_per_h, 1)
        radius = np.hypot(x, y)
        return {
            "concentration_mg_m3": peak,
            "dose_mg_min_m3": peak * np.interp(distance, DISTANCES, self._passage_s) / 60,
            "indoor_dose_mg_min_m3": peak * np.interp(distance, DISTANCES, indoors) / 60,
            "arrival_h": np.interp(radius, DISTANCES, self._arrival_s) * np.maximum(radius / FARTHEST_M, 1) / 3600,
        }

    def probits(self, probit: Probit) -> tuple[Field, Field]:
        """Return the probit outdoors and indoors."""
        outdoors = outdoor_seconds(self.cloud, self.source.duration_s, probit.n)
        # The room sees the cloud as a top hat, which for a brisk draught would outdo the open air.
        indoors = np.minimum(indoor_seconds(self._passage_s, self.air_changes_per_h, probit.n), outdoors)
        log_ppm = self.log_concentration.axis - math.log(self.source.warm_density_kg_m3)

        def field(seconds: FloatArray) -> Field:
            axis = probit.a + probit.b * (probit.n * log_ppm + np.log(seconds / 60))
            return replace(self.log_concentration, axis=axis, steepness=probit.b * probit.n)

        return field(outdoors), field(indoors)

    @cached_property
    def _peak_share(self) -> FloatArray:
        return self.cloud.peak_share(self.source.duration_s)

    @property
    def _passage_s(self) -> FloatArray:
        """The dose over the peak."""
        return self.source.duration_s / self._peak_share

    @cached_property
    def _arrival_s(self) -> FloatArray:
        """When the cloud's front, which runs ahead of its centre by half its length, reaches each distance."""
        centre = DISTANCES - HALF_WIDTH_PER_SIGMA * self.cloud.sigma_x_m
        return np.maximum.accumulate(np.interp(centre, DISTANCES, integral(1 / self.front_speed_m_s, DISTANCES)))
