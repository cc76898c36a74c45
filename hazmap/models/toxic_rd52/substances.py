"""The standard's substances, with the user's own coefficients laid over them."""

import math
from dataclasses import dataclass
from functools import cache
from typing import Self

import numpy as np
from pydantic import Field, model_validator

from hazmap.inputs.errors import refuse, suggest
from hazmap.inputs.spec import Number, Share, Spec
from hazmap.models.names import plain_name
from hazmap.models.tables import read_table
from hazmap.text.catalogue import Message, say
from hazmap.text.worksheet import Worksheet

_TEMPERATURES = {"m40": -40.0, "m20": -20.0, "0": 0.0, "p20": 20.0, "p40": 40.0}
_TABLE_STEP_C = 20.0
_CHLORINE_DOSE_MG_MIN_L = 0.6
SYNONYMS = {
    "аммиак": "ammonia",
    "аммиак изотермический": "ammonia_isothermal",
    "акрилонитрил": "acrylonitrile",
    "арсин": "arsine",
    "бромоводород": "hydrogen_bromide",
    "диоксид серы": "sulphur_dioxide",
    "оксид этилена": "ethylene_oxide",
    "оксиды азота": "nitrogen_oxides",
    "синильная кислота": "hydrogen_cyanide",
    "соляная кислота": "hydrochloric_acid",
    "фтороводород": "hydrogen_fluoride",
    "хлороводород": "hydrogen_chloride",
}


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
            values["k3"] = _CHLORINE_DOSE_MG_MIN_L / self.threshold_dose_mg_min_l
        return values


@dataclass(frozen=True)
class Substance:
    """A row of the table, which is empty for a substance that the user has described."""

    name: Message
    row: dict[str, str]
    own: dict[str, float]

    def coefficient(self, key: str, air_temp_c: float, sheet: Worksheet) -> float:
        """Return a coefficient, with a warning where the copies of the standard disagree on it."""
        if key in self.own:
            return self.own[key]
        if key.startswith("k7") and self.row:
            cells = {f"{key}_{suffix}": temperature for suffix, temperature in _TEMPERATURES.items()}
            table_temp = min(max(air_temp_c, -40.0), 40.0)
            if table_temp != air_temp_c:
                sheet.warn("outside_method_range.temperature", temperature=air_temp_c, edge=table_temp)
            used = [cell for cell, temperature in cells.items() if abs(temperature - table_temp) < _TABLE_STEP_C]
            value = float(np.interp(table_temp, list(cells.values()), [float(self.row[cell]) for cell in cells]))
        elif self.row.get(key):
            used, value = [key], float(self.row[key])
        else:
            raise refuse("missing_coefficient", substance=self.name, key=key)
        if set(used) & set(self.row["disputed_fields"].split()):
            sheet.warn("disputed_coefficient.rd52", substance=self.name, key=key, value=value)
        return value

    def evaporation_onset_c(self) -> tuple[float, float] | None:
        """Return the table's last temperature at which K7″ is zero, and its next. None if K7″ is never zero."""
        if "k7_secondary" in self.own or not self.row:
            return None
        zeros = [celsius for suffix, celsius in _TEMPERATURES.items() if not float(self.row[f"k7_secondary_{suffix}"])]
        return (max(zeros), max(zeros) + _TABLE_STEP_C) if zeros else None


def find_substance(name: str, coefficients: Coefficients | None, *place: str) -> Substance:
    """Look a substance up by its id or by its Russian or English name."""
    own = coefficients.resolved() if coefficients else {}
    spellings = _spellings()
    if row := _rows_by_plain_name().get(plain_name(name)):
        english, russian = (row[column].partition(" (")[0] for column in ("name_en", "name_ru"))
        return Substance(say("label.either", english=english, russian=russian), row, own)
    if "k3" not in own:
        ids = sorted({row["id"] for row in spellings.values()})
        raise refuse("unknown_substance", *place, name=name, hint=suggest(name, spellings, listed=ids))
    return Substance(say("label.either", english=name, russian=name), {}, own)


def substance_titles() -> dict[str, Message]:
    rows = read_table("rd52_substances")
    return {row["id"]: say("label.either", english=row["name_en"], russian=row["name_ru"]) for row in rows}


@cache
def _spellings() -> dict[str, dict[str, str]]:
    rows = {row["id"]: row for row in read_table("rd52_substances")}
    names = {row[column]: row for column in ("name_en", "name_ru", "id") for row in rows.values()}
    return names | {synonym: rows[id_] for synonym, id_ in SYNONYMS.items()}


@cache
def _rows_by_plain_name() -> dict[str, dict[str, str]]:
    return {plain_name(spelling): row for spelling, row in _spellings().items()}
