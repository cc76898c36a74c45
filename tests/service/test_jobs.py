"""Studies in child processes, and their results."""

import io
import math
import zipfile

import numpy as np
import psutil
import pytest
from sqlalchemy import event

from hazmap.service.jobs import queue
from tests.helpers import lethal, receptors, site_data, write_raster
from tests.service.serving import create, ended, eventually, opened, refused, save, served, without_samples

pytestmark = pytest.mark.slow

SITE = site_data(lethal(), population=[{"path": "even.tif"}], receptors=receptors(gate=(100, 0)))
ENDLESS = SITE | {"monte_carlo": {"trials": 100_000, "uncertain": {"a": {"radius_m": [500, 1500]}}}}


def start(client, site, lang="en"):
    answer = client.post(f"/api/sites/{site}/jobs?lang={lang}")
    assert answer.status_code == 202, answer.text
    return answer.json()


def workers(parent=None):
    def is_worker(child):
        try:
            return "hazmap.service.jobs.worker" in child.cmdline()
        except psutil.Error:
            return False

    return [child for child in psutil.Process(parent).children() if is_worker(child)]


def test_a_result_is_current_only_while_its_inputs_stand(client, workspace):
    site = create(client, SITE)
    job = start(client, site)
    assert start(client, site)["id"] == job["id"]
    assert refused(client.get(f"/api/results/{job['id']}")) == (404, "not_found")
    assert ended(client, job) | {"created": ""} == job | {"state": "done", "progress": 1, "created": ""}
    address = f"/api/results/{job['id']}"
    result = client.get(address).json()
    assert result["summary"]["receptors"]["gate"]["risk_per_year"] == pytest.approx(1e-4)
    assert result["summary"]["risk"]["collective_per_year"] == pytest.approx(1e-4 * 1000 * math.pi, rel=0.01)
    archive = zipfile.ZipFile(io.BytesIO(client.get(f"{address}/archive").content))
    assert {member.filename: member.file_size for member in archive.infolist()} == {
        file["name"]: file["bytes"] for file in result["files"]
    }
    chart = client.get(f"{address}/files/chart_fn.svg")
    assert (chart.headers["content-type"], chart.content) == ("image/svg+xml", archive.read("chart_fn.svg"))
    assert chart.headers["content-security-policy"].startswith("sandbox")
    assert refused(client.get(f"{address}/files/..%5C..%5Cstore.sqlite")) == (404, "not_found")

    def is_current():
        return client.get(address).json()["current"]

    save(client, site, 1, SITE | {"receptors": []})
    assert not is_current()
    save(client, site, 2, SITE)
    assert is_current()
    assert start(client, site)["id"] == job["id"]
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("hazmap.service.documents.__version__", "99")
        assert not is_current()
    write_raster(workspace.root / "even.tif", np.full((120, 120), 20))
    assert not is_current()


def test_old_results_are_removed_and_one_whose_layer_changed_is_not_kept(client, workspace, monkeypatch):
    monkeypatch.setattr(queue, "KEPT_RESULTS", 1)
    site, other = create(client, site_data()), create(client, site_data(population=[{"path": "even.tif"}]))
    spoilt, old = start(client, other), start(client, site)
    write_raster(workspace.root / "even.tif", np.full((120, 120), 20))
    assert (ended(client, spoilt)["error"]["code"], ended(client, old)["state"]) == ("job_inputs_changed", "done")
    save(client, site, 1, site_data(name="new"))
    new = ended(client, start(client, site))
    eventually(lambda: [path.name for path in (workspace.private / "results").iterdir()] == [new["id"]])
    assert client.get(f"/api/sites/{site}/jobs").json() == [new]


