"""Tiles show the right colour at the right place."""

import gzip
import io
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
import rasterio
import shapely
from PIL import Image, ImageColor
from rasterio.transform import Affine

from hazmap.export.tiles.grid import blank
from hazmap.export.web_map.colours import ISOLINES, POPULATION, UNINHABITED
from hazmap.service.routes import tiles
from tests.helpers import HOME, at, local_crs, write_raster, write_vector
from tests.service import layer_helpers
from tests.service.layer_helpers import locate, pixel, upload, write_mbtiles

pytestmark = pytest.mark.slow

server, workspace, client = layer_helpers.server, layer_helpers.workspace, layer_helpers.client


def solid(colour):
    return (*ImageColor.getrgb(colour), 255)


def test_a_raster_is_coloured_by_density(client, workspace):
    # Cells of 1 km².
    write_raster(workspace.root / "four.tif", [[50, 2000], [0, 20_000]], cell=1000)
    for z in (10, 14, 20):
        assert pixel(client, at(-500, 500), z, path="four.tif") == solid(POPULATION[0])
        assert pixel(client, at(500, 500), z, path="four.tif") == solid(POPULATION[2])
        assert pixel(client, at(500, -500), z, path="four.tif") == solid(POPULATION[4])
        assert pixel(client, at(-500, -500), z, path="four.tif")[3] == 0
    assert [pixel(client, at(east, 500), 17, path="four.tif")[3] for east in (998, 1002)] == [255, 0]
    assert pixel(client, (-140, -59), 2, path="four.tif")[3] == 0
    assert pixel(client, HOME, 14, path="even.tif", units="per_km2") == solid(POPULATION[0])


def test_cells_in_degrees_shrink_towards_the_pole(client, workspace):
    # A square degree is 12,300 km² at the equator and 4,200 km² at 70°.
    transform = Affine(1, 0, 0, 0, -1, 80)
    write_raster(workspace.root / "degrees.tif", np.full((80, 40), 800_000), crs="EPSG:4326", transform=transform)
    assert pixel(client, (20, 5), 0, path="degrees.tif") == solid(POPULATION[0])
    assert pixel(client, (20, 70), 0, path="degrees.tif") == solid(POPULATION[1])


def test_houses_keep_their_class_their_yards_and_show_from_afar(client, workspace):
    block = shapely.box(0, 0, 100, 100).difference(shapely.box(30, 30, 70, 70))
    shapes = [block, shapely.box(200, 0, 240, 40), shapely.box(9000, 0, 9008, 8)]
    keys = write_vector(workspace.root / "houses.gpkg", shapes, n=[600, 0, 3])
    for z in (16, 22):
        assert pixel(client, at(15, 50), z, **keys) == solid(POPULATION[4])
        assert pixel(client, at(50, 50), z, **keys)[3] == 0
        assert pixel(client, at(220, 20), z, **keys) == solid(UNINHABITED)
    assert pixel(client, at(9004, 4), 7, **keys)[3] > 100
    assert 0 < pixel(client, at(15, 50), 16, path="houses.gpkg")[3] < 255


def test_lines_points_and_the_far_side_of_180_are_drawn(client, workspace):
    write_vector(workspace.root / "a.gpkg", [shapely.LineString([(0, 0), (900, 0)]), shapely.Point(0, 500)], n=[1, 2])
    seen = [pixel(client, at(*place), 16, path="a.gpkg")[3] > 0 for place in ((450, 0), (0, 500), (450, 250))]
    assert seen == [True, True, False]
    across = [shapely.box(-5000, -5000, 5000, 5000)]
    keys = write_vector(workspace.root / "chukotka.gpkg", across, crs=local_crs((180, 66)), n=[5000])
    assert [pixel(client, (lon, 66), 10, **keys)[3] for lon in (179.95, -179.95, 0)] == [255, 255, 0]


