"""The HTTP API."""

import json
import math
import re
import socket
import sys

import pytest
import yaml
from typer.testing import CliRunner

from hazmap.cli import app
from hazmap.models.registry import MODELS
from tests.helpers import even_raster, fixed, site_data
from tests.service.serving import served

pytestmark = pytest.mark.slow


def test_models_and_openapi_are_complete(client):
    models = client.get("/api/models").json()
    assert set(models) == set(MODELS)
    assert models["stored_explosive"]["schema"]["properties"]["mass_kg"]["minimum"] == 0.01
    document = client.get("/openapi.json").json()
    assert set(re.findall(r'#/components/schemas/([^"]+)', json.dumps(document))) <= set(
        document["components"]["schemas"]
    )
    assert "FixedScenario" in document["components"]["schemas"]


def test_run_returns_summary_zones_and_isolines(client):
    answer = client.post("/api/run", json=site_data(population=[{"path": "even.tif"}])).json()
    assert set(answer) == {"summary", "zones", "isolines"}
    assert answer["zones"]["features"][0]["properties"]["people"] == pytest.approx(1000 * math.pi, rel=1e-4)


def test_a_sample_runs_from_its_folder(client, tmp_path):
    sample = yaml.safe_load((tmp_path / "workspace/sample_sites/cold_store.yaml").read_text("utf-8"))
    answer = client.post("/api/run?folder=sample_sites", json=sample).json()
    assert answer["summary"]["scenarios"]["receiver"]["values"]["depth_km"] == pytest.approx(0.612, rel=0.001)


def test_bad_input_is_422_in_the_asked_language(client):
    answer = client.post("/api/run?lang=ru", json=site_data(fixed(radus_m=1)))
    assert (answer.status_code, answer.json()["place"]) == (422, "sources[0].scenarios[0].radus_m")
    assert "имелось в виду radius_m" in answer.json()["detail"]


@pytest.mark.parametrize(
    "body",
    [b"", b"[1]", b"{", b"\xff\xfe\x00", b"[" * 100_000, b'{"name": "\\ud800"}', b'{"format": 1e999}'],
    ids=range(7),
)
def test_a_broken_body_is_422(client, body):
    assert client.post("/api/run", content=body).status_code == 422


def test_nothing_outside_the_workspace_is_read(client, tmp_path):
    even_raster(tmp_path)
    paths = [
        "../even.tif",
        "..\\even.tif",
        str(tmp_path / "even.tif"),
        "/vsizip/even.zip",
        "C:even.tif",
        "file:///even.tif",
    ]
    if sys.platform != "win32":
        (tmp_path / "workspace/link.tif").symlink_to(tmp_path / "even.tif")
        (tmp_path / "workspace/even.tif.aux.xml").symlink_to(tmp_path / "even.tif")
        paths += ["link.tif", "even.tif"]
    answers = [client.post("/api/run", json=site_data(population=[{"path": path}])) for path in paths]
    answers.append(client.post("/api/run?folder=..", json=site_data()))
    assert {(answer.status_code, answer.json()["code"]) for answer in answers} == {(422, "outside_workspace")}


def test_a_crs_may_not_name_a_file(client, tmp_path):
    linked = {"type": "FeatureCollection", "features": [], "crs": {"type": "link", "properties": {"href": "../x.prj"}}}
    (tmp_path / "workspace/linked.geojson").write_text(json.dumps(linked))
    sites = [site_data(crs="+proj=longlat +nadgrids=../x.gsb"), site_data(population=[{"path": "linked.geojson"}])]
    assert [client.post("/api/run", json=site).json()["code"] for site in sites] == ["crs_names_file"] * 2


def test_the_command_serves_on_loopback(tmp_path):
    with served(tmp_path / "new") as (_, client):
        assert client.get("/healthz").json()["status"] == "ok"


def test_a_port_in_use_is_bad_input(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        done = CliRunner().invoke(app, ["serve", "--workspace", str(tmp_path), "--port", str(taken.getsockname()[1])])
    assert (done.exit_code, "--port" in done.stderr) == (2, True)
