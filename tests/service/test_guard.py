"""Hosts, origins, tokens and limits."""

import asyncio
import json
import os
import re
import socket
import subprocess
import sys

import pytest
import yaml
from fastapi.testclient import TestClient

from hazmap import InputError, load_site
from hazmap.frequency.trees.expansion import expand_site
from hazmap.samples import samples_root
from hazmap.service import limits
from hazmap.service.access import access_for
from hazmap.service.app import create_app
from hazmap.service.server import listen
from hazmap.site.origin import Origin
from tests.helpers import HOME, at, fixed, lethal, site_data, source
from tests.service.serving import refused

pytestmark = pytest.mark.slow

EDIT, READ = "edit-0123456789abcdef", "чтение-0123456789abcdef"
TANK = {"kind": "tank", "substance": "petrol", "volume_m3": 400, "diameter_m": 8.6, "roof": "fixed", "space_class": 4}


def access(host="127.0.0.1", allowed=(), edit=None, read=None):
    return access_for(host, allowed, edit, read, {}.setdefault)


@pytest.fixture
def guarded(workspace):
    app = create_app(workspace, access=access("0.0.0.0", ["ГИС.example"], EDIT, READ))
    return TestClient(app, base_url="http://127.0.0.1:8000")


def test_hosts(client, guarded):
    def accepted(client, *hosts):
        return [client.get("/healthz", headers={"Host": host}).status_code == 200 for host in hosts]

    assert all(accepted(client, "localhost:8000", "[::1]:80", "127.0.0.1"))
    assert not any(accepted(client, "other.example", "127.0.0.1.other.example", "192.0.2.1", "", "other@localhost"))
    assert all(accepted(guarded, "192.0.2.1:8000", socket.gethostname(), "гис.example".encode("idna").decode()))
    assert not any(accepted(guarded, "other.example"))


def test_other_websites_are_refused(client):
    def restore(**headers):
        return client.post("/api/sites/cold_store/restore", headers=headers)

    assert restore(Origin="http://127.0.0.1").status_code == 200
    for origin in ("http://other.example", "http://127.0.0.1:81", "null"):
        assert refused(restore(Origin=origin)) == (403, "foreign_origin")
    link = {"Sec-Fetch-Site": "cross-site", "Sec-Fetch-Mode": "navigate"}
    assert (client.get("/healthz", headers=link).status_code, restore(**link).status_code) == (200, 403)
    picture = client.get("/api/sites", headers={"Sec-Fetch-Site": "same-site", "Sec-Fetch-Mode": "no-cors"})
    assert (picture.status_code, picture.headers["x-frame-options"]) == (403, "DENY")


def test_every_route_needs_its_level(guarded):
    paths = guarded.get("/openapi.json", params={"token": READ}).json()["paths"]
    routes = [(method.upper(), re.sub(r"{\w+}", "0", path)) for path, methods in paths.items() for method in methods]

    def passing(status, **query):
        return {route for route in routes if guarded.request(*route, params=query).status_code != status}

    assert passing(401) == passing(401, token="wrong") == {("GET", "/healthz"), ("POST", "/api/session")}
    writes = {path for method, path in passing(403, token=READ) if method != "GET"}
    calculations = ("run", "zones", "point", "coordinates", "site-plans/fit", "session")
    assert writes <= {f"/api/{name}" for name in calculations}
    assert {"/api/run", "/api/zones"} <= writes
    assert guarded.get("/api/page").json()["level"] is None
    assert guarded.get("/static/..%2Fapi/sites").status_code == 404


def test_each_way_to_give_a_token(guarded):
    assert guarded.get("/api/sites", headers={"Authorization": f"Bearer {EDIT}"}).status_code == 200
    assert guarded.get("/ogc", auth=("anyone", READ)).status_code == 200
    assert guarded.get("/ogc", headers={"Authorization": "Basic !"}).headers["www-authenticate"].startswith("Basic")
    assert guarded.get("/api/sites").headers["www-authenticate"].startswith("Bearer")
    assert refused(guarded.post("/api/session", json={"token": EDIT[:-1]})) == (401, "token_required")
    answer = guarded.post("/api/session", json={"token": READ})
    assert answer.json() == {"level": "read"}
    assert re.fullmatch(r"hazmap_8000=\w+; HttpOnly; Path=/; SameSite=strict", answer.headers["set-cookie"])
    assert refused(guarded.delete("/api/sites/cold_store")) == (403, "read_only")
    guarded.post("/api/session", json={"token": EDIT})
    assert guarded.delete("/api/sites/cold_store").status_code == 204


def test_when_tokens_are_needed_and_generated(workspace):
    assert access().tokens == access("localhost").tokens == {}
    assert access(allowed=["gis.example"]).generated == access("").generated == ("edit", "read")
    first, again, own = (
        access_for("0.0.0.0", (), edit, None, workspace.store.database.set_once).tokens for edit in (None, None, EDIT)
    )
    assert (first, own) == (again, {"edit": EDIT})
    for bad in ({"edit": "short"}, {"read": ""}, {"edit": EDIT, "read": EDIT}, {"allowed": ["http://gis.example"]}):
        with pytest.raises(InputError):
            access(**bad)


