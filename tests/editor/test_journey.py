"""From an empty workspace to a download and a restart."""

import json
import math
import re

import geopandas as gpd
import pytest
import shapely
from playwright.sync_api import expect

from tests.editor.actions import click_map, download, head_count, hold_and_move, let_go, press, stored, tab, upload
from tests.editor.conftest import Server
from tests.helpers import GEOD, local_crs


@pytest.fixture(scope="module")
def new_server(tmp_path_factory):
    running = Server(tmp_path_factory.mktemp("empty")).start()
    yield running
    running.kill()


def test_from_nothing_to_a_download_and_a_restart(visit, new_server, tmp_path):
    page = visit(f"{new_server.url}/?lang=en")
    expect(page.locator(".sites li", has_text="Ammonia cold store")).to_be_visible()
    new_server.api.put("/api/town", json={"sample": True})
    press(page, re.compile("^New site"))
    expect(page.locator(".legend")).to_be_visible()
    id_ = page.url.partition("#")[2]
    press(page, "+ Source")
    click_map(page, -60, 0)
    page.get_by_label("Accident", exact=True).select_option("fixed")
    for label, value in {"Radius": "1000", "Probability of death": "0.5", "Frequency": "1e-4"}.items():
        page.get_by_label(label, exact=True).fill(value)
    expect(page.locator(".scenario.shown")).to_contain_text("1 km")
    start, before = stored(page, new_server, id_)["sources"][0]["location"], head_count(page).inner_text()

    outline = page.locator("path.zone").get_attribute("d")
    hold_and_move(page, page.locator(".handle.source"), 90, 40)
    expect(head_count(page)).not_to_have_text(before)
    expect(page.locator("path.zone")).not_to_have_attribute("d", outline)
    let_go(page)
    place = stored(page, new_server, id_)["sources"][0]["location"]
    assert GEOD.inv(*start, *place)[0] == pytest.approx(90 + math.degrees(math.atan(40 / 90)), abs=1)

    # 16,000 people on 16 km², so the circle holds 1000 π of them.
    town = gpd.GeoDataFrame({"жители": [16_000]}, geometry=[shapely.box(-2e3, -2e3, 2e3, 2e3)], crs=local_crs(place))
    town.to_file(tmp_path / "город.gpkg")
    tab(page, "Layers")
    press(page, "Remove: Town")
    press(page, "Choose or upload… Population")
    upload(page, "Upload a file", tmp_path / "город.gpkg")
    expect(page.get_by_role("button", name="Use", exact=True)).to_be_disabled()
    page.get_by_role("dialog").get_by_label("Field with the people").select_option("жители")
    expect(page.locator("dialog .total b")).to_have_text("16,000")
    expect(page.locator(".preview .leaflet-tile-loaded").first).to_be_visible()
    press(page, "Use")
    expect(head_count(page)).to_have_text("3,142")

    tab(page, "Risk")
    press(page, "Calculate the risk")
    expect(page.locator("#isolines")).to_contain_text("10⁻⁵", timeout=120_000)
    # Half of them die, once in 10,000 years.
    expect(page.locator("#outputs")).to_contain_text("0.157 a year")
    expect(page.get_by_alt_text("The F-N curve")).to_have_js_property("complete", True)
    click_map(page, 45, 55)
    expect(page.locator(".probe .total b")).to_have_text("5·10⁻⁵ a year")

    tab(page, "Files")
    for control in (page.get_by_role("button", name="Zones, GeoJSON"), page.get_by_role("link", name="zones.geojson")):
        (zone,) = json.loads(download(page, control).read_text("utf-8"))["features"]
        assert zone["properties"]["people"] == pytest.approx(1000 * math.pi, rel=1e-3)

    page.wait_for_load_state("networkidle")
    new_server.kill()
    new_server.start()
    page.reload()
    expect(head_count(page)).to_have_text("3,142")
    tab(page, "Risk")
    expect(page.locator("#outputs")).to_contain_text("0.157 a year")
    expect(page.locator(".outdated")).to_have_count(0)
