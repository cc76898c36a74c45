"""Layers as resources: uploads, descriptions, the list, deletion and places."""

import io
import itertools
import json
import sys
import zipfile
from pathlib import Path

import geopandas as gpd
import numpy as np
import pytest
import shapely

from hazmap.export import places
from tests.helpers import HOME, at, local_crs, site_data, write_raster, write_vector
from tests.service import layer_helpers
from tests.service.layer_helpers import all_files, upload

pytestmark = pytest.mark.slow

server, workspace, client = layer_helpers.server, layer_helpers.workspace, layer_helpers.client

HOUSES = [shapely.box(0, 0, 20, 10), shapely.box(100, 0, 120, 10), shapely.box(0, 200, 20, 210)]
COLUMNS = {"residents": [5, 70, 600], "typed": ["1,5", "", "1 000"], "name": ["Дом 1", "<b>", "Дом 3"]}


def houses(path):
    write_vector(path, HOUSES, to_crs="EPSG:4326", **COLUMNS)
    return sorted(path.parent.glob(f"{path.stem}.*"))


def describe(client, path, **keys):
    answer = client.get(f"/api/layers/{path}", params=keys)
    assert answer.status_code == 200, answer.text
    return answer.json()


@pytest.mark.parametrize("name", ["дома.gpkg", "дома.geojson", "дома.parquet", "дома.shp", "дома.zip"])
def test_an_upload_is_described_counted_listed_and_deleted(client, workspace, tmp_path, name):
    files = houses(tmp_path / name.replace(".zip", ".shp"))
    if name.endswith(".zip"):
        with zipfile.ZipFile(tmp_path / name, "w") as archive:
            for part in files:
                archive.write(part, f"папка/{part.name}")
        files = [tmp_path / name]
    answer = upload(client, *files)
    layer = answer.json()
    assert answer.status_code == 201, layer
    assert (layer["name"], layer["kind"], layer["count"], layer["geometry"]) == (name, "vector", 3, "polygon")
    assert layer["bytes"] == sum(file.stat().st_size for file in files)
    assert layer["bounds"] == pytest.approx([*HOME, at(120, 0)[0], at(0, 210)[1]], abs=1e-6)
    totals = {field["name"]: field["total"] for field in layer["fields"]}
    assert totals == {"residents": 675, "typed": 1001.5, "name": None}
    assert layer["fields"][2]["samples"] == COLUMNS["name"]
    assert (layer["people"], layer["legend"], layer["problem"]) == (None, None, None)
    assert describe(client, layer["path"], field="residents")["people"] == pytest.approx(675)
    assert upload(client, *files).json()["path"] == layer["path"]
    assert [entry["path"] for entry in client.get("/api/layers").json() if entry["uploaded"]] == [layer["path"]]
    assert client.delete(f"/api/layers/{layer['path']}").status_code == 204
    assert not any(workspace.uploads.iterdir())
    assert client.get(f"/api/layers/{layer['path']}").status_code == 404


def test_totals_follow_the_keys(client, workspace):
    houses(workspace.root / "houses.gpkg")
    write_raster(workspace.root / "gaps.tif", [[1, -9], [2, 4]])
    assert describe(client, "even.tif")["people"] == pytest.approx(120 * 120 * 10)
    assert describe(client, "even.tif", units="per_km2")["people"] == pytest.approx(144 * 10, rel=1e-5)
    assert describe(client, "gaps.tif", nodata=-9)["people"] == pytest.approx(7)
    dense = describe(client, "houses.gpkg", field="residents", units="per_km2")
    assert dense["people"] == pytest.approx(675 * 200e-6, rel=1e-5)
    some = describe(client, "houses.gpkg", field="residents", nodata=600, lang="ru")
    assert some["people"] == pytest.approx(75)
    assert [warning["code"] for warning in some["warnings"]] == ["missing_population"]
    assert some["legend"]["breaks"] == ["10", "50", "200", "500"]


