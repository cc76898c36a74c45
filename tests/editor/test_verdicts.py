"""The verdicts on fire risk, as the page shows them."""

from playwright.sync_api import expect

from tests.accidents.test_poisons import FAR, FLASH
from tests.editor.actions import open_site, press, save_site, tab


def test_a_poisons_verdict_carries_its_caution(visit, server):
    page = open_site(visit, server, save_site(server, FLASH, receptors=FAR))
    expect(page.locator(".warnings")).to_contain_text("only its fires and explosions are computed")
    tab(page, "Risk")
    press(page, "Calculate the risk")
    expect(page.locator(".badge.cautioned").first).to_have_text("met, with a caution", timeout=120_000)
    expect(page.locator("p.caution", has_text="poisoning by benzene")).to_be_visible()
    expect(page.locator(".badge.met")).to_have_count(0)
