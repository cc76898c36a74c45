"""Losses in money. Beyond the textbook's example, expected values are closed forms."""

from math import pi
from pathlib import Path

import pytest
import shapely
import yaml

import hazmap
from hazmap.inputs.errors import InputError
from hazmap.losses import road_losses
from hazmap.samples import samples_root
from hazmap.site.prices import RoadPrices
from hazmap.study.variants import compare_variants
from tests.helpers import at, codes, even_raster, fixed, lethal, study, write_vector

BOOK = yaml.safe_load((Path(__file__).parents[1] / "verification/studies/losses.yaml").read_text("utf-8"))
DATED = {"as_of": "2025"}
PER_DEATH = {**DATED, "per_death": {"funeral_rub": 1000, "wage_rub_month": 0}}
NO_LOSSES = {
    **{key: [] for key in ("destroyed", "repairs", "goods", "others_property", "response", "killed", "injured")},
    **{"lost_output": [], "penalties": [], "emitted_t": {}, "discharged_t": {}, "spoiled_land_ha": 0},
    "downtime": {"idle_days": 0, "idle_people": 0, "wage_rub_day": 0, "overheads_rub_day": 0},
}
ROAD = {
    **{"output_rub_year": 262_000, "growth_pct": 0, "inflation_pct": 5, "discount_pct": 5, "funeral_rub": 7000},
    **{"survivor_pension_rub_month": 100, "disability_pension_rub_month": 200, "hospital_rub_day": 30},
    **{"sick_pay_rub_day": 10, "with_family_pct": 50, "disabled_pct": 10, "disabled_working_pct": 40},
}


def losses(result):
    return result.summary["scenarios"]["a"]["losses"]


def repair(roubles):
    return {"repairs": [{"name": "tank", "cost_rub": roubles}]}


@pytest.fixture(scope="module")
def depot():
    return hazmap.run(hazmap.load_site(samples_root() / "sample_sites/oil_depot.yaml"), lang="en").summary


@pytest.mark.parametrize("name", [*BOOK["parts"], *BOOK["steps"]])
def test_the_worked_example(depot, name):
    found = depot["scenarios"]["tank_fire"]["losses"]
    value, tolerance = (BOOK["parts"] | BOOK["steps"])[name]
    assert ({step["title"]: step["value"] for step in found["steps"]} | found)[name] == pytest.approx(value, tolerance)
    assert not found["partial"]


def test_what_is_not_given_is_unknown(tmp_path):
    result = study(tmp_path, fixed(losses={**repair(500), "emitted_t": {"CO": 1}}), prices=DATED)
    found = losses(result)
    assert [found[part] for part in ("direct", "social", "environmental", "total")] == [500, None, None, 500]
    assert found["partial"]
    assert "partial_losses" in codes(result)
    assert result.summary["losses"]["expected_rub_per_year"] is None


def test_land_water_and_air(tmp_path):
    prices = {
        **DATED,
        "land_damage": {"damage_rub_ha": 1000, "reclamation_factor": 1.5, "development_factor": 0.5},
        "water_damage": {"damage_rub_t": 400, "basin_factor": 2, "limits_mg_l": {"oil": 0.05}},
        "air_damage": {"damage_rub_t": 3, "territory_factor": 4, "dispersion_factor": 5, "aggressiveness": {"x": 22}},
    }
    own = {"spoiled_land_ha": 3, "discharged_t": {"oil": 2}, "emitted_t": {"x": 10}}
    assert losses(study(tmp_path, fixed(losses=own), prices=prices))["environmental"] == 6000 + 32_000 + 13_200


def test_the_yearly_loss_follows_the_winds(tmp_path):
    town = write_vector(tmp_path / "town.gpkg", [shapely.box(-600, -20, -560, 20)], people=[100])
    far = write_vector(tmp_path / "far.gpkg", [shapely.box(-3000, -3000, 3000, 3000)], people=[0])
    rose = {"N": 0, "NE": 0, "E": 1, "SE": 0, "S": 0, "SW": 0, "W": 3, "NW": 0}
    scenario = lethal(angle_deg=90, losses=repair(500))
    result = study(tmp_path, scenario, prices=PER_DEATH, population=[town, far], climate={"rose": rose})
    site = result.summary["losses"]
    assert losses(result)["total"] == pytest.approx(500)
    assert site["expected_rub_per_year"] == pytest.approx(1e-4 * (500 + 100 * 1000 / 4), rel=1e-3)
    assert list(site["fg"][0].values()) == pytest.approx([500, 1e-4])
    assert next(p["frequency_per_year"] for p in site["fg"] if p["loss_rub"] > 1e5) == pytest.approx(2.5e-5, rel=1e-3)


def test_a_toxic_cloud_injures_in_the_methods_shares(tmp_path):
    prices = {**PER_DEATH, "per_severe_injury": {"claim_rub": 100}, "per_light_injury": {"claim_rub": 10}}
    cloud = {"model": "toxic_rd52", "substance": "chlorine", "mass_t": 1, "frequency_per_year": 1e-4}
    result = study(tmp_path, cloud, prices=prices, population=[even_raster(tmp_path)])
    social = result.summary["scenarios"]["a"]["deaths"] / 35 * (35 * 1000 + 40 * 100 + 25 * 10)
    assert losses(result)["social"] == pytest.approx(social, rel=1e-3)
    assert losses(result)["expected_rub_per_year"] == pytest.approx(1e-4 * social, rel=0.01)


