"""What must hold of the fire and vapour-cloud models for any input, and their parts against closed forms."""

import math
from itertools import pairwise

import numpy as np
import pytest
import shapely
from scipy.integrate import quad

from hazmap.inputs.editions import EDITIONS
from hazmap.inputs.errors import InputError
from hazmap.models.fire.cylinder import view_factor
from hazmap.release.discharge import gas_leak_rate, liquid_leak_rate
from hazmap.release.flashing import flashing_share
from hazmap.release.pools import boiled_off, evaporation_rate, evaporation_time
from hazmap.substances.fuels import find_fuel
from hazmap.substances.table import entries
from tests.helpers import footprint

FUELS = {id_: entry for id_, entry in entries().items() if entry.is_fuel}
CLOUD_FUELS = [name for name in FUELS if name != "crude_oil"]
POOL_FUELS = [name for name in FUELS if name != "acetylene"]
# Both sides of the jet's and the pool's sector edges are among these.
BEARINGS = np.radians([0, 14, 16, -44, 46, 90, 180])
DISTANCES = np.concatenate([[0], np.geomspace(1e-3, 1e5, 300)])
DRAWS = 20


def spread(rng, low, high):
    return math.exp(rng.uniform(math.log(low), math.log(high)))


def pick(rng, choices):
    return choices[rng.integers(len(choices))]


def sometimes(rng, **inputs):
    return {key: value for key, value in inputs.items() if rng.random() < 0.3}


def pool_fire(rng):
    fuel = pick(rng, POOL_FUELS)
    own = sometimes(rng, emissive_power_kw_m2=spread(rng, 10, 300), escape_distance_m=rng.uniform(0, 200))
    vapour = {"vapour_density_kg_m3": rng.uniform(2, 8)} if fuel == "crude_oil" else {}
    return {"fuel": fuel, "diameter_m": spread(rng, 0.5, 400), **own, **vapour}


def fireball(rng):
    own = sometimes(rng, fuel=pick(rng, CLOUD_FUELS), emissive_power_kw_m2=spread(rng, 100, 600))
    return {"mass_kg": spread(rng, 1, 5e6), **own}


def jet_fire(rng):
    return {
        "fuel": pick(rng, [None, "lpg", "methane", "hydrogen"]),
        "rate_kg_s": spread(rng, 0.01, 2000),
        "hole_mm": spread(rng, 1, 500),
        "phase": pick(rng, ["gas", "vapour", "liquid"]),
        "orientation": pick(rng, ["horizontal", "vertical"]),
        **sometimes(rng, emissive_power_kw_m2=spread(rng, 20, 400)),
    }


def flash_fire(rng):
    own = sometimes(rng, pool_diameter_m=spread(rng, 1, 300), evaporation_s=rng.uniform(1, 3600))
    return {"fuel": pick(rng, CLOUD_FUELS), "mass_kg": spread(rng, 1e-3, 1e6), **own}


def cloud_explosion(rng):
    own = sometimes(rng, participation=spread(rng, 0.02, 1))
    return {"fuel": pick(rng, CLOUD_FUELS), "mass_kg": spread(rng, 0.1, 5e6), **own}


def fuel_air_explosion(rng):
    regime = pick(rng, [{"space_class": int(rng.integers(1, 5))}, {"regime": int(rng.integers(1, 7))}])
    richness = pick(rng, [{}, {"concentration_kg_m3": spread(rng, 0.02, 0.5), "stoichiometric_kg_m3": 0.077}])
    return {**cloud_explosion(rng), **regime, **richness, **sometimes(rng, dust=True, on_ground=False)}


def bleve(rng):
    mass = spread(rng, 5, 2e6)
    heat = pick(rng, [{"temperature_c": rng.uniform(0, 90)}, {"relief_overpressure_kpa": spread(rng, 100, 3000)}])
    ball = pick(rng, [{}, {"fireball_kg": mass * rng.uniform(0.05, 1)}])
    return {"fuel": pick(rng, ["lpg", "butane", "propylene"]), "mass_kg": mass, **heat, **ball}


MAKERS = [pool_fire, fireball, jet_fire, flash_fire, cloud_explosion, fuel_air_explosion, bleve]


