"""Placing and moving things on the editor's map."""

import math
import re
from contextlib import contextmanager

import pytest
import shapely
from playwright.sync_api import expect
from pyproj import Transformer

from tests.editor.actions import click_map, hold_and_move, let_go, middle, open_site, press, save_site, stored, tab
from tests.helpers import GEOD, HOME, at, fixed, source

to_utm = Transformer.from_crs(4326, 32637, always_xy=True).transform


def open_in_metres(visit, server, **easts):
    """A site in UTM, with a source of each name so many metres east of `HOME`."""
    sources = [source(fixed(id=name), id=name, location=to_utm(*at(east, 0))) for name, east in easts.items()]
    id_ = save_site(server, crs="EPSG:32637", sources=sources)
    page = open_site(visit, server, id_)
    expect(page.locator(".handle.source")).to_have_count(len(easts))
    return id_, page


@contextmanager
def late_conversion(page):
    """The block's first request for coordinates is answered when the block ends."""
    page.evaluate("""() => {
      const prompt = fetch, due = new Promise((resolve) => (window.answerNow = resolve));
      window.fetch = (address, options) => {
        if (!address.includes("coordinates")) return prompt(address, options);
        window.fetch = prompt;
        window.lateAnswer = prompt(address, options).then(async (response) => {
          const content = await response.json();
          await due;
          return { ok: true, json: async () => content };
        });
        return window.lateAnswer;
      };
    }""")
    yield
    page.evaluate("answerNow(); lateAnswer.then(() => new Promise((handled) => setTimeout(handled)))")


def pull_down(page, x, y):
    page.mouse.move(x, y + 100, steps=6)
    let_go(page)


def test_a_drag_is_one_undo_and_takes_the_bund_along(visit, server):
    corners = [at(x, y) for x, y in ((-200, -200), (200, -200), (200, 200), (-200, 200))]
    id_ = save_site(server, sources=[source(fixed()) | {"bund": {"outline": corners}}])
    page = open_site(visit, server, id_)
    hold_and_move(page, page.locator(".handle.source"), 60, -150)
    let_go(page)
    expect(page.get_by_role("button", name="Undo")).to_be_enabled()
    moved = stored(page, server, id_)["sources"][0]
    bund = shapely.Polygon(moved["bund"]["outline"])
    assert GEOD.geometry_area_perimeter(bund)[0] == pytest.approx(160_000, rel=1e-4)
    assert GEOD.inv(*bund.centroid.coords[0], *moved["location"])[2] < 0.1 < GEOD.inv(*HOME, *moved["location"])[2]
    page.keyboard.press("Control+z")
    assert stored(page, server, id_)["sources"][0]["location"] == list(HOME)
    press(page, "Redo (Ctrl+Y)")
    assert stored(page, server, id_)["sources"][0] == moved


def test_a_route_and_a_bund_are_drawn_and_typed(visit, server):
    id_ = save_site(server)
    page = open_site(visit, server, id_)
    press(page, "+ Route")
    for right, down in ((-200, 100), (0, 150), (150, 100), (150, 100)):
        click_map(page, right, down)
    page.get_by_label("Accident", exact=True).select_option("fixed")
    hold_and_move(page, page.locator(".handle.between").first, 0, 60)
    let_go(page)
    expect(page.locator(".handle.corner:not(.between)")).to_have_count(4)
    page.get_by_label("Route", exact=True).fill("\n".join("{}, {}".format(*at(x, -3000)) for x in (-1000, 1000)))
    # A corridor 1 km wide and 2 km long, with round ends.
    expect(page.locator(".scenario", has_text="Scenario 1").locator(".count b")).to_have_text(re.compile("2,78[3-6]"))

    page.locator(".handle.source").click()
    press(page, "Add: Bund")
    page.locator(".field", has=page.get_by_label("Outline")).get_by_role("button").click()
    for right, down in ((-30, -30), (30, -30), (30, 30)):
        click_map(page, right, down)
    press(page, "Done")
    assert len(stored(page, server, id_)["sources"][0]["bund"]["outline"]) == 3


def test_a_site_in_metres_is_dragged_and_converted(visit, server):
    id_, page = open_in_metres(visit, server, tank=0)
    page.locator(".handle.source").click()
    page.get_by_role("textbox", name="East").fill(str(round(to_utm(*HOME)[0] - 300)))
    hold_and_move(page, page.locator(".handle.source"), 0, 100)
    let_go(page)
    east, north = stored(page, server, id_)["sources"][0]["location"]
    assert 100 < to_utm(*HOME)[1] - north < 1000
    tab(page, "Other")
    page.get_by_label("Coordinate system").fill("")
    with page.expect_response(lambda answer: answer.request.method == "PUT"):
        page.keyboard.press("Tab")
    lonlat = stored(page, server, id_)["sources"][0]["location"]
    assert math.dist(to_utm(*lonlat), (east, north)) < 0.02


