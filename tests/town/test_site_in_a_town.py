"""A site that names a town, or types a density."""

import math
import shutil
import sqlite3
from contextlib import closing

import geopandas as gpd
import pytest
import shapely

import hazmap
from hazmap.samples import samples_root
from tests.helpers import HOME, at, codes, fixed, lethal, local_crs, message, site_data, study, write_site, zone
from tests.town.made_up import COVERED_M, MARKS, RESIDENTS, made_up_town, town_layers

pytestmark = pytest.mark.slow

EVERYONE = RESIDENTS * len(MARKS) ** 2


@pytest.fixture
def town(tmp_path):
    return made_up_town(tmp_path)


def own_layer(folder, name, *rows):
    gpd.GeoDataFrame(list(rows), crs=local_crs()).to_file(folder / name)
    return name


def refusal(folder, *scenarios, **keys):
    with pytest.raises(hazmap.InputError) as raised:
        study(folder, *scenarios, **keys)
    return raised.value.text("en")


def test_a_town_gives_all_its_layers_at_once(tmp_path, town):
    result = study(tmp_path, fixed(2000), town=town, plan={})
    scenario = result.summary["scenarios"]["a"]
    assert scenario["people"] == pytest.approx(EVERYONE)
    by_district = {name: row["fixed"] for name, row in scenario["districts"].items()}
    expected = {"Западный": 11 * 21 * RESIDENTS, "Восточный": 10 * 21 * RESIDENTS, "Outside the districts": 0}
    assert by_district == pytest.approx(expected)
    facilities = {row["name"]: row["people"] for row in scenario["facilities"]}
    assert facilities == {"Школа № 1": 400, "Районная больница": None, "Детский сад «Ёлочка»": None}
    closures = {(row["name"], row["kind"]) for row in result.summary["plan"]["scenarios"]["a"]["closures"]}
    assert {("Северное шоссе", "road"), ("Главный ход", "railway")} <= closures
    assert result.summary["people_basis"] == {"is_estimate": True, "is_invented": False}
    assert "Приречный" in message(result, "estimated_population")
    assert not {"unused_input", "partial_coverage"} & set(codes(result))
    assert town in [row["path"] for row in result.summary["inputs"]]


def test_people_are_known_as_far_as_the_town_is_mapped(tmp_path, town):
    def counted(east):
        sources = [{"id": "s", "location": at(east, 0), "scenarios": [{"id": "a", **fixed(300)}]}]
        result = study(tmp_path, town=town, sources=sources)
        return result.summary["scenarios"]["a"]["people"], "partial_coverage" in codes(result)

    assert [counted(east) for east in (2000, COVERED_M, COVERED_M + 1000)] == [(0, False), (0, True), (None, True)]


def test_the_sites_own_layers_add_to_the_towns(tmp_path, town):
    staff = own_layer(tmp_path, "staff.gpkg", {"people": 25, "geometry": shapely.Point(-1470, 0)})
    centre = own_layer(tmp_path, "centre.gpkg", {"name": "Центр", "geometry": shapely.box(-150, -150, 150, 150)})
    own = {"population": [{"path": staff, "field": "people"}], "districts": {"path": centre, "name_field": "name"}}
    result = study(tmp_path, fixed(2000), town=town, **own)
    people = {name: row["fixed"] for name, row in result.summary["scenarios"]["a"]["districts"].items()}
    expected = {"Центр": 90, "Западный": 2310 - 60, "Восточный": 2100 - 30, "Outside the districts": 25}
    assert people == pytest.approx(expected)
    assert "overlapping_districts" not in codes(result)


def test_a_layer_of_the_town_that_the_site_lists_is_counted_once(tmp_path, town):
    homes = {"path": f"./{town}", "layer": "buildings", "field": "residents", "present_day_pct": 40}
    result = study(tmp_path, fixed(2000), town=town, population=[homes])
    by_time = result.summary["scenarios"]["a"]["people_by_group"]["public"]
    assert by_time == pytest.approx({"day": 0.4 * EVERYONE, "night": EVERYONE})
    assert result.summary["people_basis"]["is_estimate"]


def test_a_town_with_no_figure_has_unknown_people(tmp_path):
    town = made_up_town(tmp_path, buildings=town_layers()["buildings"].assign(residents=None))
    result = study(tmp_path, town=town)
    assert result.summary["scenarios"]["a"]["people"] is None
    assert "number of residents" in message(result, "no_population")


def test_a_file_that_is_no_town_is_refused_at_its_key(tmp_path):
    houses = own_layer(tmp_path, "houses.gpkg", {"geometry": shapely.Point(0, 0)})
    (tmp_path / "notes.txt").write_text("a;b\n1;2\n")
    for name in (houses, "notes.txt"):
        assert "town" in (text := refusal(tmp_path, town=name))
        assert "is not a town" in text


