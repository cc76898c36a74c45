"""The roads that an accident cuts, and the posts at which to close them."""

from collections.abc import Sequence

import numpy as np
import shapely

from hazmap.accidents.accident import Accident
from hazmap.exposure.places.roads import Roads, posts_round, roads_cut
from hazmap.exposure.zones import CountedZones
from hazmap.study.plan.summary import Approach, Closure, Cordon
from hazmap.text.phrases import Phrases

# A post is called unsafe from these chances of death and of injury. The standard outer zones stay below both.
_DEATH_CHANCE, _INJURY_CHANCE = 1e-4, 0.01
# A little beyond the edge, so that a cloud which ends exactly there is not taken to go on.
_BEYOND = 1.02
# Air is changed so fast that the dose indoors is the dose outdoors.
_OPEN_AIR_CHANGES_PER_H = 1e4


def cordon(
    case: Accident, zones: CountedZones, reach: shapely.Geometry | None, roads: Sequence[Roads], say: Phrases
) -> Cordon:
    """The wind may turn while a post is manned, so posts stand on the edge of `reach`: all that any wind may bring."""
    # A flood with no terrain has no outline, which is not to say that it cuts nothing.
    is_unknown = not roads or not case.placement.extent_is_known
    if is_unknown or zones.whole is None or reach is None:
        return Cordon(closures=None if is_unknown else [], approaches=[], post_caution=None, posts_missing=None)

    def titled(name: str, kind: str) -> str:
        return name or say(f"impact.unnamed_{kind}")

    posts = posts_round(roads, reach)
    runs_off = any(reach.intersects(layer.outermost_points) for layer in roads)
    is_unsafe = bool(posts or runs_off) and _harms_beyond_zones(case)
    closures = [
        Closure(
            name=titled(cut.name, cut.kind),
            kind=cut.kind,
            zone=cut.zone,
            length_m=cut.length_m,
            points=posts.pop((cut.name, cut.kind), []),
        )
        for cut in roads_cut(roads, zones.geometries, zones.whole)
    ]
    return Cordon(
        closures=closures,
        approaches=[Approach(name=titled(*road), kind=road[1], points=points) for road, points in posts.items()],
        post_caution=say("impact.unsafe_posts") if is_unsafe else None,
        posts_missing=say("impact.posts_missing") if runs_off else None,
    )


def _harms_beyond_zones(case: Accident) -> bool:
    """That is so where only high thresholds are drawn, or where a cloud is still travelling at its zone's edge."""
    if not case.placement.follows_wind:
        return False
    footprint = case.footprint
    x, y = np.array([_BEYOND * case.reach_m]), np.zeros(1)
    effects = footprint.effects(x, y)
    return bool(
        (footprint.lethality and footprint.lethality.at(x, y)[0] >= _DEATH_CHANCE)
        or any(criterion.chance(effects)[0] >= _INJURY_CHANCE for criterion in footprint.injury_rules.criteria)
        or (footprint.toxic and footprint.toxic.indoor_doses(x, _OPEN_AIR_CHANGES_PER_H)[0] > 1)
    )
