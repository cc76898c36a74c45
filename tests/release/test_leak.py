"""A vessel's failure: closed forms, the figures of a separate prototype, and the balance of mass."""

import math

import numpy as np
import pytest
from scipy.integrate import solve_ivp

from hazmap.inputs.errors import InputError
from hazmap.models.leak import Leak
from hazmap.release.boiling_pool import BoilingPool
from hazmap.release.building import Building
from hazmap.release.pieces import steady_pieces
from hazmap.release.source_term import Flow, SourceTerm
from hazmap.release.spray import Spray
from hazmap.substances.fluids import find_fluid
from hazmap.text.worksheet import Worksheet
from hazmap.weather import Weather

AIR = Weather(3, 20, "isothermy")
DRUM = {"substance": "chlorine", "mass_kg": 960}


def losses(weather=AIR, **inputs):
    sheet = Worksheet()
    return Leak(**DRUM | inputs)._release(weather, sheet).losses(weather, sheet), sheet


def warnings(sheet):
    return [notice.message.key.removeprefix("warning.") for notice in sheet.notices]


def step(sheet, symbol):
    return next(each.value for each in sheet.steps if each.symbol == symbol)


def test_a_tank_drains_in_torricellis_time():
    """Its mean rate is half the first, and half the liquid is gone after 1 − 1/√2 of that time."""
    inputs = {"substance": "toluene", "mass_kg": 5000, "hole_mm": 50, "head_m": 2, "rain_out_share": 1}
    whole_s = 2 * 5000 / losses(**inputs)[0].first_rate_kg_s
    found, _ = losses(**inputs, shutoff_s=whole_s * (1 - 1 / math.sqrt(2)))
    assert found.released_kg == pytest.approx(2500, rel=0.005)


def test_a_gas_blows_down_exponentially_while_it_is_choked():
    inputs = {"substance": "carbon_monoxide", "phase": "gas", "mass_kg": 100, "overpressure_kpa": 5000, "hole_mm": 10}
    time_constant = 100 / losses(**inputs)[0].first_rate_kg_s
    assert losses(**inputs, shutoff_s=time_constant)[0].released_kg == pytest.approx(100 * (1 - 1 / math.e), rel=0.005)


def test_a_hole_above_the_liquid_lets_out_what_its_heat_can_boil():
    """For chlorine cooling from 20 °C to its boiling point, ∫cl dT/L is 0.192."""
    found, _ = losses(hole_mm=25, above_liquid=True, volume_m3=0.69, cloud_feed_s=1e6)
    assert found.released_kg == pytest.approx(960 * (1 - math.exp(-0.192)), rel=0.03)
    assert (found.flashed_share, found.rained_out_kg) == (None, 0)


def test_the_rate_falls_as_the_vessel_cools():
    found, _ = losses(hole_mm=12, head_m=0)
    first, *_, last = found.term.from_opening
    assert 0.85 * found.first_rate_kg_s < first.rate_kg_s < found.first_rate_kg_s
    assert (first.liquid_share > 0.8, last.liquid_share) == (True, 0)


def test_a_supply_feeds_a_line_until_it_is_shut_off():
    found, _ = losses(mass_kg=None, hole_mm=25, supply_s=120, supply_kg_s=2)
    assert (found.first_rate_kg_s, found.released_kg) == pytest.approx((2, 240), rel=0.001)


def test_a_line_that_its_supply_cannot_keep_full_loses_its_contents_first():
    found, _ = losses(mass_kg=20, hole_mm=25, supply_s=120, supply_kg_s=2, head_m=0)
    # The method note's check value for chlorine through a hole of 25 mm.
    assert (found.first_rate_kg_s, found.released_kg) == pytest.approx((12.24, 260), rel=0.01)
    rates = [flow.rate_kg_s for flow in found.term.from_opening]
    assert rates == sorted(rates, reverse=True)


def test_a_limited_supply_leaves_a_rupture_no_faster_than_a_hole():
    hole, rupture = (
        losses(mass_kg=None, supply_s=120, supply_kg_s=2, **opening)[0].term.from_opening[0]
        for opening in ({"hole_mm": 25}, {"hole_mm": 50, "pipe_m": 0.1})
    )
    assert (rupture.rate_kg_s, rupture.speed_m_s) == pytest.approx((hole.rate_kg_s, hole.speed_m_s))


