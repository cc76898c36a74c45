"""The editor's forms and panels."""

import json

import shapely
from playwright.sync_api import expect

from hazmap.models.registry import MODELS
from hazmap.site.weather import COMPASS
from tests.editor.actions import click_map, head_count, middle, open_site, press, save_site, stored, tab
from tests.export.test_map import HOSTILE
from tests.helpers import fixed, lethal, site_data, source, write_vector
from tests.service.test_jobs import ENDLESS

CHLORINE = {"model": "toxic_rd52", "substance": "chlorine", "mass_t": 100}


def test_errors_stand_beside_their_field_and_take_the_zones_away(visit, server):
    page = open_site(visit, server, save_site(server))
    page.locator(".handle.source").click()
    radius = page.get_by_label("Radius")
    for typed, cause in {"0.01": "0.1", "abc": "abc", "1,500": "1500"}.items():
        radius.fill(typed)
        expect(page.locator(".field", has=radius).locator(".error")).to_contain_text(cause)
        expect(radius).to_have_attribute("aria-invalid", "true")
        expect(page.locator("path.zone")).to_have_count(0)
    radius.fill("2 000,0")
    expect(head_count(page)).to_have_text("12,566")
    expect(page.locator("#problem")).to_have_count(0)


def test_every_model_draws_from_its_form(visit, server):
    page = open_site(visit, server, save_site(server))
    page.locator(".handle.source").click()
    for name, model in (pair for pair in MODELS.items() if pair[0] != "dam_break"):
        page.get_by_label("Accident", exact=True).select_option(name)
        for key in model.suggestions():
            page.get_by_label(key.capitalize(), exact=True).select_option("propane" if key == "fuel" else "chlorine")
        expect(page.locator("#outputs")).to_have_attribute("aria-busy", "false")
        expect(page.locator("path.zone").first).to_be_visible()


def test_the_dial_and_the_slider_move_the_zone(visit, server):
    id_ = save_site(server, CHLORINE)
    page = open_site(visit, server, id_)
    x, y = middle(page.get_by_role("slider", name="Where the wind"))
    page.mouse.click(x, y - 35)
    page.get_by_label("Since the accident").fill("15")
    # The front moves at 18 km/h in isothermy at 3 m/s.
    expect(page.locator(".scenario.shown")).to_contain_text("4.5 km")
    assert middle(page.locator("path.zone").first)[1] > middle(page.locator(".handle.source"))[1]
    document = stored(page, server, id_)
    assert document["weather"]["wind_from_deg"] in (359, 0, 1)
    assert document["sources"][0]["scenarios"][0]["hours"] == 0.25


def test_a_study_is_cancelled_and_started_again(visit, server):
    page = open_site(visit, server, save_site(server, lethal(id="a"), monte_carlo=ENDLESS["monte_carlo"]))
    tab(page, "Risk")
    for _ in range(2):
        press(page, "Calculate the risk")
        press(page, "Cancel")
        expect(page.locator("#outputs [role=alert]")).to_contain_text("ancelled")
    tab(page, "Other")
    press(page, "Remove: Statistical trials")
    press(page, "Calculate the risk")
    expect(page.locator(".caption.level").first).to_be_attached(timeout=120_000)


def test_an_outdated_risk_leaves_the_map_and_undo_brings_it_back(visit, server):
    page = open_site(visit, server, save_site(server, lethal()))
    tab(page, "Risk")
    press(page, "Calculate the risk")
    expect(page.locator(".caption.level").first).to_be_attached(timeout=120_000)
    page.get_by_role("slider", name="Where the wind").press("ArrowUp")
    expect(page.locator(".caption.level")).to_have_count(0)
    expect(page.locator(".outdated")).to_be_visible()
    page.keyboard.press("Control+z")
    expect(page.locator(".caption.level").first).to_be_attached()


def test_a_rose_of_16_points_keeps_all_its_wind_as_8(visit, server):
    rose = dict.fromkeys(COMPASS, 0) | {"N": 1, "NNE": 4, "NNW": 10, "calm": 5}
    id_ = save_site(server, climate={"rose": rose})
    page = open_site(visit, server, id_)
    tab(page, "Weather")
    press(page, "8 points")
    expected = dict.fromkeys(COMPASS[::2], 0) | {"N": 1 + 2 + 5, "NE": 2, "NW": 5, "calm": 5}
    assert stored(page, server, id_)["climate"]["rose"] == expected


