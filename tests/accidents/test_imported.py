"""Zones from another program."""

import pytest
import shapely

import hazmap
from tests.helpers import codes, even_raster, study, write_vector, zone


def imported(folder, shapes, names, **keys):
    path = write_vector(folder / "zones.gpkg", shapes, level=names, to_crs=32637)["path"]
    scenario = {"model": "imported", "path": path, "name_field": "level", **keys}
    return study(folder, scenario, population=[even_raster(folder)], plan={})


def test_they_are_counted_where_they_lie(tmp_path):
    outer = shapely.box(-500, -500, 500, 2500).difference(shapely.box(-100, 1000, 100, 1500))
    inner = [shapely.box(0, 0, 100, 400).exterior, shapely.box(-200, 0, -100, 400)]
    result = imported(
        tmp_path, [outer, shapely.LineString(inner[0]), inner[1]], ["Внешняя", "ПДК", "ПДК"], frequency_per_year=1e-3
    )
    assert list(result.zones.zone) == ["ПДК", "Внешняя"]
    wide = zone(result, "Внешняя")
    assert [wide.people, wide.people_band, wide.area_m2, wide.reach_m] == pytest.approx(
        [2900, 2820, 2.9e6, 2549.5], 1e-4
    )
    assert result.summary["plan"]["scenarios"]["a"]["any_wind"] is None
    assert (result.summary["risk"]["collective_per_year"], "unknown_lethality" in codes(result)) == (None, True)
    assert "zones.gpkg" in [row["path"] for row in result.summary["inputs"]]


def test_a_zone_far_from_its_source_warns_and_an_open_line_is_refused(tmp_path):
    assert "imported_zone_apart" in codes(imported(tmp_path, [shapely.box(5000, 0, 5100, 100)], ["a"]))
    with pytest.raises(hazmap.InputError, match=r"scenarios\[0\].path: .*“open”"):
        imported(tmp_path, [shapely.LineString([(0, 0), (50, 0), (50, 50)])], ["open"])
