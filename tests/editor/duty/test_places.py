"""Where the accident is, and on which town the screen opens."""

import re

import pytest
from playwright.sync_api import expect

from tests.editor.actions import click_map, hold_and_move, press
from tests.editor.duty.officer import (
    answered,
    choose,
    enter,
    field,
    find,
    open_duty,
    people,
    place_at,
    recipient,
    report_chlorine,
    saved,
    site_count,
)
from tests.editor.test_saving import running
from tests.helpers import GEOD, HOME, at, even_raster, site_data, source
from tests.service.serving import create

CHLORINE = {"model": "toxic_rd52", "substance": "chlorine", "mass_t": 5}


def metres_from(point, east, north):
    return GEOD.inv(*point, *at(east, north))[2]


def location(page, server):
    return saved(page, server)["sources"][0]["location"]


def test_it_opens_on_the_town_whatever_site_was_open_last(visit, server):
    far = create(server.api, site_data(sources=[source(CHLORINE, location=(60, 55))], name="Far away"))
    count = site_count(server)
    page = open_duty(visit, server, address="")
    page.get_by_role("link", name="Far away").click()
    expect(page.locator("path.zone").first).to_be_visible()
    page.get_by_role("link", name="hazmap").click()
    press(page, re.compile("^An accident now"))
    expect(page.locator("header")).to_contain_text("Приречный")
    expect(page.get_by_role("option", name="Chlorine", include_hidden=True)).to_have_count(0)
    click_map(page)
    choose(page, "Chlorine")
    assert site_count(server) == count
    choose(page, "Drum")
    assert metres_from(location(page, server), 0, 0) < 20
    assert saved(page, server)["town"] == "town.gpkg"
    server.api.delete(f"/api/sites/{far}")


def test_an_address_places_it_and_only_a_drag_or_a_confirmed_click_moves_it(visit, server):
    page = open_duty(visit, server)
    find(page, "Северное шоссе")
    expect(page.get_by_text("Now click the exact place")).to_be_visible()
    expect(page.locator(".accident")).to_have_count(0)
    find(page, "Строителей 11-я 6")
    choose(page, "Chlorine", "Cylinder")
    expect(page.locator(".place")).to_contain_text("улица Строителей 11-я, 6")
    start = location(page, server)
    assert metres_from(start, -500, 0) < 2

    hold_and_move(page, page.locator(".accident"), 60, 0)
    page.mouse.up()
    expect(page.locator(".place")).not_to_contain_text("11-я, 6")
    expect(page.locator(".search input")).to_have_value("")
    dragged = location(page, server)
    assert GEOD.inv(*start, *dragged)[0] == pytest.approx(90, abs=2)
    click_map(page, 60, 200)
    expect(page.get_by_role("button", name="Move the accident here")).to_be_visible()
    assert location(page, server) == dragged
    press(page, "Move the accident here")
    assert abs(GEOD.inv(*dragged, *location(page, server))[0]) == pytest.approx(180, abs=2)


def test_a_place_is_moved_onto_a_railway_or_a_road_and_takes_its_name(visit, server):
    page = open_duty(visit, server)
    report_chlorine(page, -1100, 450)
    press(page, "On a railway")
    expect(page.locator(".place")).to_contain_text("Главный ход")
    assert metres_from(location(page, server), -1200, 450) < 1
    expect(page.locator("blockquote")).to_contain_text("Главный ход")
    place_at(page, 150, 2000)
    expect(page.get_by_text("The map has no railway within 500")).to_be_visible()
    assert metres_from(location(page, server), 150, 2000) < 1
    expect(page.locator(".place")).not_to_contain_text("Главный ход")
    press(page, "On a road")
    expect(page.locator(".place")).to_contain_text("Северное шоссе")
    assert metres_from(location(page, server), 50, 2000) < 1


