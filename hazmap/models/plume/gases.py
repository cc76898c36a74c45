"""What is known of a gas: its weight, its toxicity and its flammable limit."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache

from pydantic import Field

from hazmap.inputs.errors import refuse, suggest
from hazmap.inputs.spec import Number, Spec
from hazmap.models.fuels import find_fuel, fuel_id, fuel_titles
from hazmap.models.names import plain_name
from hazmap.models.tables import read_table
from hazmap.models.toxic_rd52.substances import Coefficients, find_substance, substance_titles
from hazmap.text.catalogue import Message, say

_LITRES_PER_MOLE_AT_25_C = 24.45
_REFRIGERATED = ("lng", "ammonia_isothermal")
_AMMONIA_LATENT_HEAT_KJ_KG = 1370


class Probit(Spec):
    """Pr = a + b ln ∫Cⁿ dt, with C in ppm and t in minutes."""

    a: Number = Field(ge=-200, le=20)
    b: Number = Field(ge=0.1, le=10)
    n: Number = Field(ge=0.5, le=5)


@dataclass(frozen=True)
class Gas:
    name: Message
    molar_mass: float
    aegl_ppm: Mapping[int, float]
    """By tier, for 60 minutes."""
    probit: Probit | None
    probit_source: str
    threshold_dose_mg_min_m3: float | None
    lfl_pct: float | None
    boils_off_at_c: float | None
    """For a refrigerated liquid, whose vapour starts cold."""
    droplet_heat_kj_kg: float
    """The heat that its droplets draw from the air, for a light gas that only they make dense."""

    def aegl_mg_m3(self) -> dict[float, int]:
        """Return each level's tier. Three digits keep the zones' names short."""
        per_ppm = self.molar_mass / _LITRES_PER_MOLE_AT_25_C
        return {float(f"{ppm * per_ppm:.3g}"): tier for tier, ppm in self.aegl_ppm.items()}


def find_gas(name: str, molar_mass: float | None) -> Gas:
    """Look a gas up among the toxic substances and the fuels. One in neither must bring its molar mass."""
    # With a K3 of its own, a name that the standard lacks comes back with an empty row and is not refused.
    toxic = find_substance(name, Coefficients(k3=1))
    fuel = find_fuel(name) if fuel_id(name) else None
    id_ = toxic.row.get("id") or fuel_id(name) or _own_ids().get(plain_name(name), "")
    row = _rows().get(id_, {})
    molar_mass = molar_mass or float(row.get("molar_mass_g_mol", 0)) or (fuel.get("molar_mass_g_mol") if fuel else None)
    if not molar_mass:
        titles = gas_titles()
        spellings = [*titles, *(title.text("ru").partition(" (")[0] for title in titles.values())]
        raise refuse("unknown_gas", "substance", name=name, hint=suggest(name, spellings, listed=list(_rows())))
    label = fuel.name if fuel else toxic.name
    if row.get("names"):
        english, russian = row["names"].split(";")[:2]
        label = say("label.either", english=english, russian=russian)
    boiling = fuel.get("boiling_point_c") if fuel else toxic.row.get("boiling_point_c")
    return Gas(
        name=label,
        molar_mass=molar_mass,
        aegl_ppm={tier: float(ppm) for tier in (1, 2, 3) if (ppm := row.get(f"aegl{tier}_ppm"))},
        probit=_probit(row) if row.get("probit_source") else None,
        probit_source=row.get("probit_source", ""),
        threshold_dose_mg_min_m3=1000 * float(dose) if (dose := toxic.row.get("threshold_dose_mg_min_l")) else None,
        lfl_pct=fuel.get("lfl_pct") if fuel else None,
        boils_off_at_c=float(boiling) if boiling and id_ in _REFRIGERATED else None,
        droplet_heat_kj_kg=(1 - float(toxic.row["k1"])) * _AMMONIA_LATENT_HEAT_KJ_KG if id_ == "ammonia" else 0.0,
    )


def gas_titles() -> dict[str, Message]:
    toxic = substance_titles()
    fuels = {id_: title for id_, title in fuel_titles().items() if find_fuel(id_).get("molar_mass_g_mol")}
    return fuels | {id_: toxic.get(id_) or find_gas(id_, None).name for id_ in _rows()}


def _probit(row: Mapping[str, str]) -> Probit:
    """The table holds each as it was published: Lees's for ppm, and the Purple Book's for mg/m³."""
    a, b, n = (float(row[f"probit_{key}"]) for key in "abn")
    if row["probit_source"] == "purple_book":
        a += b * n * math.log(float(row["molar_mass_g_mol"]) / _LITRES_PER_MOLE_AT_25_C)
    return Probit(a=a, b=b, n=n)


@cache
def _rows() -> dict[str, dict[str, str]]:
    return {row["id"]: row for row in read_table("plume_gases")}


@cache
def _own_ids() -> dict[str, str]:
    return {plain_name(name): id_ for id_, row in _rows().items() for name in row["names"].split(";") if name}
