"""Fuels and flammable gases: the table's figures, with the user's own laid over them."""

import math
import tomllib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Annotated, Any

import numpy as np
from pydantic import BeforeValidator, Field

from hazmap.inputs.errors import refuse, suggest
from hazmap.inputs.spec import Name, Number, Spec
from hazmap.models.names import plain_name
from hazmap.models.poisons import poison_named
from hazmap.text.catalogue import Message, say
from hazmap.text.worksheet import Worksheet

AMBIENT_KPA = 101.325
AIR_MOLAR_MASS = 28.96
ZERO_C_K = 273.15

Celsius = Annotated[Number, Field(ge=-273, le=1000)]
EmissivePower = Annotated[Number, Field(ge=1, le=1000)]
_TABLE_DIAMETERS_M = (10, 20, 30, 40, 50)
_BY_DIAMETER = BeforeValidator(lambda value: value if isinstance(value, list | tuple) else [value] * 5)
_READ: ContextVar[set[str] | None] = ContextVar("figures_read", default=None)

# The symbol and unit under which each property appears in the steps.
_SHOWN_AS = {
    "molar_mass_g_mol": ("M", "g/mol"),
    "boiling_point_c": ("Tb", "degC"),
    "flash_point_c": ("Tf", "degC"),
    "liquid_density_kg_m3": ("ρl", "kg/m3"),
    "vapour_density_kg_m3": ("ρv", "kg/m3"),
    "heat_of_combustion_mj_kg": ("Hc", "MJ/kg"),
    "heat_of_vaporisation_kj_kg": ("Lv", "kJ/kg"),
    "heat_capacity_kj_kg_k": ("cp", "kJ/(kg K)"),
    "heat_capacity_ratio": ("γ", ""),
    "lfl_pct": ("LFL", "%"),
    "substance_class": ("class", ""),
    "burning_rate_kg_m2_s": ("m′", "kg/(m2 s)"),
    "fireball_emissive_power_kw_m2": ("Ef", "kW/m2"),
}


class FuelProperties(Spec):
    """Figures that replace the table's, or describe a fuel that it lacks."""

    based_on: Name | None = None
    molar_mass_g_mol: Number | None = Field(None, ge=1, le=1000)
    boiling_point_c: Celsius | None = None
    flash_point_c: Celsius | None = None
    critical_temperature_c: Celsius | None = None
    liquid_density_kg_m3: Number | None = Field(None, ge=50, le=3000)
    vapour_density_kg_m3: Number | None = Field(None, ge=0.05, le=50)
    heat_of_combustion_mj_kg: Number | None = Field(None, ge=1, le=150)
    heat_of_vaporisation_kj_kg: Number | None = Field(None, ge=10, le=5000)
    heat_capacity_kj_kg_k: Number | None = Field(None, ge=0.1, le=20)
    heat_capacity_ratio: Number | None = Field(None, ge=1.001, le=1.7)
    lfl_pct: Number | None = Field(None, ge=0.1, le=50)
    antoine: tuple[Annotated[Number, Field(ge=2.1, le=15)], Annotated[Number, Field(gt=0, le=1e4)], Number] | None = (
        None
    )
    substance_class: int | None = Field(None, ge=1, le=4)
    burning_rate_kg_m2_s: Number | None = Field(None, ge=0.001, le=1)
    emissive_power_kw_m2: (
        Annotated[tuple[EmissivePower, ...], Field(min_length=5, max_length=5), _BY_DIAMETER] | None
    ) = None
    fireball_emissive_power_kw_m2: EmissivePower | None = None
    oil_product: bool | None = None


