"""The first start, the town's page, and a site's town in the Layers tab."""

import math
import re
import sqlite3
from contextlib import closing

import geopandas as gpd
import pytest
import shapely
from playwright.sync_api import expect

from hazmap.samples import copy_samples
from tests.editor.actions import click_map, download, head_count, open_site, press, save_site, stored, tab, upload
from tests.editor.conftest import Server
from tests.helpers import even_raster
from tests.service.extracts import HOUSES, VILLAGE_BOX, extract_xml, region_xml, village
from tests.town.made_up import made_up_town


@pytest.fixture
def own_server(browser, tmp_path):
    """A workspace of this test's own, since a town is chosen for everyone. It has one of the sample sites."""
    root = tmp_path / "workspace"
    copy_samples(root)
    for path in (root / "sample_sites").glob("*.yaml"):
        if path.stem != "cold_store":
            path.unlink()
    even_raster(root)
    running = Server(root).start()
    yield running
    # Its pages close first, lest they log that it has gone.
    for context in browser.contexts:
        context.close()
    running.kill()


def follow(page, name):
    page.get_by_role("link", name=name).click()


def choose_file(page, folder, content):
    (folder / "выгрузка.osm").write_bytes(content)
    upload(page, "Choose the file", folder / "выгрузка.osm")
    expect(page.get_by_role("button", name="Make the town")).to_be_visible(timeout=120_000)


def total(page):
    return page.locator(".page .total b")


def new_site(page, server):
    press(page, re.compile("^New site"))
    expect(page.locator("#saving")).to_be_visible()
    return stored(page, server, page.url.partition("#")[2])


def test_from_the_first_start_to_a_corrected_town(visit, own_server, tmp_path):
    page = visit(f"{own_server.url}/?lang=en", refusals=True)
    expect(page.locator(".sites li", has_text="Ammonia cold store")).to_contain_text("invented")
    follow(page, "Set up my town")
    choose_file(page, tmp_path, extract_xml(village("<b>Сосновка</b>"), bounds=VILLAGE_BOX))
    expect(page.get_by_text("The figure in OpenStreetMap will be used: 160")).to_be_visible()
    press(page, "Make the town")
    expect(total(page)).to_have_text("≈ 160", timeout=120_000)
    expect(page.get_by_role("heading", level=1)).to_have_text("<b>Сосновка</b>")

    page.locator(".search input").fill("Лесная 6")
    page.get_by_role("option").first.click()
    expect(page.locator(".house .total b")).to_have_text(f"≈ {160 // HOUSES}")
    page.get_by_label("The true number").fill("много")
    press(page, "Save")
    expect(page.locator(".house .error")).to_contain_text("“много” is not a number")
    page.get_by_label("The true number").fill("25")
    press(page, "Save")
    expect(total(page)).to_have_text("≈ 175")
    expect(page.locator(".house")).to_have_count(0)
    click_map(page)
    expect(page.locator(".house .total b")).to_have_text("25")

    press(page, "Change the number of residents…")
    page.get_by_role("dialog").get_by_role("textbox").fill("20")
    press(page, "Share among the homes")
    expect(page.locator("dialog .error")).to_contain_text("corrected houses alone")
    page.get_by_role("dialog").get_by_role("textbox").fill("325")
    press(page, "Share among the homes")
    expect(total(page)).to_have_text("≈ 325")

    wards = gpd.GeoDataFrame({"имя": ["ЦРБ"], "коек": [70]}, geometry=[shapely.Point(39.001, 57.002)], crs=4326)
    wards.to_file(tmp_path / "больницы.gpkg")
    press(page, "Replace… Hospitals")
    expect(page.get_by_label("Or a file that is already here")).not_to_contain_text("schools.gpkg")
    upload(page, "Upload a file", tmp_path / "больницы.gpkg")
    page.locator("#layer-name_field").select_option("имя")
    page.get_by_label("Field with the people, if any").select_option("коек")
    press(page, "Use")
    expect(page.locator(".town-layers li", has_text="Hospitals")).to_contain_text("больницы.gpkg")

    with closing(sqlite3.connect(download(page, page.get_by_role("link", name="Download for QGIS")))) as town:
        assert town.execute("SELECT name, people FROM hospitals").fetchall() == [("ЦРБ", 70)]
        residents = sorted(row[0] for row in town.execute("SELECT residents FROM buildings"))
    assert residents == pytest.approx([20] * 15 + [25], rel=1e-3)
    assert set(new_site(page, own_server)) == {"format", "name", "weather", "town", "sources"}


def test_a_region_needs_a_settlement_or_a_box(visit, own_server, tmp_path):
    page = visit(f"{own_server.url}/?lang=en#/town")
    choose_file(page, tmp_path, region_xml())
    press(page, "Make the town")
    expect(page.get_by_text("Choose a settlement, or draw a box")).to_be_visible()
    page.get_by_label("Find it by name").fill("березовка")
    expect(page.get_by_role("radio")).to_have_count(2)
    page.get_by_role("radio", name="residents: 176").check()
    press(page, "Make the town")
    expect(total(page)).to_have_text("≈ 176", timeout=120_000)

    follow(page, "Another town…")
    press(page, re.compile("^Use “выгрузка.osm” again"))
    press(page, "Draw a box on the map")
    # The map is centred on 39.5° E, 57° N, and the nearest village is a tenth of a degree to the east.
    click_map(page, -30, -30)
    click_map(page, 45, 30)
    page.get_by_label("Number of residents").fill("48")
    press(page, "Make the town")
    expect(total(page)).to_have_text("≈ 48", timeout=120_000)
    expect(page.locator(".town-layers li", has_text="Buildings").locator("b")).to_have_text(str(HOUSES))


