"""The layers of a made town, other than its residents."""

import pyogrio
import pytest

from hazmap.town.format import LAYERS, OSM_CREDIT
from tests.helpers import HOME, local_crs
from tests.town.extracts import Map, by_id, made, village

pytestmark = pytest.mark.slow


def names(town, layer):
    return sorted(town.table(layer)["name"])


def areas(town, layer):
    return town.table(layer).to_crs(local_crs(HOME)).set_index("name").area


def test_each_facility_is_listed_once_and_nothing_else_is(tmp_path):
    osm, _ = village()
    osm.area(500, 0, 700, 200, amenity="school")
    osm.house(600, 100, 40, 20, "school", addr__street="Школьная улица", addr__housenumber=3)
    osm.node(600, 100, amenity="school", name="Школа № 1", phone="+7 000 000-00-01", capacity=400)
    osm.area(500, 300, 700, 500, amenity="hospital", name="ЦРБ")
    osm.house(600, 400, building="hospital", name="Корпус 2")
    osm.house(900, 0, building="kindergarten", addr__street="Лесная улица", addr__housenumber=9)
    osm.node(-100, -60, amenity="kindergarten")
    osm.node(1000, 0, amenity="social_facility", social_facility="nursing_home", name="Забота")
    osm.node(1100, 0, emergency="shelter", name="ПВР № 1", capacity=150)
    for index, tags in enumerate(
        [
            {"amenity": "driving_school"},
            {"amenity": "school", "name": "Автошкола"},
            {"amenity": "veterinary"},
            {"amenity": "social_facility", "social_facility": "food_bank"},
            {"amenity": "shelter"},
            {"amenity": "shelter", "shelter_type": "public_transport"},
        ]
    ):
        osm.node(1500, 200 * index, **tags)
    town = made(tmp_path, osm, lang="ru")
    school = town.table("schools")[["name", "street", "house_number", "phone", "people"]]
    assert school.to_numpy().tolist() == [["Школа № 1", "Школьная улица", "3", "+7 000 000-00-01", 400]]
    assert names(town, "kindergartens") == ["Детский сад (Лесная улица, 9)", "Детский сад (рядом: Лесная улица, 1)"]
    assert (names(town, "hospitals"), names(town, "care_homes")) == (["ЦРБ"], ["Забота"])
    assert town.table("shelters")[["name", "capacity"]].to_numpy().tolist() == [["ПВР № 1", 150]]


def test_an_address_point_names_its_building_or_stays_a_point(tmp_path):
    osm, homes = village()
    for x, y, number in ((81, 81, "3"), (104, 99, "3"), (104, 81, "5"), (250, 0, "7"), (-100, -100, "1")):
        osm.node(x, y, addr__street="Лесная улица", addr__housenumber=number)
    town = made(tmp_path, osm)
    assert by_id(town, "house_number")[homes].tolist() == ["1", "2", "3"]
    assert town.table("addresses")[["house_number", "settlement"]].to_numpy().tolist() == [
        ["5", "Берёзовка"],
        ["7", "Берёзовка"],
    ]


def test_districts_are_the_finest_whole_level_and_do_not_overlap(tmp_path):
    osm, _ = village()
    osm.boundary(8, "Сельсовет", -2000, -2000, 2000, 2000)
    osm.boundary(10, "Квартал", -150, -150, -50, -50)
    assert names(made(tmp_path, osm), "districts") == ["Берёзовка"]
    osm.boundary(9, "Запад", -300, -300, 50, 300)
    osm.boundary(9, "Восток", 40, -300, 300, 300)
    osm.relation(
        [osm.way([(0, 0), (0, 900)]), "w999"], type="boundary", boundary="administrative", admin_level=9, name="Х"
    )
    osm.area(1000, 0, 1100, 100, place="hamlet", name="Горки")
    found = areas(made(tmp_path, osm), "districts").to_dict()
    assert found == pytest.approx({"Запад": 340 * 600, "Восток": 260 * 600, "Горки": 10_000}, rel=0.002)


def test_the_street_map_has_its_lines_water_and_land(tmp_path):
    osm, _ = village()
    osm.way([(0, 0), (0, 99)], highway="footway", name="Тропа")
    osm.way([(0, 0), (0, 99)], highway="proposed", name="Будущая")
    osm.way([(-500, -900), (-500, 900)], railway="rail", name="Главный ход")
    osm.way([(-600, -900), (-600, 900)], railway="abandoned", name="Старая")
    osm.way([(-900, -700), (900, -700)], waterway="river", name="Быстрая")
    halves = [osm.way([(500, 500), corner, (700, 700)]) for corner in ((700, 500), (500, 700))]
    osm.relation(halves, [osm.area(550, 550, 650, 650)], natural="water", name="Круглое")
    osm.area(-900, 500, -800, 600, leisure="park", name="Парк")
    town = made(tmp_path, osm)
    lines = [names(town, layer) for layer in ("roads", "paths", "railways", "rivers")]
    assert lines == [["Лесная улица"], ["Тропа"], ["Главный ход"], ["Быстрая"]]
    assert areas(town, "water").to_dict() == pytest.approx({"Круглое": 30_000}, rel=0.002)
    assert town.table("land_use")["kind"].tolist() == ["green"]
    assert town.about.credit == OSM_CREDIT
    assert {name for name, _ in pyogrio.list_layers(town.file.path)} == {*LAYERS, "about", "layer_styles"}


def test_a_cut_lake_is_closed_on_the_side_with_no_houses(tmp_path):
    osm = Map((-1000, -1000, 1000, 1000))
    osm.houses(0, 0, 3)
    osm.relation([osm.way([(500, -990), (500, 1200)]), "w999"], natural="water", name="Большое")
    assert areas(made(tmp_path, osm), "water").to_dict() == pytest.approx({"Большое": 500 * 2000}, rel=0.01)


def test_a_road_is_not_drawn_across_its_missing_nodes(tmp_path):
    osm, _ = village()
    road = osm.way([(x, 500) for x in range(0, 500, 100)], highway="primary", name="Шоссе")
    del osm.nodes[osm.ways[int(road[1:])][0][2]]
    roads = made(tmp_path, osm).table("roads").to_crs(local_crs(HOME))
    assert roads[roads["name"] == "Шоссе"].length.tolist() == pytest.approx([100, 100], abs=0.05)