def test_a_total_spans_blocks_and_unknown_is_not_zero(client, workspace):
    write_raster(workspace.root / "wide.tif", np.ones((3, 9000)), cell=10)
    write_raster(workspace.root / "void.tif", np.full((2, 2), -1), nodata=-1)
    assert describe(client, "wide.tif")["people"] == pytest.approx(27_000)
    assert describe(client, "void.tif")["people"] is None


def test_what_a_key_can_cure_is_a_problem_and_no_refusal(client, tmp_path):
    for layer, people in (("day", 1), ("night", 2)):
        table = gpd.GeoDataFrame({"n": [people], "note": ["many"]}, geometry=HOUSES[:1], crs=local_crs())
        table.to_file(tmp_path / "two.gpkg", layer=layer)
    two = upload(client, tmp_path / "two.gpkg").json()
    assert (two["problem"]["code"], two["layers"]) == ("choose_layer", ["day", "night"])
    assert describe(client, two["path"], layer="night", field="n")["people"] == pytest.approx(2)
    worded = describe(client, two["path"], layer="night", field="note")
    assert (worded["problem"]["code"], worded["people"]) == ("text_for_number", None)

    bare = upload(client, *(part for part in houses(tmp_path / "bare.shp") if part.suffix != ".prj")).json()
    assert (bare["problem"]["code"], bare["bounds"], len(bare["fields"])) == ("layer_without_crs", None, 3)
    assert describe(client, bare["path"], crs="EPSG:4326")["problem"] is None


@pytest.mark.parametrize("encoding", ["cp1251", "utf-8"])
def test_a_system_named_in_russian(client, tmp_path, encoding):
    write_vector(tmp_path / "a.shp", HOUSES, n=[1, 2, 3])
    prj = tmp_path / "a.prj"
    prj.write_bytes(prj.read_text().replace("unknown", "Местная система", 1).encode(encoding))
    layer = upload(client, *tmp_path.glob("a.*")).json()
    assert (layer["crs"], layer["bounds"][:2]) == ("Местная система", pytest.approx(HOME))


def test_a_weather_archive_is_read_at_upload(client):
    rows = [f"2020-01-{1 + hour // 24:02} {hour % 24:02}:00,3,270" for hour in range(48)]
    table = "\n".join(["time,wind_speed_m_s,wind_from_deg", *rows]).encode()
    archive = upload(client, ("station.csv", table)).json()
    assert (archive["kind"], archive["count"]) == ("weather", 48)
    assert {"path": archive["path"], "kind": "weather"}.items() <= client.get("/api/layers").json()[-1].items()


