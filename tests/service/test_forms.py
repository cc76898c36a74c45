"""The editor's forms and words."""

import re
from pathlib import Path

import numpy as np
import pytest

import hazmap.service
from hazmap.export.charts.files import CHARTS
from hazmap.models.registry import MODELS
from hazmap.service.forms import forms
from hazmap.text.catalogue import catalogue
from tests.helpers import footprint

SCRIPTS = "".join(path.read_text("utf-8") for path in Path(hazmap.service.__file__).parent.glob("web/**/*.js"))


def field(form, key, lang="en"):
    return next(field for field in forms(lang)[form]["fields"] if field["key"] == key)


def test_every_field_and_choice_has_a_russian_title():
    fields = [field for form in forms("ru").values() for field in form["fields"] if len(field["key"]) > 1]
    options = [option for field in fields if field["key"] != "pasquill" for option in field.get("options", ())]
    assert [entry["title"] for entry in (*fields, *options) if not re.search("[а-яА-Я]", entry["title"])] == []


def test_a_field_has_its_unit_and_limits():
    expected = {"title": "Масса", "unit": "т", "least": 1e-6, "most": 1e6, "kind": "number", "main": True}
    assert expected.items() <= field("toxic_rd52", "mass_t", "ru").items()
    assert field("Ground", "conductivity_w_m_k")["unit"] == "W/(m·K)"
    assert field("Ground", "conductivity_w_m_k")["above"] == 0


@pytest.mark.parametrize("model", MODELS)
def test_a_new_scenario_needs_only_its_substance_to_give_zones(model):
    chosen = {key: "propane" if key == "fuel" else "chlorine" for key in MODELS[model].suggestions()}
    found = footprint(model, **forms("en")[model]["starter"], **chosen)
    # A flood's zone comes from the terrain.
    assert found.values["wave_height_m_at_5_km"] > 0 if forms("en")[model]["river"] else found.zones


@pytest.mark.parametrize("model", ["toxic_rd52", "plume"])
def test_every_offered_substance_is_known(model):
    offered = [option["value"] for option in field(model, "substance")["options"]]
    built = [MODELS[model](**forms("en")[model]["starter"], substance=name) for name in offered]
    assert len(built) >= 35


@pytest.mark.slow
def test_the_page_has_every_word_that_it_uses_and_knows_no_model(client):
    phrases = client.get("/api/page").json()["phrases"]
    used = set(re.findall(r'"((?:page|heading|map|unit|chart|verdict|route|group)\.[a-z_]+)"', SCRIPTS))
    assert len(used) > 100
    assert used - set(phrases) == set()
    assert [model for model in MODELS if re.search(rf'"{model}"', SCRIPTS)] == []


def test_only_accidents_have_a_frequency_and_only_a_flood_a_river():
    rated = {model for model in MODELS if "frequency_per_year" in {own["key"] for own in forms("en")[model]["fields"]}}
    assert set(MODELS) - rated == {"noise", "air_pollution"}
    assert [name for name, form in forms("en").items() if form["river"]] == ["dam_break"]


def test_every_chart_has_a_title():
    assert {f"page.chart_{name}" for name in CHARTS} <= set(catalogue())


def test_every_effect_has_a_title():
    for model in MODELS:
        chosen = {key: "propane" if key == "fuel" else "chlorine" for key in MODELS[model].suggestions()}
        effects = footprint(model, **forms("en")[model]["starter"], **chosen).effects(np.ones(1), np.zeros(1))
        assert {f"effect.{key}" for key in effects} <= set(catalogue())


@pytest.mark.slow
@pytest.mark.parametrize("path", ["../forms.py", "%2e%2e/forms.py", "shared/page.py", "leaflet/../__init__.py"])
def test_only_the_pages_own_files_are_served(client, path):
    assert client.get(f"/static/{path}").status_code == 404
