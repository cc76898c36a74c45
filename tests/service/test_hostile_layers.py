"""No layer makes the server read outside its workspace, fetch an address, or work without end."""

import json
import shutil
import socket
import sys
import threading
import zipfile

import geopandas as gpd
import numpy as np
import pytest
import rasterio
import shapely
from rasterio.transform import Affine

from hazmap.layers import limits
from hazmap.layers.opening import databases
from tests.helpers import HOME, even_raster, local_crs, site_data, write_raster, write_vector
from tests.service import layer_helpers
from tests.service.layer_helpers import all_files, locate, run_sql, upload, write_mbtiles

pytestmark = pytest.mark.slow

server, workspace, client = layer_helpers.server, layer_helpers.workspace, layer_helpers.client

HOUSE = [shapely.box(0, 0, 10, 10)]
ENDLESS = "WITH RECURSIVE r(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM r)"


@pytest.fixture
def url():
    """The address of a listener of the test's own, which nothing may call."""
    calls = []
    with socket.create_server(("127.0.0.1", 0)) as listener:
        address = listener.getsockname()

        def listen():
            while True:
                with listener.accept()[0] as connection:
                    if (request := connection.recv(200)) == b"stop":
                        return
                    calls.append(request)

        (thread := threading.Thread(target=listen, daemon=True)).start()
        yield f"http://127.0.0.1:{address[1]}/data"
        with socket.create_connection(address) as own:
            own.send(b"stop")
        thread.join()
    assert calls == []


@pytest.fixture
def refused(client, workspace, tmp_path):
    """Try a file of the workspace by every route, and return the code with which a site is refused."""

    def attempt(name, **keys):
        answers = [
            client.post("/api/run", json=site_data(population=[{"path": name, **keys}])),
            client.get(f"/api/layers/{name}", params=keys),
            client.get(f"/api/tiles/layer/{locate(HOME, 9)[0]}", params={"path": name, **keys}),
            client.get("/api/places", params={"path": name, "name_field": "n"}),
        ]
        assert [answer.text for answer in answers if not 400 <= answer.status_code < 500] == []
        assert not any(str(tmp_path.parent) in answer.text for answer in answers)
        assert client.get("/api/layers").status_code == 200
        return answers[0].json()["code"]

    return attempt


def raster_vrt(source):
    band = f"<SimpleSource><SourceFilename>{source}</SourceFilename></SimpleSource>"
    flags = '<Metadata><MDI key="INTERNAL_MASK_FLAGS_1">2</MDI></Metadata>'
    size = 'rasterXSize="120" rasterYSize="120"'
    return f'<VRTDataset {size}>{flags}<VRTRasterBand dataType="Byte" band="1">{band}</VRTRasterBand></VRTDataset>'


def vector_vrt(source):
    layer = f'<OGRVRTLayer name="a"><SrcDataSource>{source}</SrcDataSource></OGRVRTLayer>'
    return f"<OGRVRTDataSource>{layer}</OGRVRTDataSource>"


@pytest.mark.parametrize("suffix", [".vrt", ".tif", ".gpkg", ".shp", ".geojson"])
def test_a_vrt_under_any_name(client, workspace, refused, url, suffix):
    for make in (raster_vrt, vector_vrt):
        (path := workspace.root / f"a{suffix}").write_text(make(f"/vsicurl/{url}"))
        assert refused(path.name) == "unknown_format"
        assert upload(client, path).status_code == 422
    assert not all_files(workspace)


@pytest.mark.parametrize("sidecar", ["even.tif.ovr", "EVEN.TIF.MSK", "even.aux", "even.tif.msk.ovr"])
def test_a_vrt_as_a_sidecar(workspace, refused, url, sidecar):
    (workspace.root / sidecar).write_text(raster_vrt(f"/vsicurl/{url}"))
    assert refused("even.tif") == "bad_companion"


@pytest.mark.parametrize("where", ["even.tif", "even.tif.ovr", "even.tif.aux.xml"])
def test_overviews_that_name_another_file(workspace, refused, url, where):
    if where.endswith(".xml"):
        item = f'<Metadata domain="overviews"><MDI key="overview_file">/vsicurl/{url}</MDI></Metadata>'
        (workspace.root / where).write_text(f"<PAMDataset>{item}</PAMDataset>")
    else:
        write_raster(workspace.root / where, np.ones((60, 60)))
        with rasterio.open(workspace.root / where, "r+") as dataset:
            dataset.update_tags(ns="OVERVIEWS", OVERVIEW_FILE=f"/vsicurl/{url}")
    assert refused("even.tif") == "layer_names_file"


