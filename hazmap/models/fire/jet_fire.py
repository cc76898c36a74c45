"""A jet fire (факел)."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Annotated, ClassVar, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from hazmap.arrays import FloatArray
from hazmap.inputs.editions import Edition, order533
from hazmap.inputs.errors import refuse
from hazmap.inputs.spec import KEYWORD, Number
from hazmap.inputs.unused import unused
from hazmap.models.base import ModelRun
from hazmap.models.burning import Burning
from hazmap.models.fire.cylinder import Flame
from hazmap.models.fire.heat import STANDARD_THRESHOLDS_KW_M2, effects_on_escape, lethality_on_escape
from hazmap.models.footprint import FireMethod, Footprint, Zone
from hazmap.models.hazards.thermal import Thermal
from hazmap.models.lethality import Radial, Sectored
from hazmap.models.shapes import Sector
from hazmap.models.thresholds import Thresholds, zones_at_levels
from hazmap.substances.fuels import EmissivePower
from hazmap.text.catalogue import say
from hazmap.text.notices import Notice
from hazmap.text.worksheet import Worksheet
from hazmap.weather import Weather

HORIZONTAL_SHARE = 0.67
_LENGTH_FACTORS = {"gas": 12.5, "vapour": 13.5, "liquid": 15.0}
_SECTOR_DEG = 30.0
_FRINGE_LENGTHS, _FRINGE_KW_M2 = 1.5, 10.0


class JetFire(Burning):
    """A burning jet of compressed gas, of a liquefied gas's vapour, or of liquid under pressure."""

    starter: ClassVar = {"fuel": None, "rate_kg_s": 10, "phase": "gas", "orientation": None}

    weather_inputs = ()

    model: Literal["jet_fire"] = "jet_fire"
    rate_kg_s: Number = Field(ge=1e-5, le=1e5)
    phase: Annotated[Literal["gas", "vapour", "liquid"], KEYWORD]
    orientation: Annotated[Literal["horizontal", "vertical"], KEYWORD] = "horizontal"
    hole_mm: Number | None = Field(None, ge=0.1, le=5000)
    emissive_power_kw_m2: EmissivePower | None = None
    thresholds: Thresholds | None = None

    @model_validator(mode="after")
    def _levels_need_a_curve(self) -> Self:
        if self.orientation == "horizontal":
            self.forbid(["thresholds"], beside="orientation: horizontal")
        return self

    def footprint(self, weather: Weather) -> Footprint:
        sheet = Worksheet()
        edition = self.newest_if_lacking(sheet)
        flame = self._flame(sheet)
        footprint = (self._vertical if self.orientation == "vertical" else self._horizontal)(flame, edition, sheet)
        values = {"flame_length_m": flame.length_m, "flame_width_m": flame.diameter_m}
        return replace(footprint, values=values, fire_method=FireMethod(edition))

    def unused_inputs(self, completed: Self, run: ModelRun) -> Iterator[Notice]:
        if not completed.is_hydrogen:
            yield from unused(self, "not_hydrogen", "hole_mm")

    @property
    def is_hydrogen(self) -> bool:
        return self.fuel is not None and self.substance().id == "hydrogen"

    def _flame(self, sheet: Worksheet) -> Flame:
        fuel = self.substance() if self.fuel else None
        if self.is_hydrogen:
            if self.hole_mm is None:
                raise refuse("missing_key", key="hole_mm")
            length, formula = 54 * math.pow(self.rate_kg_s * self.hole_mm / 1000, 0.312), "П3.71"
            slenderness, power = 0.17, 80.0 if self.phase == "liquid" else 33.0
        else:
            length, formula = _LENGTH_FACTORS[self.phase] * math.pow(self.rate_kg_s, 0.4), "П3.70"
            slenderness, power = 0.15, 200.0
        sheet.record("jet_length", "LF", length, "m", order533(formula))
        width = sheet.record("jet_width", "DF", slenderness * length, "m", order533("П3.72"))
        clause = say("clause.order533_paragraph", number=43)
        if self.emissive_power_kw_m2:
            power, clause = self.emissive_power_kw_m2, say("clause.given")
        elif fuel and not self.is_hydrogen and (listed := fuel.emissive_power(width)):
            power, clause = listed, say(f"source.{fuel.source('emissive_power_kw_m2')}")
        return Flame(width, length, sheet.record("emissive_power", "Ef", power, "kW/m2", clause))

    def _vertical(self, flame: Flame, edition: Edition, sheet: Worksheet) -> Footprint:
        radius, levels = flame.diameter_m / 2, self.thresholds or STANDARD_THRESHOLDS_KW_M2
        flame.warn_if_duller(levels, sheet)
        return Footprint(
            zones=zones_at_levels("heat", levels, lambda level: Sector(flame.reach_m(level)), sheet, order533("П3.52")),
            lethality=Radial(lethality_on_escape(flame.flux, radius, edition), (radius,)),
            hazards=(Thermal("lasting"),),
            effects=effects_on_escape(flame.flux, flame.flux, 360),
            label=self.label(say("label.vertical_jet", rate=self.rate_kg_s)),
            worksheet=sheet,
        )

    def _horizontal(self, flame: Flame, edition: Edition, sheet: Worksheet) -> Footprint:
        """The flame kills in its sector. The Order's 10 kW/m² out to 1.5 lengths is taken to hold all round it."""
        length, fringe = flame.length_m, _FRINGE_LENGTHS * flame.length_m

        def beside(distance: FloatArray) -> FloatArray:
            return np.where(distance <= fringe, min(_FRINGE_KW_M2, flame.emissive_power), 0.0)

        def along(distance: FloatArray) -> FloatArray:
            return np.where(distance <= length, flame.emissive_power, beside(distance))

        in_sector = Radial(lethality_on_escape(along, length, edition), (length, fringe))
        return Footprint(
            zones=(
                Zone("flame", Sector(length, _SECTOR_DEG), say("zone.flame")),
                Zone("heat_10", Sector(fringe), say("zone.heat", level=_FRINGE_KW_M2)),
            ),
            lethality=Sectored(in_sector, Radial(lethality_on_escape(beside, -1, edition), (fringe,)), _SECTOR_DEG),
            hazards=(Thermal("lasting", sector_deg=_SECTOR_DEG),),
            effects=effects_on_escape(along, beside, _SECTOR_DEG),
            label=self.label(say("label.horizontal_jet", rate=self.rate_kg_s)),
            worksheet=sheet,
            points_any_way=True,
        )
