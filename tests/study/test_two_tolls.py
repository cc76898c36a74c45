"""Whole studies of RD 52.04.253-90 by dose, and the two tolls side by side."""

import math

import numpy as np
import pytest
import shapely
from scipy.integrate import quad

from tests.export.test_report import pages, report, sheet
from tests.helpers import EVEN_ROSE, at, codes, even_raster, message, receptors, site_data, study, write_vector
from tests.models.test_toxic_dose import CHLORINE_SLOPE, DEPTHS_M, INVERSION, PHI, TONNES

pytestmark = pytest.mark.slow

GAS = {"model": "toxic_rd52", "substance": "chlorine", "mass_t": 1, "phase": "gas", "frequency_per_year": 1e-4}
BY_DOSE = GAS | {"harm": "dose"}
# An ellipse of length L m holds this many times L² people, at 1000 per km².
PER_M2 = 0.081 * 4**0.2 / 1000
IN_ELLIPSE = PER_M2 * 4750**2


def dead_by_dose():
    def lethality(length):
        tonnes = np.interp(length, DEPTHS_M, TONNES) if length > 380 else 0.01 * (length / 380) ** 2
        return PHI(CHLORINE_SLOPE * math.log(0.1 / tonnes))

    return quad(lambda length: lethality(length) * 2 * PER_M2 * length, 1, 6000, points=DEPTHS_M[:5])[0]


def village(folder, east, north=0, **keys):
    return write_vector(folder / f"at{abs(east)}.gpkg", [shapely.Point(east, north)], people=[100]) | keys


def tolls(result):
    found = result.summary["scenarios"]["a"]["tolls"]
    return found["deaths_by_table"], found["deaths_by_dose"]


@pytest.mark.parametrize("harm", ["table", "dose"])
def test_both_tolls_are_given_whichever_is_chosen(tmp_path, harm):
    result = study(tmp_path, GAS | {"harm": harm}, weather=INVERSION, population=[even_raster(tmp_path)])
    own = result.summary["scenarios"]["a"]
    assert tolls(result) == pytest.approx((0.35 * IN_ELLIPSE, dead_by_dose()), rel=5e-3)
    assert own["deaths"] == own["tolls"][f"deaths_by_{harm}"]
    assert own["is_upper_bound"] == ("harm: dose" in message(result, "flat_lethality")) == (harm == "table")


def test_close_to_the_source_the_dose_kills_more_than_the_table(tmp_path):
    result = study(tmp_path, GAS, weather=INVERSION, population=[village(tmp_path, 30)])
    assert tolls(result) == pytest.approx((35, 100), rel=0.01)
    assert "about 100 people would die, and by the table only 35" in message(result, "dose_exceeds_table")


def test_those_over_the_threshold_who_survive_are_hurt(tmp_path):
    result = study(tmp_path, BY_DOSE, weather=INVERSION, population=[even_raster(tmp_path)], plan={})
    found, hurt = result.summary["plan"]["scenarios"]["a"]["casualties"]["public"], IN_ELLIPSE - dead_by_dose()
    expected = [dead_by_dose(), hurt * 40 / 65, hurt * 25 / 65]
    assert [found["fatal"], found["severe"], found["light"]] == pytest.approx(expected, rel=0.01)


def test_staff_have_their_own_masks(tmp_path):
    layers = [village(tmp_path, 1250), village(tmp_path, 30, group="staff")]
    plan = {"staff_gas_masks_pct": 100}
    result = study(tmp_path, BY_DOSE | {"gas_masks_pct": 50}, weather=INVERSION, population=layers, plan=plan)
    found = result.summary["plan"]["scenarios"]["a"]["casualties"]
    assert (found["public"]["fatal"], found["staff"]["fatal"]) == pytest.approx((25, 10), rel=0.01)
    assert "unused_input" not in codes(result)