def test_the_keyboard_alone_places_and_moves_a_source(visit, server):
    id_ = save_site(server)
    page = open_site(visit, server, id_)
    page.get_by_role("button", name="+ Source").press("Enter")
    page.keyboard.press("Enter")
    expect(page.get_by_label("Substance", exact=True)).to_be_focused()
    page.keyboard.type("Phosgene")
    expect(page.locator(".scenario", has_text="Phosgene")).to_be_visible()
    start = stored(page, server, id_)["sources"][1]["location"]
    page.get_by_role("button", name="Source 1", exact=True).focus()
    for key in ("ArrowUp", "Shift+ArrowUp"):
        page.keyboard.press(key)
    page.get_by_role("slider", name="Where the wind").press("PageUp")
    document = stored(page, server, id_)
    bearing, _, metres = GEOD.inv(*start, *document["sources"][1]["location"])
    assert (round(bearing), metres > 50, document["weather"]["wind_from_deg"]) == (0, True, 315)


def test_a_finger_drags_a_source_on_a_tablet(visit, server):
    id_ = save_site(server)
    page = open_site(visit, server, id_, viewport={"width": 800, "height": 1180}, has_touch=True, is_mobile=True)
    x, y = middle(page.locator(".handle.source"))
    touch = page.context.new_cdp_session(page)
    for kind, points in [("Start", [x]), *(("Move", [x + step]) for step in range(20, 101, 20)), ("End", [])]:
        touch.send(
            "Input.dispatchTouchEvent", {"type": f"touch{kind}", "touchPoints": [{"x": p, "y": y} for p in points]}
        )
    expect(page.get_by_role("button", name="Undo")).to_be_enabled()
    assert GEOD.inv(*HOME, *stored(page, server, id_)["sources"][0]["location"])[0] == pytest.approx(90, abs=1)
    assert page.evaluate("document.documentElement.scrollWidth") == 800


def test_a_pressed_handle_outlasts_a_late_answer(visit, server):
    id_, page = open_in_metres(visit, server, tank=0)
    with late_conversion(page):
        page.locator(".handle.source").click()
        x, y = middle(page.locator(".handle.source"))
        page.mouse.down()
    pull_down(page, x, y)
    assert 100 < to_utm(*HOME)[1] - stored(page, server, id_)["sources"][0]["location"][1] < 1000


def test_a_pressed_handle_outlasts_a_change_of_the_view(visit, server):
    id_ = save_site(server)
    page = open_site(visit, server, id_)
    page.locator(".handle.source").click()
    page.mouse.down()
    page.get_by_role("button", name="Show the whole site").dispatch_event("click")
    pull_down(page, *middle(page.locator(".handle.source")))
    assert 100 < GEOD.inv(*HOME, *stored(page, server, id_)["sources"][0]["location"])[2] < 1000


def test_an_outdated_handle_moves_no_other_source(visit, server):
    id_, page = open_in_metres(visit, server, first=-600, second=0, third=600)
    with late_conversion(page):
        press(page, "Remove: first")
        x, y = middle(page.locator(".handle.source[title=second]"))
        page.mouse.move(x, y)
        page.mouse.down()
        page.mouse.move(x, y + 100, steps=6)
        page.mouse.up()
    expect(page.locator(".handle.source")).to_have_count(2)
    places = [tuple(kept["location"]) for kept in stored(page, server, id_)["sources"]]
    assert places == [to_utm(*at(0, 0)), to_utm(*at(600, 0))]


@pytest.mark.parametrize("crs", ["EPSG:4326", "EPSG:32637"])
def test_corners_are_dragged_in_turn_and_removed_by_a_double_or_right_click(visit, server, crs):
    project = Transformer.from_crs(4326, crs, always_xy=True).transform
    route = [list(project(*at(east, 0))) for east in range(-1000, 1001, 500)]
    id_ = save_site(server, crs=crs, sources=[{"id": "line", "route": route, "scenarios": [fixed(300, id="a")]}])
    page = open_site(visit, server, id_)
    page.locator("#inputs").get_by_role("button", name=re.compile("^line")).click()
    corners = page.locator(".handle.corner:not(.between)")
    for end in ("line: 1", "line: 5"):
        hold_and_move(page, page.get_by_title(end, exact=True), 0, 60)
        let_go(page)
    page.get_by_title("line: 2", exact=True).dblclick()
    expect(corners).to_have_count(4)
    page.get_by_title("line: 3", exact=True).click(button="right")
    expect(corners).to_have_count(3)
    first, centre, last = stored(page, server, id_)["sources"][0]["route"]
    assert centre == pytest.approx(route[2], rel=1e-7)
    for moved, was in ((first, route[0]), (last, route[-1])):
        assert moved[1] < was[1] * (1 - 1e-6)
    expect(page.locator(".probe")).to_have_count(0)


def test_the_map_leaves_a_focused_handle_and_the_keyboard_brings_it_back(visit, server):
    page = open_site(visit, server, save_site(server))
    handle = page.locator(".handle.source")
    handle.click()
    for key in ("ArrowUp", "Tab"):
        x, y = middle(page.locator("#map"))
        page.mouse.move(x + 250, y)
        page.mouse.wheel(0, -500)
        expect(handle).not_to_be_in_viewport()
        expect(page.locator(".leaflet-zoom-anim")).to_have_count(0)
        expect(handle).to_be_focused()
        if key == "Tab":
            page.locator("#map").focus()
        page.keyboard.press(key)
        expect(handle).to_be_in_viewport(ratio=0.9)
