"""What, when and the weather, and the answer that follows them."""

import re
from datetime import timedelta

import pytest
from playwright.sync_api import expect

from tests.editor.actions import middle, press
from tests.editor.duty.officer import (
    EVERYONE,
    NIGHT,
    answered,
    choose,
    enter,
    field,
    open_duty,
    people,
    place_at,
    recipient,
    report_chlorine,
    saved,
)


def test_each_input_is_marked_as_assumed_until_it_is_entered(visit, server):
    page = open_duty(visit, server)
    place_at(page, 0, 50)
    choose(page, "Chlorine", "Road tanker")
    # With no wind the zone is a circle, which holds the whole town.
    expect(people(page)).to_contain_text(EVERYONE)
    expect(page.locator(".head-count")).to_contain_text("an estimate")
    expect(page.get_by_text("Until then the zone is the whole circle")).to_be_visible()
    entries = {
        "time": lambda: press(page, "Just now"),
        "mass": lambda: enter(page, mass="12,5"),
        "wind_direction": lambda: choose(page, "from the north-west"),
        "wind_speed": lambda: enter(page, speed=5),
        "temperature": lambda: enter(page, temperature="−7"),
        "sky": lambda: choose(page, "Clear or broken cloud"),
    }
    for done, (key, make) in enumerate(entries.items()):
        assert saved(page, server)["incident"]["assumed"] == list(entries)[done:]
        expect(page.locator(f"[data-input={key}]")).to_be_visible()
        make()
        expect(page.locator(f"[data-input={key}]")).to_be_hidden()
    site = saved(page, server)
    expect(page.locator(".assumed:visible")).to_have_count(0)
    assert site["incident"]["load"] == {"substance": "chlorine", "container": "road_tanker", "mass_t": 12.5}
    weather = {"wind_from_deg": 315, "wind_speed_m_s": 5, "air_temp_c": -7, "sky": "clear", "snow": True}
    assert weather.items() <= site["weather"].items()
    # Above 4 m/s the air is isothermal even on a clear night.
    expect(page.locator(".stability")).to_have_text("Stability of the air: isothermy")
    assert not re.search(r"toxic_rd52|road_tanker|_m_s|duty\.", page.locator("body").inner_text())


def test_the_fronts_and_the_school_have_clock_times_that_follow_the_accident(visit, server):
    page = open_duty(visit, server)
    report_chlorine(page)
    enter(page, mass=100)
    # The school is 1100 m downwind, which takes 5.5 minutes.
    expect(recipient(page, "Школа № 1")).to_contain_text("03:05")
    expect(recipient(page, "Школа № 1")).to_contain_text("+7 000 000-00-01")
    expect(page.locator(".front-label")).to_have_text(["04:00 +60 min", "03:30 +30 min", "03:10 +10 min"])
    rows = page.get_by_role("region", name="Where the cloud will be").get_by_role("row")
    expect(rows).to_contain_text([re.compile(rf"min\s*{km}\skm") for km in (2, 6, 12)])
    expect(page.locator(".facility-mark", has_text="03:05")).to_have_count(1)
    view, zone = page.locator("#map").bounding_box(), page.locator("path.zone").first.bounding_box()
    assert 0.5 < max(zone["width"] / view["width"], zone["height"] / view["height"]) < 1
    assert view["x"] < zone["x"] < zone["x"] + zone["width"] < view["x"] + view["width"]
    expect(page.get_by_role("region", name="Where to close the roads")).to_contain_text("Северное шоссе")
    expect(page.get_by_role("region", name="What to tell them")).to_contain_text("Shut windows and doors")

    enter(page, ago=20)
    expect(recipient(page, "Школа № 1")).to_contain_text(re.compile("02:45.*may be there already"))
    expect(field(page, "At")).to_have_value("02:40")
    expect(page.locator(".front-label.now")).to_have_text("03:00 now")
    # A tonne reaches less than the 2 km that the front covers in ten minutes.
    enter(page, ago=0, mass=1)
    expect(page.locator(".front-label")).to_have_text(["before 03:10 +10 min"])
    enter(page, clock="23.50")
    expect(page.get_by_text("not today, but on 13.10.2025")).to_be_visible()
    assert saved(page, server)["incident"]["time"] == "2025-10-13T23:50:00+03:00"


