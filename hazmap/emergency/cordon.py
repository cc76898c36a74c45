"""The roads that an accident cuts, and the posts at which to close them."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from hazmap.accidents.accident import Accident
from hazmap.consequences.impact import Impact
from hazmap.exposure.places.roads import Cut, Roads, posts_round, roads_cut
from hazmap.exposure.zones import CountedZones
from hazmap.geo.frame import LonLat

# A post is called unsafe from these chances of death and of injury. The standard outer zones stay below both.
_DEATH_CHANCE, _INJURY_CHANCE = 1e-4, 0.01
# A little beyond the edge, so that a cloud which ends exactly there is not taken to go on.
_BEYOND = 1.02
# Air is changed so fast that the dose indoors is the dose outdoors.
_OPEN_AIR_CHANGES_PER_H = 1e4


@dataclass(frozen=True)
class Cordon:
    cuts: list[Cut] | None
    """The roads that run through the zones as they are drawn. None where that is unknown."""
    posts: dict[tuple[str, str], list[LonLat]] = field(default_factory=dict)
    """By each road's name and kind."""
    is_unsafe: bool = False
    """Whether people may still be harmed where the posts stand."""
    lacks_posts: bool = False
    """Whether the layer of roads ends within the reach, so that some posts could not be placed."""


def cordon(accident: Accident, zones: CountedZones, impact: Impact, roads: Sequence[Roads]) -> Cordon:
    """The wind may turn while a post is manned, so posts stand on the edge of all that any wind may bring."""
    if not (roads and accident.extent_is_known):
        return Cordon(cuts=None)
    if zones.whole is None:
        return Cordon(cuts=[])
    reach = impact.any_wind.area if impact.any_wind else zones.whole
    posts = posts_round(roads, reach)
    runs_off = any(reach.intersects(layer.outermost_points) for layer in roads)
    is_unsafe = bool(posts or runs_off) and _harms_beyond_zones(accident)
    return Cordon(roads_cut(roads, zones.geometries, zones.whole), posts, is_unsafe, runs_off)


def _harms_beyond_zones(accident: Accident) -> bool:
    """That is so where only high thresholds are drawn, or where a cloud is still travelling at its zone's edge."""
    if not accident.placement.follows_wind:
        return False
    footprint = accident.footprint
    x, y = np.array([_BEYOND * accident.reach_m]), np.zeros(1)
    effects = footprint.effects(x, y)
    return bool(
        (footprint.lethality and footprint.lethality.at(x, y)[0] >= _DEATH_CHANCE)
        or any(criterion.chance(effects)[0] >= _INJURY_CHANCE for criterion in footprint.injury_rules.criteria)
        or (footprint.toxic and footprint.toxic.indoor_doses(x, _OPEN_AIR_CHANGES_PER_H)[0] > 1)
    )
