"""A region: sites joined, resumed, and run on Dask. Expected values are the areas of circles and of their lens."""

import json
import math
import os
import shutil
from functools import partial

import numpy as np
import openpyxl
import psutil
import pytest
import rasterio
import shapely
import yaml
from pyproj import Transformer
from typer.testing import CliRunner

import hazmap
from hazmap.batch import region
from hazmap.batch.field_files import field_bytes, read_fields
from hazmap.batch.workers import on_dask, serially
from hazmap.cli import app
from hazmap.samples import samples_root
from tests.helpers import HOME, at, even_raster, fixed, lethal, site_data, source, write_raster, write_vector

pytestmark = pytest.mark.slow

FAR = (45.0, 57.0)
DISC_KM2 = math.pi
# Two circles of 1 km whose centres are 1 km apart.
LENS_KM2 = 2 * math.pi / 3 - math.sqrt(3) / 2
HOSTILE = "=1+1</script><img src=x onerror=alert(1)>{{7*7}}"


def add_site(folder, file, location, scenario, **keys):
    data = site_data(sources=[source(scenario, location=location)], **keys)
    (folder / file).write_text(yaml.safe_dump(data), encoding="utf-8")


@pytest.fixture
def sites(tmp_path):
    """Two sites that reach 1e-5 only together, in a town of 1000 people per km², and a small one 390 km away."""
    (folder := tmp_path / "sites").mkdir()
    halves = [shapely.box(-6000, -6000, 0, 6000), shapely.box(0, -6000, 6000, 6000)]
    write_vector(folder / "districts.gpkg", halves, name=["West", "East"])
    layers = {"population": [even_raster(folder)], "districts": {"path": "districts.gpkg", "name_field": "name"}}
    add_site(folder, "a.yaml", at(-500, 0), lethal(1000, 6e-6), name=HOSTILE, **layers)
    add_site(folder, "b.yaml", at(500, 0), lethal(1000, 7e-6), **layers)
    add_site(folder, "far.yaml", FAR, lethal(20, 2e-4))
    return folder


def batch(folder, *options, out="out"):
    out = folder.parent / out
    outcome = CliRunner().invoke(app, ["batch", str(folder), "--out", str(out), *(options or ("--workers", "0"))])
    assert not isinstance(outcome.exception, Exception), outcome.exception
    return outcome, out


def read(out, name="summary.json"):
    return json.loads((out / name).read_bytes())


def joined_files(out):
    names = ("summary.json", "isolines.geojson", "zones.geojson", "map.html")
    return {path.name: path.read_bytes() for path in (*(out / name for name in names), *(out / "risk").iterdir())}


def test_risks_add_before_isolines_are_traced_and_a_small_far_site_survives(sites):
    outcome, out = batch(sites)
    assert outcome.exit_code == 0
    lines = {f["properties"]["level_per_year"]: f["properties"] for f in read(out, "isolines.geojson")["features"]}
    small = math.pi * 20**2
    assert lines[1e-4]["area_m2"] == pytest.approx(small, rel=5e-3)
    assert lines[1e-4]["people"] is None
    assert lines[1e-5]["area_m2"] == pytest.approx(LENS_KM2 * 1e6 + small, rel=5e-3)
    assert lines[1e-5]["people"] == pytest.approx(LENS_KM2 * 1000, rel=5e-3)
    clusters = read(out)["clusters"]
    assert [cluster["sites"] for cluster in clusters] == [["a.yaml", "b.yaml"], ["far.yaml"]]
    with rasterio.open(out / clusters[0]["file"]) as raster:
        to_raster = Transformer.from_crs(4326, raster.crs, always_xy=True)
        found = [value[0] for value in raster.sample(to_raster.transform(*at(x, 0)) for x in (-1000, 0, 1000))]
    assert found == pytest.approx([6e-6, 13e-6, 7e-6])
    assert [f["properties"]["site"] for f in read(out, "zones.geojson")["features"]] == ["a.yaml", "b.yaml", "far.yaml"]


def test_people_count_once_frequencies_add_and_unknown_has_no_rank(sites):
    shutil.copy(sites / "even.tif", sites / "copy.tif")
    add_site(sites, "b.yaml", at(500, 0), lethal(1000, 7e-6), population=[{"path": "copy.tif"}])
    add_site(sites, "unrated.yaml", HOME, fixed(100, lethality=1), population=[{"path": "even.tif"}])
    summary = read(batch(sites)[1])
    union, deaths = (2 * DISC_KM2 - LENS_KM2) * 1000, DISC_KM2 * 1000
    assert summary["people"]["zones"] == pytest.approx(union, rel=2e-3)
    by_district = {row["district"]: row["people"]["zones"] for row in summary["districts"]}
    assert by_district.pop(None) is None
    assert by_district == pytest.approx({"West": union / 2, "East": union / 2}, rel=2e-3)
    assert summary["risk"]["collective_per_year"] == pytest.approx(13e-6 * deaths, rel=2e-3)
    assert summary["risk"]["societal_per_year"] == pytest.approx(13e-6)
    assert summary["risk"]["fn"][0] == pytest.approx({"deaths": 1, "frequency_per_year": 13e-6})
    assert summary["risk"]["fn"][-1]["deaths"] == pytest.approx(deaths, rel=2e-3)
    ranks = [(row["site"], row["rank"]) for row in summary["ranking"]]
    assert ranks == [("b.yaml", 1), ("a.yaml", 2), ("unrated.yaml", None), ("far.yaml", None)]
    assert summary["ranking"][0]["share"] == pytest.approx(7 / 13, rel=1e-3)
    assert [row["code"] for row in summary["warnings"]] == ["region_uncovered", "region_unranked", "region_understated"]


