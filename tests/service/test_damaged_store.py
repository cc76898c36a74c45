"""A store that is lost is refused, with nothing deleted. Damage to one part of it leaves the rest readable."""

import math
import shutil
import sqlite3
from contextlib import closing

import pytest

from hazmap import InputError
from hazmap.service.jobs.results import ResultFolders
from hazmap.service.workspace import Workspace
from tests.helpers import even_raster, site_data
from tests.postgres import execute
from tests.service.serving import create, opened, refused, save, without_samples
from tests.service.test_store import write_format_1

pytestmark = pytest.mark.slow

STORE = "hazmap-store/store.sqlite"
RESULT = "hazmap-store/results/0123456789ab/summary.json"
UPLOAD = "uploads/0123456789abcdef/houses.csv"
PAGE_BYTES = 4096


def put(root, name):
    (root / name).parent.mkdir(parents=True, exist_ok=True)
    (root / name).write_text("{}")


def contents(root):
    """All but the lock, and the files without content of their own that SQLite makes for any reader."""
    files = (path for path in root.rglob("*") if path.is_file() and not path.name.endswith((".lock", "-shm")))
    return {path: path.read_bytes() for path in files if path.stat().st_size or not path.name.endswith("-wal")}


def sql(root, statements):
    with closing(sqlite3.connect(root / STORE)) as connection:
        connection.executescript(statements)


def replaced_by(statements):
    def replace(root):
        (root / STORE).unlink()
        sql(root, statements)

    return replace


def cut_to(size):
    return lambda root: (root / STORE).write_bytes((root / STORE).read_bytes()[:size])


LOSSES = {
    "no_bytes": (cut_to(0), "is empty"),
    "cut_short": (cut_to(3 * PAGE_BYTES), "cannot be opened"),
    "missing": (lambda root: (root / STORE).unlink(), "is missing"),
    "no_tables": (replaced_by("VACUUM"), "is empty"),
    "foreign": (replaced_by("CREATE TABLE gpkg_contents (a)"), "not a hazmap store"),
    "foreign_with_alembic": (
        replaced_by("CREATE TABLE alembic_version (version_num); INSERT INTO alembic_version VALUES ('ae10')"),
        "not a hazmap store",
    ),
    "lost_a_table": (lambda root: sql(root, "DROP TABLE jobs"), "lost some of its tables"),
    "no_rows": (
        lambda root: sql(root, "DELETE FROM jobs; DELETE FROM revisions; DELETE FROM sites; DELETE FROM settings"),
        "missing or empty",
    ),
}


@pytest.mark.parametrize("work", [RESULT, UPLOAD])
@pytest.mark.parametrize("loss", LOSSES)
def test_a_lost_store_is_refused_and_nothing_is_touched(tmp_path, loss, work):
    Workspace(without_samples(tmp_path)).close()
    put(tmp_path, work)
    lose, cause = LOSSES[loss]
    lose(tmp_path)
    before = contents(tmp_path)
    for _ in range(2):
        with pytest.raises(InputError, match=f"{cause}.*othing was deleted.*backup"):
            Workspace(tmp_path)
    assert contents(tmp_path) == before


@pytest.mark.parametrize("loss", ["no_bytes", "missing"])
def test_the_log_of_the_latest_saves_outlives_its_store(tmp_path, loss):
    write_format_1(tmp_path)
    put(tmp_path, f"{STORE}-wal")
    LOSSES[loss][0](tmp_path)
    with pytest.raises(InputError, match="backup"):
        Workspace(tmp_path)
    assert (tmp_path / f"{STORE}-wal").read_text() == "{}"


def test_a_users_own_folder_of_uploads_is_no_sign_of_a_store(tmp_path):
    put(tmp_path, "uploads/town/houses.csv")
    with opened(tmp_path) as client:
        assert client.get("/api/sites").json() == []


def test_an_empty_postgresql_database_is_refused_beside_earlier_work(tmp_path, postgres):
    own, other = postgres.new_database(), postgres.new_database()
    Workspace(without_samples(tmp_path), own).close()
    put(tmp_path, RESULT)
    before = contents(tmp_path)
    with pytest.raises(InputError, match=r"holds no sites.*0123456789ab"):
        Workspace(tmp_path, other)
    with pytest.raises(InputError, match="give --database"):
        Workspace(tmp_path)
    assert execute(other, "SELECT 1 FROM pg_namespace WHERE nspname = 'hazmap_store'") == []
    assert contents(tmp_path) == before
    Workspace(tmp_path, own).close()


