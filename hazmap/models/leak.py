"""One failure of one vessel of a poison, from the opening to the dose."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Annotated, ClassVar, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from hazmap.arrays import FloatArray
from hazmap.inputs.errors import refuse, suggest
from hazmap.inputs.spec import KEYWORD, Name, Number, Share
from hazmap.inputs.unused import unused
from hazmap.models.base import Model, ModelRun
from hazmap.models.footprint import Footprint
from hazmap.models.plume.air import Terrain, describe_air
from hazmap.models.plume.dispersion import BREATHING_HEIGHT_M, Dispersion
from hazmap.models.plume.finishing import finished
from hazmap.models.plume.gases import Probit, find_gas
from hazmap.models.plume.toxic import ToxicCloud, Toxodoses
from hazmap.models.thresholds import Thresholds
from hazmap.models.vapour import NO_HARM
from hazmap.release.building import Building
from hazmap.release.equipment import Ground
from hazmap.release.leak import Floor, Opening, VesselLeak
from hazmap.release.pools import EFFUSIVITY, LONGEST_EVAPORATION_S, SPREAD_PER_M, Surface
from hazmap.release.stock import Stock
from hazmap.substances.fluids import find_fluid
from hazmap.substances.fuels import Celsius
from hazmap.substances.table import entries, entry_named
from hazmap.text.catalogue import Message, say
from hazmap.text.notices import Notice, warn
from hazmap.text.worksheet import Worksheet
from hazmap.weather import Weather

POOL_KEYS = ("bund_area_m2", "spill_area_m2")
_OPENING_KEYS = ("pipe_m", "head_m", "above_liquid", "discharge_coefficient", "jet", "shutoff_s", "supply_s")
_LIQUID_KEYS = ("pipe_m", "head_m", "rain_out_share")


class Leak(Model):
    """A hole in a vessel or a line, or a vessel that bursts."""

    starter: ClassVar = {"substance": None, "mass_kg": 1000, "hole_mm": 25, "pipe_m": None, "storage_temp_c": None}

    model: Literal["leak"] = "leak"
    substance: Name
    mass_kg: Number | None = Field(None, ge=1e-3, le=1e8)
    volume_m3: Number | None = Field(None, ge=1e-6, le=1e6)
    phase: Annotated[Literal["liquid", "gas"], KEYWORD] = "liquid"
    storage_temp_c: Celsius | None = None
    overpressure_kpa: Number | None = Field(None, ge=1, le=1e5)

    hole_mm: Number | None = Field(None, ge=0.1, le=5000)
    pipe_m: Number = Field(0, ge=0, le=10_000)
    head_m: Number | None = Field(None, ge=0, le=200)
    above_liquid: bool = False
    discharge_coefficient: Number | None = Field(None, ge=0.1, le=1)
    height_m: Number = Field(1, ge=0, le=500)
    jet: Annotated[Literal["horizontal", "down"], KEYWORD] = "horizontal"
    shutoff_s: Number | None = Field(None, ge=1, le=1e6)
    supply_s: Number | None = Field(None, ge=1, le=1e6)
    supply_kg_s: Number | None = Field(None, ge=1e-3, le=1e5)
    cloud_feed_s: Number | None = Field(None, ge=1, le=1e6)

    rain_out_share: Share | None = None
    surface: Annotated[Surface, KEYWORD] = "concrete"
    ground: Ground | None = None
    bund_area_m2: Number | None = Field(None, ge=0.01, le=1e7)
    spill_area_m2: Number | None = Field(None, ge=0.01, le=1e7)
    building: Building | None = None

    terrain: Annotated[Terrain, KEYWORD] = "rural"
    receptor_height_m: Number = Field(BREATHING_HEIGHT_M, ge=0, le=500)
    air_changes_per_h: Number = Field(1, ge=0.01, le=100)
    probit: Probit | None = None
    toxodoses: Toxodoses | None = None
    thresholds: Thresholds | None = None
    concentration_zones: bool = True

    @model_validator(mode="after")
    def _whole_failure(self) -> Self:
        if not (self.mass_kg or self.supply_s or (self.phase == "gas" and self.volume_m3)):
            raise refuse("missing_key", key="mass_kg")
        if self.phase == "gas" and not (self.mass_kg and self.volume_m3) and not self.overpressure_kpa:
            raise refuse("missing_key", key="overpressure_kpa")
        if self.phase == "gas" and self.mass_kg and self.volume_m3:
            self.forbid(["overpressure_kpa"], beside="mass_kg, volume_m3")
        if self.supply_kg_s:
            self.require_together("supply_kg_s", "supply_s")
        if self.supply_s:
            self.require_together("supply_s", "hole_mm")
        self.allow_one(*POOL_KEYS)
        if (stock := self._stock()).temperature_c is not None:
            stock.check(stock.temperature_c)
        return self

    @classmethod
    def suggestions(cls) -> dict[str, dict[str, Message]]:
        return {"substance": _titles()}

    @property
    def toxic_substances(self) -> list[str]:
        return [self.substance]

    @property
    def may_spill(self) -> bool:
        return self.phase == "liquid" and not (self.above_liquid and self.hole_mm)

    def footprint(self, weather: Weather) -> Footprint:
        sheet, gas = Worksheet(), find_gas(self.substance, None)
        losses = self._release(weather, sheet).losses(weather, sheet)
        values = {
            "rate_kg_s": losses.first_rate_kg_s,
            "flashed_share": losses.flashed_share,
            "released_kg": losses.released_kg,
            "rained_out_kg": losses.rained_out_kg,
            "airborne_kg": losses.term.airborne_kg,
            "pool_area_m2": losses.pool_area_m2,
        }
        kind = "label.leak" if self.hole_mm else "label.burst"
        label = say(kind, substance=gas.name, mass=float(f"{losses.released_kg:.3g}"), hole=self.hole_mm)
        if not losses.term.streams:
            sheet.warn("no_zone.nothing_leaks", substance=gas.name)
            return Footprint(zones=(), lethality=NO_HARM, effects=_no_gas, values=values, label=label, worksheet=sheet)
        dispersion = Dispersion(
            gas=gas,
            term=losses.term,
            weather=weather,
            air=describe_air(weather, self.terrain, sheet),
            receptor_height_m=self.receptor_height_m,
            air_changes_per_h=self.air_changes_per_h,
        )
        footprint = ToxicCloud(dispersion, self, sheet).footprint(label)
        return finished(replace(footprint, values=values | dict(footprint.values)), weather)

    def unused_inputs(self, completed: Self, run: ModelRun) -> Iterator[Notice]:
        if not self.hole_mm:
            yield from unused(self, "vessel_bursts", *_OPENING_KEYS, *(["overpressure_kpa"] if self.may_spill else []))
        if not self.may_spill:
            idle = "above_liquid" if self.phase == "gas" else "overpressure_kpa"
            yield from unused(self, "no_liquid_leaves", *_LIQUID_KEYS, idle, "surface", "ground", *POOL_KEYS)
        elif not run.footprint.values["rained_out_kg"]:
            yield from unused(self, "no_rain_out", "surface", "ground", *POOL_KEYS)
            for key in set(completed.given(*POOL_KEYS)) - set(self.given(*POOL_KEYS)):
                yield warn("unused_input.no_rain_out", keys=[key.removesuffix("_area_m2")])
        if self.building:
            yield from unused(self, "inside_building", "jet")
        if not self.concentration_zones and run.footprint.values.get("threshold_dose_reach_m") is None:
            yield from unused(self, "no_dose_zone", "concentration_zones")

    def _stock(self) -> Stock:
        entry = entry_named(self.substance)
        if not (entry and entry.is_poison):
            spellings = [name for id_ in _titles() for name in (id_, *entries()[id_].short_names)]
            key = "leak_of_fuel" if entry else "unknown_poison"
            raise refuse(
                key, "substance", name=self.substance, hint=suggest(self.substance, spellings, listed=[*_titles()])
            )
        if not (fluid := find_fluid(self.substance)):
            raise refuse("leak_of_solution", "substance", substance=entry.substance.name)
        return Stock(
            name=entry.substance.name,
            fluid=fluid,
            is_gas=self.phase == "gas",
            is_refrigerated=entry.is_refrigerated,
            mass_kg=self.mass_kg,
            volume_m3=self.volume_m3,
            temperature_c=self.storage_temp_c,
            overpressure_kpa=self.overpressure_kpa,
            head_m=self.head_m if self.may_spill and self.hole_mm else 0.0,
        )

    def _release(self, weather: Weather, sheet: Worksheet) -> VesselLeak:
        floor = Floor(
            effusivity=self.ground.effusivity if self.ground else EFFUSIVITY[self.surface],
            least_depth_m=1 / SPREAD_PER_M[self.surface],
            most_area_m2=self.bund_area_m2 or self.spill_area_m2 or math.inf,
            least_area_m2=self.spill_area_m2 or 0.0,
        )
        return VesselLeak(
            vessel=self._stock().vessel(weather, sheet),
            opening=self._opening(),
            height_m=self.height_m,
            floor=floor,
            rain_out_share=self.rain_out_share,
            building=self.building,
            until_s=self.cloud_feed_s or LONGEST_EVAPORATION_S,
            warns_of_rest=self.cloud_feed_s is None,
        )

    def _opening(self) -> Opening | None:
        if not self.hole_mm:
            return None
        return Opening(
            diameter_m=self.hole_mm / 1000,
            pipe_m=self.pipe_m,
            above_liquid=self.above_liquid,
            discharge=self.discharge_coefficient,
            points_down=self.jet == "down",
            shutoff_s=self.shutoff_s or math.inf,
            supply_s=self.supply_s or 0.0,
            supply_kg_s=self.supply_kg_s or math.inf,
        )


def _titles() -> dict[str, Message]:
    return {id_: entry.title for id_, entry in sorted(entries().items()) if entry.is_poison and find_fluid(id_)}


def _no_gas(x: FloatArray, y: FloatArray) -> dict[str, FloatArray]:
    names = ("concentration_mg_m3", "concentration_ppm", "dose_mg_min_m3", "indoor_dose_mg_min_m3")
    return {name: np.zeros(np.shape(x)) for name in names}