def test_the_forecast_follows_the_clock_and_an_assumed_time_does_not(visit, server):
    page = open_duty(visit, server)
    place_at(page, -550, 20)
    choose(page, "Chlorine", "Road tanker", "from the west", "Overcast")
    enter(page, speed=2)
    before = saved(page, server)
    page.clock.set_fixed_time(NIGHT + timedelta(minutes=7))
    page.clock.fast_forward(60_000)
    expect(page.locator(".as-of")).to_contain_text("03:07")
    expect(recipient(page, "Школа № 1")).to_contain_text(re.compile("03:05.*may be there already"))
    assert saved(page, server) == before
    # A wind that has stood for minutes is no longer overwritten by a touch of the dial.
    expect(page.get_by_role("radio", name="from the west")).to_be_hidden()
    expect(page.get_by_role("button", name="Correct a mistake")).to_be_visible()


def test_the_wind_is_where_it_blows_from_by_words_degrees_and_dial(visit, server):
    page = open_duty(visit, server)
    report_chlorine(page, -2200, 0)
    expect(people(page)).to_contain_text(EVERYONE)
    expect(page.locator(".sentence")).to_have_text("Wind from the west The cloud goes to the east")
    enter(page, degrees=90)
    expect(page.get_by_role("radio", name="from the east")).to_be_checked()
    expect(people(page)).to_have_text(re.compile(r"\s0$"))
    # The arrow points west. Its head is taken, and pulled round to the north.
    x, y = middle(page.locator(".hub"))
    page.mouse.move(x - 25, y)
    page.mouse.down()
    page.mouse.move(x, y - 25, steps=3)
    page.mouse.up()
    expect(field(page, "From, degrees")).to_have_value("180")
    expect(page.locator(".wind-now")).to_contain_text("The cloud goes to the north")
    for speed in (0, 0.5, 5, 25):
        enter(page, speed=speed)
        assert saved(page, server)["weather"]["wind_speed_m_s"] == speed
        expect(page.locator("path.zone").first).to_be_visible()


def test_a_turn_keeps_the_covered_ground_and_a_correction_does_not(visit, server):
    page = open_duty(visit, server, refusals=True)
    report_chlorine(page, -2200, 0)
    enter(page, ago=30)
    press(page, "The wind has changed")
    dialog = page.get_by_role("dialog")
    press(page, "Add the new wind")
    expect(dialog).to_contain_text("Enter where the new wind blows from")
    choose(dialog, "from the east")
    enter(dialog, clock="02:20")
    press(page, "Add the new wind")
    expect(dialog).to_contain_text("must be later than 02:30")
    enter(dialog, clock="02:55")
    press(page, "Add the new wind")
    # In 25 minutes the front has gone 5 km, past the town's far corner.
    turn = {"since": "2025-10-14T02:55:00+03:00", "wind_from_deg": 90, "wind_speed_m_s": 2}
    expect(page.locator(".winds li")).to_have_count(2)
    assert saved(page, server)["incident"]["later_winds"] == [turn]
    expect(people(page)).to_contain_text(EVERYONE)
    expect(page.locator(".wind-now")).to_contain_text("The cloud goes to the west")

    enter(page, ago=2)
    expect(page.locator(".banner.wrong")).to_contain_text("A new wind must begin after the release")
    press(page, "Take back")
    assert "later_winds" not in saved(page, server)["incident"]
    press(page, "Correct a mistake")
    choose(page, "from the east")
    expect(people(page)).to_have_text(re.compile(r"\s0$"))


