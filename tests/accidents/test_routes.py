"""Risk beside pipelines, roads and railways."""

import math

import geopandas as gpd
import numpy as np
import pytest
import shapely
from scipy.integrate import quad

import hazmap
from tests.helpers import (
    EVEN_ROSE,
    area_m2,
    at,
    even_raster,
    fixed,
    isoline,
    local_crs,
    receptors,
    study,
    write_vector,
    zone,
)
from tests.risk.test_risk import BLAST, blast_lethality

pytestmark = pytest.mark.slow

STRAIGHT = [at(0, -4000), at(0, 0), at(0, 4000)]


def along(route=STRAIGHT, **keys):
    return [
        {
            "id": "line",
            "route": route,
            "scenarios": [{"id": "a", "frequency_per_km_year": 1e-5, **(keys or fixed(300, lethality=1))}],
        }
    ]


def risks(result):
    return [entry["risk_per_year"] for entry in result.summary["receptors"].values()]


def in_metres(shape):
    return gpd.GeoSeries([shape], crs=4326).to_crs(local_crs())[0]


def test_risk_is_the_rate_times_the_chord(tmp_path):
    result = study(
        tmp_path, sources=along(), receptors=receptors(beside=(180, 0), on=(0, 1234), end=(0, 4000), off=(301, 0))
    )
    assert risks(result) == pytest.approx([4.8e-6, 6e-6, 3e-6, 0], rel=1e-4)
    assert result.summary["scenarios"]["a"]["frequency_per_year"] == pytest.approx(8e-5)
    assert result.summary["receptors"]["beside"]["effects"]["a"]["lethality"] == 1


def test_isolines_have_no_beads(tmp_path):
    x, y = shapely.get_coordinates(in_metres(isoline(study(tmp_path, sources=along()), 1e-6).geometry)).T
    assert np.abs(x[np.abs(y) < 3500]) == pytest.approx(math.sqrt(300**2 - 50**2), abs=0.2)


def test_a_probit_beside_a_route_equals_the_integral(tmp_path):
    blast = {key: value for key, value in BLAST.items() if key != "frequency_per_year"}
    keys = {"receptors": receptors(p=(80, 0)), "transects": [{"id": "across", "line": [at(0, 0), at(500, 0)]}]}
    result = study(tmp_path, sources=along(**blast), **keys)
    expected = 1e-8 * quad(lambda along: blast_lethality(math.hypot(80, along)), -1000, 1000, points=[0])[0]
    transect = result.summary["transects"]["across"]
    assert (risks(result)[0], transect["risk_per_year"][80]) == pytest.approx((expected, expected), rel=0.01)
    assert transect["distance_m"][80] == pytest.approx(80)


@pytest.mark.parametrize(
    ("climate", "metres"),
    [(None, 2 * 200 * math.tan(math.radians(15))), ({"rose": EVEN_ROSE}, 2 * math.sqrt(500**2 - 200**2) / 12)],
)
def test_a_sector_follows_the_wind(tmp_path, climate, metres):
    keys = {
        "climate": climate,
        "receptors": receptors(east=(200, 0)),
        "transects": [{"id": "t", "line": [at(200, 0), at(200, 900)]}],
    }
    result = study(tmp_path, sources=along(**fixed(500, angle_deg=30, lethality=1)), **keys)
    assert risks(result) == pytest.approx([1e-8 * metres], rel=0.01)
    assert result.summary["transects"]["t"]["risk_per_year"] == pytest.approx([1e-8 * metres] * 501, rel=0.05)


def test_a_route_that_bends_or_doubles_back_keeps_its_length(tmp_path):
    circle = [at(250 * math.sin(turn), 250 * math.cos(turn)) for turn in np.linspace(0, 2 * math.pi, 400)]
    assert risks(study(tmp_path, sources=along(circle), receptors=receptors(p=(0, 0)))) == pytest.approx(
        [1e-8 * 500 * math.pi], rel=0.001
    )
    shuttle = [at(0, 0), at(0, 2000), at(0, 1000), at(0, 3000)]
    assert risks(study(tmp_path, sources=along(shuttle), receptors=receptors(p=(0, 1500)))) == pytest.approx(
        [1.8e-5], rel=0.001
    )


def test_the_corridor_and_its_people(tmp_path):
    result = study(tmp_path, sources=along(), population=[even_raster(tmp_path)])
    corridor = 8000 * 600 + math.pi * 300**2
    assert (zone(result).area_m2, area_m2(zone(result).geometry), 1000 * zone(result).people) == pytest.approx(
        (corridor,) * 3, rel=0.001
    )
    assert result.summary["risk"]["collective_per_year"] == pytest.approx(8e-5 * math.pi * 90, rel=0.001)


def test_a_village_sets_the_societal_risk_and_the_worst_kilometre(tmp_path):
    village = write_vector(tmp_path / "p.gpkg", shapely.points([(180, 1337), (100, -3000)]), n=[50, 5])
    result = study(tmp_path, sources=along(), population=[village])
    risk, worst = result.summary["risk"], result.summary["routes"]["line"]["worst_kilometre"]
    collective = 1e-8 * (480 * 50 + 2 * math.sqrt(300**2 - 100**2) * 5)
    assert (risk["societal_per_year"], risk["collective_per_year"]) == pytest.approx((4.8e-6, collective), rel=0.01)
    assert (worst["from_km"], worst["to_km"]) == pytest.approx((4.837, 5.837), abs=0.03)
    assert worst["collective_per_year"] == pytest.approx(2.4e-4, rel=0.01)
    assert result.collective_risk.values.sum() == pytest.approx(collective, rel=0.01)


