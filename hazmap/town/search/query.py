"""One search over all that can be found."""

from collections.abc import Collection
from typing import get_args

from hazmap.geo.frame import LonLat
from hazmap.text.language import Language
from hazmap.town.reading import Town
from hazmap.town.search.coordinates import find_coordinates
from hazmap.town.search.found import Found, Kind


def search(
    text: str,
    lang: Language,
    town: Town | None = None,
    near: LonLat | None = None,
    crs: str | None = None,
    kinds: Collection[Kind] = get_args(Kind),
) -> list[Found]:
    """Return the places that a text may mean, the likeliest first."""
    return find_coordinates(text, near, crs) if "coordinates" in kinds else []
