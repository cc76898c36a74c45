"""A point in words: the nearest address, street and settlement."""

from dataclasses import dataclass

import shapely

from hazmap.geo.frame import LonLat
from hazmap.text.catalogue import Message, say
from hazmap.town.reading import Town
from hazmap.town.search.addresses import numbers_in
from hazmap.town.search.landmarks import Closest, houses, landmarks

# Beyond these distances a name would mislead those who are sent to it.
_ADDRESS_M, _STREET_M, _SETTLEMENT_M = 200.0, 500.0, 20_000.0
_BESIDE_M = 40.0
_SIDES = ("n", "ne", "e", "se", "s", "sw", "w", "nw")


@dataclass(frozen=True)
class Neighbour:
    name: str
    distance_m: float
    """From its outline, and so zero within it."""
    bearing_deg: float
    """From it to the point."""


@dataclass(frozen=True)
class Nearby:
    """Each is None if the town has none near enough to be of use."""

    address: Neighbour | None
    street: Neighbour | None
    settlement: Neighbour | None


def nearby(town: Town, lon: float, lat: float) -> Nearby:
    point = (lon, lat)
    return Nearby(
        _address(town, point),
        _named(town, "roads", point, _STREET_M),
        _named(town, "settlements", point, _SETTLEMENT_M),
    )


def describe_place(town: Town, lon: float, lat: float) -> Message | None:
    """Name a point, as in "Приречный, near улица Ленина, 5". Return None if the town has nothing near it."""
    around = nearby(town, lon, lat)
    parts: list[Message | str] = []
    if (settlement := around.settlement) and settlement.distance_m <= _BESIDE_M:
        parts.append(settlement.name)
    elif settlement:
        # An extract may hold only a part of a settlement, and the edge of that part is not the settlement's.
        is_covered = town.coverage is not None and town.coverage.intersects(shapely.Point(lon, lat))
        parts.append(away_from(settlement, "settlement" if is_covered else "mapped_part"))
    address, street = around.address, around.street
    if address and address.distance_m <= _BESIDE_M:
        parts.append(say("search.near.address", place=address.name))
    elif address:
        parts.append(away_from(address, "address"))
    elif street:
        parts.append(street.name if street.distance_m <= _BESIDE_M else away_from(street, "street"))
    if len(parts) == 2:
        return say("search.pair", first=parts[0], second=parts[1])
    return say("search.alone", place=parts[0]) if parts else None


def _address(town: Town, point: LonLat) -> Neighbour | None:
    addressed = houses(town)
    for closest in addressed.within(point, _ADDRESS_M):
        row = addressed.rows.iloc[closest.row]
        return _neighbour(f"{row['street'] or row['settlement']}, {numbers_in(row['house_number'])[0]}", closest)
    return None


def _named(town: Town, layer: str, point: LonLat, reach_m: float) -> Neighbour | None:
    places = landmarks(town, layer)
    names = places.rows["name"]
    named = [closest for closest in places.within(point, reach_m) if names.iat[closest.row]]
    # Of settlements that lie one within another, the smaller says more.
    best = min(named, key=lambda each: (each.distance_m, places.shapes[each.row].area), default=None)
    return _neighbour(str(names.iat[best.row]), best) if best else None


def _neighbour(name: str, closest: Closest) -> Neighbour:
    return Neighbour(name, closest.distance_m, closest.bearing_deg)


def away_from(neighbour: Neighbour, kind: str) -> Message:
    side = say(f"search.side.{_SIDES[round(neighbour.bearing_deg / 45) % 8]}")
    return say(f"search.from.{kind}", distance=rough_distance(neighbour.distance_m), side=side, place=neighbour.name)


def rough_distance(metres: float) -> Message:
    """Round as one does when giving directions.

    >>> [rough_distance(metres).text("en") for metres in (84, 997, 2449, 318_400)]
    ['80 m', '1 km', '2.4 km', '318 km']
    """
    if metres < 995:
        return say("unit.metres", value=round(metres, -1))
    return say("unit.kilometres", value=round(metres / 1000, 1 if metres < 10_000 else 0))