@pytest.mark.parametrize(
    ("edit", "cause"),
    [
        ("ALTER TABLE schools DROP COLUMN people", "“schools” has lost these fields: people"),
        ("UPDATE about SET value = '2' WHERE key = 'format'", "later hazmap"),
        ("UPDATE about SET value = '{' WHERE key = 'name'", "is not a town"),
    ],
)
def test_a_town_that_a_gis_has_spoilt_is_refused(tmp_path, town, edit, cause):
    with closing(sqlite3.connect(tmp_path / town)) as database, database:
        database.execute(edit)
    assert cause in refusal(tmp_path, town=town)


def test_a_sample_layer_is_known_as_invented_under_any_name(tmp_path):
    for original, keys in (("houses.gpkg", {"field": "residents"}), ("population.tif", {})):
        copy = shutil.copy(samples_root() / "layers" / original, tmp_path / f"real_{original}")
        result = study(tmp_path, population=[{"path": copy.name, **keys}])
        assert result.summary["people_basis"] == {"is_estimate": False, "is_invented": True}
        assert "invented_town" in codes(result)


def test_a_town_may_say_that_it_is_invented(tmp_path):
    result = study(tmp_path, town=made_up_town(tmp_path, about={"is_invented": True}))
    assert result.summary["people_basis"]["is_invented"]


def test_a_typed_density_counts_by_area(tmp_path):
    ellipse = {"model": "fixed", "id": "b", "radius_m": 2000, "angle_deg": 90, "lethality": 0.5}
    result = study(tmp_path, lethal(1000), ellipse, population=[{"per_km2": 2500}])
    assert zone(result).people == pytest.approx(2500 * math.pi, rel=1e-3)
    assert result.summary["scenarios"]["b"]["deaths"] == pytest.approx(2500 * math.pi / 2, rel=1e-3)
    assert result.summary["risk"]["collective_per_year"] == pytest.approx(1e-4 * 2500 * math.pi, rel=1e-3)
    assert result.summary["people_basis"]["is_estimate"]
    hazmap.write_outputs(result, tmp_path / "out")
    assert "2,500 per km²" in (tmp_path / "out/map.html").read_text("utf-8")


def test_a_typed_density_equals_an_even_raster_for_a_graded_harm(tmp_path):
    square = shapely.box(-5000, -5000, 5000, 5000)
    even = own_layer(tmp_path, "even.gpkg", {"people": 100_000, "geometry": square})
    blast = {"model": "stored_explosive", "mass_kg": 5000, "heat_of_explosion_kj_kg": 4184}
    typed, drawn = (
        study(tmp_path, blast, population=[layer]).summary["scenarios"]["a"]["deaths"]
        for layer in ({"per_km2": 1000}, {"path": even, "field": "people"})
    )
    assert typed == pytest.approx(drawn, rel=1e-3)


def test_a_typed_density_beside_a_town_warns_of_counting_twice(tmp_path, town):
    assert "twice" in message(study(tmp_path, town=town, population=[{"per_km2": 10}]), "estimated_population")


@pytest.mark.parametrize("layer", [{}, {"per_km2": 10, "path": "a.tif"}, {"per_km2": 10, "field": "people"}])
def test_a_density_takes_no_keys_of_a_file(tmp_path, layer):
    with pytest.raises(hazmap.InputError, match="per_km2"):
        hazmap.load_site(write_site(tmp_path, site_data(population=[layer])))


def test_a_site_with_no_place_on_the_earth_takes_a_density_but_no_town(tmp_path, town):
    keys = {"crs": "plan", "sources": [{"id": "s", "location": list(HOME), "scenarios": [{"id": "a", **fixed(100)}]}]}
    assert zone(study(tmp_path, population=[{"per_km2": 100}], **keys)).people == pytest.approx(math.pi, rel=1e-3)
    assert town in refusal(tmp_path, town=town, **keys)


def test_the_doubts_about_a_towns_residents_reach_each_run(tmp_path):
    buildings = town_layers()["buildings"]
    buildings.loc[:2, ["residents", "basis"]] = None, "dacha"
    crowded = {"key": "crowded", "figures": {"name": "Приречный", "m2": 4}, "is_warning": True}
    assumed = {"buildings": {"dacha": 3}, "of_residents": [crowded]}
    town = made_up_town(tmp_path, about={"assumptions": assumed}, buildings=buildings)
    result = study(tmp_path, fixed(2000), town=town)
    assert result.summary["scenarios"]["a"]["people"] == pytest.approx(EVERYONE - 3 * RESIDENTS)
    assert "only 4 m² of floor" in (text := message(result, "estimated_population"))
    assert "allotments: 3" in text
    assert "missing_population" not in codes(result)


def test_a_population_typed_as_a_density_is_doubted(tmp_path):
    assert "Check the density" in message(study(tmp_path, population=[{"per_km2": 42_174}]), "estimated_population")