def test_in_calm_air_the_cloud_drifts_the_worst_way(tmp_path):
    keys = {"population": [village(tmp_path, -1250)], "receptors": receptors(west=(-1250, 0)), "plan": {}}
    summary = study(tmp_path, BY_DOSE, weather=INVERSION | {"wind_speed_m_s": 0}, **keys).summary
    assert summary["receptors"]["west"]["effects"]["a"]["lethality"] == pytest.approx(0.5, rel=1e-3)
    assert summary["scenarios"]["a"]["deaths"] == pytest.approx(50, rel=0.01)
    assert summary["plan"]["scenarios"]["a"]["casualties"]["public"]["fatal"] == pytest.approx(50, rel=0.01)


@pytest.mark.parametrize("harm", ["table", "dose"])
def test_an_unknown_toll_is_null_beside_a_known_one(tmp_path, harm):
    scenario = GAS | {"substance": "formaldehyde", "harm": harm}
    result = study(tmp_path, scenario, weather=INVERSION, population=[village(tmp_path, 1250)], plan={})
    assert tolls(result) == (pytest.approx(35), None)
    assert "Formaldehyde" in result.summary["scenarios"]["a"]["tolls"]["dose_basis"]
    assert ({"unknown_toxicity", "unknown_lethality"} <= set(codes(result))) == (harm == "dose")


def test_with_no_people_both_tolls_are_unknown(tmp_path):
    assert tolls(study(tmp_path, BY_DOSE)) == (None, None)


def test_deaths_beyond_the_standards_zone_are_not_lost_under_the_table(tmp_path):
    scenario = GAS | {"substance": "hydrogen_sulphide", "mass_t": 2.5}
    layer = write_vector(tmp_path / "two.gpkg", [shapely.Point(1250, 0), shapely.Point(0, 300)], people=[100, 1])
    assert tolls(study(tmp_path, scenario, weather=INVERSION, population=[layer])) == pytest.approx((0, 50), rel=0.02)


@pytest.mark.parametrize(
    ("keys", "by_dose"), [({}, 50), ({"harm": "dose"}, 50), ({"harm": "dose", "substance": "formaldehyde"}, None)]
)
def test_a_route_has_both_tolls_at_its_worst_place(tmp_path, keys, by_dose):
    scenario = {key: value for key, value in GAS.items() if key != "frequency_per_year"} | keys
    scenario |= {"id": "a", "frequency_per_km_year": 1e-5}
    sources = [{"id": "line", "route": [at(0, -500), at(0, 500)], "scenarios": [scenario]}]
    result = study(tmp_path, weather=INVERSION, population=[village(tmp_path, 1250)], sources=sources)
    assert tolls(result) == (pytest.approx(35), by_dose and pytest.approx(by_dose, rel=0.02))


def test_trials_and_the_risk_follow_the_dose(tmp_path):
    trials = {"trials": 100, "uncertain": {"a": {"gas_masks_pct": [50, 50]}}}
    keys = {"population": [even_raster(tmp_path)], "climate": {"rose": EVEN_ROSE}, "monte_carlo": trials}
    summary = study(tmp_path, BY_DOSE, weather=INVERSION, **keys).summary
    assert summary["risk"]["collective_per_year"] == pytest.approx(1e-4 * dead_by_dose(), rel=0.01)
    assert summary["monte_carlo"]["deaths"]["mean"] == pytest.approx(dead_by_dose() / 2, rel=0.01)


def test_the_report_gives_both_tolls_and_the_weather(tmp_path):
    data = site_data(BY_DOSE, weather=INVERSION, population=[even_raster(tmp_path)])
    folder = report(tmp_path, data, "--lang", "en")
    (row,) = sheet(folder, "Two tolls")
    assert [cell.value for cell in row[1:3]] == pytest.approx([0.35 * IN_ELLIPSE, dead_by_dose()], rel=5e-3)
    assert "same cloud and the same people" in sheet(folder, "Why they differ")[0][1].value
    text = " ".join(" ".join(pages(folder)).split())
    assert text.count("The two tolls are of the same cloud") == 1
    assert "planning weather of RD 52.04.253-90" in text
