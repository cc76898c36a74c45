"""Casualties, damaged buildings, closed roads and the worst wind, against closed forms and published tables."""

import itertools
import math
from statistics import NormalDist

import numpy as np
import pytest
import shapely

import hazmap
from hazmap.exposure.layer_cache import LayerCache
from hazmap.study.live import draw
from tests.accidents.test_floods import dam, terrain
from tests.helpers import GEOD, HOME, at, even_raster, fixed, footprint, site_data, study, write_site, write_vector

CHLORINE = {"model": "toxic_rd52", "substance": "chlorine", "mass_t": 5}
TNT = {"model": "stored_explosive", "mass_kg": 1000, "heat_of_explosion_kj_kg": 4520}
POOL = {"model": "pool_fire", "fuel": "lpg", "area_m2": 2000}
BALL = {"model": "fireball", "mass_kg": 10_000}
JET = {"model": "jet_fire", "rate_kg_s": 32, "phase": "gas"}
PLUME = {"model": "plume", "substance": "chlorine", "rate_kg_s": 2, "duration_s": 600}
BLEVE = {"model": "bleve", "fuel": "propane", "mass_kg": 10_000, "temperature_c": 60, "fireball_kg": 10_000}
UNKNOWN = dict.fromkeys(["people", "fatal", "severe", "light"])
PHI = NormalDist(5).cdf


def all_impacts(folder, *scenarios, **keys):
    site = hazmap.load_site(write_site(folder, site_data(*scenarios, **{"plan": {}, **keys})))
    return draw(site, LayerCache(), "en", with_plan=True)


def impact(folder, *scenarios, **keys):
    return next(iter(all_impacts(folder, *scenarios, **keys).plan["scenarios"].values()))


def people_at(folder, places, name="people", **keys):
    return write_vector(folder / f"{name}.gpkg", shapely.points(list(places)), n=list(places.values())) | keys


def tnt_reach_m(kpa):
    """Solve 95/z + 390/z² + 1300/z³ = kPa for a tonne."""
    return 10 * max(root.real for root in np.roots([kpa, -95, -390, -1300]) if abs(root.imag) < 1e-9)


def test_toxic_casualties_follow_masks_and_shelter_with_staff_apart(tmp_path):
    """The table: with no masks 100 % are harmed outdoors and 50 % indoors; with 80 %, 25 % outdoors."""
    public = people_at(tmp_path, {(900, 0): 1000, (900, 350): 500}, indoors_day_pct=60, present_night_pct=0)
    staff = people_at(tmp_path, {(50, 0): 200}, "staff", group="staff", present_day_pct=50)
    keys = {"population": [public, staff], "weather": {"time_of_day": "day"}, "plan": {"staff_gas_masks_pct": 80}}
    found = impact(tmp_path, CHLORINE, **keys)["casualties"]
    for group, people, harmed in (("public", 1500, 400 + 600 / 2), ("staff", 100, 25)):
        expected = {"people": people, "fatal": 0.35 * harmed, "severe": 0.4 * harmed, "light": 0.25 * harmed}
        assert found[group] == pytest.approx(expected)


@pytest.mark.slow
@pytest.mark.parametrize(
    "scenario",
    [CHLORINE | {"gas_masks_pct": 30}, TNT | {"thresholds": [100]}, POOL, JET, PLUME, BLEVE, fixed(lethality=0.2)],
    ids=lambda scenario: scenario["model"],
)
def test_the_dead_are_those_of_the_risk_study(tmp_path, scenario):
    staff = write_vector(tmp_path / "s.gpkg", [shapely.box(-20, -30, 90, 40)], n=[80]) | {"group": "staff"}
    layers = [even_raster(tmp_path) | {"indoors_night_pct": 90, "present_day_pct": 60}, staff]
    keys = {"population": layers, "weather": {"wind_from_deg": 233}}
    groups = impact(tmp_path, scenario, **keys)["casualties"].values()
    deaths = study(tmp_path, scenario, **keys).summary["scenarios"]["a"]["deaths"]
    assert deaths > 1
    assert sum(group["fatal"] for group in groups) == pytest.approx(deaths, rel=1e-4)


