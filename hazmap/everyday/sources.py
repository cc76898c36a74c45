"""A site's everyday scenarios in their places."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cache, partial

import numpy as np

from hazmap.accidents.accident import PlacedScenario
from hazmap.accidents.compiling import require_clear_of_pole
from hazmap.accidents.ground import FixedShape, OnGround
from hazmap.accidents.listing import ListedScenario
from hazmap.accidents.placement import Effects
from hazmap.accidents.point import AtPoint
from hazmap.arrays import FloatArray
from hazmap.everyday.soil import soil_footprint
from hazmap.everyday.sums import Sum, sum_of
from hazmap.exposure.layer_cache import LayerCache
from hazmap.inputs.errors import refuse
from hazmap.site.schema import Site
from hazmap.site.surveys import SoilSurvey


@dataclass(frozen=True, eq=False, kw_only=True)
class EverydaySource(PlacedScenario):
    sum_name: str | None = None
    """Sources with the same name here show the zones of one sum."""

    def effects_at(self, lon: FloatArray, lat: FloatArray) -> Effects:
        """Its lethality is known to be zero, where an accident's without a field would be unknown."""
        return super().effects_at(lon, lat) | {"lethality": np.zeros(len(lon))}


def everyday_sources(scenarios: Iterable[ListedScenario], whole_site: Site, layers: LayerCache) -> list[EverydaySource]:
    """Return those of the scenarios that are no accidents. Noise and air pollution are summed over `whole_site`."""
    sum_once = cache(partial(sum_of, whole_site))
    sources = []
    for listed in (each for each in scenarios if not each.scenario.is_accident):
        with listed.site.locating(*listed.place):
            sources.append(_placed(listed, sum_once, layers))
    return sources


def _placed(listed: ListedScenario, sum_of_model: Callable[[str], Sum], layers: LayerCache) -> EverydaySource:
    site, scenario, frame = listed.site, listed.scenario, listed.frame
    if listed.expansion.line:
        raise refuse("not_beside", "model", key=scenario.model, other="route")
    if scenario.frequency_per_year is not None:
        raise refuse("everyday_in_tree", id=scenario.id)
    if isinstance(scenario, SoilSurvey):
        (footprint, files), sum_name = soil_footprint(site, scenario, frame, layers), None
    else:
        footprint, files, sum_name = sum_of_model(scenario.model).seen_from(frame), (), scenario.model
    is_fixed = any(isinstance(zone.shape, FixedShape) for zone in footprint.zones)
    source = EverydaySource(
        source=listed.source.id,
        scenario=scenario,
        placement=OnGround(frame) if is_fixed else AtPoint(frame),
        weather=site.weather,
        footprint=footprint,
        notices=tuple(notice.about(scenario.id) for notice in footprint.worksheet.notices),
        files=files,
        sum_name=sum_name,
    )
    require_clear_of_pole(frame, [source.reach_m])
    return source
