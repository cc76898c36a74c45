"""Users' own files, from the page."""

import math
import re
import shutil

import geopandas as gpd
import pytest
from PIL import Image
from playwright.sync_api import expect

from tests.editor.actions import click_map, download, head_count, open_site, press, save_site, stored, tab, upload
from tests.helpers import GEOD, at, lethal


def click_picture(page, right, down):
    """Click at shares of the picture's width and height."""
    box = page.locator("#plan-picture img").bounding_box()
    page.mouse.click(box["x"] + right * box["width"], box["y"] + down * box["height"])


def open_scan(page, folder):
    Image.new("RGB", (800, 400), "wheat").save(folder / "скан.png")
    tab(page, "Layers")
    press(page, "Choose or upload… Site plans")
    upload(page, "Upload a file", folder / "скан.png")
    press(page, "Use")
    expect(page.locator("#plan-picture img")).to_be_visible()


def test_a_scan_is_placed_by_control_points(visit, server, tmp_path):
    id_ = save_site(server)
    page = open_site(visit, server, id_)
    open_scan(page, tmp_path)
    # 2 m to the pixel, with the top of the picture facing east.
    for number, (right, down) in enumerate([(0.25, 0.25), (0.75, 0.25), (0.75, 0.75)], 1):
        click_picture(page, right, down)
        for axis, value in zip(("Longitude", "Latitude"), at(400 - 800 * down, 800 - 1600 * right), strict=True):
            page.get_by_label(f"{axis} {number}").fill(str(value))
            page.keyboard.press("Tab")
        expect(page.locator("#plan-map .numbered")).to_have_count(number)
    expect(page.locator("#plan-fit")).to_have_text(re.compile(r"A pixel is (1\.99|2)\d*.* (-90|-89|269|270)"))
    expect(page.locator("table.points tr").last).to_contain_text(re.compile(r"\d m"))
    press(page, "Use")
    expect(page.locator("#map .site-plan")).to_be_visible()
    box = page.locator("#map .site-plan").bounding_box()
    assert box["height"] / box["width"] == pytest.approx(2, rel=0.02)
    assert len(stored(page, server, id_)["site_plans"][0]["control_points"]) == 3


def test_a_scale_and_north_are_enough_to_draw_zones(visit, server, tmp_path):
    id_ = save_site(server, sources=[])
    page = visit(f"{server.url}/?lang=en#{id_}")
    open_scan(page, tmp_path)
    page.get_by_label("Known length").fill("200")
    press(page, "Measure")
    for right in (0.25, 0.75):
        click_picture(page, right, 0.5)
    press(page, "Use with no place on the map")
    # The map goes to the plan only after it is drawn.
    expect(page.locator("#map .site-plan")).to_be_in_viewport()
    tab(page, "Sources")
    press(page, "+ Source")
    click_map(page)
    page.get_by_label("Accident", exact=True).select_option("fixed")
    page.get_by_label("Radius").fill("100")
    expect(page.locator(".scenario.shown")).to_contain_text("100 m")
    widths = [page.locator(part).bounding_box()["width"] for part in ("path.zone", "#map .site-plan")]
    assert widths[0] / widths[1] == pytest.approx(0.5, rel=0.03)


def test_lists_from_excel_give_people_and_sources(visit, server, tmp_path):
    def place(east):
        return "{1:.6f};{0:.6f}".format(*at(east, 0)).replace(".", ",")

    houses = f"Список домов\n\nАдрес;Широта;Долгота;Жители\nА;{place(100)};1 200\nБ;{place(3000)};34\nИтого;;;1 234\n"
    (tmp_path / "дома.csv").write_bytes(houses.encode("cp1251"))
    (tmp_path / "sources.csv").write_text(f"source;latitude;longitude;model;radius_m\nfar;{place(3000)};fixed;50\n")
    id_ = save_site(server)
    page = open_site(visit, server, id_)
    tab(page, "Layers")
    press(page, "Choose or upload… Population")
    upload(page, "Upload a file", tmp_path / "дома.csv")
    page.get_by_role("dialog").get_by_label("Field with the people").select_option("Жители")
    expect(page.locator("dialog .total b")).to_have_text("1,234")
    press(page, "Use in place of the present")
    expect(head_count(page)).to_have_text("1,200")
    tab(page, "Sources")
    press(page, "From a table…")
    upload(page, "Upload a file", tmp_path / "sources.csv")
    press(page, "Use")
    expect(page.locator(".scenario .count b").last).to_have_text("34")
    assert GEOD.inv(*stored(page, server, id_)["sources"][1]["location"], *at(3000, 0))[2] < 0.2


def test_a_site_whose_sources_are_all_in_a_table_is_drawn_and_keeps_its_place(visit, server):
    (server.root / "tanks.csv").write_text("source,latitude,longitude,model,radius_m\ntank,59.21,39.88,fixed,1000\n")
    id_ = save_site(server, sources=[], source_tables=[{"path": "tanks.csv"}])
    page = open_site(visit, server, id_)
    expect(head_count(page)).to_have_text("3,142")
    expect(page.locator("#inputs")).to_contain_text("tanks.csv")
    tab(page, "Risk")
    expect(page.get_by_role("button", name="Calculate the risk")).to_be_enabled()
    tab(page, "Other")
    page.get_by_label("Coordinate system").fill("EPSG:4284")
    page.keyboard.press("Tab")
    expect(page.locator(".toast")).to_contain_text("tanks.csv")
    assert "crs" not in stored(page, server, id_)


def test_a_result_is_exported_in_a_chosen_system(visit, server, tmp_path):
    page = open_site(visit, server, save_site(server, lethal()))
    tab(page, "Risk")
    press(page, "Calculate the risk")
    expect(page.locator("#isolines")).to_be_visible(timeout=120_000)
    tab(page, "Files")
    page.get_by_label("Coordinate system").fill("EPSG:32637")
    saved = shutil.copy(download(page, page.get_by_role("button", name="Export", exact=True)), tmp_path / "a.gpkg")
    zones = gpd.read_file(saved, layer="zones")
    assert (zones.crs.to_epsg(), zones.area[0]) == (32637, pytest.approx(math.pi * 1e6, rel=0.002))
