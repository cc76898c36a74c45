"""RD 52.04.253-90 with `harm: dose`. Expected values are worked from its depth table and the normal distribution."""

import math
from statistics import NormalDist

import numpy as np
import pytest
import shapely
from pydantic import ValidationError
from scipy.integrate import quad

from hazmap.models.shapes import CutEllipse, Ellipse
from tests.helpers import footprint

PHI = NormalDist().cdf
INVERSION = {"wind_speed_m_s": 1, "stability": "inversion"}
# The table's row for 1 m/s, as far as these tests need it.
TONNES = [0.01, 0.05, 0.1, 0.5, 1, 3, 5, 10, 20, 30, 50, 70, 100]
DEPTHS_M = [380, 850, 1250, 3160, 4750, 9180, 12530, 19200, 29560, 38130, 52670, 65230, 81910]
ASPECT = 4 / math.pi * 0.081 * 4**0.2
CHLORINE_SLOPE = 0.92 * 2


def gas(mass_t=1, substance="chlorine", weather=INVERSION, **inputs):
    """A compressed gas under inversion is its own equivalent quantity, times K3."""
    inputs = {"harm": "dose", "phase": "gas", **inputs}
    return footprint("toxic_rd52", weather, substance=substance, mass_t=mass_t, **inputs)


def at(field, x, y=0):
    return float(field.at(np.array([float(x)]), np.array([float(y)]))[0])


def shapes(found):
    return {zone.name: zone.shape for zone in found.zones}


def warned(found):
    return {notice.code: notice.message.text("en") for notice in found.worksheet.notices}


def test_half_die_where_a_tenth_of_the_chlorine_would_reach_the_threshold():
    found = gas()
    assert list(shapes(found)) == ["dose_lethal", "actual", "possible"]
    assert shapes(found)["dose_lethal"].reach_m == pytest.approx(1250)
    assert found.values["lethal_depth_km"] == pytest.approx(1.25)
    for distance, doses in {380: 100, 1250: 10, 3160: 2, 4750: 1}.items():
        assert at(found.lethality, distance) == pytest.approx(PHI(CHLORINE_SLOPE * math.log(doses / 10)))
        assert found.effects(np.array([distance]), np.zeros(1))["dose_mg_min_m3"] == pytest.approx(600 * doses)


def test_the_dose_is_the_threshold_all_round_the_standards_ellipse_and_nothing_upwind():
    found, x = gas(), np.array([50.0, 1000, 2375, 4700])
    assert found.effects(x, ASPECT * np.sqrt(x * (4750 - x)))["dose_mg_min_m3"] == pytest.approx(600)
    assert at(found.lethality, 625, ASPECT * 625) == pytest.approx(0.5)
    assert (at(found.lethality, 0), at(found.lethality, -50)) == (1, 0)


def test_the_table_is_the_default_and_the_standards_zones_do_not_depend_on_the_rule():
    table = footprint("toxic_rd52", INVERSION, substance="chlorine", mass_t=1, phase="gas")
    assert at(table.lethality, 4700) == 0.35
    assert table.zones == gas().zones[1:]
    assert at(table.harm_rules.by_other().lethality, 1250) == pytest.approx(0.5)


@pytest.mark.parametrize("hours", [0.2, 4])
@pytest.mark.parametrize("stock", [False, True])
def test_lethality_rises_with_mass_and_without_jumps(hours, stock):
    x, y = (axis.ravel() for axis in np.meshgrid(np.geomspace(20, 30_000, 25), [0, 30, 200, 900]))

    def lethality(mass):
        amount = {"stock_t": {"chlorine": 1, "ammonia": mass}} if stock else {"substance": "chlorine", "mass_t": mass}
        found = footprint("toxic_rd52", INVERSION, harm="dose", hours=hours, indoors_pct=30, **amount)
        return found.lethality.at(x, y)

    steps = np.diff([lethality(mass) for mass in np.geomspace(0.01, 3000, 180)], axis=0)
    # A step of 7 % in mass moves the chance by about 0.05 at most, and by a little more at the table's columns.
    assert -1e-12 <= steps.min() <= steps.max() < 0.1


def test_behind_the_front_the_dose_is_the_whole_clouds_and_beyond_it_there_is_none():
    found = gas(10, hours=0.5)
    assert at(found.lethality, 1250) == pytest.approx(PHI(CHLORINE_SLOPE * math.log(10)))
    assert at(found.lethality, 2501) == 0
    assert list(shapes(found)) == ["dose_lethal", "actual", "dose_threshold", "possible"]
    assert [shape.reach_m for shape in shapes(found).values()] == pytest.approx([2500] * 4)
    assert "inferred_dose.behind_front" in str([notice.message.key for notice in found.worksheet.notices])
    assert shapes(found.early_moment.at_full_time())["dose_lethal"].reach_m == pytest.approx(4750)


@pytest.mark.parametrize(("width", "reach"), [(100, 1), (100, 400), (100, 999), (1000, 500), (2500, 1200)])
def test_a_cut_ellipse_is_the_ellipse_within_a_circle(width, reach):
    whole = shapely.affinity.scale(shapely.Point(500, 0).buffer(1, 20_000), 500, width / 2)
    expected = whole.intersection(shapely.Point(0, 0).buffer(reach, 500))
    shape = CutEllipse(Ellipse(1000, width), reach)
    assert shapely.Polygon(shape.outlines()[0]).is_valid
    assert shape.area_m2 == pytest.approx(expected.area, rel=3e-3)


