"""What a source's bund or spill does to the scenarios that are typed under it."""

import math
from collections.abc import Iterator
from typing import Any

from hazmap.models.fire.pool_fire import PoolFire
from hazmap.models.leak import POOL_KEYS, Leak
from hazmap.models.toxic_rd52.model import SPILL_KEYS, ToxicRd52
from hazmap.release.discharge import circle_area
from hazmap.release.pools import Pool
from hazmap.site.pools import lies_apart, metres_outside
from hazmap.site.scenario_base import Scenario
from hazmap.site.schema import Site
from hazmap.site.source import Source
from hazmap.text.notices import Notice, warn

# A size that is typed twice may be rounded differently.
_SAME_AREA = 0.02


def pool_inputs(site: Site, source: Source, pool: Pool | None, scenario: Scenario) -> dict[str, Any]:
    """Return the inputs that a scenario takes from its source's bund or spill."""
    if pool is None:
        return {}
    if isinstance(scenario, PoolFire) and not scenario.given("area_m2", "diameter_m"):
        return {"area_m2": pool.area_m2, "location": scenario.location or pool.centre}
    if isinstance(scenario, ToxicRd52) and not _why_not_held(site, source, pool, scenario):
        return {"bund_area_m2": pool.area_m2}
    if isinstance(scenario, Leak) and scenario.may_spill and not _why_leak_not_held(site, source, pool, scenario):
        return {"bund_area_m2" if pool.is_bund else "spill_area_m2": pool.area_m2}
    return {}


def pool_notices(site: Site, source: Source, pool: Pool | None, used_by_equipment: bool) -> Iterator[Notice]:
    """Warn of each scenario that disregards the bund or spill, and of one that nothing takes."""
    if pool is None:
        return
    key = "bund" if pool.is_bund else "spill"
    notices = [*_disregarding(site, source, pool, key)]
    is_used = used_by_equipment or any(_takes(site, source, pool, scenario) for scenario in source.scenarios)
    yield from notices if notices or is_used else [warn("unused_input.no_pool", keys=key).about(source.id)]


def _disregarding(site: Site, source: Source, pool: Pool, key: str) -> Iterator[Notice]:
    for scenario in source.scenarios:
        if isinstance(scenario, ToxicRd52) and scenario.spills and not _takes(site, source, pool, scenario):
            yield warn(f"unused_input.{_why_not_held(site, source, pool, scenario)}", keys=key).about(scenario.id)
        elif isinstance(scenario, Leak) and scenario.may_spill and not _takes(site, source, pool, scenario):
            yield warn(f"unused_input.{_why_leak_not_held(site, source, pool, scenario)}", keys=key).about(scenario.id)
        elif isinstance(scenario, PoolFire) and _own_area_m2(scenario) > pool.area_m2 * (1 + _SAME_AREA):
            sizes = {"own": _own_area_m2(scenario), "area": pool.area_m2}
            yield warn("unused_input.larger_pool", keys=key, **sizes).about(scenario.id)


def _takes(site: Site, source: Source, pool: Pool, scenario: Scenario) -> bool:
    """Tell whether a scenario has the pool's size, from the source or typed again."""
    is_repeated = math.isclose(_own_area_m2(scenario), pool.area_m2, rel_tol=_SAME_AREA)
    return is_repeated or bool(pool_inputs(site, source, pool, scenario))


def _own_area_m2(scenario: Scenario) -> float:
    if isinstance(scenario, PoolFire):
        return scenario.area_m2 or circle_area(scenario.diameter_m or 0)
    if isinstance(scenario, Leak):
        return scenario.bund_area_m2 or scenario.spill_area_m2 or 0.0
    return (scenario.bund_area_m2 or 0.0) if isinstance(scenario, ToxicRd52) else 0.0


def _lies_outside(site: Site, source: Source, pool: Pool, scenario: Scenario) -> bool:
    return metres_outside(site, source, scenario.location) > 0 if scenario.location else lies_apart(site, source, pool)


def _why_leak_not_held(site: Site, source: Source, pool: Pool, scenario: Leak) -> str | None:
    assert isinstance(scenario, Scenario)
    if scenario.given(*POOL_KEYS):
        return "own_pool"
    return "leak_outside_pool" if _lies_outside(site, source, pool, scenario) else None


def _why_not_held(site: Site, source: Source, pool: Pool, scenario: ToxicRd52) -> str | None:
    """Return which warning applies, or None if the pool holds the toxic spill."""
    if not scenario.spills:
        return "no_pool"
    if scenario.stock_t:
        return "whole_stock"
    assert isinstance(scenario, Scenario)
    uncertain = site.monte_carlo.uncertain.get(scenario.id, {}) if site.monte_carlo else {}
    if scenario.given(*SPILL_KEYS) or uncertain.keys() & SPILL_KEYS:
        return "own_layer"
    if _lies_outside(site, source, pool, scenario):
        return "outside_pool"
    # A bund only limits a spill, and cannot spread it thinner than open ground would.
    return "wide_bund" if pool.is_bund and pool.area_m2 > scenario.free_spill_m2(site.weather.air) else None
