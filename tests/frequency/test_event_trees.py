"""From equipment to trees and scenarios. Frequencies and probabilities are those of Order 533's tables."""

import json
import math
from xml.etree import ElementTree

import pytest
import shapely
from typer.testing import CliRunner

import hazmap
from hazmap.cli import app
from hazmap.samples import samples_root
from tests.helpers import HOME, at, codes, fixed, point, receptors, site_data, source, study, write_site, zone

TANK = {"kind": "tank", "substance": "petrol", "volume_m3": 400, "diameter_m": 8.6, "roof": "fixed", "space_class": 3}
PIPE = {
    "kind": "pipe",
    "substance": "petrol",
    "bore_mm": 100,
    "length_m": 10,
    "overpressure_kpa": 370,
    "shutoff": "manual",
    "surface": "concrete",
    "space_class": 4,
}
VESSEL = {
    "kind": "pressure_vessel",
    "substance": "propane",
    "phase": "liquefied_gas",
    "volume_m3": 10,
    "relief_overpressure_kpa": 1800,
    "space_class": 3,
}
PUMP = {
    "kind": "pump",
    "substance": "diesel",
    "bore_mm": 40,
    "overpressure_kpa": 400,
    "shutoff": "automatic",
    "surface": "graded_soil",
}
COMPRESSOR = {
    "kind": "compressor",
    "substance": "hydrogen",
    "bore_mm": 80,
    "overpressure_kpa": 2000,
    "shutoff_s": 10,
    "space_class": 2,
}
GROUND = {"conductivity_w_m_k": 1, "heat_capacity_j_kg_k": 1000, "density_kg_m3": 1000}
TANK_FARM = samples_root() / "sample_sites/tank_farm.yaml"


def item(equipment, **keys):
    bund = {"bund": {"area_m2": 1000}} if equipment["kind"] == "tank" and "spill" not in keys else {}
    return [{"id": "x", "location": list(HOME), "equipment": equipment, **bund, **keys}]


def summary(folder, equipment, source_keys=(), **keys):
    return study(folder, sources=item(equipment, **dict(source_keys)), **keys).summary


def ends(branch):
    return [end for following in branch["branches"] for end in ends(following)] or [branch]


def outcomes(found, event):
    return {
        (end["scenario"] or "").rpartition(".")[2]: end["frequency_per_year"]
        for end in ends(found["event_trees"][f"x.{event}"])
    }


def step(found, event, symbol):
    return next(row["value"] for row in found["event_trees"][f"x.{event}"]["steps"] if row["symbol"] == symbol)


def test_the_textbook_tank_farm_from_its_equipment():
    found = hazmap.run(hazmap.load_site(TANK_FARM)).summary
    assert found["fire_safety"]["outcomes_per_year"] == pytest.approx(
        {"pool_fire": 1.87e-4, "tank_fire": 1.8e-4}, rel=0.002
    )
    assert found["receptors"]["30_m_from_the_wall"]["risk_per_year"] == pytest.approx(3.69e-5, rel=0.003)
    assert found["fire_safety"]["categories"]["tank_farm"]["category"] == "ВН"


@pytest.mark.slow
def test_editions_side_by_side(tmp_path):
    done = CliRunner().invoke(app, ["run", str(TANK_FARM), "--out", str(tmp_path), "--compare-editions"])
    risk = json.loads((tmp_path / "editions.json").read_bytes())["receptor_risk_per_year"]["30_m_from_the_wall"]
    # Thomas's exponent shortens the flame, and the GOST's flame does not lean at all.
    assert (risk["533"], risk["404"]) == pytest.approx((2.59e-5, 3.69e-5), rel=0.003)
    assert (risk["gost98"] < 1e-8, "gost98" in done.stdout) == (True, True)
    CliRunner().invoke(app, ["run", str(TANK_FARM), "--out", str(tmp_path)])
    assert not (tmp_path / "editions.json").exists()


