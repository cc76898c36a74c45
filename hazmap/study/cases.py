"""Each scenario's footprints: in the weather that is drawn, and in every class of the climate."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from hazmap.geo.frame import Frame
from hazmap.geo.route import Route
from hazmap.inputs.errors import InputError, Place, format_place, refuse
from hazmap.models.base import Footprint
from hazmap.models.burning import Burning
from hazmap.models.fire.pool_fire import PoolFire
from hazmap.models.fuels import find_fuel, noting_figures
from hazmap.models.indoor_fire.model import IndoorFire
from hazmap.models.plume.model import Plume
from hazmap.models.vapour import BurningCloud
from hazmap.models.weather import Weather
from hazmap.risk.climate import Climate
from hazmap.risk.rings import Outcome
from hazmap.risk.trees.expansion import Expansion
from hazmap.site.pools import Pool
from hazmap.site.scenario import ImportedScenario
from hazmap.site.scenario_base import Scenario
from hazmap.site.schema import Site
from hazmap.site.source import Source
from hazmap.study.case import Case
from hazmap.study.containment import pool_inputs
from hazmap.study.imported import imported_footprint
from hazmap.study.layer_cache import LayerCache
from hazmap.text.catalogue import say
from hazmap.text.notices import Notice, warn

if TYPE_CHECKING:
    from hazmap.study.everyday.footprints import Sums

Modelling = Callable[[Scenario, Weather], Footprint]


def cases_of(
    site: Site,
    expansions: Sequence[Expansion],
    climate: Climate,
    cache: LayerCache,
    only: Collection[str] | None = None,
    modelling: Modelling = lambda scenario, weather: scenario.footprint(weather),
    whole_site: Site | None = None,
) -> list[Case]:
    """Return the site's scenarios, or `only` those with these ids.

    Where `site` is a part of `whole_site`, noise and air pollution are still summed over the whole.
    """
    cases = []
    sums: Sums = {}
    for number, (typed, expansion) in enumerate(zip(site.sources, expansions, strict=True)):
        if not expansion.source.scenarios:
            continue
        route, frequencies = expansion.route, expansion.frequencies()
        home = route.frame if route else site.frame_at(typed.anchor)
        for index, listed in enumerate(expansion.source.scenarios):
            if only is not None and listed.id not in only:
                continue
            place = ("scenarios", index) if index < len(typed.scenarios) else ("equipment",)
            with site.locating("sources", number, *place):
                scenario = _completed(site, typed, listed, expansion.pool, frequencies.get(listed.id))
            if route and typed.is_river:
                cases.append(_flood_case(site, number, route, scenario, cache))
                continue
            with site.locating("sources", number, *place):
                frame = site.frame_at(scenario.location) if scenario.location else home
                if not scenario.is_accident:
                    if route:
                        raise refuse("not_beside", "model", key=scenario.model, other="route")
                    case = _everyday_case(whole_site or site, typed.id, frame, scenario, cache, sums)
                elif isinstance(scenario, ImportedScenario):
                    case = _imported_case(site, climate, typed.id, frame, scenario, cache)
                else:
                    scenario = _at_design_temperature(scenario, site.weather.air, climate)
                    with noting_figures() as read:
                        case = _case(site, climate, typed.id, frame, scenario, expansion.pool, modelling)
                    case = replace(case, route=route, figures_read=frozenset(read))
                _require_clear_of_pole(case)
            cases.append(case)
    return cases


def _require_clear_of_pole(case: Case) -> None:
    reach_m = max([case.reach_m, *(outcome.lethality.reach_m for outcome in case.outcomes)])
    if reach_m * 1.5 >= case.frame.pole_distance_m:
        raise refuse("reaches_pole")


def _imported_case(
    site: Site, climate: Climate, source: str, frame: Frame, scenario: ImportedScenario, cache: LayerCache
) -> Case:
    file = site.origin.folder.open(scenario.path)
    footprint = imported_footprint(scenario, scenario.footprint(site.weather.air), file, frame, cache)
    return replace(_case(site, climate, source, frame, scenario, None, lambda *_: footprint), files=(file,))


def _everyday_case(site: Site, source: str, frame: Frame, scenario: Scenario, cache: LayerCache, sums: "Sums") -> Case:
    # Imported here, so that a site of accidents alone does not pay for it.
    from hazmap.study.everyday.footprints import everyday_footprint

    if scenario.frequency_per_year is not None:
        raise refuse("everyday_in_tree", id=scenario.id)
    footprint, files = everyday_footprint(site, scenario, frame, cache, sums)
    notices = tuple(notice.about(scenario.id) for notice in footprint.worksheet.notices)
    return Case(source, frame, scenario, footprint, (), notices, files=files)


def _flood_case(site: Site, source: int, river: Route, scenario: Scenario, cache: LayerCache) -> Case:
    # Imported here, so that a site with no dam does not pay for it.
    from hazmap.study.flood_cases import flood_of

    flood, footprint, notices = flood_of(site, source, river, scenario, cache)
    about = tuple(notice.about(scenario.id) for notice in notices)
    return Case(site.sources[source].id, flood.river.frame, scenario, footprint, (), about, flood=flood)


def _completed(site: Site, source: Source, scenario: Scenario, pool: Pool | None, frequency: float | None) -> Scenario:
    """Add the tree's frequency, the site's edition and properties, and the size of the source's pool."""
    update: dict[str, Any] = {} if frequency is None else {"frequency_per_year": frequency}
    if isinstance(scenario, Burning):
        if "edition" not in scenario.model_fields_set:
            update["edition"] = site.edition
        if scenario.fuel and (shared := site.properties_of(scenario.fuel)):
            own = scenario.properties.model_dump(exclude_none=True) if scenario.properties else {}
            update["properties"] = shared.model_copy(update=own)
    if isinstance(scenario, Plume) and (shared := site.properties_of(scenario.substance)):
        fuel = find_fuel(scenario.substance, shared)
        changed = [key for key in ("molar_mass_g_mol", "lfl_pct") if shared.given(key, "based_on")]
        update |= {key: fuel.get(key) for key in changed if not scenario.given(key)}
    return scenario.model_copy(update=update | pool_inputs(site, source, pool, scenario))