def test_listed_numbers_may_have_spaced_thousands(visit, server):
    id_ = save_site(
        server, {"model": "plume", "substance": "ammonia", "rate_kg_s": 5, "duration_s": 600, "thresholds": [100]}
    )
    page = open_site(visit, server, id_)
    page.locator(".handle.source").click()
    for typed, levels in {"2 500; 1 200,5": [2500, 1200.5], "300 200 100": [300, 200, 100]}.items():
        page.get_by_label("Levels of the zones").fill(typed)
        assert stored(page, server, id_)["sources"][0]["scenarios"][0]["thresholds"] == levels


def test_a_district_is_listed_for_each_zone_where_none_holds_them_all(visit, server):
    boxes = {"East": shapely.box(0, 0, 1000, 1000), "West": shapely.box(-1000, 0, -500, 1000)}
    layer = {
        "path": write_vector(server.root / "two.gpkg", boxes.values(), name=list(boxes))["path"],
        "name_field": "name",
    }
    page = open_site(visit, server, save_site(server, {"model": "imported", **layer}, districts=layer))
    expect(head_count(page)).to_have_text("1,500")
    for row in ("East 1,000", "West 500"):
        expect(page.get_by_role("row", name=row, exact=True)).to_be_visible()


def test_users_text_stays_text(visit, server):
    places = write_vector(server.root / "places.gpkg", [shapely.box(-900, -900, 900, 900)], **{HOSTILE: [HOSTILE]})
    named = {"path": places["path"], "name_field": HOSTILE}
    sources = [source(fixed(id=HOSTILE), fixed(id="__proto__"), id=HOSTILE)]
    id_ = save_site(server, name=HOSTILE, sources=sources, districts=named, facilities=[named])
    page = open_site(visit, server, id_, allowed="http://127.0.0.1:9/")
    page.route("http://127.0.0.1:9/**", lambda route: route.fulfill(path=server.root / "even.tif"))
    page.locator(".handle.source").click()
    click_map(page, 40, 40)
    page.locator(".menu summary").click()
    press(page, "A tile server…")
    page.get_by_label("Address of the tiles").fill("http://127.0.0.1:9/{z}/{x}/{y}.png")
    page.get_by_label("Attribution").fill(HOSTILE)
    press(page, "Use")
    for part in (".leaflet-control-attribution", ".caption.district", ".probe", ".scenario.shown", "#inputs"):
        expect(page.locator(part).first).to_contain_text(HOSTILE)
    assert json.dumps(stored(page, server, id_)).count("__proto__") == 1
    page.get_by_role("link", name="hazmap").click()
    expect(page.locator(".sites")).to_contain_text(HOSTILE)
    assert page.locator("img[src=x]").count() == 0


def test_a_planning_weather_is_chosen_by_name_and_left_by_typing(visit, server):
    id_ = save_site(server, CHLORINE, weather={"wind_speed_m_s": 5, "air_temp_c": 7})
    page = open_site(visit, server, id_)
    tab(page, "Weather")
    basis, planning, speed = (
        page.locator(".wind .basis"),
        page.get_by_label("Planning weather"),
        page.get_by_label("Wind speed"),
    )
    expect(basis).to_have_text("user's own weather")
    planning.select_option("rd52")
    expect(speed).to_have_value("1")
    expect(basis).to_contain_text("RD")
    planning.select_option("sp165")
    page.get_by_role("slider", name="Wind").press("ArrowRight")
    expected = {"wind_speed_m_s": 3, "wind_from_deg": 275, "air_temp_c": 7, "stability": "isothermy"}
    assert stored(page, server, id_)["weather"] == expected | {"planning": "sp165"}
    speed.fill("4")
    expect(planning).to_have_value("")
    expect(basis).to_have_text("user's own weather")
    assert stored(page, server, id_)["weather"] == expected | {"wind_speed_m_s": 4}
    expect(page.locator("#problem")).to_have_count(0)


def test_a_weather_given_by_name_alone_keeps_its_other_values_when_one_is_changed(visit, server):
    document = site_data(CHLORINE) | {"weather": {"planning": "sp165", "wind_from_deg": 90}}
    id_ = server.api.post("/api/sites", json={"document": document}).json()["id"]
    page = open_site(visit, server, id_)
    expect(page.locator(".wind")).to_contain_text("20 °C, isothermy")
    tab(page, "Weather")
    page.get_by_label("Wind speed").fill("2")
    expected = {"wind_speed_m_s": 2, "wind_from_deg": 90, "air_temp_c": 20, "stability": "isothermy"}
    assert stored(page, server, id_)["weather"] == expected
