"""The cloud's equations: the mixture, closed forms, the joining of pieces, and smoothness in the mass."""

import math
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from statistics import NormalDist

import numpy as np
import pytest
import shapely

from hazmap.models.leak import Leak
from hazmap.models.plume.air import describe_air
from hazmap.models.plume.dispersion import Dispersion
from hazmap.models.plume.gases import find_gas
from hazmap.models.plume.mixture import Mixture, mixture_table
from hazmap.models.plume.model import Plume
from hazmap.models.plume.slug import follow
from hazmap.release.source_term import Flow, SourceTerm
from hazmap.substances.fluids import find_fluid
from hazmap.text.worksheet import Worksheet
from hazmap.weather import Weather
from tests.models.test_plume import NEUTRAL, effect, plume, step, warnings

NIGHT = Weather(2, 20, "inversion")
JET = {"liquid_share": 0.82, "jet_m_s": 45}


def mixture(name, liquid_share, humidity_pct, air_k=293.15, pressure_pa=101_325, source_k=None):
    fluid = find_fluid(name)
    source_k = source_k or fluid.boiling_k(pressure_pa)
    return Mixture(
        fluid.molar_mass_kg_mol,
        fluid.gas_heat_capacity_j_kg_k,
        fluid,
        source_k,
        liquid_share,
        air_k,
        pressure_pa,
        humidity_pct,
    )


@pytest.mark.parametrize(
    ("name", "liquid_share", "humidity", "kelvins", "densities"),
    [
        ("chlorine", 0.82, 0, (206.7, 265.6, 290.5), (2.7791, 1.4124, 1.2221)),
        ("chlorine", 0.82, 80, (209.0, 279.0, 290.5), (2.6860, 1.3472, 1.2135)),
        ("ammonia", 0.82, 0, (219.6, 206.0, 281.0), (2.1502, 1.6484, 1.2475)),
        ("ammonia", 0.82, 80, (220.5, 209.6, 286.2), (2.1085, 1.5891, 1.2203)),
        ("methane", 0, 0, (167.9, 257.2, 289.2), (1.4985, 1.2702, 1.2108)),
        ("methane", 0, 80, (178.4, 272.2, 289.3), (1.4166, 1.2048, 1.2022)),
    ],
)
def test_the_mixture_agrees_with_a_separate_prototype(name, liquid_share, humidity, kelvins, densities):
    state = mixture(name, liquid_share, humidity).state(np.array([0.5, 0.1, 0.01]))
    assert state.kelvin == pytest.approx(kelvins, abs=0.5)
    assert state.density_kg_m3 == pytest.approx(densities, rel=0.005)


def test_desert_tortoises_last_droplet_goes_where_smedis_says():
    """It gives 205 K and 13 % by volume, and the HSE 14 % and 1.46 kg/m³. The cloud is then at its coldest."""
    cloud, fractions = mixture("ammonia", 0.804, 0, 302.1, 90_281), np.linspace(0.05, 0.15, 500)
    state = cloud.state(fractions)
    last = state.kelvin.argmin()
    assert state.kelvin[last] == pytest.approx(205, abs=1)
    assert cloud.mole_fraction(fractions)[last] == pytest.approx(0.135, abs=0.01)
    assert state.density_kg_m3[last] == pytest.approx(1.46, rel=0.015)


@pytest.mark.parametrize(
    ("inputs", "weather", "loads"),
    [
        ({"rate_kg_s": 10, **JET}, Weather(5, 20, "isothermy"), (2.03e8, 5.29e6, 4.62e4, 565)),
        ({"rate_kg_s": None, "duration_s": None, "mass_kg": 1e4, **JET}, NIGHT, (3.23e9, 3.19e8, 8.13e6, 3.09e5)),
        ({"substance": "ammonia", "rate_kg_s": 5, **JET, "jet_m_s": 80}, NIGHT, (8.77e9, 2.08e8, 1.55e7, 1.64e6)),
    ],
)
def test_the_toxic_load_agrees_with_a_separate_prototype(inputs, weather, loads):
    field = plume(weather, **inputs).lethality.load
    assert np.exp(field.at(np.array([100.0, 300, 1000, 3000]), np.zeros(4))) == pytest.approx(loads, rel=0.03)


