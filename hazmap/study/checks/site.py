"""Warnings about a site as a whole."""

import os
from collections.abc import Iterator, Sequence

from hazmap.accidents.accident import Accident, PlacedScenario
from hazmap.accidents.containment import pool_notices
from hazmap.accidents.plausibility import equipment_notices
from hazmap.accidents.toxicity import toxicity_notices
from hazmap.frequency.trees.expansion import Expansion
from hazmap.geo.crs import datum_notices, parse_crs
from hazmap.inputs.errors import format_place
from hazmap.risk.rings import turns_with_wind
from hazmap.site.schema import Site
from hazmap.substances.fuels import fuel_key
from hazmap.text.catalogue import first_few
from hazmap.text.notices import Notice, warn
from hazmap.town.site_layers import SiteLayers


def crs_notices(site: Site, accidents: Sequence[PlacedScenario]) -> list[Notice]:
    notices = [warn("placeless")] if site.is_placeless else []
    if site.grid:
        grid = site.grid.fitted()
        notices += [*grid.notices, *datum_notices(parse_crs(site.grid.crs), grid.fit.frame.lon, grid.fit.frame.lat)]
    if accidents:
        notices += datum_notices(parse_crs(site.resolved_crs), accidents[0].frame.lon, accidents[0].frame.lat)
    return notices


def input_notices(site: Site) -> Iterator[Notice]:
    """Yield what is doubtful in the site file and its tables."""
    yield from (warn("doubtful_comma", place=format_place(place)) for place in site.origin.doubtful_lists)
    yield from (notice for table in site.origin.tables for notice in table.notices)
    yield from _population_notices(site)
    if site.weather.planning == "sp165":
        yield warn("assumed.sp165_weather")
    if unused := _unused_substances(site):
        yield warn("unused_substance", names=first_few(unused))


def source_notices(site: Site, expansions: Sequence[Expansion], accidents: Sequence[Accident]) -> Iterator[Notice]:
    """Yield what is doubtful in the sources: their poisons, sizes, places and bunds."""
    yield from toxicity_notices(site, expansions, accidents)
    for source, expansion in zip(site.sources, expansions, strict=True):
        yield from equipment_notices(site, source, expansion.pool)
        yield from pool_notices(site, source, expansion.pool, expansion.spreads_a_pool)


def _population_notices(site: Site) -> Iterator[Notice]:
    layers = [layer.spec for layer in SiteLayers(site).population]
    if not layers:
        yield warn("no_population.town" if site.town else "no_population.site")
    residents = [layer for layer in layers if layer.group == "public"]
    if len(residents) > 1 and any(not layer.path for layer in residents):
        yield warn("estimated_population.even_beside_layers")
    seen = []
    for layer in (layer for layer in layers if layer.path):
        path = os.path.normcase(os.path.normpath(layer.path.replace("\\", "/")))
        if (plain := layer.model_copy(update={"path": path})) in seen:
            yield warn("repeated_layer", path=layer.path)
        seen.append(plain)


def _unused_substances(site: Site) -> list[str]:
    used = set(map(fuel_key, _substances_in_use(site))) if site.substances else set()
    return [name for name in site.substances if fuel_key(name) not in used]


def _substances_in_use(site: Site) -> Iterator[str]:
    for source in site.sources:
        if source.equipment:
            yield source.equipment.substance
        yield from filter(None, (scenario.substance_name for scenario in source.scenarios))


def weather_notices(site: Site, accidents: Sequence[Accident]) -> list[Notice]:
    windborne = (o for accident in accidents if not accident.footprint.points_any_way for o in accident.deadly_outcomes)
    # A flame that stands upright in this wind would lean in another.
    speed_matters = any(
        accident.deadly_outcomes and "wind_speed_m_s" in accident.scenario.weather_inputs for accident in accidents
    )
    if site.climate is None and (speed_matters or any(turns_with_wind(outcome.lethality) for outcome in windborne)):
        return [warn("single_weather")]
    return []


def calm_notices(site: Site, accidents: Sequence[PlacedScenario]) -> Iterator[Notice]:
    """A zone that is not round must be drawn pointing somewhere, even with no wind to point it."""
    for accident in () if site.weather.wind_speed_m_s else accidents:
        points = any(zone.shape.kind in ("sector", "ellipse") for zone in accident.footprint.zones)
        if points and not accident.footprint.points_any_way:
            yield warn("assumed.calm_direction", bearing=float(site.weather.wind_from_deg)).about(accident.name)