def test_results_that_an_older_copy_of_the_store_does_not_know_are_kept_and_named(tmp_path):
    write_format_1(tmp_path)
    put(tmp_path, RESULT)
    put(tmp_path, "hazmap-store/results/second.part/zones.geojson")
    with closing(Workspace(tmp_path)) as workspace:
        [notice] = workspace.notices
    assert "does not know: 0123456789ab" in notice.text("en")
    assert [path.name for path in (tmp_path / "hazmap-store/results").iterdir()] == ["0123456789ab"]


def test_a_result_whose_folder_was_away_for_one_start_comes_back(tmp_path):
    write_format_1(tmp_path, then="UPDATE jobs SET state = 'done', error = NULL WHERE id = 'first';")
    for expected in (["second"], ["second", "first"]):
        with opened(tmp_path) as client:
            assert [job["id"] for job in client.get("/api/sites/depot/jobs").json()] == expected
        put(tmp_path, "hazmap-store/results/first/summary.json")


def test_a_result_that_could_not_be_removed_goes_at_the_next_start(tmp_path, monkeypatch):
    put(tmp_path, "held/summary.json")
    with monkeypatch.context() as locked:
        locked.setattr(shutil, "rmtree", lambda *arguments, **options: None)
        ResultFolders(tmp_path).remove("held")
    ResultFolders(tmp_path).remove_leftovers()
    assert list(tmp_path.iterdir()) == []


def document(name, revision):
    """Each is over half a page long, so that no page holds two."""
    return site_data(name=name, accident_time=f"{name}-{revision}") | {"padding": "x" * 2200}


def three_sites(root):
    """Return the ids of sites A, B and C, which have two revisions each."""
    with opened(without_samples(root)) as client:
        ids = [create(client, document(name, 1)) for name in "ABC"]
        for id_, name in zip(ids, "ABC", strict=True):
            save(client, id_, 1, document(name, 2))
    return ids


def wipe_page(file, number):
    with file.open("r+b") as stream:
        stream.seek((number - 1) * PAGE_BYTES)
        stream.write(b"\xa5" * PAGE_BYTES)


