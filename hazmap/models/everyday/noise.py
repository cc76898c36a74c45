"""Steady noise (шум) from point sources in the open, summed by energy."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from hazmap.arrays import FloatArray
from hazmap.inputs.errors import refuse
from hazmap.inputs.spec import Name, Number
from hazmap.models.everyday.base import FARTHEST_M, Summed, Trace, agreed
from hazmap.models.footprint import Footprint, Zone
from hazmap.models.shapes import Sector, Shape
from hazmap.text.catalogue import say
from hazmap.text.worksheet import Worksheet
from hazmap.weather import Weather

_HOUSING_LIMITS_DBA = {"day": 55.0, "night": 45.0}
_NEAREST_M = 1.0
_LOSSLESS_TO_M = 50.0
_RADII_M = np.geomspace(_NEAREST_M, FARTHEST_M, 4001)


class Noise(Summed):
    """A source of steady noise. All those of a site are summed."""

    starter: ClassVar = {"sound_power_dba": 105, "day_limit_dba": None, "night_limit_dba": None}
    weather_inputs = ()

    model: Literal["noise"] = "noise"
    sound_power_dba: Number = Field(ge=0, le=200)
    night_power_dba: Number | None = Field(None, ge=0, le=200)
    silent_at_night: bool = False
    directivity: Number = Field(1.0, ge=0.01, le=100)
    solid_angle_sr: Number = Field(math.tau, ge=0.1, le=12.6)
    screening_db: Number = Field(0.0, ge=0, le=100)
    absorption_db_km: Number = Field(0.0, ge=0, le=200)
    day_limit_dba: Number | None = Field(None, ge=10, le=140)
    night_limit_dba: Number | None = Field(None, ge=10, le=140)
    limits_as_of: Name | None = None

    @model_validator(mode="after")
    def _one_night(self) -> Self:
        if self.silent_at_night:
            self.forbid(["night_power_dba"], beside="silent_at_night")
        return self

    def level_dba(self, period: str, distance_m: FloatArray) -> FloatArray:
        """L = Lw + 10 lg Φ − 10 lg Ω − 20 lg r − ΔL. Within a metre it is the level at one metre."""
        power = self.sound_power_dba if period == "day" or self.night_power_dba is None else self.night_power_dba
        r = np.maximum(distance_m, _NEAREST_M)
        losses = self.screening_db + self.absorption_db_km * r / 1000
        return np.asarray(power + 10 * np.log10(self.directivity / (self.solid_angle_sr * r * r)) - losses)

    @classmethod
    def summed(cls, sources: Sequence[tuple[Self, float, float]], weather: Weather, trace: Trace) -> Footprint:
        sound = Soundscape(sources)
        return sound.footprint(
            {field.period: shape for field in sound.fields if (shape := trace(field, field.reach_m()))}
        )

    def footprint(self, weather: Weather) -> Footprint:
        sound = Soundscape([(self, 0.0, 0.0)])
        return sound.footprint({field.period: Sector(reach) for field in sound.fields if (reach := field.reach_m())})


@dataclass(frozen=True)
class SoundField:
    """The sound of one time of day, as a multiple of the limit's energy."""

    sources: Sequence[tuple[Noise, float, float]]
    period: str
    limit_dba: float

    def at(self, x: FloatArray, y: FloatArray) -> FloatArray:
        return self._sum([np.hypot(x - own_x, y - own_y) for _, own_x, own_y in self.sources])

    def survey(self, x: FloatArray, y: FloatArray, radius: float) -> tuple[FloatArray, FloatArray, FloatArray]:
        """For discs round the points, return bounds below and above the field, and the size of its local features."""
        apart = np.array([np.hypot(x - own_x, y - own_y) for _, own_x, own_y in self.sources])
        return self._sum(apart + radius), self._sum(apart - radius), np.maximum(apart.min(axis=0), _NEAREST_M)

    def reach_m(self) -> float:
        """Return how far the limit would be reached if all the sources stood together."""
        together = self._sum([_RADII_M] * len(self.sources))
        if together[-1] >= 1:
            raise refuse("noise_too_far", km=FARTHEST_M / 1000)
        fall = -np.log(np.maximum(together, 1e-300))
        return float(np.exp(np.interp(0, fall, np.log(_RADII_M)))) if together[0] > 1 else 0.0

    def _sum(self, distances: Sequence[FloatArray] | FloatArray) -> FloatArray:
        levels = [own.level_dba(self.period, r) for (own, _, _), r in zip(self.sources, distances, strict=True)]
        return np.asarray(np.sum(10 ** ((np.array(levels) - self.limit_dba) / 10), axis=0))


class Soundscape:
    """Sources, each at its x and y in metres, under one pair of limits."""

    def __init__(self, sources: Sequence[tuple[Noise, float, float]]) -> None:
        self.sources = sources
        self._given = {
            period: agreed(f"{period}_limit_dba", (getattr(own, f"{period}_limit_dba") for own, _, _ in sources))
            for period in _HOUSING_LIMITS_DBA
        }
        self.limits = {period: self._given[period] or usual for period, usual in _HOUSING_LIMITS_DBA.items()}
        working = {"day": sources, "night": [each for each in sources if not each[0].silent_at_night]}
        self.fields = [SoundField(own, period, self.limits[period]) for period, own in working.items() if own]

    def effects(self, x: FloatArray, y: FloatArray) -> dict[str, FloatArray]:
        return {
            f"noise_{field.period}_dba": field.limit_dba + 10 * np.log10(np.maximum(field.at(x, y), 1e-300))
            for field in self.fields
        }

    def footprint(self, shapes: dict[str, Shape]) -> Footprint:
        """`shapes` holds, for each time of day, the ground where its limit is exceeded."""
        sheet = Worksheet()
        for number, (own, _, _) in enumerate(self.sources, 1):
            level = float(own.level_dba("day", np.array(_NEAREST_M)))
            sheet.record("noise_at_metre", f"L1({getattr(own, 'id', number)})", level, "dBA", say("everyday.spreading"))
        for period, limit in self.limits.items():
            clause = say("source.site" if self._given[period] else "everyday.housing")
            sheet.record(f"noise_{period}_limit", f"L{period[0]}", limit, "dBA", clause)
        if None in self._given.values():
            sheet.warn("assumed.noise_limits", **self.limits)
        zones = [
            Zone(f"noise_{period}", shape, say(f"zone.noise_{period}", limit=self.limits[period]))
            for period, shape in shapes.items()
        ]
        if not zones:
            sheet.warn("no_zone.within_limits")
        is_lossless = not all(own.absorption_db_km for own, _, _ in self.sources)
        if is_lossless and any(field.reach_m() > _LOSSLESS_TO_M for field in self.fields):
            sheet.warn("assumed.no_absorption")
        return Footprint(
            zones=tuple(sorted(zones, key=lambda zone: zone.shape.area_m2)),
            lethality=None,
            label=say("label.noise", count=len(self.sources)),
            worksheet=sheet,
            effects=self.effects,
            values={f"{period}_limit_dba": limit for period, limit in self.limits.items()},
            trusted_from_m=_NEAREST_M,
        )
