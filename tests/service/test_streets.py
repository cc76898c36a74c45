"""The routes from which the page draws a town."""

import gzip
import json

import geopandas as gpd
import pytest
import shapely

from hazmap.town.writing import write_layer
from tests.helpers import HOME
from tests.service.serving import opened, refused, without_samples
from tests.town.made_up import made_up_town

pytestmark = pytest.mark.slow


def test_the_browser_keeps_a_town_until_its_file_changes(tmp_path):
    query = {"town": made_up_town(tmp_path)}
    with opened(tmp_path) as client:
        kept = {"If-None-Match": client.get("/api/page/streets", params=query).headers["etag"]}
        assert client.get("/api/page/streets", params=query, headers=kept).status_code == 304
        pond = gpd.GeoDataFrame({"name": ["Новый пруд"]}, geometry=[shapely.Point(HOME).buffer(0.001)], crs=4326)
        write_layer(tmp_path / query["town"], "water", pond)
        answer = client.get("/api/page/streets", params=query, headers=kept)
    assert json.loads(gzip.decompress(answer.content))["names"]["water"]["texts"] == ["Новый пруд"]


@pytest.mark.parametrize(("path", "status"), [("notes.txt", 422), ("absent.gpkg", 404)])
def test_what_is_no_town_is_refused_by_name(tmp_path, path, status):
    with opened(without_samples(tmp_path)) as client:
        answer = client.get("/api/page/streets", params={"town": path})
    assert refused(answer)[0] == status
    assert path in answer.json()["detail"]


def test_the_samples_layers_are_invented_and_a_users_town_is_not(tmp_path):
    with opened(tmp_path) as client:
        town = made_up_town(tmp_path)
        asked = ([town, "absent.gpkg"], [town, "layers/houses.gpkg"])
        answers = [client.get("/api/page/streets/invented", params={"path": paths}).json() for paths in asked]
    assert answers == [False, True]
