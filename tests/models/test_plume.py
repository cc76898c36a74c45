"""The plume: closed forms, conservation of mass, smooth joins, and the soundness of its shapes."""

import math
from statistics import NormalDist

import numpy as np
import pytest
import shapely

from hazmap.inputs.errors import InputError
from hazmap.models.plume.air import describe_air
from hazmap.models.plume.cloud import DISTANCES, GasSource
from hazmap.models.plume.dense import dense_cloud
from hazmap.models.plume.gases import find_gas
from hazmap.models.plume.model import Plume
from hazmap.models.plume.passive import passive_cloud
from hazmap.models.toxic_rd52.substances import rd52_entries
from hazmap.text.worksheet import Worksheet
from hazmap.weather import Weather
from tests.helpers import WEATHER, receptors, study

LEAK = {"substance": "chlorine", "rate_kg_s": 2, "duration_s": 600}
NEUTRAL = Weather(3, 20, "isothermy")
HALF_TURN = np.linspace(0, np.pi, 481)


def plume(weather=NEUTRAL, **inputs):
    return Plume(**LEAK | inputs).footprint(weather)


def effect(result, x, y=0.0, name="concentration_mg_m3"):
    return result.effects(*np.broadcast_arrays(np.atleast_1d(x).astype(float), y))[name]


def step(result, symbol):
    return next(step.value for step in result.worksheet.steps if step.symbol == symbol)


def warnings(result):
    return [notice.message.key.removeprefix("warning.") for notice in result.worksheet.notices]


def random_case(seed):
    rng = np.random.default_rng(seed)
    inputs = {
        "substance": rng.choice(["chlorine", "ammonia", "phosgene", "hydrogen_cyanide", "lpg", "lng"]).item(),
        "rate_kg_s": 10 ** rng.uniform(-2, 3),
        "duration_s": 10 ** rng.uniform(0, 4),
        "height_m": rng.choice([0, 0, 1, 5, 30]).item(),
        "source_diameter_m": rng.choice([0, 0, 20]).item(),
        "terrain": rng.choice(["rural", "urban"]).item(),
    }
    weather = Weather(rng.uniform(0, 10), rng.uniform(-30, 30), "isothermy", rng.choice(list("ABCDEF")).item())
    return plume(weather, **inputs, flash_fire=inputs["substance"] in ("lpg", "lng"))


@pytest.mark.parametrize(("height", "dense_weight"), [(0, 0), (5, 0), (40, 0), (0, 1), (3, 0.5)])
@pytest.mark.parametrize("pasquill", ["B", "F"])
def test_the_whole_release_crosses_every_section(height, dense_weight, pasquill):
    air = describe_air(Weather(3, 20, "isothermy", pasquill), "rural", Worksheet())
    release = GasSource(2, 600, height, 0, 3, 3, 14)
    cloud = passive_cloud(release, air, 1)
    cloud = cloud.towards(dense_cloud(release, 3, cloud, Worksheet()), dense_weight)
    heights = np.concatenate([[0], np.geomspace(1e-3, 2e4, 300)])
    column = np.trapezoid([cloud.steady_kg_m3(2, z) for z in heights], heights, axis=0)
    flux = column * (2 * cloud.core_m + math.sqrt(math.tau) * cloud.sigma_y_m) * cloud.speed_m_s
    assert flux[(DISTANCES > 200) & (DISTANCES < 1e4)] == pytest.approx(2, rel=0.005)


def test_a_dose_follows_the_mass_however_fast_it_leaves():
    doses = [
        effect(plume(rate_kg_s=5 / seconds, duration_s=seconds, regime="passive"), 2000, name="dose_mg_min_m3")[0]
        for seconds in (0.1, 15)
    ]
    assert doses[0] == pytest.approx(doses[1], rel=0.02)


@pytest.mark.parametrize(
    ("substance", "molar_mass", "ppm"),
    [("chlorine", 70.91, 250), ("ammonia", 17.03, 11539), ("sulphur_dioxide", 64.06, 627), ("phosgene", 98.92, 24)],
)
def test_half_die_at_the_published_lc50_for_30_minutes(substance, molar_mass, ppm):
    level = ppm * molar_mass / 24.06
    result = plume(substance=substance, duration_s=1800, regime="passive", thresholds=[level])
    reach = np.array([result.zones[-1].shape.reach_m])
    assert result.lethality.at(reach, np.zeros(1))[0] == pytest.approx(0.5, abs=0.03)


