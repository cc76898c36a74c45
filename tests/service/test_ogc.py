"""OGC API Features."""

import math

import pyogrio
import pytest

from hazmap.service.routes import ogc
from tests.helpers import HOME, area_m2, at, fixed, lethal, site_data, source
from tests.service.serving import create, opened, refused, save, served, without_samples

pytestmark = pytest.mark.slow

ZONES = "/ogc/collections/zones/items"


@pytest.fixture
def client(tmp_path):
    with opened(without_samples(tmp_path)) as client:
        yield client


def links(document):
    return {link["rel"]: link["href"] for link in document["links"]}


def test_every_link_answers_without_a_redirect_and_keeps_the_token(client):
    site = create(client, site_data())
    landing = client.get("/ogc/?f=json&token=a%26b", follow_redirects=False).json()
    assert links(landing).keys() == {"self", "service-desc", "service-doc", "conformance", "data"}
    collections = client.get(links(landing)["data"]).json()["collections"]
    assert [entry["id"] for entry in collections] == ["zones", "isolines", f"{site}-zones", f"{site}-isolines"]
    for address in (*links(landing).values(), *links(collections[2]).values()):
        assert address.endswith("?token=a%26b")
        assert client.get(address, follow_redirects=False).status_code == 200


def test_pages_hold_every_feature_once(client):
    create(client, site_data(*(fixed(100 * n, id=f"a/{n}") for n in range(1, 6))))
    address, pages = f"{ZONES}?limit=2&datetime=2020-01-01T00:00:00Z/..&bbox=39,59,40,60", []
    while address:
        pages.append(client.get(address).json())
        address = links(pages[-1]).get("next")
    assert [(page["numberMatched"], page["numberReturned"]) for page in pages] == [(5, 2), (5, 2), (5, 1)]
    features = [feature for page in pages for feature in page["features"]]
    assert [feature["properties"]["reach_m"] for feature in features] == [100, 200, 300, 400, 500]
    one = client.get(f"{ZONES}/{features[3]['id']}")
    assert one.headers["content-type"] == "application/geo+json"
    assert one.json() | {"links": None} == features[3] | {"links": None}
    assert client.get(f"{ZONES}?limit=99999999").json()["numberReturned"] == 5


def test_bbox_tests_the_shape_and_crosses_the_antimeridian(client):
    places = {"home": HOME, "east": (179.5, 66), "west": (-179.5, 66)}
    create(client, site_data(sources=[source(fixed(id=id_), id=id_, location=at) for id_, at in places.items()]))

    def within(*bbox):
        page = client.get(ZONES, params={"bbox": ",".join(map(str, bbox))}).json()
        return [feature["properties"]["source"] for feature in page["features"]]

    assert within(179, 65, -179, 67) == ["east", "west"]
    assert within(-179, 50, 179, 67) == within(39, 59, 0, 40, 60, 100) == within(*HOME, *HOME) == ["home"]
    assert within(*at(800, 800), *at(900, 900)) == []


@pytest.mark.parametrize(
    "query", ["colour=red", "limit=0", "limit=x", "bbox=1,2,3", "bbox=0,9,1,1", "datetime=x", "f=html"]
)
def test_a_bad_parameter_is_400(client, query):
    assert client.get(f"{ZONES}?{query}").status_code == 400


def test_zones_follow_the_site_and_a_draft_is_named(client):
    site, draft = create(client, site_data(fixed(100))), create(client, {"name": "Черновик"})
    before = client.get(ZONES).json()["features"][0]
    save(client, site, 1, site_data(fixed(200)))
    page = client.get(ZONES).json()
    after = page["features"][0]
    assert (after["id"], after["properties"]["revision"], after["properties"]["reach_m"]) == (before["id"], 2, 200)
    assert [(entry["site"], entry["error"]["code"]) for entry in page["skipped"]] == [(draft, "missing_key")]
    client.delete(f"/api/sites/{site}")
    assert client.get(ZONES).json()["features"] == []
    assert refused(client.get(f"/ogc/collections/{site}-zones/items")) == (404, "not_found")


def test_a_study_that_takes_too_long_is_a_503_and_an_edit_replaces_it(client, monkeypatch):
    monkeypatch.setattr(ogc, "LONGEST_WAIT_S", 0)
    site = create(client, site_data(lethal(), name="Склад"))
    answer = client.get("/ogc/collections/isolines/items")
    assert (answer.status_code, "Склад" in answer.json()["detail"], "retry-after" in answer.headers) == (
        503,
        True,
        True,
    )
    save(client, site, 1, site_data(lethal(500)))
    client.get("/ogc/collections/isolines/items")
    assert [job["state"] in ("queued", "running") for job in client.get(f"/api/sites/{site}/jobs").json()] == [
        True,
        False,
    ]


def test_gdal_reads_a_new_server(tmp_path, monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    token = "read-0123456789abcdef"
    with served(tmp_path / "new", "--read-token", token) as (server, client):
        client.headers["Authorization"] = f"Bearer {server.stdout.readline().partition('token=')[2].strip()}"
        service = f"OAPIF:{client.base_url}/ogc?token={token}"
        samples = {site["id"] for site in client.get("/api/sites").json()}
        # Every sample has its study queued; one is enough to wait for.
        for sample in samples - {"cold_store"}:
            (job,) = client.get(f"/api/sites/{sample}/jobs").json()
            client.post(f"/api/jobs/{job['id']}/cancel")
        assert {"zones", "isolines", "cold_store-isolines"} <= {name for name, _ in pyogrio.list_layers(service)}
        zones = pyogrio.read_dataframe(service, layer="zones", PAGE_SIZE=40)
        assert (set(zones["site"]), zones["id"].is_unique, zones.crs.is_geographic) == (samples, True, True)
        assert len(zones) == client.get(ZONES).json()["numberMatched"] > 40

        site = create(client, site_data(lethal(1000, 2e-4)))
        assert set(pyogrio.read_dataframe(service, layer="isolines")["site"]) >= {site, "cold_store"}
        own = pyogrio.read_dataframe(service, layer="isolines", bbox=(39.8, 59.2, 39.9, 59.3))
        assert sorted(own["level_per_year"]) == [1e-8, 1e-7, 1e-6, 1e-5, 1e-4]
        assert [area_m2(shape) for shape in own.geometry] == pytest.approx([math.pi * 1e6] * 5, rel=0.02)


def test_a_bad_parameter_is_explained_in_the_readers_language(client):
    answer = client.get(f"{ZONES}?limit=many&lang=ru").json()
    assert (answer["code"], answer["cause"]) == (
        "bad_parameter",
        "«many» — не целое число. Запишите целое, например 1.",
    )
