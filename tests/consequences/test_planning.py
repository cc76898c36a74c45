"""Districts and facilities."""

import math
import zipfile

import geopandas as gpd
import pytest
import shapely

import hazmap
from tests.helpers import codes, even_raster, fixed, local_crs, source, study, write_vector

CHLORINE = {"model": "toxic_rd52", "substance": "chlorine", "mass_t": 5}
WEST, EAST = shapely.box(-5000, -5000, 0, 5000), shapely.box(0, -5000, 5000, 5000)


def by_district(folder, shapes, population=None, scenario=None):
    write_vector(folder / "d.gpkg", shapes.values(), name=list(shapes))
    layers = {"population": [population or even_raster(folder)], "districts": {"path": "d.gpkg", "name_field": "name"}}
    result = study(folder, scenario or fixed(), **layers)
    return result, {name: zones["fixed"] for name, zones in result.summary["scenarios"]["a"]["districts"].items()}


def test_districts_share_the_total(tmp_path):
    shapes = [
        shapely.box(-5000, -5000, -500, 5000),
        shapely.box(-500, 0, 5000, 5000),
        shapely.box(-500, -5000, 5000, 0),
        shapely.box(7000, 0, 8000, 500),
    ]
    write_vector(tmp_path / "d.gpkg", shapes, name=["Западный", "Восточный", "Восточный", "Дальний"])
    result = study(
        tmp_path, fixed(), population=[even_raster(tmp_path)], districts={"path": "d.gpkg", "name_field": "name"}
    )
    segment = 1000 * (math.acos(0.5) - 0.5 * math.sqrt(0.75))
    found = {name: zones["fixed"] for name, zones in result.summary["scenarios"]["a"]["districts"].items()}
    assert found == pytest.approx({"Западный": segment, "Восточный": 1000 * math.pi - segment}, rel=0.001)


def test_people_outside_every_district_get_a_last_row_that_no_name_can_take(tmp_path):
    _, found = by_district(tmp_path, {"Outside the districts": shapely.box(0, 0, 5000, 5000)})
    assert list(found) == ["Outside the districts", "Outside the districts*"]
    assert list(found.values()) == pytest.approx([250 * math.pi, 750 * math.pi], rel=0.001)


def test_an_overlap_is_counted_once_in_the_smaller_district(tmp_path):
    shapes = {"centre": shapely.box(0, 0, 500, 500), "twin": shapely.box(0, 0, 500, 500), "town": WEST | EAST}
    result, found = by_district(tmp_path, shapes)
    assert found == pytest.approx({"town": 1000 * math.pi - 250, "centre": 250}, rel=0.001)
    assert list(found) == ["town", "centre"]
    assert "overlapping_districts" in codes(result)


def test_points_and_houses_on_a_border_are_counted_once(tmp_path):
    """The western border has no vertex where the eastern districts meet it."""
    shapes = {"west": WEST, "north": shapely.box(0, 330, 5000, 5000), "south": shapely.box(0, -5000, 5000, 330)}
    homes = [*shapely.points([(0, 330), (0, -470), (0, 640), (200, 330), (-300, 0)]), shapely.box(-10, 0, 30, 20)]
    result, found = by_district(tmp_path, shapes, write_vector(tmp_path / "h.gpkg", homes, n=[1, 2, 4, 8, 100, 64]))
    assert set(found) <= set(shapes)
    assert sum(found.values()) == pytest.approx(179, abs=1e-9)
    # Whoever takes a point takes all of it, and the house is shared by area.
    assert all(abs(people - round(people)) < 0.2 for people in found.values())
    assert 115.8 < found["west"] < 123.2
    assert "overlapping_districts" not in codes(result)


def test_rounded_rows_add_up_on_the_map_too(tmp_path):
    shapes = {"west": WEST, "north": shapely.box(0, 0, 5000, 5000), "south": shapely.box(0, -5000, 5000, 0)}
    homes = write_vector(tmp_path / "h.gpkg", shapely.points([(-9, 9), (9, 9), (9, -9)]), n=[10.3, 20.4, 30.3])
    result, _ = by_district(tmp_path, shapes, homes)
    rounded = result.summary["scenarios"]["a"]["districts_rounded"]
    assert list(rounded.items()) == [("south", {"fixed": 30}), ("north", {"fixed": 21}), ("west", {"fixed": 10})]
    hazmap.write_outputs(result, tmp_path / "out")
    assert "<td>north</td><td>21</td>" in (tmp_path / "out/map.html").read_text("utf-8")


def test_a_district_beyond_the_population_layer_is_unknown(tmp_path):
    shapes = {"near": shapely.box(-9000, -9000, 7000, 9000), "far": shapely.box(7000, -9000, 9000, 9000)}
    result, found = by_district(tmp_path, shapes, scenario=fixed(8600))
    assert found == {"near": pytest.approx(144_000), "far": None}
    assert result.summary["scenarios"]["a"]["districts_rounded"]["far"] == {"fixed": None}