@pytest.mark.parametrize("k8", [0.081, 0.002])
def test_the_rings_hold_the_lethal_area(k8):
    def lethality(length):
        tonnes = np.interp(length, DEPTHS_M, TONNES) if length > 380 else 0.01 * (length / 380) ** 2
        return PHI(CHLORINE_SLOPE * math.log(0.1 / tonnes))

    # An ellipse of length L has the area K8 N^0.2 L².
    expected = quad(lambda length: lethality(length) * 2 * k8 * 4**0.2 * length, 1, 9000, points=DEPTHS_M[:5])[0]
    radii = np.linspace(0, 6000, 601)
    rings = gas(coefficients={"k8": k8}).lethality.on_rings(radii, np.linspace(0, np.pi, 481))
    assert np.trapezoid(rings.mean(axis=1) * 2 * np.pi * radii, radii) == pytest.approx(expected, rel=3e-3)


def test_masks_spare_a_share_and_a_room_lets_in_a_share():
    # Half an hour in a room after a puff gives 1 − exp(−λ/2) of the dose. With 50 % in masks, the table harms 50 %.
    indoors = PHI(CHLORINE_SLOPE * math.log(1 - math.exp(-1)))
    found = gas(gas_masks_pct=50, indoors_pct=40, air_changes_per_h=2)
    assert at(found.indoor_lethality, 1250) == pytest.approx(0.5 * indoors, rel=2e-3)
    assert at(found.lethality, 1250) == pytest.approx(0.5 * (0.6 * 0.5 + 0.4 * indoors), rel=2e-3)
    assert shapes(found)["dose_lethal"].reach_m == pytest.approx(1250)


def test_in_calm_air_the_lethal_zone_is_a_circle():
    found = gas(weather=INVERSION | {"wind_speed_m_s": 0.5})
    assert found.drifts_any_way
    assert shapes(found)["dose_lethal"].area_m2 == pytest.approx(math.pi * 1250**2)


def test_hydrogen_sulphide_kills_beyond_the_standards_zone_and_says_so():
    # Its dose is that of as much chlorine, whatever K3 is: 15 mg·min/l where 2.5 t give 25 times 0.6.
    found = gas(2.5, "hydrogen_sulphide")
    reach = {name: shape.reach_m for name, shape in shapes(found).items()}
    assert (reach["dose_lethal"], reach["actual"]) == pytest.approx((1250, 1170))
    assert reach["dose_threshold"] == pytest.approx(np.interp(1.5, TONNES, DEPTHS_M))
    assert at(found.lethality, 1250) == pytest.approx(0.5)
    assert found.toxic.indoor_doses(np.array([1250.0]), 1e4) == pytest.approx(15, rel=1e-3)
    assert "beyond those zones" in warned(found)["lethal_at_edge"]
    assert "no upper bound" in warned(gas(2.5, "hydrogen_sulphide", harm="table"))["lethal_at_edge"]


def test_a_disputed_k3_does_not_move_the_lethal_zone():
    for own in ({"k3": 6}, {"k3": 0.25}):
        assert gas(4, "hydrogen_bromide", coefficients=own).values["lethal_depth_km"] == pytest.approx(1.25)


def test_what_is_lacking_is_unknown_and_named_until_the_user_gives_it():
    no_dose, no_probit = gas(1, "sulphur_dioxide"), gas(1, "fluorine")
    assert (no_dose.lethality, no_dose.values["lethal_depth_km"], no_probit.lethality) == (None, None, None)
    assert list(shapes(no_dose)) == ["actual", "possible"]
    assert "lethal_dose_mg_min_l" in warned(no_dose)["unknown_toxicity"]
    assert "dose_lethal" in shapes(no_probit)
    assert "Fluorine: no probit" in warned(no_probit)["unknown_toxicity"]
    own = {"threshold_dose_mg_min_l": 0.6, "lethal_dose_mg_min_l": 1.2, "probit_slope": 3}
    assert at(gas(1, "my gas", coefficients=own).lethality, 4750) == pytest.approx(PHI(3 * math.log(0.5)))


def test_a_lethal_dose_under_the_threshold_is_refused():
    with pytest.raises(ValidationError, match="must be above the threshold"):
        gas(coefficients={"lethal_dose_mg_min_l": 0.006})


def test_a_stocks_doses_add_and_one_unknown_substance_makes_them_unknown():
    # Qe = 20 K2 K3 K6 Q/d. Both dry in under an hour, so K6 is 1, and the lethal doses are 10 and 3.2/0.6 thresholds.
    own = {"k2": 0.1, "liquid_density_t_m3": 1}
    inputs = {"harm": "dose", "stock_coefficients": {"chlorine": own, "phosgene": own}}
    found = footprint("toxic_rd52", INVERSION, stock_t={"chlorine": 1, "phosgene": 0.8}, **inputs)
    assert found.values["lethal_depth_km"] == pytest.approx(3.16)
    assert at(found.lethality, 4750) == pytest.approx(PHI(CHLORINE_SLOPE * math.log(0.5)))
    unknown = footprint("toxic_rd52", INVERSION, stock_t={"chlorine": 1, "phosgene": 1, "acrolein": 1}, **inputs)
    assert unknown.lethality is None
    assert "Acrolein" in warned(unknown)["unknown_toxicity"]


def test_no_cloud_kills_nobody():
    found = gas(1, "hydrogen_cyanide", INVERSION | {"air_temp_c": -30}, phase=None)
    assert (found.zones, found.lethality.peak, found.values["lethal_depth_km"]) == ((), 0, 0)