def test_a_heavy_plume_falls_by_briggss_two_thirds_law():
    """Δh = 1.6 F^⅓ x^⅔/u, in air so still that the plume's own fall is all that mixes it."""
    air = replace(describe_air(Weather(1, 20, "inversion"), "rural", Worksheet()), mixing_height_m=1000)
    gas = mixture("chlorine", 0, 0, source_k=293.15)
    track = follow(Flow(1e7, 1e5, 20, height_m=500), mixture_table(gas), air, 0.5).track
    flux, wind = 9.81 * 100 * (1 - 28.96 / 70.91) / (math.pi * gas.air_kg_m3), air.stack_wind(470)
    assert 500 - np.interp(400, track.x_m, track.height_m) == pytest.approx(
        1.6 * math.cbrt(flux) * 400 ** (2 / 3) / wind, rel=0.15
    )


def passage(*flows, weather=NEUTRAL):
    air = describe_air(weather, "rural", Worksheet())
    term = SourceTerm(from_opening=flows)
    return Dispersion(
        gas=find_gas("chlorine", None), term=term, weather=weather, air=air, receptor_height_m=1.5, air_changes_per_h=1
    ).passage(Worksheet())


@pytest.mark.parametrize("seconds", [30, 1200])
def test_cutting_a_steady_release_into_pieces_changes_nothing(seconds):
    whole = passage(Flow(3 * seconds, seconds, 20))
    parts = [(0, 0.1), (0.1, 0.6), (0.7, 0.3)]
    cut = passage(*(Flow(3 * seconds * share, seconds * share, 20, start_s=seconds * start) for start, share in parts))
    x, y = np.array([30.0, 300, 3000, 20_000, 300]), np.array([0.0, 0, 0, 0, 60])
    for name, values in whole.effects(x, y).items():
        # People indoors wait for the last piece, which far out is blurred into a later end than the whole's.
        assert cut.effects(x, y)[name] == pytest.approx(values, rel=0.08 if "indoor" in name else 0.03), name
    for own, expected, tolerance in zip(cut.loads(2), whole.loads(2), (0.03, 0.08), strict=True):
        assert own.at(x, y) == pytest.approx(expected.at(x, y), abs=tolerance)


def test_a_burst_and_its_pool_give_the_dose_and_the_probit_of_their_history():
    result = Leak(substance="chlorine", mass_kg=5000).footprint(NEUTRAL)
    x, history = np.array([700.0]), result.toxic.cloud.history(700, 0)
    effects, minutes = result.effects(x, 0 * x), history.seconds / 60
    assert history.outdoors_mg_m3.max() == pytest.approx(effects["concentration_mg_m3"][0], rel=0.02)
    for values, dose, lethality in (
        (history.outdoors_mg_m3, "dose_mg_min_m3", result.lethality),
        (history.indoors_mg_m3, "indoor_dose_mg_min_m3", result.indoor_lethality),
    ):
        assert np.trapezoid(values, minutes) == pytest.approx(effects[dose][0], rel=0.05)
        probit = -8.29 + 0.92 * math.log(np.trapezoid((values * 24.06 / 70.91) ** 2, minutes))
        assert 5 + NormalDist().inv_cdf(lethality.at(x, 0 * x)[0]) == pytest.approx(probit, abs=0.06)


