"""Fuels and flammable gases: the table's figures, with the user's own laid over them."""

from typing import Annotated

from pydantic import BeforeValidator, Field

from hazmap.inputs.errors import refuse, suggest
from hazmap.inputs.spec import Name, Number, Spec
from hazmap.substances.gas_laws import antoine_boiling_c
from hazmap.substances.names import plain_name
from hazmap.substances.poisons import poison_named
from hazmap.substances.substance import Substance
from hazmap.substances.table import Entry, entries, entry_named, unlisted_substance
from hazmap.text.catalogue import Message

Celsius = Annotated[Number, Field(ge=-273, le=1000)]
EmissivePower = Annotated[Number, Field(ge=1, le=1000)]
_BY_DIAMETER = BeforeValidator(lambda value: value if isinstance(value, list | tuple) else [value] * 5)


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


def find_fuel(name: str, own: FuelProperties | None = None) -> Substance:
    """Look a fuel up by any of its names. One that the table lacks must bring its own properties."""
    given = own.model_dump(exclude_none=True) if own else {}
    base = given.pop("based_on", None)
    named, entry = _fuel_named(name), _fuel_named(base or name)
    if entry is None and (base or not given):
        if poison := poison_named(base or name):
            raise refuse("poison_as_fuel", name=base or name, id=poison)
        spellings = [spelling for fuel in _fuels() for spelling in (*fuel.names, fuel.id)]
        raise refuse(
            "unknown_fuel", name=base or name, hint=suggest(base or name, spellings, listed=list(fuel_titles()))
        )
    figures = (entry.figures if entry else {}) | {key: (value, "site") for key, value in given.items()}
    if "boiling_point_c" not in figures and "antoine" in figures:
        figures["boiling_point_c"] = antoine_boiling_c(figures["antoine"][0]), "antoine"
    title = (named.substance if named else unlisted_substance(name)).name
    return Substance(entry.id if entry else None, title, figures)


def fuel_titles() -> dict[str, Message]:
    return {fuel.id: fuel.title for fuel in _fuels()}


def fuel_key(name: str) -> str:
    """Return what all the names of one fuel have in common."""
    return fuel_id(name) or plain_name(name)


def fuel_id(name: str) -> str | None:
    return entry.id if (entry := _fuel_named(name)) else None


def _fuel_named(name: str) -> Entry | None:
    return entry if (entry := entry_named(name)) and entry.is_fuel else None


def _fuels() -> list[Entry]:
    return [entry for entry in entries().values() if entry.is_fuel]