def test_buildings_come_from_the_zones(tmp_path):
    shapes = [shapely.box(x, y, x + 5, y + 5) for x, y in ((3, 0), (0, 6), (-9000, -9000), (9000, 9000))]
    layer = {"path": write_vector(tmp_path / "b.gpkg", shapes, n=[1] * 4)["path"]}
    prices = {**DATED, "response_pct": 10, "per_building": {"value_rub": 1e6, "loss_pct": {"destroyed": 90}}}
    blast = {"model": "stored_explosive", "mass_kg": 1000, "heat_of_explosion_kj_kg": 4520, "losses": {}}
    found = losses(study(tmp_path, blast, prices=prices, buildings=[layer]))
    assert [found["direct"], found["response"]] == pytest.approx([1.8e6, 1.8e5])


@pytest.mark.slow
def test_a_road_accident_on_a_route(tmp_path):
    crash = {"adults_killed": 1, "people_injured": 0, "vehicles": [{"name": "lorry", "cost_rub": 900}]}
    scenario = {"id": "a", **fixed(100, lethality=1, frequency_per_km_year=1e-5, losses={"road_accident": crash})}
    sources = [{"id": "road", "route": [at(0, 0), at(2000, 0)], "scenarios": [scenario]}]
    prices = {**PER_DEATH, "road_casualties": ROAD}
    found = losses(study(tmp_path, sources=sources, prices=prices, population=[even_raster(tmp_path)]))
    assert [found["direct"], found["labour"]] == pytest.approx([900, 262_000 * 18.5])
    assert found["social"] == pytest.approx(7000 + 0.5 * 1.381 * 1200 * 13 + 1000 * pi * 10, rel=5e-3)
    assert found["expected_rub_per_year"] == pytest.approx(2e-5 * found["total"], rel=1e-4)


def test_road_injuries_and_children():
    child = {"schooling_rub_year": 800, "parent_wage_rub_year": 2000, "college_pct": 10, "university_pct": 20}
    prices = RoadPrices(**ROAD, child=child)
    shared = 2400 * 11.6 + 120 * 30 + 150 * 10 + 150 * 1000
    h3, h4, h5 = 262_000 * 10.6 + shared, 131_000 * 10.6 + shared, 20 * 30 + 30 * 10 + 30 * 1000
    assert sum(road_losses.injury(prices)) == pytest.approx(0.06 * h3 + 0.04 * h4 + 0.9 * h5)
    h6 = 262_000 * (4 * 0.757 + 33.5) - 800 * 5 - 800 * 4 * 1.3 / 8 - 1000 * 9
    assert road_losses.child_death(prices) == pytest.approx(h6)


def test_future_output_is_discounted():
    prices, q = RoadPrices(**ROAD | {"growth_pct": 2, "discount_pct": 12}), 1.02 * 1.05 / 1.12
    years = q * (1 - q**18) / (1 - q) + q**19 / 2
    assert road_losses.adult_death(prices).lost_output == pytest.approx(262_000 * years)


def test_a_measure_is_set_against_the_loss_that_it_avoids(tmp_path):
    def variant(frequency, own=NO_LOSSES, prices=DATED, **keys):
        return study(tmp_path, fixed(frequency_per_year=frequency, losses=own | repair(1e6)), prices=prices, **keys)

    def payoff(**keys):
        measure = {"name": "foam", "cost_rub": 1000, "life_years": 10, "discount_pct": 10, "upkeep_rub_year": 50}
        return compare_variants(variant(1e-3), variant(1e-4, measure=measure, **keys))["losses_rub_per_year"]

    found = payoff()
    assert [found["avoided"], found["cost"], found["net"]] == pytest.approx([900, 212.745, 687.255], rel=1e-5)
    assert found["verdict"] == "The measure pays."
    assert "do not settle" in payoff(own={})["verdict"]
    assert payoff(prices={"as_of": "2002"})["avoided"] is None


@pytest.mark.parametrize(("typed", "scale"), [({}, "federal"), ({"damage_rub": 1}, "municipal")])
def test_losses_set_the_class_unless_damage_is_given(tmp_path, typed, scale):
    result = study(tmp_path, fixed(losses=repair(1e10), **typed), prices=DATED, plan={})
    assert result.summary["plan"]["scenarios"]["a"]["emergency"]["scale"] == scale


@pytest.mark.parametrize(
    ("own", "keys", "named"),
    [
        (repair(-1), {"prices": DATED}, r"repairs\[0\].cost_rub"),
        (repair(1), {}, "as_of"),
        ({"destroyed": [{"name": "x", "value_rub": 1, "salvage_rub": 2}]}, {"prices": DATED}, "salvage_rub"),
        ({"road_accident": {"adults_killed": 1, "people_injured": 0}}, {"prices": DATED}, "with a route"),
        ({}, {"prices": {**DATED, "per_building": {"value_rub": 1, "loss_pct": {"glasing": 1}}}}, "glazing"),
    ],
)
def test_bad_input_is_refused_by_name(tmp_path, own, keys, named):
    with pytest.raises(InputError, match=named):
        study(tmp_path, fixed(losses=own), **keys)