@pytest.fixture(
    scope="module",
    params=[(maker, edition) for maker in MAKERS for edition in EDITIONS],
    ids=lambda param: f"{param[0].__name__}-{param[1]}",
)
def accidents(request):
    """Random footprints of one model in one edition, each with the inputs to show if it fails."""
    maker, edition = request.param
    rng = np.random.default_rng([MAKERS.index(maker), EDITIONS.index(edition)])
    drawn = []
    for _ in range(DRAWS):
        weather = {"wind_speed_m_s": pick(rng, [0, 1, 1, 1]) * rng.uniform(0.5, 25), "air_temp_c": rng.uniform(-40, 40)}
        inputs = {**maker(rng), "edition": edition}
        drawn.append((footprint(maker.__name__, weather, **inputs), {**inputs, **weather}))
    return drawn


def fields(result, distances):
    """Every effect and the lethality, with a row for each bearing."""
    x, y = np.outer(np.cos(BEARINGS), distances), np.outer(np.sin(BEARINGS), distances)
    return {**result.effects(x, y), "lethality": result.lethality.at(x, y)}


def pool_edge_and_pole(result):
    """The pool's radius, and the distance under the middle of the flame's top, where b = a sin θ."""
    values = result.values
    if "flame_tilt_deg" not in values:
        return 0.0, 0.0
    return values["diameter_m"] / 2, values["flame_length_m"] * math.sin(math.radians(values["flame_tilt_deg"]))


def test_effects_are_numbers_and_lethality_a_probability(accidents):
    for result, inputs in accidents:
        awkward = np.array([*pool_edge_and_pole(result), *result.lethality.edges_m])
        found = fields(result, np.concatenate([DISTANCES, awkward, np.nextafter(awkward, np.inf)]))
        for name, values in found.items():
            assert np.isfinite(values).all(), (name, inputs)
            assert values.min() >= 0, (name, inputs)
        assert found["lethality"].max() <= 1, inputs


def test_effects_never_rise_beyond_the_flame(accidents):
    for result, inputs in accidents:
        tip = sum(pool_edge_and_pole(result))
        # The source itself belongs to every bearing, and so to the deadliest.
        for name, values in fields(result, DISTANCES[max(tip, 0.01) < DISTANCES]).items():
            assert (np.diff(values) <= 1e-9 * values[:, :-1] + 1e-12).all(), (name, inputs)


def test_outlines_are_valid_and_enclose_the_stated_area(accidents):
    shapes = [(zone.shape, inputs) for result, inputs in accidents for zone in result.zones]
    assert len(shapes) >= DRAWS
    for shape, inputs in shapes:
        (outline,) = map(shapely.Polygon, shape.outlines())
        assert outline.is_valid, inputs
        assert outline.area == pytest.approx(shape.area_m2, rel=1e-3), inputs


def test_the_zones_of_each_effect_nest(accidents):
    for result, inputs in accidents:
        for is_blast in (True, False):
            zones = [zone for zone in result.zones if zone.name.startswith("blast") == is_blast]
            for inner, outer in pairwise(shapely.Polygon(zone.shape.outlines()[0]) for zone in zones):
                assert inner.difference(outer).area <= 1e-3 * inner.area, inputs


def integrated_view_factor(a, b, tilt):
    """Sum cos φ1 cos φ2 dA/(π r²) over the visible side of a sheared cylinder of unit radius.

    As in the Order, flame that overhangs the target counts against the vertical factor.
    """
    nodes, weights = np.polynomial.legendre.leggauss(200)
    s, c, visible = math.sin(tilt), math.cos(tilt), math.acos(1 / b)
    angle, along = np.meshgrid(visible * nodes, a * (nodes + 1) / 2)
    dx, dy, dz = b - np.cos(angle) - along * s, np.sin(angle), along * c
    # The outward normal (c cos φ, c sin φ, −s cos φ) carries the element's area.
    facing = c * np.cos(angle) * dx - c * np.sin(angle) * dy + s * np.cos(angle) * dz
    share = facing / (dx**2 + dy**2 + dz**2) ** 2 * np.outer(weights, weights) * visible * a / (2 * math.pi)
    return math.hypot((share * dx).sum(), (share * dz).sum())


