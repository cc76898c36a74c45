"""The share of each home in a zone, beside GEOS's own intersection."""

import numpy as np
import pytest
import shapely

from hazmap.exposure.homes import Homes
from hazmap.geo import overlap
from hazmap.geo.polygons import polygons_of


def shares(homes, zones):
    zone, home, share = Homes(homes).shares_in(zones)
    table = np.zeros((len(zones), len(homes)))
    table[zone, home] = share
    return table


def by_geos(homes, zones):
    return shapely.area(shapely.intersection(zones[:, None], homes)) / shapely.area(homes)


def star(random, centre, radius, corners):
    angles = (np.arange(corners) + random.uniform(0, 0.9, corners)) * 2 * np.pi / corners
    ring = centre + (radius * random.uniform(0.4, 1, corners) * [np.cos(angles), np.sin(angles)]).T
    holes = shapely.multipoints(centre + radius * np.array([[-0.1, 0], [0.1, 0]])).buffer(radius / 20, quad_segs=1)
    polygon = shapely.Polygon(ring).difference(holes) if corners > 8 else shapely.Polygon(ring)
    return polygon.reverse() if corners % 2 else polygon


@pytest.mark.parametrize(("origin", "chunk"), [(0, 200_000), (3e6, 500)])
def test_ragged_homes_and_zones_with_holes(monkeypatch, origin, chunk):
    monkeypatch.setattr(overlap, "_CHUNK_EDGES", chunk)
    random = np.random.default_rng(1)
    sizes = [*random.uniform(3, 40, 600), 900, 5000]
    homes = np.array([star(random, origin + random.uniform(-900, 900, 2), r, random.integers(5, 12)) for r in sizes])
    zones = np.array([star(random, origin + random.uniform(-300, 300, 2), r, 41) for r in (2, 90, 700, 1200, 9000)])
    found, expected = shares(homes, zones), by_geos(homes, zones)
    assert ((expected > 0.01) & (expected < 0.99)).sum() > 50
    assert found == pytest.approx(expected, abs=1e-9)
    assert not found[expected == 0].any()


def test_edges_that_coincide_or_run_along_the_axes():
    west, south = (axis.ravel() for axis in np.mgrid[0:30, 0:30])
    homes = shapely.box(west, south, west + 1, south + 1)
    random = np.random.default_rng(2)
    blocks = [shapely.union_all(homes[random.random(len(homes)) < 0.7]) for _ in range(2)]
    zones = polygons_of([*blocks, shapely.box(2, 2.5, 28, 27), shapely.Polygon([(0, 0), (30, 30), (0, 30)])])[0]
    assert shares(homes, zones) == pytest.approx(by_geos(homes, zones), abs=1e-12)


def test_points_among_polygons_count_up_to_a_millimetre_outside():
    east, north = (axis.ravel() for axis in np.mgrid[-20:21, -20:21])
    homes = np.array([*shapely.points(east, north), shapely.box(9, 0, 11, 1)])
    wide, narrow = shares(homes, np.array([shapely.box(-half, -half, half, half) for half in (9.9995, 9.998)]))
    assert (wide[:-1].sum(), narrow[:-1].sum()) == (21**2, 19**2)
    assert wide[-1] == pytest.approx(0.49975)
