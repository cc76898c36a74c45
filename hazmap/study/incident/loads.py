"""The containers that a duty officer meets, what they usually hold, and the scenarios that stand for their failure.

The volumes are typical sizes, and are unverified. docs/sheet.md lists them with the fillings and their sources.
"""

from functools import cache
from typing import Any

from hazmap.inputs.errors import refuse, suggest
from hazmap.release.pools import SPREAD_PER_M, evaporation_rate, evaporation_time
from hazmap.site.incident import Container, Load
from hazmap.substances.table import Entry, entries, entry_named
from hazmap.text.catalogue import Message, say

COMMON = ("chlorine", "ammonia", "lpg", "petrol", "diesel", "hydrochloric_acid")
_FUEL_GASES = ("lpg", "propane", "butane")

_GAS_M3: dict[Container, float] = {"cylinder": 0.04, "drum": 0.8, "road_tanker": 16, "rail_tanker": 46}
_LIGHT_GAS_M3: dict[Container, float] = {"cylinder": 0.05, "drum": 0.8, "road_tanker": 36, "rail_tanker": 75}
_LIQUID_M3: dict[Container, float] = {"drum": 0.2, "road_tanker": 30, "rail_tanker": 73}
_PAYLOAD_T: dict[Container, float] = {"road_tanker": 25, "rail_tanker": 65}
# The greatest filling densities of 49 CFR 173.304a, table 1.
_FILLING_T_M3 = {"chlorine": 1.25, "ammonia": 0.54}
_GAS_FILL_SHARE, _LIQUID_FILL_SHARE = 0.85, 0.95
_ROOM_C = 20


@cache
def substances() -> dict[str, Entry]:
    """Return those that a load may be of, the commonest first."""
    table = entries()
    poisons = (id_ for id_, entry in table.items() if "k3" in entry.figures and not entry.is_refrigerated)
    return {id_: table[id_] for id_ in (*COMMON, *_FUEL_GASES, *poisons)}


def substance_named(name: str) -> Entry:
    entry = entry_named(name)
    if entry is None or entry.id not in substances():
        raise refuse("unknown_value", "substance", value=name, hint=suggest(name, substances()))
    return entry


def volumes_m3(substance: Entry) -> dict[Container, float]:
    """Return the containers in which a substance travels."""
    if substance.id in (*_FUEL_GASES, "ammonia"):
        return _LIGHT_GAS_M3
    return _GAS_M3 if _is_gas(substance) else _LIQUID_M3


def usual_mass_t(substance: Entry, container: Container) -> float:
    """Return what a full container holds, to three figures.

    >>> usual_mass_t(substance_named("хлор"), "rail_tanker")
    57.5
    """
    if container not in (volumes := volumes_m3(substance)):
        raise refuse("incident.no_usual_mass", "mass_t", substance=substance.title)
    share = _GAS_FILL_SHARE if _is_gas(substance) else _LIQUID_FILL_SHARE
    mass_t = volumes[container] * _FILLING_T_M3.get(substance.id, share * _density_t_m3(substance))
    return float(f"{min(mass_t, _PAYLOAD_T.get(container, mass_t)):.3g}")


def mass_message(mass_t: float) -> Message:
    return say("unit.kilograms", value=1000.0 * mass_t) if mass_t < 1 else say("situation.tonnes", value=float(mass_t))


def scenarios_of(load: Load, air_temp_c: float) -> list[dict[str, Any]]:
    """Return all that may follow if the container fails outright, as a site file would have it."""
    substance, mass_kg = substance_named(load.substance), round(1000 * load.mass_t, 6)
    if substance.is_poison:
        cloud = {"model": "toxic_rd52", "substance": substance.id, "mass_t": load.mass_t, "harm": "dose"}
        return [{"id": "cloud", **cloud}]
    if substance.id in _FUEL_GASES:
        models = {"fireball": "fireball", "explosion": "cloud_explosion", "flash_fire": "flash_fire"}
        return [{"id": id_, "model": model, "fuel": substance.id, "mass_kg": mass_kg} for id_, model in models.items()]
    # A street is paved, which spreads a spill the farthest.
    area_m2 = round(SPREAD_PER_M["concrete"] * load.mass_t / _density_t_m3(substance), 2)
    fire = {"id": "pool_fire", "model": "pool_fire", "fuel": substance.id, "area_m2": area_m2}
    fuel = substance.substance
    if air_temp_c < fuel.get("flash_point_c"):
        return [fire]
    rate = evaporation_rate(fuel.get("molar_mass_g_mol"), fuel.vapour_pressure_kpa(air_temp_c))
    vapour_kg = float(f"{min(rate * area_m2 * evaporation_time(mass_kg), mass_kg):.3g}")
    return [fire, {"id": "explosion", "model": "cloud_explosion", "fuel": substance.id, "mass_kg": vapour_kg}]


def _is_gas(substance: Entry) -> bool:
    """Mixtures and solutions have no one boiling point, and are liquids."""
    return bool(substance.figures.get("boiling_point_c", (_ROOM_C,))[0] < _ROOM_C)


def _density_t_m3(substance: Entry) -> float:
    """A gas's own figure is for 20 °C, and comes before the RD's, which is for its boiling point."""
    figures = substance.figures
    is_own = "liquid_density_kg_m3" in figures
    return float(figures["liquid_density_kg_m3"][0] / 1000 if is_own else figures["liquid_density_t_m3"][0])
