"""Saved sites: revisions, conflicts, and what survives."""

import math
import sqlite3
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from pathlib import Path

import pytest
from alembic.autogenerate import compare_metadata
from alembic.runtime.migration import MigrationContext

from hazmap import InputError
from hazmap.samples import copy_samples
from hazmap.service.store.tables import FORMAT, metadata
from hazmap.service.workspace import Workspace
from tests.helpers import site_data
from tests.service.serving import create, opened, refused, save

pytestmark = pytest.mark.slow


@pytest.fixture(params=["sqlite", "postgres"])
def database_url(request):
    return request.getfixturevalue("postgres").new_database() if request.param == "postgres" else None


def test_a_workspace_of_the_earlier_release_gets_its_samples_once(tmp_path, caplog, database_url):
    copy_samples(tmp_path)
    (tmp_path / "sample_sites/broken.yaml").write_text("name: [", "utf-8")
    with opened(tmp_path, database_url=database_url) as client:
        ids = [site["id"] for site in client.get("/api/sites").json()]
        document = client.get("/api/sites/cold_store").json()["document"]
        client.delete("/api/sites/tank_farm")
    assert ids[0] == "cold_store"
    assert {*ids, "broken"} == {path.stem for path in tmp_path.glob("sample_sites/*.yaml")}
    assert "sample_sites/broken.yaml" in caplog.text
    assert document["population"] == [{"path": "layers/houses.gpkg", "field": "residents"}]
    assert document["sources"][0]["scenarios"][0]["frequency_per_year"] == 9.27e-5
    with opened(tmp_path, database_url=database_url) as client:
        assert {site["id"] for site in client.get("/api/sites").json()} == {*ids} - {"tank_farm"}


@pytest.mark.parametrize(
    "draft",
    [{}, {"name": "<b>'; --", "sources": "x"}, {"name": [], "sources": [1, {"scenarios": [{"model": 2}]}], " a": "1,"}],
)
def test_a_draft_is_kept_as_it_is(client, draft):
    site = create(client, draft)
    assert client.get(f"/api/sites/{site}").json()["document"] == draft
    assert client.get("/api/sites").json()[0]["id"] == site
    assert client.post(f"/api/sites/{site}/jobs").status_code == 422


@pytest.mark.parametrize(
    ("document", "code"),
    [
        ('{"a": NaN}', "not_a_number"),
        ('{"a": 1e999}', "not_a_number"),
        ('{"a": "\\ud800"}', "not_text"),
        ('{"a": 1, "a": 2}', "repeated_key"),
        ('{"a": ' + "[" * 99 + "]" * 99 + "}", "too_nested"),
        ("[]", "not_a_mapping"),
    ],
    ids=range(6),
)
@pytest.mark.parametrize("database_url", [None], ids=["before_any_store"])
def test_what_json_cannot_hold_is_refused(client, document, code):
    assert refused(client.post("/api/sites", content=f'{{"document": {document}}}')) == (422, code)


def test_revisions_are_kept_and_paged(client):
    site = create(client, {"name": "1"})
    for number in (1, 2, 3):
        assert save(client, site, number, {"name": str(number + 1), "x": 2.0}).json()["revision"] == number + 1
    assert save(client, site, 4, {"x": 2, "name": "4"}).json()["revision"] == 4
    assert save(client, site, 4, {"x": True, "name": "5"}).json()["revision"] == 5
    page = client.get(f"/api/sites/{site}/revisions?limit=2&before=4").json()
    assert [(entry["revision"], entry["name"]) for entry in page] == [(3, "3"), (2, "2")]
    assert client.get(f"/api/sites/{site}/revisions/1").json()["document"] == {"name": "1"}
    assert refused(client.get(f"/api/sites/{site}/revisions/6")) == (404, "not_found")


def test_a_key_that_no_column_could_hold_finds_nothing(client):
    for path in ("sites/a%00", "sites/a%00/revisions", "jobs/a%00"):
        assert refused(client.get(f"/api/{path}")) == (404, "not_found")


def test_of_racing_editors_exactly_one_wins(client):
    site, start = create(client, {}), threading.Barrier(12)

    def edit(number):
        start.wait()
        return save(client, site, 1, {"name": str(number)})

    with ThreadPoolExecutor(12) as pool:
        winner, *losers = sorted(pool.map(edit, range(12)), key=lambda answer: answer.status_code)
    assert [refused(answer) for answer in losers] == [(409, "conflict")] * 11
    assert client.get(f"/api/sites/{site}").json() == winner.json()


def test_a_deleted_site_can_be_restored(client, workspace):
    site = create(client, site_data(population=[{"path": "./even.tif"}]))
    assert workspace.store.sites_using("even.tif") == ["test"]
    assert refused(client.delete(f"/api/sites/{site}?revision=2")) == (409, "conflict")
    assert client.delete(f"/api/sites/{site}?revision=1").status_code == 204
    assert refused(save(client, site, 1, {})) == (404, "not_found")
    assert workspace.store.sites_using("even.tif") == []
    assert [entry["id"] for entry in client.get("/api/sites?deleted=true").json()] == [site]
    assert client.post(f"/api/sites/{site}/restore").json()["name"] == "test"
    assert client.get("/api/sites?deleted=true").json() == []


def test_one_server_at_a_time(workspace, database_url):
    with pytest.raises(InputError, match="Another hazmap server"):
        Workspace(workspace.root, database_url)
    workspace.close()
    Workspace(workspace.root, database_url).close()


def test_the_migrations_make_the_tables_and_commits_wait_for_the_disk(workspace, database_url):
    with workspace.store.database.writing() as connection:
        context = MigrationContext.configure(connection)
        assert (context.get_current_revision(), compare_metadata(context, metadata)) == (str(FORMAT), [])
        setting, waits = ("SHOW synchronous_commit", "on") if database_url else ("PRAGMA synchronous", 2)
        assert connection.exec_driver_sql(setting).scalar() == waits


def write_format_1(root, then=""):
    (root / "hazmap-store").mkdir()
    with closing(sqlite3.connect(root / "hazmap-store/store.sqlite")) as connection:
        connection.executescript((Path(__file__).parent / "stores/format_1.sql").read_text("utf-8") + then)


def test_a_store_of_format_1_opens_whole(tmp_path):
    write_format_1(tmp_path)
    with opened(tmp_path) as client:
        assert [(site["name"], site["models"]) for site in client.get("/api/sites").json()] == [("Склад", ["fixed"])]
        assert client.get("/api/sites/depot/revisions/1").json()["document"] == {"name": "Черновик"}
        assert client.post("/api/sites/old/restore").json()["document"] == {"name": "Old"}
        second, first = client.get("/api/sites/depot/jobs?lang=ru").json()
        assert (second["state"], first["state"], first["error"]["detail"]) == ("interrupted", "failed", "Сбой.")
        zone = client.get("/ogc/collections/depot-zones/items").json()["features"][0]
        assert zone["properties"]["area_m2"] == pytest.approx(math.pi * 250**2, rel=1e-3)
        assert save(client, "depot", 2, {}).json()["revision"] == 3


def test_a_newer_or_damaged_store_is_refused_and_left_alone(tmp_path):
    write_format_1(tmp_path, then="UPDATE alembic_version SET version_num = '99';")
    with pytest.raises(InputError, match=r"format 99.*Update hazmap"):
        Workspace(tmp_path)
    (file := tmp_path / "hazmap-store/store.sqlite").write_bytes(b"not a database" * 100)
    with pytest.raises(InputError, match="cannot be opened"):
        Workspace(tmp_path)
    assert file.read_bytes() == b"not a database" * 100
