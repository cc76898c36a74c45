"""Damage to air, water and land."""

from collections.abc import Iterator

from hazmap.losses.terms import Term, expenses, product, stated
from hazmap.site.losses import AccidentLosses
from hazmap.site.prices import Prices


def environmental(own: AccidentLosses, prices: Prices) -> Iterator[Term]:
    air = (_air(name, tonnes, prices) for name, tonnes in (own.emitted_t or {}).items())
    yield from stated("environmental", "air", own.emitted_t, air)
    water = (_water(name, tonnes, prices) for name, tonnes in (own.discharged_t or {}).items())
    yield from stated("environmental", "water", own.discharged_t, water)
    land = prices.land_damage
    factors = (land.damage_rub_ha, land.reclamation_factor + land.development_factor) if land else (None,)
    yield product("environmental", "land", own.spoiled_land_ha, *factors)
    if own.other_nature:
        yield from expenses("environmental", "other_nature", own.other_nature)


def _air(name: str, tonnes: float, prices: Prices) -> Term:
    factors: tuple[float | None, ...] = (None,)
    if charges := prices.air_charges:
        factors = (charges.rates_rub_t.get(name), charges.penalty_factor, charges.indexation, charges.regional_factor)
    elif air := prices.air_damage:
        factors = (air.aggressiveness.get(name), air.damage_rub_t, air.territory_factor, air.dispersion_factor)
    return product("environmental", "air", tonnes, *factors, name=name)


def _water(name: str, tonnes: float, prices: Prices) -> Term:
    factors: tuple[float | None, ...] = (None,)
    if (water := prices.water_damage) and name in water.limits_mg_l:
        factors = (1 / water.limits_mg_l[name], water.damage_rub_t, water.basin_factor)
    return product("environmental", "water", tonnes, *factors, name=name)
