"""A substance's figures, each with its source."""

import math
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from typing import Any

import numpy as np

from hazmap.inputs.errors import refuse
from hazmap.substances.gas_laws import antoine_boiling_c
from hazmap.text.catalogue import Message, say
from hazmap.text.worksheet import Worksheet

_TABLE_DIAMETERS_M = (10, 20, 30, 40, 50)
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


@dataclass(frozen=True)
class Substance:
    id: str | None
    """The table's entry, if there is one."""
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
    """Collect the key of every figure that is asked for inside, so that those never asked for can be named."""
    read: set[str] = set()
    token = _READ.set(read)
    try:
        yield read
    finally:
        _READ.reset(token)
