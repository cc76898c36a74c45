"""What a user does on the page, and reads from it."""

import re

from playwright.sync_api import expect

from tests.helpers import site_data


def save_site(server, *scenarios, **keys):
    """Store a site on the even raster; return its id."""
    document = site_data(*scenarios, **{"population": [{"path": "even.tif"}], **keys})
    return server.api.post("/api/sites", json={"document": document}).json()["id"]


def open_site(visit, server, id_, **options):
    page = visit(f"{server.url}/?lang=en#{id_}", **options)
    expect(page.locator("path.zone").first).to_be_visible()
    return page


def stored(page, server, id_):
    expect(page.locator("#saving")).to_have_text("Saved")
    return server.api.get(f"/api/sites/{id_}").json()["document"]


def head_count(page):
    return page.locator(".scenario.shown .count b").first


def middle(locator):
    box = locator.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def click_map(page, right=0, down=0):
    x, y = middle(page.locator("#map"))
    page.mouse.click(x + right, y + down)


def hold_and_move(page, handle, right, down):
    handle.hover()
    page.mouse.down()
    x, y = middle(handle)
    page.mouse.move(x + right, y + down, steps=6)


def let_go(page):
    """End a drag, and wait for its last place to reach the draft."""
    page.mouse.up()
    expect(page.locator("#map.lagging")).to_have_count(0)


def press(page, name):
    page.get_by_role("button", name=name, exact=isinstance(name, str)).click()


def tab(page, name):
    page.get_by_role("tab", name=name).click()


def upload(page, button, *paths):
    with page.expect_file_chooser() as chooser:
        press(page, re.compile(f"^{button}"))
    chooser.value.set_files(paths)


def download(page, control):
    with page.expect_download() as started:
        control.click()
    return started.value.path()