def test_facilities_carry_their_people_and_those_with_no_shape_are_all_named(tmp_path):
    names = ["school", "clinic", *(f"lost {number}" for number in range(21))]
    shapes = [shapely.Point(100, 0), shapely.Point(200, 0), *[None] * 21]
    write_vector(tmp_path / "f.gpkg", shapes, name=names, n=["350", *[""] * 22])
    summary = study(tmp_path, facilities=[{"path": "f.gpkg", "name_field": "name", "people_field": "n"}]).summary
    assert [row["people"] for row in summary["scenarios"]["a"]["facilities"]] == [350, None]
    message = next(row["message"] for row in summary["warnings"] if row["code"] == "missing_geometry")
    assert all(f"({name})" in message for name in names[2:])


@pytest.mark.parametrize("value", ["many", "-5"])
def test_a_head_count_that_is_none_is_refused(tmp_path, value):
    write_vector(tmp_path / "f.gpkg", [shapely.Point(100, 0)], name=["school"], n=[value])
    with pytest.raises(hazmap.InputError, match=rf"(?s)people_field.*{value}"):
        study(tmp_path, facilities=[{"path": "f.gpkg", "name_field": "name", "people_field": "n"}])


def test_facilities_take_their_most_severe_zone_nearest_first(tmp_path):
    shapes = [shapely.Point(1800, 600), shapely.box(900, -50, 1000, 50), shapely.Point(-500, 0)]
    write_vector(tmp_path / "f.gpkg", shapes, name=["clinic", "school", "upwind"])
    rows = study(tmp_path, CHLORINE, facilities=[{"path": "f.gpkg", "name_field": "name"}]).summary["scenarios"]["a"][
        "facilities"
    ]
    assert [(row["name"], row["zone"]) for row in rows] == [("school", "actual"), ("clinic", "possible")]
    assert (rows[0]["distance_m"], rows[0]["arrival_h"]) == pytest.approx((900, 0.9 / 18))


@pytest.mark.slow
@pytest.mark.parametrize("encoding", ["utf-8", "cp1251", "cp866"])
@pytest.mark.parametrize("declared", [True, False])
@pytest.mark.parametrize("zipped", [True, False])
def test_cyrillic_shapefiles(tmp_path, encoding, declared, zipped):
    table = gpd.GeoDataFrame({"Имя": ["Средняя школа"]}, geometry=[shapely.Point(5, 5)], crs=local_crs())
    table.to_file(tmp_path / "школы.shp", encoding=encoding)
    if not declared:
        (tmp_path / "школы.cpg").unlink()
    with zipfile.ZipFile(tmp_path / "f.zip", "w") as archive:
        for part in tmp_path.glob("школы.*"):
            archive.write(part, f"folder/{part.name}")
    result = study(tmp_path, facilities=[{"path": "f.zip" if zipped else "школы.shp", "name_field": "Имя"}])
    assert result.summary["scenarios"]["a"]["facilities"][0]["name"] == "Средняя школа"
    assert ("guessed_encoding" in codes(result)) == (not declared and encoding != "utf-8")


@pytest.mark.parametrize(
    ("ends", "crs"), [([(179.9, 66), (180.1, 66)], "EPSG:4326"), ([(-5000, 0), (5000, 0)], local_crs((180, 66)))]
)
def test_a_road_across_the_antimeridian_goes_the_short_way(tmp_path, ends, crs):
    write_vector(tmp_path / "r.gpkg", [shapely.LineString(ends)], crs=crs, n=[1])
    sources = [source(fixed(), location=(179.999, 66))]
    result = study(tmp_path, sources=sources, roads=[{"path": "r.gpkg"}], plan={})
    (road,) = result.summary["plan"]["scenarios"]["a"]["closures"]
    assert (road["length_m"], len(road["points"])) == (pytest.approx(2000, abs=1), 2)


def test_a_district_with_parts_far_apart_keeps_each_in_its_place(tmp_path):
    parts = shapely.MultiPolygon([shapely.box(west, 50, west + 10, 55) for west in (-100, -5, 100)])
    write_vector(tmp_path / "d.gpkg", [parts], crs="EPSG:4326", name=["realm"])
    districts = {"path": "d.gpkg", "name_field": "name"}
    sources = [source(fixed(), id=f"at {lon}", location=(lon, 52)) for lon in (0, 40)]
    sources[1]["scenarios"][0]["id"] = "b"
    scenarios = study(tmp_path, sources=sources, districts=districts).summary["scenarios"]
    assert ["realm" in scenarios[id_]["districts"] for id_ in "ab"] == [True, False]
