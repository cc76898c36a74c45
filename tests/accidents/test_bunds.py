"""A source's bund is used or named, and sizes that cannot be built are doubted."""

import pytest

from tests.frequency.test_event_trees import TANK, VESSEL, item
from tests.helpers import at, codes, fixed, source, study, warned

CHLORINE = {"model": "toxic_rd52", "substance": "chlorine", "mass_t": 50}
FIRE = {"model": "pool_fire", "fuel": "petrol"}


def square(side_m, east_m=0):
    half = side_m / 2
    return {"outline": [at(east_m + x, y) for x, y in ((-half, -half), (half, -half), (half, half), (-half, half))]}


def layer_m(result):
    return next(row["value"] for row in result.summary["scenarios"]["a"]["steps"] if row["symbol"] == "h")


@pytest.mark.parametrize("ground", [{"bund": {"area_m2": 100}}, {"spill": {"area_m2": 100}}, {"bund": square(10)}])
def test_a_toxic_spill_lies_in_its_sources_bund(tmp_path, ground):
    result = study(tmp_path, sources=[source(CHLORINE) | ground])
    assert layer_m(result) == pytest.approx(50 / (100 * 1.553))
    assert not warned(result, "unused_input")


@pytest.mark.parametrize(
    ("scenario", "area_m2", "layer", "words"),
    [
        (CHLORINE | {"bund_height_m": 1}, 50, 0.8, "comes first"),
        (CHLORINE | {"location": at(80, 0)}, 50, 0.05, "outside it"),
        (CHLORINE, 5000, 0.05, "does not reach its walls"),
    ],
)
def test_a_bund_that_does_not_hold_the_spill_says_why(tmp_path, scenario, area_m2, layer, words):
    result = study(tmp_path, sources=[source(scenario) | {"bund": {"area_m2": area_m2}}])
    assert layer_m(result) == pytest.approx(layer)
    assert words in warned(result, "unused_input")[0]


@pytest.mark.parametrize(
    ("scenarios", "words"),
    [
        ([FIRE | {"area_m2": 900}], "own pool of 900 m²"),
        ([FIRE | {"diameter_m": 30}, FIRE | {"id": "b"}], "own pool of 706.9 m²"),
        ([FIRE | {"area_m2": 10}], "a size of its own"),
        ([CHLORINE | {"phase": "gas"}], "no pool forms"),
        ([{"model": "toxic_rd52", "stock_t": {"chlorine": 5}}], "whole stock"),
        ([FIRE | {"area_m2": 100}], None),
        ([FIRE | {"area_m2": 10}, FIRE | {"id": "b"}], None),
    ],
)
def test_a_bund_that_is_passed_over_is_named(tmp_path, scenarios, words):
    found = warned(study(tmp_path, sources=[source(*scenarios) | {"bund": {"area_m2": 100}}]), "unused_input")
    assert [words in message for message in found] == ([True] if words else [])


@pytest.mark.parametrize(
    ("sources", "words"),
    [
        (item(TANK | {"volume_m3": 20_000}, bund={"area_m2": 9000}), "344.3 m tall"),
        (item(TANK | {"diameter_m": 86}, bund={"area_m2": 9000}), "0.06886 m tall"),
        (item(VESSEL | {"volume_m3": 100, "diameter_m": 0.3}), "1,415 m long"),
        (item(VESSEL | {"diameter_m": 16}), "0.04974 m long"),
        (item(VESSEL | {"relief_overpressure_kpa": 1.8}), "relief valve opens at 1.8 kPa"),
        (item(TANK, bund={"area_m2": 50}), "smaller than the tank's own base"),
        (item(TANK, bund={"area_m2": 80}), "5 m deep"),
        (item(TANK, bund={"area_m2": 1e5}), "4 mm deep"),
        (item(TANK, bund=square(40, east_m=720)), "700 m from the source"),
        (item(TANK, spill=square(40, east_m=720)), "700 m from the source"),
        ([source(CHLORINE) | {"bund": {"area_m2": 2}}], "16.1 m deep"),
        ([source(CHLORINE | {"bund_height_m": 40})], "40 m is beyond"),
        ([source(fixed(location=at(0, 900)))], "900 m from its source"),
    ],
)
def test_what_cannot_be_built_is_doubted(tmp_path, sources, words):
    (message,) = warned(study(tmp_path, sources=sources), "doubtful_equipment")
    assert words in message


@pytest.mark.parametrize(
    "sources",
    [
        item(TANK, bund=square(30)),
        item(TANK | {"volume_m3": 50_000, "diameter_m": 60.7}, bund={"area_m2": 20_000}),
        item(TANK | {"volume_m3": 73, "diameter_m": 3}),
        item(VESSEL | {"volume_m3": 600, "diameter_m": 10.5}),
        item(VESSEL | {"volume_m3": 200, "diameter_m": 3.4}),
    ],
)
def test_ordinary_tanks_spheres_and_bullets_are_not(tmp_path, sources):
    assert not warned(study(tmp_path, sources=sources), "doubtful_equipment")


def test_a_bund_far_from_its_source_does_not_shorten_a_toxic_zone(tmp_path):
    outline = [at(east, north) for east, north in ((700, 0), (710, 0), (710, 10), (700, 10))]
    free = source({"model": "toxic_rd52", "substance": "chlorine", "mass_t": 50})
    results = [study(tmp_path, sources=[own]) for own in (free, free | {"bund": {"outline": outline}})]
    assert len({result.summary["scenarios"]["a"]["values"]["depth_km"] for result in results}) == 1
    assert {"unused_input", "doubtful_equipment"} <= set(codes(results[1]))
