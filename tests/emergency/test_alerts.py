"""Whom the duty officer warns, with what order, and where he closes the roads."""

import math

import pytest
import shapely

from hazmap import load_site, run
from hazmap.exposure.layer_cache import LayerCache
from hazmap.study.incident.situation import assess_situation
from tests.helpers import at, fixed, site_data, write_site, write_vector
from tests.town.made_up import made_up_town

pytestmark = pytest.mark.slow
TANKER = {"model": "toxic_rd52", "substance": "chlorine", "mass_t": 50, "harm": "dose"}
STILL_NIGHT = {"wind_speed_m_s": 2.1, "stability": "inversion"}
START = "2025-07-01T01:00+03:00"
# The sector is 45° wide, so 10 km downwind its edge is 4142 m from the axis. The front moves at 10.6 km/h.
SCHOOLS = {"axis": (10_000, 0), "north": (10_000, 4000), "south": (10_000, -4000), "near": (500, 0)}


def situation(folder, *scenarios, **keys):
    site = load_site(write_site(folder, site_data(*scenarios, **keys)))
    return assess_situation(site, LayerCache())


def with_schools(folder, schools=SCHOOLS, **keys):
    write_vector(folder / "schools.gpkg", [shapely.Point(each) for each in schools.values()], name=list(schools))
    facilities = [{"path": "schools.gpkg", "name_field": "name"}]
    return situation(folder, TANKER, weather=STILL_NIGHT, facilities=facilities, plan={}, **keys)


def alerts(found):
    return {row.name: row.alert for row in found.facilities}


def test_only_those_who_have_time_walk_out_and_by_their_own_side(tmp_path):
    found = with_schools(tmp_path)
    orders = alerts(found)
    assert [orders[name].measure for name in SCHOOLS] == [
        "shelter_with_masks",
        "evacuate",
        "evacuate",
        "shelter_with_masks",
    ]
    assert [orders[name].way_out_deg for name in ("north", "south")] == [0, 180]
    assert orders["north"].way_out_m == pytest.approx(10_000 * math.tan(math.pi / 8) - 4000, abs=2)
    assert orders["axis"].arrival_h == pytest.approx(10 / 10.6, rel=1e-3)
    planned = run(found.site).summary["plan"]["scenarios"]["a"]["advice"]["facilities"]
    assert {row["name"]: row["action"] for row in planned} == {name: each.measure for name, each in orders.items()}


@pytest.mark.parametrize(
    "doubt",
    [
        # Warning and gathering take 30 minutes more, and the front is there after 61.
        {"as_of": "2025-07-01T01:31+03:00"},
        {"assumed": ["wind_speed"]},
        {"assumed": ["time"]},
    ],
)
def test_nobody_walks_out_too_late_or_on_an_assumption(tmp_path, doubt):
    orders = alerts(with_schools(tmp_path, incident={"time": START, **doubt}))
    assert {each.measure for each in orders.values()} == {"shelter_with_masks"}


def test_after_a_turn_the_way_out_lies_across_the_new_wind(tmp_path):
    """The trail is 1767 m long when it starts north. At 10 km its western edge is then 4142 m out."""
    turn = {"since": "2025-07-01T01:10+03:00", "wind_from_deg": 180, "wind_speed_m_s": 2.1}
    schools = {"west": (-4000, 10_000), "spared": (10_000, 0)}
    weather = {"later_winds": [turn], "time": START}
    (name, order), *others = alerts(with_schools(tmp_path, schools, incident=weather)).items()
    assert (name, order.measure, order.way_out_deg, others) == ("west", "evacuate", 270, [])
    assert order.way_out_m == pytest.approx(142, abs=5)


def test_a_school_just_upwind_is_warned_first_and_one_far_upwind_is_not(tmp_path):
    found = with_schools(tmp_path, {"downwind": (900, 0), "upwind": (-100, 0), "far": (-15_000, 0)})
    assert [(row.name, row.is_in_zone) for row in found.facilities] == [("upwind", False), ("downwind", True)]


def test_railways_and_main_roads_are_closed_first_on_the_zones_edge(tmp_path):
    posts = situation(tmp_path, fixed(1300), town=made_up_town(tmp_path)).posts
    assert [post.name for post in posts[:4]] == ["Главный ход"] * 2 + ["Северное шоссе"] * 2
    assert sorted(post.location[1] for post in posts[:2]) == pytest.approx(
        [at(-1200, y)[1] for y in (-500, 500)], abs=5e-5
    )
    assert not any(post.is_main for post in posts[4:])


def test_no_post_stands_within_the_lethal_reach_even_upwind(tmp_path):
    found = situation(tmp_path, TANKER | {"mass_t": 2}, town=made_up_town(tmp_path))
    assert found.lethal_m > 300
    assert min(post.distance_m for post in found.posts) == pytest.approx(found.lethal_m, rel=2e-3)


def test_a_long_lethal_zone_does_not_push_the_posts_out_of_town(tmp_path):
    """In the ten minutes of warning, the front covers a sixth of 10.6 km."""
    found = situation(tmp_path, TANKER, weather=STILL_NIGHT, town=made_up_town(tmp_path))
    assert found.lethal_m > 5000
    assert min(post.distance_m for post in found.posts) == pytest.approx(10_600 / 6, rel=2e-3)
