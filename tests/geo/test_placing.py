"""Zones on the globe."""

import math

import numpy as np
import pytest
import shapely
from rasterio.transform import Affine

from tests.helpers import (
    EVEN_ROSE,
    area_m2,
    at,
    codes,
    fixed,
    isoline,
    lethal,
    local_crs,
    point,
    source,
    study,
    write_raster,
    write_vector,
    zone,
)

PLACES = {
    "murmansk": (33.08, 68.97),
    "south": (-70.9, -53.2),
    "equator": (0, 0),
    "east": (179.98, 66),
    "west": (-180, -17),
}
SHAPES = [
    (fixed(5000), math.pi * 5000**2),
    (fixed(0.5), math.pi * 0.25),
    (fixed(200_000, angle_deg=45), math.pi * 200_000**2 / 8),
    (fixed(3000, angle_deg=270), math.pi * 3000**2 * 0.75),
    ({"model": "fixed", "length_m": 9000, "width_m": 700}, math.pi * 4500 * 350),
]


@pytest.mark.parametrize("place", PLACES.values(), ids=PLACES)
@pytest.mark.parametrize(("scenario", "area"), SHAPES)
def test_polygons_keep_their_true_area_and_follow_rfc_7946(tmp_path, place, scenario, area):
    shape = zone(study(tmp_path, sources=[source(scenario, location=place)])).geometry
    assert area_m2(shape) == pytest.approx(area, rel=0.001)
    assert shape.is_valid
    assert shapely.box(-180, -90, 180, 90).covers(shape)
    assert all(part.exterior.is_ccw for part in shapely.get_parts(shape))


@pytest.mark.parametrize(
    ("wind_from", "inside"), [(0, (0, -900)), (360, (0, -900)), (270, (900, 0)), (135, (-600, 600))]
)
def test_a_sector_points_downwind(tmp_path, wind_from, inside):
    shape = zone(study(tmp_path, fixed(angle_deg=10), weather={"wind_from_deg": wind_from})).geometry
    assert shape.contains(point(*inside))
    assert not shape.contains(point(-inside[0], -inside[1]))


def test_gauss_kruger_on_pulkovo_takes_the_datum_shift(tmp_path):
    # Moscow's centre; ignoring the datum would move it by 118 m.
    result = study(tmp_path, crs="EPSG:28407", sources=[source(fixed(15), location=(7413462, 6181692))])
    assert zone(result).geometry.contains(shapely.Point(37.62, 55.75))
    assert "no_datum_shift" not in codes(result)


def test_a_datum_with_no_known_shift_warns(tmp_path):
    crs = "+proj=tmerc +lon_0=39 +x_0=7500000 +ellps=krass"
    assert "no_datum_shift" in codes(study(tmp_path, crs=crs, sources=[source(fixed(), location=(7413462, 6181692))]))


def chukotka_layer(kind, folder):
    """1000 people per km² on both sides of 180°."""
    if kind == "local":
        return write_raster(folder / "p.tif", np.full((200, 200), 10), crs=local_crs(PLACES["east"]))
    if kind == "polygon":
        return write_vector(
            folder / "p.gpkg", [shapely.box(-9000, -9000, 9000, 9000)], local_crs(PLACES["east"]), n=[324_000]
        )
    crs, transform, shape = {
        "0_to_360": ("EPSG:4326", Affine(0.01, 0, 179, 0, -0.01, 66.5), (100, 200)),
        "world": ("EPSG:4326", Affine(0.1, 0, -180, 0, -0.1, 67), (20, 3600)),
    }[kind]
    return write_raster(folder / "p.tif", np.full(shape, 1000), crs=crs, transform=transform) | {"units": "per_km2"}


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["local", "polygon", "0_to_360", "world"])
def test_people_and_risk_across_180_degrees(tmp_path, kind):
    sources = [source(lethal(3000, angle_deg=180), location=PLACES["east"])]
    result = study(tmp_path, sources=sources, population=[chukotka_layer(kind, tmp_path)], climate={"rose": EVEN_ROSE})
    circle = math.pi * 9 * 1000
    assert len(zone(result).geometry.geoms) == len(isoline(result, 1e-5).geometry.geoms) == 2
    assert (zone(result).people, zone(result).coverage) == pytest.approx((circle / 2, 1), rel=0.002)
    assert isoline(result, 1e-5).people == pytest.approx(circle, rel=0.002)
    assert result.summary["risk"]["collective_per_year"] == pytest.approx(1e-4 * circle / 2, rel=0.002)


def test_sites_a_continent_apart_each_keep_their_isolines(tmp_path):
    sources = [source({**lethal(200), "id": name}, id=name, location=PLACES[name]) for name in ("murmansk", "south")]
    result = study(tmp_path, sources=sources)
    assert [area_m2(part) for part in isoline(result, 1e-4).geometry.geoms] == pytest.approx(
        [math.pi * 200**2] * 2, rel=0.002
    )
    assert "coarse_raster" in codes(result)


def test_each_source_keeps_its_own_north(tmp_path):
    # At 75° N the meridians 100 km apart differ by over 3°, which would swing a narrow sector off its receptor.
    west, east = (60, 75), tuple(at(100_000, 0, (60, 75)))
    sources = [
        source({**lethal(60_000, angle_deg=2), "id": str(n)}, id=str(n), location=c) for n, c in enumerate((west, east))
    ]
    shape = isoline(study(tmp_path, sources=sources, weather={"wind_from_deg": 180}), 1e-4).geometry
    assert shape.contains(point(0, 55_000, west))
    assert shape.contains(point(0, 55_000, east))