@dataclass(frozen=True)
class Fuel:
    id: str | None
    """The table's row, if there is one."""
    name: Message
    figures: Mapping[str, tuple[Any, str]]
    """Each property's value and source."""

    def get(self, key: str) -> Any:
        if (read := _READ.get()) is not None:
            read.update((key, "antoine") if self.source(key) == "antoine" else (key,))
        return self.figures[key][0] if key in self.figures else None

    def source(self, key: str) -> str | None:
        return self.figures[key][1] if key in self.figures else None

    def need(self, key: str, sheet: Worksheet) -> float:
        """Return a property and record it with its source, or refuse by name."""
        if key not in self.figures:
            raise refuse("missing_property", fuel=self.name, key=key)
        value, source = self.get(key), self.source(key)
        symbol, unit = _SHOWN_AS[key]
        return sheet.record_once(key, symbol, float(value), unit, say(f"source.{source}"))

    def emissive_power(self, diameter_m: float) -> float | None:
        """Return the flame's kW/m², linear between the table's diameters and level beyond them."""
        row = self.get("emissive_power_kw_m2")
        return float(np.interp(diameter_m, _TABLE_DIAMETERS_M, row)) if row else None

    def vapour_pressure_kpa(self, temperature_c: float) -> float:
        """log10 P = A − B/(C + t)."""
        a, b, c = self._antoine
        return math.pow(10, a - b / (c + temperature_c)) if c + temperature_c > 0 else 0.0

    def boiling_c(self, pressure_kpa: float) -> float:
        if math.log10(pressure_kpa) >= self._antoine[0]:
            raise refuse("beyond_antoine", fuel=self.name, pressure=pressure_kpa)
        return antoine_boiling_c(self._antoine, pressure_kpa)

    @property
    def _antoine(self) -> tuple[float, float, float]:
        if "antoine" not in self.figures:
            raise refuse("missing_property", fuel=self.name, key="antoine")
        a, b, c = self.get("antoine")
        return a, b, c


@contextmanager
def noting_figures() -> Iterator[set[str]]:
    """Collect the key of every fuel's figure that is asked for inside, so that those never asked for can be named."""
    read: set[str] = set()
    token = _READ.set(read)
    try:
        yield read
    finally:
        _READ.reset(token)


def antoine_boiling_c(antoine: tuple[float, float, float], pressure_kpa: float = AMBIENT_KPA) -> float:
    a, b, c = antoine
    return b / (a - math.log10(pressure_kpa)) - c


def gas_density(molar_mass: float, temperature_c: float) -> float:
    """Return M/(22.413 (1 + 0.00367 t)), in kg/m³ at one atmosphere.

    >>> round(gas_density(AIR_MOLAR_MASS, 34), 4)
    1.1488
    """
    return molar_mass / (22.413 * (1 + 0.00367 * max(temperature_c, -270)))


def find_fuel(name: str, own: FuelProperties | None = None) -> Fuel:
    """Look a fuel up by any of its names. One that the table lacks must bring its own properties."""
    given = own.model_dump(exclude_none=True) if own else {}
    base = given.pop("based_on", None)
    listed, id_ = fuel_id(name), fuel_id(base or name)
    if id_ is None and (base or not given):
        if poison := poison_named(base or name):
            raise refuse("poison_as_fuel", name=base or name, id=poison)
        spellings = [spelling for key, row in _table().items() for spelling in (*row["names"], key)]
        raise refuse("unknown_fuel", name=base or name, hint=suggest(base or name, spellings, listed=list(_table())))
    figures = (_figures(id_) if id_ else {}) | {key: (value, "site") for key, value in given.items()}
    english, russian = _table()[listed]["names"][:2] if listed else (name, name)
    fuel = Fuel(id_, say("label.either", english=english, russian=russian), figures)
    if "boiling_point_c" not in figures and "antoine" in figures:
        figures["boiling_point_c"] = antoine_boiling_c(figures["antoine"][0]), "antoine"
    return fuel


def fuel_titles() -> dict[str, Message]:
    return {id_: find_fuel(id_).name for id_ in _table()}


def fuel_key(name: str) -> str:
    """Return what all the names of one fuel have in common."""
    return fuel_id(name) or plain_name(name)


def fuel_id(name: str) -> str | None:
    return _ids().get(plain_name(name))


def _figures(id_: str) -> dict[str, tuple[Any, str]]:
    row = _table()[id_]
    own = {
        key: (value, source) for source, group in row.items() if isinstance(group, dict) for key, value in group.items()
    }
    return (_figures(row["based_on"]) if "based_on" in row else {}) | own


@cache
def _table() -> dict[str, dict[str, Any]]:
    return tomllib.loads((Path(__file__).parent / "tables/fuels.toml").read_text("utf-8"))


@cache
def _ids() -> dict[str, str]:
    return {plain_name(spelling): id_ for id_, row in _table().items() for spelling in (id_, *row["names"])}
