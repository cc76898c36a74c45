"""The report, read back from its files."""

import io
import math
from itertools import takewhile
from pathlib import Path

import docx
import numpy as np
import openpyxl
import pypdfium2
import pytest
import shapely
from PIL import Image
from typer.testing import CliRunner

import hazmap
from hazmap.cli import app
from hazmap.export.charts.files import draw_chart
from hazmap.export.report.composing import compose
from hazmap.export.report.contents import ReportContents
from hazmap.export.report.document import Column, Document, MapSheet, Paragraph, Signatures, Table
from hazmap.export.report.files import with_plan, write_report
from hazmap.export.report.maps import grounds
from hazmap.export.report.maps.canvas import PANEL_MM, Canvas
from hazmap.export.report.maps.labels import Labels
from hazmap.export.report.writers.pdf_file import pdf_bytes
from hazmap.export.report.writers.xlsx_file import xlsx_bytes
from hazmap.geo.frame import Frame
from hazmap.text.phrases import Phrases
from tests.accidents.test_floods import dam
from tests.helpers import HOME, at, even_raster, fixed, lethal, point, site_data, source, write_site, write_vector

pytestmark = pytest.mark.slow

FORMULA = '=HYPERLINK("a","b")'
MARKUP = "<b>Школа & $x^$ {0}\x07"
RADIUS_M = 500


def report(folder, data, *flags):
    answer = CliRunner().invoke(app, ["report", str(write_site(folder, data)), "--out", str(folder), *flags])
    assert answer.exit_code == 0, answer.output
    return folder


def planned(folder, data):
    return hazmap.run(with_plan(hazmap.load_site(write_site(folder, data))), lang="en")


@pytest.fixture(scope="module")
def town(tmp_path_factory):
    """A circle over 1000 people per km², cut in three by districts. The scale is left to hazmap."""
    folder = tmp_path_factory.mktemp("town")
    boxes = [shapely.box(-900, -900, 0, 900), shapely.box(0, 0, 900, 900), shapely.box(0, -900, 900, 0)]
    write_vector(folder / "districts.gpkg", boxes, name=[FORMULA, "Север", "Юг"])
    write_vector(folder / "schools.gpkg", [shapely.Point(0, 250.5)], name=[MARKUP])
    data = site_data(
        lethal(RADIUS_M, 2.5e-5, cause="долгая причина " * 190),
        name="Склад <&> " + "очень длинное название " * 12,
        population=[even_raster(folder)],
        districts={"path": "districts.gpkg", "name_field": "name"},
        facilities=[{"path": "schools.gpkg", "name_field": "name"}],
    )
    return report(folder, data, "--lang", "ru")


@pytest.fixture(scope="module")
def empty_land(tmp_path_factory):
    flags = "--lang", "en", "--paper", "a3", "--scale", "8000"
    return report(tmp_path_factory.mktemp("empty"), site_data(fixed(RADIUS_M)), *flags)


@pytest.fixture
def blocks_of(tmp_path, monkeypatch):
    monkeypatch.setattr("hazmap.export.report.maps.themes.png_of", lambda figure: b"")

    def blocks(data):
        result = planned(tmp_path, data)
        return compose(ReportContents(result, result.summary["plan"], "a4", None)).blocks

    return blocks


def table_of(blocks, name):
    return next(block for block in blocks if isinstance(block, Table) and block.sheet == name)


def prose(blocks):
    return " ".join(block.text for block in blocks if isinstance(block, Paragraph))


def pages(folder):
    return [page.get_textpage().get_text_range() for page in pypdfium2.PdfDocument(folder / "report.pdf")]


def sheet(folder, name):
    return list(openpyxl.load_workbook(folder / "report.xlsx")[name].iter_rows(min_row=2))


def circle_mm(image, width_mm, margin_mm=0):
    """Measure the zone's red outline on a picture of a known width, leaving out the legend."""
    per_mm = image.width / width_mm
    pixels = np.asarray(image.convert("RGB"), dtype=int)[:, : round((width_mm - margin_mm - PANEL_MM) * per_mm)]
    rows, columns = np.nonzero(np.abs(pixels - (0xE4, 0x50, 0x2E)).sum(axis=2) < 60)
    stroke_mm = 0.3
    return np.ptp(columns) / per_mm - stroke_mm, np.ptp(rows) / per_mm - stroke_mm