def test_a_refused_upload_leaves_nothing(client, workspace, tmp_path):
    parts = houses(tmp_path / "a.shp")
    raster = (workspace.root / "even.tif").read_bytes()
    empty_zip = io.BytesIO()
    with zipfile.ZipFile(empty_zip, "w") as archive:
        archive.writestr("inner.zip", b"")
    before = all_files(workspace)
    cases = {
        "unknown_upload": [("a.docx", b"words")],
        "archive.named": [("a.csv", b"a,b\n1,2")],
        "damaged_layer": [("cut.tif", raster[: len(raster) // 2])],
        "shapefile_incomplete": [part for part in parts if part.suffix != ".dbf"],
        "one_layer_at_a_time": [*parts, ("other.dbf", b"")],
        "zip_without_shapefile": [("a.zip", empty_zip.getvalue())],
        "no_shapes": [("a.geojson", b'{"type": "FeatureCollection", "features": []}')],
    }
    for code, files in cases.items():
        answer = upload(client, *files)
        assert (answer.status_code, answer.json()["code"]) == (422, code)
        assert str(tmp_path.parent) not in answer.text
    for headers in ({}, {"content-type": "multipart/form-data"}, {"content-type": "multipart/form-data; boundary=x"}):
        assert client.post("/api/layers", content=b"noise", headers=headers).json()["code"] == "bad_upload"
    assert all_files(workspace) == before


def test_files_that_a_virus_scanner_holds_for_a_moment_still_arrive(client, workspace, monkeypatch):
    rename, tries = Path.rename, itertools.count()

    def held_at_first(path, target):
        if next(tries) % 2 == 0:
            raise PermissionError(13, "Access is denied")
        return rename(path, target)

    monkeypatch.setattr(Path, "rename", held_at_first)
    with zipfile.ZipFile(packed := io.BytesIO(), "w") as archive:
        archive.writestr("site.json", json.dumps(site_data(population=[{"path": "a.tif"}])))
        archive.write(workspace.root / "even.tif", "a.tif")
    imported = client.post("/api/sites/import?name=a.zip", content=packed.getvalue()).json()["document"]
    for layer in (upload(client, workspace.root / "even.tif").json(), *imported["population"]):
        assert describe(client, layer["path"])["people"] == pytest.approx(144_000)


def test_a_name_cannot_choose_its_folder(client, workspace):
    path = upload(client, ("../../a!{b}.tif", (workspace.root / "even.tif").read_bytes())).json()["path"]
    assert (workspace.root / path).relative_to(workspace.uploads).parts[1:] == ("a__b_.tif",)


def test_the_list_has_layers_alone(client, workspace, tmp_path):
    before = {entry["path"] for entry in client.get("/api/layers").json()}
    (workspace.root / "own").mkdir()
    houses(workspace.root / "own" / "a.shp")
    (workspace.root / "site.json").write_text(json.dumps(site_data()))
    (workspace.root / "notes.txt").write_text("words")
    workspace.private.mkdir(exist_ok=True)
    write_raster(workspace.private / "hidden.tif", [[1]])
    write_raster(tmp_path / "outside.tif", [[1]])
    if sys.platform != "win32":
        (workspace.root / "link.tif").symlink_to(tmp_path / "outside.tif")
        (workspace.root / "up").symlink_to(tmp_path)
    assert {"even.tif", "layers/houses.gpkg"} <= before
    assert {entry["path"] for entry in client.get("/api/layers").json()} - before == {"own/a.shp"}


def test_only_an_unused_upload_can_be_deleted(client, workspace):
    path = upload(client, workspace.root / "even.tif").json()["path"]
    workspace.store.create(site_data(name="Склад", population=[{"path": path}]))
    used = client.delete(f"/api/layers/{path}")
    assert (used.status_code, used.json()["code"]) == (409, "layer_in_use")
    assert "Склад" in used.json()["detail"]
    assert client.delete("/api/layers/even.tif").json()["code"] == "not_an_upload"
    assert client.delete("/api/layers/uploads/..%2Feven.tif").json()["code"] == "not_an_upload"
    assert (workspace.root / path).exists()
    assert (workspace.root / "even.tif").exists()


def test_places_are_labelled_inside_and_capped(client, workspace, monkeypatch):
    ring = shapely.Point(0, 0).buffer(1000).difference(shapely.Point(0, 0).buffer(800))
    write_vector(workspace.root / "places.gpkg", [ring, shapely.Point(500, 0)], name=["Кольцо", "<i>"])
    keys = {"path": "places.gpkg", "name_field": "name"}
    found = client.get("/api/places", params=keys).json()
    area, point = found["features"]
    assert shapely.geometry.shape(area["geometry"]).contains(shapely.Point(area["properties"]["label_at"]))
    assert point["properties"] == {"name": "<i>", "label_at": pytest.approx(at(500, 0), abs=1e-6)}
    assert not found["truncated"]
    monkeypatch.setattr(places, "MOST_PLACES", 1)
    capped = client.get("/api/places", params=keys).json()
    assert (len(capped["features"]), capped["count"], capped["truncated"]) == (1, 2, True)
