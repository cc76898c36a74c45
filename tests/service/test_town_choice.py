"""The workspace's town, which new sites take."""

import shutil

import pytest

from tests.helpers import HOME, site_data
from tests.service.serving import create, opened, refused
from tests.town.made_up import made_up_town

pytestmark = pytest.mark.slow

PLACE = {"name": "Кемь", "bounds": [34.5, 64.9, 34.7, 65.0]}
SAMPLE_SCHOOLS = {"path": "layers/schools.gpkg", "name_field": "name"}


def choose(client, **choice):
    answer = client.put("/api/town", json=choice)
    assert answer.status_code == 200, answer.text
    return answer.json()


def current(client, **query):
    return client.get("/api/town", params=query).json()


def test_the_samples_alone_make_no_town(client):
    assert current(client) is None
    assert current(client, site="cold_store") is None
    assert refused(client.put("/api/town", json={"site": "cold_store"})) == (422, "town_page.no_own_layers")


def test_the_town_outlives_a_restart(tmp_path):
    made_up_town(tmp_path)
    with opened(tmp_path) as client:
        choose(client, path="town.gpkg")
    with opened(tmp_path) as client:
        town = current(client)
    assert (town["name"], town["path"], town["site_keys"]) == ("Приречный", "town.gpkg", {"town": "town.gpkg"})
    assert (town["is_chosen"], town["is_invented"]) == (True, False)


def test_a_place_has_the_typed_density_or_unknown_people(client):
    assert choose(client, place=PLACE)["site_keys"] == {}
    assert choose(client, place=PLACE | {"per_km2": "1 250,5"})["site_keys"] == {"population": [{"per_km2": 1250.5}]}
    assert client.put("/api/town", json={"place": PLACE | {"per_km2": 0}}).status_code == 422
    assert current(client)["site_keys"] == {"population": [{"per_km2": 1250.5}]}


def test_an_earlier_town_can_be_chosen_again(client):
    first = choose(client, place=PLACE)
    choose(client, place=PLACE | {"name": "Беломорск"})
    choose(client, id=first["id"])
    assert current(client)["name"] == "Кемь"


def test_own_layers_stand_in_for_a_town_without_the_invented_ones(client, workspace):
    shutil.copy(workspace.root / "layers/population.tif", workspace.root / "renamed.tif")
    people = [{"path": "renamed.tif"}, {"path": "even.tif"}]
    create(client, site_data(population=people, facilities=[SAMPLE_SCHOOLS], terrain={"path": "layers/terrain.tif"}))
    town = current(client, site="cold_store")
    assert (town["site_keys"], town["is_chosen"]) == ({"population": [{"path": "even.tif"}]}, False)
    west, south, east, north = town["bounds"]
    assert ((west + east) / 2, (south + north) / 2) == pytest.approx(HOME)


def test_the_site_that_was_last_open_counts_only_until_a_town_is_chosen(client):
    older, newer = (create(client, site_data(population=[{"per_km2": density}])) for density in (10, 20))
    assert current(client)["site_keys"] == {"population": [{"per_km2": 20}]}
    assert current(client, site=older)["site_keys"] == {"population": [{"per_km2": 10}]}
    choose(client, site=newer)
    assert current(client, site=older)["site_keys"] == {"population": [{"per_km2": 20}]}


def test_a_draft_with_no_sources_is_placed_by_its_layer(client):
    create(client, {"population": [{"path": "even.tif"}], "roads": 7, "sources": [None, {"route": []}]})
    west, south, east, north = current(client)["bounds"]
    assert west < HOME[0] < east
    assert south < HOME[1] < north


def test_a_lost_town_file_is_named_and_new_sites_still_ask_for_it(client, workspace):
    choose(client, path=made_up_town(workspace.root))
    (workspace.root / "town.gpkg").unlink()
    town = current(client)
    assert (town["problem"]["code"], town["site_keys"]) == ("no_file", {"town": "town.gpkg"})


def test_a_layer_is_no_town(client):
    assert refused(client.put("/api/town", json={"path": "layers/houses.gpkg"})) == (422, "town.not_a_town")