@pytest.mark.parametrize(
    ("equipment", "total"),
    [
        (TANK, 5e-4 + 5e-5 + 8e-6 + 1.8e-4),
        (TANK | {"volume_m3": 450, "roof": "floating"}, 1.05e-4 + 4.6e-3 + 9.3e-4),
        (PIPE, 10 * (2.8e-6 + 1.2e-6 + 4.7e-7 + 2.4e-7)),
        (PIPE | {"bore_mm": 149}, 10 * (2.8e-6 + 1.2e-6 + 4.7e-7 + 2.4e-7)),
        (VESSEL, 6.2e-5 + 2.5e-5),
        (PUMP, 5.72e-3),
        (COMPRESSOR, 1.292e-2),
    ],
)
@pytest.mark.parametrize("edition", ["533", "gost98"])
def test_every_tree_shares_out_its_whole_frequency(tmp_path, equipment, total, edition):
    found = summary(tmp_path, equipment, edition=edition)
    leaves = [end for tree in found["event_trees"].values() for end in ends(tree)]
    assert sum(end["frequency_per_year"] for end in leaves) == pytest.approx(total)
    for id_, scenario in found["scenarios"].items():
        assert scenario["frequency_per_year"] == pytest.approx(
            sum(e["frequency_per_year"] for e in leaves if e["scenario"] == id_)
        )
        assert scenario["edition"] in (edition, "533")


def test_a_pipe_leak_worked_through(tmp_path):
    found = summary(tmp_path, PIPE)
    rate = 0.8 * 740 * math.pi * 0.0125**2 * math.sqrt(2 * 370_000 / 740)
    mass = rate * 300 + math.pi * 0.05**2 * 10 * 740
    vapour = 1e-6 * math.sqrt(95.3) * 10 ** (4.26511 - 695.019 / 243.22) * (150 * mass / 740) * 3600
    assert [step(found, "hole_25", symbol) for symbol in ("G", "m", "mv")] == pytest.approx([rate, mass, vapour])
    lit, late = 1.2e-5 * 0.035, 1.2e-5 * 0.965 * 0.036
    expected = {
        "jet_horizontal": lit * 0.67,
        "jet_vertical": lit * 0.33,
        "explosion": late * 0.24,
        "flash_fire": late * 0.76,
    }
    assert outcomes(found, "hole_25") == pytest.approx(expected | {"": 1.2e-5 - lit - late})
    # A hole of over a fifth of the bore's area makes no jet.
    assert outcomes(found, "hole_50")["pool_fire"] == pytest.approx(4.7e-6 * 0.035)


def test_acetone_in_a_bund_as_in_example_37_to_sp_12(tmp_path):
    tank = TANK | {"substance": "acetone", "volume_m3": 10, "diameter_m": 2, "fill_share": 0.9}
    keys = {"edition": "gost98", "weather": {"air_temp_c": 37}, "receptors": receptors(p=(30, 0))}
    found = summary(tmp_path, tank, {"bund": {"area_m2": 246.4}}, **keys)
    assert step(found, "rupture", "mv") == pytest.approx(338.2, rel=0.001)
    assert found["receptors"]["p"]["effects"]["x.explosion"]["overpressure_kpa"] == pytest.approx(33, rel=0.01)


def test_cold_diesel_takes_the_liquid_rows_and_makes_no_cloud(tmp_path):
    found = summary(tmp_path, PUMP)
    burning = [end["frequency_per_year"] for end in ends(found["event_trees"]["x.rupture"]) if end["scenario"]]
    assert burning == pytest.approx([1e-4 * 0.05, 1e-4 * 0.95 * 0.061])
    assert {scenario["model"] for scenario in found["scenarios"].values()} == {"pool_fire", "jet_fire"}
    assert step(found, "hole_50", "G") == step(found, "rupture", "G")


def test_a_liquefied_gas_flashes_and_the_rest_boils_off(tmp_path):
    flashed = 4990 * (1 - math.exp(-2.72 * 62.1 / 432))
    result = study(tmp_path, sources=item(VESSEL))
    assert result.summary["scenarios"]["x.fireball"]["values"]["diameter_m"] == pytest.approx(6.48 * flashed**0.325)
    assert (step(result.summary, "rupture", "mv"), "assumed" in codes(result)) == (pytest.approx(4990), True)
    found = summary(tmp_path, VESSEL | {"ground": GROUND}, {"bund": {"area_m2": 50}}, weather={"wind_speed_m_s": 0})
    from_ground = 1000 * 62.1 * (120 - math.sqrt(10)) / math.sqrt(math.pi) / 432_000
    assert step(found, "rupture", "mv") == pytest.approx(flashed + 50 * from_ground)