def test_survivors_of_a_blast_are_hurt_by_its_pressure(tmp_path):
    def dead(r):
        pascals, impulse = 1000 * (950 / r + 39_000 / r**2 + 1.3e6 / r**3), 400 * 100 / r
        return PHI(5 - 0.26 * math.log((17_500 / pascals) ** 8.4 + (290 / impulse) ** 9.3))

    near, middle, far = 0.97 * tnt_reach_m(40), 0.97 * tnt_reach_m(10), 1.03 * tnt_reach_m(10)
    layer = people_at(tmp_path, {(near, 0): 1000, (0, middle): 100, (-far, 0): 10})
    found = impact(tmp_path, TNT, population=[layer])["casualties"]["public"]
    assert (found["severe"], found["light"]) == pytest.approx(
        (1000 * (1 - dead(near)), 100 * (1 - dead(middle))), 0.005
    )


def test_burns_are_counted_once_at_their_worst(tmp_path):
    diameter, seconds = 6.48 * 10_000**0.325, 0.92 * 10_000**0.303
    slant = math.hypot(230, diameter)
    flux = 350 * (diameter / slant) ** 2 / 4 * math.exp(-7e-4 * (slant - diameter / 2))
    dose = math.log(seconds * (1000 * flux) ** (4 / 3))
    dead = PHI(-12.8 + 2.56 * math.log(seconds * flux ** (4 / 3)))
    first, second = PHI(-39.83 + 3.0186 * dose), PHI(-43.14 + 3.0188 * dose)
    found = impact(tmp_path, BALL, population=[people_at(tmp_path, {(0, 230): 1})])["casualties"]["public"]
    assert found == pytest.approx({"people": 1, "fatal": dead, "severe": second - dead, "light": first - second}, 0.01)


@pytest.mark.parametrize(("threshold", "hurts_from"), [(0.1, 5.8 * 60), (0.6, 600)])
def test_a_plume_hurts_those_above_both_its_threshold_dose_and_an_hour_at_aegl_2(tmp_path, threshold, hurts_from):
    """Chlorine's AEGL-2 is 2 ppm, or 5.8 mg/m³."""
    plume = PLUME | {"toxodoses": {"threshold_mg_min_l": threshold}}
    x, y = (axis.ravel() for axis in np.meshgrid(np.arange(-199, 6000, 4.0), np.arange(-599, 600, 4.0)))
    cloud = footprint(**PLUME)
    hurt = (cloud.effects(x, y)["dose_mg_min_m3"] >= hurts_from) * (1 - cloud.lethality.at(x, y))
    found = impact(tmp_path, plume, population=[even_raster(tmp_path)])["casualties"]["public"]
    assert found["severe"] == pytest.approx(hurt.sum() * 16 / 1000, rel=0.03)
    assert found["light"] is None


@pytest.mark.slow
@pytest.mark.parametrize("metres", [200, 2500])
@pytest.mark.parametrize("wind_from_deg", [270, 33])
def test_in_calm_a_plume_drifts_to_the_people(tmp_path, metres, wind_from_deg):
    def casualties(**weather):
        keys = {"population": [people_at(tmp_path, {(-metres, 0): 100})], "weather": weather, "plan": {}}
        summary = study(tmp_path, PLUME, **keys).summary
        public = summary["plan"]["scenarios"]["a"]["casualties"]["public"]
        return summary["scenarios"]["a"]["deaths"], public["fatal"], public["severe"]

    straight_at_them = casualties(wind_speed_m_s=1, wind_from_deg=90, stability="inversion")
    assert sum(straight_at_them[1:]) == pytest.approx(100)
    calm = casualties(wind_speed_m_s=0, wind_from_deg=wind_from_deg, stability="inversion")
    assert calm == pytest.approx(straight_at_them, rel=0.01, abs=1e-3)


