"""The routes behind the search box, and routes picked from lines."""

import pytest
import shapely

from tests.helpers import at, write_vector
from tests.town.made_up import made_up_town

pytestmark = pytest.mark.slow


@pytest.fixture
def town(workspace):
    return made_up_town(workspace.root)


def point(east, north):
    return dict(zip(("lon", "lat"), at(east, north), strict=True))


def test_a_missing_house_is_worded_and_the_town_is_credited(client, town):
    answer = client.get("/api/page/search", params={"q": "строителей 3-я 99", "town": town, "lang": "ru"}).json()
    first = answer["results"][0]
    assert (first["kind"], first["title"]) == ("street", "улица Строителей 3-я")
    assert first["detail"] == "Дома 99 на карте нет: показана только улица · Приречный"
    assert answer["credits"] == ["© участники OpenStreetMap"]


@pytest.mark.parametrize(
    ("query", "note"),
    [
        ({"q": "ленина 5", "kind": "address"}, "only in a town"),
        ({"q": "ленина 5", "town": "lost.gpkg"}, "lost.gpkg"),
        ({"q": "ленина 5", "town": "even.tif"}, "is not a town"),
        ({"q": "https://go.2gis.com/abc"}, "holds no coordinates"),
    ],
)
def test_an_empty_answer_says_why(client, query, note):
    answer = client.get("/api/page/search", params={**query, "lang": "en"}).json()
    assert answer["results"] == []
    assert note in answer["note"]


def test_coordinates_are_found_even_if_the_town_is_lost(client):
    answer = client.get("/api/page/search", params={"q": "59.21N 39.88E", "town": "lost.gpkg", "crs": "wrong"}).json()
    assert [(found["lon"], found["lat"]) for found in answer["results"]] == [(39.88, 59.21)]
    assert "lost.gpkg" in answer["note"]


def test_a_point_is_named_and_snapped(client, town):
    named = client.get("/api/page/nearby", params={"town": town, "lang": "ru", **point(300, -790)}).json()
    assert named["text"] == "Приречный, рядом с адресом улица Строителей 3-я, 14"
    asked = {"town": town, "lang": "ru", **point(-1150, 2000)}
    assert client.get("/api/page/snap", params=asked).json()["title"] == "Железная дорога: Главный ход"
    assert client.get("/api/page/snap", params={**asked, "layer": "roads"}).json() is None


def test_a_route_follows_any_layer_of_lines_in_any_system(client, workspace):
    lines = [shapely.LineString([(0, 0), (300, 0)]), shapely.LineString([(300, 400), (300, 0)])]
    write_vector(workspace.root / "pipes.gpkg", lines, to_crs="EPSG:32637", name=["a", "b"])

    def route(*clicks):
        body = {"layer": {"path": "pipes.gpkg"}, "points": [at(*click) for click in clicks], "within_m": 50}
        return client.post("/api/page/route?lang=en", json=body).json()

    assert route((0, 10), (310, 400))["length_m"] == pytest.approx(700, abs=0.05)
    assert "within 50 m" in route((0, 10), (0, 400))["problem"]["cause"]
