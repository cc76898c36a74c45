"""Zones, points and coordinates over HTTP, beside `run` and closed forms."""

import json
import math
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
import shapely
from geopandas.testing import assert_geodataframe_equal
from pyproj import Transformer

import hazmap
from hazmap.climate import archive
from hazmap.export.geojson import feature_collection
from hazmap.exposure.layer_cache import LayerCache
from hazmap.site.layers import NamedLayer, PopulationLayer
from hazmap.site.reading.loading import read_site
from hazmap.site.reading.syntax import parse_yaml
from hazmap.study.live import draw
from tests.helpers import EVEN_ROSE, HOME, at, fixed, lethal, site_data, source, write_raster, write_vector

pytestmark = pytest.mark.slow

EVEN = [{"path": "even.tif"}]
ABOUT_RISK = {"no_frequency", "unknown_lethality", "no_lethality", "single_weather", "coarse_raster"}


def sample(workspace, name):
    text = (workspace.root / "sample_sites" / f"{name}.yaml").read_text("utf-8")
    return parse_yaml(text.replace("../layers/", "layers/"))[0]


def as_site(workspace, data):
    return read_site(json.dumps(data).encode(), workspace.origin, is_json=True)


def nearly(value):
    """A raster's sums start at the edge of the window that is held, which moves their last digits."""
    if isinstance(value, dict):
        return {key: part if key == "geometry" else nearly(part) for key, part in value.items()}
    if isinstance(value, list):
        return [nearly(part) for part in value]
    return pytest.approx(value, rel=1e-9, abs=1e-9) if isinstance(value, float) else value


def post(client, path, data, **params):
    answer = client.post(f"/api/{path}", json=data, params={"lang": "en", **params})
    assert answer.status_code == 200, answer.text
    return answer.json()


def refused(client, path, data, **params):
    answer = client.post(f"/api/{path}", json=data, params=params)
    assert answer.status_code == 422, answer.text
    return answer.json()


@pytest.mark.parametrize("name", ["cold_store", "water_works", "explosives_store", "lpg_station", "chlorine_rail"])
def test_a_sample_gets_the_same_answers_as_from_run(client, workspace, name):
    data = sample(workspace, name)
    if name == "chlorine_rail":
        # Its risk takes long, so it is cut to one leg and one class of weather.
        data["sources"][0]["route"] = [[589300, 6430830], [589500, 6430900]]
        del data["monte_carlo"], data["climate"]["classes"]
    site = as_site(workspace, data)
    result = hazmap.run(site, lang="ru")
    summary = result.summary

    assert_geodataframe_equal(draw(site, workspace.layers, "ru").zones, result.zones)
    live = post(client, "zones", data, lang="ru")
    assert live["zones"] == nearly(feature_collection(result.zones))
    assert list(live["scenarios"]) == list(summary["scenarios"])
    for id_, row in live["scenarios"].items():
        assert len(row) == 13
        assert row == nearly({key: summary["scenarios"][id_][key] for key in row})
    assert not ABOUT_RISK & {warning["code"] for warning in live["warnings"]}
    assert all(warning in summary["warnings"] for warning in live["warnings"])

    for receptor in list(summary["receptors"].values())[:1]:
        found = post(client, "point", data, **dict(zip(("lon", "lat"), receptor["location"], strict=True)))
        assert found["risk_per_year"] == pytest.approx(receptor["risk_per_year"], rel=1e-9)
        assert [row["scenario"] for row in found["ranking"]] == [row["scenario"] for row in receptor["ranking"]]
        assert found["effects"] == {id_: pytest.approx(row, rel=1e-9) for id_, row in receptor["effects"].items()}


def test_a_drag_gets_people_and_no_details(client):
    live = post(client, "zones", site_data(fixed(1000), population=EVEN), details=False)
    assert set(live["scenarios"]["a"]) == {"source", "model", "label", "people"}
    assert live["scenarios"]["a"]["people"] == pytest.approx(1000 * math.pi, rel=1e-4)
    assert live["warnings"] == []


def test_zones_follow_the_place_the_wind_and_the_inputs(client):
    for east, wind_from_deg, radius_m in [(0, 270, 1000), (500, 270, 1000), (500, 90, 1000), (500, 90, 700)]:
        sources = [source(fixed(radius_m, angle_deg=90), location=at(east, 0))]
        live = post(client, "zones", site_data(sources=sources, weather={"wind_from_deg": wind_from_deg}))
        ends = sorted(at(east + reach, 0)[0] for reach in (0, radius_m if wind_from_deg == 270 else -radius_m))
        assert shapely.geometry.shape(live["zones"]["features"][0]["geometry"]).bounds[::2] == pytest.approx(ends)


