"""The duty officer's sheet as users get it, and what every report says of an invented or estimated town."""

import io
import math
import re
import shutil
import subprocess

import docx
import geopandas as gpd
import openpyxl
import pytest
import shapely
from pypdfium2 import PdfDocument
from typer.testing import CliRunner

from hazmap.cli import app
from hazmap.samples import samples_root
from tests.helpers import at, fixed, local_crs, site_data, source, write_site
from tests.town.made_up import made_up_town

pytestmark = pytest.mark.slow
DRUM = {"model": "toxic_rd52", "substance": "chlorine", "mass_t": 1, "harm": "dose"}
START = "2025-07-01T01:00+03:00"
FORM_ROWS = ["1", "2", *(f"2.{n}" for n in range(1, 8)), "3", "3.1", "3.2", "3.3", "3.4", "4", "4.1", "4.2", "4.3"]


def report(folder, site, *options, lang="en"):
    file = write_site(folder, site) if isinstance(site, dict) else site
    return CliRunner().invoke(app, ["report", str(file), "--out", str(folder / "out"), "--lang", lang, *options])


def pages_of(file):
    return [" ".join(page.get_textpage().get_text_range().split()) for page in PdfDocument(file.read_bytes())]


def sheet(folder, site, *options, lang="en"):
    done = report(folder, site, "--kind", "sheet", *options, lang=lang)
    assert done.exit_code == 0, (done.output, done.exception)
    pages = pages_of(folder / "out/sheet.pdf")
    assert len(pages) == 2
    return pages


def test_a_sheet_has_all_its_parts_in_russian(tmp_path):
    incident = {
        "time": START,
        "place": "<b>Депо</b> & {x}",
        "assumed": ["temperature"],
        "form": {"ownership": "частная"},
    }
    first, second = sheet(tmp_path, site_data(DRUM, town=made_up_town(tmp_path), incident=incident), lang="ru")
    # The school is 550 m downwind, and the front moves at 18 km/h.
    for words in ("<b>Депо</b> & {x}", "01:00 01.07.2025", "Школа № 1 +7 000 000-00-01 01:01 400", "(оценка)"):
        assert words in first
    assert "20 °C (принято условно)" in first
    assert "ВЫМЫШЛЕН" not in first
    assert "Северное шоссе" in second
    word = docx.Document(tmp_path / "out/sheet.docx")
    form = {row.cells[0].text: row.cells[2].text for row in word.tables[-1].rows[1:]}
    assert list(form) == [*FORM_ROWS, ""]
    assert [form[row] for row in ("2.2", "2.4", "2.6", "3.3", "4.2")] == [
        "Северная область",
        "Приречный",
        "частная",
        "",
        "1",
    ]
    assert word.inline_shapes[0].width.mm == pytest.approx(188)


def test_a_bare_site_has_a_sheet_on_which_people_are_unknown(tmp_path):
    first, second = sheet(tmp_path, site_data(DRUM))
    assert "People: unknown" in first
    assert "The roads are unknown" in second


def test_of_several_scenarios_the_sheet_names_the_one_it_takes(tmp_path):
    sources = [source(fixed(500)), source(fixed(100) | {"id": "small"}, fixed(1000) | {"id": "large"}, id="other")]
    site = site_data(population=[{"per_km2": 1000}]) | {"sources": sources}
    first, _ = sheet(tmp_path, site)
    assert f"≈ {round(1000 * math.pi):,}" in first
    assert "This is “large”" in first
    assert f"≈ {round(10 * math.pi)} " in sheet(tmp_path, site, "--scenario", "small")[0]


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["--kind", "sheet"], "at_km"),
        (["--kind", "sheet", "--scenario", "wagn"], "wagon"),
        (["--kind", "sheet", "--paper", "a3"], "always on A4"),
        (["--scenario", "wagon"], "--kind sheet"),
    ],
)
def test_what_cannot_be_done_is_refused_and_writes_nothing(tmp_path, options, cause):
    line = {"id": "line", "route": [at(0, 0), at(0, 2000)], "scenarios": [{"id": "wagon", **DRUM}]}
    done = report(tmp_path, site_data() | {"sources": [line]}, *options)
    assert (done.exit_code, cause in done.output, (tmp_path / "out").exists()) == (2, True, False)


@pytest.mark.parametrize("file", sorted((samples_root() / "sample_sites").glob("*.yaml")), ids=lambda file: file.stem)
def test_each_sample_has_a_labelled_sheet_or_a_reason(tmp_path, file):
    done = report(tmp_path, file, "--kind", "sheet")
    if done.exit_code:
        assert re.search("at_km|A sheet is about an accident", done.output), (done.output, done.exception)
    else:
        is_invented = "The town is invented" in done.output
        assert ["INVENTED TOWN" in page for page in pages_of(tmp_path / "out/sheet.pdf")] == [is_invented] * 2