def test_a_known_plant_gives_its_vessel_and_a_route_its_kilometre(visit, server):
    line = {"id": "line", "route": [at(-1200, -1000), at(-1200, 1000)], "scenarios": [{"id": "wagon", **CHLORINE}]}
    sources = [source(CHLORINE, id="store", location=at(-550, 20)), line]
    plant = create(server.api, site_data(sources=sources, name="<i>Водоканал</i>"))
    page = open_duty(visit, server)
    page.locator(".plant").click()
    page.locator(".leaflet-popup").get_by_role("button", name="Chlorine").click()
    choose(page, "from the west", "Overcast")
    enter(page, speed=5)
    # 1100 m at 29 km/h take 2.3 minutes.
    expect(recipient(page, "Школа № 1")).to_contain_text("03:02")
    expect(page.locator(".place")).to_contain_text("<i>Водоканал</i>")
    assert saved(page, server)["incident"]["form"] == {"facility": "<i>Водоканал</i>"}

    page.get_by_label("A known plant").select_option(index=2)
    expect(page.get_by_text("Click the place on the route")).to_be_visible()
    expect(page.locator("path.zone")).to_have_count(0)
    click_map(page, 40, 0)
    assert saved(page, server)["sources"][0]["scenarios"][0]["at_km"] == pytest.approx(1, abs=0.02)
    page.reload()
    field(page, "From the start of the route").fill("3")
    expect(page.get_by_text("Enter a number from 0 to")).to_be_visible()
    field(page, "From the start of the route").fill("1.5")
    answered(page)
    press(page, "Enter another substance or mass")
    choose(page, "Ammonia", "Drum")
    expect(page.get_by_role("heading", level=1)).to_contain_text("Ammonia")
    assert metres_from(location(page, server), -1200, 500) < 2
    assert "form" not in saved(page, server)["incident"]
    server.api.delete(f"/api/sites/{plant}")


def test_with_no_town_people_are_unknown_until_there_is_one(visit, browser, tmp_path):
    with running(tmp_path, browser) as own:
        page = open_duty(visit, own)
        expect(page.get_by_role("link", name="Set up the town")).to_have_attribute("href", "#/town/new")
        # The workspace has the samples, and their plants are invented.
        expect(page.locator(".plant, .plant-route")).to_have_count(0)
        find(page, "Вологда")
        expect(page.get_by_text("Now click the exact place")).to_be_visible()
        click_map(page)
        choose(page, "Chlorine", "Drum")
        expect(people(page)).to_have_text("unknown")
        expect(page.get_by_text("Schools, kindergartens and hospitals are unknown")).to_be_visible()
        assert GEOD.inv(*HOME, *location(page, own))[2] < 5000
        page.get_by_role("textbox", name="The place, in words").fill("The goods yard by the old water tower")
        expect(page.locator(".duty-answer")).to_contain_text("Place: The goods yard by the old water tower.")
        expect(page.locator("#saving")).to_have_text("Saved")

        place = {"name": "Вологда", "bounds": [39.8, 59.15, 40, 59.25], "per_km2": 100}
        own.api.put("/api/town", json={"place": place}).raise_for_status()
        page.reload()
        # A tonne of chlorine under inversion reaches 4.75 km (the RD's annex 2), and the circle has 71 km².
        expect(people(page)).to_have_text(re.compile(r"≈\s7,[012]\d\d"))
        assert saved(page, own)["population"] == [{"per_km2": 100}]


def test_the_users_own_layers_serve_as_the_town(visit, browser, tmp_path):
    even_raster(tmp_path)
    with running(tmp_path, browser) as own:
        create(own.api, site_data(population=[{"path": "even.tif"}]))
        page = open_duty(visit, own)
        place_at(page, 0, 0)
        choose(page, "Chlorine", "Drum")
        # The same circle of 71 km², at 1000 people to each.
        expect(people(page)).to_have_text(re.compile(r"^7[012],\d{3}$"))
        assert saved(page, own)["population"] == [{"path": "even.tif"}]
        page.reload()
        enter(page, temperature=20)
        expect(page.locator(".people")).not_to_contain_text("temperature")
        expect(people(page)).to_have_text(re.compile(r"^7[012],\d{3}$"))


def test_the_sample_is_labelled_and_its_plants_stay_in_it(visit, browser, tmp_path):
    with running(tmp_path, browser) as own:
        bounds = own.api.put("/api/town", json={"sample": True}).json()["bounds"]
        page = open_duty(visit, own)
        expect(page.locator("#map .invented-town")).to_be_visible()
        page.get_by_label("A known plant").select_option(index=1)
        expect(page.locator(".warnings li").first).to_contain_text("invented")
        saved(page, own)
        own.api.put("/api/town", json={"place": {"name": "Real", "bounds": bounds, "per_km2": 100}}).raise_for_status()
        page.reload()
        expect(page.locator("#map .invented-town")).to_be_visible()
        page.get_by_role("link", name="New accident").click()
        expect(page.locator("header")).to_contain_text("Real")
        expect(page.locator("#map .invented-town")).to_be_hidden()
        expect(page.locator(".plant, .plant-route")).to_have_count(0)