def _at_design_temperature(scenario: Scenario, design: Weather, climate: Climate) -> Scenario:
    """Source terms are those of `weather`, so a cloud that forms there keeps its frequency in the colder classes."""
    if not (isinstance(scenario, BurningCloud) and climate.classes and scenario.forms_in(design)):
        return scenario
    if scenario.forms_in(min((wind.weather for wind in climate.classes), key=lambda air: air.air_temp_c)):
        return scenario
    return scenario.model_copy(update={"temperature_c": scenario.liquid_temp_c(design)})


def _case(
    site: Site, climate: Climate, source: str, frame: Frame, scenario: Scenario, pool: Pool | None, modelling: Modelling
) -> Case:
    footprints: dict[tuple[object, ...], Footprint] = {}

    def footprint(weather: Weather, place: Place) -> Footprint:
        key = scenario.weather_key(weather)
        if key not in footprints:
            footprints[key] = _footprint(modelling, scenario, weather, place)
        return footprints[key]

    drawn = footprint(site.weather.air, ("weather",))
    frequency = scenario.frequency_per_year or 0.0
    outcomes = tuple(
        Outcome(
            frequency * wind.share,
            wind.any_way() if drawn.points_any_way else wind,
            each.lethality,
            each.indoor_lethality,
        )
        for wind in climate.classes
        if (each := footprint(wind.weather, wind.place)).lethality
    )
    notices = _notices(drawn, list(footprints.values()))
    if scenario.frequency_per_year is None:
        notices.append(warn("no_frequency.fire" if drawn.edition else "no_frequency.other"))
    elif isinstance(scenario, IndoorFire):
        pass  # Its risk is among its own values, and no part of the outdoor field.
    elif not outcomes:
        notices.append(warn("unknown_lethality"))
    elif drawn.edition is None and not any(outcome.lethality.peak for outcome in outcomes):
        notices.append(warn("no_lethality"))
    if isinstance(scenario, PoolFire) and pool and pool.elongated and scenario.area_m2 == pool.area_m2:
        notices.append(warn("outside_method_range.elongated_pool"))
    return Case(source, frame, scenario, drawn, outcomes, tuple(notice.about(scenario.id) for notice in notices))


def _footprint(modelling: Modelling, scenario: Scenario, weather: Weather, place: Place) -> Footprint:
    try:
        return modelling(scenario, weather)
    except InputError as error:
        if error.message.key != "error.impossible_weather":
            raise
        raise InputError(say("error.in_weather", cause=error.message, weather=format_place(place))) from None


def _notices(drawn: Footprint, footprints: list[Footprint]) -> list[Notice]:
    """Return the drawn weather's warnings, and once each those that only other classes of the climate raise."""
    notices = list(drawn.worksheet.notices)
    seen = {notice.message.key for notice in notices}
    for footprint in footprints:
        for notice in footprint.worksheet.notices:
            if notice.message.key not in seen:
                seen.add(notice.message.key)
                notices.append(Notice(notice.code, say("note.in_climate", text=notice.message)))
    return notices
