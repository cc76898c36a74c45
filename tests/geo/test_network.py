"""Ways along lines whose lengths can be added up on paper."""

import numpy as np
import pytest
import shapely

from hazmap.geo.network import Network
from hazmap.inputs.errors import InputError
from tests.helpers import HOME, at


def way(lines, *clicks, centre=HOME, reach_m=100):
    shapes = np.array([shapely.LineString([at(*point, centre) for point in line]) for line in lines])
    return Network(shapes).route([at(*click, centre) for click in clicks], reach_m)


BLOCK = [[(0, 0), (1000, 0)], [(1000, 0), (1000, 600)], [(1000, 600), (0, 600)], [(0, 600), (0, 0)]]


@pytest.mark.parametrize("centre", [HOME, (179.995, 66.0)])
def test_it_takes_the_shorter_way_round_from_click_to_click(centre):
    found = way(BLOCK, (200, -20), (300, 640), centre=centre)
    assert found.length_m == pytest.approx(200 + 600 + 300, abs=0.05)
    corners = [at(*point, centre) for point in [(200, 0), (0, 0), (0, 600), (300, 600)]]
    assert np.array(found.points) == pytest.approx(np.array(corners), abs=3e-7)
    assert not found.is_detour


def test_a_point_between_sends_it_the_long_way():
    assert way(BLOCK, (200, 0), (1000, 300), (300, 600)).length_m == pytest.approx(800 + 600 + 700, abs=0.05)


def test_two_clicks_on_one_segment_are_joined_directly():
    found = way(BLOCK, (700, 5), (400, -5))
    assert (len(found.points), found.length_m) == (2, pytest.approx(300, abs=0.05))


def test_one_click_gives_its_place_on_the_line():
    assert way(BLOCK, (700, 50)).points == [pytest.approx(tuple(at(700, 0)), abs=3e-7)]


@pytest.mark.parametrize("gap", [0, 2.5])
def test_a_branch_that_ends_at_the_middle_of_a_segment_joins_it(gap):
    lines = [[(0, 0), (1000, 0)], [(400, gap), (400, 500)]]
    assert way(lines, (100, 0), (400, 450)).length_m == pytest.approx(300 + 450, abs=0.05)


@pytest.mark.parametrize("branch", [[(400, 5), (400, 500)], [(400, -500), (400, 500)]], ids=["gap", "bridge"])
def test_lines_that_do_not_meet_are_not_joined(branch):
    with pytest.raises(InputError, match="Points 2 and 3 are not connected"):
        way([[(0, 0), (1000, 0)], branch], (0, 0), (100, 0), (400, 450))


def test_clicks_on_different_tracks_do_not_send_it_to_a_far_crossover():
    tracks = [[(0, 0), (5000, 0)], [(0, 5), (5000, 5)], [(5000, 0), (5000, 5)]]
    assert way(tracks, (100, -1), (900, 6)).length_m == pytest.approx(800, abs=0.05)


def test_a_line_that_is_drawn_twice_is_no_longer():
    assert way([*BLOCK, BLOCK[3], BLOCK[3][::-1]], (400, 0), (400, 600)).length_m == pytest.approx(1400, abs=0.05)


def test_a_long_way_round_is_marked():
    found = way(BLOCK[:3], (0, 0), (0, 600))
    assert (found.length_m, found.is_detour) == (pytest.approx(2600, abs=0.05), True)


def test_a_click_far_from_all_lines_and_a_layer_without_lines_are_refused():
    with pytest.raises(InputError, match="within 100 m"):
        way(BLOCK, (500, 300))
    with pytest.raises(InputError, match="no lines"):
        Network(np.array([shapely.Point(HOME).buffer(0.01)]))


def test_a_way_that_reverses_at_a_junction_is_marked():
    lines = [[(0, 0), (1000, 0), (2000, 0)], [(1000, 0), (500, 100)]]
    assert [way(lines, (start, 0), (500, 100)).turns_back for start in (0, 2000)] == [True, False]
