"""The made-up town's homes are 20 m by 12 m, on a lattice of 100 m, and its outline is 1050 m from the middle."""

import pytest

from hazmap.town.search.nearby import describe_place, nearby
from hazmap.town.search.snapping import snap
from tests.helpers import at


@pytest.mark.parametrize(
    ("place", "text"),
    [
        ((5, 45), "Приречный, near улица Ленина, 5"),
        ((6000, 190), "Заречье, near Заречье, 21"),
        ((1130, 0), "80 m east of the edge of Приречный, 120 m east of улица Строителей 11-я, 21"),
        ((60, 2050), "1 km north of the edge of Приречный, Северное шоссе"),
        ((-250, -2550), "1.5 km south of the edge of Приречный, 300 m west of Северное шоссе"),
        ((-5050, 0), "4 km west of the mapped part of Приречный"),
    ],
)
def test_a_point_is_named_by_what_is_near(town, place, text):
    assert describe_place(town, *at(*place)).text("en") == text


def test_nothing_names_a_point_far_from_the_town(town):
    assert describe_place(town, *at(0, 50_000)) is None


def test_distances_run_from_the_walls(town):
    around = nearby(town, *at(335, -800))
    assert (around.address.name, around.address.distance_m) == ("улица Строителей 3-я, 14", pytest.approx(25, abs=0.01))
    assert (around.street.name, around.street.distance_m) == ("улица Строителей 3-я", pytest.approx(30, abs=0.3))


def test_a_point_is_moved_onto_the_nearest_line_within_reach(town):
    click = tuple(at(-1150, 2000))
    place = snap(town, click, ["railways", "roads"], 100)
    assert (place.layer, place.name, place.distance_m) == ("railways", "Главный ход", pytest.approx(50, abs=0.5))
    assert (place.lon, place.lat) == pytest.approx(tuple(at(-1200, 2000)), abs=1e-5)
    assert snap(town, click, ["roads"], 100) is None
