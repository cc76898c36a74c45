"""What to do about a toxic cloud, and the official classes."""

import math

import numpy as np
import pytest
import shapely

import hazmap
from hazmap.emergency.classes import LIMITS_OF_2024
from tests.accidents.test_floods import dam
from tests.helpers import (
    GEOD,
    HOME,
    at,
    codes,
    even_raster,
    fixed,
    footprint,
    lethal,
    message,
    study,
    write_raster,
    write_vector,
)

# A compressed gas makes only a primary cloud: in inversion, 1 t of chlorine reaches 4.75 km at 1 m/s.
CHLORINE = {"model": "toxic_rd52", "substance": "chlorine", "mass_t": 1, "phase": "gas"}
INVERSION = {"stability": "inversion", "wind_speed_m_s": 1}
PUFF_INDOORS = 1 - math.exp(-0.5)


def planned(folder, *scenarios, weather=INVERSION, plan=(), **keys):
    keys = {"population": [even_raster(folder)], **keys}
    return study(folder, *(scenarios or [CHLORINE]), weather=weather, plan=dict(plan), **keys)


def advice(result):
    return result.summary["plan"]["scenarios"]["a"]["advice"]


def points(folder, name, key, **places):
    shapes = [shapely.Point(east, north) for east, north, _ in places.values()]
    columns = {"name": list(places), "count": [count for _, _, count in places.values()]}
    return [{"path": write_vector(folder / name, shapes, **columns)["path"], "name_field": "name", key: "count"}]


def test_the_dose_is_the_depth_table_read_backwards():
    # The table has 1.25 km for 0.1 t, so 1 t gives ten threshold doses there.
    doses = footprint(**CHLORINE, weather=INVERSION).toxic.indoor_doses(np.array([4750.0, 1250.0]), 1.0)
    assert doses == pytest.approx([PUFF_INDOORS, 10 * PUFF_INDOORS], rel=1e-3)


def test_a_plumes_dose_is_set_beside_the_standards_threshold():
    plume = footprint("plume", substance="chlorine", rate_kg_s=1, duration_s=600)
    breathed = plume.effects(np.array([500.0]), np.zeros(1))["indoor_dose_mg_min_m3"]
    assert plume.toxic.indoor_doses(np.array([500.0]), 1.0) == pytest.approx(breathed / 600)


@pytest.mark.slow
def test_each_facility_gets_the_first_action_that_fits(tmp_path):
    schools = points(tmp_path, "s.gpkg", "people_field", near=(500, 0, 100), flank=(100, -4600, 20), far=(4600, 10, 7))
    plan = {"warning_min": 5, "facility_gathering_min": 5, "walking_km_h": 5, "tolerable_doses": 0.01}
    rows = {row["name"]: row for row in advice(planned(tmp_path, facilities=schools, plan=plan))["facilities"]}
    assert [rows[name]["action"] for name in ("near", "flank", "far")] == ["shelter_with_masks", *["evacuate"] * 2]
    way = math.sqrt(4750**2 - 100**2) - 4600
    figures = [rows["flank"][key] for key in ("way_out_m", "way_out_deg", "leaving_h", "arrival_h", "people")]
    assert figures == pytest.approx([way, 180, 10 / 60 + way / 5000, math.hypot(100, 4600) / 5000, 20], rel=0.005)
    assert rows["far"]["way_out_deg"] == 0
    assert advice(planned(tmp_path, facilities=schools))["facilities"][-1]["action"] == "shelter"


def test_in_calm_air_the_actions_are_rings(tmp_path):
    shelters = points(
        tmp_path, "p.gpkg", "capacity_field", inside=(100, 0, 999), out=(-5500, 0, 300), lee=(5000, 0, 200)
    )
    # The table has 3.16 km for 0.5 t. The front takes r/5 h, and leaving 20 min + (4.75 − r)/10.
    plan = {"tolerable_doses": 2 * PUFF_INDOORS, "walking_km_h": 10, "bus_seats": 50, "by_bus_pct": 50}
    found = advice(planned(tmp_path, weather=INVERSION | {"wind_speed_m_s": 0}, plan=plan, shelters=shelters))
    trapped, moved, everyone = (1000 * math.pi * km**2 for km in ((1 / 3 + 0.475) / 0.3, 3.16, 4.75))
    expected = {"shelter_with_masks": trapped, "evacuate": moved - trapped, "shelter": everyone - moved}
    assert found["people_by_action"] == pytest.approx(expected, abs=everyone / 1000)
    assert [(row["name"], row["downwind"]) for row in found["shelters"]] == [("lee", False), ("out", False)]
    needs = [found[key] for key in ("shelter_capacity", "places_lacking", "buses", "gas_masks")]
    assert needs == pytest.approx([500, moved - 500, moved / 100, everyone], rel=0.004)
    # Of those in the ellipse, K8 G² N^0.2, two fifths are moderately or severely hurt.
    assert found["beds"] == pytest.approx(0.4 * 1000 * 0.081 * 4.75**2 * 4**0.2, rel=0.003)