def test_a_probit_published_for_milligrams_keeps_its_lc50():
    level = math.exp(5 + 6.8) / 30
    inputs = {"substance": "ethylene_oxide", "duration_s": 1800, "regime": "passive", "thresholds": [level]}
    result = plume(Weather(3, 25, "isothermy"), **inputs)
    reach = np.array([result.zones[-1].shape.reach_m])
    assert result.lethality.at(reach, np.zeros(1))[0] == pytest.approx(0.5, abs=0.005)


@pytest.mark.parametrize("seconds", [0.1, 60])
def test_lethality_outdoors_and_indoors_follows_the_history_of_a_passing_cloud(seconds):
    result = plume(rate_kg_s=3000 / seconds, duration_s=seconds, height_m=10, regime="passive", air_changes_per_h=2)
    time = np.arange(-200, 200 + 1800, 0.5)
    edge = np.vectorize(lambda t: math.erf(3 * t / (math.sqrt(2) * 0.13 * 600)))
    outdoors = edge(time + seconds / 2) - edge(time - seconds / 2)
    outdoors *= effect(result, 600)[0] * 24.06 / 70.91 / outdoors.max()
    rate = 2 / 3600
    indoors = np.exp(-rate * time) * np.cumsum(rate * outdoors * np.exp(rate * time)) * 0.5
    for history, lethality in ((outdoors, result.lethality), (indoors, result.indoor_lethality)):
        probit = -8.29 + 0.92 * math.log(np.trapezoid(history**2, time / 60))
        found = 5 + NormalDist().inv_cdf(lethality.at(np.array([600.0]), np.zeros(1))[0])
        assert found == pytest.approx(probit, abs=0.03)


def test_a_room_takes_its_share_of_a_steady_dose():
    result = plume(duration_s=3600, air_changes_per_h=0.5, regime="passive")
    share = 1 - (1 - math.exp(-0.5)) * math.exp(-0.25) / 0.5
    doses = [effect(result, 100, name=name)[0] for name in ("indoor_dose_mg_min_m3", "dose_mg_min_m3")]
    assert doses[0] / doses[1] == pytest.approx(share, rel=0.001)


@pytest.mark.parametrize("pasquill", "ABCDEF")
@pytest.mark.parametrize("terrain", ["rural", "urban"])
@pytest.mark.parametrize(
    ("regime", "seconds"), [("passive", 600), ("charts", 600), ("charts", 1), ("dense", 600), ("dense", 1)]
)
def test_a_cloud_on_the_ground_thins_with_no_jump(pasquill, terrain, regime, seconds):
    inputs = {"rate_kg_s": 6000 / seconds, "duration_s": seconds, "receptor_height_m": 0}
    result = plume(Weather(3, 20, "isothermy", pasquill), terrain=terrain, regime=regime, **inputs)
    x = np.geomspace(1, 9e4, 2000)
    slopes = np.diff(np.log(effect(result, x))) / np.diff(np.log(x))
    assert slopes.max() < 1e-6
    assert slopes.min() > -7


@pytest.mark.parametrize(
    ("key", "first", "last", "others"),
    [
        ("height_m", 1, 12, {"regime": "passive"}),
        ("height_m", 0.3, 12, {}),
        ("duration_s", 1, 2000, {}),
        ("duration_s", 1, 2000, {"regime": "passive"}),
        ("molar_mass_g_mol", 28.9, 31, {}),
    ],
)
def test_no_input_makes_the_concentration_jump(key, first, last, others):
    """Halving the steepest interval again and again would close in on a jump, and leave its size."""

    def logs(value):
        return np.log(effect(plume(**others, **{key: value}), [150, 600, 3000]))

    for _ in range(3):
        values = np.geomspace(first, last, 25)
        changes = np.abs(np.diff([logs(value) for value in values], axis=0)).max(axis=1)
        first, last = values[changes.argmax() :][:2]
    assert 0 < changes.max() < 0.005


