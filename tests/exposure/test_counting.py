"""People in polygons, against closed forms, exactextract and geopandas."""

import json
import math
import os

import geopandas as gpd
import numpy as np
import pytest
import rasterio
import shapely
from exactextract import exact_extract
from rasterio.transform import Affine

import hazmap
from hazmap.exposure import raster_blocks
from hazmap.layers.raster.geotiff import Raster
from tests.helpers import at, codes, even_raster, fixed, local_crs, source, study, write_raster, write_vector, zone

CIRCLE = math.pi * 1000
pytestmark = pytest.mark.filterwarnings("ignore:Some polygons reach beyond")


def random_polygons(random, count=60):
    """Stars, rings, pairs and boxes on cell borders; some hang over the edge of a 6 km raster."""
    shapes = []
    for _ in range(count):
        centre, size = random.uniform(-3200, 3200, 2), 10 ** random.uniform(1, 3.4)
        angles = np.linspace(0, 2 * np.pi, 9, endpoint=False) * random.choice([1, -1])
        star = shapely.Polygon(
            centre + size * random.uniform(0.4, 1, (9, 1)) * np.column_stack([np.cos(angles), np.sin(angles)])
        )
        box = shapely.box(*centre.round(-2), *(centre.round(-2) + 300))
        shapes.append(
            [
                star,
                star - shapely.Point(centre).buffer(size / 4),
                star | shapely.affinity.translate(star, 3 * size),
                box,
            ][random.integers(4)]
        )
    return gpd.GeoSeries(shapes, crs=local_crs())


@pytest.mark.parametrize("block", [4096, 16])
@pytest.mark.parametrize("seed", range(3))
def test_raster_counts_equal_exactextract(tmp_path, monkeypatch, seed, block):
    monkeypatch.setattr(raster_blocks, "BLOCK", block)
    random = np.random.default_rng(seed)
    values = np.where(random.random((60, 60)) < 0.1, -1, random.lognormal(2, 2, (60, 60)))
    write_raster(tmp_path / "p.tif", values, nodata=-1)
    polygons = random_polygons(random)
    expected = exact_extract(str(tmp_path / "p.tif"), polygons.to_frame("geometry"), ["sum", "count"], output="pandas")
    counts = hazmap.open_population(tmp_path / "p.tif").count(polygons)
    assert np.nan_to_num(counts) == pytest.approx(expected["sum"].to_numpy(), rel=1e-5, abs=1e-6)
    assert np.isnan(counts).tolist() == (expected["count"] == 0).tolist()


@pytest.mark.parametrize("suffix", [".gpkg", ".geojson", ".shp", ".parquet"])
@pytest.mark.parametrize("crs", ["EPSG:4326", "EPSG:3857", "EPSG:32637"])
def test_polygon_counts_equal_an_overlay(tmp_path, suffix, crs):
    random = np.random.default_rng(4)
    houses = gpd.GeoDataFrame({"n": random.integers(0, 500, 60)}, geometry=random_polygons(random).segmentize(50))
    write_vector(tmp_path / f"h{suffix}", houses.geometry, to_crs=crs, n=houses["n"].to_numpy())
    zones = random_polygons(random, 15)
    expected = [(houses.intersection(shape).area / houses.area * houses["n"]).sum() for shape in zones]
    counts = hazmap.open_population(tmp_path / f"h{suffix}", "n").count(zones)
    assert np.nan_to_num(counts) == pytest.approx(expected, rel=1e-4, abs=0.01)


@pytest.mark.parametrize(
    ("crs", "transform"),
    [
        ("EPSG:4326", Affine(0.01, 0, 39.4, 0, -0.01, 59.7)),
        ("EPSG:4326", Affine(0.01, 0, 39.4, 0, 0.01, 58.7)),
        ("EPSG:3857", Affine(500, 0, 4_415_000, 0, -500, 8_250_000)),
        ("ESRI:54009", Affine(1000, 0, 2_580_000, 0, -1000, 6_850_000)),
        (
            "EPSG:28407",
            Affine.translation(7_550_000, 6_566_000) @ Affine.rotation(30) @ Affine(200, 0, -10_000, 0, -200, 10_000),
        ),
    ],
)
def test_density_is_per_true_square_kilometre_in_any_crs(tmp_path, crs, transform):
    layer = write_raster(tmp_path / "d.tif", np.full((100, 100), 1000), crs=crs, transform=transform)
    result = study(tmp_path, fixed(), population=[layer | {"units": "per_km2"}])
    assert zone(result).people == pytest.approx(CIRCLE, rel=2e-4)
    assert "coastal_overcount" not in codes(result)


