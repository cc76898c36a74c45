"""A zone that a small change would take away, or that the model is known to understate, never reads as safe."""

import math
from itertools import pairwise

import pytest

from hazmap.models.toxic_rd52.substances import rd52_entries
from tests.frequency.test_event_trees import VESSEL, item
from tests.helpers import at, fixed, footprint, source, study

CRUDE = {"fuel": "crude_oil", "edition": "gost98"}


def said(found, code):
    return [notice.message.text("en") for notice in found.worksheet.notices if notice.code == code]


@pytest.mark.parametrize("air_temp_c", [-30, -20, -19])
def test_a_cold_spill_of_hydrogen_cyanide_gives_the_depth_of_the_next_column(air_temp_c):
    inputs = {"substance": "hydrogen_cyanide", "mass_t": 10}
    (message,) = said(footprint("toxic_rd52", {"air_temp_c": air_temp_c}, **inputs), "method_cliff")
    at_zero = footprint("toxic_rd52", {"air_temp_c": 0}, **inputs)
    assert f"At 0 °C the depth is {at_zero.values['depth_km']:.4g} km" in message
    assert not said(at_zero, "method_cliff")


def test_a_stock_names_the_substance_that_the_cold_drops():
    found = footprint("toxic_rd52", {"air_temp_c": -25}, stock_t={"chlorine": 1, "hydrogen_cyanide": 50})
    assert ["Hydrogen cyanide" in message for message in said(found, "method_cliff")] == [True]


@pytest.mark.parametrize("substance", [entry.id for entry in rd52_entries()])
def test_no_toxic_zone_halves_within_a_degree_in_silence(substance):
    found = [footprint("toxic_rd52", {"air_temp_c": t}, substance=substance, mass_t=10) for t in range(-40, 41)]
    for colder, warmer in pairwise(found):
        assert colder.values["depth_km"] > warmer.values["depth_km"] / 2 or said(colder, "method_cliff")


def test_a_dull_flame_keeps_its_own_base_in_every_zone():
    """The GOST's crude oil radiates 10 kW/m² from 50 m up."""
    found = footprint("pool_fire", **CRUDE, area_m2=2000)
    reaches = {zone.name: zone.shape.reach_m for zone in found.zones}
    assert [reaches["heat_13.9"], reaches["heat_10.5"]] == pytest.approx([math.sqrt(2000 / math.pi)] * 2)
    assert "10.5, 13.9 kW/m²" in said(found, "method_cliff")[0]
    assert not said(footprint("pool_fire", **CRUDE, area_m2=300), "method_cliff")


def test_a_tank_within_a_dull_flame_is_struck(tmp_path):
    fire = source({"model": "pool_fire", **CRUDE, "area_m2": 2000})
    neighbour = source(fixed(id="b"), id="tank", location=at(15, 0))
    assert [row["target"] for row in study(tmp_path, sources=[fire, neighbour]).summary["domino"]] == ["tank"]


def test_a_blast_that_just_misses_a_level_says_so():
    """A flame of 200 m/s peaks at (200/340)² × 6/7 × (0.83/0.34 − 0.14/0.34²) atmospheres, or 37 kPa."""
    inputs = {"fuel": "propane", "mass_kg": 1000, "regime": 4}
    assert "just under 38 kPa" in said(footprint("fuel_air_explosion", **inputs, thresholds=[38, 5]), "method_cliff")[0]
    assert not said(footprint("fuel_air_explosion", **inputs), "method_cliff")


def test_butane_just_above_its_boiling_point_in_the_gost():
    inputs = {"fuel": "butane", "mass_kg": 1000, "edition": "gost98"}
    assert [bool(said(footprint("flash_fire", {"air_temp_c": t}, **inputs), "method_cliff")) for t in (0, 20)] == [1, 0]


@pytest.mark.parametrize(("air_temp_c", "warns"), [(0, False), (24, True), (35, False)])
def test_a_fireball_just_short_of_the_whole_mass(tmp_path, air_temp_c, warns):
    warnings = study(tmp_path, sources=item(VESSEL), weather={"air_temp_c": air_temp_c}).summary["warnings"]
    assert any("three times as heavy" in row["message"] for row in warnings) == warns


@pytest.mark.parametrize(
    ("inputs", "words"),
    [
        ({"substance": "хлор", "rate_kg_s": 0.001}, ["Jack Rabbit II"]),
        ({"substance": "phosgene", "rate_kg_s": 5}, ["checked only on chlorine"]),
        ({"substance": "phosgene", "rate_kg_s": 1e-5}, []),
        ({"substance": "carbon_monoxide", "rate_kg_s": 50}, []),
    ],
)
def test_the_charts_say_where_they_read_low(inputs, words):
    messages = said(footprint("plume", duration_s=600, regime="charts", **inputs), "reads_low")
    assert all(word in message for word, message in zip(words, messages, strict=True))
