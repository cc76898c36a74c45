"""Making a town from an extract in a child process, and correcting it."""

import sqlite3
from contextlib import closing

import psutil
import pytest
import shapely

from hazmap.service import limits
from hazmap.service.access import Access
from tests.helpers import site_data, write_vector
from tests.service.extracts import HOUSES, VILLAGE_BOX, extract_xml, house_middle, region_xml
from tests.service.serving import create, ended, eventually, opened, refused
from tests.town.made_up import MARKS, RESIDENTS, made_up_town

pytestmark = pytest.mark.slow

XML = extract_xml(bounds=VILLAGE_BOX)


def send(client, content, name="village.osm"):
    return client.post("/api/towns/extract", params={"name": name}, content=content)


def finished(client):
    return eventually(lambda: (now := client.get("/api/towns/making").json())["state"] != "running" and now)


def surveyed(client, content=XML):
    send(client, content)
    return finished(client)["extract"]["id"]


def make(client, extract, **wishes):
    assert client.post("/api/towns/making", json={"extract": extract, **wishes}).status_code == 200
    return finished(client)


def described(client, path):
    return client.get("/api/towns/file", params={"path": path}).json()


def child():
    def is_maker(process):
        try:
            return "hazmap.service.towns.worker" in process.cmdline()
        except psutil.Error:
            return False

    return eventually(lambda: next(filter(is_maker, psutil.Process().children()), None))


def test_a_second_town_of_the_same_name_leaves_the_first_as_it_was(client, workspace):
    extract = surveyed(client)
    first = make(client, extract, name="Сосновка")["path"]
    before = (workspace.root / first).read_bytes()
    second = make(client, extract, name="Сосновка", people=320)["path"]
    assert (workspace.root / first).read_bytes() == before
    assert [described(client, path)["residents"] for path in (first, second)] == pytest.approx([160, 320])
    assert client.get("/api/town").json()["site_keys"] == {"town": second}
    assert {town["path"] for town in client.get("/api/towns").json()["towns"]} == {first, second}

    lon, lat = house_middle(3)
    house = client.get("/api/towns/house", params={"path": first, "lon": lon, "lat": lat}).json()
    assert (house["address"], house["is_estimate"]) == ("Лесная улица, 3", True)
    assert house["residents"] == pytest.approx(160 / HOUSES, rel=1e-3)
    assert client.get("/api/towns/house", params={"path": first, "lon": 39, "lat": 57}).json() is None


def test_an_extract_in_the_workspace_is_surveyed_and_kept(client, workspace):
    (workspace.root / "область.osm").write_bytes(region_xml())
    assert [each["path"] for each in client.get("/api/towns").json()["extracts"]] == ["область.osm"]
    client.post("/api/towns/survey", json={"path": "область.osm"})
    extract = finished(client)["extract"]["id"]
    found = client.get("/api/towns/survey", params={"extract": extract}).json()["settlements"]
    assert sorted(each["population"] for each in found if each["name"] == "Берёзовка") == [176, 192]
    assert make(client, extract, name="Берёзовка")["error"]["code"] == "extract.namesakes"
    surveyed(client)
    assert (workspace.root / "область.osm").exists()
    assert refused(client.post("/api/towns/making", json={"extract": extract})) == (422, "town_page.extract_gone")


@pytest.mark.parametrize(
    ("content", "code"),
    [(b"", "extract.not_osm"), (b"<html>Busy</html>", "extract.not_osm"), (XML[:-900], "extract.cut_short")],
    ids=["empty", "page", "cut"],
)
def test_a_bad_extract_is_named_and_makes_no_town(client, content, code):
    send(client, content, "выгрузка.osm")
    error = finished(client)["error"]
    assert error["code"] == code
    assert "выгрузка.osm" in error["detail"]
    assert client.get("/api/town").json() is None


def test_cancelling_ends_the_process_and_keeps_the_extract(client, workspace):
    extract = surveyed(client)
    client.post("/api/towns/making", json={"extract": extract})
    process = child()
    process.suspend()
    assert refused(send(client, XML)) == (422, "town_page.busy")
    client.delete("/api/towns/making")
    assert (client.get("/api/towns/making").json()["state"], process.is_running()) == ("cancelled", False)
    assert client.get("/api/town").json() is None
    assert len(list(workspace.scratch.iterdir())) == 1
    assert make(client, extract)["state"] == "done"


def test_a_killed_process_is_explained_and_the_server_lives(client):
    send(client, XML)
    child().kill()
    error = finished(client)["error"]
    assert error["code"] in ("town_page.killed", "town_page.crashed")
    assert "memory" in error["detail"].lower()
    assert client.get("/healthz").status_code == 200


def test_an_extract_has_a_limit_of_its_own(client, workspace, monkeypatch):
    monkeypatch.setattr(limits, "LARGEST_EXTRACT_BYTES", 1000)
    assert refused(send(client, iter([b"x" * 600] * 2))) == (413, "upload_too_large")
    assert list(workspace.scratch.iterdir()) == []


def test_a_downloaded_town_can_be_uploaded_and_a_layer_cannot(client, workspace):
    content = client.get("/api/towns/download", params={"path": made_up_town(workspace.root)}).content
    path = send(client, content, "town.gpkg").json()["path"]
    assert client.get("/api/town").json()["path"] == path != "town.gpkg"
    assert described(client, path)["residents"] == RESIDENTS * len(MARKS) ** 2
    layer = (workspace.root / "layers/houses.gpkg").read_bytes()
    assert refused(send(client, layer, "houses.gpkg")) == (422, "town.not_a_town")
    assert list(workspace.scratch.iterdir()) == []


