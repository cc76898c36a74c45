"""People by district and zone. The districts share a zone's total, and never change it."""

from collections.abc import Mapping

import numpy as np
import shapely

from hazmap.arrays import FloatArray, known
from hazmap.exposure.places.named import Places
from hazmap.exposure.population import Population
from hazmap.geo.polygons import Shapes, polygons_of
from hazmap.text.numbers import whole_shares

ByDistrict = dict[str | None, dict[str, float | None]]
"""People by district and zone. The district None stands for the ground outside them all."""

# Cutting a zone moves its edge by a centimetre or so. A greater excess than these is somebody counted twice.
_STRAY_PEOPLE, _STRAY_SHARE = 0.5, 1e-3
_SLIVER_SHARE = 1e-7
_NEIGHBOUR_DEG = 1e-7


def people_by_district(
    districts: Places,
    zones: Mapping[str, shapely.Geometry],
    population: Population,
    totals: Mapping[str, float] | None = None,
) -> ByDistrict:
    """Return the people of each district in each zone that reaches it: the most first, and those outside last.

    `totals` are the zones' people, where they have been counted already.
    """
    if totals is None:
        totals = dict(zip(zones, population.tally(list(zones.values())).people, strict=True))
    names = [*districts.names, None]
    cuts = {name: _cut(districts, zone) for name, zone in zones.items()}
    divided = [piece for _, pieces in cuts.values() if len(pieces) > 1 for piece in pieces]
    counts = iter(population.tally(divided).people if divided else ())
    table: ByDistrict = {}
    for zone, (owners, pieces) in cuts.items():
        people = np.array([next(counts) for _ in pieces] if len(pieces) > 1 else [totals[zone]] * len(pieces))
        for owner, share in zip(owners, _shares_of(totals[zone], people, pieces, population), strict=True):
            table.setdefault(names[owner], {})[zone] = known(share)

    def order(name: str | None) -> tuple[bool, float]:
        return name is None, -max(-1 if people is None else people for people in table[name].values())

    return {name: table[name] for name in sorted(table, key=order)}


def people_by_piece(pieces: Shapes, total: float, population: Population) -> FloatArray:
    """Share a total among pieces of ground that adjoin. A house on a border between them is counted once."""
    if len(pieces) == 1:
        return np.array([total])
    return _shares_of(total, population.tally(list(pieces)).people, pieces, population)


def whole_people(table: ByDistrict, totals: Mapping[str, float]) -> dict[str | None, dict[str, int | None]]:
    """Round the table so that each zone's rows add up to its rounded total."""
    rounded: dict[str | None, dict[str, int | None]] = {name: dict.fromkeys(row) for name, row in table.items()}
    for zone, total in totals.items():
        if shares := {name: people for name, row in table.items() if (people := row.get(zone)) is not None}:
            for name, people in zip(shares, whole_shares(list(shares.values()), total), strict=True):
                rounded[name][zone] = people
    return rounded


def _cut(districts: Places, zone: shapely.Geometry) -> tuple[list[int], Shapes]:
    """Return a zone's pieces and their districts. The index after the last district stands for none."""
    owners = districts.touching(zone)
    pieces = shapely.intersection(districts.shapes[owners], zone)
    if shapely.area(pieces).sum() < zone.area * (1 - _SLIVER_SHARE):
        owners = np.append(owners, len(districts.names))
        pieces = np.append(pieces, np.array([zone.difference(districts.union)], dtype=object))
    solid = shapely.area(pieces) > 0
    return owners[solid].tolist(), pieces[solid]


def _shares_of(total: float, people: FloatArray, pieces: Shapes, population: Population) -> FloatArray:
    if np.nansum(people) - total > min(_STRAY_PEOPLE, _STRAY_SHARE * total):
        people = np.where(np.isnan(people), np.nan, _counted_once(pieces, population))
    if (found := np.nansum(people)) > 0:
        return np.asarray(people * (total / found))
    if total > 0:
        # They stand on the zone's very edge.
        people[shapely.area(pieces).argmax()] = total
    return people if np.isfinite(total) else np.full(len(people), np.nan)


def _counted_once(pieces: Shapes, population: Population) -> FloatArray:
    """Count what each piece adds to its earlier neighbours, so that a point on a border goes to the first of them."""
    tree = shapely.STRtree(pieces)
    shapes = []
    for index, piece in enumerate(pieces):
        near = tree.query(piece, predicate="dwithin", distance=_NEIGHBOUR_DEG)
        for members in (near[near <= index], near[near < index]):
            shapes.append(shapely.GeometryCollection(list(polygons_of(pieces[members])[0])))
    with_it, without = np.nan_to_num(population.tally(shapes).people).reshape(-1, 2).T
    return np.where(with_it - without > 1e-9, with_it - without, 0.0)