@pytest.mark.parametrize(
    ("per_cell", "per_km2", "code"), [(40, 1000, "repeated_population"), (4, 1100, "rival_population")]
)
def test_layers_that_agree_count_once_and_others_add_up_with_a_warning(sites, per_cell, per_km2, code):
    other = write_raster(sites / "other.tif", np.full((60, 60), per_cell), cell=200)
    add_site(sites, "b.yaml", at(500, 0), lethal(), population=[other])
    summary = read(batch(sites)[1])
    assert summary["people"]["zones"] == pytest.approx((2 * DISC_KM2 - LENS_KM2) * per_km2, rel=2e-3)
    assert "other.tif" in {row["code"]: row["message"] for row in summary["warnings"]}[code]


def test_only_what_changed_is_run_again(sites, monkeypatch):
    out, run_site = batch(sites)[1], region.run_site

    def rerun(*options):
        ran = []
        monkeypatch.setattr(region, "run_site", lambda batch, name: ran.append(name) or run_site(batch, name))
        assert batch(sites, "--workers", "0", *options)[0].exit_code == 0
        return ran

    before = joined_files(out)
    assert rerun() == []
    assert joined_files(out) == before
    write_raster(sites / "even.tif", np.full((120, 120), 20))
    assert rerun() == ["a.yaml", "b.yaml"]
    assert read(out)["people"]["1e-05"] == pytest.approx(LENS_KM2 * 2000, rel=5e-3)
    (sites / "EVEN.tif.aux.xml").write_text("<PAMDataset/>")
    assert rerun() == ["a.yaml", "b.yaml"]
    add_site(sites, "far.yaml", FAR, lethal(30))
    (sites / "a.yaml").unlink()
    (out / "sites/b.yaml/fields.npz").write_bytes(b"cut short")
    assert rerun() == ["b.yaml", "far.yaml"]
    assert read(out)["people"]["zones"] == pytest.approx(DISC_KM2 * 2000, rel=2e-3)
    assert [len(list((out / folder).iterdir())) for folder in ("sites", "risk")] == [2, 2]
    assert rerun("--lang", "ru") == ["b.yaml", "far.yaml"]
    monkeypatch.setattr(region, "program_digest", lambda: "a later release")
    assert rerun("--lang", "ru") == ["b.yaml", "far.yaml"]


def test_a_stopped_batch_goes_on_from_where_it_was(sites):
    def stop(stage, done, total):
        if done == 2:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        region.run_region(sites, sites.parent / "out", "en", serially, stop)
    outcome, _ = batch(sites)
    assert "Sites done earlier and unchanged: 2" in outcome.output
    assert "Sites: 3 of 3" in outcome.output


def test_a_bad_site_is_reported_everywhere_and_names_stay_text(sites, browser):
    add_site(sites, "bad.yaml", HOME, {"model": "fixed", "radius": 5})
    outcome, out = batch(sites)
    assert outcome.exit_code == 1
    assert "radius_m" in outcome.output
    for name in ("summary.json", "isolines.geojson", "zones.geojson"):
        assert [row["site"] for row in read(out, name)["failed_sites"]] == ["bad.yaml"]
    with rasterio.open(out / read(out)["clusters"][0]["file"]) as raster:
        assert "bad.yaml" in raster.tags()["failed_sites"]
    book = openpyxl.load_workbook(out / "region.xlsx")
    assert book.active["A2"].value == "bad.yaml"
    assert (book["Ranking of sites"]["C3"].value, book["Ranking of sites"]["C3"].data_type) == (HOSTILE, "s")
    page, trouble = browser.new_page(), []
    for event in ("pageerror", "dialog"):
        page.on(event, lambda found: trouble.append(found))
    page.on("request", lambda request: request.url.startswith(("file:", "data:")) or trouble.append(request.url))
    page.goto((out / "map.html").as_uri())
    assert "bad.yaml" in page.inner_text("#failed")
    assert str(sites) not in page.inner_text("#failed")
    assert page.locator(".leaflet-marker-icon.source").count() == 3
    page.locator("#ranking button").nth(1).click()
    assert page.inner_text(".popup b") == HOSTILE
    assert trouble == []


def test_mistakes_in_the_command_are_refused(sites):
    (empty := sites.parent / "empty").mkdir()
    refusals = {
        "has no site files": batch(empty),
        "Cannot list the folder": batch(sites.parent / "absent"),
        "taken for site files": batch(sites, out="sites"),
        "only one of them": batch(sites, "--workers", "1", "--scheduler", "unused"),
    }
    for words, (outcome, _) in refusals.items():
        assert (outcome.exit_code, words in outcome.output) == (2, True)


