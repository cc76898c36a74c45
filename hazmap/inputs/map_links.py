"""The point in a `geo:` link, or in the address of a web map. The address is only read, and never visited."""

import re
from typing import NamedTuple
from urllib.parse import unquote_plus

from hazmap.inputs.degrees import read_pair

_LINK = re.compile(r"geo:|https?://|\b(?:yandex|google|2gis|openstreetmap|osm|goo)\.[a-z.]{2,7}/", re.IGNORECASE)
_LAT, _LON = (rf"(?P<{name}>-?\d{{1,3}}(?:\.\d+)?)" for name in ("lat", "lon"))
_LAT_LON, _LON_LAT = rf"{_LAT}, *{_LON}", rf"{_LON}, *{_LAT}"
# For each service, the patterns of a marked point, and then those of the centre of the view.
_SERVICES = {
    r"yandex\.": (
        (rf"(?:whatshere|poi)\[point\]={_LON_LAT}", rf"[?&]pt={_LON_LAT}", rf"[?&]text={_LAT_LON}(?:&|$)"),
        (rf"[?&]ll={_LON_LAT}",),
    ),
    r"google\.": (
        (rf".*!3d{_LAT}!4d{_LON}", rf"(?:[?&](?:q|query|destination)=(?:loc:)?|/place/|/search/){_LAT_LON}"),
        (rf"/@{_LAT_LON}", rf"[?&](?:ll|center)={_LAT_LON}"),
    ),
    r"2gis\.": ((rf"/(?:geo|firm)/(?:\d+/)?{_LON_LAT}",), (rf"(?:[?&]m=|/center/){_LON_LAT}",)),
    r"openstreetmap\.|osm\.org": (
        (rf"mlat={_LAT}&mlon={_LON}", rf"mlon={_LON}&mlat={_LAT}", rf"[?&]lat={_LAT}&lon={_LON}"),
        (rf"map=[\d.]+/{_LAT}/{_LON}",),
    ),
    # Android writes geo:0,0?q=… for a labelled point, and for a search by words.
    r"geo:": ((rf"[?&]q={_LAT_LON}", rf"(?i)geo:(?!0,0(?:\?|$)){_LAT_LON}"), ()),
}
_GOOGLE_ANGLES = re.compile(r"/place/([^/]+°[^/]+)")


class LinkedPoint(NamedTuple):
    lon: float
    lat: float
    is_marked: bool
    """Otherwise it is only the centre of the view, which may be far from what the sender meant."""


def is_link(text: str) -> bool:
    return bool(_LINK.search(text))


def read_link(text: str) -> LinkedPoint | None:
    """Yandex and 2GIS write the longitude first, and the others the latitude.

    >>> read_link("https://yandex.ru/maps/?ll=39.9%2C59.2&pt=39.88,59.21")
    LinkedPoint(lon=39.88, lat=59.21, is_marked=True)
    """
    link = unquote_plus(text.strip())
    named = [(found.start(), name) for name in _SERVICES if (found := re.search(name, link, re.IGNORECASE))]
    if not named:
        return None
    marked, centres = _SERVICES[min(named)[1]]
    return _first(marked, link, is_marked=True) or _google_angles(link) or _first(centres, link, is_marked=False)


def _first(patterns: tuple[str, ...], link: str, is_marked: bool) -> LinkedPoint | None:
    for pattern in patterns:
        if (found := re.search(pattern, link)) and abs(float(found["lon"])) <= 180 and abs(float(found["lat"])) <= 90:
            return LinkedPoint(float(found["lon"]), float(found["lat"]), is_marked)
    return None


def _google_angles(link: str) -> LinkedPoint | None:
    if (found := _GOOGLE_ANGLES.search(link)) and (pair := read_pair(found[1])):
        lat, lon = pair
        if (lat.axis, lon.axis) == ("north", "east") and abs(lat.value) <= 90 and abs(lon.value) <= 180:
            return LinkedPoint(lon.value, lat.value, is_marked=True)
    return None