def test_a_change_of_weather_redraws_a_cloud(client):
    # By table 2 of RD 52.04.253-90 a stronger wind shortens the zone.
    cloud = {"model": "toxic_rd52", "substance": "chlorine", "mass_t": 1}
    drawn = [post(client, "zones", site_data(cloud, weather={"wind_speed_m_s": speed})) for speed in (2, 5, 2)]
    slow, fast, again = (live["scenarios"]["a"]["values"]["depth_km"] for live in drawn)
    assert fast < slow == again


def test_unknown_people_are_null_and_warned_of(client):
    bare = post(client, "zones", site_data())
    assert bare["scenarios"]["a"]["people"] is bare["zones"]["features"][0]["properties"]["people"] is None
    assert [warning["code"] for warning in bare["warnings"]] == ["no_population"]
    wide = post(client, "zones", site_data(fixed(8000), population=EVEN), details=False)
    assert [warning["code"] for warning in wide["warnings"]] == ["partial_coverage"]


def test_only_what_is_asked_for_is_drawn(client, workspace):
    data = sample(workspace, "lpg_station")
    data["climate"] = {"archive": "missing.csv"}
    whole = post(client, "zones", data)["scenarios"]
    of_pump = {id_: row for id_, row in whole.items() if row["source"] == "pump"}
    first = next(iter(of_pump))
    assert post(client, "zones", data, source="pump")["scenarios"] == of_pump
    assert list(post(client, "zones", data, scenario=["bay_fire", "gone", first])["scenarios"]) == [first, "bay_fire"]
    nothing = post(client, "zones", data, scenario="bay_fire", source="pump")
    assert (nothing["scenarios"], nothing["zones"]["features"]) == ({}, [])


def test_an_error_names_its_place_in_the_whole_site(client):
    polar = source(fixed(50_000, id="b"), id="polar", location=(0, 89.9))
    data = site_data(sources=[source(fixed()), polar])
    assert refused(client, "zones", data, source="polar")["keys"] == ["sources", 1, "scenarios", 0]
    assert list(post(client, "zones", data, scenario="a")["scenarios"]) == ["a"]


def test_a_changed_file_gives_a_new_answer(client, workspace):
    for people in (10, 30):
        raster = write_raster(workspace.root / "cells.tif", np.full((40, 40), people))
        houses = write_vector(workspace.root / "houses.parquet", [shapely.box(0, 0, 20, 20)], people=[people])
        live = post(client, "zones", site_data(fixed(1000), population=[raster, houses]))
        assert live["scenarios"]["a"]["people"] == pytest.approx(people * (100 * math.pi + 1), rel=1e-4)


def test_a_layer_is_kept_by_the_keys_that_affect_reading(workspace):
    cache, file = LayerCache(), workspace.folder.open("layers/houses.gpkg")

    def people(**keys):
        return cache.people(file, PopulationLayer(path=file.name, field="residents", **keys))

    assert people() is people(group="staff", present_day_pct=50)
    assert people() is not people(units="per_km2")
    named = NamedLayer(path=file.name, name_field="residents")
    assert cache.places(file, named) is cache.places(file, named)


def test_twenty_threads_get_the_same_answers_as_one(workspace):
    data = sample(workspace, "water_works")
    data["population"].append({"path": "layers/houses.gpkg", "field": "residents"})
    del data["sources"][0]["scenarios"][1:]
    sites = [as_site(workspace, data | {"weather": data["weather"] | {"wind_from_deg": 9 * n}}) for n in range(40)]

    def answer(site, cache):
        row = draw(site, cache, "en").scenarios["drum"]
        districts = [people for zones in row["districts"].values() for people in zones.values()]
        return [row["people"], *districts, *(facility["distance_m"] for facility in row["facilities"])]

    with ThreadPoolExecutor(20) as threads:
        together = list(threads.map(answer, sites, [LayerCache()] * len(sites)))
    alone = [answer(site, workspace.layers) for site in sites]
    assert len({row[0] for row in alone}) > 10
    assert together == [pytest.approx(row, rel=1e-9, abs=1e-6) for row in alone]