def test_with_no_data_a_town_is_found_by_name_and_has_no_default_density(visit, own_server):
    page = visit(f"{own_server.url}/?lang=en#/town/new")
    page.locator(".search input").fill("Ярославль")
    page.get_by_role("option").first.click()
    expect(page.get_by_label("People per km²")).to_have_value("")
    press(page, "Use this place")
    expect(page.get_by_text("the number of people in a zone is unknown")).to_be_visible()
    press(page, "Type a density…")
    page.get_by_label("People per km²").fill("2 000")
    press(page, "Use")
    expect(page.get_by_text("estimated at 2,000 per km²")).to_be_visible()
    assert new_site(page, own_server)["population"] == [{"per_km2": 2000}]
    press(page, "+ Source")
    click_map(page)
    expect(page.locator(".handle.source")).to_be_visible()
    location = stored(page, own_server, page.url.partition("#")[2])["sources"][0]["location"]
    assert location == pytest.approx([39.87, 57.63], abs=0.05)


def test_the_sample_is_labelled_and_stays_out_of_a_real_towns_sites(visit, own_server):
    made_up_town(own_server.root)
    page = visit(f"{own_server.url}/?lang=en")
    press(page, "Try the sample town")
    expect(page.locator(".town-banner .invented")).to_be_visible()
    follow(page, "About the town")
    expect(page.locator("h1 .invented")).to_be_visible()
    follow(page, "Another town…")
    press(page, re.compile("^Приречный"))
    expect(total(page)).to_have_text("≈ 4,410")
    follow(page, "hazmap")
    follow(page, "Ammonia cold store")

    tab(page, "Layers")
    press(page, "Choose… Town")
    press(page, re.compile("^Приречный"))
    expect(page.get_by_text("From the town: about 4,410 residents")).to_be_visible()
    expect(page.get_by_text("With no population layer")).to_have_count(0)
    site = stored(page, own_server, "cold_store")
    assert (site["town"], "layers/" in str(site)) == ("town.gpkg", False)
    follow(page, "Приречный")
    assert new_site(page, own_server)["town"] == "town.gpkg"


def test_a_user_with_his_own_layers_can_keep_them_as_the_town(visit, own_server):
    save_site(own_server, name="Склад", facilities=[{"path": "layers/schools.gpkg", "name_field": "name"}])
    page = visit(f"{own_server.url}/?lang=en")
    press(page, "Keep these layers")
    expect(page.locator(".town-banner")).to_contain_text("Your own layers")
    site = new_site(page, own_server)
    assert (site["population"], "facilities" in site) == ([{"path": "even.tif"}], False)


def test_a_density_is_typed_in_the_layers_tab(visit, server):
    page = open_site(visit, server, save_site(server, population=[]))
    tab(page, "Layers")
    press(page, "Type a density…")
    page.get_by_label("People per km²").fill("500")
    press(page, "Use")
    # The zone is a circle of 1 km.
    expect(head_count(page)).to_have_text(f"≈ {500 * math.pi:,.0f}")
    page.get_by_label("Even density", exact=True).fill("100")
    expect(head_count(page)).to_have_text(f"≈ {100 * math.pi:,.0f}")


def test_a_reader_is_not_asked_for_a_town(visit, browser, tmp_path):
    editing, reading = "an-editor-token-0123456789", "a-reader-token-0123456789"
    made_up_town(tmp_path)
    guarded = Server(tmp_path, "--token", editing, "--read-token", reading).start()
    try:
        page = visit(f"{guarded.url}/?lang=en&token={reading}")
        expect(page.get_by_text("No sites found")).to_be_visible()
        expect(page.locator(".town-banner")).to_have_count(0)
        guarded.api.put("/api/town", json={"path": "town.gpkg"}, headers={"Authorization": f"Bearer {editing}"})
        page.reload()
        follow(page, "About the town")
        expect(total(page)).to_have_text("≈ 4,410")
        expect(page.locator(".page button")).to_have_count(0)
        page.wait_for_load_state("networkidle")
    finally:
        guarded.kill()


def test_a_towns_places_may_arrive_after_the_editor_has_been_left(visit, own_server):
    id_, held = save_site(own_server, town=made_up_town(own_server.root)), []
    page = visit(f"{own_server.url}/?lang=en")
    page.route("**/api/places?*", lambda route: held.append(route))
    with page.expect_request("**/api/places?*"):
        page.evaluate("id => (location.hash = id)", id_)
    follow(page, "hazmap")
    expect(page.locator(".sites")).to_be_visible()
    assert held
    for route in held:
        route.fulfill(response=route.fetch())
    page.wait_for_load_state("networkidle")
    page.wait_for_timeout(500)
    expect(page.locator(".toast")).to_have_count(0)
