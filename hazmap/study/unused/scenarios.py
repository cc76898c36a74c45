"""The keys of a typed scenario that nothing reads, given its other keys and the rest of the site."""

from collections.abc import Iterator, Sequence
from typing import cast

from hazmap.accidents.accident import PlacedScenario
from hazmap.climate.wind_classes import Climate
from hazmap.inputs.unused import unused
from hazmap.models.base import ModelRun
from hazmap.site.scenario_base import Scenario
from hazmap.site.schema import Site
from hazmap.text.notices import Notice, warn

_OF_THE_PLAN = ("cause", "countermeasures", "hazard_class", "damage_rub")


def unused_in_scenarios(site: Site, scenarios: Sequence[PlacedScenario], climate: Climate) -> Iterator[Notice]:
    typed = {scenario.id: scenario for source in site.sources for scenario in source.scenarios}
    uncertain = site.monte_carlo.uncertain if site.monte_carlo else {}
    has_wind = any(air.wind_speed_m_s for air in (site.weather.air, *(entry.weather for entry in climate.classes)))
    for placed in scenarios:
        run = ModelRun(placed.footprint, site.weather.air, has_wind)
        if placed.name in typed:
            yield from (notice.about(placed.name) for notice in _unused(site, typed[placed.name], placed.scenario, run))
        for key, limits in uncertain.get(placed.name, {}).items():
            drawn = placed.scenario.model_copy(update={key: limits[-1]})
            idle = (
                cast(list[str], notice.message.params["keys"]) for notice in _unused(site, drawn, placed.scenario, run)
            )
            if any(key in keys for keys in idle):
                yield warn("unused_input.idle_range", keys=f"monte_carlo.uncertain.{key}").about(placed.name)


def _unused(site: Site, typed: Scenario, completed: Scenario, run: ModelRun) -> Iterator[Notice]:
    if not typed.is_accident:
        yield from unused(typed, "not_an_accident", *_OF_THE_PLAN)
    elif site.plan is None:
        yield from unused(typed, "no_plan", *_OF_THE_PLAN)
    if run.footprint.fire_method is None or completed.frequency_per_year is None:
        yield from unused(typed, "no_fire_frequency", "outcome")
    yield from typed.unused_inputs(completed, run)
