"""A cloud in a turning wind, against shapes that can be worked out on paper."""

import math

import numpy as np
import pytest
import shapely

from hazmap.emergency.drift import Drift, Leg

NORTH, EAST, WEST = 0, 90, 270
KM = 1000.0


def leg(start_h, towards_deg, swing_deg=1e-6, speed_km_h=6, depth_km=10):
    return Leg(start_h, towards_deg, swing_deg, speed_km_h * KM, depth_km * KM)


def drift(*legs, source_h=math.inf):
    first = legs[0]
    front = np.array([0, first.depth_m]), np.array([0, first.depth_m / first.speed_m_h])
    return Drift(legs, first.sector, front, source_h)


def km2(ground):
    return ground.area / KM**2


def arrivals_min(cloud, *points_km):
    return (60 * cloud.arrival_h(shapely.points(KM * np.array(points_km)))).tolist()


def test_a_steady_wind_fills_its_sector_at_the_fronts_speed():
    cloud = drift(leg(0, EAST, 45))
    assert [km2(cloud.covered(hours)) for hours in (0.5, 9)] == pytest.approx(
        [math.pi * 9 / 8, math.pi * 100 / 8], 1e-3
    )
    assert arrivals_min(cloud, (3, 0), (-1, 0)) == pytest.approx([30, math.inf])


@pytest.mark.parametrize("swing_deg", [45, 180, 360])
def test_entering_the_same_wind_again_changes_nothing(swing_deg):
    cloud = drift(leg(0, EAST, swing_deg), leg(0.5, EAST, swing_deg))
    for hours, radius_km in ((1, 6), (math.inf, 10)):
        assert km2(cloud.covered(hours)) == pytest.approx(math.pi * radius_km**2 * swing_deg / 360, rel=3e-3)


def test_a_right_angle_sweeps_the_trail_sideways():
    """The trail is 3 km long at the turn. Its head has 7 km left to go, and the gas at the source all 10."""
    cloud = drift(leg(0, EAST), leg(0.5, NORTH))
    assert km2(cloud.covered(1)) == pytest.approx(3 * 3, rel=1e-3)
    assert km2(cloud.whole) == pytest.approx(3 * (7 + 10) / 2, rel=1e-3)
    # 2.05 km north takes 20.5 minutes after the turn, which is rounded down. Beyond the trail's head no gas comes.
    assert arrivals_min(cloud, (1, 2.05), (3.1, 1), (2.9, 7.5)) == pytest.approx([50, math.inf, math.inf])


def test_what_was_covered_stays_and_what_was_not_is_spared():
    cloud = drift(leg(0, EAST, 45), leg(0.5, WEST, 45))
    assert arrivals_min(cloud, (2.9, 0), (3.2, 0), (-4.05, 0)) == pytest.approx([29, math.inf, 70])
    assert cloud.covered(0.5).difference(cloud.whole).area < 1e-3


def test_a_spent_source_feeds_no_new_sector():
    """Its last gas leaves after 1 h, and so is 3 km out at the turn, with 7 km left to go."""
    winds = leg(0, EAST), leg(1.5, NORTH)
    assert drift(*winds, source_h=1).whole.bounds[3] == pytest.approx(7 * KM, rel=1e-3)
    assert drift(*winds).whole.bounds[3] == pytest.approx(10 * KM, rel=1e-3)
    assert km2(drift(leg(0, EAST, 45), leg(3, NORTH, 45), source_h=1).whole) == pytest.approx(math.pi * 100 / 8, 1e-3)


def test_a_stronger_wind_thins_the_gas_sooner_and_brings_it_faster():
    """The head has used 3/10 of its depth, and has 7/10 of the new one left."""
    cloud = drift(leg(0, EAST), leg(0.5, NORTH, speed_km_h=24, depth_km=2))
    assert km2(cloud.whole) == pytest.approx(3 * (1.4 + 2) / 2, rel=1e-3)
    assert arrivals_min(cloud, (1, 1)) == pytest.approx([32])


def test_a_calm_spreads_the_trail_every_way():
    cloud = drift(leg(0, EAST), leg(0.5, NORTH, 360))
    assert km2(cloud.covered(0.5 + 1 / 6)) == pytest.approx(2 * 3 + math.pi, rel=3e-3)


def test_no_parcel_of_gas_ever_leaves_the_covered_ground():
    """Parcels are stepped through three winds, each on a wandering line of its own."""
    legs = leg(0, EAST, 90), leg(0.4, 170, 45, 18, 4), leg(0.5, 300, 180, 5, 12)
    cloud, random, step_h = drift(*legs, source_h=1), np.random.default_rng(1), 1 / 120
    born_h, lean = random.uniform(0, 1, 2000), random.choice([-0.5, -0.2, 0, 0.3, 0.5], (3, 2000))
    places, spent = np.zeros((2000, 2)), np.zeros(2000)
    for step in range(480):
        hours = step * step_h
        index = sum(each.start_h <= hours + 1e-9 for each in legs) - 1
        wind = legs[index]
        share = np.minimum(wind.speed_m_h * step_h / wind.depth_m, 1 - spent) * (born_h <= hours)
        bearings = np.radians(wind.downwind_deg + wind.swing_deg * lean[index])
        places += (share * wind.depth_m)[:, None] * np.column_stack([np.sin(bearings), np.cos(bearings)])
        spent += share
        if step % 20 == 19:
            assert shapely.distance(cloud.covered(hours + step_h), shapely.points(places)).max() < 2
    assert shapely.MultiPoint(places).convex_hull.area > 0.5 * cloud.whole.area
