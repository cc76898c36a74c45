"""Systems by name, a plant's grid, and swapped axes."""

import math

import geopandas as gpd
import numpy as np
import pytest
import shapely
from pyproj import CRS, Transformer

import hazmap
from hazmap.export.site_file import document_of
from hazmap.exposure.layer_cache import LayerCache
from hazmap.geo.crs import parse_crs, point_to_lonlat
from hazmap.geo.crs_names import known_names
from hazmap.geo.msk import find_regional, regional_zones
from hazmap.inputs.errors import InputError
from hazmap.study.live import draw
from tests.helpers import (
    GEOD,
    HOME,
    at,
    codes,
    even_raster,
    fixed,
    site_data,
    source,
    study,
    write_site,
    write_vector,
    zone,
)


def refused(call, *args, **keys):
    with pytest.raises(InputError) as caught:
        call(*args, **keys)
    return caught.value.message.key.removeprefix("error."), caught.value.text("en")


def apart_m(one, other):
    return GEOD.inv(*one, *other)[2]


@pytest.mark.parametrize(
    ("typed", "name"),
    [
        ("СК-42", "Pulkovo 1942"),
        ("СК-42 зона 7", "Pulkovo 1942 / Gauss-Kruger zone 7"),
        ("sk95, zone 12", "Pulkovo 1995 / Gauss-Kruger zone 12"),
        ("ГСК-2011 (7 зона)", "GSK-2011 / Gauss-Kruger zone 7"),
        ("гск 2011 в градусах", "GSK-2011"),
        *((typed, "МСК-35 зона 2") for typed in ("MSK-35 2", "мск35 з.2", "МСК–35, Зона №2", "MSK35z2", "МСК-35-2")),
        ("МСК-2 2 зона", "МСК-02 зона 2"),
        ("МСК-40 зона 1", "МСК-40"),
        ("МСК-72 (1,5°) зона 3", "МСК-72 (1.5°) зона 3"),
        ("МСК-66 зона 1", "МСК-66 (3°) зона 1"),
        ("МСК-71 1", "МСК-71 зона 1"),
        ("МГГТ", "МСК-МГГТ"),
    ],
)
def test_names(typed, name):
    assert parse_crs(typed).name == name


@pytest.mark.slow
def test_every_suggestion_means_itself():
    assert all(find_regional(one.name).definition == one.definition for one in regional_zones())
    assert len(regional_zones()) == 262
    for name, _ in known_names():
        if name.startswith(("СК", "ГСК")) and "зона" in name:
            assert parse_crs(name).name.endswith(f"Gauss-Kruger zone {name.split()[-1]}")


def test_a_zone_is_never_guessed():
    assert "МСК-35 зона 5" in refused(parse_crs, "МСК-35")[1]
    for typed in ("МСК-35 зона 9", "МСК-66 зона 2", "МСК-35 (6°) зона 2"):
        assert refused(parse_crs, typed)[0] == "choose_zone"
    assert [refused(parse_crs, typed)[0] for typed in ("МСК-99", "СК-63", "СК-42 зона 70", "grid")] == [
        "unknown_msk",
        "unknown_msk",
        "no_such_zone",
        "no_grid",
    ]


@pytest.mark.parametrize(
    ("name", "operation", "projection", "point"),
    [
        ("МСК-35 зона 2", 5044, "+lon_0=38.55 +x_0=2250000 +y_0=-6214743.504", (2326000, 352000)),
        ("МСК-71.1", 5043, "+lon_0=37.427222222222 +x_0=250000 +y_0=-5263444.764", (262000, 744000)),
    ],
)
def test_datum_shifts_agree_with_the_epsg_register(name, operation, projection, point):
    plane = CRS(f"+proj=tmerc {projection} +ellps=krass")
    lon, lat = Transformer.from_crs(plane, plane.geodetic_crs, always_xy=True).transform(*point)
    expected = Transformer.from_pipeline(f"EPSG:{operation}").transform(lat, lon)[::-1]
    assert apart_m(point_to_lonlat(*point, parse_crs(name)), expected) < 0.01


