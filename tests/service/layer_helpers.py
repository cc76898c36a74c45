"""Uploads and tiles for the tests. Tiles are addressed through pyproj, never through hazmap's own grid."""

import io
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest
from fastapi.testclient import TestClient
from PIL import Image
from pyproj import Transformer

from hazmap.service.app import create_app
from hazmap.service.workspace import Workspace
from tests.helpers import even_raster

HALF_WORLD_M = 20037508.342789244
TO_MERCATOR = Transformer.from_crs(4326, 3857, always_xy=True)


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    """One for a whole module, since starting it takes longer than most of these tests."""
    with (
        closing(Workspace(tmp_path_factory.mktemp("served") / "workspace")) as workspace,
        TestClient(create_app(workspace), base_url="http://127.0.0.1") as client,
    ):
        yield workspace, client


@pytest.fixture
def workspace(server):
    """The samples, and `even.tif` with 1000 people per km². What a test adds is removed after it."""
    workspace = server[0]
    before = set(workspace.root.iterdir())
    even_raster(workspace.root)
    yield workspace
    for path in set(workspace.root.iterdir()) - before:
        shutil.rmtree(path) if path.is_dir() and not path.is_symlink() else path.unlink()


@pytest.fixture
def client(server, workspace):
    return server[1]


def upload(client, *files):
    """Send paths, or pairs of a name and its bytes."""
    pairs = [(file.name, file.read_bytes()) if isinstance(file, Path) else file for file in files]
    return client.post("/api/layers", files=[("files", pair) for pair in pairs])


def all_files(workspace):
    """Whatever an upload could leave behind."""
    return {*workspace.uploads.rglob("*"), *workspace.scratch.rglob("*")}


def locate(lonlat, z):
    """Return a point's tile, as a part of its address, and its pixel there."""
    east, north = TO_MERCATOR.transform(*lonlat)
    (x, right), (y, down) = (divmod(int((1 + m / HALF_WORLD_M) * 128 * 2**z), 256) for m in (east, -north))
    return f"{z}/{x}/{y}.png", (right, down)


def pixel(client, lonlat, z, route="layer", **keys):
    tile, place = locate(lonlat, z)
    answer = client.get(f"/api/tiles/{route}/{tile}", params=keys)
    assert answer.status_code == 200, answer.text
    image = Image.open(io.BytesIO(answer.content))
    assert image.size == (256, 256)
    return image.convert("RGBA").getpixel(place)


def run_sql(path, script):
    with closing(sqlite3.connect(path)) as database:
        database.executescript(script)


def write_mbtiles(path, tiles, **metadata):
    with closing(sqlite3.connect(path)) as database, database:
        database.execute("CREATE TABLE tiles (zoom_level, tile_column, tile_row, tile_data)")
        database.execute("CREATE TABLE metadata (name, value)")
        database.executemany("INSERT INTO tiles VALUES (?, ?, ?, ?)", tiles)
        database.executemany("INSERT INTO metadata VALUES (?, ?)", metadata.items())
    return path