@pytest.mark.parametrize(
    ("air_temp_c", "pressure_kpa"), [(-0.5, 101.325), (-20, 10 ** (5.93266 - 935.773 / (238.789 - 20)))]
)
def test_butane_in_winter_still_evaporates_and_its_cloud_starts_at_the_pools_edge(tmp_path, air_temp_c, pressure_kpa):
    vessel = VESSEL | {"substance": "butane", "overpressure_kpa": 200, "ground": GROUND}
    found = summary(tmp_path, vessel, {"spill": {"area_m2": 2000}}, weather={"air_temp_c": air_temp_c})
    evaporated = 1e-6 * math.sqrt(58.122) * pressure_kpa * 2000 * 3600
    assert step(found, "rupture", "mv") == pytest.approx(evaporated)
    diameter = math.sqrt(4 * 2000 / math.pi)
    cloud = 7.8 * (evaporated / (58.122 / 22.413 / (1 + 0.00367 * air_temp_c)) / 1.4) ** 0.33
    radius = found["scenarios"]["x.flash_fire"]["values"]["flammable_radius_m"]
    assert radius == pytest.approx(max(cloud, 1.5 * diameter))


def test_a_refrigerated_liquid_boils_on_warm_ground(tmp_path):
    pipe = PIPE | {"substance": "propane", "temperature_c": -45}
    keys = {"substances": {"propane": {"flash_point_c": -104}}, "weather": {"wind_speed_m_s": 0}}
    found = summary(tmp_path, pipe | {"ground": GROUND}, {"bund": {"area_m2": 50}}, **keys)
    from_ground = 1000 * 62.1 * (120 - math.sqrt(10)) / math.sqrt(math.pi) / 432_000
    assert step(found, "rupture", "mv") == pytest.approx(50 * from_ground)
    found = summary(tmp_path, pipe, {"bund": {"area_m2": 50}}, **keys)
    assert step(found, "rupture", "mv") == step(found, "rupture", "m")


def test_the_user_changes_a_frequency_a_branch_and_a_fuel(tmp_path):
    events = {
        "hole_25": {"frequency_per_year": 1e-3, "immediate": 1},
        "vent_fire": {"frequency_per_year": 0},
        "hole_300": {"frequency_per_year": 1e-6},
    }
    found = summary(tmp_path, TANK | {"events": events}, substances={"Бензин": {"emissive_power_kw_m2": 99}})
    assert outcomes(found, "hole_25") == {"pool_fire": 1e-3}
    assert {"x.hole_300", "x.vent_fire"} & set(found["event_trees"]) == {"x.hole_300"}
    assert found["scenarios"]["x.pool_fire"]["values"]["emissive_power_kw_m2"] == 99


def test_a_tree_of_ones_own_gives_its_scenario_the_sum_of_its_paths(tmp_path):
    fails = [{"name": "a", "probability": 0.25, "scenario": "a"}, {"name": "b", "probability": 0.75}]
    branches = [
        {"name": "<b>&", "probability": 0.1, "scenario": "a"},
        {"name": "fails", "probability": 0.9, "branches": fails},
    ]
    trees = [{"id": "t", "frequency_per_year": 1e-3, "branches": branches}]
    result = study(
        tmp_path, sources=[source(fixed(lethality=1)) | {"event_trees": trees}], receptors=receptors(p=(5, 0))
    )
    assert result.summary["receptors"]["p"]["risk_per_year"] == pytest.approx(1e-3 * (0.1 + 0.9 * 0.25))
    hazmap.write_outputs(result, tmp_path / "out")
    page = (tmp_path / "out/event_trees.html").read_text("utf-8")
    picture = ElementTree.fromstring(page[page.index("<svg") : page.index("</svg>") + 6])
    assert {"<b>&", "0.25", "no harm"} <= set(picture.itertext())


