"""What a duty officer does on his screen, and reads from it.

The expected times come from table 2 of RD 52.04.253-90: under isothermy the front moves at 12 km/h in a wind of 2 m/s,
and at 29 km/h in one of 5 m/s. In a wind of 2 m/s the zone is a sector of 90°.
"""

from datetime import datetime

from playwright.sync_api import expect

from tests.editor.actions import press
from tests.helpers import at

NIGHT = datetime.fromisoformat("2025-10-14T03:00:00+03:00")
EVERYONE = "≈\u00a04,410"


def open_duty(visit, server, lang="en", address="#/accident", now=NIGHT, query="", **options):
    """The clock stands still until a test moves it."""
    screen = {"viewport": {"width": 1366, "height": 768}, "timezone_id": "Europe/Moscow"}
    page = visit(f"{server.url}/?lang={lang}{query}", **screen | options)
    expect(page.locator(".narrow")).to_be_visible()
    page.clock.install(time=now)
    page.clock.set_fixed_time(now)
    if address:
        page.evaluate("address => (location.hash = address)", address)
        expect(page.locator(".step, a[href$='/edit']").first).to_be_visible()
    return page


def find(page, text):
    page.locator(".search input").fill(text)
    page.keyboard.press("Enter")


def place_at(page, east, north):
    lon, lat = at(east, north)
    find(page, f"{lat:.6f} N {lon:.6f} E")
    expect(page.locator(".accident")).to_be_visible()


def choose(scope, *names):
    for name in names:
        scope.get_by_role("radio", name=name, exact=True).check()


def field(scope, label):
    return scope.get_by_role("textbox", name=label, exact=True)


def enter(scope, **values):
    labels = {"mass": "Mass", "ago": "Minutes ago", "clock": "At", "degrees": "From, degrees", "speed": "Speed"}
    for name, value in values.items():
        field(scope, (labels | {"temperature": "Temperature"})[name]).fill(str(value))


def report_chlorine(page, east=-550, north=20):
    """A road tanker, just now, in an overcast west wind of 2 m/s."""
    place_at(page, east, north)
    choose(page, "Chlorine", "Road tanker", "from the west", "Overcast")
    press(page, "Just now")
    enter(page, speed=2, temperature=20)
    answered(page)


def answered(page):
    expect(page.locator(".duty-answer[aria-busy=false] h1")).to_be_visible()


def people(page):
    return page.locator(".duty-answer[aria-busy=false] .head-count b")


def recipient(page, name):
    return page.get_by_role("region", name="Whom to warn first").get_by_role("listitem").filter(has_text=name)


def saved_id(page):
    expect(page.locator("#saving")).to_have_text("Saved")
    return page.url.partition("#/accident/")[2]


def saved(page, server):
    return server.api.get(f"/api/sites/{saved_id(page)}").json()["document"]


def site_count(server):
    return len(server.api.get("/api/sites").json())
