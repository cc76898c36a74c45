"""Equipment and bunds that cannot be built as they are typed. Every limit here is hazmap's own, and no standard's."""

from collections.abc import Iterator

from hazmap.release.discharge import circle_area
from hazmap.release.equipment import Equipment
from hazmap.release.pools import HIGHEST_BUND_WALL_M, SPREAD_PER_M, Pool
from hazmap.site.pools import lies_apart, metres_outside
from hazmap.site.schema import Site
from hazmap.site.source import Source
from hazmap.substances.fluids import find_fluid
from hazmap.substances.fuels import find_fuel
from hazmap.substances.gas_laws import AMBIENT_KPA, ZERO_C_K
from hazmap.text.notices import Notice, warn

_TALLEST_TANK_M = 40.0
_TANK_HEIGHT_IN_DIAMETERS = (0.05, 15.0)
# A vessel that is nothing but two elliptical heads is a third of its diameter long, as a cylinder of its volume.
_VESSEL_LENGTH_IN_DIAMETERS = (0.3, 40.0)
_LONGEST_VESSEL_M = 120.0
_FARTHEST_SCENARIO_M = 500.0


def equipment_notices(site: Site, source: Source, pool: Pool | None) -> Iterator[Notice]:
    notices = [*_places(site, source, pool)]
    if item := source.equipment:
        notices += [*_proportions(item), *_relief(site, item)]
        if pool and pool.is_bund and item.phase != "gas":
            notices += _bund_size(item, pool.area_m2)
    return (notice.about(source.id) for notice in notices)


def _proportions(item: Equipment) -> Iterator[Notice]:
    if not (item.volume_m3 and item.diameter_m):
        return
    length_m = item.volume_m3 / circle_area(item.diameter_m)
    is_tank = item.kind == "tank"
    least, most = _TANK_HEIGHT_IN_DIAMETERS if is_tank else _VESSEL_LENGTH_IN_DIAMETERS
    if not least <= length_m / item.diameter_m <= most or length_m > (
        _TALLEST_TANK_M if is_tank else _LONGEST_VESSEL_M
    ):
        sizes = {"volume": item.volume_m3, "diameter": item.diameter_m, "length": length_m}
        yield warn("doubtful_equipment.tank" if is_tank else "doubtful_equipment.vessel", **sizes)


def _relief(site: Site, item: Equipment) -> Iterator[Notice]:
    if item.phase != "liquefied_gas" or not item.relief_overpressure_kpa:
        return
    temperature = site.weather.air_temp_c if item.temperature_c is None else item.temperature_c
    if item.poison:
        fluid = find_fluid(item.substance)
        saturated = fluid.saturated(temperature + ZERO_C_K).pressure_pa / 1000 - AMBIENT_KPA if fluid else 0.0
    else:
        fuel = find_fuel(item.substance, site.properties_of(item.substance))
        saturated = fuel.vapour_pressure_kpa(temperature) - AMBIENT_KPA if fuel.get("antoine") else 0.0
    if saturated > item.relief_overpressure_kpa:
        yield warn("doubtful_equipment.relief", relief=item.relief_overpressure_kpa, saturated=saturated)


def _bund_size(item: Equipment, area_m2: float) -> Iterator[Notice]:
    if not item.volume_m3:
        return
    depth_m = item.volume_m3 * (item.fill_share or 1) / area_m2
    if item.kind == "tank" and area_m2 < (base_m2 := circle_area(item.need("diameter_m"))):
        yield warn("doubtful_equipment.bund_under_base", area=area_m2, base=base_m2)
    elif depth_m > HIGHEST_BUND_WALL_M:
        yield warn("doubtful_equipment.small_bund", area=area_m2, depth=depth_m, most=HIGHEST_BUND_WALL_M)
    elif item.surface is None and depth_m < 1 / max(SPREAD_PER_M.values()):
        yield warn("doubtful_equipment.large_bund", area=area_m2, depth=1000 * depth_m)


def _places(site: Site, source: Source, pool: Pool | None) -> Iterator[Notice]:
    if source.location is None:
        return
    key = "bund" if source.bund else "spill"
    if pool and lies_apart(site, source, pool):
        yield warn("doubtful_equipment.far_pool", key=key, distance=metres_outside(site, source, source.location))
    for scenario in source.scenarios:
        if scenario.location and scenario.is_accident:
            gap_m = metres_outside(site, source, scenario.location)
            if gap_m > _FARTHEST_SCENARIO_M:
                yield warn("doubtful_equipment.far_scenario", id=scenario.id, distance=gap_m)
