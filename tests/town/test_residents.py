"""Who lives where. Each expected number is a share of floor area, worked out on paper."""

import numpy as np
import pytest
import shapely

from hazmap.inputs.errors import InputError
from hazmap.town.making import word_assumptions
from tests.layers.test_layer_formats import people as people_layer
from tests.town.extracts import Map, box, by_id, lonlat, made, saved, village, warnings_of

pytestmark = pytest.mark.slow


def near(expected):
    return pytest.approx(expected, rel=0.005, nan_ok=True)


def with_neighbours():
    osm, homes = village()
    osm.node(2000, 0, place="hamlet", name="Горки", population=8)
    return osm, [homes[0], osm.house(2000, 20), osm.house(2040, 20), osm.house(-2000, 0)]


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({"name": "Берёзовка"}, [2.5, 4, 4, 2.5]),
        ({"name": "Birchwood", "people": 60}, [5, 4, 4, 5]),
        ({"people": 60}, [4, 4, 4, 4]),
        ({}, [2.5, 4, 4, 100 * 38 / 1400]),
    ],
)
def test_homes_share_their_own_figure_or_take_the_same_floor_area(tmp_path, options, expected):
    osm, homes = with_neighbours()
    town = made(tmp_path, osm, **options)
    assert by_id(town)[homes].tolist() == near(expected)
    assert sum(town.about.assumptions.residents.values()) == pytest.approx(by_id(town).sum())
    assert warnings_of(town.about) == set()


@pytest.mark.parametrize("bounds", [None, (-3000, -3000, 3000, 3000)])
@pytest.mark.parametrize("held", ["stub", "outline", "point"])
def test_a_city_that_is_held_in_part_pours_nobody_in(tmp_path, bounds, held):
    osm, _ = village(bounds)
    outskirts, city = osm.houses(1000, 0, 3), {"place": "city", "name": "Большой", "population": 1_600_000}
    if held == "stub":
        # What is left of the border closes, and still is not the whole of it.
        osm.relation([osm.area(900, -100, 1200, 100), "w9999"], **city)
    elif held == "outline":
        osm.area(900, -9000, 20_000, 9000, **city)
    else:
        osm.node(1040, 10, **city)
    town = made(tmp_path, osm)
    assert by_id(town)[outskirts].tolist() == near([2.5] * 3)
    assert any("Большой" in each.text for each in word_assumptions(town.about, "ru"))
    if held == "stub":
        with pytest.raises(InputError, match="only a scrap"):
            made(tmp_path, osm, name="Большой")
    else:
        assert by_id(made(tmp_path, osm, name="Большой")).isna().all()
        assert "total_in_part" in warnings_of(made(tmp_path, osm, name="Большой", people=9).about)


@pytest.mark.parametrize("bounds", [None, (-20, -20, 380, 380)])
def test_a_village_that_the_box_cuts_in_half_has_no_figure(tmp_path, bounds):
    osm = Map(bounds)
    osm.houses(0, 0, 10, 10)
    osm.area(-20, -20, 800, 380, place="village", name="Горки", population=500)
    assert by_id(made(tmp_path, osm)).isna().all()


def test_a_box_that_cuts_a_village_does_not_get_its_figure(tmp_path):
    assert by_id(made(tmp_path, village()[0], box=box(-500, -500, 20, 500))).isna().all()


@pytest.mark.parametrize("population", ["", "many", "0"])
def test_with_no_figure_residents_are_unknown_even_beside_a_neighbour_with_one(tmp_path, population):
    osm, _ = village(population=population)
    osm.node(2000, 0, place="hamlet", name="Горки", population=8)
    osm.house(2000, 20)
    town = made(tmp_path, osm, name="Берёзовка")
    assert by_id(town).isna().all()
    assert not town.knows_residents
    assert "no_figure" in warnings_of(town.about)


@pytest.mark.parametrize(("population", "doubt"), [("1 359", "crowded"), ("2", "roomy")])
def test_an_implausible_floor_area_is_warned_of(tmp_path, population, doubt):
    town = made(tmp_path, village(population=population)[0])
    assert by_id(town).sum() == pytest.approx(int(population.replace(" ", "")))
    assert warnings_of(town.about) == {doubt}


def test_a_village_with_no_mapped_homes_is_never_taken_for_empty(tmp_path):
    osm, _ = village()
    known = osm.node(2000, 0, place="village", name="Горки", population=200)
    osm.node(-2000, 0, place="village", name="Дубки")
    town = made(tmp_path, osm, name="Берёзовка")
    assert by_id(town)[known] == 200
    assert not town.coverage.contains(shapely.Point(lonlat(-2000, 0)))
    assert warnings_of(town.about) == {"unmapped", "unmapped_unknown"}


