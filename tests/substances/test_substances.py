"""The table of substances holds together."""

import tomllib
from pathlib import Path

import pytest

import hazmap.substances
from hazmap.models.plume.gases import find_gas
from hazmap.substances.fuels import FuelProperties, find_fuel, fuel_titles
from hazmap.substances.table import entry_named
from hazmap.text.catalogue import catalogue

TABLE = tomllib.loads((Path(hazmap.substances.__file__).parent / "substances.toml").read_text("utf-8"))
TOXIC_SOURCES = {"epa", "hazimpact", "lees", "purple_book", "rd52", "unverified"}


def groups_of(id_):
    return {source: group for source, group in TABLE[id_].items() if isinstance(group, dict)}


@pytest.mark.parametrize("id_", TABLE)
def test_every_figure_has_one_known_source(id_):
    groups = groups_of(id_)
    assert [source for source in groups.keys() - TOXIC_SOURCES if f"source.{source}" not in catalogue()] == []
    keys = [key for group in groups.values() for key in group]
    assert len(keys) == len(set(keys))
    assert set(TABLE[id_]["is"]) <= {"fuel", "poison", "refrigerated"}


@pytest.mark.parametrize("id_", TABLE)
def test_no_name_belongs_to_two_substances(id_):
    assert {entry_named(name.upper()).id for name in TABLE[id_]["names"]} == {id_}


@pytest.mark.parametrize("id_", fuel_titles())
def test_a_site_can_replace_every_figure_of_a_fuel(id_):
    figures = {key: value for key, (value, source) in find_fuel(id_).figures.items() if source not in TOXIC_SOURCES}
    assert FuelProperties(**figures).model_fields_set == figures.keys()


@pytest.mark.parametrize("id_", [id_ for id_ in TABLE if "crc" in TABLE[id_]])
def test_antoine_curve_meets_the_boiling_point(id_):
    fuel = find_fuel(id_)
    assert fuel.boiling_c(101.325) == pytest.approx(fuel.get("boiling_point_c"), abs=0.5)


def test_a_substance_that_burns_and_poisons_is_one_entry():
    fuel, gas = find_fuel("бензол"), find_gas("benzene", None)
    assert (gas.molar_mass, gas.lfl_pct) == (fuel.get("molar_mass_g_mol"), fuel.get("lfl_pct"))
    assert gas.probit_source == "lees"