def test_a_crs_is_never_fetched(client, workspace, refused, url):
    write_raster(workspace.root / "bare.tif", [[1]], crs="")
    (workspace.root / "bare.tif.aux.xml").write_text(f"<PAMDataset><SRS>{url}</SRS></PAMDataset>")
    assert refused("bare.tif") == "layer_without_crs"
    point = {"type": "Feature", "properties": {"n": 1}, "geometry": {"type": "Point", "coordinates": HOME}}
    link = {"properties": {"href": url, "url": url}}
    grid = {"type": "name", "properties": {"name": f"+proj=longlat +ellps=krass +nadgrids={url}"}}
    for crs in ({"type": "link", **link}, {"TYPE": "url", "type": "name", **link}, grid):
        (workspace.root / "a.geojson").write_text(json.dumps({**point, "crs": crs}))
        assert refused("a.geojson", field="n") == "crs_names_file"
    table = gpd.GeoDataFrame({"n": [1]}, geometry=[shapely.Point(HOME)], crs=grid["properties"]["name"])
    assert client.post("/api/run", json=site_data(crs=table.crs.to_json())).json()["code"] == "crs_names_file"
    for name, write in (("a.parquet", table.to_parquet), ("a.gpkg", table.to_file)):
        write(workspace.root / name)
        assert refused(name, field="n") == "crs_names_file"


def test_geojson_that_another_driver_would_claim(client, url):
    point = {"type": "Feature", "geometry": {"type": "Point", "coordinates": HOME}}
    lures = {"a": vector_vrt(f"/vsicurl/{url}"), "b": "gdal_streamed_alg", "command_line": f"gdal vector info {url}"}
    document = {**lures, "type": "FeatureCollection", "features": [{**point, "properties": lures}]}
    layer = upload(client, ("a.geojson", json.dumps(document).encode())).json()
    assert layer["count"] == 1
    assert layer["fields"][0]["samples"][0].startswith("<OGRVRTDataSource>")


@pytest.mark.parametrize(
    "script",
    [
        "PRAGMA writable_schema = ON; INSERT INTO sqlite_master VALUES "
        "('table', 'v', 'v', 0, 'CREATE VIRTUAL TABLE v USING VirtualOGR(''/vsicurl/{url}'')')",
        "CREATE VIEW v AS SELECT ogr_datasource_load_layers('/vsicurl/{url}')",
        "CREATE VIEW v AS SELECT gdal_get_pixel_value('/vsicurl/{url}', 1, 'pixel', 0, 0)",
        f"CREATE VIEW v AS {ENDLESS} SELECT n FROM r",
    ],
    ids=["virtual table", "loader", "pixel", "endless"],
)
def test_a_geopackage_with_a_program(client, workspace, refused, url, script):
    write_vector(path := workspace.root / "a.gpkg", HOUSE, n=[1])
    run_sql(path, script.format(url=url))
    assert refused("a.gpkg", field="n") == upload(client, path).json()["code"] == "active_database"


def test_a_plain_view_is_still_a_layer(client, workspace):
    write_vector(path := workspace.root / "a.gpkg", HOUSE * 2, n=[1, 20])
    run_sql(
        path,
        """CREATE VIEW stale AS SELECT * FROM gone; CREATE VIEW large AS SELECT * FROM a WHERE n > 5;
        INSERT INTO gpkg_contents (table_name, data_type, srs_id) SELECT 'large', data_type, srs_id FROM gpkg_contents;
        INSERT INTO gpkg_geometry_columns
            SELECT 'large', column_name, geometry_type_name, srs_id, z, m FROM gpkg_geometry_columns""",
    )
    assert client.get("/api/layers/a.gpkg?layer=large&field=n").json()["people"] == pytest.approx(20)


def test_mbtiles_cannot_hang_the_server(client, tmp_path, monkeypatch):
    monkeypatch.setattr(databases, "PATIENCE_S", 0.1)
    path = write_mbtiles(tmp_path / "a.mbtiles", [(30, n, n, b"") for n in range(200)])
    columns = "a.zoom_level + b.tile_row + c.tile_row + d.tile_row + e.tile_row AS zoom_level, a.tile_data"
    joins = ", ".join(f"t {alias}" for alias in "abcde")
    run_sql(path, f"ALTER TABLE tiles RENAME TO t; CREATE VIEW tiles AS SELECT {columns} FROM {joins}")
    assert upload(client, path).json()["code"] == "slow_database"


