"""The standard's substances, with the user's own coefficients laid over them."""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np
from pydantic import Field, model_validator

from hazmap.inputs.errors import refuse, suggest
from hazmap.inputs.spec import Number, Share, Spec
from hazmap.substances.substance import Substance
from hazmap.substances.table import Entry, entries, entry_named, unlisted_substance
from hazmap.text.catalogue import Message
from hazmap.text.worksheet import Worksheet

_TEMPERATURES = {"m40": -40.0, "m20": -20.0, "0": 0.0, "p20": 20.0, "p40": 40.0}
_TABLE_STEP_C = 20.0
CHLORINE_DOSE_MG_MIN_L = 0.6


class Coefficients(Spec):
    """Values that replace the table's, or describe a substance that it lacks. They hold at any temperature."""

    k1: Share | None = None
    k2: Number | None = Field(None, ge=1e-6, le=10)
    k3: Number | None = Field(None, ge=1e-6, le=1000)
    k4: Number | None = Field(None, ge=0.01, le=100)
    k5: Number | None = Field(None, ge=0.001, le=10)
    k6: Number | None = Field(None, ge=0.001, le=100)
    k7_primary: Number | None = Field(None, ge=0, le=100)
    k7_secondary: Number | None = Field(None, ge=0, le=100)
    k8: Number | None = Field(None, ge=0.001, le=1)
    liquid_density_t_m3: Number | None = Field(None, ge=0.05, le=25)
    gas_density_t_m3: Number | None = Field(None, ge=1e-5, le=0.05)
    threshold_dose_mg_min_l: Number | None = Field(None, ge=1e-4, le=1e5)
    lethal_dose_mg_min_l: Number | None = Field(None, ge=1e-4, le=1e6)
    probit_slope: Number | None = Field(None, ge=0.5, le=20)
    vapour_pressure_kpa: Number | None = Field(None, ge=1e-6, le=1e4)
    molar_mass_g_mol: Number | None = Field(None, ge=1, le=1000)
    heat_capacity_kj_kg_k: Number | None = Field(None, gt=0, le=20)
    heat_of_vaporisation_kj_kg: Number | None = Field(None, ge=1, le=1e4)
    temperature_drop_k: Number | None = Field(None, ge=0, le=500)

    @model_validator(mode="after")
    def _one_source_each(self) -> Self:
        self.require_together("vapour_pressure_kpa", "molar_mass_g_mol")
        self.require_together("heat_capacity_kj_kg_k", "heat_of_vaporisation_kj_kg", "temperature_drop_k")
        self.allow_one("k1", "heat_capacity_kj_kg_k")
        self.allow_one("k2", "vapour_pressure_kpa")
        self.allow_one("k3", "threshold_dose_mg_min_l")
        return self

    def resolved(self) -> dict[str, float]:
        """Return the given values, with K1 = cp ΔT/L, K2 = 6.08e-5 P √M and K3 = 0.6/dose where those are given."""
        values: dict[str, float] = self.model_dump(exclude_none=True)
        if self.heat_capacity_kj_kg_k and self.heat_of_vaporisation_kj_kg and self.temperature_drop_k is not None:
            values["k1"] = min(
                1, self.heat_capacity_kj_kg_k * self.temperature_drop_k / self.heat_of_vaporisation_kj_kg
            )
        if self.vapour_pressure_kpa and self.molar_mass_g_mol:
            values["k2"] = 6.08e-5 * self.vapour_pressure_kpa * math.sqrt(self.molar_mass_g_mol)
        if self.threshold_dose_mg_min_l:
            values["k3"] = CHLORINE_DOSE_MG_MIN_L / self.threshold_dose_mg_min_l
        return values


@dataclass(frozen=True)
class Rd52Substance:
    listed: Substance
    """It has no figures if the standard lacks it, and the user has described it."""
    own: dict[str, float]
    key: str
    """The name as the user typed it."""

    @property
    def name(self) -> Message:
        return self.listed.name

    def coefficient(self, key: str, air_temp_c: float, sheet: Worksheet) -> float:
        """Return a coefficient, with a warning where the copies of the standard disagree on it."""
        if key in self.own:
            return self.own[key]
        if (figure := self.listed.get(key)) is None:
            raise refuse("missing_coefficient", substance=self.name, key=key)
        if key.startswith("k7"):
            table_temp = min(max(air_temp_c, -40.0), 40.0)
            if table_temp != air_temp_c:
                sheet.warn("outside_method_range.temperature", temperature=air_temp_c, edge=table_temp)
            cells = [f"{key}_{name}" for name, at in _TEMPERATURES.items() if abs(at - table_temp) < _TABLE_STEP_C]
            value = float(np.interp(table_temp, list(_TEMPERATURES.values()), figure))
        else:
            cells, value = [key], float(figure)
        if set(cells).intersection(self.listed.get("disputed") or ()):
            sheet.warn("disputed_coefficient.rd52", substance=self.name, key=key, value=value)
        return value

    def evaporation_onset_c(self) -> tuple[float, float] | None:
        """Return the table's last temperature at which K7″ is zero, and its next. None if K7″ is never zero."""
        if "k7_secondary" in self.own or not (row := self.listed.get("k7_secondary")):
            return None
        zeros = [celsius for celsius, k7 in zip(_TEMPERATURES.values(), row, strict=True) if not k7]
        return (max(zeros), max(zeros) + _TABLE_STEP_C) if zeros else None


def find_substance(name: str, coefficients: Coefficients | None, *place: str) -> Rd52Substance:
    """Look a substance up by its id or by its Russian or English name. One that the standard lacks needs a K3."""
    own = coefficients.resolved() if coefficients else {}
    if (entry := entry_named(name)) and "k3" in entry.figures:
        return Rd52Substance(entry.substance, own, name)
    if "k3" not in own:
        spellings = [spelling for entry in rd52_entries() for spelling in (*entry.names, entry.id)]
        hint = suggest(name, spellings, listed=sorted(substance_titles()))
        raise refuse("unknown_substance", *place, name=name, hint=hint)
    return Rd52Substance(unlisted_substance(name), own, name)


def substance_titles() -> dict[str, Message]:
    return {entry.id: entry.title for entry in rd52_entries()}


def rd52_entries() -> list[Entry]:
    return [entry for entry in entries().values() if "k3" in entry.figures]