def test_a_colour_geotiff_is_a_picture(client, workspace):
    layout = {"width": 2, "height": 1, "dtype": "uint8", "crs": local_crs(), "nodata": 0}
    layout["transform"] = Affine(1000, 0, -1000, 0, -1000, 500)
    with rasterio.open(workspace.root / "photo.tif", "w", count=3, **layout) as out:
        out.write(np.array([[[200, 0]], [[0, 0]], [[30, 0]]], dtype="uint8"))
    with rasterio.open(workspace.root / "plan.tif", "w", count=1, **layout) as out:
        out.write(np.array([[7, 0]], dtype="uint8"), 1)
        out.write_colormap(1, {7: (200, 0, 30, 255)})
    for path in ("photo.tif", "plan.tif"):
        assert pixel(client, at(-500, 0), 13, path=path) == (200, 0, 30, 255)
        assert pixel(client, at(500, 0), 13, path=path)[3] == 0
        described = client.get(f"/api/layers/{path}").json()
        assert (described["picture"], described["people"], described["problem"]) == (True, None, None)


def test_mbtiles_pass_through_with_their_rows_flipped(client, tmp_path):
    jpeg = io.BytesIO()
    Image.new("RGB", (256, 256), "red").save(jpeg, "JPEG")
    path = write_mbtiles(tmp_path / "a.mbtiles", [(1, 1, 1, jpeg.getvalue())], attribution="<a href='x'>&copy; Я</a>")
    layer = upload(client, path).json()
    assert (layer["kind"], layer["attribution"], layer["min_zoom"], layer["max_zoom"]) == ("tiles", "© Я", 1, 1)
    assert layer["bounds"] == pytest.approx([0, 0, 180, 85.051129])
    north_east = client.get("/api/tiles/layer/1/1/0.png", params={"path": layer["path"]})
    assert (north_east.content, north_east.headers["content-type"]) == (jpeg.getvalue(), "image/jpeg")
    assert pixel(client, (90, -45), 1, path=layer["path"])[3] == 0
    vector = write_mbtiles(tmp_path / "b.mbtiles", [(0, 0, 0, gzip.compress(b"pbf"))])
    assert upload(client, vector).json()["code"] == "vector_tiles"


def test_risk_takes_the_colour_of_its_decade(client, workspace, tmp_path, monkeypatch):
    assert client.get("/api/tiles/risk/nothing/0/0/0.png").status_code == 404
    write_raster(tmp_path / "risk.tif", np.repeat([[1e-4, 3e-7, 5e-9]], 10, axis=1), cell=100)
    monkeypatch.setattr(workspace.jobs, "result_folder", lambda job_id: tmp_path)
    high, low, none = (pixel(client, at(east, 0), 15, "risk/job") for east in (-1000, 0, 1000))
    assert high[:3] == pytest.approx(ImageColor.getrgb(ISOLINES[1e-4]), abs=2)
    assert low[:3] == pytest.approx(ImageColor.getrgb(ISOLINES[1e-7]), abs=2)
    assert 0 == none[3] < low[3] < 255


def test_a_tile_is_fresh_until_its_file_changes(client, workspace):
    address = f"/api/tiles/layer/{locate(HOME, 12)[0]}?path=even.tif"
    held = {"If-None-Match": client.get(address).headers["etag"]}
    assert client.get(address, headers=held).status_code == 304
    write_raster(workspace.root / "even.tif", np.full((121, 121), 900))
    assert client.get(address, headers=held).status_code == 200
    assert pixel(client, HOME, 12, path="even.tif") == solid(POPULATION[4])


@pytest.mark.parametrize("address", ["-1/0/0", "1/2/0", "1/0/-1", "99999999999/0/0", "a/0/0"])
def test_a_tile_off_the_grid_is_refused(client, address):
    assert client.get(f"/api/tiles/layer/{address}.png?path=even.tif").status_code == 422


def test_tiles_wait_their_turn_and_other_requests_do_not(client, monkeypatch):
    started, release = [], threading.Event()

    def slow(*arguments):
        started.append(1)
        release.wait(20)
        return blank()

    monkeypatch.setattr(tiles, "layer_tile", slow)
    # More than the server has threads.
    with ThreadPoolExecutor(50) as pool:
        waiting = [pool.submit(client.get, "/api/tiles/layer/0/0/0.png?path=even.tif") for _ in range(50)]
        while len(started) < tiles.DRAWN_AT_ONCE and not waiting[0].done():
            time.sleep(0.01)
        assert client.get("/api/layers/even.tif").status_code == 200
        assert len(started) == tiles.DRAWN_AT_ONCE
        release.set()
    assert {future.result().status_code for future in waiting} == {200}
