"""The `bbox` and `datetime` parameters of OGC API Features."""

import math
from collections.abc import Callable
from datetime import datetime

import shapely

from hazmap.inputs.errors import InputError, refuse
from hazmap.text.catalogue import say


def bbox_filter(text: str | None) -> Callable[[shapely.Geometry], bool]:
    """Return a test of whether a shape meets the box. One whose west lies east of its east spans 180°.

    >>> [bbox_filter("170,0,-170,10")(shapely.Point(lon, 5)) for lon in (175, -175, 0)]
    [True, True, False]
    """
    if text is None:
        return lambda _: True
    try:
        numbers = [float(part) for part in text.split(",")]
    except ValueError:
        numbers = []
    if len(numbers) not in (4, 6) or not all(map(math.isfinite, numbers)):
        raise _bad("bbox", text)
    # Zones have no height, so the box's heights are ignored.
    half = len(numbers) // 2
    (west, south), (east, north) = numbers[:2], numbers[half : half + 2]
    if south > north:
        raise _bad("bbox", text)
    # A GIS that is zoomed out asks for more than the globe.
    west, south, east, north = (max(-1000.0, min(value, 1000.0)) for value in (west, south, east, north))
    spans = [(west, east)] if west <= east else [(west, max(west, 180)), (min(east, -180), east)]
    boxes = [
        shapely.multipoints([(left, south), (right, south), (right, north), (left, north)]) for left, right in spans
    ]
    # The hull of a box with no width is a line or a point, where a polygon would be invalid.
    hulls = shapely.convex_hull(boxes)
    return lambda area: bool(shapely.intersects(hulls, area).any())


def check_datetime(text: str | None) -> None:
    """Zones have no date, so any instant or interval matches them all."""
    if text is None:
        return
    ends = text.split("/")
    closed = [end for end in ends if end not in ("", "..")]
    if len(ends) > 2 or not closed:
        raise _bad("datetime", text)
    try:
        for end in closed:
            datetime.fromisoformat(end.upper().replace(" ", "+"))
    except ValueError:
        raise _bad("datetime", text) from None


def _bad(name: str, text: str) -> InputError:
    return refuse("bad_parameter", "query", name, value=text[:80], reason=say(f"ogc.expected_{name}"))
