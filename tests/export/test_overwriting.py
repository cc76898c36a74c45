"""No command writes over a file that the site reads."""

import json

import openpyxl
import pytest
import shapely
from typer.testing import CliRunner

from hazmap.cli import app
from tests.helpers import HOME, WEATHER, site_data, source, write_site, write_vector


def refused(path, *command):
    before = path.read_bytes()
    answer = CliRunner().invoke(app, [*map(str, command), "--out", str(path.parent)])
    return (answer.exit_code, "inputs" in answer.output, path.read_bytes() == before) == (2, True, True)


@pytest.mark.parametrize(("command", "name"), [("report", "report.xlsx"), ("export", "hazmap.xlsx")])
def test_a_table_of_sources_is_kept(tmp_path, command, name):
    book = openpyxl.Workbook()
    book.active.append(["source", "lon", "lat", "model", "radius_m"])
    book.active.append(["tank", *HOME, "fixed", 100])
    book.save(tmp_path / name)
    site = write_site(tmp_path, {"weather": WEATHER, "source_tables": [{"path": name}]})
    assert refused(tmp_path / name, command, site)


def test_a_scenarios_own_layer_is_kept(tmp_path):
    write_vector(tmp_path / "hazmap.gpkg", [shapely.box(0, 0, 100, 100)], name=["spill"])
    scenario = {"model": "imported", "path": "hazmap.gpkg", "name_field": "name"}
    site = write_site(tmp_path, site_data(sources=[source(scenario)]))
    assert refused(tmp_path / "hazmap.gpkg", "export", site)


def test_a_run_keeps_a_layer_of_the_plan(tmp_path):
    write_vector(tmp_path / "zones.geojson", [shapely.box(0, 0, 100, 100)], to_crs=4326, name=["house"])
    site = write_site(tmp_path, site_data(buildings=[{"path": "zones.geojson"}]))
    assert refused(tmp_path / "zones.geojson", "run", site)


def test_a_comparison_keeps_both_variants(tmp_path):
    first = write_site(tmp_path, site_data())
    (second := tmp_path / "comparison.json").write_text(json.dumps(site_data()))
    assert refused(second, "compare", first, second)
    assert refused(second, "compare", second, first)
