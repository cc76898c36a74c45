"""Streets, houses, facilities and named places of a town."""

import math
import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace

import numpy as np
import shapely

from hazmap.geo.antimeridian import unwrap
from hazmap.geo.frame import LonLat
from hazmap.geo.polygons import Shapes
from hazmap.text.catalogue import Message, say
from hazmap.town.format import OSM_CREDIT
from hazmap.town.reading import Town
from hazmap.town.search.addresses import Address, house_key, is_akin, numbers_in, readings, words_of
from hazmap.town.search.directory import Directory, Place, Street, directory
from hazmap.town.search.found import Found, Kind, Text, population_text
from hazmap.town.search.landmarks import landmarks
from hazmap.town.search.names import BEGUN, SLIP, Fit
from hazmap.town.search.words import in_other_layout

_KINDS: dict[str, Kind] = {
    "settlements": "settlement",
    "districts": "settlement",
    "land_use": "building",
    "buildings": "building",
}
_MOST_NAMES = 60
# A building and the point of its address, or a school and its building, are mapped apart but are one place.
_SAME_PLACE_M = 120.0
_NEIGHBOURHOOD_M = 5000.0
_HOUSE_NOT_LAST = 0.05


@dataclass(frozen=True)
class _Ranked:
    cost: float
    found: Found
    settlement: str
    precedence: int = 0
    """Decides between names that fit equally well in one settlement."""
    street: Found | None = None
    """A house's street, which keeps its houses together in the order."""

    def rivals(self, best: "_Ranked") -> bool:
        is_as_good = math.isclose(self.cost, best.cost) and self.found.caution == best.found.caution
        return is_as_good and (self.found.kind == "address") == (best.found.kind == "address")


def find_in_town(text: str, town: Town, near: LonLat, kinds: Collection[Kind], most: int) -> list[Found]:
    listed = directory(town)
    ranked = list(_all_readings(text, listed))
    if all(each.cost >= SLIP for each in ranked):
        ranked += _all_readings(in_other_layout(text), listed)
    distances = _settlement_distances(town, near)

    def order(each: _Ranked) -> tuple[float, float, int, float, str]:
        # A house of a far village must not come before the near street on which that house is not mapped.
        remoteness_m = distances.get(each.settlement)
        own_m = (each.street or each.found).distance_m(near)
        if remoteness_m is None:
            remoteness_m = min(distances.values(), default=0.0) if own_m < _NEIGHBOURHOOD_M else own_m
        return round(each.cost, 3), remoteness_m, each.precedence, own_m, _in_order(each.found)

    kept: list[_Ranked] = []
    for each in sorted((each for each in ranked if each.found.kind in kinds), key=order):
        if len(kept) < most and not any(_is_same(each.found, other.found) for other in kept):
            kept.append(each)
    credit = say("page.osm_attribution") if town.about.credit == OSM_CREDIT else town.about.credit
    has_rivals = any(each.rivals(kept[0]) for each in kept[1:])
    return [replace(each.found, credit=credit, has_rivals=has_rivals and each is kept[0]) for each in kept]


def _all_readings(text: str, listed: Directory) -> Iterator[_Ranked]:
    for address in readings(text):
        for number, fit in _best(listed.street_names.find(address.words)):
            yield from _on_street(listed.streets[number], address, fit)
    for number, fit in _best(listed.place_names.find(words_of(text))):
        yield _place(listed.places[number], fit)


def _best(fits: Iterator[tuple[int, Fit]]) -> list[tuple[int, Fit]]:
    """Keep the best few, and all that tie with them: only their distance can choose among those."""
    ordered = sorted(fits, key=lambda each: each[1].cost)
    return [each for each in ordered if each[1].cost <= ordered[:_MOST_NAMES][-1][1].cost]


