"""A toxic cloud in time: the chart in a point's popup, and the slider."""

import re

from playwright.sync_api import expect

from tests.editor.actions import click_map, hold_and_move, let_go, middle, open_site, save_site, stored
from tests.helpers import HOME

BURST = {"model": "leak", "substance": "chlorine", "mass_kg": 300}
RD52 = {"id": "rd", "model": "toxic_rd52", "substance": "chlorine", "mass_t": 1}
VESSEL = {"kind": "pressure_vessel", "substance": "chlorine", "phase": "liquefied_gas", "volume_m3": 0.8}


def slide(page, share):
    """Move the cloud's slider by a share of its length, and wait for the answer."""
    slider = page.locator("#moment")
    with page.expect_response(re.compile("time_s")):
        slider.fill(str(round(share * int(slider.get_attribute("max")))))
    page.evaluate("new Promise((done) => setTimeout(done, 100))")
    return slider.get_attribute("aria-valuetext")


def test_the_slider_moves_the_cloud_and_leaves_the_site_alone(visit, server):
    id_ = save_site(server, BURST)
    page = open_site(visit, server, id_)
    cloud, zones = page.locator("path.cloud").first, page.locator("path.zone").first.get_attribute("d")
    expect(page.locator("#hours")).to_be_hidden()
    expect(cloud).to_have_count(0)
    slide(page, 0.5)
    early = middle(cloud)
    slide(page, 0.8)
    assert middle(cloud)[0] > early[0] + 20
    assert page.locator("path.zone").first.get_attribute("d") == zones
    stored(page, server, id_)
    assert server.api.get(f"/api/sites/{id_}").json()["revision"] == 1

    hold_and_move(page, page.locator(".handle.source"), 0, -100)
    let_go(page)
    page.wait_for_function("y => document.querySelector('path.cloud').getBoundingClientRect().bottom < y", arg=early[1])
    slide(page, 1)
    expect(page.locator(".hours .gone")).to_be_visible()
    page.locator(".scenario input").uncheck()
    expect(page.locator(".hours")).to_be_hidden()


def test_the_range_suits_the_cloud(visit, server):
    puff = open_site(visit, server, save_site(server, BURST | {"mass_kg": 5}, weather={"wind_speed_m_s": 10}))
    assert "h" not in slide(puff, 1)
    assert re.fullmatch(r"\d+ s", slide(puff, 0.1))
    sources = [{"id": "s", "location": HOME, "equipment": VESSEL}]
    night = open_site(
        visit, server, save_site(server, sources=sources, weather={"wind_speed_m_s": 1, "stability": "inversion"})
    )
    assert re.match(r"\d+ h", slide(night, 1))
    slide(night, 0.6)
    expect(night.locator("path.cloud")).to_have_count(3)


def test_with_both_kinds_only_rd52s_slider_changes_the_site(visit, server):
    id_ = save_site(server, BURST, RD52)
    page = open_site(visit, server, id_)
    for id_shown in ("a", "rd"):
        page.locator(f"[data-key='show {id_shown}']").check()
    slide(page, 0.5)
    assert "hours" not in stored(page, server, id_)["sources"][0]["scenarios"][1]
    place = middle(page.locator("#hours"))
    page.locator("#hours").fill("15")
    expect(page.locator("#moment")).to_have_attribute("aria-valuetext", "15 min")
    assert middle(page.locator("#hours")) == place
    assert [each.get("hours") for each in stored(page, server, id_)["sources"][0]["scenarios"]] == [None, 0.25]


def test_the_popup_charts_each_cloud_that_reaches_the_point(visit, server):
    page = open_site(visit, server, save_site(server, sources=[{"id": "<b>s", "location": HOME, "equipment": VESSEL}]))
    click_map(page)
    options, curve = page.locator(".probe option"), page.locator(".history polyline.outdoors")
    expect(options).to_have_count(6)
    expect(options.first).to_contain_text("(<b>s.")
    expect(page.locator(".history line.level")).to_have_count(3)
    expect(page.locator(".history")).to_contain_text(re.compile(r"Indoors: up to [\d.]+ mg/m³.*by default"))
    expect(page.locator(".probe tr", has_text="Peak share by volume")).to_contain_text("ppm")
    worst = curve.get_attribute("points")
    assert "NaN" not in worst
    page.locator(".probe select").select_option(index=5)
    expect(curve).not_to_have_attribute("points", worst)


def test_the_popup_says_in_russian_that_the_cloud_passes_by(visit, server):
    page = visit(f"{server.url}/?lang=ru#{save_site(server, BURST)}")
    expect(page.locator("path.zone").first).to_be_visible()
    click_map(page, 0, -150)
    expect(page.locator(".passes-by")).to_contain_text("При этом ветре")
    expect(page.locator(".history")).to_have_count(0)