@pytest.mark.parametrize("chunked", [False, True])
def test_bodies_are_limited(client, workspace, monkeypatch, chunked):
    for name, most in (("UPLOAD", 2000), ("BODY", 1000), ("SIGN_IN", 100)):
        monkeypatch.setattr(limits, f"LARGEST_{name}_BYTES", most)

    def post(path, size, start=b"", **headers):
        body = start.ljust(size)
        return refused(client.post(path, content=iter([body]) if chunked else body, headers=headers))

    part = b'--x\r\nContent-Disposition: form-data; name="files"; filename="a.tif"\r\n\r\n'
    layer = post("/api/layers", 2001, part, **{"Content-Type": "multipart/form-data; boundary=x"})
    assert post("/api/sites/import", 2001) == layer == (413, "upload_too_large")
    assert post("/api/sites/import", 2000) == (422, "not_a_site")
    assert post("/api/sites", 1001) == post("/api/session", 101) == (413, "body_too_large")
    assert post("/api/run", 1001) == (422, "site_too_large")
    assert not any(workspace.scratch.iterdir())


def depot(items):
    return site_data(
        sources=[
            {"id": f"t{n}", "location": at(30 * n, 0), "equipment": TANK, "bund": {"area_m2": 300}}
            for n in range(items)
        ]
    )


def route(vertices, id_="road"):
    line = [[HOME[0] + 2 * n / vertices, HOME[1]] for n in range(vertices)]
    return {"id": id_, "route": line, "scenarios": [fixed(id=id_)]}


def test_real_sites_are_within_the_limits():
    for site in (depot(200), site_data(sources=[route(10_000)], monte_carlo={"trials": 100_000})):
        assert len(limits.site_within_limits(json.dumps(site).encode(), Origin()).sources) == len(site["sources"])
    for file in samples_root().glob("sample_sites/*.yaml"):
        expansions = expand_site(load_site(file))
        assert max(len(item.source.scenarios) for item in expansions) < limits.MOST_SCENARIOS_PER_ITEM


def test_sites_beyond_the_limits_are_refused(client, monkeypatch):
    many = [source(*(fixed(id=f"{n}.{m}") for m in range(1000)), id=str(n)) for n in range(21)]
    trials = {"trials": 100_001, "uncertain": {"a": {"radius_m": [1, 2]}}}
    for site, code in [
        (site_data(sources=many), "too_many_scenarios"),
        (site_data(sources=[route(70_000, id_) for id_ in "abc"]), "site_too_many_vertices"),
        (site_data(lethal(), monte_carlo=trials), "too_many_trials"),
    ]:
        assert refused(client.post("/api/run", json=site)) == (422, code)
    monkeypatch.setattr(limits, "MOST_SCENARIOS", 30)
    assert refused(client.post("/api/sites/import", content=yaml.safe_dump(depot(20)))) == (422, "too_many_scenarios")


def test_unknown_routes_and_methods_are_refusals(client):
    assert refused(client.get("/api/nothing")) == (404, "not_found")
    answer = client.put("/healthz?lang=ru")
    assert (refused(answer), "не принимает" in answer.text) == ((405, "method_not_allowed"), True)


def test_the_docs_page_has_all_its_files_here(client):
    addresses = re.findall(r'(?:src|href)="([^"]+)"', client.get("/docs").text)
    assert [(address[:6], client.get(address).status_code) for address in addresses] == [("/docs/", 200)] * 4


def test_accepted_connections_send_at_once():
    async def nodelay():
        accepted = asyncio.Queue()
        async with await asyncio.start_server(
            lambda _, w: accepted.put_nowait(w), sock=listen("127.0.0.1", 0)
        ) as server:
            with socket.create_connection(server.sockets[0].getsockname()):
                writer = await accepted.get()
                option = writer.get_extra_info("socket").getsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY)
                writer.close()
                return option

    assert asyncio.run(nodelay())


_TRY_THE_NETWORK = """
import contextlib, sys, pyogrio, pyproj, rasterio
from hazmap.service.offline import go_offline
go_offline()
for read in (pyogrio.read_info, rasterio.open):
    for address in (sys.argv[1], "/vsicurl/" + sys.argv[1]):
        with contextlib.suppress(Exception):
            read(address)
print(pyproj.network.is_network_enabled())
"""


def test_proj_and_gdal_stay_off_the_network():
    with socket.create_server(("127.0.0.1", 0)) as trap:
        address = f"http://127.0.0.1:{trap.getsockname()[1]}/a.tif"
        environment = os.environ | {"PROJ_NETWORK": "ON", "GDAL_HTTP_TIMEOUT": "1"}
        said = subprocess.check_output([sys.executable, "-c", _TRY_THE_NETWORK, address], env=environment, text=True)
        trap.setblocking(False)
        with pytest.raises(BlockingIOError):
            trap.accept()
    assert said.strip() == "False"