def _on_street(street: Street, address: Address, fit: Fit) -> Iterator[_Ranked]:
    # With a house after it the name is finished, so one that only begins so is another name.
    caution = say("search.other_name") if fit.doubt >= (BEGUN if address.house else SLIP) else None
    name, details = street.name or street.settlement, (street.settlement,) if street.name else ()
    # People leave out "улица" far more readily than "переулок".
    precedence = 0 if "улица" in street.name.casefold() else 3
    whole = _spread("street", name, details, street.shapes, caution)
    if not address.house:
        if street.name:
            yield _Ranked(fit.cost, whole, street.settlement, 2)
        return
    cost, wanted = fit.cost + (0 if address.is_last else _HOUSE_NOT_LAST), house_key(address.house)
    is_mapped = False
    for number, shape in zip(street.numbers, street.houses, strict=True):
        numbers = numbers_in(number)
        keys = {house_key(each) for each in numbers}
        if any(is_akin(wanted, key) for key in keys):
            is_mapped |= (is_it := wanted in keys)
            doubt = caution if is_it else say("search.other_house")
            house = Found("address", f"{name}, {';'.join(numbers)}", details, *_spot(shape), caution=doubt)
            yield _Ranked(cost, house, street.settlement, precedence + (0 if is_it else 2), whole)
    if not is_mapped:
        missing = say("search.no_house", house=address.house)
        caution = say("search.both", first=caution, second=missing) if caution else missing
        yield _Ranked(cost, replace(whole, caution=caution), street.settlement, precedence + 1)


def _place(place: Place, fit: Fit) -> _Ranked:
    kind, what = _KINDS.get(place.layer, "facility"), say(f"search.layer.{place.layer}")
    address = ", ".join(part for part in (place.street, place.house_number) if part) if place.street else ""
    people = round(place.population) if math.isfinite(place.population) else None
    details = (what if place.name else "", address, place.settlement, population_text(people))
    caution = say("search.other_name") if fit.doubt >= SLIP else None
    found = _spread(kind, place.name or what, details, np.array([place.shape]), caution)
    bounds = found.bounds if kind == "settlement" or place.layer == "land_use" else None
    precedence = {"settlement": 0, "facility": 1}.get(kind, 3)
    within = place.name if place.layer == "settlements" else place.settlement
    return _Ranked(fit.cost, replace(found, bounds=bounds, population=people), within, precedence)


def _spread(kind: Kind, title: Text, details: tuple[Text, ...], shapes: Shapes, caution: Message | None) -> Found:
    """Return a place of some extent. Its point lies on the part that is nearest to its middle."""
    lon, lat = shapely.get_coordinates(shapes).T
    lon = unwrap(lon, lon[0])
    middle = shapely.Point(math.remainder((lon.min() + lon.max()) / 2, 360), (lat.min() + lat.max()) / 2)
    west, east = (math.remainder(edge, 360) for edge in (lon.min(), lon.max()))
    point = _spot(shapes[np.argmin(shapely.distance(shapes, middle))])
    return Found(kind, title, details, *point, (west, float(lat.min()), east, float(lat.max())), caution=caution)


def _spot(shape: shapely.Geometry) -> LonLat:
    is_line = shapely.get_dimensions(shape) == 1
    point = shape.interpolate(0.5, normalized=True) if is_line else shapely.point_on_surface(shape)
    return point.x, point.y


def _settlement_distances(town: Town, near: LonLat) -> dict[str, float]:
    outlines = landmarks(town, "settlements")
    farthest_first = reversed(outlines.within(near, 30_000))
    return {str(outlines.rows["name"].iat[each.row]): each.distance_m for each in farthest_first}


def _in_order(found: Found) -> str:
    """Put к2 before к10."""
    return re.sub(r"\d+", lambda number: number[0].zfill(4), str(found.title))


def _is_same(found: Found, other: Found) -> bool:
    return (
        str(found.title).casefold() == str(other.title).casefold()
        and found.distance_m((other.lon, other.lat)) < _SAME_PLACE_M
    )
