"""Sources from a table, site files from Notepad, and `hazmap inspect`."""

import hashlib

import openpyxl
import pytest
import yaml
from pyproj import Transformer

import hazmap
from hazmap.cli.inspecting import inspect_file
from hazmap.export.site_file import expanded_yaml
from hazmap.site.reading.syntax import parse_json, parse_yaml
from hazmap.text.phrases import Phrases
from tests.helpers import WEATHER, codes, even_raster, site_data, write_site

TABLE = """Перечень источников
№;Источник;Широта;Долгота;Вид аварии;Вещество;Масса, кг;Радиус (км);Частота, 1/год
1;Склад;59,21;39,88;Выброс АХОВ по РД 52.04.253-90;Хлор;1 500;;1,0E-05
2;Склад;;;fixed;;;0,25;
3;Парк;59,22;39,89;fireball;lpg;2000;-;2·10-6
;Итого;;;;;3500;;
"""
SOURCES = [
    {
        "id": "Склад",
        "location": [39.88, 59.21],
        "scenarios": [
            {"id": "Склад-1", "model": "toxic_rd52", "substance": "Хлор", "mass_t": 1.5, "frequency_per_year": 1e-5},
            {"id": "Склад-2", "model": "fixed", "radius_m": 250},
        ],
    },
    {
        "id": "Парк",
        "location": [39.89, 59.22],
        "scenarios": [
            {"id": "Парк-1", "model": "fireball", "fuel": "lpg", "mass_kg": 2000, "frequency_per_year": 2e-6}
        ],
    },
]


def load(folder, table=TABLE, **keys):
    (folder / "s.csv").write_text(table, "utf-8")
    return hazmap.load_site(write_site(folder, {"weather": WEATHER, "source_tables": [{"path": "s.csv"}], **keys}))


def test_a_table_gives_what_typed_sources_give(tmp_path):
    site = load(tmp_path)
    assert site.sources == hazmap.load_site(write_site(tmp_path, site_data(sources=SOURCES))).sources
    result = hazmap.run(site, lang="en")
    digest = hashlib.sha256((tmp_path / "s.csv").read_bytes()).hexdigest()
    assert {"path": "s.csv", "sha256": digest} in result.summary["inputs"]
    assert "totals_row" in codes(result)
    assert "source_tables" not in yaml.safe_load(expanded_yaml(site, "en"))


def test_names_of_files_and_fields_stay_as_typed(tmp_path):
    table = "source;lat;lon;model;path;name_field\na;59,21;39,88;imported;Зоны.GPKG;007"
    (scenario,) = load(tmp_path, table).sources[0].scenarios
    assert (scenario.path, scenario.name_field) == ("Зоны.GPKG", "007")


def test_degrees_are_brought_to_the_crs_of_the_site(tmp_path):
    expected = Transformer.from_crs(4326, 32637, always_xy=True).transform(39.88, 59.21)
    assert load(tmp_path, crs="EPSG:32637").sources[0].location == pytest.approx(expected)


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("Масса, кг", "Масса", "row 3, column “Масса”: The header must state a unit"),
        ("Масса, кг", "Масса, м3", "must state a unit"),
        ("Масса, кг", "Масса, пудов", "must state a unit"),
        ("Масса, кг", "Маса", "Did you mean"),
        ("1 500", "много", "row 3, column “Масса, кг”"),
        ("1 500", "1.500", "may mean"),
        ("1 500", "01.май", "is a date"),
        ("Хлор", "Хлорр", "row 3, column “Вещество”"),
        ("2000;-", "2000;5", "row 5, column “Радиус .км.”: The model fireball"),
        ("Склад;;", "Склад;59,3;39,88", "another value here in row 3"),
        ("59,22;39,89", ";", "has no coordinates"),
    ],
)
def test_a_fault_names_its_row_and_column(tmp_path, old, new, words):
    with pytest.raises(hazmap.InputError, match=words):
        hazmap.run(load(tmp_path, TABLE.replace(old, new)))