def test_a_zone_smaller_than_a_cell_takes_its_share(tmp_path):
    layer = write_raster(tmp_path / "p.tif", [[100, 200], [300, 400]])
    assert zone(study(tmp_path, fixed(30), population=[layer])).people == pytest.approx(
        math.pi * 900 / 4 * 0.1, rel=1e-4
    )


@pytest.mark.parametrize(
    ("value", "in_file", "in_site"),
    [(-9, -9, None), (-9, None, -9), (np.nan, None, None), (-3.4028235e38, None, -3.402823e38)],
)
def test_nodata_counts_nobody_and_lowers_coverage(tmp_path, value, in_file, in_site):
    values = np.full((40, 40), 10.0)
    values[:20, :20] = value
    result = study(
        tmp_path, fixed(), population=[write_raster(tmp_path / "p.tif", values, nodata=in_file) | {"nodata": in_site}]
    )
    assert (zone(result).people, zone(result).coverage) == pytest.approx((0.75 * CIRCLE, 0.75), rel=1e-4)
    assert "partial_coverage" not in codes(result)


def test_a_density_beside_nodata_warns(tmp_path):
    layer = write_raster(tmp_path / "p.tif", [[-1, 5], [5, 5]], cell=2000, nodata=-1) | {"units": "per_km2"}
    assert "coastal_overcount" in codes(study(tmp_path, fixed(), population=[layer]))


def test_scale_mask_and_band_are_honoured(tmp_path):
    layout = {
        "width": 2,
        "height": 2,
        "count": 2,
        "dtype": "uint8",
        "crs": local_crs(),
        "transform": Affine(100, 0, -100, 0, -100, 100),
    }
    with rasterio.open(tmp_path / "p.tif", "w", **layout) as out:
        out.write(np.array([np.full((2, 2), 1), np.full((2, 2), 50)], dtype="uint8"))
        out.write_mask(np.array([[255, 255], [255, 0]], dtype="uint8"))
        out.scales = (1, 0.1)
    assert zone(study(tmp_path, fixed(), population=[{"path": "p.tif", "band": 2}])).people == pytest.approx(15)


def test_beyond_the_layer_is_unknown_not_zero(tmp_path):
    sources = [source(fixed(), location=at(0, 6000)), source(fixed(id="away"), id="away", location=at(20_000, 0))]
    result = study(tmp_path, sources=sources, population=[even_raster(tmp_path)])
    assert (zone(result).people, zone(result).coverage) == pytest.approx((CIRCLE / 2, 0.5), rel=0.001)
    assert np.isnan(zone(result, scenario="away")[["people", "people_band"]].astype(float)).all()
    assert result.summary["scenarios"]["away"]["expected_deaths"] is None
    assert codes(result).count("partial_coverage") == 2


def test_layers_add_up_and_cover_together(tmp_path):
    halves = [
        write_raster(tmp_path / f"{west}.tif", np.full((40, 20), 10), transform=Affine(100, 0, west, 0, -100, 2000))
        for west in (-2000, 0)
    ]
    staff = write_vector(tmp_path / "staff.gpkg", [shapely.Point(0, 0)], n=[400])
    result = study(tmp_path, fixed(), population=[*halves, staff])
    assert (zone(result).people, zone(result).coverage) == pytest.approx((CIRCLE + 400, 1), rel=1e-4)
    assert "partial_coverage" not in codes(result)


def test_between_houses_is_nobody_but_beyond_census_units_is_unknown(tmp_path):
    corners = [(x, y) for x in (-3000, 3000) for y in (-3000, 3000)]
    houses = write_vector(tmp_path / "h.gpkg", [shapely.Point(c).buffer(10) for c in corners], n=[5] * 4)
    units = write_vector(tmp_path / "u.gpkg", [shapely.Point(c).buffer(1500) for c in corners], n=[5] * 4)
    assert zone(study(tmp_path, fixed(), population=[houses])).people == 0
    assert np.isnan(zone(study(tmp_path, fixed(), population=[units])).people)


