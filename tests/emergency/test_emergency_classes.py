"""An emergency's class by Decree 304: its limits of 2024, its ground, and the losses that count."""

import pytest
import shapely

from hazmap.emergency.classes import LIMITS_OF_2024, emergency_scale
from tests.emergency.test_advice import CHLORINE, named, planned
from tests.helpers import at, codes, fixed, lethal, message, write_vector
from tests.losses.test_losses import DATED, NO_LOSSES


def square(half_m):
    return [at(x * half_m, y * half_m) for x, y in ((-1, -1), (1, -1), (1, 1), (-1, 1))]


def emergency(result):
    return result.summary["plan"]["scenarios"]["a"]["emergency"]


@pytest.mark.parametrize(
    ("hurt", "roubles", "ground", "scale"),
    [
        (10, 360_000, {"within_site": True}, "local"),
        (10, 360_001, {"within_site": True}, "municipal"),
        (10, 1e5, {}, "municipal"),
        (11, 0, {"within_site": True}, "municipal"),
        (50, 18e6, {}, "municipal"),
        (50, 18e6, {"municipalities": 2}, "intermunicipal"),
        (0, 18.1e6, {"within_site": True}, "regional"),
        (51, 1e6, {}, "regional"),
        (500, 1.8e9, {}, "regional"),
        (1, 0, {"regions": 2}, "interregional"),
        (20, 0, {"regions": 2, "within_site": True}, "municipal"),
        (501, 0, {}, "federal"),
        (0, 1.81e9, {}, "federal"),
    ],
)
def test_the_scale_of_an_emergency(hurt, roubles, ground, scale):
    ground = {"within_site": False, "municipalities": 1, "regions": 1} | ground
    assert emergency_scale(LIMITS_OF_2024, hurt, roubles, **ground) == scale


def test_the_limits_carry_their_date(tmp_path):
    result = planned(tmp_path, fixed(50, damage_rub=15e6))
    assert emergency(result)["scale"] == "municipal"
    assert "11 September 2024" in {norm["key"]: norm["value"] for norm in result.summary["plan"]["norms"]}["as_of"]
    assert "indexed" in message(result, "dated_limits")


def test_only_municipalities_make_an_emergency_intermunicipal(tmp_path):
    halves = named(tmp_path, west=shapely.box(-500, -500, 0, 500), east=shapely.box(0, -500, 500, 500))
    villages = planned(tmp_path, lethal(100), districts=halves, plan={"districts_are_settlements": True})
    assert emergency(villages)["scale"] == "municipal"
    assert "districts_are_settlements" in message(villages, "unused_input")
    plan = {"districts_are_municipalities": True}
    assert emergency(planned(tmp_path, lethal(100), districts=halves, plan=plan))["scale"] == "intermunicipal"
    one = named(tmp_path, town=shapely.box(-500, -500, 50, 500))
    assert emergency(planned(tmp_path, lethal(100), districts=one, plan=plan))["scale"] == "intermunicipal"
    assert emergency(planned(tmp_path, lethal(40), districts=one, plan=plan))["scale"] == "municipal"


def test_the_sanitary_zone_sets_the_chemical_class_and_not_the_local_one(tmp_path):
    nobody = write_vector(tmp_path / "h.gpkg", [shapely.box(-6000, -6000, 6000, 6000)], n=[0])
    result = planned(tmp_path, population=[nobody], plan={"outline": square(100), "sanitary_outline": square(5000)})
    assert (emergency(result)["scale"], result.summary["plan"]["chemical"]["hazard_class"]) == ("municipal", 4)


def test_payments_to_people_are_no_part_of_the_damage(tmp_path):
    losses = NO_LOSSES | {
        "repairs": [{"name": "tank", "cost_rub": 10e6}],
        "other_nature": [{"name": "fish", "cost_rub": 5e6}],
        "killed": [{"funeral_rub": 30e6, "wage_rub_month": 0}],
    }
    found = emergency(planned(tmp_path, fixed(10, losses=losses), prices=DATED))
    assert (found["scale"], "15,000,000 roubles" in found["reason"]) == ("municipal", True)
    losses["response"] = [{"name": "foam", "cost_rub": 4e6}]
    found = emergency(planned(tmp_path, fixed(10, losses=losses), prices=DATED))
    assert (found["scale"], "19,000,000 roubles, and the class graver" in found["reason"]) == ("municipal", True)


def test_the_plan_names_the_gravest_class_and_those_that_are_unknown(tmp_path):
    scenarios = lethal(100), fixed(10, id="costly", damage_rub=1e8), fixed(500, id="open", lethality=None)
    result = planned(tmp_path, *scenarios)
    gravest = result.summary["plan"]["emergency"]
    assert (gravest["scenario"], gravest["scale"]) == ("costly", "regional")
    assert gravest["reason"].endswith("may be graver, for: open.")
    assert "unused_input" not in codes(result)


def test_a_class_says_that_another_wind_may_raise_it(tmp_path):
    homes = write_vector(tmp_path / "h.gpkg", shapely.points([(500, 0), (-500, 0), (0, 9000)]), n=[5, 3000, 1])
    reason = emergency(planned(tmp_path, CHLORINE, weather={"wind_speed_m_s": 2}, population=[homes]))["reason"]
    assert ("another puts 3,000 people" in reason, "upper bound" in reason) == (True, True)