def test_a_tree_on_a_route_takes_a_frequency_per_kilometre(tmp_path):
    branches = [{"name": "b", "probability": 0.25, "scenario": "a"}, {"name": "c", "probability": 0.75}]
    line = {"id": "line", "route": STRAIGHT, "scenarios": [fixed(300, id="a", lethality=1)]}
    line["event_trees"] = [{"id": "t", "frequency_per_km_year": 4e-5, "branches": branches}]
    assert risks(study(tmp_path, sources=[line], receptors=receptors(p=(180, 0)))) == pytest.approx([4.8e-6], rel=0.001)


@pytest.mark.parametrize(
    ("sources", "words"),
    [
        (along([at(0, 0), at(0, 0)]), "route: A line needs two points"),
        (
            along(**fixed(frequency_per_year=1e-5)),
            "frequency_per_year: A source with a route takes frequency_per_km_year",
        ),
        (
            [{"id": "x", "location": at(0, 0), "scenarios": [fixed(id="a", frequency_per_km_year=1)]}],
            "Use the other key",
        ),
        ([along()[0] | {"location": at(0, 0)}], "location, route"),
    ],
)
def test_refusals(tmp_path, sources, words):
    with pytest.raises(hazmap.InputError, match=words):
        study(tmp_path, sources=sources)


@pytest.mark.parametrize("north_m", [1000, 1012.5, 1531])
@pytest.mark.parametrize(("radius_m", "offset_m"), [(8, 5), (1, 0.5), (60, 59)])
def test_people_between_two_stations_are_not_missed(tmp_path, radius_m, offset_m, north_m):
    crowd = write_vector(tmp_path / "p.gpkg", [shapely.Point(offset_m, north_m)], n=[100])
    line = along([at(0, 900), at(0, 1600)], **fixed(radius_m, lethality=1))
    summary = study(tmp_path, sources=line, population=[crowd]).summary
    chord_m = 2 * math.sqrt(radius_m**2 - offset_m**2)
    assert summary["risk"]["collective_per_year"] == pytest.approx(1e-8 * chord_m * 100, rel=0.01)
    assert summary["scenarios"]["a"]["deaths"] == pytest.approx(100)


def test_a_thin_cloud_across_the_line_finds_its_house(tmp_path):
    house = write_vector(tmp_path / "p.gpkg", [shapely.Point(300, 1100)], n=[100])
    line = along([at(0, 0), at(0, 3000)], model="fixed", length_m=600, width_m=10, lethality=1)
    steady = study(tmp_path, sources=line, population=[house]).summary
    assert steady["risk"]["collective_per_year"] == pytest.approx(1e-8 * 10 * 100, rel=0.02)
    turning = study(tmp_path, sources=line, population=[house], climate={"rose": EVEN_ROSE}).summary
    assert turning["scenarios"]["a"]["deaths"] == pytest.approx(100, rel=0.01)


def test_neighbours_are_not_taken_for_one_house(tmp_path):
    random = np.random.default_rng(3)
    east, north = random.uniform(-7, 7, 30), random.uniform(50, 2950, 30)
    houses = write_vector(tmp_path / "p.gpkg", shapely.points(east, north), n=[3] * 30)
    line = along([at(0, 0), at(0, 3000)], **fixed(8, lethality=1))
    risk = study(tmp_path, sources=line, population=[houses]).summary["risk"]
    assert risk["collective_per_year"] == pytest.approx(1e-8 * 3 * (2 * np.sqrt(64 - east**2)).sum(), rel=0.02)


def test_a_small_scenario_keeps_its_deaths_beside_a_large_one(tmp_path):
    homes = write_vector(tmp_path / "p.gpkg", shapely.points([(5, 1012.5), (200, 2000)]), n=[2, 50_000])
    (line,) = along([at(0, 0), at(0, 3000)])
    line["scenarios"].append(fixed(8, id="small", lethality=1, frequency_per_km_year=1e-9))
    small = study(tmp_path, sources=[line], population=[homes]).summary["scenarios"]["small"]
    assert small["expected_deaths"] == pytest.approx(2 * 2 * math.sqrt(64 - 25) / 3000, rel=0.02)


def test_a_corridor_for_one_wind_says_so_and_counts_those_within_reach(tmp_path):
    keys = {"population": [even_raster(tmp_path)], "plan": {}}
    summary = study(tmp_path, sources=along(**fixed(300, angle_deg=90)), **keys).summary
    within_reach = (8000 * 600 + math.pi * 300**2) / 1000
    corridor, any_wind = summary["scenarios"]["a"]["corridor"], summary["plan"]["scenarios"]["a"]["any_wind"]
    assert (corridor["people_in_any_wind"], any_wind["people"]) == pytest.approx((within_reach,) * 2, rel=0.001)
    assert ("this wind only" in corridor["caption"], "within that: 5,08" in corridor["caption"]) == (True, True)
    round_zones = study(tmp_path, sources=along(), **keys).summary["scenarios"]["a"]["corridor"]
    assert "this wind only" not in round_zones["caption"]