def click(client, data, east, north):
    return post(client, "point", data, **dict(zip(("lon", "lat"), at(east, north), strict=True)))


def test_a_point_gets_its_risk_zone_and_distance(client):
    data = site_data(lethal(1000, angle_deg=90), fixed(100, id="b"), climate={"rose": EVEN_ROSE})
    downwind, upwind = click(client, data, 400, 300), click(client, data, -400, 300)
    # A quarter of all winds carry a sector of 90° over any point within its reach.
    assert [downwind["risk_per_year"], upwind["risk_per_year"]] == pytest.approx([2.5e-5] * 2)
    assert downwind["distance_m"] == pytest.approx({"a": 500, "b": 500})
    assert (list(downwind["zones"]), upwind["zones"]) == (["a"], {})
    assert list(click(client, data, 0, 0)["zones"]) == ["a", "b"]
    assert click(client, site_data(), 10, 0)["risk_per_year"] is None


def test_a_point_is_in_the_most_severe_zone_that_holds_it(client):
    data = site_data({"model": "stored_explosive", "mass_kg": 1000, "heat_of_explosion_kj_kg": 4520})
    inner, second = (feature["properties"] for feature in post(client, "zones", data)["zones"]["features"][:2])
    assert click(client, data, 0, (inner["reach_m"] + second["reach_m"]) / 2)["zones"] == {"a": second["title"]}


def test_an_archive_is_read_once_until_it_changes(client, workspace, monkeypatch):
    readings = []
    read = archive.read_archive
    monkeypatch.setattr(archive, "read_archive", lambda file: readings.append(file) or read(file))
    data = site_data(lethal(1000, angle_deg=90), climate={"archive": "station.csv"})
    for count, (wind_from_deg, risk) in enumerate([(270, 1e-4), (90, 0)], start=1):
        rows = [f"2020-01-{day:02}T{hour:02}:00,{wind_from_deg},3,10,8" for day in range(1, 29) for hour in range(24)]
        header = "time,wind_from_deg,wind_speed_m_s,air_temp_c,cloud_oktas"
        (workspace.root / "station.csv").write_text("\n".join([header, *rows]))
        assert [click(client, data, east, 0)["risk_per_year"] for east in (300, 600)] == pytest.approx([risk] * 2)
        assert len(readings) == count


@pytest.mark.parametrize("lon", ["nan", "inf", 181])
def test_a_point_off_the_globe_is_refused(client, lon):
    assert "lon" in refused(client, "point", site_data(), lon=lon, lat=0)["place"]


def test_coordinates_are_east_first_both_ways(client):
    # Pulkovo's Gauss-Krüger zones put the northing first.
    north, east = Transformer.from_crs(4326, 28407).transform(*HOME[::-1])
    there = post(client, "coordinates", {"from_crs": "EPSG:4326", "to_crs": "EPSG:28407", "points": [HOME]})
    assert there["points"] == [pytest.approx([east, north], abs=1e-3)]
    back = post(client, "coordinates", {"from_crs": "28407", "to_crs": "4326", **there})
    assert back["points"] == [pytest.approx(HOME, abs=1e-7)]


@pytest.mark.parametrize(
    ("change", "code", "keys"),
    [
        ({"from_crs": "EPSG:0"}, "unknown_crs", ["from_crs"]),
        ({"to_crs": "nonsense"}, "unknown_crs", ["to_crs"]),
        ({"points": [HOME, [587900, 6429700]]}, "metres_for_degrees", ["points", 1]),
        ({"from_crs": "EPSG:32637"}, "degrees_for_metres", ["points", 0]),
        ({"points": [[129, 0]]}, "beyond_crs", ["points", 0]),
        ({"points": [[-141, 59]]}, "beyond_crs", ["points", 0]),
        ({"points": [[1]]}, "not_a_point", ["points", 0]),
    ],
)
def test_bad_coordinates_are_refused_with_their_place(client, change, code, keys):
    found = refused(client, "coordinates", {"from_crs": "4326", "to_crs": "32637", "points": [HOME]} | change)
    assert (found["code"], found["keys"]) == (code, keys)


@pytest.mark.parametrize("points", [[HOME] * 100_001, [["inf", 0]]], ids=["too many", "infinite"])
def test_coordinates_are_bounded(client, points):
    assert (
        refused(client, "coordinates", {"from_crs": "4326", "to_crs": "32637", "points": points})["keys"][0] == "points"
    )
