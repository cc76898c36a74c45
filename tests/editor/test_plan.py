"""The emergency plan and its report, from the page."""

import re

import docx
from playwright.sync_api import expect

from tests.editor.actions import download, open_site, press, save_site, stored, tab
from tests.emergency.test_advice import CHLORINE, INVERSION


def test_the_plan_follows_its_norms_and_makes_a_report(visit, server):
    id_ = save_site(server, CHLORINE, weather=INVERSION, name="Склад")
    page = open_site(visit, server, id_)
    tab(page, "Plan")
    # Half a circle of 4.75 km.
    expect(page.get_by_role("row", name=re.compile("^Gas masks"))).to_contain_text("35,441")
    expect(page.locator("path.measure").first).to_be_visible()
    press(page, "Set the plan's norms")
    page.locator("[data-place='[\"plan\"]'] .more > summary").click()
    page.get_by_label("Spare gas masks").fill("100")
    expect(page.get_by_role("row", name=re.compile("^Gas masks"))).to_contain_text("70,882")
    assert stored(page, server, id_)["plan"] == {"spare_masks_pct": 100}
    press(page, "Make the report, A4")
    link = page.get_by_role("link", name="report.docx")
    expect(link).to_be_visible(timeout=120_000)
    assert any("Склад" in paragraph.text for paragraph in docx.Document(str(download(page, link))).paragraphs)


def test_the_plan_shows_the_warnings_about_its_people(visit, server):
    page = open_site(visit, server, save_site(server, CHLORINE | {"mass_t": 5}, weather=INVERSION))
    warning = page.locator(".warnings li", has_text="population").inner_text()
    tab(page, "Plan")
    expect(page.locator("section.plan")).to_be_visible()
    expect(page.locator(".warnings")).to_contain_text(warning)


def test_each_side_of_the_cloud_has_its_row_and_its_arrow(visit, server):
    page = open_site(visit, server, save_site(server, CHLORINE, weather=INVERSION))
    tab(page, "Plan")
    for side, bearing in (("north", 0), ("south", 180)):
        row = page.locator("details.advice", has_text=f"{side} of the cloud's axis").first
        expect(row).to_contain_text(f"Leave to the {side}, across the wind, on a bearing of {bearing}°")
        arrow = page.locator(f".way-out[title*='{side} of'] i").first
        expect(arrow).to_have_css("rotate", f"{bearing}deg")
    expect(page.locator("path.any-wind")).to_have_count(1)
    expect(page.locator("section.plan")).to_contain_text("upper bound for planning")
