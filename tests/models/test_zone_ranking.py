"""Zones of a blast and of its fireball, ranked together by harm."""

import math

import numpy as np
import pytest
import shapely

from hazmap.export.gis.gathering import findings_of
from hazmap.export.web_map.content import map_content
from tests.helpers import even_raster, footprint, study, write_vector, zone

BLEVE = {"model": "bleve", "fuel": "lpg", "mass_kg": 42_000, "relief_overpressure_kpa": 1800, "fireball_kg": 42_000}


@pytest.mark.parametrize(("mass_kg", "fireball_kg"), [(100, 100), (1000, 1000), (42_000, 2000), (2e6, 2e6)])
def test_where_heat_kills_no_point_falls_under_a_zone_of_light_damage(mass_kg, fireball_kg):
    both = footprint(**BLEVE | {"mass_kg": mass_kg, "fireball_kg": fireball_kg})
    distances = np.geomspace(1, 5000, 400)
    by_heat = footprint("fireball", fuel="lpg", mass_kg=fireball_kg).lethality.at(distances, 0 * distances)
    first = {next(z.name for z in both.zones if z.shape.reach_m >= distance) for distance in distances[by_heat > 0.01]}
    assert "heat_13.9" in first
    assert not first & {"blast_12", "blast_5", "blast_3"}


def test_a_zone_where_buildings_fall_comes_before_a_small_fireballs():
    names = [zone.name for zone in footprint(**BLEVE | {"fireball_kg": 10}).zones]
    assert names[:3] == ["blast_100", "blast_53", "blast_28"]


@pytest.fixture(scope="module")
def result(tmp_path_factory):
    folder = tmp_path_factory.mktemp("bleve")
    write_vector(folder / "f.gpkg", [shapely.Point(250, 0)], name=["kindergarten"])
    write_vector(folder / "r.gpkg", [shapely.LineString([(-3000, 250), (3000, 250)])], name=["road"])
    keys = {"facilities": [{"path": "f.gpkg", "name_field": "name"}], "roads": [{"path": "r.gpkg"}], "plan": {}}
    return study(folder, BLEVE, population=[even_raster(folder)], **keys)


def test_facilities_roads_and_bands_follow_the_harm(result):
    assert result.summary["scenarios"]["a"]["facilities"][0]["zone"] == "heat_13.9"
    assert result.summary["plan"]["scenarios"]["a"]["closures"][0]["zone"] == "heat_13.9"
    assert zone(result, "blast_3").people_band == 0
    assert result.zones.people_band.sum() == pytest.approx(math.pi * result.zones.reach_m.max() ** 2 / 1000, rel=1e-3)


def test_a_gis_draws_the_heat_over_the_broken_windows(result):
    upwards = [item.values["zone"] for item in findings_of(result).layers[0].items]
    assert upwards.index("blast_3") < upwards.index("heat_13.9") < upwards.index("blast_100")


def test_the_maps_districts_are_of_the_widest_zone_even_if_it_is_not_the_last(tmp_path):
    write_vector(tmp_path / "d.gpkg", [shapely.box(-900, -900, 900, 900)], name=["town"])
    keys = {"population": [even_raster(tmp_path)], "districts": {"path": "d.gpkg", "name_field": "name"}}
    result = study(tmp_path, BLEVE | {"fireball_kg": 10}, **keys)
    people = math.pi * zone(result, "blast_3").reach_m ** 2 / 1000
    assert map_content(result)[0]["scenarios"][0]["districts"] == [("town", pytest.approx(people, abs=1))]


def test_a_fireballs_zones_say_what_they_do_to_people():
    """For 42 t the ball lasts 23 s. By the probits, 10.5 kW/m² then kills 4 %, and 7 kW/m² gives 60 % a slight burn."""
    titles = {zone.name: zone.title.text("en") for zone in footprint(**BLEVE).zones}
    assert titles["heat_13.9"] == "13.9 kW/m²: people may die"
    assert titles["heat_7"] == "7 kW/m²: people may die"
    assert titles["heat_4"] == "4 kW/m²: first-degree burns are possible"