def test_a_mass_is_in_the_unit_of_its_container(visit, server):
    page = open_duty(visit, server)
    place_at(page, 0, 50)
    choose(page, "Chlorine", "Cylinder")
    # 40 litres at 1.25 kg each.
    expect(page.locator("[data-input=mass]")).to_have_text("assumed full: 50 kg")
    enter(page, mass=30)
    assert saved(page, server)["incident"]["load"]["mass_t"] == 0.03
    choose(page, "Rail tanker")
    expect(field(page, "Mass")).to_have_value("")
    enter(page, mass=5000)
    expect(page.get_by_text("A full one holds 57.5 t")).to_be_visible()
    choose(page, "Cylinder", "Petrol")
    expect(page.get_by_role("radio", name="Cylinder")).to_be_disabled()
    expect(page.get_by_text("Now choose the container")).to_be_visible()
    expect(page.locator("path.zone")).to_have_count(0)
    choose(page, "Road tanker")
    expect(page.get_by_role("heading", level=1)).to_contain_text("Threat of fire or explosion: Petrol")
    expect(page.locator(".front-label")).to_have_count(0)
    page.get_by_label("Another substance").select_option(label="Phosgene")
    expect(page.get_by_role("heading", level=1)).to_contain_text("Phosgene")
    expect(page.get_by_role("radio", name="Petrol")).not_to_be_checked()


@pytest.mark.parametrize(
    ("name", "label", "bad", "cause", "good"),
    [
        ("speed", "Speed", "strong", "from 0 to 60 m/s", "3"),
        ("mass", "Mass", "0", "to 10,000 t", "3"),
        ("clock", "At", "03:30", "it is 03:00 now", "02:30"),
    ],
)
def test_a_bad_value_is_explained_and_takes_the_answer_away(visit, server, name, label, bad, cause, good):
    page = open_duty(visit, server)
    report_chlorine(page)
    enter(page, **{name: bad})
    expect(field(page, label)).to_have_accessible_description(re.compile(cause))
    expect(page.locator("path.zone, .head-count")).to_have_count(0)
    expect(page.get_by_role("button", name="Sheet, PDF")).to_be_disabled()
    choose(page, "Ammonia")
    expect(field(page, label)).to_have_value(bad)
    enter(page, **{name: good})
    expect(page.get_by_role("heading", level=1)).to_contain_text("Ammonia")
    expect(page.locator(".error:visible")).to_have_count(0)


def test_an_old_answer_never_passes_for_the_present_one(visit, server):
    page = open_duty(visit, server, refusals=True)
    report_chlorine(page)
    held = []
    page.route("**/api/incident?*", lambda route: held.append(route))
    with page.expect_request("**/api/incident?*"):
        choose(page, "Ammonia")
    expect(page.locator(".as-of")).to_contain_text("Calculating")
    expect(page.locator(".duty-answer .page")).to_have_css("opacity", "0.25")
    choose(page, "Petrol")
    with page.expect_request("**/api/incident?*"):
        held[0].continue_()
    expect(page.locator(".as-of")).to_contain_text("Calculating")
    expect(page.get_by_role("heading", level=1)).not_to_contain_text("Ammonia")
    held[1].abort()
    expect(page.locator(".banner.wrong")).to_contain_text("The server does not answer")
    expect(page.locator("path.zone, .head-count")).to_have_count(0)
    page.unroute("**/api/incident?*")
    press(page, "Try again")
    answered(page)
    assert saved(page, server)["incident"]["load"]["substance"] == "petrol"


def test_the_keyboard_alone_reaches_the_sheet(visit, server):
    page = open_duty(visit, server)

    def tab_to(control):
        for _ in range(60):
            if control.evaluate("node => node === document.activeElement"):
                return
            page.keyboard.press("Tab")
        pytest.fail(f"Tab does not reach {control}")

    page.keyboard.type("Строителей 11-я 6")
    page.keyboard.press("Enter")
    expect(page.locator(".accident")).to_be_visible()
    for name in ("Chlorine", "Cylinder", "from the north"):
        tab_to(page.get_by_role("radio", name=name, exact=True))
        page.keyboard.press("Space")
    page.keyboard.press("ArrowRight")
    expect(page.locator(".wind-now")).to_contain_text("from the north-east")
    tab_to(page.get_by_role("button", name="Sheet, PDF"))
    with page.expect_download(timeout=120_000) as started:
        page.keyboard.press("Enter")
    assert started.value.path().read_bytes().startswith(b"%PDF")
