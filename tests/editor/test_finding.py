"""The search, typed coordinates, routes along lines, and the place of an accident on a route."""

import pytest
from playwright.sync_api import expect
from pyproj import Transformer

from tests.editor.actions import click_map, hold_and_move, let_go, middle, open_site, press, save_site, stored, tab
from tests.helpers import GEOD, at, fixed
from tests.town.made_up import made_up_town

to_utm = Transformer.from_crs(4326, 32637, always_xy=True).transform
SYSTEMS = {"EPSG:4326": lambda *point: list(point), "EPSG:32637": lambda *point: list(to_utm(*point))}


@pytest.fixture(scope="module")
def town(server):
    return made_up_town(server.root)


def box(page):
    return page.get_by_role("combobox", name="Address, place or coordinates")


def find(page, text):
    box(page).fill(text)
    box(page).press("Enter")


def go_to(page, east, north):
    lon, lat = at(east, north)
    find(page, f"{lat:.6f}N {lon:.6f}E")
    expect(page.locator(".found-mark")).to_contain_text(f"{lat:.6f}".rstrip("0"))
    expect(page.locator(".found-mark")).to_contain_text(f"{lon:.6f}".rstrip("0"))


def is_centred(page, locator):
    return middle(locator) == pytest.approx(middle(page.locator("#map")), abs=2)


def test_enter_takes_the_first_place_and_arrows_another(visit, server, town):
    page = open_site(visit, server, save_site(server, town=town))
    find(page, "детсад елочка")
    expect(page.locator(".found-mark")).to_have_text("Детский сад «Ёлочка»")
    assert is_centred(page, page.locator(".found-mark"))
    box(page).fill("59.21 39.88")
    expect(page.get_by_role("option", selected=True).filter(has_text="latitude, then longitude")).to_be_visible()
    box(page).press("ArrowDown")
    expect(page.locator(f"#{box(page).get_attribute('aria-activedescendant')}")).to_contain_text("longitude, then")
    box(page).press("Enter")
    expect(page.locator(".found-mark")).to_have_text("39.88° N, 59.21° E")


def test_a_late_answer_never_replaces_a_newer_one(visit, server, town):
    page, held = open_site(visit, server, save_site(server, town=town)), []
    page.route("**/page/search?q=promzona*", lambda route: held.append(route))
    with page.expect_request("**/page/search?q=promzona*"):
        find(page, "promzona")
    box(page).fill("строителей 3-я 14")
    first = page.get_by_role("listbox").get_by_role("option").first
    expect(first).to_contain_text("улица Строителей 3-я, 14")
    with page.expect_response("**/page/search?q=promzona*") as late:
        held[0].continue_()
    late.value.finished()
    page.evaluate("new Promise((done) => setTimeout(done, 100))")
    expect(first).to_contain_text("улица Строителей 3-я, 14")
    expect(page.locator(".found-mark")).to_have_count(0)


def test_a_house_places_a_source_and_a_missing_one_does_not(visit, server, town):
    id_ = save_site(server, town=town)
    page = open_site(visit, server, id_)
    press(page, "+ Source")
    find(page, "строителей 3-я 99")
    expect(page.get_by_role("search").get_by_role("status")).to_contain_text("House 99 is not on the map")
    expect(page.locator(".handle.source")).to_have_count(1)
    find(page, "строителей 3-я 14")
    expect(page.locator(".handle.source")).to_have_count(2)
    assert stored(page, server, id_)["sources"][1]["location"] == pytest.approx(at(300, -800), abs=1e-6)


def test_typed_coordinates_move_the_map_once_they_are_finished(visit, server):
    page = open_site(visit, server, save_site(server))
    page.locator(".handle.source").click()
    page.clock.install()
    page.get_by_role("textbox", name="Longitude").fill("3")
    page.clock.run_for(3000)
    page.keyboard.press("Tab")
    expect(page.locator("#map.lagging")).to_have_count(0)
    expect(page.locator(".handle.source")).not_to_be_in_viewport()
    page.get_by_role("textbox", name="Longitude").fill("37.62")
    page.get_by_role("textbox", name="Latitude").fill("55.75")
    page.clock.run_for(1000)
    expect(page.locator(".handle.source")).to_be_in_viewport()
    assert is_centred(page, page.locator(".handle.source"))