@pytest.mark.parametrize("inputs", [{}, {"hole_mm": 12}, {"hole_mm": 12, "above_liquid": True}])
def test_all_the_gas_crosses_an_arc_downwind(inputs):
    """In neutral air, van Ulden's plume carries u(0.438 H) H ∫D dy, and H grows by 0.4 u*/0.73 a second."""
    result = Leak(substance="chlorine", mass_kg=20, receptor_height_m=0, **inputs).footprint(
        Weather(8, 20, "isothermy")
    )
    depths = np.geomspace(0.01, 200, 2000)
    speeds = np.log(1 + 0.438 * depths / 0.1) / 0.4
    depth = np.interp(1500, np.cumsum(speeds * np.gradient(depths)) * 0.73 / 0.4, depths)
    wind = 8 * math.log(1 + 0.438 * depth / 0.1) / math.log(101)
    angles = np.linspace(-0.6, 0.6, 600)
    doses = effect(result, 1500 * np.cos(angles), 1500 * np.sin(angles), "dose_mg_min_m3") * 60 / 1e6
    assert wind * depth * np.trapezoid(doses, 1500 * angles) == pytest.approx(result.values["airborne_kg"], rel=0.05)


def test_zones_of_dose_come_first_and_lie_where_the_toxodoses_are():
    result = plume(**JET)
    assert [zone.name for zone in result.zones][:3] == ["dose_lethal", "dose_threshold", "concentration_58"]
    for zone, dose in zip(result.zones, (6000, 600), strict=False):
        x, y = zone.shape.outlines()[0][10:-10:7].T
        assert np.median(effect(result, x, y, "dose_mg_min_m3")) == pytest.approx(dose, rel=0.005)
    assert [zone.name for zone in plume(concentration_zones=False).zones] == ["dose_lethal", "dose_threshold"]


def test_a_zone_with_no_toxodose_is_unknown_and_one_that_is_not_reached_is_nought():
    unknown, mild = plume(substance="sulphur_dioxide"), plume(rate_kg_s=0.001, height_m=50)
    assert (unknown.values["lethal_dose_reach_m"], "unknown_zone.lethal" in warnings(unknown)) == (None, True)
    assert (mild.values["lethal_dose_reach_m"], "unknown_zone.lethal" in warnings(mild)) == (0, False)
    own = plume(substance="sulphur_dioxide", toxodoses={"lethal_mg_min_l": 70})
    assert effect(own, own.zones[0].shape.reach_m, name="dose_mg_min_m3")[0] == pytest.approx(70_000, rel=0.002)


def test_a_lethal_zone_that_the_probit_outruns_is_doubted():
    burst = Leak(substance="ammonia", mass_kg=2400).footprint(Weather(5, 20, "isothermy"))
    assert "probit_beyond_zone.drawn" in set(warnings(burst)) - set(warnings(plume()))


def test_a_heavy_burst_in_a_light_wind_spreads_upwind():
    def upwind_m(wind):
        zone = Leak(substance="chlorine", mass_kg=10_000).footprint(Weather(wind, 20, "isothermy")).zones[0]
        return -shapely.Polygon(zone.shape.outlines()[0]).bounds[0]

    assert upwind_m(1) > 3 * upwind_m(10) > 0


def test_the_cloud_at_a_moment_lies_between_its_front_and_its_tail():
    result = plume(rate_kg_s=5, duration_s=60)
    shape = result.toxic.cloud.shape_at(58, 400)
    ((tail, front),) = shape.stretches
    assert tail > 200
    for distance in (tail, front):
        history = result.toxic.cloud.history(distance, 0)
        assert np.interp(400, history.seconds, history.outdoors_mg_m3) == pytest.approx(58, rel=0.1)


@pytest.mark.parametrize("inputs", [{}, {"hole_mm": 5}, {"hole_mm": 50, "terrain": "urban"}])
@pytest.mark.parametrize("distance", [5, 50, 2000])
def test_no_gas_comes_before_its_release_and_little_before_its_arrival(inputs, distance):
    result = Leak(substance="chlorine", mass_kg=900, **inputs).footprint(Weather(1, 20, "inversion"))
    seconds, outdoors = (history := result.toxic.cloud.history(distance, 0)).seconds, history.outdoors_mg_m3
    assert outdoors[0] < 1e-9 * outdoors.max()
    assert outdoors[seconds < 3600 * effect(result, distance, name="arrival_h")].max(initial=0) < 0.02 * outdoors.max()
    # Close to a pool its pieces overlap, and the peak depends on just how their ends are blurred.
    assert outdoors.max() == pytest.approx(effect(result, distance)[0], rel=0.05 if distance > 50 else 0.3)


