"""A double click, a held key, or typing that goes on under a dialog does nothing that the user did not choose."""

import pytest
from playwright.sync_api import expect

from tests.editor.actions import middle, open_site, press, save_site, stored
from tests.helpers import at, fixed, source


def double_click(page, control, shifted):
    """The second click comes once `shifted` has seen the page change, as it does on a quick machine."""
    control.scroll_into_view_if_needed()
    page.mouse.move(*middle(control))
    for count in (1, 2):
        page.mouse.down(click_count=count)
        page.mouse.up(click_count=count)
        if count == 1:
            shifted()


def writes_of(page):
    """Record requests in the page, at the moment they are made, so that no test has to wait for one that never is."""
    page.evaluate("""() => {
      const send = fetch;
      window.writes = [];
      window.fetch = (address, options) => {
        if (address.startsWith("api/sites/")) writes.push(options.method);
        return send(address, options);
      };
    }""")
    return lambda: page.evaluate("writes")


def three_sources(visit, server):
    sources = [source(fixed(id=name), id=name, location=at(500 * index, 0)) for index, name in enumerate("abc")]
    id_ = save_site(server, sources=sources)
    page = open_site(visit, server, id_)
    return page, lambda: [kept["id"] for kept in stored(page, server, id_)["sources"]]


@pytest.mark.parametrize(("action", "change", "method"), [("Delete", -1, "DELETE"), ("Copy", 1, "GET")])
def test_a_double_click_in_the_list_acts_on_one_site(visit, server, action, change, method):
    for name in "123":
        save_site(server, name=f"{action} {name}")
    page = visit(f"{server.url}/?lang=en")
    rows, count = page.locator(".sites li:has(a)"), len(server.api.get("/api/sites").json())
    expect(rows).to_have_count(count)
    writes = writes_of(page)
    control = page.get_by_role("button", name=f"{action}: {action} 2", exact=True)
    double_click(page, control, lambda: expect(rows).to_have_count(count + change))
    assert writes() == [method]


def test_a_button_takes_no_second_press_while_the_server_is_slow(visit, server):
    save_site(server, name="Slow")
    page = visit(f"{server.url}/?lang=en")
    control = page.get_by_role("button", name="Copy: Slow", exact=True)
    expect(control).to_be_visible()
    writes = writes_of(page)
    control.evaluate("(control) => { control.click(); control.click(); }")
    expect(page.get_by_role("link", name="Slow (copy)").first).to_be_visible()
    assert writes() == ["GET"]


def test_a_double_click_removes_one_source_but_undoes_two_steps(visit, server):
    page, ids = three_sources(visit, server)
    double_click(page, page.get_by_role("button", name="Remove: a"), lambda: None)
    assert ids() == ["b", "c"]
    press(page, "Remove: b")
    page.get_by_role("button", name="Undo").dblclick()
    assert ids() == ["a", "b", "c"]


def test_a_held_key_removes_one_source(visit, server):
    page, ids = three_sources(visit, server)
    page.get_by_role("button", name="Remove: a").focus()
    for _ in range(3):
        page.keyboard.down("Enter")
    page.keyboard.up("Enter")
    assert ids() == ["b", "c"]


def test_a_held_key_removes_one_corner(visit, server):
    route = [at(east, 0) for east in range(-1000, 1001, 500)]
    id_ = save_site(server, sources=[{"id": "line", "route": route, "scenarios": [fixed(300, id="a")]}])
    page = open_site(visit, server, id_)
    page.locator("#inputs .items button").first.click()
    page.get_by_title("line: 2", exact=True).focus()
    page.keyboard.down("Delete")
    expect(page.locator(".handle.corner:not(.between)")).to_have_count(4)
    page.keyboard.down("Delete")
    page.keyboard.up("Delete")
    assert stored(page, server, id_)["sources"][0]["route"] == [route[0], *route[2:]]


def test_typing_on_does_not_answer_the_conflict_dialog(visit, server):
    id_ = save_site(server)
    page = open_site(visit, server, id_, refusals=True)
    server.api.put(f"/api/sites/{id_}", json={"revision": 1, "document": {"name": "Theirs"}})
    page.get_by_label("The site's name").fill("Mine")
    expect(dialog := page.get_by_role("dialog")).to_be_visible()
    expect(page.get_by_role("button", name="Save mine as a copy")).to_be_enabled()
    # With the page's clock stopped, the keys come 0.3 s apart however slow the machine is.
    page.clock.install(time=0)
    page.clock.pause_at(3600)
    for key in ("Space", "1", "Enter", "Tab", "Space", "Tab", "Enter"):
        page.keyboard.press(key)
        page.clock.run_for(300)
    expect(dialog).to_be_visible()
    expect(page.get_by_label("The site's name")).to_have_value("Mine")
    page.clock.resume()
    expect(page.get_by_role("button", name="Save mine as a copy")).to_be_enabled()
    for key in ("Tab", "Tab", "Enter"):
        page.keyboard.press(key)
    expect(page.get_by_label("The site's name")).to_have_value("Mine (copy)")


def test_a_space_does_not_choose_a_revision_in_a_dialog_that_opens_late(visit, server):
    page = open_site(visit, server, save_site(server))
    press(page, "History")
    expect(page.get_by_role("dialog")).to_be_visible()
    page.keyboard.press("Space")
    assert page.get_by_role("dialog").is_visible()