def test_a_shapefile_keeps_a_regional_systems_datum(tmp_path):
    point, crs = (2326000, 352000), parse_crs("МСК-35 зона 2")
    gpd.GeoSeries([shapely.Point(point)], crs=crs).to_file(tmp_path / "a.shp")
    read = gpd.read_file(tmp_path / "a.shp").to_crs(4326).geometry[0]
    assert apart_m(read.coords[0], point_to_lonlat(*point, crs)) < 0.01


def test_slips_in_a_regional_system():
    slips = [(352000, 2326000), (4326000, 352000), HOME]
    found = [refused(point_to_lonlat, *point, parse_crs("МСК-35 зона 2"))[0] for point in slips]
    assert found == ["northing_first", "outside_crs", "degrees_for_metres"]


def test_a_regional_system_warns(tmp_path):
    result = study(tmp_path, crs="МСК-35 зона 2", sources=[source(fixed(), location=(2326000, 352000))])
    assert codes(result).count("unofficial_crs") == 1


def in_world(x, y, turn_deg=30, scale=1):
    """The grid's point (1000, 2000) is HOME, and its y axis has this bearing."""
    sin, cos = math.sin(math.radians(turn_deg)), math.cos(math.radians(turn_deg))
    x, y = (x - 1000) * scale, (y - 2000) * scale
    return at(x * cos + y * sin, y * cos - x * sin)


def grid(world=in_world):
    return {"points": [{"local": [x, y], "world": world(x, y)} for x, y in ((800, 1900), (1500, 1900), (900, 2600))]}


@pytest.mark.parametrize("turn_deg", [0, 30, 45, 135, 200, 315])
def test_a_grid_is_true_beyond_its_points(tmp_path, turn_deg):
    data = site_data(crs="grid", grid=grid(lambda x, y: in_world(x, y, turn_deg)))
    site = hazmap.load_site(write_site(tmp_path, data))
    for crs in (parse_crs(site.resolved_crs), CRS(parse_crs(site.resolved_crs).to_wkt())):
        assert apart_m(point_to_lonlat(-2000, 5000, crs), in_world(-2000, 5000, turn_deg)) < 0.01


def test_a_layer_in_the_grid_follows_the_grids_points(tmp_path):
    layer = write_vector(tmp_path / "a.gpkg", shapely.points([(1050, 2000), (1000, 2150)]), people=[7, 100])
    result = study(tmp_path, fixed(100), grid=grid(), population=[layer | {"crs": "grid"}])
    assert zone(result).people == pytest.approx(7)
    moved = document_of(result.site) | {"grid": grid(lambda x, y: in_world(x, y - 150))}
    assert zone(hazmap.run(hazmap.load_site(write_site(tmp_path, moved)))).people == pytest.approx(100)


def test_bad_grids(tmp_path):
    assert refused(study, tmp_path, grid=grid(lambda x, y: in_world(y, x)))[0] == "points_mirrored"
    assert "0.001 m" in refused(study, tmp_path, grid=grid(lambda x, y: in_world(x, y, scale=0.001)))[1]
    assert refused(study, tmp_path, grid=grid(lambda x, y: list(HOME)))[0] == "points_coincide"
    assert "grid_residual" in codes(study(tmp_path, grid=grid(lambda x, y: in_world(x + 8 * (y > 2500), y))))


def test_latitude_first_is_noticed(tmp_path):
    vector = write_vector(tmp_path / "a.gpkg", shapely.points(np.eye(2) * 500), people=[1, 2])
    for layer in (even_raster(tmp_path), vector):
        result = study(tmp_path, population=[layer], sources=[source(fixed(), location=HOME[::-1])])
        assert "swapped_coordinates" in codes(result)
        assert "[39.88, 59.21]" in draw(result.site, LayerCache(), "en", details=False).warnings[0]["message"]
    elsewhere = study(tmp_path, population=[vector], sources=[source(fixed(), location=(45, 50))])
    assert "swapped_coordinates" not in codes(elsewhere)


def test_a_route_that_is_not_asked_for_is_passed_over(tmp_path):
    route = {"id": "road", "route": [at(0, 0), at(500, 0)], "scenarios": [{"id": "b", **fixed(50)}]}
    data = site_data(population=[even_raster(tmp_path)], sources=[source(fixed()), route])
    drawing = draw(hazmap.load_site(write_site(tmp_path, data)), LayerCache(), "en", sources=["source"])
    assert list(drawing.scenarios) == ["a"]
