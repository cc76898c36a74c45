"""The escape path, and an indoor fire in a site."""

import pytest

import hazmap
from hazmap.export.indoor_findings import indoor_facts
from hazmap.exposure.layer_cache import LayerCache
from hazmap.inputs.errors import InputError
from hazmap.models.indoor_fire.escape import EscapeSegment, walk
from hazmap.models.indoor_fire.model import IndoorFire
from hazmap.samples import samples_root
from hazmap.study.live import draw
from hazmap.text.phrases import Phrases
from tests.helpers import codes, even_raster, footprint, lethal, site_data, study, write_site, zone

SHOP = {"model": "indoor_fire", **{key: value for key, value in IndoorFire.starter.items() if value is not None}}
AISLE = {"length_m": 10, "width_m": 2, "occupants": 40}  # D = 0.2, so v = 60 and q = 12


def legs(*segments):
    return walk([EscapeSegment(**segment) for segment in segments], 0.1)


def test_merged_flows_walk_at_their_joint_density_after_the_slower():
    far = {"length_m": 30, "width_m": 1, "occupants": 30}  # D = 0.1, so v = 80 and q = 8
    last = legs(AISLE | {"leads_to": 3}, far, {"length_m": 20, "width_m": 2})[-1]
    assert (last.people, last.intensity_m_min, last.cleared_min) == pytest.approx((70, 16, 30 / 80 + 20 / 40))


def test_a_narrow_door_passes_everyone_at_its_jammed_rate():
    door = legs(AISLE, {"passage": "doorway", "width_m": 1})[-1]
    assert (door.cleared_min, door.crowded_min) == pytest.approx((40 * 0.1 / 6.25,) * 2)


def test_jammed_stairs_are_walked_at_the_densest_rows_speed():
    stairs = legs(AISLE, {"passage": "stairs_down", "length_m": 8, "width_m": 1})[-1]
    assert stairs.cleared_min == pytest.approx(40 * 0.1 / 7.2 + 8 / 8)


def test_a_crowd_of_over_six_minutes_leaves_no_chance():
    escape = [{"length_m": 100, "width_m": 2, "occupants": 400}, {"passage": "doorway", "width_m": 1}]
    values = footprint(**SHOP | {"escape": escape, "fire_area_m2": 1}).values
    assert values["evacuation_min"] + 0.3 < values["allowed_min"]
    assert (values["crowded_min"], values["escape_probability"]) == pytest.approx((6.4, 0))


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"escape": [AISLE, AISLE]}, "Segment 2 has occupants"),
        ({"escape": [{"length_m": 5, "width_m": 1}]}, "Nobody walks segment 1"),
        ({"escape": [AISLE | {"leads_to": 2}]}, "must lead to a later"),
        ({"escape": [AISLE], "person_m2": 1}, "do not fit"),
        ({"fire_area_m2": 8000}, "larger than the floor"),
        ({"platform_m": 15}, "outside the room"),
        ({"heat_loss_share": None}, "heat_loss_share"),
        ({"fire_growth": "steady_pool"}, "settling_s"),
    ],
)
def test_bad_input_is_refused_by_name(tmp_path, keys, words):
    with pytest.raises(InputError) as caught:
        study(tmp_path, SHOP | keys)
    assert words in caught.value.text("en")


def test_the_sample_is_the_books_example():
    result = hazmap.run(hazmap.load_site(samples_root() / "sample_sites/machine_shop.yaml"), lang="en")
    values = result.summary["scenarios"]["oil_fire"]["values"]
    assert values["individual_risk_per_year"] == pytest.approx(2e-4)
    assert zone(result, "room", "oil_fire").area_m2 == pytest.approx(104 * 72, rel=1e-3)
    assert not result.risk.values.any()
    assert "indoor_risk_exceeded" in codes(result)
    assert not {"unknown_lethality", "no_lethality", "no_frequency"} & set(codes(result))
    assert (values["critical_oxygen_s"], values["critical_co2_s"]) == (None, None)
    facts = dict(indoor_facts(values, Phrases("en")))
    assert facts["Critical time: oxygen"] == "never becomes critical"
    assert facts["Critical time: CO"].startswith("not assessed")


def test_the_outdoor_risk_is_untouched(tmp_path):
    people = [even_raster(tmp_path)]
    alone = study(tmp_path, lethal(), population=people)
    both = study(tmp_path, lethal(), SHOP | {"id": "b", "frequency_per_year": 0.2}, population=people)
    assert both.risk.values.max() == pytest.approx(1e-4)
    assert both.summary["risk"]["collective_per_year"] == pytest.approx(alone.summary["risk"]["collective_per_year"])


def test_the_editor_sees_a_changed_frequency(tmp_path):
    for frequency in (0.2, 0.1):
        site = hazmap.load_site(write_site(tmp_path, site_data(SHOP | {"frequency_per_year": frequency})))
        values = draw(site, LayerCache(), "en").scenarios["a"]["values"]
        assert values["individual_risk_per_year"] == pytest.approx(frequency / 1000)