def test_without_dask_the_sites_run_one_by_one(sites, monkeypatch):
    monkeypatch.setattr("hazmap.cli.batching.has_dask", lambda: False)
    outcome, out = batch(sites, "--workers", "2")
    assert "dask[distributed]" in outcome.output
    assert len(read(out)["ranking"]) == 3


@pytest.mark.parametrize("kind", ["sector", "route", "flood"])
def test_stored_fields_give_the_same_risk(tmp_path, kind):
    add_site(tmp_path, "sector", HOME, lethal(angle_deg=45))
    scenario = {"id": "a", **fixed(100, lethality=1, frequency_per_km_year=1e-5)}
    route = site_data(sources=[{"id": "line", "route": [at(0, 0), at(900, 300)], "scenarios": [scenario]}])
    (tmp_path / "route").write_text(yaml.safe_dump(route))
    path = samples_root() / "sample_sites/dam.yaml" if kind == "flood" else tmp_path / kind
    fields = hazmap.run(hazmap.load_site(path)).study.assessment.fields
    (tmp_path / "fields.npz").write_bytes(field_bytes(fields))
    for field, stored in zip(fields, read_fields(tmp_path / "fields.npz"), strict=True):
        east, north = np.random.default_rng(0).uniform(-1, 1, (2, 5000)) * field.reach_m
        assert field.at(east, north).any()
        np.testing.assert_array_equal(stored.at(east, north), field.at(east, north))
        np.testing.assert_array_equal(stored.survey(east, north, 50), field.survey(east, north, 50))


def test_an_existing_cluster_loses_a_worker_and_no_result(sites):
    distributed = pytest.importorskip("distributed")
    options = {"n_workers": 1, "threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    with distributed.LocalCluster(**options) as cluster, distributed.Client(cluster) as client:
        (first,) = client.run(os.getpid).values()

        def kill(stage, done, total):
            if (stage, done) == ("sites", 1):
                psutil.Process(first).kill()

        with on_dask(None, cluster.scheduler_address) as runner:
            assert region.run_region(sites, sites.parent / "killed", "en", runner, kill)["complete"]
        assert first not in client.run(os.getpid).values()
        outcome, out = batch(sites, "--scheduler", cluster.scheduler_address, out="remote")
    assert outcome.exit_code == 0
    assert joined_files(sites.parent / "killed") == joined_files(out) == joined_files(batch(sites)[1])


def test_a_site_that_kills_its_worker_is_the_only_one_lost_on_a_local_cluster(sites):
    pytest.importorskip("distributed")
    listening = set()

    def look(stage, done, total):
        if stage == "joining" and done == total:
            for process in (psutil.Process(), *psutil.Process().children()):
                if process.pid not in strangers and process.status() != psutil.STATUS_ZOMBIE:
                    listening.update(each.laddr.ip for each in process.net_connections() if each.status == "LISTEN")

    strangers = {child.pid for child in psutil.Process().children()}
    with on_dask(2, None) as runner:

        def poisoned(tasks, lang):
            return runner([partial(os._exit, 1) if task.args[1] == "a.yaml" else task for task in tasks], lang)

        summary = region.run_region(sites, sites.parent / "out", "en", poisoned, look)
    assert [(row["site"], "process died" in row["reason"]) for row in summary["failed_sites"]] == [("a.yaml", True)]
    assert [row["site"] for row in summary["ranking"]] == ["b.yaml", "far.yaml"]
    assert listening == {"127.0.0.1"}


def test_no_digit_depends_on_what_a_worker_ran_before(sites):
    write_raster(sites / "even.tif", np.random.default_rng(0).gamma(0.5, 20, (1500, 1500)), cell=20, dtype="float64")
    add_site(sites, "a.yaml", at(-3000, 0), lethal(9000), population=[{"path": "even.tif"}])
    (alone := shutil.copytree(sites, sites.parent / "alone")).joinpath("a.yaml").unlink()
    outs = batch(sites)[1], batch(alone, out="alone_out")[1]
    assert read(outs[0], "sites/b.yaml/zones.geojson") == read(outs[1], "sites/b.yaml/zones.geojson")


def test_each_sites_weather_is_named_and_a_mixture_is_warned_of(sites):
    add_site(sites, "b.yaml", at(500, 0), lethal(1000, 7e-6), weather={"wind_speed_m_s": 1, "stability": "inversion"})
    outcome, out = batch(sites)
    summary = read(out)
    weathers = {row["site"]: row["weather"] for row in summary["ranking"]}
    assert weathers == {"a.yaml": "sp165", "b.yaml": "rd52", "far.yaml": "sp165"}
    assert "mixed_weathers" in [row["code"] for row in summary["warnings"]]
    for text in (outcome.output, (out / "map.html").read_text("utf-8")):
        assert "planning weather of SP 165 (sites: 2)" in " ".join(text.split())