def mixed():
    """Return a map, and the `basis` of each building that is no home. Its homes have 100, 100, 500 and 500 m²."""
    osm, spots = Map(), iter(range(-2500, 2500, 150))

    def untyped(land=None, **tags):
        x = next(spots)
        if land:
            osm.area(x - 50, -50, x + 50, 50, **land)
        return osm.house(x, 0, **{"building": "yes"} | tags)

    osm.area(-2900, -500, 2900, 500, landuse="residential")
    homes = [
        untyped(),
        untyped({"landuse": "industrial"}, building="house"),
        untyped(building="apartments", building__levels=5, shop="bakery"),
        untyped(building__levels=5, amenity="pharmacy"),
    ]
    others = {
        untyped(shop="mall", building__levels=5): "use",
        untyped(man_made="storage_tank"): "use",
        untyped(power="substation"): "use",
        untyped(amenity="school"): "use",
        untyped(ruins="yes", building="house"): "ruin",
        untyped(building="construction"): "construction",
        **{untyped(building=kind): "kind" for kind in ("garages", "roof", "school", "service")},
        **{untyped({"landuse": use}): "land" for use in ("industrial", "garages", "railway", "military", "farmyard")},
        untyped({"amenity": "kindergarten"}): "land",
        untyped({"landuse": "allotments"}): "dacha",
        osm.house(-2500, 15, 5, 6, building="yes"): "outbuilding",
        osm.house(0, 300, 3, 3, building="yes"): "outbuilding",
        osm.house(0, 1000, 200, 200, building="yes"): "too_large",
        osm.house(1000, 300, building="yes"): "use",
    }
    osm.node(1000, 300, amenity="school")
    return osm, homes, others


def test_only_homes_get_residents(tmp_path):
    osm, homes, others = mixed()
    town = made(tmp_path, osm, people=36)
    assert by_id(town)[homes].tolist() == near([3, 3, 15, 15])
    assert by_id(town, "basis")[list(others)].to_dict() == others
    assert by_id(town)[list(others)].tolist() == near([np.nan if why == "dacha" else 0 for why in others.values()])
    assert town.about.assumptions.buildings["land"] == 6


def test_a_layer_with_total_people_follows_the_same_rule(tmp_path):
    layer = people_layer(saved(tmp_path, mixed()[0]).path, layer="buildings", total_people=36)
    assert sorted(people for people in layer.people if people) == near([3, 3, 15, 15])


def test_unknown_storeys_come_from_the_best_clue(tmp_path):
    osm = Map()

    def block(x, y=0, **tags):
        return osm.house(x, y, 60, 12, **{"building": "apartments"} | tags)

    block(0, building__levels=9, building__flats=108)
    block(0, 100, building__levels=9)
    block(0, 200, building__levels=9)
    storeys = {block(100): 9, block(2500, height="36 m"): 12, block(-2500, building__flats=48): 4, block(0, 2500): 5}
    storeys |= {block(0, -2500, building__levels=10): 6, osm.house(0, 300): 1, osm.house(0, -100, 80, 80, "yes"): 1}
    osm.area(-30, -2506, 0, -2494, building__part="yes", building__levels=10)
    osm.area(0, -2506, 30, -2494, building__part="yes", building__levels=2)
    twice = osm.house(0, 0, 20, 10, "yes")
    town = made(tmp_path, osm, people=1000)
    footprints = np.array([720] * 5 + [100, 6400])
    assert (by_id(town, "floor_m2")[list(storeys)] / footprints).tolist() == near(list(storeys.values()))
    assert by_id(town, "basis")[twice] == "part"


def test_a_huge_building_drawn_over_a_village_is_dropped(tmp_path):
    osm = Map()
    osm.houses(0, 0, 5, 5)
    osm.house(80, 80, 500, 500, "yes")
    town = made(tmp_path, osm, people=50)
    assert by_id(town).tolist() == near([2] * 25)
    assert warnings_of(town.about) == {"mistakes"}


def test_a_whole_district_has_its_figure_and_a_cut_one_has_not(tmp_path):
    osm, district = Map(), {"type": "boundary", "boundary": "administrative", "admin_level": 8}
    osm.relation([osm.area(-500, -500, 500, 500)], name="Марфино", population=12, **district)
    osm.relation([osm.area(500, -500, 9000, 500)], name="Останкино", population=60_000, **district)
    osm.houses(0, 0, 4)
    osm.houses(1000, 0, 2)
    for name in (None, "Марфино"):
        assert by_id(made(tmp_path, osm, name=name)).tolist() == near([3] * 6)
    assert by_id(made(tmp_path, osm, name="Останкино")).isna().all()