def test_a_town_is_deleted_only_when_no_site_names_it(client, workspace, tmp_path):
    path = send(client, (tmp_path / made_up_town(tmp_path)).read_bytes()).json()["path"]
    town, site = client.get("/api/town").json()["id"], create(client, site_data(town=path))
    assert refused(client.delete(f"/api/towns/{town}")) == (409, "layer_in_use")
    client.delete(f"/api/sites/{site}")
    assert client.delete(f"/api/towns/{town}").status_code == 204
    assert (client.get("/api/town").json(), (workspace.root / path).exists()) == (None, False)


def test_a_town_that_the_user_put_there_is_never_deleted(client, workspace):
    town = client.put("/api/town", json={"path": made_up_town(workspace.root)}).json()
    client.delete(f"/api/towns/{town['id']}")
    assert (workspace.root / "town.gpkg").exists()


def test_a_correction_outdates_the_results_of_the_towns_sites(client, workspace):
    site = create(client, site_data(town=made_up_town(workspace.root)))
    job = ended(client, client.post(f"/api/sites/{site}/jobs").json())
    assert (job["state"], job["current"]) == ("done", True)
    town = client.put("/api/towns/house?path=town.gpkg", json={"house": "w101", "residents": 25}).json()
    assert (town["residents"], town["sites"]) == (RESIDENTS * len(MARKS) ** 2 + 25 - RESIDENTS, 1)
    assert not client.get(f"/api/jobs/{job['id']}").json()["current"]


def test_a_layer_is_replaced_by_the_users_file_but_never_by_the_samples(client, workspace):
    def replace(name, layer, **columns):
        return client.put("/api/towns/layer?path=town.gpkg", json={"name": name, "layer": layer, "columns": columns})

    made_up_town(workspace.root)
    points = [shapely.Point(0, 0), shapely.Point(300, 0)]
    own = write_vector(workspace.root / "own.gpkg", points, имя=["А", "Б"], детей=[120, 80])["path"]
    assert replace("schools", {"path": own, "name_field": "имя"}, people="детей").json()["counts"]["schools"] == 2
    with closing(sqlite3.connect(workspace.root / "town.gpkg")) as database:
        assert database.execute("SELECT name, people FROM schools").fetchall() == [("А", 120), ("Б", 80)]
    sample = {"path": "layers/schools.gpkg", "name_field": "name"}
    assert refused(replace("schools", sample)) == (422, "town_making.invented_layer")
    density = {"path": own, "field": "детей", "units": "per_km2"}
    assert refused(replace("buildings", density)) == (422, "town_page.counts_only")
    town = replace("buildings", {"path": own, "field": "детей"}).json()
    assert (town["residents"], town["total_title"]) == (200, None)


def test_buildings_with_no_residents_share_the_typed_total(client, workspace):
    made_up_town(workspace.root)
    own = write_vector(workspace.root / "own.gpkg", [shapely.box(0, 0, 30, 10), shapely.box(50, 0, 60, 10)], n=[1, 2])
    body = {"name": "buildings", "layer": {"path": own["path"], "total_people": 20}}
    assert client.put("/api/towns/layer?path=town.gpkg", json=body).status_code == 200
    with closing(sqlite3.connect(workspace.root / "town.gpkg")) as database:
        assert [row[0] for row in database.execute("SELECT residents FROM buildings")] == pytest.approx([15, 5])


def test_a_sites_zip_carries_its_town_to_another_workspace(client, workspace, tmp_path):
    site = create(client, site_data(town=made_up_town(workspace.root)))
    archive = client.get(f"/api/sites/{site}/export").content
    with opened(tmp_path / "other") as other:
        path = other.post("/api/sites/import?name=site.zip", content=archive).json()["document"]["town"]
        assert described(other, path)["residents"] == RESIDENTS * len(MARKS) ** 2
        assert [town["path"] for town in other.get("/api/towns").json()["towns"]] == [path]


def test_the_sample_is_made_once_and_is_marked_wherever_it_is_listed(client):
    first, again = (client.put("/api/town", json={"sample": True}).json() for _ in range(2))
    assert (first["is_invented"], again["path"]) == (True, first["path"])
    in_sample, real = create(client, site_data(**first["site_keys"])), create(client, site_data(population=[]))
    marks = {site["id"]: site["is_invented"] for site in client.get("/api/sites").json()}
    assert {id_ for id_, is_invented in marks.items() if not is_invented} == {real}
    assert {in_sample, "cold_store", "machine_shop"} <= set(marks)
    invented = client.get("/api/towns/invented").json()
    assert {first["path"], "layers/houses.gpkg"} <= set(invented)
    assert "even.tif" not in invented


def test_a_reader_sees_the_town_and_changes_nothing(tmp_path):
    made_up_town(tmp_path)
    with opened(tmp_path, Access(tokens={"edit": "e" * 20, "read": "r" * 20})) as client:
        client.headers["Authorization"] = f"Bearer {'r' * 20}"
        assert described(client, "town.gpkg")["name"] == "Приречный"
        changes = [send(client, XML), client.put("/api/town", json={"path": "town.gpkg"})]
        changes.append(client.put("/api/towns/total?path=town.gpkg", json={"people": 5}))
        assert set(map(refused, changes)) == {(403, "read_only")}
