"""The keys of a typed scenario that its model does not read, given its other keys."""

from collections.abc import Iterator
from functools import singledispatch

from hazmap.accidents.accident import PlacedScenario
from hazmap.inputs.unused import unused
from hazmap.models.blast.cloud_explosion import CloudExplosion
from hazmap.models.blast.fuel_air_explosion import FuelAirExplosion
from hazmap.models.everyday.air_pollution import AirPollution
from hazmap.models.fire.flash_fire import FlashFire
from hazmap.models.fire.jet_fire import JetFire
from hazmap.models.fire.pool_fire import PoolFire
from hazmap.models.indoor_fire.model import KEYS_OF_B, IndoorFire
from hazmap.models.plume.model import Plume
from hazmap.models.toxic_rd52.model import ToxicRd52
from hazmap.models.toxic_rd52.substances import Coefficients
from hazmap.models.vapour import BurningCloud
from hazmap.site.scenario_base import Scenario
from hazmap.site.schema import Site
from hazmap.text.notices import Notice

_OF_THE_PLAN = ("cause", "countermeasures", "hazard_class", "damage_rub")
# The coefficients that are derived, and what from.
_DERIVED = {
    "k1": ("heat_capacity_kj_kg_k", "heat_of_vaporisation_kj_kg", "temperature_drop_k"),
    "k2": ("vapour_pressure_kpa", "molar_mass_g_mol"),
    "k3": ("threshold_dose_mg_min_l",),
}


def unused_in_scenario(site: Site, typed: Scenario, case: PlacedScenario) -> Iterator[Notice]:
    """`typed` is the scenario as the file has it; the case holds it with all that the site adds."""
    if not typed.is_accident:
        yield from unused(typed, "not_an_accident", *_OF_THE_PLAN)
    elif site.plan is None:
        yield from unused(typed, "no_plan", *_OF_THE_PLAN)
    if case.footprint.edition is None or case.scenario.frequency_per_year is None:
        yield from unused(typed, "no_fire_frequency", "outcome")
    if isinstance(typed, BurningCloud):
        yield from _of_cloud(typed, site)
    yield from _of_model(typed, site, case)


def _of_cloud(typed: BurningCloud, site: Site) -> Iterator[Notice]:
    if typed.fuel is None or (isinstance(typed, FuelAirExplosion) and not typed.needs_vapour):
        yield from unused(typed, "no_liquid", "temperature_c")
    elif typed.temperature_c is not None and typed.temperature_c < site.weather.air_temp_c:
        yield from unused(typed, "colder_than_air", "temperature_c")


@singledispatch
def _of_model(typed: object, site: Site, case: PlacedScenario) -> Iterator[Notice]:
    yield from ()


@_of_model.register
def _pool_fire(typed: PoolFire, site: Site, case: PlacedScenario) -> Iterator[Notice]:
    has_wind = site.weather.wind_speed_m_s or any(
        outcome.wind.weather.wind_speed_m_s for outcome in getattr(case, "outcomes", ())
    )
    if case.footprint.edition == "gost98" or not has_wind:
        yield from unused(typed, "upright_flame", "vapour_density_kg_m3")


@_of_model.register
def _jet_fire(typed: JetFire, site: Site, case: PlacedScenario) -> Iterator[Notice]:
    if not (isinstance(case.scenario, JetFire) and case.scenario.is_hydrogen):
        yield from unused(typed, "not_hydrogen", "hole_mm")


@_of_model.register
def _flash_fire(typed: FlashFire, site: Site, case: PlacedScenario) -> Iterator[Notice]:
    if "evaporation_s" not in _steps(case):
        yield from unused(typed, "not_gost_vapour", "evaporation_s")


@_of_model.register
def _cloud_explosion(typed: CloudExplosion, site: Site, case: PlacedScenario) -> Iterator[Notice]:
    if typed.edition != "gost98":
        yield from unused(typed, "one_edition", "edition")


@_of_model.register
def _plume(typed: Plume, site: Site, case: PlacedScenario) -> Iterator[Notice]:
    if "lfl_pct" not in _steps(case):
        yield from unused(typed, "toxic_zones", "lfl_pct")


@_of_model.register
def _toxic(typed: ToxicRd52, site: Site, case: PlacedScenario) -> Iterator[Notice]:
    read = _steps(case)
    read |= {key for coefficient, keys in _DERIVED.items() if coefficient in read for key in keys}
    by_place = {f"stock_coefficients.{name}": own for name, own in (typed.stock_coefficients or {}).items()}
    for place, own in (("coefficients", typed.coefficients), *by_place.items()):
        yield from unused(own, "not_in_formulas", *Coefficients.model_fields.keys() - read, within=place)


@_of_model.register
def _indoor_fire(typed: IndoorFire, site: Site, case: PlacedScenario) -> Iterator[Notice]:
    if own := typed.coefficients:
        replaced = (
            *(("burning_rate_kg_m2_s", "fire_area_m2", "settling_s", "flame_spread_m_s") if own.a else ()),
            *(KEYS_OF_B if own.b_kg else ()),
            *(("platform_m", "floor_drop_m") if own.z else ()),
        )
        yield from unused(typed, "own_coefficients", *replaced)
    if case.scenario.frequency_per_year is None:
        yield from unused(typed, "no_frequency", "occupied_share", "sprinkler_chance")
    if not (typed.detection_chance and (typed.warning_chance or typed.smoke_control_chance)):
        yield from unused(typed, "half_protection", "detection_chance", "warning_chance", "smoke_control_chance")


@_of_model.register
def _air_pollution(typed: AirPollution, site: Site, case: PlacedScenario) -> Iterator[Notice]:
    for emission in typed.emissions if case.footprint.values["emission_index"] is None else ():
        yield from unused(emission, "no_emission_index", "daily_limit_mg_m3", within="emissions")


def _steps(case: PlacedScenario) -> set[str]:
    """Return the names of the worksheet's steps. A figure that is read is recorded under its key."""
    return {step.title.key.removeprefix("step.") for step in case.footprint.worksheet.steps}