def crowded_site(folder):
    """Hundreds of everything, each with the longest name that a site allows, in the widest letters."""
    name = "ЩЖШ WМЮ" * 42

    def layer(shapes, **fields):
        rows = [{"name": f"{n}{name}", "geometry": shape, **fields} for n, shape in enumerate(shapes)]
        return gpd.GeoDataFrame(rows, crs=local_crs())

    strips = [shapely.box(x, -1000, x + 50, 1000) for x in range(-1000, 1000, 50)]
    points = [shapely.Point(100 + 4 * n, n % 30) for n in range(200)]
    layers = dict.fromkeys(("districts", "settlements", "municipalities"), layer(strips))
    layers["schools"] = layer(points, phone=name, street=name, house_number=name, people=9_999_999)
    layers["roads"] = layer([shapely.LineString([(x, -3000), (x, 3000)]) for x in range(-990, 990, 20)], kind="trunk")
    winds = [
        {"since": f"2025-07-01T01:{n:02}+03:00", "wind_from_deg": 25 * n, "wind_speed_m_s": 2.5} for n in range(1, 13)
    ]
    keys = ("federal_district", "region", "municipality", "facility", "ownership", "affiliation", "forecaster")
    incident = {"time": START, "as_of": "2025-07-01T07:00+03:00", "place": name, "later_winds": winds}
    incident |= {"form": dict.fromkeys(keys, name), "assumed": ["time", "mass", "wind_speed", "temperature", "sky"]}
    town = made_up_town(folder, about={"is_invented": True, "name": name}, **layers)
    return site_data(DRUM | {"id": name}, DRUM | {"mass_t": 0.5}, name=name, town=town, incident=incident)


@pytest.mark.parametrize("lang", ["ru", "en"])
def test_two_pages_hold_any_town_and_count_what_they_leave_out(tmp_path, lang):
    first, second = sheet(tmp_path, crowded_site(tmp_path), lang=lang)
    left_out = int(re.search(r"(?:And|И ещё) (\d+)", first)[1])
    rows = docx.Document(tmp_path / "out/sheet.docx").tables[2].rows
    assert sum(row.cells[0].text.isdecimal() for row in rows) + left_out == 200 + 2
    assert re.search(r"(?:And|И ещё) \d+", second)
    assert all(re.search("INVENTED TOWN|ВЫМЫШЛЕННЫЙ ГОРОД", page) for page in (first, second))
    if office := shutil.which("soffice"):
        profile = f"-env:UserInstallation={(tmp_path / 'office').as_uri()}"
        command = [office, profile, "--headless", "--convert-to", "pdf", "out/sheet.docx"]
        subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)
        assert len(pages_of(tmp_path / "sheet.pdf")) == 2


def test_the_plan_labels_an_invented_town_and_marks_estimates(tmp_path):
    line = {"id": "line", "route": [at(0, -2000), at(0, 2000)], "scenarios": [{"id": "a", **fixed(120), "at_km": 2}]}
    site = site_data(town=made_up_town(tmp_path, about={"is_invented": True})) | {"sources": [line]}
    assert report(tmp_path, site).exit_code == 0
    pages = pages_of(tmp_path / "out/report.pdf")
    assert all("INVENTED TOWN" in page for page in pages)
    # The home at the accident, and its four neighbours.
    assert "≈ 50" in pages[0]
    sections = docx.Document(tmp_path / "out/report.docx").sections
    assert all("INVENTED TOWN" in section.header.paragraphs[0].text for section in sections)
    book = openpyxl.load_workbook(io.BytesIO((tmp_path / "out/report.xlsx").read_bytes()))
    assert all("INVENTED TOWN" in each.oddHeader.center.text and "INVENTED TOWN" in each[1][-1].value for each in book)
    cells = (cell for each in book for row in each.iter_rows() for cell in row)
    assert 50 in {round(cell.value) for cell in cells if "≈" in cell.number_format}


def test_the_plan_of_a_typed_density_is_an_estimate_but_not_invented(tmp_path):
    assert report(tmp_path, site_data(fixed(1000), population=[{"per_km2": 1000}])).exit_code == 0
    first = pages_of(tmp_path / "out/report.pdf")[0]
    assert (f"≈ {round(1000 * math.pi):,}" in first, "INVENTED" in first) == (True, False)