def wipe_page_with(file, text):
    wipe_page(file, file.read_bytes().index(text.encode()) // PAGE_BYTES + 1)


def garble(root):
    (root / STORE).write_bytes((root / STORE).read_bytes().replace(b"B-2", b"B\xff2"))


DAMAGE = {
    "page": lambda root: wipe_page_with(root / STORE, "B-2"),
    "cut_document": lambda root: sql(root, "UPDATE revisions SET document = '{\"na' WHERE document LIKE '%B-2%'"),
    "not_a_site": lambda root: sql(root, "UPDATE revisions SET document = '7' WHERE document LIKE '%B-2%'"),
    "not_text": garble,
    "lost_row": lambda root: sql(root, "DELETE FROM revisions WHERE document LIKE '%B-2%'"),
}


@pytest.mark.parametrize("damage", DAMAGE)
def test_one_damaged_site_is_named_and_the_others_stay_readable(tmp_path, damage):
    a, b, c = three_sites(tmp_path)
    DAMAGE[damage](tmp_path)
    with opened(tmp_path) as client:
        listed = {site["id"]: site for site in client.get("/api/sites?lang=ru").json()}
        assert {id_ for id_, site in listed.items() if "damage" not in site} == {a, c}
        assert "2 объекта «B» повреждена" in listed[b]["damage"]["detail"]
        for path in ("", "/export", "/jobs"):
            assert client.get(f"/api/sites/{a}{path}").status_code == 200
            assert refused(answer := client.get(f"/api/sites/{b}{path}")) == (500, "site_damaged")
            assert "go back to revision 1" in answer.json()["detail"]
        whole = create(client, site_data())
        feed = client.get("/ogc/collections/zones/items").json()
        [zone] = feed["features"]
        assert zone["properties"]["site"] == whole
        assert zone["properties"]["area_m2"] == pytest.approx(math.pi * 1e6, rel=1e-3)
        assert {row["site"]: row["error"]["code"] for row in feed["skipped"]}[b] == "site_damaged"
        earlier = client.get(f"/api/sites/{b}/revisions/{listed[b]['readable_revision']}").json()["document"]
        assert save(client, b, 2, earlier).status_code == 200
        assert client.get(f"/api/sites/{b}").json()["document"] == document("B", 1)


def test_whichever_page_is_damaged_at_most_one_site_is_lost_or_the_start_is_refused(tmp_path):
    (whole := tmp_path / "whole").mkdir()
    ids = three_sites(whole)
    with closing(sqlite3.connect(whole / STORE)) as connection:
        [(revisions_root,)] = connection.execute("SELECT rootpage FROM sqlite_master WHERE name = 'revisions'")
    for page in range(1, (whole / STORE).stat().st_size // PAGE_BYTES + 1):
        root = shutil.copytree(whole, tmp_path / str(page))
        wipe_page(root / STORE, page)
        damaged = (root / STORE).read_bytes()
        # Without the first page no table can be found, and without the other no revision.
        if page in (1, revisions_root):
            with pytest.raises(InputError, match="Nothing was deleted"):
                Workspace(root)
            assert (root / STORE).read_bytes() == damaged
            continue
        with closing(Workspace(root)) as workspace:
            entries = workspace.store.entries()
            readable = [entry for entry in entries if "damage" not in entry]
            assert ({entry["id"] for entry in entries}, len(readable) >= 2) == (set(ids), True), page
            for entry in readable:
                assert workspace.store.get(entry["id"])["document"] == document(entry["name"], 2)
                assert workspace.store.save(entry["id"], 2, {})["revision"] == 3
            [kept] = root.glob("hazmap-store/damaged-*/store.sqlite")
            assert kept.read_bytes() == damaged
            assert str(kept.parent) in workspace.notices[0].text("en")
        with closing(Workspace(root)) as workspace:
            assert workspace.notices == []


def test_a_page_that_is_damaged_under_a_running_server_is_named(tmp_path):
    a, b, c = three_sites(tmp_path)
    with opened(tmp_path) as client:
        # Without connections nothing is cached, and they are opened again on demand.
        client.app.state.workspace.store.database.close()
        DAMAGE["page"](tmp_path)
        assert {site["id"] for site in client.get("/api/sites").json() if "damage" not in site} == {a, c}
        assert refused(answer := client.get(f"/api/sites/{b}")) == (500, "store_damaged")
        assert "Restart the server" in answer.json()["detail"]


def test_an_upload_is_not_deleted_while_a_damaged_site_may_use_it(tmp_path):
    _, b, _ = three_sites(tmp_path)
    DAMAGE["cut_document"](tmp_path)
    (folder := tmp_path / "uploads/0123456789abcdef").mkdir(parents=True)
    even_raster(folder)
    with opened(tmp_path) as client:
        address = "/api/layers/uploads/0123456789abcdef/even.tif"
        assert refused(client.delete(address)) == (500, "site_damaged")
        assert client.delete(f"/api/sites/{b}").status_code == 204
        assert client.delete(address).status_code == 204


def test_a_damaged_document_in_postgresql_leaves_the_others_readable(tmp_path, postgres):
    with opened(without_samples(tmp_path), database_url=(url := postgres.new_database())) as client:
        a, b = (create(client, {"name": name}) for name in "AB")
        execute(url, "UPDATE hazmap_store.revisions SET document = '{' WHERE name = 'A'")
        assert {site["id"]: "damage" in site for site in client.get("/api/sites").json()} == {a: True, b: False}
        assert "No earlier revision" in client.get(f"/api/sites/{a}").json()["detail"]


def test_a_damaged_record_of_a_job_does_not_stop_the_server(tmp_path):
    write_format_1(tmp_path, then="UPDATE jobs SET error = '{\"en';")
    with opened(tmp_path) as client:
        codes = [job["error"]["code"] for job in client.get("/api/sites/depot/jobs").json()]
    assert codes == ["job_interrupted", "job_error_damaged"]
