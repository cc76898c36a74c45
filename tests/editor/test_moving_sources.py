"""However a source is moved, its bund and its fire keep their places around it. Distances are measured by PROJ."""

import pytest
from playwright.sync_api import expect
from pyproj import Transformer

from tests.editor.actions import click_map, hold_and_move, let_go, open_site, press, save_site, stored
from tests.helpers import GEOD, HOME, at, fixed, source

CORNERS = [(-30, -20), (50, -20), (50, 40), (-30, 40)]
FIRE = (120, -60)


class Tank:
    """A source with a bund and a fire of its own place, open in the editor."""

    def __init__(self, visit, server, crs="EPSG:4326", **keys):
        self.project = Transformer.from_crs(4326, crs, always_xy=True).transform
        self.to_degrees = Transformer.from_crs(crs, 4326, always_xy=True).transform
        self.start = source(fixed(location=self.place(*FIRE)), location=self.place(0, 0))
        self.start |= {"bund": {"outline": [self.place(*corner) for corner in CORNERS]}, **keys}
        self.server, self.id = server, save_site(server, crs=crs, sources=[self.start])
        self.page = visit(f"{server.url}/?lang=en#{self.id}", refusals=True)
        self.page.locator("#inputs .items button").first.click()
        self.field = self.page.locator("""[data-place='["sources",0,"location"]']""")

    def place(self, east, north):
        return list(self.project(*at(east, north)))

    def type(self, axis, text):
        self.field.locator("input").nth(axis).focus()
        for key in ("Control+a", "Delete"):
            self.page.keyboard.press(key)
        self.page.keyboard.type(text)

    def saved(self):
        return stored(self.page, self.server, self.id)["sources"][0]

    def assert_whole(self):
        saved = self.saved()
        centre = self.to_degrees(*saved["location"])
        parts = [*saved["bund"]["outline"], saved["scenarios"][0]["location"]]
        for part, offset in zip(parts, [*CORNERS, FIRE], strict=True):
            assert GEOD.inv(*self.to_degrees(*part), *at(*offset, centre))[2] < 0.1
        return centre


@pytest.mark.parametrize(
    ("crs", "target"),
    [("EPSG:4326", (37.6, 55.75)), ("EPSG:4284", (37.6, 55.75)), ("EPSG:32637", at(900, 4000))],
)
def test_coordinates_are_typed_digit_by_digit_and_undone(visit, server, crs, target):
    tank = Tank(visit, server, crs)
    for axis, value in enumerate(tank.project(*target)):
        tank.type(axis, f"{value:.6f}")
    assert GEOD.inv(*tank.assert_whole(), *target)[2] < 0.2
    tank.page.keyboard.press("Control+z")
    tank.assert_whole()
    tank.page.keyboard.press("Control+z")
    assert tank.saved() == tank.start


@pytest.mark.parametrize("crs", ["EPSG:4326", "EPSG:32637"])
def test_empty_and_absurd_coordinates_on_the_way_lose_nothing(visit, server, crs):
    tank = Tank(visit, server, crs)
    for axis, text in ((1, "90"), (0, "1e300"), (1, "north"), (0, ""), (1, "")):
        tank.type(axis, text)
    tank.page.locator("[data-key=back]").click()
    tank.page.locator("#inputs .items button").first.click()
    for axis, value in enumerate(tank.place(700, -300)):
        tank.type(axis, f"{value:.7f}")
    assert GEOD.inv(*tank.assert_whole(), *at(700, -300))[2] < 0.1


def test_a_source_that_had_no_place_is_typed_into_its_bund(visit, server):
    tank = Tank(visit, server, location=[HOME[0], None])
    tank.type(1, str(HOME[1]))
    assert tank.assert_whole() == HOME
    tank.type(0, "39.9")
    assert tank.assert_whole() == (39.9, HOME[1])


@pytest.mark.parametrize("crs", ["EPSG:4326", "EPSG:32637"])
def test_a_source_is_put_on_the_map_and_then_dragged(visit, server, crs):
    tank = Tank(visit, server, crs)
    page = tank.page
    expect(page.locator("path.zone").first).to_be_visible()
    tank.field.get_by_role("button", name="On the map").click()
    click_map(page, 120, 150)
    expect(page.get_by_role("button", name="Undo")).to_be_enabled()
    clicked = tank.assert_whole()
    assert GEOD.inv(*clicked, *HOME)[2] > 100
    expect(page.locator("#map.lagging")).to_have_count(0)
    hold_and_move(page, page.locator(".handle.source"), -60, 40)
    let_go(page)
    assert GEOD.inv(*clicked, *tank.assert_whole())[2] > 10
    for _ in range(2):
        press(page, "Undo (Ctrl+Z)")
    assert tank.saved() == tank.start


def test_typing_the_place_of_a_fire_moves_only_the_fire(visit, server):
    id_ = save_site(server, sources=[source(fixed(location=at(*FIRE)))])
    page = open_site(visit, server, id_)
    page.locator("#inputs .items button").first.click()
    page.locator("""[data-place='["sources",0,"scenarios",0,"location"]'] input""").first.fill("39.9")
    saved = stored(page, server, id_)["sources"][0]
    assert (saved["location"], saved["scenarios"][0]["location"][0]) == (list(HOME), 39.9)
