"""The planning weathers by name, and the outputs that say which was used."""

import json

import pytest
from typer.testing import CliRunner

import hazmap
from hazmap.cli import app
from hazmap.export.site_file import document_of
from hazmap.site.schema import Site
from tests.helpers import site_data, write_site

CHLORINE = {"model": "toxic_rd52", "substance": "chlorine", "mass_t": 10}


def site_file(folder, **weather):
    return write_site(folder, site_data(CHLORINE) | {"weather": {"wind_from_deg": 270, **weather}})


@pytest.mark.parametrize(("name", "air"), [("rd52", (1, 20, "inversion")), ("SP165", (3, 20, "isothermy"))])
def test_a_name_supplies_the_weather_and_only_the_name_is_written_back(tmp_path, name, air):
    site = hazmap.load_site(site_file(tmp_path, planning=name))
    assert (site.weather.air.wind_speed_m_s, site.weather.air.air_temp_c, site.weather.air.stability) == air
    assert document_of(site)["weather"] == {"planning": name.lower(), "wind_from_deg": 270}
    assert Site.model_json_schema()["$defs"]["SiteWeather"]["required"] == ["wind_from_deg"]


def test_the_temperature_is_only_a_default_and_agreeing_values_may_be_typed(tmp_path):
    weather = hazmap.load_site(site_file(tmp_path, planning="rd52", air_temp_c=-5, wind_speed_m_s=1)).weather
    assert (weather.air_temp_c, weather.basis) == (-5, "rd52")


@pytest.mark.parametrize(
    "typed",
    [
        {"wind_speed_m_s": 3},
        {"stability": "изотермия"},
        {"sky": "overcast", "time_of_day": "day", "snow": False},
        {"pasquill": "A"},
        {"obukhov_m": -20},
    ],
)
def test_a_value_that_contradicts_the_name_is_refused(tmp_path, typed):
    with pytest.raises(hazmap.InputError, match=f"“{next(iter(typed))}” contradicts planning: rd52"):
        hazmap.load_site(site_file(tmp_path, planning="rd52", **typed))


@pytest.mark.parametrize(("weather", "cause"), [({"planning": "sp156"}, "sp156"), ({}, "wind_speed_m_s")])
def test_an_unknown_name_or_none_supplies_nothing(tmp_path, weather, cause):
    with pytest.raises(hazmap.InputError, match=cause):
        hazmap.load_site(site_file(tmp_path, **weather))


@pytest.mark.parametrize(
    ("typed", "basis"),
    [
        ({"wind_speed_m_s": 1, "stability": "inversion"}, "rd52"),
        ({"wind_speed_m_s": 3, "sky": "overcast", "time_of_day": "day", "snow": False}, "sp165"),
        ({"wind_speed_m_s": 3, "stability": "inversion"}, "own"),
        ({"wind_speed_m_s": 1, "stability": "inversion", "pasquill": "B"}, "own"),
    ],
)
def test_a_typed_weather_is_recognised(tmp_path, typed, basis):
    assert hazmap.load_site(site_file(tmp_path, air_temp_c=0, **typed)).weather.basis == basis


@pytest.mark.slow
@pytest.mark.parametrize(("name", "words", "depth_km"), [("rd52", "RD", 19.22), ("sp165", "SP", 3.853)])
def test_the_outputs_of_a_run_name_the_weather(tmp_path, name, words, depth_km):
    """The depths are worked from the standard's formulas, for a free spill at 20 °C."""
    out, words = tmp_path / "out", f"planning weather of {words}"
    answer = CliRunner().invoke(app, ["run", str(site_file(tmp_path, planning=name)), "--out", str(out)])
    summary, zones = (json.loads((out / file).read_bytes()) for file in ("summary.json", "zones.geojson"))
    assert summary["scenarios"]["a"]["values"]["depth_km"] == pytest.approx(depth_km, rel=1e-3)
    assert {summary["weather"]["planning"], *(each["properties"]["weather"] for each in zones["features"])} == {name}
    assert words in " ".join(answer.output.split())
    assert words in (out / "map.html").read_text("utf-8")
    assert ("recalled and unverified" in str(summary["warnings"])) == (name == "sp165")
