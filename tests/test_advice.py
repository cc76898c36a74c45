"""What to do about a toxic cloud, and the official classes."""

import math

import numpy as np
import pytest
import shapely

import hazmap
from hazmap.planning.classes import SCALE_OF_2007, emergency_scale
from hazmap.site.plan import Scale
from tests.helpers import at, codes, even_raster, fixed, footprint, lethal, study, write_raster, write_vector
from tests.test_floods import dam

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
    doses = footprint(**CHLORINE, weather=INVERSION).indoor_doses(np.array([4750.0, 1250.0]), 1.0)
    assert doses == pytest.approx([PUFF_INDOORS, 10 * PUFF_INDOORS], rel=1e-3)


def test_a_plumes_dose_is_set_beside_the_standards_threshold():
    plume = footprint("plume", substance="chlorine", rate_kg_s=1, duration_s=600)
    breathed = plume.effects(np.array([500.0]), np.zeros(1))["indoor_dose_mg_min_m3"]
    assert plume.indoor_doses(np.array([500.0]), 1.0) == pytest.approx(breathed / 600)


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
    assert [(row["name"], row["downwind"]) for row in found["shelters"]] == [("out", False), ("lee", True)]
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
    rows = {(row["name"], row["action"]): row["people"] for row in found["districts"]}
    assert (rows["town", "shelter_with_masks"], rows["village", "shelter"]) == (500, None)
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
    assert (emergency["scale"], "flooded ground is unknown" in emergency["reason"]) == ("municipal", True)


def test_unknown_people_need_an_unknown_number_of_buses(tmp_path):
    plan = planned(tmp_path, population=[]).summary["plan"]
    found = plan["scenarios"]["a"]["advice"]
    assert {found[key] for key in ("buses", "gas_masks", "beds", "places_lacking")} == {None}
    assert set(found["people_by_action"].values()) == {None}
    assert plan["scenarios"]["a"]["emergency"]["scale"] is plan["chemical"]["hazard_class"] is None
    assert plan["register"][0]["hazard_class"] is None


@pytest.mark.parametrize(
    ("hurt", "roubles", "ground", "scale"),
    [
        (10, 1e5, {"within_site": True}, "local"),
        (10, 1e5, {}, "municipal"),
        (11, 0, {"within_site": True}, "municipal"),
        (50, 5e6, {"settlements": 2}, "intermunicipal"),
        (0, 5.1e6, {"within_site": True}, "regional"),
        (500, 0, {"regions": 2}, "interregional"),
        (501, 0, {}, "federal"),
    ],
)
def test_the_scale_of_an_emergency(hurt, roubles, ground, scale):
    ground = {"within_site": False, "settlements": 1, "regions": 1} | ground
    assert emergency_scale(Scale(as_of="2007", **SCALE_OF_2007), hurt, roubles, **ground) == scale


def test_the_register_and_a_users_own_limits(tmp_path):
    outline = [at(x, y) for x, y in ((-500, -500), (500, -500), (500, 500), (-500, 500))]
    scale = {"as_of": "2030", **SCALE_OF_2007, "local_people": 40}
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
