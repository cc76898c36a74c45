"""Entries of a site file that would change a result, or fail to, with nobody the wiser."""

import pytest

import hazmap
from tests.helpers import even_raster, fixed, site_data, warned, write_site

FIRE = {"id": "fire", "model": "plume", "substance": "propane", "rate_kg_s": 20, "duration_s": 600, "flash_fire": True}


def study(folder, *scenarios, **keys):
    return hazmap.run(hazmap.load_site(write_site(folder, site_data(*scenarios, **keys))), lang="en")


def test_a_plume_takes_its_own_figures_and_then_the_sites(tmp_path):
    def reach(scenario, **keys):
        result = study(tmp_path, scenario, **keys)
        assert not warned(result, "unused_substance")
        return result.zones["reach_m"].max()

    lean = {"Пропан": {"lfl_pct": 0.5}}
    assert reach(FIRE, substances=lean) == reach(FIRE | {"lfl_pct": 0.5}) > reach(FIRE)
    assert reach(FIRE | {"lfl_pct": 3}, substances=lean) == reach(FIRE | {"lfl_pct": 3})


def test_a_misspelt_substance_is_named(tmp_path):
    (message,) = warned(study(tmp_path, FIRE, substances={"propan": {"lfl_pct": 0.5}}), "unused_substance")
    assert ": propan." in message


@pytest.mark.parametrize(("other", "is_repeated"), [({}, True), ({"group": "staff"}, False)])
def test_one_layer_under_two_spellings_is_named(tmp_path, other, is_repeated):
    path = even_raster(tmp_path)["path"]
    result = study(tmp_path, fixed(), population=[{"path": path}, {"path": f".\\{path}", **other}])
    assert bool(warned(result, "repeated_layer")) == is_repeated