def test_view_factor_agrees_with_numerical_integration():
    rng = np.random.default_rng(1)
    for _ in range(40):
        a, b, tilt = spread(rng, 0.5, 15), spread(rng, 1.2, 50), rng.uniform(0, 1.3)
        assert view_factor(a, np.array(b), tilt) == pytest.approx(integrated_view_factor(a, b, tilt), rel=1e-4)


@pytest.mark.parametrize(("a", "tilt"), [(3, 0.6), (3.21, 1.18), (10, 0.3), (8, 1.3)])
def test_view_factor_has_its_limit_at_the_pole(a, tilt):
    b = a * math.sin(tilt)
    assert view_factor(a, np.array(b), tilt) == pytest.approx(integrated_view_factor(a, b, tilt), rel=1e-3)


def gost_view_factor(h, s):
    """The upright cylinder of GOST R 12.3.047-98 and SP 12.13130."""
    a, b, k = (h * h + s * s + 1) / (2 * s), (1 + s * s) / (2 * s), (s - 1) / (s + 1)
    ja, jb = (math.atan(math.sqrt(k * (y + 1) / (y - 1))) / math.sqrt(y * y - 1) for y in (a, b))
    vertical = math.atan(h / math.sqrt(s * s - 1)) / s - h / s * (math.atan(math.sqrt(k)) - a * ja)
    return math.hypot(vertical, (b - 1 / s) * jb - (a - 1 / s) * ja) / math.pi


def test_upright_view_factor_agrees_with_the_gost():
    rng = np.random.default_rng(2)
    for _ in range(200):
        a, b = spread(rng, 0.3, 20), spread(rng, 1.001, 200)
        assert view_factor(a, np.array(b), 0) == pytest.approx(gost_view_factor(a, b), rel=1e-6)


def test_liquid_leaks_by_torricelli_and_pressure_counts_as_head():
    torricelli = 0.6 * 800 * math.pi * 0.025**2 * math.sqrt(2 * 9.81 * 10)
    assert liquid_leak_rate(0.05, 800, 0, 10, 0.6) == pytest.approx(torricelli)
    assert liquid_leak_rate(0.05, 800, 800 * 9.81 * 6, 4, 0.6) == pytest.approx(torricelli)


@pytest.mark.parametrize("gamma", [1.1, 1.3, 1.4, 1.67])
def test_gas_leaks_as_through_an_ideal_nozzle(gamma):
    def flux(gauge_pa):
        return gas_leak_rate(0.02, 5, gauge_pa, gamma, 0.8) / (0.8 * math.pi * 0.01**2)

    choked = math.sqrt(gamma * 5 * 1e6 * (2 / (gamma + 1)) ** ((gamma + 1) / (gamma - 1)))
    assert flux(1e6 - 101_325) == pytest.approx(choked)
    # Below the critical ratio: the jet's density, times its speed from the fall in enthalpy.
    jet_density = 5 * (101_325 / 150_000) ** (1 / gamma)
    speed = math.sqrt(2 * gamma / (gamma - 1) * (150_000 / 5 - 101_325 / jet_density))
    assert flux(150_000 - 101_325) == pytest.approx(jet_density * speed)
    assert flux(10) == pytest.approx(math.sqrt(2 * 5 * 10), rel=1e-3)
    assert flux(0) == 0


@pytest.mark.parametrize(
    ("name", "celsius", "kpa", "rate"), [("acetone", 37, 50.03, 3.8128e-4), ("diesel", 38, 0.62, 8.14e-6)]
)
def test_evaporation_follows_examples_37_and_38_to_sp12(name, celsius, kpa, rate):
    fuel = find_fuel(name)
    pressure = fuel.vapour_pressure_kpa(celsius)
    found = pressure, evaporation_rate(fuel.get("molar_mass_g_mol"), pressure)
    assert found == pytest.approx((kpa, rate), rel=0.005)


def test_spills_up_to_20_kg_evaporate_for_a_quarter_of_an_hour():
    assert [evaporation_time(kg) for kg in (20, 20.1)] == [900, 3600]


def test_flashing_share_jumps_to_the_whole_at_035():
    def share(expected):
        return flashing_share(2.5, -400 / 2.5 * math.log(1 - expected), 400)

    assert [share(expected) for expected in (-0.1, 0, 0.2, 0.349, 0.351)] == pytest.approx([0, 0, 0.2, 0.349, 1])


