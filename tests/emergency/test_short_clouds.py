"""The casualties and the advice for a cloud that is strong but soon gone, or whose levels of harm are not known."""

import numpy as np
import pytest

from hazmap.emergency.protection import Protection
from hazmap.site.plan import Plan
from tests.frequency.test_event_trees import item
from tests.helpers import footprint, message, study

DRUM = {"substance": "chlorine", "mass_kg": 960, "hole_mm": 25, "concentration_zones": False}
PEOPLE = {"population": [{"per_km2": 1000}], "plan": {}}
CHLORINE_AEGL_2_MG_M3 = 5.8


@pytest.mark.parametrize("substance", ["chlorine", "ammonia"])
def test_no_more_are_hurt_than_breathe_the_threshold_dose(tmp_path, substance):
    result = study(tmp_path, {"model": "leak", **DRUM, "substance": substance}, **PEOPLE)
    hurt = result.summary["plan"]["scenarios"]["a"]["casualties"]["public"]
    assert hurt["fatal"] + hurt["severe"] == pytest.approx(hurt["people"], rel=0.03)


def test_the_way_out_ends_where_the_peak_is_bearable():
    cloud = footprint("leak", **DRUM)
    x = np.array([200.0, 600.0, 1200.0])
    way = Protection(cloud, Plan()).prospect(x, 0 * x, 10).way_out_m
    assert cloud.effects(x, way)["concentration_mg_m3"] == pytest.approx(CHLORINE_AEGL_2_MG_M3, rel=0.15)


def test_a_poison_with_no_known_level_leaves_its_people_unknown(tmp_path):
    result = study(tmp_path, {"model": "leak", "substance": "benzene", "mass_kg": 960}, **PEOPLE)
    scenario = result.summary["scenarios"]["a"]
    assert scenario["people"] is None
    assert scenario["deaths"] > 0
    assert result.summary["plan"]["register"][0]["hazard_class"] is None


def test_ammonias_short_and_dull_jets_are_doubted(tmp_path):
    vessel = {"kind": "pressure_vessel", "substance": "ammonia", "phase": "liquefied_gas", "volume_m3": 3.5}
    vessel |= {"fill_share": 0.8, "surface": "concrete", "space_class": 3, "relief_overpressure_kpa": 1800}
    text = message(study(tmp_path, sources=item(vessel)), "assumed")
    assert "burning jet to be steady" in text
    assert "no soot" in text
