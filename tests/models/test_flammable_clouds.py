"""How much of a leak gathers in one cloud, and whether a liquid gives a cloud at all."""

import math

import pytest

from tests.frequency.test_event_trees import PIPE, TANK, VESSEL, item, outcomes, step, summary
from tests.helpers import EVEN_ROSE, codes, footprint, receptors, study, warned

LARGE_VESSEL = VESSEL | {"volume_m3": 100, "overpressure_kpa": 800}
PINHOLE_KG_S = 0.8 * math.pi * 0.0025**2 * math.sqrt(2 * 800_000 * 499)
DIESEL_TANK = TANK | {"substance": "diesel"}
CLOUDS = [
    {"model": "flash_fire", "fuel": "diesel", "mass_kg": 500},
    {"model": "flash_fire", "fuel": "diesel", "mass_kg": 500, "edition": "gost98"},
    {"model": "cloud_explosion", "fuel": "diesel", "mass_kg": 500},
    {"model": "fuel_air_explosion", "fuel": "diesel", "mass_kg": 500, "space_class": 1},
]


def test_a_pinhole_feeds_its_cloud_for_an_hour(tmp_path):
    result = study(tmp_path, sources=item(LARGE_VESSEL))
    found, mass = result.summary, 3600 * PINHOLE_KG_S
    assert [step(found, event, "mv") for event in ("hole_5", "rupture")] == pytest.approx([mass, 49_900])
    radius = 7.8 * (mass / (44.096 / 22.413 / 1.0734) / 1.7) ** 0.33
    assert found["scenarios"]["x.hole_5.flash_fire"]["values"]["flammable_radius_m"] == pytest.approx(radius)
    assert found["scenarios"]["x.hole_5.explosion"]["values"]["energy_mj"] == pytest.approx(2 * 0.1 * mass * 46.34)
    assert any("cloud_feed_s" in message for message in warned(result, "assumed"))


@pytest.mark.slow
def test_the_whole_contents_keep_the_id_that_names_no_event(tmp_path):
    found = summary(tmp_path, LARGE_VESSEL)["scenarios"]
    assert found["x.explosion"]["values"]["energy_mj"] == pytest.approx(2 * 0.1 * 49_900 * 46.34)
    assert {"x.hole_25.explosion", "x.rupture.explosion"} <= set(summary(tmp_path, PIPE)["scenarios"])


@pytest.mark.parametrize(
    ("keys", "mass"),
    [
        ({"cloud_feed_s": 600}, 600 * PINHOLE_KG_S),
        ({"cloud_feed_s": 1e6}, 49_900),
        ({"leak_duration_s": 60}, 60 * PINHOLE_KG_S),
        ({"leak_duration_s": 36_000}, 3600 * PINHOLE_KG_S),
    ],
)
def test_the_user_sets_the_time(tmp_path, keys, mass):
    assert step(summary(tmp_path, LARGE_VESSEL | keys), "hole_5", "mv") == pytest.approx(mass)


@pytest.mark.parametrize(
    "equipment",
    [
        LARGE_VESSEL | {"substance": "methane", "phase": "gas", "volume_m3": 2000},
        PIPE | {"substance": "propane", "phase": "liquefied_gas", "length_m": 10_000},
        PIPE | {"substance": "propane", "phase": "liquefied_gas", "shutoff": None, "shutoff_s": 50_000},
    ],
)
def test_a_gas_and_a_long_line_are_held_to_the_hour_too(tmp_path, equipment):
    found = summary(tmp_path, equipment)
    assert step(found, "hole_12.5", "m") > step(found, "hole_12.5", "mc")
    assert step(found, "hole_12.5", "mc") == pytest.approx(3600 * step(found, "hole_12.5", "G"))


def test_a_line_empties_through_its_rupture_however_little_its_supply(tmp_path):
    line = PIPE | {"substance": "propane", "phase": "liquefied_gas", "length_m": 10_000, "flow_kg_s": 1}
    assert step(summary(tmp_path, line), "rupture", "mv") == pytest.approx(300 + math.pi * 0.05**2 * 10_000 * 499)


