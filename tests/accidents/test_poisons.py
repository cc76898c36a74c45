"""A poison that is described as a fuel never passes for a safe site."""

import docx
import pytest
from typer.testing import CliRunner

import hazmap
from hazmap.cli import app
from hazmap.substances.fuels import fuel_titles
from hazmap.substances.poisons import poison_named
from hazmap.substances.table import entries
from tests.frequency.test_event_trees import TANK, VESSEL, item
from tests.helpers import receptors, site_data, source, study, warned, write_site

AMMONIA = {
    "molar_mass_g_mol": 17.03,
    "boiling_point_c": -33.4,
    "liquid_density_kg_m3": 610,
    "heat_of_combustion_mj_kg": 18.6,
    "heat_of_vaporisation_kj_kg": 1370,
    "heat_capacity_kj_kg_k": 4.7,
    "lfl_pct": 15,
    "antoine": [6.4854, 926.133, 240.17],
    "substance_class": 4,
}
FAR = receptors(far=(900, 0))
DRIFTING = {"model": "plume", "substance": "ammonia", "mass_kg": 900, "lfl_pct": 15, "flash_fire": True}
FLASH = {"model": "flash_fire", "fuel": "benzene", "mass_kg": 10, "frequency_per_year": 1e-5}


def test_every_name_of_the_toxic_tables_is_known():
    names = [name for entry in entries().values() if entry.is_poison for name in (entry.id, *entry.names)]
    assert [name for name in names if not poison_named(name)] == []
    assert [name for name in fuel_titles() if poison_named(name)] == ["benzene", "toluene", "ammonia"]


@pytest.mark.parametrize(
    ("name", "poison"),
    [
        ("аммиак жидкий технический", "ammonia"),
        ("Anhydrous_Ammonia", "ammonia"),
        ("nh3", "ammonia"),
        ("NН3 (жидк.)", "ammonia"),
        ("хладагент R-717", "ammonia"),
        ("аммиачная вода", "ammonia"),
        ("газ с сероводородом", "hydrogen_sulphide"),
        ("H₂S", "hydrogen_sulphide"),
        ("окиси этилена раствор", "ethylene_oxide"),
        ("(CH3)2NH", "dimethylamine"),
        ("СО", "carbon_monoxide"),
        ("угарный газ", "carbon_monoxide"),
        ("Acme & Co fuel", None),
        ("топливо со склада", None),
        ("диоксид углерода", None),
        ("этилен", None),
        ("нефть сернистая", None),
    ],
)
def test_a_poison_is_found_within_a_name(name, poison):
    assert poison_named(name) == poison


@pytest.mark.parametrize("name", ["аммиак технический", "продукт 7"])
def test_equipment_of_what_may_be_ammonia_warns_and_its_verdict_is_cautioned(tmp_path, name):
    result = study(tmp_path, sources=item(VESSEL | {"substance": name}), substances={name: AMMONIA}, receptors=FAR)
    (message,) = warned(result, "toxicity_not_assessed")
    assert (name in message, "substance: ammonia" in message) == (True, True)
    verdict = result.summary["fire_safety"]["verdicts"][0]
    assert (verdict["verdict"], f"poisoning by {name}" in verdict["caution"]) == ("met", True)


@pytest.mark.parametrize(
    "keys",
    [
        {"sources": [source(FLASH | {"fuel": "толуол"})]},
        {"sources": item(TANK | {"substance": "solvent"}), "substances": {"solvent": {"based_on": "benzene"}}},
        {"sources": [source(FLASH | {"fuel": "x", "properties": AMMONIA | {"boiling_point_c": None}})]},
        {"sources": [source(DRIFTING)]},
    ],
)  # fmt: skip
def test_so_do_its_relatives(tmp_path, keys):
    assert warned(study(tmp_path, **keys), "toxicity_not_assessed")


@pytest.mark.parametrize(
    ("keys", "warns"),
    [({"frequency_per_year": 1e-5}, False), ({}, True), ({"frequency_per_year": 1e-5, "substance": "chlorine"}, True)],
)
def test_a_toxic_scenario_of_that_poison_with_a_frequency_answers_the_warning(tmp_path, keys, warns):
    cloud = {"id": "cloud", "model": "plume", "substance": "бензол", "mass_kg": 10, **keys}
    assert bool(warned(study(tmp_path, FLASH, cloud), "toxicity_not_assessed")) == warns


def test_a_plain_fuel_has_no_caution(tmp_path):
    result = study(tmp_path, FLASH | {"fuel": "propane"}, receptors=FAR)
    assert (warned(result, "toxicity_not_assessed"), result.summary["fire_safety"]["verdicts"][0]["caution"]) == (
        [],
        None,
    )


def test_the_error_sends_a_poison_to_the_toxic_models(tmp_path):
    with pytest.raises(hazmap.InputError, match=r"is a poison.*as ammonia, in equipment or in a leak"):
        study(tmp_path, sources=item(VESSEL | {"substance": "аммиак жидкий"}))


@pytest.mark.slow
def test_the_caution_stands_beside_the_verdict_in_the_terminal_the_map_and_the_report(tmp_path):
    site = write_site(tmp_path, site_data(FLASH, receptors=FAR))
    done = CliRunner().invoke(app, ["run", str(site), "--out", str(tmp_path / "out"), "--lang", "en"])
    CliRunner().invoke(app, ["report", str(site), "--out", str(tmp_path / "report"), "--lang", "en"])
    report = " ".join(docx.Document(next((tmp_path / "report").glob("*.docx"))).element.itertext())
    for text in (" ".join(done.stdout.split()), (tmp_path / "out/map.html").read_text("utf-8"), report):
        assert "met, with a caution" in text
        assert "leave out poisoning by benzene" in text
