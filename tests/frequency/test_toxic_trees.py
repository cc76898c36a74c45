"""Equipment of a poison: its trees end in clouds, and ammonia's in fires too."""

import math

import pytest

import hazmap
from hazmap.export.site_file import expanded_yaml
from hazmap.frequency.trees.expansion import expand_site
from hazmap.site.schema import Site
from hazmap.substances.table import entries
from tests.frequency.test_event_trees import item
from tests.helpers import EVEN_ROSE, HOME, codes, footprint, message, receptors, site_data, study, write_site

DRUM = {"kind": "pressure_vessel", "substance": "хлор", "phase": "liquefied_gas", "volume_m3": 0.8, "fill_share": 0.8}
RECEIVER = DRUM | {"substance": "ammonia", "volume_m3": 5, "surface": "concrete"}
FOR_FIRE = {"relief_overpressure_kpa": 1800, "space_class": 3}
ONE_HOLE = {name: {"frequency_per_year": 0} for name in ("hole_5", "hole_12.5", "hole_50", "hole_100", "rupture")}


def expanded(equipment):
    return expand_site(Site.model_validate(site_data(sources=item(equipment))))[0]


def by_id(expansion):
    return {scenario.id: scenario for scenario in expansion.source.scenarios}


def test_every_failure_of_a_chlorine_vessel_is_a_cloud_with_the_orders_frequency():
    found = expanded(DRUM)
    assert list(found.frequencies().values()) == [4e-5, 1e-5, 6.2e-6, 3.8e-6, 1.7e-6, 3e-7]
    assert [scenario.hole_mm for scenario in found.source.scenarios] == [5, 12.5, 25, 50, 100, None]
    # At 20 °C the liquid weighs 1408.2 kg/m³, and its vapour 21.78.
    assert by_id(found)["x.rupture.toxic_cloud"].mass_kg == pytest.approx(0.64 * 1408.2 + 0.16 * 21.78, rel=0.001)


def test_ammonia_burns_and_poisons():
    found = expanded(RECEIVER | FOR_FIRE)
    assert {scenario.outcome for scenario in found.source.scenarios} >= {
        "toxic_cloud",
        "flash_fire",
        "explosion",
        "bleve",
    }
    assert found.frequencies()["x.rupture.toxic_cloud"] == pytest.approx(3e-7 * 0.8 * 0.76)
    assert sum(found.frequencies().values()) == pytest.approx(6.2e-5 + 2.5e-5)


def test_a_fire_that_lacks_a_key_ends_in_the_cloud_and_says_so():
    found = expanded(RECEIVER)
    said = " ".join(notice.message.text("en") for notice in found.notices if notice.code == "fire_not_assessed")
    assert ("space_class" in said, "relief_overpressure_kpa" in said) == (True, True)
    assert found.frequencies()["x.rupture.toxic_cloud"] == pytest.approx(3e-7 * 0.8 * (0.76 + 0.24 * 0.6) + 2.5e-5)


@pytest.mark.slow
@pytest.mark.parametrize("id_", [id_ for id_, entry in entries().items() if entry.is_poison])
def test_equipment_takes_every_poison(tmp_path, id_):
    boiling_c = entries()[id_].figures.get("boiling_point_c", (100,))[0]
    if boiling_c < -100:
        state = {"phase": "gas", "overpressure_kpa": 500}
    else:
        state = {"phase": "liquefied_gas" if boiling_c < 20 else "liquid", "head_m": 1, "surface": "concrete"}
    equipment = DRUM | state | {"substance": id_, "events": ONE_HOLE}
    result = study(tmp_path, sources=item(equipment))
    clouds = [row for row in result.study.compiled.accidents if row.footprint.toxic]
    assert clouds
    assert "toxicity_not_assessed" not in codes(result)
    burns_unseen = "lfl_pct" in entries()[id_].figures and not entries()[id_].is_fuel
    assert ("can burn" in message(result, "fire_not_assessed")) == burns_unseen


def test_a_pipe_flows_until_it_is_shut_off_and_then_drains():
    pipe = {"kind": "pipe", "substance": "chlorine", "phase": "liquefied_gas", "bore_mm": 50, "length_m": 40}
    scenario = by_id(expanded(pipe | {"shutoff": "automatic", "flow_kg_s": 3}))["x.rupture.toxic_cloud"]
    values = footprint("leak", **scenario.model_dump(exclude={"id", "outcome", "model"}, exclude_unset=True)).values
    assert values["released_kg"] == pytest.approx(3 * 120 + 1408 * 40 * math.pi * 0.025**2, rel=0.002)


def test_a_refrigerated_tank_spills_into_its_bund(tmp_path):
    tank = {"kind": "tank", "substance": "ammonia_isothermal", "volume_m3": 500, "diameter_m": 8, "fill_share": 0.9}
    sources = [{"id": "x", "location": HOME, "equipment": tank, "bund": {"area_m2": 200}}]
    result = study(tmp_path, sources=sources)
    values = result.summary["scenarios"]["x.rupture.toxic_cloud"]["values"]
    assert (values["pool_area_m2"], values["flashed_share"]) == (200, 0)
    assert values["released_kg"] == pytest.approx(450 * 682, rel=0.002)
    assert "unused_input" not in codes(result)


def test_the_source_term_follows_each_class_of_the_climate(tmp_path):
    def risk(drawn_c, class_c):
        classes = [{"wind_speed_m_s": 3, "stability": "isothermy", "air_temp_c": class_c, "share": 1}]
        scenario = {"model": "leak", "substance": "chlorine", "mass_kg": 900, "hole_mm": 5, "shutoff_s": 600}
        result = study(
            tmp_path,
            scenario | {"frequency_per_year": 1e-5},
            weather={"air_temp_c": drawn_c},
            climate={"rose": EVEN_ROSE, "classes": classes},
            receptors=receptors(p=(200, 0)),
        )
        return result.summary["receptors"]["p"]["risk_per_year"]

    assert risk(20, -20) == risk(-20, -20) < risk(20, 20) / 1.5


def test_a_building_takes_the_cloud_out_through_its_exhaust():
    building = {"volume_m3": 900, "air_changes_per_h": 6, "vent_height_m": 15}
    scenario = by_id(expanded(DRUM | {"building": building}))["x.hole_25.toxic_cloud"]
    assert scenario.building.model_dump() == building


def test_an_expanded_site_gives_the_same_risk(tmp_path):
    equipment = DRUM | {"events": ONE_HOLE, "building": {"volume_m3": 900, "air_changes_per_h": 6}, "terrain": "urban"}
    site = hazmap.load_site(write_site(tmp_path, site_data(sources=item(equipment), receptors=receptors(p=(60, 0)))))
    (tmp_path / "whole.yaml").write_text(expanded_yaml(site, "en"), "utf-8")
    own, written = (
        hazmap.run(each).summary["receptors"]["p"] for each in (site, hazmap.load_site(tmp_path / "whole.yaml"))
    )
    assert written["risk_per_year"] == pytest.approx(own["risk_per_year"])
    assert own["risk_per_year"] > 0
