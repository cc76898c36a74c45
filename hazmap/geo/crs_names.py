"""Coordinate systems by the names that Russian surveyors use."""

import re

from pyproj import CRS

from hazmap.geo.msk import find_regional, plain_words, regional_zones
from hazmap.inputs.errors import refuse
from hazmap.text.catalogue import Message, say

GRID, OWN_PLANE = "grid", "plan"
# Open sea, where no reader will take the place for the real one.
_PLAN_METRES = "+proj=tmerc +lat_0=0 +lon_0=0 +k=1 +datum=WGS84 +units=m +title=plan"
# The spellings, the EPSG code in degrees, and the code to which a 6° Gauss-Krüger zone's number is added.
_STATE_SYSTEMS = {
    "СК-42": (r"(?:ск|sk|ck|cs) (?:19)?42|пулково (?:19)?42", 4284, 28400),
    "СК-95": (r"(?:ск|sk|ck|cs) (?:19)?95|пулково (?:19)?95", 4200, 20000),
    "ГСК-2011": (r"(?:гск|gsk) 2011", 7683, 20900),
}
_ZONES = range(4, 33)
_AFTER_STATE_NAME = (
    r"(?: (?:в )?(?:градус\w*|degrees)"
    r"|(?: (?:гаусса? крюгера?|gauss kr[uü]e?ger|гк|gk))?(?: (?:зона|zone|zona|з|z))? (\d{1,2})(?: (?:я )?зона)?)?"
)
_LOOKS_RUSSIAN = re.compile(r"(мск|msk|mck|ск|sk|ck|гск)( |$)")
_LONGEST_NAME = 100


def is_keyword(text: str | None, keyword: str) -> bool:
    return text is not None and text.strip().casefold() == keyword


def named_crs(text: str) -> CRS | None:
    """Return the system of this name, or None where the text is for PROJ to read."""
    if len(text) > _LONGEST_NAME:
        return None
    if is_keyword(text, GRID):
        raise refuse("no_grid")
    if is_keyword(text, OWN_PLANE):
        return CRS.from_proj4(_PLAN_METRES)
    words = plain_words(text)
    for name, (spellings, in_degrees, zone_base) in _STATE_SYSTEMS.items():
        if match := re.fullmatch(f"(?:{spellings}){_AFTER_STATE_NAME}", words):
            if match[1] and int(match[1]) not in _ZONES:
                raise refuse("no_such_zone", crs=name, first=_ZONES[0], last=_ZONES[-1])
            return CRS.from_epsg(zone_base + int(match[1]) if match[1] else in_degrees)
    if regional := find_regional(text):
        return regional.crs()
    # PROJ takes any text for a part of some system's name.
    if _LOOKS_RUSSIAN.match(words):
        raise refuse("unknown_msk", crs=text)
    return None


def known_names() -> list[tuple[str, Message]]:
    """Return the names to suggest, with their titles."""
    names = [("EPSG:4326", say("crs_title.wgs84")), (OWN_PLANE, say("crs_title.plan")), (GRID, say("crs_title.grid"))]
    for name in _STATE_SYSTEMS:
        names.append((name, say("crs_title.degrees")))
        names += [(f"{name} зона {n}", say("crs_title.zone", west=6 * n - 6, east=6 * n)) for n in _ZONES]
    return names + [(zone.name, say("crs_title.regional", region=zone.region)) for zone in regional_zones()]