@pytest.mark.parametrize(
    ("inputs", "weight"),
    [
        ({"substance": "chlorine"}, 1),
        ({"substance": "ammonia"}, 1),
        ({"substance": "ammonia", "release_temp_c": -33}, 1),
        ({"substance": "СУГ"}, 1),
        ({"substance": "LNG"}, 1),
        ({"substance": "methane"}, 0),
        ({"substance": "ammonia_isothermal"}, 0),
        ({"substance": "ammonia", "release_temp_c": 20}, 0),
        ({"substance": "Угарный газ"}, 0),
        ({"height_m": 30}, 0),
    ],
)
def test_the_criterion_picks_the_regime(inputs, weight):
    assert step(plume(**inputs, regime="charts"), "wd") == weight


@pytest.mark.parametrize("seed", range(40))
def test_zones_are_valid_nested_and_as_large_as_they_say(seed):
    result = random_case(seed)
    by_kind = {}
    for zone in result.zones:
        outline = shapely.MultiPolygon([shapely.Polygon(part) for part in zone.shape.outlines()])
        assert outline.is_valid
        assert outline.area == pytest.approx(zone.shape.area_m2, rel=1e-6)
        kind = zone.name.partition("_")[0]
        inner = by_kind.get(kind, shapely.Polygon())
        assert inner.difference(outline).area <= 0.002 * inner.area
        by_kind[kind] = outline
    assert result.zones or "no_zone.below_thresholds" in warnings(result)


@pytest.mark.parametrize("inputs", [{}, {"regime": "passive"}, {"height_m": 30}, {"rate_kg_s": 900, "duration_s": 1}])
def test_a_zone_covers_the_ground_where_its_level_is_reached(inputs):
    result = plume(**inputs, thresholds=[30])
    shape = result.zones[-1].shape
    west, south, east, north = shapely.Polygon(shape.outlines()[0]).bounds
    x, y = np.meshgrid(np.linspace(west - 50, east + 50, 400), np.linspace(1.2 * south, 1.2 * north, 300))
    counted = (effect(result, x, y) >= 30).sum() * (x[0, 1] - x[0, 0]) * (y[1, 0] - y[0, 0])
    assert result.zones[-1].name == "concentration_30"
    assert shape.area_m2 == pytest.approx(counted, rel=0.005)


@pytest.mark.parametrize("seed", range(20))
def test_rings_hold_the_means_of_the_field(seed):
    result = random_case(seed)
    lethality = result.lethality
    radii = np.random.default_rng(seed).permutation(np.geomspace(1e-3, 0.97, 8) * max(lethality.reach_m, 1))
    angles = (np.arange(480 * 20) + 0.5) * np.pi / (480 * 20)
    dense = lethality.at(np.outer(radii, np.cos(angles)), np.outer(radii, np.sin(angles)))
    means, rings = dense.reshape(8, 480, 20).mean(axis=2), lethality.on_rings(radii, HALF_TURN)
    assert rings.sum(axis=1) == pytest.approx(means.sum(axis=1), rel=0.02, abs=0.2 if result.edition else 1e-7)
    assert np.abs(rings - means).max() <= 0.15 * lethality.peak + 1e-9
    assert dense.max() <= lethality.peak + 1e-12
    beyond = 1.001 * lethality.reach_m + 0.01
    assert lethality.at(beyond * np.cos(angles), beyond * np.sin(angles)).max() <= 1e-9


def test_a_stack_harms_only_where_its_plume_comes_down():
    result = plume(rate_kg_s=30, height_m=60, regime="passive")
    assert result.zones[0].shape.outlines()[0][:, 0].min() > 100
    assert result.lethality.at(np.zeros(1), np.zeros(1))[0] == 0
    assert 300 < result.lethality.core_m < result.lethality.reach_m


def test_a_harmless_release_has_no_reach():
    lethality = plume(rate_kg_s=1e-6, height_m=60).lethality
    assert lethality.reach_m == 0
    assert not lethality.on_rings(np.array([0.0, 5.0]), HALF_TURN).any()


def test_only_a_flash_fire_kills_within_the_flammable_cloud():
    cloud, fire = (plume(substance="propane", rate_kg_s=20, flash_fire=lit) for lit in (False, True))
    reach = fire.values["flammable_radius_m"]
    assert (cloud.lethality, cloud.edition, cloud.values.get("flammable_radius_m")) == (None, None, None)
    assert (fire.edition, [zone.name for zone in fire.zones]) == ("533", ["flammable"])
    assert effect(fire, reach, name="concentration_ppm")[0] == pytest.approx(17_000, rel=0.002)
    assert fire.lethality.at(np.array([0.99, 1.01]) * reach, np.zeros(2)).tolist() == [1, 0]


