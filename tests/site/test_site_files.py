"""Site files as people type and save them."""

import json

import pytest

import hazmap
from tests.helpers import site_data

SITE = """\
format: 1
name: Склад хлора
weather: {wind_speed_m_s: 3, wind_from_deg: 270, air_temp_c: 20, stability: Изотермия}
receptors:
sources:
  - id: 010
    location: [39.88, 59.21]
    scenarios:
      - &drum {id: no, model: toxic_rd52, substance: Хлор, mass_t: '1,5', frequency_per_year: 1e-5}
      - {<<: *drum, id: big, mass_t: 1 250}
"""


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1251", "cp866"])
def test_notepad_files(tmp_path, encoding):
    (tmp_path / "site.yaml").write_bytes(SITE.replace("\n", "\r\n").encode(encoding))
    site = hazmap.load_site(tmp_path / "site.yaml")
    scenarios = [(s.id, s.mass_t, s.frequency_per_year) for s in site.sources[0].scenarios]
    assert (site.name, site.sources[0].id, site.weather.stability) == ("Склад хлора", "010", "isothermy")
    assert scenarios == [("no", 1.5, 1e-5), ("big", 1250, 1e-5)]


def test_json_with_tabs_points_at_lines_too(tmp_path):
    path = tmp_path / "site.json"
    path.write_text(json.dumps(site_data(name="🏭"), indent="\t"))
    assert hazmap.load_site(path).name == "🏭"
    path.write_text(json.dumps(site_data(weather={"air_temp_c": 200}), indent="\t"))
    with pytest.raises(hazmap.InputError, match=r"line 7, weather\.air_temp_c"):
        hazmap.load_site(path)


def test_paths_are_relative_to_the_file_with_either_slash(tmp_path):
    (tmp_path / "sites").mkdir()
    (tmp_path / "people.tif").touch()
    (tmp_path / "sites/site.yaml").write_text(SITE + "population:\n  - path: ..\\people.tif\n", encoding="utf-8")
    site = hazmap.load_site(tmp_path / "sites/site.yaml")
    assert site.find(site.population[0]).path == (tmp_path / "people.tif").resolve()


def test_a_stray_byte_is_refused_not_read_as_a_code_page(tmp_path):
    (tmp_path / "site.yaml").write_bytes(SITE.encode().replace(b"receptors", b"# \xff\nreceptors"))
    with pytest.raises(hazmap.InputError, match=r"line 4: .* UTF-8"):
        hazmap.load_site(tmp_path / "site.yaml")


def test_a_doubtful_comma_in_a_list_keeps_its_meaning_and_warns(tmp_path):
    (tmp_path / "site.yaml").write_text("""
weather: {wind_speed_m_s: 1,5, wind_from_deg: 0, air_temp_c: 20, stability: isothermy}
sources:
  - id: s
    location: [39,88, 59,21]
    scenarios: [{id: a, model: stored_explosive, mass_kg: 9, heat_of_explosion_kj_kg: 4520, thresholds: [90,53, 28,12]}]
""")
    result = hazmap.run(hazmap.load_site(tmp_path / "site.yaml"))
    assert (result.site.weather.wind_speed_m_s, result.site.sources[0].location) == (1.5, (39.88, 59.21))
    assert list(result.zones.zone) == ["blast_90", "blast_53", "blast_28", "blast_12"]
    assert "doubtful_comma" in [warning["code"] for warning in result.summary["warnings"]]
