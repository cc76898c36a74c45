"""What a receptor at one point of the map would get from `run`."""

import numpy as np
import shapely
from typing_extensions import TypedDict

from hazmap.accidents.accident import PlacedScenario
from hazmap.exposure.layer_cache import LayerCache
from hazmap.geo.frame import Frame
from hazmap.risk.climate import Climate, climate_of
from hazmap.site.schema import Site
from hazmap.study.receptors import assess_points
from hazmap.study.risk_notices import risk_notices
from hazmap.study.scenarios import compile_site
from hazmap.study.site_notices import crs_notices, weather_notices
from hazmap.study.summary import Contributor, WarningRow
from hazmap.study.tables import warning_rows
from hazmap.study.toxicity import toxicity_notices
from hazmap.text.language import Language

# About a millimetre, so that the source itself lies in its sector.
_TOUCH_DEG = 1e-8
# A drawn outline runs a little outside the true one.
_OUTLINE_SLACK = 1.05


class Probe(TypedDict):
    risk_per_year: float | None
    """None unless some scenario has both a frequency and a known lethality."""
    ranking: list[Contributor]
    effects: dict[str, dict[str, float | None]]
    zones: dict[str, str]
    """For each scenario whose zones hold the point, the title of the most severe."""
    distance_m: dict[str, float]
    """For a flood it runs along the river, and is left out for a point that is not beside it."""
    warnings: list[WarningRow]


def probe(site: Site, cache: LayerCache, lang: Language, lon: float, lat: float) -> Probe:
    climate = _climate(site, cache)
    compiled = compile_site(site, climate, cache, lang)
    expansions, cases, accidents = compiled.expansions, compiled.scenarios, compiled.accidents
    name = f"{lon:.5f} {lat:.5f}"
    found, notices = assess_points({name: Frame(lon, lat)}, cases, accidents)
    for parts in ([climate], expansions, cases):
        notices += [notice for part in parts for notice in part.notices]
    notices += [*toxicity_notices(site, expansions, accidents), *risk_notices(site, accidents)]
    distances = {case.name: float(case.placement.distances_m(np.array([lon]), np.array([lat]))[0]) for case in cases}
    near = (case for case in cases if distances[case.name] <= case.reach_m * _OUTLINE_SLACK)
    rated = (case for case in accidents if case.frequency_per_year is not None)
    is_known = any(case.outcomes or found[name]["effects"][case.name]["lethality"] is not None for case in rated)
    return Probe(
        risk_per_year=found[name]["risk_per_year"] if is_known else None,
        ranking=found[name]["ranking"],
        effects=found[name]["effects"],
        zones={case.name: title for case in near if (title := _zone_at(case, shapely.Point(lon, lat), lang))},
        distance_m={id_: distance for id_, distance in distances.items() if np.isfinite(distance)},
        warnings=warning_rows([*notices, *crs_notices(site, cases), *weather_notices(site, accidents)], lang),
    )


def _zone_at(case: PlacedScenario, point: shapely.Point, lang: Language) -> str | None:
    for zone in case.footprint.zones:
        if case.frame.place(case.outline(zone)).dwithin(point, _TOUCH_DEG):
            return zone.title.text(lang)
    return None


def _climate(site: Site, cache: LayerCache) -> Climate:
    if not (site.climate and site.climate.archive):
        return climate_of(site)
    with site.locating("climate", "archive"):
        file = site.origin.folder.open(str(site.climate.archive))
    # All else that `climate_of` reads beside an archive. The first source places the sun.
    place = (site.resolved_crs, site.sources[0].anchor)
    settings = (site.climate, place, site.weather.air_temp_c, site.weather.roughness_m)
    return cache.get(file, "climate", lambda: climate_of(site), settings)
