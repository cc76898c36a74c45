"""The toxic model's rules, beyond its verification table."""

import itertools

import pytest

from hazmap.models.toxic_rd52.substances import rd52_entries
from hazmap.weather import stability_from_sky
from tests.helpers import footprint

SUBSTANCES = rd52_entries()


def toxic(weather=(), **inputs):
    return footprint("toxic_rd52", weather, **{"substance": "chlorine", "mass_t": 5, **inputs})


def warned(result):
    return {notice.message.key.removeprefix("warning.") for notice in result.worksheet.notices}


@pytest.mark.parametrize("entry", SUBSTANCES, ids=lambda entry: entry.id)
def test_every_substance_answers_to_its_names_and_grows_with_mass(entry):
    depths = {toxic(substance=name.upper()).values["depth_km"] for name in (entry.id, *entry.names)}
    assert len(depths) == 1
    assert 0 < depths.pop() < toxic(substance=entry.id, mass_t=20).values["depth_km"]


@pytest.mark.parametrize(
    ("typed", "meant"),
    [("хлористый водород", "hydrogen_chloride"), ("Sulfur dioxide", "sulphur_dioxide"), ("аммиак", "ammonia")],
)
def test_common_spellings(typed, meant):
    assert toxic(substance=typed).values == toxic(substance=meant).values


@pytest.mark.parametrize(
    ("wind", "angle"), [(0, 360), (0.5, 360), (0.55, 180), (1, 180), (1.05, 90), (2, 90), (2.01, 45)]
)
def test_sector_angle(wind, angle):
    assert toxic({"wind_speed_m_s": wind}).zones[1].shape.angle_deg == angle


@pytest.mark.parametrize(
    ("weather", "inputs", "warning"),
    [
        ({"air_temp_c": -55}, {}, "outside_method_range.temperature"),
        ({"wind_speed_m_s": 20}, {}, "outside_method_range.wind"),
        ({}, {"hours": 6}, "outside_method_range.hours"),
        ({}, {"hours": 0.05}, "cloud_travels_on"),
        ({}, {"mass_t": 0.01}, "outside_method_range.below_table_extrapolate"),
        ({}, {"bund_height_m": 0.2}, "outside_method_range.low_bund"),
        ({}, {"bund_area_m2": 5000}, "outside_method_range.thin_layer"),
        ({}, {"substance": "ammonia_isothermal", "mass_t": 500}, "outside_method_range.isothermal_free_spill"),
        ({}, {"substance": "acrolein"}, "disputed_coefficient.rd52"),
        ({"air_temp_c": 10}, {"substance": "methylamine"}, "disputed_coefficient.rd52"),
    ],
)
def test_warns(weather, inputs, warning):
    assert warned(toxic(weather, **inputs)) == {warning}


def test_a_huge_cloud_is_beyond_the_table_and_still_travelling():
    assert warned(toxic({}, mass_t=100_000)) == {"outside_method_range.above_table", "cloud_travels_on"}


def test_a_disputed_cell_that_is_not_used_raises_no_warning():
    assert not warned(toxic(substance="methylamine"))
    assert not warned(toxic(substance="acrolein", coefficients={"k3": 0.75}))


def test_a_low_bund_is_a_free_spill():
    assert toxic(bund_height_m=0.15).values == toxic().values


def test_beyond_the_table_the_edge_is_used():
    assert toxic({"air_temp_c": 50}).values == toxic({"air_temp_c": 40}).values


def test_frozen_liquid_makes_no_cloud_and_never_dries():
    result = toxic({"air_temp_c": -25}, substance="hydrogen_cyanide")
    assert result.values == {"qe1_t": 0, "qe2_t": 0, "evaporation_h": None, "depth_km": 0}
    assert (result.zones, warned(result)) == ((), {"no_zone.no_cloud", "method_cliff.cold_spill"})


def test_stability_table_under_a_clear_sky():
    # Night, morning, day and evening; without snow and with it.
    printed = {1: "inv inv iso inv con iso inv inv", 3: "inv inv iso inv iso iso iso inv", 4: "iso " * 8}
    times = list(itertools.product(["night", "morning", "day", "evening"], [False, True]))
    for wind, row in printed.items():
        assert [stability_from_sky(wind, time, "clear", snow)[:3] for time, snow in times] == row.split()
        assert {stability_from_sky(wind, time, "overcast", snow) for time, snow in times} == {"isothermy"}
