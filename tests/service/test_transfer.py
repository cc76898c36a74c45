"""Sites imported and exported."""

import io
import json
import math
import zipfile
from urllib.parse import unquote

import numpy as np
import pytest
import yaml
from typer.testing import CliRunner

import hazmap
from hazmap.cli import app
from hazmap.samples import samples_root
from tests.helpers import lethal, point, site_data, write_raster, write_vector
from tests.service.serving import create, refused

pytestmark = pytest.mark.slow


def zipped(members):
    with zipfile.ZipFile(stream := io.BytesIO(), "w") as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return stream.getvalue()


def imported(client, name, content):
    return client.post("/api/sites/import", params={"name": name}, content=content)


def test_an_exported_site_runs_elsewhere_and_comes_back(client, workspace, tmp_path):
    (workspace.root / "other").mkdir()
    write_raster(workspace.root / "other/even.tif", np.full((120, 120), 20))
    write_vector(workspace.root / "дома.shp", [point(100, 0)], crs="EPSG:4326", people=[7])
    hours = [f"2023-06-{day:02} {hour:02}:00,{hour * 15},3,15,50" for day in range(1, 29) for hour in range(24)]
    heading = "time,wind_from_deg,wind_speed_m_s,air_temp_c,cloud_pct"
    (workspace.root / "station.csv").write_text("\n".join([heading, *hours]), "utf-8")
    layers = [{"path": "even.tif"}, {"path": "other\\even.tif"}, {"path": "дома.shp", "field": "people"}]
    document = site_data(lethal(), population=layers, climate={"archive": "station.csv"})
    packed = client.get(f"/api/sites/{create(client, document)}/export").content
    zipfile.ZipFile(io.BytesIO(packed)).extractall(tmp_path / "away")
    done = CliRunner().invoke(app, ["run", str(tmp_path / "away/site.yaml"), "--out", str(tmp_path / "out")])
    assert done.exit_code == 0, done.output
    zones = json.loads((tmp_path / "out/zones.geojson").read_bytes())
    assert zones["features"][0]["properties"]["people"] == pytest.approx(3000 * math.pi + 7, rel=1e-4)
    here = client.post("/api/run", json=document).json()
    assert (here["zones"], here["isolines"]) == (zones, json.loads((tmp_path / "out/isolines.geojson").read_bytes()))

    first, again = (imported(client, "site.zip", packed).json()["document"] for _ in range(2))
    assert first == again
    assert client.post("/api/run", json=first).json()["zones"] == zones
    (workspace.root / first["population"][0]["path"]).write_bytes(b"changed since")
    assert client.post("/api/run", json=imported(client, "s.zip", packed).json()["document"]).json()["zones"] == zones
    assert not any(workspace.scratch.iterdir())


@pytest.mark.parametrize("file", sorted(samples_root().glob("sample_sites/*.yaml")), ids=lambda file: file.stem)
def test_a_sample_is_the_same_site_after_the_store(client, tmp_path, file):
    record = imported(client, file.name, file.read_bytes()).json()
    text = client.get(f"/api/sites/{record['id']}/export?format=yaml").text
    (tmp_path / "site.yaml").write_text(text.replace("path: layers/", "path: ../layers/"), "utf-8")
    assert hazmap.load_site(tmp_path / "site.yaml").model_dump() == hazmap.load_site(file).model_dump()
    assert imported(client, "again.yaml", text.encode()).json()["document"] == record["document"]


def test_a_missing_file_is_kept_as_typed_and_never_taken_for_another(client):
    text = yaml.safe_dump(site_data(population=[{"path": "even.tif"}, {"path": "../gone.tif"}, {"path": "D:\\a.tif"}]))
    bare = imported(client, "a.yaml", text).json()
    assert [layer["path"] for layer in bare["document"]["population"]] == ["even.tif", "../gone.tif", "D:\\a.tif"]
    assert refused(client.get(f"/api/sites/{bare['id']}/export")) == (422, "outside_workspace")
    packed = imported(client, "a.zip", zipped({"folder/a.yaml": text})).json()
    error = client.post(f"/api/sites/{packed['id']}/jobs").json()
    assert (error["code"], error["keys"]) == ("no_file", ["population", 0, "path"])


def test_a_bad_file_is_refused_at_its_line_and_leaves_nothing(client, workspace):
    before, text = client.get("/api/sites").json(), "name: x\nwether: {}\n"
    assert imported(client, "мой.yaml", text).json()["detail"].startswith("мой.yaml, line 2, wether")
    packed = zipped({"site.yaml": text, "a.tif": ""})
    assert imported(client, "a.zip", packed).json()["detail"].startswith("a.zip/site.yaml, line 2")
    for members, code in [
        ({"a.tif": ""}, "no_site_in_zip"),
        ({"a.yaml": "", "b.yml": ""}, "several_sites_in_zip"),
        ({"../site.yaml": ""}, "unsafe_member"),
    ]:
        assert refused(imported(client, "a.zip", zipped(members))) == (422, code)
    assert client.get("/api/sites").json() == before
    assert [*workspace.uploads.glob("*"), *workspace.scratch.iterdir()] == []


def test_a_name_stays_out_of_the_headers_syntax(client):
    site = create(client, {"name": '../Склад "1"\r\nSet-Cookie: a=b'})
    header = client.get(f"/api/sites/{site}/export?format=yaml").headers["content-disposition"]
    assert (
        unquote(header)
        == "attachment; filename=\"1_Set-Cookie_a_b.yaml\"; filename*=UTF-8''Склад 1 Set-Cookie a b.yaml"
    )
