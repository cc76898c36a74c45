"""What a receptor at one point of the map would get from `run`."""

import numpy as np
import shapely
from typing_extensions import TypedDict

from hazmap.accidents.accident import PlacedScenario
from hazmap.accidents.footprint_cache import LatestSite
from hazmap.accidents.toxicity import toxicity_notices
from hazmap.climate.wind_classes import Climate, climate_of
from hazmap.consequences.clouds import passing_clouds
from hazmap.consequences.receptors import assess_points
from hazmap.exposure.layer_cache import LayerCache
from hazmap.geo.frame import Frame
from hazmap.site.schema import Site
from hazmap.study.checks.risk import risk_notices
from hazmap.study.checks.site import crs_notices, weather_notices
from hazmap.study.opening import compile_site
from hazmap.study.summary.clouds import cloud_histories
from hazmap.study.summary.layout import CloudHistory, Contributor, WarningRow
from hazmap.study.summary.risk import contributors
from hazmap.study.summary.warnings import warning_rows
from hazmap.text.language import Language
from hazmap.text.phrases import Phrases

# About a millimetre, so that the source itself lies in its sector.
_TOUCH_DEG = 1e-8
# A drawn outline runs a little outside the true one.
_OUTLINE_SLACK = 1.05
_LATEST_SITE = LatestSite()


class Probe(TypedDict):
    risk_per_year: float | None
    """None unless some scenario has both a frequency and a known lethality."""
    ranking: list[Contributor]
    effects: dict[str, dict[str, float | None]]
    zones: dict[str, str]
    """For each scenario whose zones hold the point, the title of the most severe."""
    distance_m: dict[str, float]
    """For a flood it runs along the river, and is left out for a point that is not beside it."""
    clouds: list[CloudHistory]
    """The toxic clouds that reach the point, worst first."""
    warnings: list[WarningRow]


def probe(site: Site, cache: LayerCache, lang: Language, lon: float, lat: float) -> Probe:
    climate = _climate(site, cache)
    with _LATEST_SITE.modelling() as modelling:
        compiled = compile_site(site, climate, cache, modelling=modelling)
    scenarios, accidents, name = compiled.scenarios, compiled.accidents, f"{lon:.5f} {lat:.5f}"
    points, notices = assess_points({name: Frame(lon, lat)}, scenarios, accidents)
    notices += [*climate.notices, *compiled.notices, *toxicity_notices(site, compiled.expansions, accidents)]
    notices += [*risk_notices(site, accidents), *crs_notices(site, scenarios), *weather_notices(site, accidents)]
    distances = {each: float(each.placement.distances_m(np.array([lon]), np.array([lat]))[0]) for each in scenarios}
    near = (each for each in scenarios if distances[each] <= each.reach_m * _OUTLINE_SLACK)
    found, rated = points[name], (each for each in accidents if each.frequency_per_year is not None)
    is_known = any(each.outcomes or found.effects[each]["lethality"] is not None for each in rated)
    return Probe(
        risk_per_year=found.risk_per_year if is_known else None,
        ranking=contributors(found.ranking),
        effects={each.name: effects for each, effects in found.effects.items()},
        zones={each.name: title for each in near if (title := _zone_at(each, shapely.Point(lon, lat), lang))},
        distance_m={each.name: distance for each, distance in distances.items() if np.isfinite(distance)},
        clouds=cloud_histories(passing_clouds(found, site.plan), Phrases(lang)),
        warnings=warning_rows(notices, lang),
    )


def _zone_at(accident: PlacedScenario, point: shapely.Point, lang: Language) -> str | None:
    for zone in accident.footprint.zones:
        if accident.frame.place(accident.outline(zone)).dwithin(point, _TOUCH_DEG):
            return zone.title.text(lang)
    return None


def _climate(site: Site, cache: LayerCache) -> Climate:
    if not (site.climate and site.climate.archive):
        return climate_of(site)
    with site.locating("climate", "archive"):
        file = site.origin.folder.open(str(site.climate.archive))
    # All else that `climate_of` reads beside an archive. The first source places the sun.
    place = (site.resolved_crs, site.sources[0].anchor)
    settings = (site.climate, place, site.weather.air)
    return cache.get(file, "climate", lambda: climate_of(site), settings)
