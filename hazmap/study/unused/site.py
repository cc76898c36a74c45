"""The keys of a site, and of its sources, that serve something which it does not have."""

from collections.abc import Iterator, Sequence

from hazmap.accidents.accident import Accident, PlacedScenario
from hazmap.climate.wind_classes import Climate
from hazmap.frequency.trees.expansion import Expansion
from hazmap.inputs.unused import unused
from hazmap.site.marks import source_points
from hazmap.site.schema import Site
from hazmap.site.weather import DISPERSION_KEYS
from hazmap.study.unused.fuels import unused_figures
from hazmap.study.unused.plan import unused_in_plan
from hazmap.study.unused.prices import unused_prices
from hazmap.study.unused.scenarios import unused_in_scenarios
from hazmap.text.notices import Notice, warn


def unused_notices(
    site: Site,
    expansions: Sequence[Expansion],
    scenarios: Sequence[PlacedScenario],
    accidents: Sequence[Accident],
    climate: Climate,
) -> Iterator[Notice]:
    """Warn of every key that changes nothing. It takes a whole run's accidents, for any one of them may need a key."""
    yield from unused_in_scenarios(site, scenarios, climate)
    yield from unused_figures(site, expansions, accidents)
    yield from unused_prices(site, accidents)
    for log in site.failure_logs:
        yield from (notice.about(log.id) for notice in unused(log, "no_times", "fit") if log.total_h)
    yield from _of_weather(site, scenarios)
    yield from unused_incident(site)
    for rule in (_of_layers, _of_fire_safety, _of_sources, unused_in_plan):
        yield from rule(site, accidents)


def unused_incident(site: Site) -> Iterator[Notice]:
    if site.incident:
        yield warn("unused_input.incident")


def _of_weather(site: Site, accidents: Sequence[PlacedScenario]) -> Iterator[Notice]:
    classes = (site.climate and site.climate.classes) or ()
    dispersing = [accident.scenario for accident in accidents if "pasquill" in accident.scenario.weather_inputs]
    if not dispersing:
        yield from unused(site.weather, "no_dispersion", *DISPERSION_KEYS, within="weather")
    elif not any("humidity_pct" in accident.footprint.worksheet.step_names for accident in accidents):
        yield from unused(site.weather, "no_mixture", "humidity_pct", "pressure_kpa", within="weather")
    if not any(scenario.is_accident for scenario in dispersing):
        for entry in classes:
            yield from unused(entry, "no_dispersion", "pasquill", within="climate.classes")
    day_differs = any(
        (layer.present_day_pct, layer.indoors_day_pct) != (layer.present_night_pct, layer.indoors_night_pct)
        for layer in site.population
    )
    if site.weather.stability and not day_differs:
        yield from unused(site.weather, "same_by_night", "time_of_day", within="weather")
    has_calm = site.climate and site.climate.rose and site.climate.rose["calm"]
    if classes and not has_calm and all(entry.period for entry in classes):
        yield from unused(site.climate, "own_periods", "day_share", within="climate")


def _of_layers(site: Site, accidents: Sequence[Accident]) -> Iterator[Notice]:
    if not any(accident.footprint.flood for accident in accidents):
        yield from unused(site, "no_flood", "terrain")
        for houses in site.buildings:
            yield from unused(houses, "no_flood", "construction", within="buildings")
    yield from unused(site.terrain, "not_a_table", "east_field", "north_field", within="terrain")
    if site.plan is None:
        yield from unused(site, "no_plan", "roads", *(() if site.prices else ("buildings",)))
    if not any(accident.footprint.toxic for accident in accidents):
        for people in site.population:
            yield from unused(people, "no_shelter", "indoors_day_pct", "indoors_night_pct", within="population")


def _of_fire_safety(site: Site, accidents: Sequence[Accident]) -> Iterator[Notice]:
    if not any(accident.is_fire and accident.frequency_per_year is not None for accident in accidents):
        yield from unused(site, "no_verdicts", "areas", "staff")
        for receptor in site.receptors:
            yield from (notice.about(receptor.id) for notice in unused(receptor, "no_verdicts", "off_site"))
    scenarios = (scenario for source in site.sources for scenario in source.scenarios)
    is_followed = any(scenario.follows_edition(site.edition) for scenario in scenarios)
    if not (is_followed or any(source.equipment for source in site.sources)):
        yield from unused(site, "no_follower", "edition")
    for effect in ("heat_flux_kw_m2", "overpressure_kpa"):
        if len(site.sources) == 1 or not any(accident.footprint.escalation_effect == effect for accident in accidents):
            yield from unused(site.domino, "no_domino", effect, within="domino")


def _of_sources(site: Site, accidents: Sequence[Accident]) -> Iterator[Notice]:
    burning = {accident.source for accident in accidents if accident.is_fire and accident.risk_placement.has_one_place}
    judged = {source.installation or source.id for source in site.sources if source.id in burning}
    points = source_points(site)
    striking = {accident.source for accident in accidents if accident.footprint.escalation_effect}
    for source in site.sources:
        if (source.installation or source.id) not in judged:
            is_target = source.id in points and len(striking) > (source.id in striking)
            keys = ("installation", "hot_process", *(() if is_target else ("diameter_m",)))
            yield from (notice.about(source.id) for notice in unused(source, "no_category", *keys))