def named(folder, **shapes):
    return {"path": write_vector(folder / "d.gpkg", shapes.values(), name=list(shapes))["path"], "name_field": "name"}


def test_districts_parts_add_up_and_give_their_classes(tmp_path):
    districts = named(tmp_path, north=shapely.box(-6e3, 0, 6e3, 6e3), edge=shapely.box(-6e3, -6e3, 6e3, -4e3))
    result = planned(tmp_path, districts=districts)
    half_circle = 500 * math.pi * 4.75**2
    rows = advice(result)["districts"]
    assert sum(row["people"] for row in rows) == pytest.approx(half_circle, rel=1e-3)
    assert sum(row["people"] for row in rows if row["name"] == "north") == pytest.approx(half_circle / 2, rel=1e-3)
    # From the source, the way across the wind is the whole radius.
    assert max(row["way_out_m"] for row in rows if row["name"] == "north") == pytest.approx(4750, rel=1e-3)
    chemical = result.summary["plan"]["chemical"]
    segment = 4.75**2 * math.acos(4 / 4.75) - 4 * math.sqrt(4.75**2 - 16)
    assert [(row["share"], row["hazard_class"]) for row in chemical["districts"]] == [
        (pytest.approx(half_circle / 72_000, rel=1e-3), 2),
        (pytest.approx(segment / 24, rel=1e-3), 3),
    ]
    assert chemical["hazard_class"] == 3
    assert {"assumed_norms", "dated_limits"} <= set(codes(result))


def test_a_district_beyond_the_population_layer_still_gets_its_advice(tmp_path):
    # The layer ends 1 km from the source, and sheltering is enough only from about 3 km.
    near = write_raster(tmp_path / "near.tif", np.full((20, 20), 10))
    districts = named(tmp_path, town=shapely.box(-500, -500, 500, 500), village=shapely.box(4000, -200, 4400, 200))
    found = advice(planned(tmp_path, population=[near], districts=districts))
    rows = {(row["name"], row["action"], row["way_out_deg"]): row["people"] for row in found["districts"]}
    assert [rows["town", "shelter_with_masks", bearing] for bearing in (0, 180)] == [250, 250]
    assert rows["village", "shelter", 0] is None
    assert found["people_by_action"]["shelter"] is None
    assert (found["gas_masks"], found["buses"]) == (2000, 50)


def test_buses_are_unknown_where_no_layer_holds_those_who_must_leave(tmp_path):
    far = write_vector(tmp_path / "far.gpkg", [shapely.box(4000, -200, 4400, 200)], n=[70])
    found = advice(planned(tmp_path, population=[far]))
    assert (found["people_by_action"]["shelter"], found["buses"]) == (70, None)


def test_a_house_on_a_border_is_advised_once(tmp_path):
    homes = write_vector(tmp_path / "h.gpkg", shapely.points([(0, 4000), (500, 4000)]), n=[10, 100])
    line = [at(500, north) for north in (3000, 4000, 5000)]
    sides = [shapely.Polygon([*line, at(east, 5000), at(east, 3000)]) for east in (-500, 1500)]
    path = write_vector(tmp_path / "d.gpkg", sides, crs="EPSG:4326", name=["west", "east"])["path"]
    keys = {"population": [homes], "districts": {"path": path, "name_field": "name"}}
    rows = advice(planned(tmp_path, weather=INVERSION | {"wind_from_deg": 180}, **keys))["districts"]
    assert sum(row["people"] or 0 for row in rows) == 110


def test_a_flood_with_no_terrain_is_not_said_to_stay_within_the_site(tmp_path):
    outline = [at(x, y) for x, y in ((-50, -50), (50, -50), (50, 50), (-50, 50))]
    result = planned(tmp_path, sources=[dam(damage_rub=1000)], plan={"outline": outline})
    emergency = result.summary["plan"]["scenarios"]["a"]["emergency"]
    assert (emergency["scale"], "reached is unknown" in emergency["reason"]) == ("municipal", True)