def test_a_route_is_picked_from_the_towns_railway(visit, server, town):
    id_ = save_site(server, town=town)
    page = open_site(visit, server, id_)
    press(page, "+ Route along a road or railway")
    for place, words in [((-1210, -700), "Click where it ends"), ((0, 0), "No line of"), ((-1190, 800), "1.5 km long")]:
        go_to(page, *place)
        click_map(page)
        expect(page.locator(".route-picker")).to_contain_text(words)
    press(page, "Done")
    expect(page.get_by_role("button", name="Choose a place")).to_be_visible()
    route = stored(page, server, id_)["sources"][1]["route"]
    assert route == [pytest.approx(at(-1200, north), abs=2e-5) for north in (-700, 0, 800)]


def open_route(visit, server, crs="EPSG:4326", corners=((-2000, 0), (0, 0), (0, 2000)), **keys):
    scenarios = [{"id": name, **fixed(300, lethality=0.5, **keys)} for name in "ab"]
    route = [SYSTEMS[crs](*at(*corner)) for corner in corners]
    id_ = save_site(server, crs=crs, sources=[{"id": "line", "route": route, "scenarios": scenarios}])
    page = open_site(visit, server, id_)
    page.locator('[data-key="sources 0"]').click()
    return page, lambda: [each.get("at_km") for each in stored(page, server, id_)["sources"][0]["scenarios"]]


def slider(page):
    return page.get_by_role("slider", name="Place of the accident")


def corner(page, number):
    return page.get_by_title(f"line: {number}", exact=True)


@pytest.mark.parametrize("crs", SYSTEMS)
def test_the_place_on_a_route_is_added_dragged_and_removed(visit, server, crs):
    page, kms = open_route(visit, server, crs)
    press(page, "Choose a place")
    (x, y), (bend_x, bend_y), (_, end_y) = (middle(each) for each in (slider(page), corner(page, 2), corner(page, 3)))
    hold_and_move(page, slider(page), bend_x + 40 - x, (3 * bend_y + end_y) / 4 - y)
    let_go(page)
    assert kms() == pytest.approx([2.5, 2.5], abs=0.03)
    expect(page.locator(".leaflet-popup")).to_have_count(0)
    assert middle(slider(page))[0] == pytest.approx(bend_x, abs=2)
    # A circle of 300 m at 1000 people per km².
    expect(page.locator(".scenario.shown .count b").first).to_have_text("283")
    for key in ("Home", "PageUp", "Shift+ArrowRight", "ArrowLeft"):
        slider(page).press(key)
    expect(slider(page)).to_have_text("1.09 km")
    assert kms() == [1.09, 1.09]
    press(page, "Remove the place")
    expect(slider(page)).to_have_count(0)
    assert kms() == [None, None]


def test_the_end_of_a_long_route_is_measured_on_the_ellipsoid(visit, server):
    corners = [(-300_000, 0), (0, 0), (200_000, 300_000)]
    page, kms = open_route(visit, server, corners=corners, at_km=1)
    slider(page).press("End")
    assert kms()[0] == pytest.approx(
        GEOD.line_length(*zip(*(at(*each) for each in corners), strict=True)) / 1000, abs=0.002
    )


@pytest.mark.parametrize("crs", SYSTEMS)
def test_the_accident_keeps_its_ground_when_the_route_is_reshaped(visit, server, crs):
    page, kms = open_route(visit, server, crs, at_km=3.5)
    (start_x, _), (bend_x, _) = middle(corner(page, 1)), middle(corner(page, 2))
    hold_and_move(page, corner(page, 1), (bend_x - start_x) / 2, 0)
    let_go(page)
    assert kms() == pytest.approx([2.5, 2.5], abs=0.02)
    page.keyboard.press("Control+z")
    expect(slider(page)).to_have_text("3.5 km")
    corner(page, 3).press("Delete")
    expect(corner(page, 3)).to_have_count(0)
    assert kms() == pytest.approx([2, 2], abs=0.002)
    page.locator("textarea").fill("\n".join("{}; {}".format(*SYSTEMS[crs](*at(east, 0))) for east in (-500, 900)))
    expect(slider(page)).not_to_have_text("2 km")
    assert kms() == pytest.approx([0.5, 0.5], abs=0.002)
    expect(page.locator(".banner.wrong")).to_be_hidden()


def test_a_place_brings_advice_and_its_field_is_only_on_routes(visit, server):
    page, _ = open_route(visit, server, at_km=1)
    field = page.locator("[data-place$='\"at_km\"]']")
    expect(field).to_have_count(2)
    tab(page, "Plan")
    expect(page.locator("#outputs")).to_contain_text("141")
    page = open_site(visit, server, save_site(server))
    page.locator(".handle.source").click()
    expect(page.get_by_role("textbox", name="Longitude")).to_be_visible()
    expect(page.locator("[data-place$='\"at_km\"]']")).to_have_count(0)
