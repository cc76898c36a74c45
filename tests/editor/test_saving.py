"""The list of sites, saving, conflicts and signing in, from the page."""

import re
import shutil
import zipfile
from contextlib import contextmanager

import pytest
import shapely
from playwright.sync_api import expect

import hazmap
from tests.editor.actions import download, head_count, open_site, press, save_site, stored, upload
from tests.editor.conftest import Server
from tests.helpers import even_raster, site_data, write_site, write_vector
from tests.service.test_damaged_store import sql


@contextmanager
def running(root, browser, *options):
    """A server of one test's own. Its pages close first, lest they log that it has gone."""
    own = Server(root, *options).start()
    try:
        yield own
    finally:
        for context in browser.contexts:
            context.close()
        own.kill()


def test_sites_are_copied_renamed_exported_deleted_and_imported(visit, server, tmp_path):
    save_site(server, name="Depot")
    page = visit(f"{server.url}/?lang=en")
    press(page, "Copy: Depot")
    press(page, "Rename: Depot (copy)")
    page.get_by_role("textbox", name="Rename").fill("Склад")
    page.keyboard.press("Enter")
    archive = shutil.copy(download(page, page.get_by_role("button", name="Export: Склад")), tmp_path / "site.zip")
    with zipfile.ZipFile(archive) as packed:
        packed.extractall(tmp_path)
    assert hazmap.run(hazmap.load_site(tmp_path / "site.yaml")).zones.people[0] == pytest.approx(3141.6, rel=1e-4)
    press(page, "Delete: Склад")
    expect(page.get_by_role("link", name="Склад")).to_have_count(0)
    press(page, "Restore")
    expect(page.get_by_role("link", name="Склад")).to_have_count(1)
    upload(page, "Import", archive)
    expect(head_count(page)).to_have_text("3,142")


def test_a_new_site_takes_every_layer_of_the_town(visit, server):
    line = write_vector(server.root / "line.gpkg", [shapely.LineString([(0, 0), (900, 0)])], name=["Main"])["path"]
    town = {"roads": [{"path": line}], "shelters": [{"path": line, "name_field": "name"}]}
    page = open_site(visit, server, save_site(server, **town))
    page.get_by_role("link", name="hazmap").click()
    press(page, re.compile("^New site"))
    expect(page.locator("#saving")).to_be_visible()
    assert town.items() <= stored(page, server, page.url.partition("#")[2]).items()


def test_a_site_that_came_from_a_file_with_a_russian_name_opens(visit, browser, tmp_path):
    (tmp_path / "sample_sites").mkdir()
    write_site(tmp_path, site_data()).rename(tmp_path / "sample_sites" / "склад.yaml")
    with running(tmp_path, browser) as own:
        page = visit(f"{own.url}/?lang=en")
        page.get_by_role("link", name="test").click()
        expect(page.locator("path.zone")).to_be_visible()


def test_two_editors_get_a_conflict_and_both_keep_their_work(visit, server):
    id_ = save_site(server)
    first, second = (open_site(visit, server, id_, refusals=True) for _ in range(2))
    first.get_by_label("The site's name").fill("First")
    assert stored(first, server, id_)["name"] == "First"
    second.get_by_label("The site's name").fill("Second")
    press(second, "Save mine as a copy")
    expect(second.get_by_label("The site's name")).to_have_value("Second (copy)")
    assert stored(first, server, id_)["name"] == "First"


def test_a_damaged_site_is_named_in_the_list_and_goes_back_to_its_last_whole_revision(visit, browser, tmp_path):
    even_raster(tmp_path)
    with running(tmp_path, browser) as own:
        save_site(own, name="Whole")
        id_ = save_site(own, name="Depot")
        own.api.put(f"/api/sites/{id_}", json={"revision": 1, "document": {"name": "Depot"}})
        sql(tmp_path, "UPDATE revisions SET document = '{' WHERE revision = 2")
        page = visit(f"{own.url}/?lang=en")
        expect(page.get_by_text("Revision 2 of the site “Depot” is damaged")).to_be_visible()
        press(page, re.compile("^New site"))
        expect(page.locator("#saving")).to_be_visible()
        page.get_by_role("link", name="hazmap").click()
        press(page, "Go back to revision 1")
        page.get_by_role("link", name="Depot").click()
        expect(head_count(page)).to_have_text("3,142")


def test_a_save_whose_answer_is_lost_is_tried_again(visit, server):
    id_ = save_site(server)
    page = open_site(visit, server, id_, refusals=True)
    page.route(f"**/api/sites/{id_}?*", lambda route: (route.fetch(), route.abort()), times=1)
    page.get_by_label("The site's name").fill("Once")
    expect(page.locator("#saving")).to_contain_text("Not saved")
    page.get_by_label("The site's name").fill("Twice")
    assert stored(page, server, id_)["name"] == "Twice"
    press(page, "History")
    page.get_by_role("button", name="Revision 1").click()
    expect(page.get_by_label("The site's name")).to_have_value("test")


def test_a_token_signs_in_at_its_level(visit, browser, tmp_path):
    even_raster(tmp_path)
    editing, reading = "an-editor-token-0123456789", "a-reader-token-0123456789"
    with running(tmp_path, browser, "--token", editing, "--read-token", reading) as guarded:
        guarded.api.headers["Authorization"] = f"Bearer {editing}"
        id_ = save_site(guarded)
        page = visit(f"{guarded.url}/?lang=en#{id_}")
        page.get_by_label("The token").fill(reading)
        page.keyboard.press("Enter")
        expect(head_count(page)).to_have_text("3,142")
        expect(page.locator("#saving")).to_contain_text("View only")
        page = visit(f"{guarded.url}/?lang=en&token={editing}#{id_}")
        expect(page.locator("#saving")).to_have_text("Saved")
        assert editing not in page.url


def test_the_api_docs_need_no_network(visit, server):
    expect(visit(f"{server.url}/docs").get_by_text("/api/zones").first).to_be_visible()