@pytest.mark.parametrize(("hole_mm", "is_doubted"), [(None, True), (100, True), (10, False)])
def test_a_building_is_doubted_by_how_fast_the_gas_comes(hole_mm, is_doubted):
    _, sheet = losses(hole_mm=hole_mm, building={"volume_m3": 1500, "air_changes_per_h": 6})
    assert ("assumed.building_stands" in warnings(sheet)) == is_doubted


@pytest.mark.parametrize(
    ("inputs", "warning"),
    [({"hole_mm": 25, "pipe_m": 100}, "assumed.no_friction"), ({"hole_mm": 2000}, "doubtful_equipment.hole_too_wide")],
)
def test_an_opening_that_the_method_does_not_suit_is_doubted(inputs, warning):
    assert warning in warnings(losses(**inputs)[1])
    assert warning not in warnings(losses(hole_mm=25, pipe_m=1)[1])


@pytest.mark.parametrize("temperature", [None, 20])
def test_more_gas_than_can_stay_a_gas_is_refused(temperature):
    with pytest.raises(ValueError, match="cannot be a gas"):
        losses(phase="gas", volume_m3=0.8, hole_mm=10, storage_temp_c=temperature)


@pytest.mark.parametrize(("name", "speed", "drop_um", "rain_out"), [("chlorine", 44, 174, 0), ("ammonia", 100, 42, 0)])
def test_a_flashing_jet_stays_in_the_air(name, speed, drop_um, rain_out):
    spray = Spray(find_fluid(name), 293.15, AIR)
    assert (1e6 * spray.drop_m(speed), spray.rain_out_share(speed, 1)) == pytest.approx((drop_um, rain_out), rel=0.02)


@pytest.mark.parametrize(("name", "rain_out"), [("ammonia", 0.996), ("propane", 0.93)])
def test_a_refrigerated_liquid_rains_out(name, rain_out):
    fluid = find_fluid(name)
    assert Spray(fluid, fluid.boiling_k(101_325), AIR).rain_out_share(11.5, 1) == pytest.approx(rain_out, abs=0.02)


@pytest.mark.parametrize(
    ("name", "seconds", "kelvin", "gone_kg"),
    [
        ("chlorine", 60, 238.5, 305),
        ("chlorine", 600, 223.8, 1672),
        ("chlorine", 3600, 210.7, 5297),
        ("ammonia", 60, 239.4, 68),
        ("ammonia", 600, 232.4, 464),
        ("ammonia", 3600, 216.4, 1580),
    ],
)
def test_a_pool_in_its_bund_boils_and_cools(name, seconds, kelvin, gone_kg):
    fluid = find_fluid(name)
    pool = BoilingPool(
        fluid=fluid, weather=AIR, effusivity=1600, least_depth_m=0.005, most_area_m2=100, least_area_m2=100
    )
    found = pool.history([Flow(10_000, 0, fluid.boiling_k(101_325) - 273.15)], seconds)
    assert found.kelvin[-1] == pytest.approx(kelvin, abs=0.7)
    assert found.vapour_kg.sum() == pytest.approx(gone_kg, rel=0.03)
    assert found.vapour_kg.sum() + found.left_kg == pytest.approx(10_000)


def test_a_pool_spreads_to_its_least_depth_or_to_its_bund():
    inputs = {"substance": "toluene", "mass_kg": 8670, "surface": "graded_soil"}
    assert losses(**inputs)[0].pool_area_m2 == pytest.approx(10 / 0.05, rel=0.02)
    assert losses(**inputs, bund_area_m2=50)[0].pool_area_m2 == 50
    assert losses(**inputs, bund_area_m2=500)[0].pool_area_m2 < 201
    assert losses(**inputs, spill_area_m2=500)[0].pool_area_m2 == 500


def test_a_building_lets_its_gas_out_as_a_mixed_room_does():
    inside = SourceTerm(from_opening=(Flow(600, 300, 20),))
    term = Building(volume_m3=1000, air_changes_per_h=4).vented(inside, 70.91, AIR, 900, Worksheet())
    pure_kg = 1000 * 70.91 / 24.06

    def held(seconds, mass):
        rate = 2.0 * (seconds < 300)
        return rate - mass * (4 / 3600 + rate / pure_kg)

    left_kg = solve_ivp(held, (0, 900), [0.0], max_step=1, rtol=1e-8).y[0, -1]
    assert term.airborne_kg == pytest.approx(600 - left_kg, rel=0.002)
    assert all(0 < flow.mass_fraction < 0.4 for flow in term.from_opening)


