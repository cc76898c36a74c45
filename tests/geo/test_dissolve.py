"""The quick union of tiles, against the general one of GEOS."""

import numpy as np
import pytest
import shapely

from hazmap.geo.dissolve import dissolve_tiles


def tiles(random, west=0.0, south=0.0, size=32.0):
    """Yield squares of mixed sizes, some whole, some missing and some cut aslant, so that many meet at a corner."""
    if size > 1 and (size > 8 or random.random() < 0.6):
        for east, north in np.ndindex(2, 2):
            yield from tiles(random, west + east * size / 2, south + north * size / 2, size / 2)
    elif (kind := random.random()) < 0.5:
        yield shapely.box(west, south, west + size, south + size, ccw=kind < 0.25)
    elif kind < 0.7:
        across, up = random.uniform(0.1, 0.9, 2) * size
        yield shapely.Polygon([(west, south), (west + across, south), (west, south + up)])


@pytest.mark.parametrize("seed", range(20))
def test_tiles_dissolve_to_their_union_without_the_general_overlay(seed, monkeypatch):
    pieces = np.array(list(tiles(np.random.default_rng(seed))))
    expected = shapely.union_all(pieces)
    monkeypatch.delattr(shapely, "union_all")
    found = dissolve_tiles(pieces)
    assert found.is_valid
    assert found.equals(expected)


def test_a_ring_that_geos_passes_over_loses_no_ground(monkeypatch):
    monkeypatch.setattr(shapely, "polygonize", lambda lines: shapely.GeometryCollection([shapely.box(0, 0, 2, 2)]))
    assert dissolve_tiles(shapely.box([0, 5], [0, 5], [2, 6], [2, 6])).area == 5
