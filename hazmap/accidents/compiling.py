"""From a site's scenarios to its accidents: each placed, and modelled in the drawn weather and in every class."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

from hazmap.accidents.accident import Accident, AccidentId
from hazmap.accidents.flood.compiling import flood_notices, place_flood
from hazmap.accidents.ground import OnGround
from hazmap.accidents.imported import imported_footprint
from hazmap.accidents.listing import ListedScenario
from hazmap.accidents.placement import Placement
from hazmap.accidents.point import AtPoint
from hazmap.accidents.route import OnRoute
from hazmap.climate.wind_classes import Climate
from hazmap.exposure.layer_cache import LayerCache
from hazmap.geo.frame import Frame
from hazmap.inputs.errors import InputError, Place, format_place, refuse
from hazmap.models.fire.pool_fire import PoolFire
from hazmap.models.footprint import Footprint
from hazmap.models.vapour import BurningCloud
from hazmap.risk.rings import Outcome
from hazmap.site.scenario import ImportedScenario
from hazmap.site.scenario_base import Scenario
from hazmap.substances.substance import noting_figures
from hazmap.text.catalogue import say
from hazmap.text.notices import Caveat, Notice, warn
from hazmap.weather import Weather

Modelling = Callable[[Scenario, Weather], Footprint]


def model_afresh(scenario: Scenario, weather: Weather) -> Footprint:
    return scenario.footprint(weather)


def compile_accidents(
    scenarios: Iterable[ListedScenario], climate: Climate, cache: LayerCache, modelling: Modelling = model_afresh
) -> list[Accident]:
    """Return those of the scenarios that are accidents. A climate with no classes gives them no risk."""
    accidents = []
    for listed in (each for each in scenarios if each.scenario.is_accident):
        if listed.source.is_river:
            accidents.append(_flood(listed, climate, cache))
            continue
        with listed.site.locating(*listed.place):
            if isinstance(listed.scenario, ImportedScenario):
                accident = _imported(listed, listed.scenario, climate, cache)
            else:
                accident = _windborne(listed, climate, modelling)
            require_clear_of_pole(
                accident.frame, [accident.reach_m, *(own.lethality.reach_m for own in accident.outcomes)]
            )
        accidents.append(accident)
    return accidents


def require_clear_of_pole(frame: Frame, reaches_m: Iterable[float]) -> None:
    if max(reaches_m) * 1.5 >= frame.pole_distance_m:
        raise refuse("reaches_pole")


def _flood(listed: ListedScenario, climate: Climate, cache: LayerCache) -> Accident:
    assert listed.expansion.line
    placement, footprint = place_flood(listed.site, listed.number, listed.expansion.line, listed.scenario, cache)
    is_rated = listed.scenario.frequency_per_year is not None
    notices = [*footprint.worksheet.notices, *flood_notices(placement, is_rated, with_risk=bool(climate.classes))]
    return _accident(listed, climate, placement, footprint, notices)


def _imported(listed: ListedScenario, scenario: ImportedScenario, climate: Climate, cache: LayerCache) -> Accident:
    frame, file = listed.frame, listed.site.origin.folder.open(scenario.path)
    footprint = imported_footprint(scenario, scenario.footprint(listed.site.weather.air), file, frame, cache)
    return replace(_in_every_weather(listed, climate, OnGround(frame), lambda *_: footprint), files=(file,))


def _windborne(listed: ListedScenario, climate: Climate, modelling: Modelling) -> Accident:
    placement = OnRoute(listed.expansion.line) if listed.expansion.line else AtPoint(listed.frame)
    listed = replace(listed, scenario=_at_design_temperature(listed.scenario, listed.site.weather.air, climate))
    with noting_figures() as read:
        accident = _in_every_weather(listed, climate, placement, modelling)
    if isinstance(placement, OnRoute) and (km := listed.scenario.at_km) is not None:
        accident = replace(accident, placement=placement.at(min(km, placement.line.length_m / 1000)), line=placement)
    return replace(accident, figures_read=frozenset(read))


def _at_design_temperature(scenario: Scenario, design: Weather, climate: Climate) -> Scenario:
    """Source terms are those of `weather`, so a cloud that forms there keeps its frequency in the colder classes."""
    if not (isinstance(scenario, BurningCloud) and climate.classes and scenario.forms_in(design)):
        return scenario
    if scenario.forms_in(min((wind.weather for wind in climate.classes), key=lambda air: air.air_temp_c)):
        return scenario
    return scenario.model_copy(update={"temperature_c": scenario.liquid_temp_c(design)})


def _in_every_weather(listed: ListedScenario, climate: Climate, placement: Placement, modelling: Modelling) -> Accident:
    """Classes that look alike to the model share one footprint."""
    scenario, pool = listed.scenario, listed.expansion.pool
    footprints: dict[tuple[object, ...], Footprint] = {}

    def footprint(weather: Weather, place: Place) -> Footprint:
        key = scenario.weather_key(weather)
        if key not in footprints:
            footprints[key] = _footprint(modelling, scenario, weather, place)
        return footprints[key]

    drawn = footprint(listed.site.weather.air, ("weather",))
    outcomes = tuple(
        Outcome(
            (scenario.frequency_per_year or 0.0) * wind.share,
            wind.any_way() if drawn.points_any_way else wind,
            each.lethality,
            each.indoor_lethality,
        )
        for wind in climate.classes
        if (each := footprint(wind.weather, wind.place)).lethality
    )
    notices = _notices(drawn, list(footprints.values()))
    if climate.classes:
        notices += _why_no_risk(scenario, drawn, outcomes)
    if isinstance(scenario, PoolFire) and pool and pool.elongated and scenario.area_m2 == pool.area_m2:
        notices.append(warn("outside_method_range.elongated_pool"))
    lacks_cloud = any(each.fire_method and each.fire_method.lacks_cloud for each in footprints.values())
    return replace(_accident(listed, climate, placement, drawn, notices), outcomes=outcomes, lacks_cloud=lacks_cloud)


def _accident(
    listed: ListedScenario, climate: Climate, placement: Placement, footprint: Footprint, notices: Iterable[Notice]
) -> Accident:
    site, scenario = listed.site, listed.scenario
    return Accident(
        id=AccidentId(site.origin.file or site.name, scenario.id),
        source=listed.source.id,
        scenario=scenario,
        placement=placement,
        weather=site.weather,
        climate=climate,
        footprint=footprint,
        notices=tuple(notice.about(scenario.id) for notice in notices),
    )


def _why_no_risk(scenario: Scenario, drawn: Footprint, outcomes: Sequence[Outcome]) -> list[Notice]:
    if scenario.frequency_per_year is None:
        return [warn("no_frequency.fire" if drawn.fire_method else "no_frequency.other", Caveat.NO_FREQUENCY)]
    if scenario.finds_own_risk:
        return []
    if not outcomes:
        return [warn("unknown_lethality", Caveat.UNDERSTATED)]
    is_harmless = not any(outcome.lethality.peak for outcome in outcomes)
    return [warn("no_lethality")] if is_harmless and drawn.fire_method is None else []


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
                notices.append(replace(notice, message=say("note.in_climate", text=notice.message)))
    return notices