def test_in_calm_a_few_dead_on_one_side_do_not_hide_many_hurt_on_another(tmp_path):
    def public(**weather):
        people = [people_at(tmp_path, {(100, 0): 5, (-2500, 0): 1000})]
        weather["stability"] = "inversion"
        return impact(tmp_path, PLUME, population=people, weather=weather)["casualties"]["public"]

    east, west = (public(wind_speed_m_s=1, wind_from_deg=bearing) for bearing in (270, 90))
    calm = public(wind_speed_m_s=0)
    assert calm["fatal"] == pytest.approx(east["fatal"], rel=0.01) != pytest.approx(west["fatal"], rel=0.5)
    assert (calm["fatal"] + calm["severe"], calm["light"]) == (pytest.approx(1000), None)


@pytest.mark.parametrize(
    ("scenario", "points"),
    [
        *((each, True) for each in (CHLORINE, fixed(angle_deg=90, lethality=None))),
        *((each, False) for each in (fixed(), POOL, JET, PLUME)),
    ],
)
def test_a_zone_that_points_in_calm_air_is_warned_of(tmp_path, scenario, points):
    def is_warned(wind):
        warnings = study(tmp_path, scenario, weather={"wind_speed_m_s": wind}).summary["warnings"]
        return any("is drawn as if the wind came from 270°" in warning["message"] for warning in warnings)

    assert (is_warned(0), is_warned(1)) == (points, False)


def test_unknown_is_not_zero(tmp_path):
    alone = impact(tmp_path, TNT)
    assert (alone["casualties"], alone["buildings"], alone["closures"]) == ({"public": UNKNOWN}, None, None)
    layers = {"population": [even_raster(tmp_path)]}
    no_lethality = impact(tmp_path, fixed(lethality=None), **layers)["casualties"]["public"]
    assert no_lethality == UNKNOWN | {"people": pytest.approx(1000 * math.pi, 0.001)}
    route = {"id": "line", "route": [at(0, 0), at(900, 0)], "scenarios": [{"id": "a", **CHLORINE}]}
    corridor = impact(tmp_path, sources=[route], **layers)
    assert (corridor["casualties"], corridor["any_wind"]["worst_people"]) == ({"public": UNKNOWN}, None)
    staff = people_at(tmp_path, {(50, 0): 20}, group="staff")
    assert impact(tmp_path, TNT, population=[staff])["casualties"]["public"] == UNKNOWN


def houses(folder, places):
    shapes = [
        shapely.box(x, y - 2, x + 500 * long + 1, y + 2) for x, y, long in [*places, (-3000, -3000, 0), (3000, 3000, 0)]
    ]
    return [{"path": write_vector(folder / "b.gpkg", shapes, n=range(len(shapes)))["path"]}]


def test_a_building_takes_its_worst_grade_whatever_is_drawn(tmp_path):
    places = [(tnt_reach_m(kpa), 0, 1) for kpa in (101, 99, 54, 29, 11, 4, 3.1, 2.9)]
    rows = impact(tmp_path, TNT | {"thresholds": [70]}, buildings=houses(tmp_path, places))["buildings"]
    expected = {"destroyed": 1, "half_destroyed": 2, "medium": 1, "moderate": 0, "glazing": 3}
    assert {row["grade"]: row["buildings"] for row in rows} == expected


def test_only_lasting_heat_ignites(tmp_path):
    """The jet is 12.5 × 32^0.4 = 50 m long, and beside it the flux is under that of ignition."""
    layers = houses(tmp_path, [(48, 0, 0), (52, 0, 0), (10, 30, 0), (-20, 0, 0)])
    assert [row["buildings"] for row in impact(tmp_path, JET, buildings=layers)["buildings"]] == [1]
    assert [impact(tmp_path, other, buildings=layers)["buildings"] for other in (BALL, CHLORINE)] == [None, None]


