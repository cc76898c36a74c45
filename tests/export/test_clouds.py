"""A toxic cloud in a run's files: its curves at the receptors, and its two scales of zones."""

import subprocess
import sys

import docx
import numpy as np
import openpyxl
import pytest
from matplotlib.colors import to_hex

import hazmap
from hazmap.export.charts.files import chart_files, draw_chart
from hazmap.export.report.contents import ReportContents
from hazmap.export.report.maps import grounds
from hazmap.export.report.maps.canvas import Canvas
from hazmap.export.web_map.colours import SEVERITY, zone_styles
from tests.helpers import at, message, receptors, site_data, study, write_site

LEAK = {"model": "leak", "substance": "chlorine", "mass_kg": 1000, "hole_mm": 25}
POINTS = receptors(far=(1500, 0), near=(300, 0), upwind=(-2000, 0))


@pytest.fixture(scope="module")
def result(tmp_path_factory):
    return study(tmp_path_factory.mktemp("leak"), LEAK, receptors=POINTS, plan={})


@pytest.mark.slow
def test_the_chart_has_a_panel_for_each_receptor_that_is_reached(result):
    near, far = draw_chart("concentration", result).axes
    assert [axes.get_title("left").split()[0] for axes in (near, far)] == ["near", "far"]
    [cloud] = result.summary["receptors"]["near"]["clouds"]
    outdoors, indoors, *levels = near.lines
    assert (outdoors.get_label(), indoors.get_label()) == ("Outdoors", "Indoors")
    assert 60 * indoors.get_xdata() == pytest.approx(cloud["time_s"])
    assert list(indoors.get_ydata()) == cloud["indoors_mg_m3"]
    # Chlorine's AEGLs for an hour are 20, 2 and 0.5 ppm, and 1 ppm is 2.9 mg/m³.
    assert [line.get_ydata()[0] for line in levels] == pytest.approx([58, 5.8, 1.45], rel=0.01)
    assert {"chart_concentration.svg", "chart_concentration.png"} <= chart_files(result).keys()


@pytest.mark.slow
def test_there_is_no_chart_if_no_receptor_is_reached(tmp_path):
    missed = study(tmp_path, LEAK, receptors=POINTS[-1:])
    assert missed.summary["receptors"]["upwind"]["clouds"] == []
    assert draw_chart("concentration", missed) is None


@pytest.mark.slow
def test_the_report_lists_the_peaks_and_names_the_receptors_that_it_leaves_out(tmp_path, result):
    site = write_site(tmp_path, site_data(LEAK, receptors=POINTS))
    subprocess.run(
        [sys.executable, "-m", "hazmap", "report", site, "--out", tmp_path / "out", "--lang", "en"], check=True
    )
    text = "\n".join(paragraph.text for paragraph in docx.Document(tmp_path / "out/report.docx").paragraphs)
    assert all(words in text for words in ("The worst cloud at each", "no curve: upwind", "two separate scales"))
    sheet = openpyxl.load_workbook(tmp_path / "out/report.xlsx")["Clouds at receptors"]
    peaks = {row[0]: row[3] for row in sheet.iter_rows(values_only=True) if row[0] in ("near", "far")}
    effects = {id_: result.summary["receptors"][id_]["effects"]["a"]["concentration_mg_m3"] for id_ in ("near", "far")}
    assert peaks == pytest.approx(effects, rel=0.01)


@pytest.mark.slow
def test_the_plans_air_changes_count_as_used_by_a_routes_curves(tmp_path):
    route = {"id": "s", "route": [at(0, -100), at(0, 100)], "scenarios": [{"id": "a", **LEAK}]}
    site = {"sources": [route], "plan": {"air_changes_per_h": 3}}
    assert "air_changes_per_h" in message(study(tmp_path, **site), "unused_input")
    assert "air_changes_per_h" not in message(study(tmp_path, receptors=POINTS, **site), "unused_input")


def test_zones_of_concentration_are_outlines_only_beside_zones_of_dose():
    levels = ["concentration_58", "concentration_5.8", "concentration_1.45"]
    styles = zone_styles(["dose_lethal", "dose_threshold", *levels])
    assert len({style["line"] for style in styles}) == 5
    assert [bool(style["opacity"]) for style in styles] == [True, True, False, False, False]
    assert all(style["opacity"] and style["fill"] in SEVERITY for style in zone_styles(levels))


@pytest.mark.slow
def test_the_reports_map_fills_the_doses_and_outlines_the_concentrations(result):
    report = ReportContents(result, result.summary["plan"], "a4", None)
    one = report.featured[0]
    canvas = Canvas("a4", np.array([zone.geometry for zone in one.zones]), None, report.place_of(one))
    grounds.zones(canvas, one, report.say)
    assert ["facecolor" in key.style for key in canvas.keys] == [True, True, False, False, False]
    assert len({to_hex(key.style.get("facecolor") or key.style["color"]) for key in canvas.keys}) == 5


@pytest.mark.slow
def test_the_web_map_tells_the_two_scales_apart(result, browser, tmp_path):
    hazmap.write_outputs(result, tmp_path)
    page = browser.new_page()
    page.goto((tmp_path / "map.html").as_uri())
    assert page.locator("path.zone[stroke-dasharray][fill=none]").count() == page.locator(".swatch.dashed").count() == 3
    assert page.locator("path.zone:not([fill=none])").count() == 2
    assert page.locator(".release").bounding_box()["x"] >= page.locator(".leaflet-container").bounding_box()["x"]
