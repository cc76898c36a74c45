"""Layers of several files, tables and pictures go through an upload whole."""

import io

import pytest
from PIL import Image

from tests.layers.test_layer_formats import town
from tests.service import layer_helpers
from tests.service.layer_helpers import all_files, upload

server, workspace, client = layer_helpers.server, layer_helpers.workspace, layer_helpers.client


@pytest.mark.slow
@pytest.mark.parametrize("suffix", ["tab", "mif"])
def test_a_mapinfo_layer_is_kept_listed_and_deleted_whole(client, workspace, tmp_path, suffix):
    town().to_file(tmp_path / f"a.{suffix}", driver="MapInfo File", layer_options={"ENCODING": "CP1251"})
    path = upload(client, *tmp_path.iterdir()).json()["path"]
    assert client.get(f"/api/layers/{path}", params={"field": "люди"}).json()["people"] == pytest.approx(42)
    assert [entry["path"] for entry in client.get("/api/layers").json() if entry["uploaded"]] == [path]
    assert client.delete(f"/api/layers/{path}").status_code == 204
    assert not all_files(workspace)


def test_a_picture_keeps_its_world_file(client, workspace):
    Image.new("RGB", (4, 4)).save(picture := io.BytesIO(), "PNG")
    answer = upload(client, ("plan.png", picture.getvalue()), ("plan.pgw", b"1\n0\n0\n-1\n0\n0\n")).json()
    assert answer["kind"] == "picture"
    assert (workspace.root / answer["path"]).with_suffix(".pgw").is_file()


def test_a_table_is_a_vector_layer_even_before_its_columns_are_named(client):
    assert upload(client, ("a.csv", b"lat,lon,people\n59.2,39.9,5\n")).json()["count"] == 1
    answer = upload(client, ("b.csv", b"up,across,people\n59.2,39.9,5\n")).json()
    assert answer["kind"] == "vector"
    assert answer["problem"]