@pytest.mark.parametrize(("site", "paper_mm"), [("town", (297, 210)), ("empty_land", (420, 297))])
def test_the_stated_scale_is_true_on_paper(request, site, paper_mm):
    folder = request.getfixturevalue(site)
    word = docx.Document(folder / "report.docx")
    picture = next(shape for shape in word.inline_shapes if "1:" in shape._inline.docPr.get("descr"))
    scale = int("".join(filter(str.isdigit, picture._inline.docPr.get("descr").rpartition("1:")[2])))
    # A kilometre across needs 1:7250 to fit in A4's 138 mm.
    assert scale == {"town": 7500, "empty_land": 8000}[site]
    expected = pytest.approx([2 * RADIUS_M * 1000 / scale] * 2, abs=0.3)

    image = Image.open(io.BytesIO(word.part.related_parts[picture._inline.xpath(".//a:blip/@r:embed")[0]].blob))
    assert circle_mm(image, picture.width.mm) == expected
    assert picture.height.mm / picture.width.mm == pytest.approx(image.height / image.width, rel=1e-3)
    layout = word.sections[1]
    assert (layout.page_width.mm, layout.page_height.mm) == pytest.approx(paper_mm, abs=0.1)
    assert picture.width.mm <= layout.page_width.mm - layout.left_margin.mm - layout.right_margin.mm + 0.05

    page = next(page for page in pypdfium2.PdfDocument(folder / "report.pdf") if page.get_width() > page.get_height())
    assert np.array(page.get_size()) / 72 * 25.4 == pytest.approx(paper_mm)
    assert circle_mm(page.render(scale=4).to_pil(), paper_mm[0], margin_mm=12) == expected


def test_the_summary_is_one_page_with_the_people_and_the_signatures(town):
    first, second, *_ = pages(town)
    assert "785" in first
    assert "Утверждаю" in first
    assert "Содержание" in second


def test_the_pdf_carries_its_fonts_and_shows_names_as_typed(town):
    text = "".join(pages(town))
    assert "<b>Школа & $x^$ {0}" in text
    assert "2,5·10⁻⁵" in text
    assert "78,54" in text
    content = (town / "report.pdf").read_bytes()
    assert content.count(b"/FontFile2") == content.count(b"/BaseFont") > 0


def test_the_word_file_has_real_headings_and_tables_whose_rows_add_up(town):
    word = docx.Document(town / "report.docx")
    assert "2 Исходные данные" in [line.text for line in word.paragraphs if line.style.name == "Heading 1"]
    assert word.styles.element.xpath("w:docDefaults//w:lang/@w:val") == ["ru-RU"]
    table = next(table for table in word.tables if table.cell(0, 0).text == "Район")
    assert table.rows[0]._tr.xpath("w:trPr/w:tblHeader")
    *rows, total = [(row.cells[0].text, int(row.cells[1].text)) for row in table.rows[1:]]
    assert dict(rows) == pytest.approx({FORMULA: 392.7, "Север": 196.3, "Юг": 196.3}, abs=1)
    assert sum(people for _, people in rows) == total[1] == round(math.pi * 250)
    assert "−5" in word.element.xpath("//w:r[w:rPr/w:vertAlign/@w:val='superscript']/w:t/text()")


def test_the_workbook_holds_numbers_as_numbers_and_names_as_text(town):
    (scenario,) = sheet(town, "Сценарии")
    assert [cell.value for cell in scenario[2:]] == pytest.approx([2.5e-5, RADIUS_M, math.pi * 250], rel=1e-3)
    assert (FORMULA, "s") in [(row[1].value, row[1].data_type) for row in sheet(town, "Районы")]
    book = openpyxl.load_workbook(town / "report.xlsx")
    assert all(cell.data_type != "f" for table in book for row in table.iter_rows() for cell in row)


def test_unknown_is_never_zero(empty_land):
    assert [cell.value for cell in sheet(empty_land, "Casualties")[0][2:]] == ["unknown"] * 4
    first = docx.Document(empty_land / "report.docx").tables[0].rows[1]
    assert [cell.text for cell in first.cells[1:]] == ["500", *["unknown"] * 4]


