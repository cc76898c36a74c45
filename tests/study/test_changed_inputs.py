"""An input that changes while it is in use fails the work. No figure stands under another file's checksum."""

import hashlib
import json
import math
import os
import shutil
import subprocess
import sys
import zipfile
from contextlib import nullcontext

import numpy as np
import pytest
import shapely
from typer.testing import CliRunner

import hazmap
from hazmap.batch.region import run_region
from hazmap.batch.workers import on_dask, serially
from hazmap.cli import app, running
from hazmap.export.report.files import with_plan, write_report
from hazmap.exposure import layer_cache
from hazmap.samples import copy_samples
from tests.batch.test_batch import add_site
from tests.climate.test_weather_archive import table
from tests.helpers import WEATHER, at, even_raster, lethal, site_data, study, write_raster, write_site, write_vector
from tests.study.test_fresh_answers import HOUSE, disguised, replace_bytes

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


def run_changing(site_file, change):
    """Make the change when the last stage begins, after the people have been counted."""
    return hazmap.run(hazmap.load_site(site_file), lang="en", progress=lambda _, done: done == 0.95 and change())


def refused(name):
    return pytest.raises(hazmap.InputError, match=f"^Changed or became unreadable.*{name}")


def double_people(folder):
    write_raster(folder / "even.tif", np.full((120, 120), 20))


def replace_by_copy(path):
    os.replace(shutil.copy(path, path.with_name("copy")), path)  # noqa: PTH105


@pytest.mark.slow
@pytest.mark.parametrize(
    ("sample", "file"),
    [
        ("cold_store", "layers/houses.gpkg"),
        ("cold_store", "layers/districts.gpkg"),
        ("cold_store", "layers/schools.gpkg"),
        ("cold_store_plan", "layers/cold_store_plan.png"),
        ("dam", "layers/terrain.tif"),
    ],
)
def test_each_kind_of_layer_is_watched(tmp_path, sample, file):
    copy_samples(tmp_path)
    with refused(file):
        run_changing(tmp_path / f"sample_sites/{sample}.yaml", lambda: replace_by_copy(tmp_path / file))


@pytest.mark.parametrize("is_hashed", [True, False])
def test_a_raster_is_rewritten_with_its_size_and_date_kept(tmp_path, monkeypatch, is_hashed):
    def change():
        with disguised(tmp_path / "even.tif"):
            double_people(tmp_path)

    if not is_hashed:
        monkeypatch.setattr(layer_cache, "_LARGEST_HASHED_BYTES", 0)
    with refused("even.tif"):
        run_changing(write_site(tmp_path, site_data(population=[even_raster(tmp_path)])), change)


@pytest.mark.parametrize(
    "change",
    [
        lambda folder: replace_bytes(folder / "p.dbf", b"123", b"456"),
        lambda folder: (folder / "p.prj").unlink(),
        lambda folder: (folder / "p.shp").unlink(),
        lambda folder: (folder / "p.shp.aux.xml").write_text("<PAMDataset/>"),
    ],
    ids=["table", "companion_gone", "gone", "new_companion"],
)
def test_a_part_of_a_shapefile_changes(tmp_path, change):
    site = write_site(tmp_path, site_data(population=[write_vector(tmp_path / "p.shp", [HOUSE], people=[123])]))
    with refused("p.shp"):
        run_changing(site, lambda: change(tmp_path))


def test_a_zip_or_a_weather_archive_is_replaced(tmp_path):
    even_raster(tmp_path)
    with zipfile.ZipFile(tmp_path / "p.zip", "w") as archive:
        archive.write(tmp_path / "even.tif", "even.tif")
    (tmp_path / "wind.csv").write_text(table(["3,90"] * 40))
    site = write_site(tmp_path, site_data(population=[{"path": "p.zip"}], climate={"archive": "wind.csv"}))
    for name in ("p.zip", "wind.csv"):
        with refused(name):
            run_changing(site, lambda name=name: replace_by_copy(tmp_path / name))


def test_a_half_written_raster_is_reported_as_changed_and_not_as_damaged(tmp_path):
    site = hazmap.load_site(write_site(tmp_path, site_data(population=[even_raster(tmp_path)])))
    with refused("even.tif"):
        hazmap.run(site, progress=lambda _, done: done == 0.2 and (tmp_path / "even.tif").write_bytes(b"II*\0"))


@pytest.mark.skipif(sys.platform == "win32", reason="Windows lets few users make links")
def test_a_link_is_pointed_at_another_layer(tmp_path):
    def point_at(name):
        (tmp_path / "latest.tif").unlink(missing_ok=True)
        (tmp_path / "latest.tif").symlink_to(write_raster(tmp_path / name, [[1]])["path"])

    point_at("old.tif")
    with refused("latest.tif"):
        run_changing(write_site(tmp_path, site_data(population=[{"path": "latest.tif"}])), lambda: point_at("new.tif"))