@pytest.mark.parametrize("key", ["bund", "spill"])
def test_a_pool_takes_its_area_and_centre_from_an_outline(tmp_path, key):
    outline = {key: {"outline": [at(100, 0), at(190, 0), at(190, 20), at(100, 20)]}}
    own = [source({"model": "pool_fire", "fuel": "petrol"}) | outline]
    for sources, scenario in ((own, "a"), (item(TANK, **outline), "x.pool_fire")):
        result = study(tmp_path, sources=sources, weather={"wind_speed_m_s": 0})
        assert result.summary["scenarios"][scenario]["values"]["diameter_m"] == pytest.approx(
            math.sqrt(4 * 1800 / math.pi)
        )
        assert shapely.distance(zone(result, "heat_4", scenario).geometry.centroid, point(145, 10)) < 1e-6
        assert "outside_method_range" in codes(result)


@pytest.mark.slow
def test_an_expanded_site_runs_to_the_same_result(tmp_path):
    sample, expanded = samples_root() / "sample_sites/lpg_station.yaml", tmp_path / "deep/site.yaml"
    assert [CliRunner().invoke(app, ["expand", str(sample), "--out", str(expanded)]).exit_code for _ in "12"] == [0, 2]
    assert "equipment" not in expanded.read_text("utf-8")
    before, after = (hazmap.run(hazmap.load_site(path)).summary for path in (sample, expanded))
    assert all(before[key] == after[key] for key in ("scenarios", "receptors", "fire_safety", "domino"))


def without(equipment, key):
    return {name: value for name, value in equipment.items() if name != key}


def own_tree(*probabilities, scenario="a", **keys):
    branches = [{"name": "b", "probability": chance, "scenario": scenario} for chance in probabilities]
    return [source(fixed(**keys)) | {"event_trees": [{"id": "t", "frequency_per_year": 1, "branches": branches}]}]


@pytest.mark.parametrize(
    ("sources", "words"),
    [
        (
            item(PIPE | {"events": {"hole_150": {"frequency_per_year": 1e-6}}}),
            "events.hole_150: A hole of 150 mm is wider",
        ),
        (item(PIPE | {"events": {"ruptur": {"immediate": 1}}}), "mean rupture"),
        (item(TANK | {"events": {"vent_fire": {"immediate": 1}}}), "immediate does not apply"),
        (own_tree(0.5, 0.4), r"event_trees\[0\].branches: .* sum to 0.9"),
        (own_tree(1, scenario="b"), "no scenario “b”"),
        (own_tree(1, frequency_per_year=1e-5), "Remove its own frequency"),
        (item(without(PIPE, "shutoff")), "shutoff, shutoff_s"),
        (item(without(PIPE, "overpressure_kpa")), "overpressure_kpa, head_m"),
        (item(without(PIPE, "surface")), "a bund or a spill"),
        (item(without(TANK, "space_class")), "“space_class” is missing"),
        (item(without(TANK, "roof")), "“roof” is missing"),
        (item(without(VESSEL, "relief_overpressure_kpa")), "“relief_overpressure_kpa” is missing"),
        (item(without(VESSEL, "phase")), "phase: liquefied_gas"),
        (item(VESSEL | {"substance": "methane"}), "cannot be liquefied_gas"),
        (item(TANK | {"substance": "propane"}), "atmospheric tank"),
        (item(TANK | {"substance": "crude_oil"}), "needs liquid_density_kg_m3 of Crude oil"),
        (item(TANK | {"substance": "petrl"}), "mean petrol"),
        (item(TANK | {"bore_mm": 50}), "bore_mm does not apply"),
        (item(TANK, bund={"outline": [at(0, 0), at(9, 9), at(9, 0), at(0, 9)]}), "bund.outline: .* crosses itself"),
        (item(TANK, scenarios=[fixed(id="x.pool_fire")]), "Duplicate id"),
        ([source({"model": "pool_fire", "fuel": "petrol"})], "area_m2, diameter_m"),
        ([source({"model": "fireball", "mass_kg": 5, "properties": {"lfl_pct": 2}})], "also give fuel"),
    ],
)
def test_what_cannot_be_is_refused_by_name(tmp_path, sources, words):
    with pytest.raises(hazmap.InputError, match=rf"site\.yaml, line \d+, sources\[0\].*{words}"):
        hazmap.run(hazmap.load_site(write_site(tmp_path, site_data(sources=sources))))