def test_damage_beyond_the_buildings_is_unknown(tmp_path):
    write_vector(tmp_path / "b.gpkg", [shapely.box(9000, 0, 9010, 10)], n=[1])
    found = all_impacts(tmp_path, TNT, buildings=[{"path": "b.gpkg"}])
    assert [row["buildings"] for row in found.plan["scenarios"].values()] == [None]
    assert "partial_coverage" in [warning["code"] for warning in found.warnings]


def test_a_road_in_many_segments_is_closed_only_at_the_edge(tmp_path):
    chord = [shapely.LineString([(a, 600), (b, 600)]) for a, b in itertools.pairwise(range(-1500, 1501, 100))]
    lines = [*chord, *shapely.reverse(chord), *shapely.linestrings([[(0, 0), (0, 300)], [(0, 1200), (50, 1200)]])]
    write_vector(tmp_path / "r.gpkg", lines, name=["Main"] * 2 * len(chord) + [None, "Far"])
    main, lane = impact(tmp_path, fixed(), roads=[{"path": "r.gpkg", "name_field": "name"}])["closures"]
    assert (main["name"], main["length_m"]) == ("Main", pytest.approx(1600, abs=0.5))
    assert np.array(main["points"]) == pytest.approx(np.array([at(-800, 600), at(800, 600)]), abs=5e-6)
    assert (lane["name"], lane["length_m"], lane["points"]) == ("Roads with no name", pytest.approx(300), [])


def test_a_railway_takes_its_most_severe_zone_and_closes_at_the_outermost(tmp_path):
    write_vector(tmp_path / "r.gpkg", [shapely.LineString([(-900, 30), (900, 30)])], n=[1])
    (row,) = impact(tmp_path, TNT, roads=[{"path": "r.gpkg", "kind": "railway"}])["closures"]
    assert (row["kind"], row["zone"]) == ("railway", "blast_100")
    assert [GEOD.inv(*HOME, *point)[2] for point in row["points"]] == pytest.approx([tnt_reach_m(3)] * 2, abs=0.2)


def test_posts_stand_beyond_the_reach_of_any_wind(tmp_path):
    lines = shapely.linestrings([[(-3000, 20), (3000, 20)], [(-600, -3000), (-600, 3000)]])
    write_vector(tmp_path / "r.gpkg", lines, name=["Main", "Upwind"])
    found = impact(tmp_path, fixed(angle_deg=180), roads=[{"path": "r.gpkg", "name_field": "name"}])
    ((main,), (upwind,)), half_chord = (found["closures"], found["approaches"]), math.sqrt(1000**2 - 20**2)
    assert main["length_m"] == pytest.approx(half_chord, abs=0.5)
    assert np.array(main["points"]) == pytest.approx(np.array([at(-half_chord, 20), at(half_chord, 20)]), abs=5e-6)
    assert np.array(sorted(upwind["points"], key=lambda point: point[1])) == pytest.approx(
        np.array([at(-600, -800), at(-600, 800)]), abs=5e-6
    )
    assert (found["post_caution"], found["posts_missing"]) == (None, None)


@pytest.mark.parametrize(
    ("scenario", "is_safe"),
    [
        *((scenario, True) for scenario in (CHLORINE, TNT, POOL, BALL, PLUME, BLEVE)),
        (TNT | {"thresholds": [53]}, False),
        (POOL | {"thresholds": [13.9]}, False),
        # The zone of the threshold dose is drawn whatever the thresholds.
        (PLUME | {"thresholds": [58]}, True),
        (CHLORINE | {"hours": 0.05}, False),
    ],
)
def test_posts_carry_a_caution_where_harm_goes_on_beyond_the_zones(tmp_path, scenario, is_safe):
    write_vector(tmp_path / "r.gpkg", [shapely.LineString([(-90_000, 5), (90_000, 5)])], n=[1])
    assert (impact(tmp_path, scenario, roads=[{"path": "r.gpkg"}])["post_caution"] is None) == is_safe


