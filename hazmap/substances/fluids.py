"""A pure substance on its saturation line, from `fluids.toml`. Temperatures here are in kelvins, and all else in SI."""

import tomllib
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path
from typing import NamedTuple

import numpy as np

from hazmap.arrays import FloatArray
from hazmap.substances.gas_laws import GAS_CONSTANT
from hazmap.substances.table import entries, entry_named

_FINE_ROWS = 400


class Saturation(NamedTuple):
    """A liquid and its vapour in equilibrium."""

    pressure_pa: float
    liquid_kg_m3: float
    vapour_kg_m3: float
    heat_capacity_j_kg_k: float
    """Of the liquid."""
    latent_heat_j_kg: float


@dataclass(frozen=True, eq=False)
class Fluid:
    source: str
    molar_mass_kg_mol: float
    critical_k: float
    gas_heat_capacity_j_kg_k: float
    surface_tension_n_m: float
    rows: FloatArray

    @property
    def heat_capacity_ratio(self) -> float:
        """Of the ideal gas at 25 °C."""
        return 1 / (1 - GAS_CONSTANT / (self.molar_mass_kg_mol * self.gas_heat_capacity_j_kg_k))

    def saturated(self, kelvin: float) -> Saturation:
        """Beyond the table the vapour pressure is carried on, and the other properties are held.

        >>> round(find_fluid("хлор").saturated(293.15).pressure_pa / 1e5, 1)
        6.8
        """
        temperatures, columns = self._fine
        position = min(max((kelvin - temperatures[0]) / (temperatures[1] - temperatures[0]), 0), _FINE_ROWS - 1.000001)
        below, share = int(position), position % 1
        values = [low + share * (high - low) for low, high in zip(columns[below], columns[below + 1], strict=True)]
        if kelvin < temperatures[0]:
            fall = float(self.vapour_pressure_pa(np.array(kelvin))) / values[0]
            values[0], values[2] = values[0] * fall, values[2] * fall
        return Saturation(*values)

    def vapour_pressure_pa(self, kelvin: FloatArray) -> FloatArray:
        """Its logarithm is taken as linear in 1/T between the table's rows, and below them."""
        return np.asarray(np.exp(np.interp(-1 / kelvin, *self._pressure_line)))

    def boiling_k(self, pressure_pa: float) -> float:
        inverse, logarithm = self._pressure_line
        return float(-1 / np.interp(np.log(pressure_pa), logarithm, inverse))

    def liquid_enthalpy_j_kg(self, from_k: float, to_k: float) -> float:
        """Return the heat that the liquid gives up in cooling between two temperatures, by Simpson's rule."""
        ends, middle = (
            sum(self.saturated(kelvin).heat_capacity_j_kg_k for kelvin in group)
            for group in ((from_k, to_k), ((from_k + to_k) / 2,))
        )
        return (from_k - to_k) * (ends + 4 * middle) / 6

    @cached_property
    def _pressure_line(self) -> tuple[FloatArray, FloatArray]:
        inverse, logarithm = -1 / self.rows[:, 0], np.log(1000 * self.rows[:, 1])
        slope = (logarithm[1] - logarithm[0]) / (inverse[1] - inverse[0])
        return np.append(5 * inverse[0], inverse), np.append(logarithm[0] + 4 * inverse[0] * slope, logarithm)

    @cached_property
    def _fine(self) -> tuple[list[float], list[list[float]]]:
        """Even steps in plain lists, since a vessel and a pool ask for one temperature at a time."""
        listed, _, liquid, vapour, capacity, latent = self.rows.T
        kelvin = np.linspace(listed[0], listed[-1], _FINE_ROWS)
        columns = [
            self.vapour_pressure_pa(kelvin),
            np.interp(kelvin, listed, liquid),
            np.exp(np.interp(-1 / kelvin, -1 / listed, np.log(vapour))),
            1 / np.interp(kelvin, listed, 1 / capacity),
            1000 * np.sqrt(np.interp(kelvin, listed, latent**2)),
        ]
        return kelvin.tolist(), np.transpose(columns).tolist()


def find_fluid(name: str) -> Fluid | None:
    """Return None for a mixture or a solution, and for a substance that the table lacks."""
    entry = entry_named(name)
    return _fluid(entry.id) if entry else None


@cache
def _fluid(id_: str) -> Fluid | None:
    if not (text := _tables().get(f"[{id_}]")):
        parent = entries()[id_].based_on
        return _fluid(parent) if parent else None
    row = tomllib.loads(text)[id_]
    return Fluid(
        source=row["source"],
        molar_mass_kg_mol=row["molar_mass_g_mol"] / 1000,
        critical_k=row["critical_k"],
        gas_heat_capacity_j_kg_k=row["gas_heat_capacity_j_kg_k"],
        surface_tension_n_m=row["surface_tension_n_m"],
        rows=np.array(row["rows"], dtype=float),
    )


@cache
def _tables() -> dict[str, str]:
    """Return each table's text by its heading. A site needs few, and parsing all would slow its first answer."""
    tables = (Path(__file__).parent / "fluids.toml").read_text("utf-8").split("\n\n")
    return {table.partition("\n")[0]: table for table in tables}
