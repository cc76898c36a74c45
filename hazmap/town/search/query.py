"""One search over all that can be found."""

import math
import re
from collections.abc import Collection
from typing import get_args

from hazmap.geo.frame import GEOD, LonLat
from hazmap.text.language import Language
from hazmap.town.reading import Town
from hazmap.town.search.coordinates import find_coordinates
from hazmap.town.search.found import Found, Kind
from hazmap.town.search.in_town import find_in_town
from hazmap.town.search.world import find_settlements

_MOST, _MOST_AFTER_THE_TOWNS = 10, 3
_LONGEST_NAME = 200
_VIEW_OF_TOWN_M = 100_000.0


def search(
    text: str,
    lang: Language,
    town: Town | None = None,
    near: LonLat | None = None,
    crs: str | None = None,
    kinds: Collection[Kind] = get_args(Kind),
) -> list[Found]:
    """Return the places that a text may mean, the likeliest first. The town's own come before the world's."""
    home = town and _home(town, near)
    if "coordinates" in kinds and (points := find_coordinates(text, [each for each in (home, near) if each], crs)):
        return points
    name = text[:_LONGEST_NAME]
    found = find_in_town(name, town, home, kinds, _MOST) if town and home else []
    if "settlement" not in kinds or (found and re.search(r"\d", name)):
        return found
    return found + find_settlements(name, lang, home or near, _MOST_AFTER_THE_TOWNS if found else _MOST)


def _home(town: Town, near: LonLat | None) -> LonLat:
    """Return where the user is looking, or the town's middle if that is far from the town."""
    west, south, east, north = town.about.bounds
    middle = math.remainder(west + (east - west) % 360 / 2, 360), (south + north) / 2
    return near if near and GEOD.inv(*middle, *near)[2] < _VIEW_OF_TOWN_M else middle
