"""Where steady plumes from stacks, with the background, exceed the limit (ПДК)."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Annotated, ClassVar, Literal, Self, cast

import numpy as np
from pydantic import Field

from hazmap.arrays import FloatArray
from hazmap.inputs.errors import refuse
from hazmap.inputs.spec import KEYWORD, Name, Number
from hazmap.inputs.unused import unused
from hazmap.models.base import ModelRun
from hazmap.models.everyday.base import Summed, Trace
from hazmap.models.everyday.pollutants import (
    Emission,
    SummationGroup,
    emission_category,
    judged_together,
    pollutants_of,
)
from hazmap.models.footprint import Footprint, Zone
from hazmap.models.plume.air import Terrain, describe_air
from hazmap.models.plume.cloud import DISTANCES, FARTHEST_M, MG_PER_KG, GasSource, warn_if_far
from hazmap.models.plume.field import Field as PlumeField
from hazmap.models.plume.passive import passive_cloud
from hazmap.models.plume.spread import FlatCore
from hazmap.models.shapes import Sector, Shape
from hazmap.text.catalogue import say
from hazmap.text.notices import Notice
from hazmap.text.worksheet import Worksheet
from hazmap.weather import Weather

_GRAM_KG = 1e-3
_BREATHING_HEIGHT_M = 2.0
# A plume is a few hundredths of its length across, and tracing must not step over it.
_FEATURE_SHARE, _SMALLEST_FEATURE_M = 0.25, 2.0


class AirPollution(Summed):
    """A stack that emits all the time. All those of a site are summed."""

    starter: ClassVar = {
        "height_m": 15,
        "emissions": [{"substance": "NO2", "rate_g_s": 10, "limit_mg_m3": 0.2}],
        "summation_groups": None,
    }

    model: Literal["air_pollution"] = "air_pollution"
    height_m: Number = Field(ge=0, le=500)
    emissions: tuple[Emission, ...] = Field(min_length=1, max_length=100)
    summation_groups: tuple[SummationGroup, ...] = Field((), max_length=100)
    terrain: Annotated[Terrain, KEYWORD] = "rural"
    limits_as_of: Name | None = None

    def dilution(self, weather: Weather, sheet: Worksheet) -> PlumeField:
        """Return the logarithm of the concentration in mg/m³ that a gram a second gives."""
        # A trace gas has neither weight nor volume of its own, so that concentration is proportional to the rate.
        trace = GasSource(1e-9, math.inf, self.height_m, 0.0, 1.0, 1.0, 0.0)
        air = describe_air(weather, self.terrain, sheet)
        cloud = passive_cloud(trace, air, meander=1.0)
        steady = cloud.steady_kg_m3(_GRAM_KG, _BREATHING_HEIGHT_M, air.lid_m(self.height_m))
        axis = np.log(np.maximum(MG_PER_KG * steady, 1e-300))
        return PlumeField(axis[None], [FlatCore(cloud.core_m, cloud.sigma_y_m, cloud.upwind_m)])

    @classmethod
    def summed(cls, sources: Sequence[tuple[Self, float, float]], weather: Weather, trace: Trace) -> Footprint:
        air = Airshed(sources, weather)
        return air.footprint(trace(air, air.reach_m()))

    def footprint(self, weather: Weather) -> Footprint:
        air = Airshed([(self, 0.0, 0.0)], weather)
        if not (load := float(air.loads.max())):
            return air.footprint(None)
        contour = air.plumes[0].field.contour(-math.log(load))
        if not contour.stretches:
            return air.footprint(None)
        return air.footprint(contour if weather.wind_speed_m_s else Sector(contour.reach_m))

    def unused_inputs(self, completed: Self, run: ModelRun) -> Iterator[Notice]:
        for emission in self.emissions if run.footprint.values["emission_index"] is None else ():
            yield from unused(emission, "no_emission_index", "daily_limit_mg_m3", within="emissions")


@dataclass(frozen=True)
class _Plume:
    field: PlumeField
    x: float
    y: float
    is_calm: bool
    """Calm air has no downwind side, so every side is taken for it."""

    def at(self, x: FloatArray, y: FloatArray) -> FloatArray:
        return np.exp(self.field.at(*self._local(x, y)))

    def most_within(self, x: FloatArray, y: FloatArray, radius: float) -> FloatArray:
        along, across = self._local(x, y)
        nearest = np.maximum(np.searchsorted(DISTANCES, along - radius) - 1, 0)
        outside = np.maximum(np.maximum(np.abs(across), -along) - radius, 0)
        sigma = np.interp(along + radius, DISTANCES, cast(FlatCore, self.field.spreads[0]).sigma_m)
        return np.asarray(self.most_beyond[nearest] * np.exp(-((outside / sigma) ** 2) / 2))

    @property
    def most_beyond(self) -> FloatArray:
        return np.exp(np.maximum.accumulate(self.field.axis[::-1])[::-1])

    def _local(self, x: FloatArray, y: FloatArray) -> tuple[FloatArray, FloatArray]:
        return (np.hypot(x - self.x, y - self.y), np.zeros_like(y)) if self.is_calm else (x - self.x, y - self.y)


class Airshed:
    """Stacks, each at its x and y in the wind's frame. As a field it is 1 where the first limit is reached."""

    def __init__(self, stacks: Sequence[tuple[AirPollution, float, float]], weather: Weather) -> None:
        self._sheet = Worksheet()
        self.plumes = [
            _Plume(own.dilution(weather, Worksheet() if index else self._sheet), x, y, not weather.wind_speed_m_s)
            for index, (own, x, y) in enumerate(stacks)
        ]
        pollutants = pollutants_of([own.emissions for own, _, _ in stacks])
        self._pollutants = list(pollutants.values())
        sets = judged_together(pollutants, [group for own, _, _ in stacks for group in own.summation_groups])
        self._names = [" + ".join(one.name for one in members) for members in sets]
        self._rates = np.array([sum(np.array(one.rates_g_s) / one.limit_mg_m3 for one in own) for own in sets])
        self._backgrounds = np.array(
            [sum((one.background_mg_m3 or 0) / one.limit_mg_m3 for one in own) for own in sets]
        )
        for name, share in zip(self._names, self._backgrounds, strict=True):
            if share >= 1:
                raise refuse("background_over_limit", substance=name, share=float(share))
        self.loads: FloatArray = self._rates / (1 - self._backgrounds[:, None])
        """By substance or group, and by stack: the rate over what the background leaves of the limit."""

    def at(self, x: FloatArray, y: FloatArray) -> FloatArray:
        return np.asarray((self.loads @ [plume.at(x, y) for plume in self.plumes]).max(axis=0))

    def survey(self, x: FloatArray, y: FloatArray, radius: float) -> tuple[FloatArray, FloatArray, FloatArray]:
        """For discs round the points, return bounds below and above the field, and the size of its local features."""
        most = (self.loads @ [plume.most_within(x, y, radius) for plume in self.plumes]).max(axis=0)
        nearest = np.min([np.hypot(x - plume.x, y - plume.y) for plume in self.plumes], axis=0)
        return np.zeros(len(x)), most, np.maximum(_FEATURE_SHARE * nearest, _SMALLEST_FEATURE_M)

    def reach_m(self) -> float:
        """Return a distance from the nearest stack beyond which no limit is reached."""
        together = (self.loads @ [plume.most_beyond for plume in self.plumes]).max(axis=0)
        return float(1.1 * DISTANCES[together >= 1].max(initial=0))

    def effects(self, x: FloatArray, y: FloatArray) -> dict[str, FloatArray]:
        beyond_table = np.any([np.hypot(x - plume.x, y - plume.y) > FARTHEST_M for plume in self.plumes], axis=0)
        return {"limit_share": np.where(beyond_table, np.nan, self._shares(x, y).max(axis=0))}

    def footprint(self, shape: Shape | None) -> Footprint:
        """`shape` is the ground where a limit is exceeded, if there is any."""
        sheet, values = self._sheet, {}
        x = np.concatenate([plume.x + DISTANCES for plume in self.plumes])
        peaks = self._shares(x, np.repeat([plume.y for plume in self.plumes], len(DISTANCES))).max(axis=1)
        for name, background, peak in zip(self._names, self._backgrounds.tolist(), peaks.tolist(), strict=True):
            clause = say("everyday.shares")
            values[f"background_share.{name}"] = sheet.record("air_background", f"qb({name})", background, "", clause)
            values[f"peak_share.{name}"] = sheet.record("air_peak", f"q({name})", peak, "", clause)
        if unknown := [one.name for one in self._pollutants if one.background_mg_m3 is None]:
            sheet.warn("assumed.no_background", substances=unknown)
        if len(self._names) == len(self._pollutants) > 1:
            sheet.warn("assumed.no_groups")
        if shape is None:
            sheet.warn("no_zone.within_limits")
        else:
            warn_if_far(shape.reach_m, sheet)
        return Footprint(
            zones=(Zone("air_over_limit", shape, say("zone.air_over_limit")),) if shape else (),
            lethality=None,
            label=say("label.air_pollution", count=len(self.plumes)),
            worksheet=sheet,
            effects=self.effects,
            values={**values, **emission_category(self._pollutants, sheet)},
        )

    def _shares(self, x: FloatArray, y: FloatArray) -> FloatArray:
        return np.asarray(self._backgrounds[:, None] + self._rates @ [plume.at(x, y) for plume in self.plumes])