@pytest.mark.parametrize(("substance", "molar_mass"), [("propane", 44.096), ("ethylene_oxide", 44.05)])
def test_a_flammable_limit_of_ones_own_sets_the_fire(substance, molar_mass):
    fire = plume(substance=substance, rate_kg_s=20, flash_fire=True, lfl_pct=3)
    at_edge = effect(fire, fire.values["flammable_radius_m"])[0]
    assert at_edge == pytest.approx(0.03 * molar_mass / 24.06 * 1e6, rel=0.002)


@pytest.mark.parametrize(("typed", "meant"), [("propan", "propane"), ("Пропанн", "Пропан"), ("Фосгенн", "Фосген")])
def test_a_misspelt_gas_or_fuel_gets_the_nearest_name(typed, meant):
    with pytest.raises(InputError) as refusal:
        find_gas(typed, None)
    assert f"Did you mean {meant}?" in refusal.value.text("en")


def test_calm_counts_as_one_metre_a_second():
    calm, light = (plume(Weather(wind, 20, "inversion")) for wind in (0, 1))
    assert effect(calm, 500) == effect(light, 500)
    assert "assumed.plume_calm" in set(warnings(calm)) - set(warnings(light))


def test_a_breath_of_wind_is_not_said_to_draw_circles():
    breath = plume(Weather(0.3, 20, "inversion"))
    assert {zone.shape.kind for zone in breath.zones} == {"contour"}
    assert {"assumed.plume_calm", "assumed.plume_light_wind"} & set(warnings(breath)) == {"assumed.plume_light_wind"}


def test_in_calm_no_side_is_drawn_as_safe():
    calm, light = (plume(Weather(wind, 20, "inversion")).zones for wind in (0, 1))
    assert [(zone.shape.kind, zone.shape.reach_m) for zone in calm] == [("circle", z.shape.reach_m) for z in light]
    assert len(calm) == 5


def test_a_measured_length_picks_the_nearest_class():
    found = [step(plume(Weather(3, 20, "isothermy", None, 0.006, length)), "class") for length in (-30.9, 148.3, 7.9)]
    assert found == [3, 4, 6]


def test_every_substance_of_the_standard_is_known_by_its_russian_name():
    for entry in rd52_entries():
        assert find_gas(entry.names[1].upper(), None) == find_gas(entry.id, None)


def test_a_gas_of_ones_own_needs_its_own_levels_and_probit():
    bare = plume(substance="Mine", molar_mass_g_mol=70.91)
    own = plume(substance="Mine", molar_mass_g_mol=70.91, probit={"a": -8.29, "b": 0.92, "n": 2})
    assert (bare.zones, bare.lethality, warnings(bare)) == (
        (),
        None,
        ["unknown_zone.lethal_threshold", "no_zone.plume_no_levels"],
    )
    assert own.lethality.reach_m == pytest.approx(plume().lethality.reach_m, rel=0.01)


def test_beyond_the_table_the_concentration_is_unknown():
    assert np.isnan(effect(plume(), 2e5)[0])


@pytest.mark.parametrize(
    ("inputs", "cause"),
    [
        ({"substance": "chlorin"}, "chlorine"),
        ({"duration_s": None}, "duration_s"),
        ({"mass_kg": 5}, "mass_kg"),
        ({"flash_fire": True}, "flammable limit"),
        ({"substance": "lpg", "flash_fire": True, "thresholds": [5]}, "thresholds"),
        ({"substance": "methane", "regime": "dense"}, "no heavier"),
    ],
)
def test_bad_input_is_refused_by_its_cause(inputs, cause):
    with pytest.raises((InputError, ValueError), match=cause):
        plume(**inputs)


def test_in_calm_a_point_on_any_side_gets_the_cloud_that_drifts_to_it(tmp_path):
    def effects(wind):
        weather = {**WEATHER, "wind_speed_m_s": wind, "wind_from_deg": 270}
        points = receptors(east=(300, 0), west=(-300, 0), north=(0, 300))
        found = study(tmp_path, {"model": "plume", **LEAK}, weather=weather, receptors=points).summary["receptors"]
        return {name: row["effects"]["a"] for name, row in found.items()}

    light = effects(1)
    assert light["west"]["lethality"] == 0 < light["east"]["lethality"]
    for side in effects(0).values():
        assert side == pytest.approx(light["east"], rel=1e-4)