def test_an_id_taken_by_a_typed_source(tmp_path):
    with pytest.raises(hazmap.InputError, match=r"source_tables\[0\].*row 5, column “Источник”"):
        load(tmp_path, sources=SOURCES[1:])


@pytest.mark.parametrize(
    ("text", "data"),
    [
        (r'path: "data\new\towns.csv"', {"path": r"data\new\towns.csv"}),
        (r'a: {path: "C:\Users\дома.csv", b: "x\ty"}', {"a": {"path": r"C:\Users\дома.csv", "b": "x\ty"}}),
        (r'path: "data\\new\u0434"', {"path": r"data\newд"}),
        ("a:\n\t- b: 1\n\t\tc: 2", {"a": [{"b": "1", "c": "2"}]}),
        ("a: {b: 1,5, c: 9,27e-5}", {"a": {"b": "1,5", "c": "9,27e-5"}}),
        ("a:\n\u00a0\u00a0b:\u00a01", {"a": {"b": "1"}}),
        ("location: [39,88, 59,210]", {"location": ["39.88", "59.210"]}),
        ("thresholds: [1,5,7,9]", {"thresholds": ["1", "5", "7", "9"]}),
    ],
)
def test_what_notepad_users_type(text, data):
    assert parse_yaml(text)[0] == data


def test_a_windows_path_in_json():
    assert parse_json(r'{"path": "data\new.csv"}')[0] == {"path": r"data\new.csv"}


DAYS = "".join(f"2020-01-{day:02} {hour:02}:00,3,270\n" for day in range(1, 32) for hour in range(24))


@pytest.mark.parametrize(
    ("content", "words", "key"),
    [
        ("Дом;Широта;Долгота;Жители: все\nа;59,211;39,88;120\nб;59,212;39,88;30", "Total people: 150", "population"),
        ("Название;Широта;Долгота\nШкола;59,211;39,88", "cp1251 (guessed)", "facilities"),
        (TABLE, "Sources: 2. Scenarios: 3.", "source_tables"),
        ("time,speed,direction\n" + DAYS, "weather archive", "climate"),
        (None, "geotiff", "population"),
    ],
    ids=range(5),
)
def test_the_lines_that_inspect_gives_run(tmp_path, monkeypatch, capsys, content, words, key):
    monkeypatch.chdir(tmp_path)
    if content:
        (tmp_path / "мой #1.csv").write_text(content, "cp1251")
    else:
        even_raster(tmp_path)
    inspect_file("мой #1.csv" if content else "even.tif", {}, Phrases("en"))
    told, _, lines = capsys.readouterr().out.partition("current folder:\n")
    assert words in told
    assert list(yaml.safe_load(lines)) == [key]
    site = write_site(tmp_path, site_data())
    site.write_text(site.read_text("utf-8") + lines, "utf-8")
    assert len(hazmap.run(hazmap.load_site(site)).summary["inputs"]) == 2
    inspect_file("site.yaml", {}, Phrases("en"))
    assert "Uses the file" in capsys.readouterr().out


def test_in_a_workbook_with_decimal_commas_only_a_stored_number_may_have_three_places(tmp_path):
    def mass(cell):
        book = openpyxl.Workbook()
        book.active.append(["source", "lat", "lon", "model", "fuel", "mass_kg"])
        book.active.append(["a", "59,21", "39,88", "fireball", "lpg", cell])
        book.save(tmp_path / "s.xlsx")
        site = write_site(tmp_path, {"weather": WEATHER, "source_tables": [{"path": "s.xlsx"}]})
        return hazmap.load_site(site).sources[0].scenarios[0].mass_kg

    assert mass(1.255) == 1.255
    with pytest.raises(hazmap.InputError, match=r"may mean 1\.2550 or 1255"):
        mass("1.255")