def test_unknown_people_need_an_unknown_number_of_buses(tmp_path):
    plan = planned(tmp_path, population=[]).summary["plan"]
    found = plan["scenarios"]["a"]["advice"]
    assert {found[key] for key in ("buses", "gas_masks", "beds", "places_lacking")} == {None}
    assert set(found["people_by_action"].values()) == {None}
    assert plan["scenarios"]["a"]["emergency"]["scale"] is plan["chemical"]["hazard_class"] is None
    assert plan["register"][0]["hazard_class"] is None


def test_the_register_and_a_users_own_limits(tmp_path):
    outline = [at(x, y) for x, y in ((-500, -500), (500, -500), (500, 500), (-500, 500))]
    scale = {**LIMITS_OF_2024.model_dump(), "as_of": "2030", "local_people": 40}
    scenarios = [
        lethal(100, cause="Rust", countermeasures="Paint"),
        fixed(100, id="b"),
        fixed(9, id="c", hazard_class=1),
    ]
    result = planned(tmp_path, *scenarios, plan={"outline": outline, "scale": scale})
    plan = result.summary["plan"]
    # 31 people live within 100 m.
    assert plan["scenarios"]["a"]["emergency"]["scale"] == "local"
    assert [row["hazard_class"] for row in plan["register"]] == [4, 3, 1]
    assert (plan["register"][0]["cause"], plan["register"][0]["countermeasures"]) == ("Rust", "Paint")
    assert "dated_limits" not in codes(result)
    with pytest.raises(hazmap.InputError, match="must grow"):
        planned(tmp_path, plan={"scale": scale | {"local_people": 60}})


@pytest.mark.parametrize("wind_from_deg", [270, 45, 0])
def test_each_side_of_a_district_leaves_away_from_the_axis(tmp_path, wind_from_deg):
    def downwind(along, right):
        turn = math.radians(wind_from_deg + 180)
        return along * math.sin(turn) + right * math.cos(turn), along * math.cos(turn) - right * math.sin(turn)

    homes = write_vector(tmp_path / "h.gpkg", shapely.points([downwind(500, 80), downwind(600, -50)]), n=[586, 562])
    keys = {"population": [homes], "districts": named(tmp_path, town=shapely.box(-900, -900, 900, 900))}
    rows = advice(planned(tmp_path, weather=INVERSION | {"wind_from_deg": wind_from_deg}, **keys))["districts"]
    right, left = (wind_from_deg + 270) % 360, (wind_from_deg + 90) % 360
    assert {row["way_out_deg"]: row["people"] for row in rows if row["people"]} == {right: 586, left: 562}
    for row in rows:
        bearing = GEOD.inv(*HOME, *row["location"])[0]
        assert math.cos(math.radians(bearing - row["way_out_deg"])) > 0


def test_a_side_is_named_by_the_compass_and_a_house_on_the_axis_is_advised_once(tmp_path):
    homes = write_vector(tmp_path / "h.gpkg", shapely.points([(0, 500), (90, 600), (-90, 600)]), n=[100, 10, 1])
    rows = advice(planned(tmp_path, weather=INVERSION | {"wind_from_deg": 180}, population=[homes]))["districts"]
    sides = {row["side"]: row for row in rows if row["people"]}
    assert sum(row["people"] for row in sides.values()) == 111
    assert sides["east of the cloud's axis"]["way_out"].startswith("Leave to the east, across the wind")
    assert sides["west of the cloud's axis"]["way_out_deg"] == 270


def test_in_calm_air_nobody_is_sent_past_the_source(tmp_path):
    places = {0: (0, 400), 90: (400, 30), 225: (-300, -280)}
    homes = write_vector(tmp_path / "h.gpkg", shapely.points(list(places.values())), n=[1, 2, 3])
    calm = INVERSION | {"wind_speed_m_s": 0, "wind_from_deg": 17}
    rows = advice(planned(tmp_path, weather=calm, population=[homes]))["districts"]
    assert {round(row["way_out_deg"]): row["people"] for row in rows if row["people"]} == {0: 1, 90: 2, 225: 3}


def test_a_school_across_the_axis_leaves_by_the_side_of_its_middle(tmp_path):
    path = write_vector(tmp_path / "s.gpkg", [shapely.box(1000, -10, 1001, 90)], name=["school"])["path"]
    (row,) = advice(planned(tmp_path, facilities=[{"path": path, "name_field": "name"}]))["facilities"]
    assert (row["way_out_deg"], row["way_out_m"]) == pytest.approx((0, math.sqrt(4750**2 - 1000**2) + 10), abs=2)