def test_a_burst_that_a_building_could_not_hold_is_doubted():
    def said(volume):
        return warnings(losses(building={"volume_m3": volume, "air_changes_per_h": 6})[1])

    assert "assumed.building_stands" in set(said(300)) - set(said(30_000))


@pytest.mark.parametrize("seed", range(40))
def test_mass_is_conserved(seed):
    rng = np.random.default_rng(seed)
    inputs = {
        "substance": rng.choice(["chlorine", "ammonia", "sulphur_dioxide", "phosgene", "ammonia_isothermal"]).item(),
        "mass_kg": 10 ** rng.uniform(1, 5),
        "hole_mm": [None, 10, 100][rng.integers(3)],
        "rain_out_share": [None, None, 0.5][rng.integers(3)],
        "bund_area_m2": [None, 30][rng.integers(2)],
        "building": [None, None, {"volume_m3": 2000, "air_changes_per_h": 6}][rng.integers(3)],
    }
    found, sheet = losses(Weather(rng.uniform(0, 9), rng.uniform(-40, 35), "isothermy"), **inputs)
    # Only vapour at the air's pressure stays in the vessel for good.
    assert found.term.airborne_kg + step(sheet, "mr") == pytest.approx(inputs["mass_kg"], rel=0.005)
    assert found.term.airborne_kg <= found.released_kg * (1 + 1e-9) <= inputs["mass_kg"] * (1 + 1e-8)
    assert all(len(stream) <= 5 for stream in found.term.streams)
    is_cut_short = step(sheet, "mr") > 0.0505 * inputs["mass_kg"]
    assert ("assumed.leak_counted_for" in warnings(sheet)) == is_cut_short


def test_pieces_keep_nearly_all_the_load_of_a_falling_rate():
    masses = np.exp(-np.arange(400) / 50)
    runs = steady_pieces(np.ones(400), masses)
    assert sum(masses[run].sum() ** 2 / len(masses[run]) for run in runs) > 0.96 * (masses**2).sum()


def test_the_source_term_follows_the_weather():
    """Chlorine's vapour pressure is 369 kPa at 0 °C and 676 at 20 °C, and its density 1468 and 1408 kg/m³."""
    cold, warm = (losses(Weather(3, celsius, "isothermy"), hole_mm=12, head_m=0)[0] for celsius in (0, 20))
    expected = math.sqrt((369 - 101.3) * 1468 / ((676 - 101.3) * 1408))
    assert cold.first_rate_kg_s / warm.first_rate_kg_s == pytest.approx(expected, rel=0.005)


def test_a_cold_vessel_with_no_head_says_that_nothing_leaks():
    found = Leak(**DRUM, hole_mm=12, head_m=0).footprint(Weather(3, -40, "isothermy"))
    assert (found.zones, found.lethality.peak, warnings(found.worksheet)) == ((), 0, ["no_zone.nothing_leaks"])


@pytest.mark.parametrize(
    ("inputs", "cause"),
    [
        ({"storage_temp_c": 150}, "above its critical temperature of 143"),
        ({"substance": "carbon_monoxide"}, "above its critical temperature"),
        ({"volume_m3": 0.6, "storage_temp_c": 20}, "more than the vessel holds"),
        ({"volume_m3": 0.4}, "more than the vessel holds"),
        ({"volume_m3": 100}, "all vapour"),
        ({"substance": "хлорр"}, "Did you mean"),
        ({"substance": "propane"}, "use equipment"),
        ({"substance": "соляная кислота"}, "toxic_rd52"),
        ({"phase": "gas"}, "overpressure_kpa"),
        ({"mass_kg": None}, "mass_kg"),
        ({"toxodoses": {"lethal_mg_min_l": 0.1}}, "must be above the threshold"),
    ],
)
def test_bad_input_is_refused_by_its_cause(inputs, cause):
    with pytest.raises((InputError, ValueError), match=cause):
        Leak(**DRUM | inputs).footprint(AIR)