def test_a_zip_shows_gdal_nothing_but_a_shapefile(workspace, refused, tmp_path, url):
    write_vector(tmp_path / "a.shp", HOUSE, n=[1])
    for prefix, code in (("../", "unsafe_member"), ("", "zip_without_shapefile")):
        with zipfile.ZipFile(workspace.root / "a.zip", "w") as archive:
            archive.writestr(f"{prefix}a.shp", vector_vrt(f"/vsicurl/{url}"))
            for suffix in (".shx", ".dbf", ".prj"):
                archive.write(tmp_path / f"a{suffix}", f"a{suffix}")
        assert refused("a.zip", field="n") == code


@pytest.mark.parametrize("name", ["a.gpkg", "a.shp", "a.parquet", "a.tif"])
def test_a_name_is_never_an_address(client, workspace, tmp_path, name):
    """Cut at its "!", this path would name the other file, outside."""
    inner = workspace.root / "x{y};z!" / tmp_path.relative_to(tmp_path.anchor)
    inner.mkdir(parents=True)
    for people in (1, 999):
        raster, path = name == "a.tif", tmp_path / name
        keys = write_raster(path, [[people]]) if raster else write_vector(path, HOUSE, n=[people])
        for part in tmp_path.glob("a.*") if people == 1 else ():
            shutil.move(part, inner)
    del keys["path"]
    answer = client.get(f"/api/layers/{(inner / name).relative_to(workspace.root).as_posix()}", params=keys)
    assert answer.json()["people"] == pytest.approx(1)


def test_a_geopackage_named_as_another_format(client, workspace):
    write_vector(workspace.root / "a.gpkg", HOUSE, n=[3])
    for name in ("a.csv", "a.zip", "a.vrt"):
        shutil.copy(workspace.root / "a.gpkg", workspace.root / name)
        assert client.get(f"/api/layers/{name}?field=n").json()["people"] == pytest.approx(3)


@pytest.mark.skipif(sys.platform == "win32", reason="Windows lets few users make links")
@pytest.mark.parametrize("link", ["a.tif", "even.tif.ovr", "even.wld", "even.tab", "Even.TIF.aux.xml"])
def test_a_link_that_leads_out(workspace, refused, tmp_path, link):
    even_raster(tmp_path)
    (workspace.root / link).symlink_to(tmp_path / "even.tif")
    assert refused("a.tif" if link == "a.tif" else "even.tif") == "outside_workspace"


def test_a_path_that_leads_out(client, workspace, url):
    even_raster(workspace.root.parent)
    for path in (
        "../even.tif",
        "..\\even.tif",
        str(workspace.root.parent / "even.tif"),
        url,
        f"/vsicurl/{url}",
        "C:even.tif",
    ):
        assert client.get("/api/tiles/layer/0/0/0.png", params={"path": path}).json()["code"] == "outside_workspace"


@pytest.mark.parametrize(
    ("side", "block", "words"), [(1_000_000, 8192, "cells"), (40_000, 32_768, "blocks"), (50_000, 512, None)]
)
def test_a_small_file_of_a_vast_raster(client, tmp_path, side, block, words):
    layout = {"width": side, "height": side, "count": 1, "dtype": "float32", "blockxsize": block, "blockysize": block}
    place = {"crs": local_crs(), "transform": Affine(1, 0, 0, 0, -1, 5)}
    rasterio.open(tmp_path / "a.tif", "w", tiled=True, sparse_ok=True, compress="deflate", **layout, **place).close()
    answer = upload(client, tmp_path / "a.tif").json()
    if words:
        assert answer["code"] == "layer_too_large"
        assert words in answer["detail"]
    else:
        assert (answer["people"], answer["warnings"][0]["code"]) == (None, "total_not_counted")


@pytest.mark.parametrize("name", ["a.gpkg", "a.shp", "a.geojson", "a.parquet"])
@pytest.mark.parametrize("limit", ["features", "vertices"])
def test_too_many_shapes(client, workspace, monkeypatch, name, limit):
    write_vector(workspace.root / name, HOUSE * 3, to_crs="EPSG:4326", n=[1, 2, 3])
    monkeypatch.setitem(limits.MOST, limit, 2)
    assert f"more than 2 {limit}" in client.get(f"/api/layers/{name}").json()["detail"]


def test_what_is_small_on_disk_and_vast_in_memory(client, workspace, monkeypatch):
    write_vector(workspace.root / "long.gpkg", [shapely.box(-170, -80, 170, 80)] * 1100, crs="EPSG:4326", n=[1] * 1100)
    assert "vertices" in client.get("/api/layers/long.gpkg").json()["detail"]
    write_vector(workspace.root / "a.parquet", HOUSE * 200, note=["x" * 10_000] * 200)
    monkeypatch.setitem(limits.MOST, "unpacked_mb", 1)
    assert "unpacks" in client.get("/api/layers/a.parquet").json()["detail"]