def test_a_table_of_sources_changes_between_loading_and_running(tmp_path):
    (tmp_path / "s.csv").write_text("id;lon;lat;model;radius_m\ntank;39.88;59.21;fixed;100\n")
    file = write_site(tmp_path, {"weather": WEATHER, "source_tables": [{"path": "s.csv"}]})
    site = hazmap.load_site(file)
    replace_bytes(tmp_path / "s.csv", b"100", b"900")
    with refused("s.csv"):
        hazmap.run(site)
    result = hazmap.run(hazmap.load_site(file))
    assert result.zones.reach_m[0] == pytest.approx(900)
    assert result.summary["inputs"][1]["sha256"] == hashlib.sha256((tmp_path / "s.csv").read_bytes()).hexdigest()


def test_a_map_is_refused_only_for_a_layer_that_it_reads_again(tmp_path):
    houses = write_vector(tmp_path / "p.gpkg", [HOUSE], people=[5])
    result = study(tmp_path, population=[even_raster(tmp_path), houses])
    (tmp_path / "p.gpkg").unlink()
    hazmap.write_outputs(result, tmp_path / "first")
    assert (tmp_path / "first/map.html").exists()
    double_people(tmp_path)
    with refused("even.tif"):
        hazmap.write_outputs(result, tmp_path / "second")
    assert not (tmp_path / "second").exists()


def test_a_report_draws_no_other_roads_than_were_studied(tmp_path):
    def write_road(north):
        return write_vector(tmp_path / "roads.gpkg", [shapely.LineString([(0, north), (900, north)])], name=["Main"])

    site = hazmap.load_site(write_site(tmp_path, site_data(roads=[{"path": write_road(0)["path"]}])))
    result = hazmap.run(with_plan(site), lang="en")
    write_road(500)
    with refused("roads.gpkg"):
        write_report(result, tmp_path / "out")
    assert not (tmp_path / "out").exists()


def test_editions_are_compared_on_one_layer(tmp_path, monkeypatch):
    def run_and_change(*arguments, **options):
        result = hazmap.run(*arguments, **options)
        monkeypatch.setattr(running, "run", hazmap.run)
        write_vector(tmp_path / "p.gpkg", [HOUSE], people=[50])
        return result

    site = write_site(tmp_path, site_data(population=[write_vector(tmp_path / "p.gpkg", [HOUSE], people=[5])]))
    monkeypatch.setattr(running, "run", run_and_change)
    outcome = CliRunner().invoke(app, ["run", str(site), "--out", str(tmp_path / "out"), "--compare-editions"])
    assert (outcome.exit_code, "Changed or became" in outcome.output) == (2, True)
    assert not (tmp_path / "out").exists()


@pytest.mark.slow
@pytest.mark.parametrize(
    ("moment", "resumed", "workers"),
    [
        (("sites", 1), False, 0),
        (("joining", 1), False, 0),
        (("sites", 1), True, 0),
        (("joining", 0), True, 0),
        (("sites", 2), False, 2),
    ],
)
def test_a_batch_never_joins_two_versions_of_a_layer(tmp_path, moment, resumed, workers):
    def batch(runner=serially, progress=lambda *_: None):
        return run_region(sites, tmp_path / "out", "en", runner, progress)

    (sites := tmp_path / "sites").mkdir()
    layer = even_raster(sites)
    add_site(sites, "a.yaml", at(-2000, 0), lethal(1000), population=[layer])
    if resumed:
        batch()
    add_site(sites, "b.yaml", at(2000, 0), lethal(1000), population=[layer])
    with (
        on_dask(workers, None) if workers else nullcontext(serially) as runner,
        pytest.raises(hazmap.InputError, match=r"during the batch.*even\.tif"),
    ):
        batch(runner, lambda stage, done, _: (stage, done) == moment and double_people(sites))
    summary = tmp_path / "out/summary.json"
    assert len(json.loads(summary.read_bytes())["ranking"]) == 1 if resumed else not summary.exists()
    # Each site covers π km² of 2000 people per km².
    assert [row["people_in_zones"] for row in batch()["ranking"]] == pytest.approx([2000 * math.pi] * 2, rel=2e-3)


GIS = """
import sqlite3, sys
layer = sqlite3.connect(sys.argv[1])
for description in sys.stdin:
    layer.executescript(f"PRAGMA journal_mode=WAL; UPDATE gpkg_contents SET description = '{description}'")
    print(flush=True)
"""


def test_a_geopackage_may_be_open_in_a_gis_but_not_be_edited_there(tmp_path):
    def edit(description):
        print(description, file=gis.stdin, flush=True)
        assert gis.stdout.readline()

    site = write_site(tmp_path, site_data(population=[write_vector(tmp_path / "p.gpkg", [HOUSE], people=[5])]))
    command = [sys.executable, "-c", GIS, tmp_path / "p.gpkg"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as gis:
        edit("before")
        assert run_changing(site, lambda: None).zones.people[0] == pytest.approx(5)
        with refused("p.gpkg"):
            run_changing(site, lambda: edit("meanwhile"))