def test_a_layer_of_roads_that_ends_in_the_danger_is_said_to_lack_posts(tmp_path):
    write_vector(tmp_path / "r.gpkg", [shapely.LineString([(-500, 20), (3000, 20)])], n=[1])
    assert "missing" in impact(tmp_path, fixed(angle_deg=180), roads=[{"path": "r.gpkg"}])["posts_missing"]


def test_roads_must_be_lines(tmp_path):
    write_vector(tmp_path / "r.gpkg", [shapely.box(0, 0, 9, 9)], n=[1])
    with pytest.raises(hazmap.InputError, match="not a line"):
        impact(tmp_path, roads=[{"path": "r.gpkg"}])


@pytest.mark.parametrize("scenario", [fixed(angle_deg=45), {"model": "fixed", "length_m": 1000, "width_m": 500}, PLUME])
@pytest.mark.parametrize("bearing", [0, 123])
def test_the_worst_wind_points_at_the_middle_of_the_most_people(tmp_path, scenario, bearing):
    def towards(degrees):
        return 600 * math.sin(math.radians(degrees)), 600 * math.cos(math.radians(degrees))

    layer = people_at(tmp_path, {towards(bearing - 4): 300, towards(bearing + 4): 300, towards(bearing + 150): 500})
    found = impact(tmp_path, scenario, population=[layer])["any_wind"]
    assert (found["people"], found["worst_people"]) == pytest.approx((1100, 600))
    assert found["worst_wind_from_deg"] == pytest.approx(bearing + 180, abs=0.5)


def test_the_circle_of_all_directions(tmp_path):
    write_vector(tmp_path / "d.gpkg", [shapely.box(-5000, -5000, 0, 5000)], name=["west"])
    keys = {"population": [even_raster(tmp_path)], "districts": {"path": "d.gpkg", "name_field": "name"}}
    found = impact(tmp_path, fixed(angle_deg=90), **keys)["any_wind"]
    assert (found["radius_m"], found["worst_people"]) == pytest.approx((1000, 250 * math.pi), 0.001)
    assert found["districts"] == pytest.approx(dict.fromkeys(["west", "Outside the districts"], 500 * math.pi), 0.001)
    assert [impact(tmp_path, other, **keys)["any_wind"] for other in (TNT, JET)] == [None, None]


def test_a_flood_in_a_v_shaped_valley(tmp_path):
    """Five kilometres down, the wave is 56/√56 = 7.48 m high, so the banks of 1 in 50 are under water for 374 m."""
    write_vector(tmp_path / "r.gpkg", [shapely.LineString([(0, -1200), (0, 1200)])], n=[1])
    write_vector(tmp_path / "f.gpkg", shapely.points([(3000, 50), (-1000, 200)]), name=["lower", "upper"])
    keys = {"sources": [dam()], "terrain": terrain(tmp_path), "population": [even_raster(tmp_path)]}
    keys["facilities"] = [{"path": "f.gpkg", "name_field": "name"}]
    buildings = houses(tmp_path, [(0, 0, 0), (0, 350, 0), (0, 420, 0)])
    found = impact(tmp_path, buildings=buildings, roads=[{"path": "r.gpkg"}], **keys)
    assert {row["grade"]: row["buildings"] for row in found["buildings"] if row["buildings"]} == {
        "strong": 1,
        "none": 1,
    }
    (road,) = found["closures"]
    assert (road["length_m"], len(road["points"])) == (pytest.approx(748, rel=0.02), 2)
    summary = study(tmp_path, **keys).summary["scenarios"]["a"]
    assert found["casualties"]["public"]["fatal"] == pytest.approx(summary["deaths"])
    assert [row["name"] for row in summary["facilities"]] == ["upper", "lower"]
    assert [row["distance_m"] for row in summary["facilities"]] == pytest.approx([4000, 8000], rel=0.001)