def test_bands_count_nobody_twice(tmp_path):
    blast = {
        "model": "stored_explosive",
        "mass_kg": 50_000,
        "heat_of_explosion_kj_kg": 5860,
        "thresholds": [10.824, 185.37],
    }
    result = study(tmp_path, blast, population=[even_raster(tmp_path)])
    assert result.zones["people_band"].tolist() == pytest.approx([CIRCLE * 0.01, CIRCLE * 0.24], rel=0.001)


def test_the_ellipse_is_not_clipped_and_the_source_is_in_every_zone(tmp_path):
    # Near the source the ellipse is wider than the 45° sector.
    people = write_vector(
        tmp_path / "p.geojson", shapely.points([(0, 0), (100, 70), (1500, 500)]), to_crs=4326, n=[1, 10, 100]
    )
    result = study(tmp_path, {"model": "toxic_rd52", "substance": "chlorine", "mass_t": 5}, population=[people])
    assert result.zones[["people", "people_band"]].to_numpy().tolist() == [[11, 11], [101, 100]]
    assert result.summary["scenarios"]["a"]["people"] == 111


def test_broken_missing_and_blank_rows_are_reported(tmp_path):
    bow_tie = shapely.Polygon([(-100, -100), (100, 100), (100, -100), (-100, 100)])
    flat = shapely.Polygon([(10, 0), (20, 0), (30, 0)])
    layer = write_vector(tmp_path / "p.gpkg", [bow_tie, None, shapely.box(5, 5, 9, 9), flat], n=[200, 30, None, 7])
    result = study(tmp_path, fixed(angle_deg=180), population=[layer])
    assert zone(result).people == pytest.approx(107)
    assert {"repaired_geometry", "missing_geometry", "missing_population"} <= set(codes(result))


def test_numbers_typed_as_text_and_shared_between_points(tmp_path):
    shapes = [shapely.Point(5, 5), shapely.MultiPoint([(10, 0), (5000, 0)])]
    layer = write_vector(tmp_path / "p.gpkg", shapes, Жители=["1 250", "20,5"]) | {"field": "жители"}
    assert zone(study(tmp_path, fixed(), population=[layer])).people == 1260.25


def test_only_the_needed_window_is_read_and_then_kept(tmp_path, monkeypatch):
    even_raster(tmp_path)
    windows, read = [], Raster.read
    monkeypatch.setattr(Raster, "read", lambda self, window: windows.append(window) or read(self, window))
    population = hazmap.open_population(tmp_path / "even.tif")
    for size in (250, 150):
        population.count(gpd.GeoSeries([shapely.box(-size, -size, size, size)], crs=local_crs()))
    assert [window.cells for window in windows] == [36]


def test_a_changed_file_is_read_again(tmp_path):
    everything = gpd.GeoSeries([shapely.box(-500, -500, 500, 500), None], crs=local_crs())
    write_raster(tmp_path / "p.tif", [[1, 1], [1, 1]])
    population = hazmap.open_population(tmp_path / "p.tif")
    assert population.count(everything) == pytest.approx([4, np.nan], nan_ok=True)
    write_raster(tmp_path / "p.tif", [[2, 2], [2, 2]])
    os.utime(tmp_path / "p.tif", (1, 1))
    assert population.count(everything)[0] == pytest.approx(8)


def test_geojson_loses_no_feature_and_the_library_warns_of_blanks(tmp_path):
    house = {"type": "Point", "coordinates": [39.88, 59.21]}
    rows = [
        {"type": kind, "properties": {"n": n}, "geometry": house} for kind, n in (("Feature", None), ("feature", 5))
    ]
    (tmp_path / "p.geojson").write_text(json.dumps({"houses": {"type": "FeatureCollection", "features": rows}}))
    with pytest.warns(UserWarning, match="Rows with no value"):
        counts = hazmap.open_population(tmp_path / "p.geojson", "n").count(
            gpd.GeoSeries([shapely.box(39, 59, 40, 60)], crs=4326)
        )
    assert counts.tolist() == [5]


@pytest.mark.parametrize(("west", "east", "warns"), [(179.9, -179.9, True), (179.9, 180.1, False), (-180, 180, False)])
def test_an_edge_that_runs_round_the_world_is_named(tmp_path, west, east, warns):
    layer = write_vector(tmp_path / "p.gpkg", [shapely.box(west, 59, east, 60)], crs="EPSG:4326", n=[100])
    assert ("round_the_world" in codes(study(tmp_path, fixed(100), population=[layer]))) == warns