def test_shelters_far_beyond_the_zones_are_named_and_not_counted(tmp_path):
    places = {"close": (-300, 50, 1), "upwind": (-9000, -50, 20), "abroad": (0, -140_000, 500)}
    shelters = points(tmp_path, "p.gpkg", "capacity_field", **places)
    result = planned(tmp_path, shelters=shelters)
    assert [(row["name"], row["within_reach"], row["side"]) for row in advice(result)["shelters"]] == [
        ("upwind", False, "south of the cloud's axis"),
        ("close", True, "north of the cloud's axis"),
    ]
    assert advice(result)["shelter_capacity"] == 21
    assert "abroad" in message(result, "layer_far_away")
    allowed = planned(tmp_path, shelters=shelters, plan={"shelters_within_km": 150})
    assert (advice(allowed)["shelter_capacity"], "layer_far_away" in codes(allowed)) == (521, False)


def test_another_towns_shelters_leave_the_places_unknown(tmp_path):
    found = advice(planned(tmp_path, shelters=points(tmp_path, "p.gpkg", "capacity_field", far=(0, -140_000, 500))))
    assert (found["shelters"], found["shelter_capacity"], found["places_lacking"]) == ([], None, None)


@pytest.mark.parametrize(
    ("scenario", "plan", "is_used"),
    [
        (fixed(), {"walking_km_h": 3}, False),
        (CHLORINE, {"walking_km_h": 3}, True),
        (CHLORINE, {"shelters_within_km": 5}, False),
        (CHLORINE, {"staff_gas_masks_pct": 90}, False),
        (CHLORINE, {"districts_are_municipalities": True}, False),
        (fixed(), {"regions": 2}, True),
    ],
)
def test_a_key_of_the_plan_that_changes_nothing_warns(tmp_path, scenario, plan, is_used):
    (key,) = plan
    assert (f"plan.{key}" in message(planned(tmp_path, scenario, plan=plan), "unused_input")) != is_used


def test_shelters_that_nobody_is_sent_to_warn(tmp_path):
    shelters = points(tmp_path, "p.gpkg", "capacity_field", club=(-2000, 0, 500))
    for result in (study(tmp_path, CHLORINE, shelters=shelters), planned(tmp_path, fixed(), shelters=shelters)):
        assert "Not used: shelters." in message(result, "unused_input")


def test_an_early_moment_does_not_make_a_building_or_a_shelter_safe(tmp_path):
    spill = {"model": "toxic_rd52", "substance": "chlorine", "mass_t": 1}
    keys = {
        "facilities": points(tmp_path, "s.gpkg", "people_field", school=(2000, 500, 100)),
        "shelters": points(tmp_path, "p.gpkg", "capacity_field", later=(4000, 0, 500), lee=(9000, 0, 70)),
    }
    early, whole = (planned(tmp_path, spill | hours, **keys) for hours in ({"hours": 0.5}, {}))
    (first,), (last,) = advice(early)["facilities"], advice(whole)["facilities"]
    figures = ("action", "indoor_doses", "way_out_m")
    assert [first[key] for key in figures] == pytest.approx([last[key] for key in figures])
    assert [(row["name"], row["downwind"]) for row in advice(early)["shelters"]] == [("lee", True)]
    # The front moves at 5 km/h.
    assert sum(advice(early)["people_by_action"].values()) == pytest.approx(500 * math.pi * 2.5**2, rel=1e-3)
    assert {"plan_cut_by_hours", "cloud_travels_on"} & set(codes(early)) == {"plan_cut_by_hours", "cloud_travels_on"}
    assert "early moment" in early.summary["plan"]["chemical"]["reason"]
    assert not {"plan_cut_by_hours", "cloud_travels_on"} & set(codes(whole))


def test_nobody_is_evacuated_by_a_step_across_the_sectors_straight_edge(tmp_path):
    """Along that edge the cloud takes r/5 h, and leaving 1/3 + (4.75 − r)/4 h. They are equal at 3.38 km."""
    area = shapely.geometry.shape(advice(planned(tmp_path, plan={"tolerable_doses": 0.01}))["areas"]["evacuate"])
    nearest_m = min(GEOD.inv(*HOME, *corner)[2] for corner in shapely.get_coordinates(area))
    assert nearest_m == pytest.approx(1000 * (1 / 3 + 4.75 / 4) / (1 / 5 + 1 / 4), rel=0.01)