def test_vapour_rises_from_the_pool_of_one_hour(tmp_path):
    found = summary(tmp_path, TANK | {"surface": "graded_soil"})
    head = 400 / (math.pi * 4.3**2)
    area = 20 * 3600 * 0.8 * math.pi * 0.0125**2 * math.sqrt(2 * 9.81 * head)
    vapour = 1e-6 * math.sqrt(95.3) * 10 ** (4.26511 - 695.019 / 243.22) * area * 3600
    assert [step(found, "hole_25", symbol) for symbol in ("F", "Fc", "mv")] == pytest.approx([1000, area, vapour])


def test_diesel_under_its_lower_limit_burns_as_a_pool_with_the_whole_frequency(tmp_path):
    """At 35 °C its vapour is 0.52 % of the air, and its limit 0.61 %."""
    result = study(tmp_path, sources=item(DIESEL_TANK), weather={"air_temp_c": 35})
    assert {each["model"] for each in result.summary["scenarios"].values()} == {"pool_fire"}
    lit = 8e-6 * (0.05 + 0.95 * 0.061) + 5e-5 * (0.04 + 0.96 * 0.042) + 5e-4 * (0.015 + 0.985 * 0.015)
    assert result.summary["scenarios"]["x.pool_fire"]["frequency_per_year"] == pytest.approx(lit)
    assert "From 38 °C" in warned(result, "method_cliff")[0]


def test_hot_diesel_gives_its_cloud_in_any_weather(tmp_path):
    frost = {
        "rose": EVEN_ROSE,
        "classes": [{"wind_speed_m_s": 2, "stability": "isothermy", "air_temp_c": -20, "share": 1}],
    }
    result = study(tmp_path, sources=item(DIESEL_TANK | {"temperature_c": 90}), climate=frost)
    assert outcomes(result.summary, "rupture")["flash_fire"] == pytest.approx(8e-6 * 0.95 * 0.061 * 0.9)
    assert {"x.flash_fire", "x.explosion"} <= set(result.zones["scenario"])
    assert "no_flammable_cloud" not in codes(result)


@pytest.mark.parametrize("cloud", CLOUDS)
def test_a_typed_cloud_needs_a_liquid_that_is_warm_enough(tmp_path, cloud):
    keys = {"weather": {"air_temp_c": 35}, "receptors": receptors(p=(10, 0)), "plan": {}}
    cold = study(tmp_path, cloud | {"frequency_per_year": 1e-4}, **keys)
    assert (len(cold.zones), cold.summary["receptors"]["p"]["risk_per_year"]) == (0, 0)
    assert "temperature_c" in warned(cold, "no_flammable_cloud")[0]
    safety = cold.summary["fire_safety"]
    assert (safety["categories"]["source"]["category"], "too cold" in safety["verdicts"][0]["caution"]) == (None, True)
    hot = study(tmp_path, cloud | {"temperature_c": 90}, **keys)
    assert hot.summary["fire_safety"]["categories"]["source"]["category"] == "БН"


def test_a_cloud_of_the_design_temperature_keeps_its_frequency_in_a_cold_class(tmp_path):
    frost = {
        "rose": EVEN_ROSE,
        "classes": [{"wind_speed_m_s": 2, "stability": "isothermy", "air_temp_c": -20, "share": 1}],
    }
    cloud = CLOUDS[0] | {"frequency_per_year": 1e-4}
    result = study(tmp_path, cloud, weather={"air_temp_c": 40}, climate=frost, receptors=receptors(p=(10, 0)))
    assert result.summary["receptors"]["p"]["risk_per_year"] == pytest.approx(1e-4)


def test_a_drifting_cloud_and_a_mist():
    plume = {"substance": "diesel", "rate_kg_s": 20, "duration_s": 600, "flash_fire": True}
    assert not footprint("plume", **plume).zones
    assert footprint("plume", **plume, release_temp_c=120).zones
    mist = {"concentration_kg_m3": 0.07, "stoichiometric_kg_m3": 0.07}
    assert footprint("fuel_air_explosion", fuel="diesel", mass_kg=500, space_class=1, **mist).zones