def test_of_many_scenarios_the_worst_are_printed_and_all_are_in_the_workbook(blocks_of):
    scenarios = [fixed(100 + number // 2, id=f"s{number}") for number in range(120)]
    blocks = blocks_of(site_data(sources=[source(*scenarios)]))
    mapped = [block.caption.partition(":")[0] for block in blocks if isinstance(block, MapSheet)]
    assert mapped == ["s118", "s116", "s114", "s112", "s110"]
    zones = table_of(blocks, "Zones")
    assert (len(zones.printed), len(zones.rows)) == (5, 120)
    assert "5 of 120" in blocks[blocks.index(zones) + 1].text


def test_an_accident_of_the_gravest_class_is_always_mapped(blocks_of):
    scenarios = [*(fixed(500 + number, id=f"s{number}") for number in range(6)), fixed(9, id="dear", damage_rub=1e10)]
    blocks = blocks_of(site_data(sources=[source(*scenarios)]))
    mapped = [block.caption.partition(":")[0] for block in blocks if isinstance(block, MapSheet)]
    assert mapped == ["s5", "s4", "s3", "s2", "dear"]


def test_a_report_is_never_written_over_an_input(tmp_path):
    path = write_site(tmp_path, site_data()).rename(tmp_path / "report.xlsx")
    result, before = hazmap.run(with_plan(hazmap.load_site(path))), path.read_bytes()
    with pytest.raises(hazmap.InputError, match=r"report\.xlsx"):
        write_report(result, tmp_path)
    assert (list(tmp_path.iterdir()), path.read_bytes()) == ([path], before)


def test_a_scale_too_large_for_the_zones_keeps_the_source_in_the_middle():
    canvas = Canvas("a4", np.array([point(0, 0), point(5000, 0)]), 1000, Frame(*HOME))
    assert canvas.is_cut
    middle = np.array([canvas.width, canvas.height]) / 2
    assert canvas.on_paper(shapely.Point(at(30, 40))).coords[0] == pytest.approx(middle + np.array([30, 40]))


def test_crowded_labels_do_not_overlap():
    canvas = Canvas("a4", np.array([point(0, 0)]), None, Frame(*HOME))
    labels = Labels(canvas)
    placed = [labels.add(f"Школа {number}", shapely.Point(100 + number / 2, 80)) for number in range(30)]
    boxes = [shapely.box(*text.get_window_extent().extents) for text in canvas.axes.texts]
    assert 4 <= sum(placed) == len(boxes) < 30
    assert shapely.union_all(boxes).area == pytest.approx(shapely.area(boxes).sum())


def test_the_register_chart_counts_what_it_cannot_place(tmp_path):
    scenarios = lethal(frequency=3e-4, hazard_class=3), fixed(id="b", hazard_class=1)
    (axes,) = draw_chart("register", planned(tmp_path, site_data(*scenarios))).axes
    ((x, frequency),) = axes.lines[0].get_xydata()
    assert [band.get_bbox().containsx(x) for band in axes.patches] == [False, False, True, False]
    assert frequency == 3e-4
    assert axes.get_xlabel().endswith(": 1")


def test_an_fn_curve_within_one_decade_has_numbers_on_both_axes(tmp_path):
    result = planned(tmp_path, site_data(lethal(40, 6e-5), population=[even_raster(tmp_path)]))
    (axes,) = draw_chart("fn", result).axes
    assert axes.get_ylim() == pytest.approx((1e-5, 1e-4))
    assert axes.get_xlim()[0] < 1 < 10 < axes.get_xlim()[1]


def test_an_isochrone_is_labelled_where_it_crosses_the_river():
    site = hazmap.load_site(Path(__file__).parents[2] / "sample_sites" / "dam.yaml")
    result = hazmap.run(site, lang="en")
    study = ReportContents(result, result.summary["plan"], "a4", None)
    one, river = study.featured[0], site.polyline(site.sources[0].route)
    flood = result.floods[one.id]
    canvas = Canvas("a4", np.array([one.zones[0].geometry]), 40_000, study.place_of(one))
    lines = grounds.flood(canvas, one, flood, river, study.say)
    course = canvas.on_paper(shapely.LineString(site.sources[0].route))
    assert len(lines) >= 3
    for (_, line), distance_m in zip(lines, flood.isochrones.distance_m, strict=False):
        along_mm = shapely.line_locate_point(course, shapely.points(shapely.get_coordinates(line)))
        assert along_mm * 40 == pytest.approx(distance_m, abs=200)


@pytest.mark.parametrize("others", [[], [source(fixed(10, id="b"), location=at(0, 9000))]])
def test_a_flood_with_no_outline_is_not_said_to_spare_roads_and_facilities(tmp_path, blocks_of, others):
    write_vector(tmp_path / "road.gpkg", [shapely.LineString([(0, -900), (0, 900)])], name=["bridge"])
    write_vector(tmp_path / "school.gpkg", [shapely.box(0, 0, 20, 20)], name=["school"])
    school = {"path": "school.gpkg", "name_field": "name"}
    layers = {"roads": [{"path": "road.gpkg"}], "facilities": [school], "buildings": [{"path": "school.gpkg"}]}
    text = prose(blocks_of(site_data(sources=[dam(id="breach"), *others], **layers)))
    assert text.count("Not assessed for breach: without terrain") == 2
    assert "breach: either there is no method" in text
    assert ("None of the facilities" in text, "No road" in text) == (bool(others), bool(others))


def test_a_long_register_is_printed_from_its_gravest_rows(blocks_of):
    mild = [fixed(100 + number, id=f"s{number}", hazard_class=2) for number in range(20)]
    blocks = blocks_of(site_data(sources=[source(*mild, fixed(10, id="grave", hazard_class=4))]))
    assert [row[0].partition(":")[0] for row in table_of(blocks, "Register").printed[:3]] == ["grave", "s19", "s18"]


def test_outcomes_have_titles_and_a_domino_frequency_is_the_sources(blocks_of):
    ball = {"model": "fireball", "mass_kg": 100, "frequency_per_year": 1e-6}
    blast = {"model": "stored_explosive", "mass_kg": 100, "heat_of_explosion_kj_kg": 4520}
    first = source(
        ball | {"outcome": "jet_vertical"},
        ball | {"id": "b", "outcome": "road"},
        blast | {"id": "c", "frequency_per_year": 1e-5},
        blast | {"id": "d", "frequency_per_year": 2e-5, "mass_kg": 200},
    )
    blocks = blocks_of(site_data(sources=[first, source(fixed(id="e"), id="tank", location=at(10, 0))]))
    assert [row[0] for row in table_of(blocks, "Outcomes").rows[:2]] == ["Vertical jet fire", "road"]
    ((origin, target, frequency, scenario, *_),) = table_of(blocks, "Domino").rows
    assert (origin, target, frequency, scenario) == ("source", "tank", pytest.approx(3e-5), "d")


def test_a_table_that_runs_on_says_whose_rows_they_are():
    rows = [(band, f"{band}-{number}") for band in ("first", "second") for number in range(70)]
    long = Table("Table 1", [Column("band"), Column("row")], rows, grouped=True)
    content = pdf_bytes(Document("title", Phrases("en"), "a4", [long]))
    texts = [page.get_textpage().get_text_range().split() for page in pypdfium2.PdfDocument(content)]
    assert [word for words in texts for word in words if "-" in word] == [row for _, row in rows]
    assert len(texts) == 3
    for words in texts[1:]:
        band, row = words[words.index("row") + 1 :][:2]
        assert "(continued)" in words
        assert row.startswith(f"{band}-")


def test_the_workbook_keeps_a_name_exactly_so_that_it_can_be_looked_up():
    names = Table("", [Column("name")], [("Школа № 9, корпус 2 А",)], sheet="names")
    book = openpyxl.load_workbook(io.BytesIO(xlsx_bytes(Document("title", Phrases("ru"), "a4", [names]))))
    assert book["names"]["A2"].value == "Школа № 9, корпус 2 А"


def test_the_signed_page_gives_the_gravest_class_of_any_scenario(tmp_path, blocks_of):
    small = [fixed(20 + number, id=f"s{number}", lethality=1) for number in range(12)]
    data = site_data(lethal(100), *small, fixed(5, id="costly", damage_rub=2e9), population=[even_raster(tmp_path)])
    blocks = blocks_of(data)
    signed = prose(takewhile(lambda block: not isinstance(block, Signatures), blocks))
    assert "The gravest class: Federal emergency (scenario costly)." in signed
    assert "Municipal" not in signed
    assert table_of(blocks, "Emergency classes").printed[0][0] == "costly"


def test_the_report_gives_each_side_its_way_out_and_calls_the_toll_an_upper_bound(tmp_path, blocks_of):
    cloud = {"model": "toxic_rd52", "substance": "chlorine", "mass_t": 1, "frequency_per_year": 1e-4}
    blocks = blocks_of(site_data(cloud, population=[even_raster(tmp_path)]))
    rows = next(block for block in blocks if isinstance(block, Table) and block.columns[-1].title == "Way out").rows
    assert {(row[1], row[-1].partition(":")[0]) for row in rows} == {
        ("The whole zone, north of the cloud's axis", "To the north, bearing 0°"),
        ("The whole zone, south of the cloud's axis", "To the south, bearing 180°"),
    }
    signed = prose(takewhile(lambda block: not isinstance(block, Signatures), blocks))
    assert "Casualties by RD 52.04.253-90 are an upper bound" in signed
    assert "This risk counts deaths by RD 52.04.253-90" in signed