def test_a_failure_names_its_place_in_the_asked_language(client):
    site = create(client, site_data(population=[{"path": "layers/houses.gpkg", "field": "resident"}]))
    job = ended(client, start(client, site, "ru"))
    assert (job["state"], job["error"]["keys"]) == ("failed", ["population", 0, "field"])
    assert "Did you mean residents" in job["error"]["detail"]
    assert "в виду residents" in client.get(f"/api/jobs/{job['id']}?lang=ru").json()["error"]["detail"]
    for _ in range(2):
        skipped = client.get(f"/ogc/collections/{site}-isolines/items").json()["skipped"]
        assert skipped == [{"site": site, "site_name": "test", "error": job["error"]}]
    assert len(client.get(f"/api/sites/{site}/jobs").json()) == 1


def test_users_go_first_the_queue_is_bounded_and_cancel_kills(client, workspace, monkeypatch):
    monkeypatch.setattr(queue, "MOST_WAITING", 1)
    sites = [create(client, ENDLESS) for _ in range(6)]
    background = [workspace.jobs.start(workspace.store.get(site), "en", in_background=True).id for site in sites[:2]]

    def states(ids):
        return [client.get(f"/api/jobs/{id_}").json()["state"] for id_ in ids]

    assert states(background) == ["running"] * 2
    users = []
    for site in sites[2:4]:
        users.append(start(client, site)["id"])
        eventually(lambda: set(states(users)) == {"running"})
    users.append(start(client, sites[4])["id"])
    assert states(background + users) == ["queued", "queued", "running", "running", "queued"]
    assert refused(client.post(f"/api/sites/{sites[5]}/jobs")) == (429, "queue_full")
    assert len(workers()) == 2
    assert {client.post(f"/api/jobs/{id_}/cancel").json()["state"] for id_ in background + users} == {"cancelled"}
    eventually(lambda: not workers(), seconds=20)
    assert set(states(background + users)) == {"cancelled"}
    assert client.get(f"/ogc/collections/{sites[0]}-isolines/items").json()["skipped"][0]["site"] == sites[0]
    assert not workers()


def test_a_worker_that_dies_fails_its_job(client):
    job = start(client, create(client, ENDLESS))
    eventually(workers)[0].kill()
    assert ended(client, job)["error"]["code"] == "job_crashed"


def test_when_the_store_cannot_be_written_a_save_is_refused_and_a_job_still_ends(client, workspace):
    site = create(client, ENDLESS)
    job = start(client, site)

    with workspace.store.database.reading() as reader:
        engine = reader.engine

    @event.listens_for(engine, "checkout")
    def forbid_writing(connection, *_):
        connection.execute("PRAGMA query_only=ON")

    assert refused(save(client, site, 1, {})) == (507, "store_unwritable")
    assert client.post(f"/api/jobs/{job['id']}/cancel").json()["state"] == "cancelled"
    assert client.get(f"/api/sites/{site}").json()["revision"] == 1


def test_after_kill_9_the_save_is_there_and_the_job_says_it_was_cut_off(tmp_path):
    write_raster(tmp_path / "even.tif", np.full((120, 120), 10))
    with served(without_samples(tmp_path)) as (server, client):
        site = create(client, ENDLESS)
        job = start(client, site)
        eventually(lambda: client.get(f"/api/jobs/{job['id']}").json()["stage"])
        children = psutil.Process(server.pid).children(recursive=True)
        # Nothing is lower than 19.
        assert children[-1].nice() != psutil.Process().nice() or children[-1].nice() == 19
        saved = [save(client, site, number, {"name": str(number)}).json() for number in range(1, 21)]
        server.kill()

    def is_gone(child):
        try:
            return child.status() == psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return True

    eventually(lambda: all(map(is_gone, children)), seconds=20)
    with opened(tmp_path) as client:
        assert client.get(f"/api/sites/{site}").json() == saved[-1]
        assert len(client.get(f"/api/sites/{site}/revisions").json()) == 21
        job = client.get(f"/api/jobs/{job['id']}").json()
        assert (job["state"], job["error"]["code"]) == ("interrupted", "job_interrupted")