@pytest.mark.parametrize("wind", [0, 5])
def test_boil_off_is_the_integral_of_its_rate(wind):
    # Air at 15 °C, by the US Standard Atmosphere 1976.
    viscosity, conductivity = 1.4607e-5, 0.02533

    def rate(seconds):
        ground = 1500 / math.sqrt(math.pi * max(seconds, 10))
        return (ground + 0.035 * wind**0.8 * conductivity / (viscosity**0.8 * 20**0.2)) * 57 / 432_000

    expected = quad(rate, 0, 3600, points=[10])[0]
    assert boiled_off(1500, 15, -42, 432_000, wind, 20) == pytest.approx(expected, rel=1e-3)
    assert boiled_off(1500, 15, 56, 432_000, wind, 20) == 0


RATE_ONLY = {"fuel": "brew", "properties": {"burning_rate_kg_m2_s": 0.05}}


@pytest.mark.parametrize(
    ("model", "inputs", "words"),
    [
        ("pool_fire", {"fuel": "petrl", "area_m2": 100}, ["petrl", "petrol"]),
        ("fireball", {"fuel": "brew", "mass_kg": 100}, ["Unknown fuel", "brew"]),
        ("jet_fire", {"fuel": "brew", "rate_kg_s": 1, "phase": "gas"}, ["Unknown fuel", "brew"]),
        ("flash_fire", {"fuel": "brew", "properties": {"based_on": "tar"}, "mass_kg": 1}, ["Unknown fuel", "tar"]),
        ("cloud_explosion", {"fuel": "brew", "heat_of_combustion_mj_kg": 40, "mass_kg": 1}, ["Unknown fuel", "brew"]),
        ("pool_fire", {"fuel": "acetylene", "area_m2": 100}, ["Acetylene", "burning_rate_kg_m2_s"]),
        ("pool_fire", {"fuel": "crude_oil", "area_m2": 100}, ["Crude oil", "vapour_density_kg_m3"]),
        ("pool_fire", {**RATE_ONLY, "area_m2": 100}, ["brew", "emissive_power_kw_m2"]),
        ("pool_fire", {"fuel": "petrol"}, ["area_m2", "diameter_m"]),
        ("jet_fire", {"fuel": "hydrogen", "rate_kg_s": 1, "phase": "gas"}, ["hole_mm"]),
        ("flash_fire", {**RATE_ONLY, "mass_kg": 1}, ["brew", "molar_mass_g_mol"]),
        ("cloud_explosion", {"mass_kg": 1}, ["fuel", "heat_of_combustion_mj_kg"]),
        ("cloud_explosion", {**RATE_ONLY, "mass_kg": 1}, ["brew", "heat_of_combustion_mj_kg"]),
        ("fuel_air_explosion", {"mass_kg": 1, "heat_of_combustion_mj_kg": 44, "space_class": 1}, ["substance_class"]),
        ("bleve", {"fuel": "acetylene", "mass_kg": 1, "relief_overpressure_kpa": 500}, ["Acetylene", "antoine"]),
        ("bleve", {"fuel": "hexane", "mass_kg": 1, "temperature_c": 20}, ["boiling point", "68.7"]),
    ],
)
def test_a_refusal_names_its_cause(model, inputs, words):
    with pytest.raises(InputError) as refusal:
        footprint(model, **inputs)
    assert [word for word in words if word not in refusal.value.text("en")] == []


def test_a_zone_that_the_search_does_not_close_says_so():
    # Far out ΔP is 101 × 0.8 W^0.33/r kPa, which for 100 t of TNT at 1000 km is 0.0036.
    cloud = {"mass_kg": 1e6, "heat_of_combustion_mj_kg": 4.52}
    cut, whole = (footprint("cloud_explosion", **cloud, thresholds=[level]) for level in (0.003, 0.004))
    assert [notice.message.key for notice in cut.worksheet.notices] == ["warning.outside_method_range.zone_cut"]
    assert not whole.worksheet.notices


def test_a_method_that_the_gost_lacks_cites_the_order_that_it_follows():
    old, new = (
        footprint("fuel_air_explosion", fuel="propane", mass_kg=1000, space_class=3, edition=edition).worksheet.steps
        for edition in ("gost98", "533")
    )
    assert [step.clause.text("en") for step in old] == [step.clause.text("en") for step in new]