def test_over_rough_ground_the_charts_reach_stands_beside_the_clouds():
    for inputs, weather in (({}, NEUTRAL), ({"terrain": "urban"}, NEUTRAL)):
        own, charts = plume(weather, **inputs), plume(weather, **inputs, regime="charts")
        assert own.values["charts_reach_m"] == pytest.approx(charts.values["threshold_dose_reach_m"])
        assert "rough_ground.drawn" in set(warnings(own)) - set(warnings(charts))
    assert "rough_ground.drawn" not in warnings(plume(replace(NEUTRAL, roughness_m=0.03)))
    assert "rough_ground.drawn" not in warnings(plume(substance="carbon_monoxide"))


def test_a_cloud_that_outlasts_the_weather_says_so():
    assert "outside_method_range.slow_cloud" in set(warnings(plume(Weather(1, 20, "inversion")))) - set(
        warnings(plume())
    )


def test_a_class_alone_asks_for_no_more_heat_than_the_sun_gives():
    """Prairie Grass 11. H = −ρ cp T u*³/(k g L)."""
    result = plume(Weather(9.2, 20, "isothermy", "C", 0.006))
    flux = -1.204 * 1005 * 293.15 * step(result, "u*") ** 3 / (0.4 * 9.81 * step(result, "L"))
    assert flux == pytest.approx(314, rel=0.002)
    assert step(plume(Weather(9.2, 20, "isothermy", "C", 0.006, obukhov_m=-20)), "L") == -20


@pytest.mark.parametrize("regime", ["auto", "passive"])
def test_a_lid_holds_the_cloud_down(regime):
    def far_out(lid_m):
        return effect(plume(Weather(2, 20, "convection", mixing_height_m=lid_m), regime=regime, height_m=10), 30_000)[0]

    assert far_out(300) / far_out(600) == pytest.approx(2, rel=0.03)


def test_clouds_in_several_threads_do_not_disturb_each_other():
    def reach(rate):
        return plume(rate_kg_s=rate).zones[0].shape.reach_m

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(reach, range(1, 9))) == [reach(rate) for rate in range(1, 9)]


def deaths(result):
    """Among 5,000 people to the square kilometre, all outdoors."""
    radii = np.append(0, np.geomspace(0.3, max(result.lethality.reach_m, 1), 250))
    return 5e-3 * np.trapezoid(math.tau * radii * result.lethality.on_rings(radii, np.array([0, np.pi]))[:, 0], radii)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(60))
def test_a_tenth_more_mass_kills_more_but_never_two_and_a_half_times_more(seed):
    rng = np.random.default_rng(seed)
    weather = Weather(rng.uniform(1, 8), rng.uniform(-20, 30), "isothermy", rng.choice(list("BCDEF")).item())
    inputs = {"substance": ["chlorine", "ammonia"][rng.integers(2)], "height_m": [0, 3, 5, 10, 20][rng.integers(5)]}
    if seed % 3:
        model, inputs = Plume, inputs | {"duration_s": [None, 60, 600][rng.integers(3)], **[{}, JET][rng.integers(2)]}
    else:
        model, inputs = Leak, inputs | {"hole_mm": [None, 50][rng.integers(2)]}

    def toll(mass_kg):
        return deaths(model(**inputs, mass_kg=mass_kg).footprint(weather))

    # The toll rises most steeply where it first passes one.
    masses = np.geomspace(3, 2e4, 14) * rng.uniform(0.8, 1.2)
    tolls = np.array([toll(mass) for mass in masses])
    first = math.exp(np.interp(0.1, np.log(tolls + 1e-30), np.log(masses)))
    for mass, before in [(first, toll(first)), *zip(masses, tolls, strict=True)]:
        after = toll(1.1 * mass)
        assert after >= before
        assert before < 1 or after < 2.5 * before
