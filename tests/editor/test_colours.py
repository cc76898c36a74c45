"""The editor draws each zone in the colour that the report prints."""

import numpy as np
import pytest
from matplotlib.colors import to_hex
from playwright.sync_api import expect

import hazmap
from hazmap.export.report.contents import ReportContents
from hazmap.export.report.files import with_plan
from hazmap.export.report.maps import grounds
from hazmap.export.report.maps.canvas import Canvas
from tests.editor.actions import open_site, save_site
from tests.helpers import site_data, write_site


def printed_fills(folder, scenario):
    result = hazmap.run(with_plan(hazmap.load_site(write_site(folder, site_data(scenario)))), lang="en")
    study = ReportContents(result, result.summary["plan"], "a4", None)
    accident = study.featured[0]
    canvas = Canvas("a4", np.array([zone.geometry for zone in accident.zones]), None, study.place_of(accident))
    grounds.zones(canvas, accident, study.say)
    return [to_hex(key.style["facecolor"]) for key in canvas.keys]


# With 3 or 5 zones, the middle one falls halfway between two colours of the scale.
@pytest.mark.parametrize("count", [1, 3, 5])
def test_the_editor_and_the_report_agree(visit, server, tmp_path, count):
    charge = {"mass_kg": 1000, "heat_of_explosion_kj_kg": 4520}
    blast = {"model": "stored_explosive", **charge, "thresholds": [100, 50, 30, 12, 5][:count]}
    printed = printed_fills(tmp_path, blast)
    assert len(set(printed)) == count

    page = open_site(visit, server, save_site(server, blast))
    shapes, swatches = page.locator("path.zone"), page.locator(".scenario.shown .swatch")
    expect(swatches).to_have_count(count)
    # The map draws the widest zone first.
    assert shapes.evaluate_all("paths => paths.map((path) => path.getAttribute('fill'))") == printed[::-1]
    assert swatches.evaluate_all("all => all.map((swatch) => swatch.style.getPropertyValue('--fill'))") == printed
