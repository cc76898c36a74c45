"""Fetching a town from an Overpass server, here a stand-in on the loopback address."""

import re
import socket
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qs

import pytest
from playwright.sync_api import expect

from hazmap.inputs.files import InputFile
from hazmap.town.reading import open_town
from tests.editor.actions import press
from tests.service.extracts import extract_xml, village
from tests.service.serving import eventually

TIMED_OUT = '<remark> runtime error: Query timed out in "recurse" at line 13 after 181 seconds. </remark>'
BUSY_PAGE = b'<?xml version="1.0"?>\n<!DOCTYPE html>\n<html><body><p>Error: the server is too busy.</p></body></html>'


class StandIn(BaseHTTPRequestHandler):
    def do_POST(self):
        self.server.queries.append(parse_qs(self.rfile.read(int(self.headers["Content-Length"])).decode())["data"][0])
        if self.server.answer is None:
            # The read ends when the browser hangs up.
            self.rfile.read()
            self.server.was_dropped = True
            return
        status, body, *length = self.server.answer
        self.send_response(status)
        self.send_header("Access-Control-Allow-Origin", "*")
        self.send_header("Content-Length", str(length[0] if length else len(body)))
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *_):
        pass


@pytest.fixture
def overpass():
    with ThreadingHTTPServer(("127.0.0.1", 0), StandIn) as stand_in:
        stand_in.queries, stand_in.answer, stand_in.was_dropped = [], None, False
        stand_in.url = f"http://127.0.0.1:{stand_in.server_port}/api/interpreter"
        threading.Thread(target=stand_in.serve_forever, daemon=True).start()
        yield stand_in
        stand_in.shutdown()


def ready_to_fetch(visit, server, url):
    page = visit(f"{server.url}/?lang=en#/town/new", refusals=True, allowed=url)
    page.locator(".search input").fill("57.0 N 39.0 E")
    page.get_by_role("option", name=re.compile("57")).first.click()
    page.get_by_label("Overpass server").select_option(label="Another address…")
    page.get_by_label("The server's address").fill(url)
    return page


def fetch(page):
    press(page, "Fetch the visible area")


def towns(server):
    return len(server.api.get("/api/towns").json()["towns"])


def test_one_click_makes_the_town_of_the_visible_area(visit, server, overpass):
    overpass.answer = (200, extract_xml())
    page = ready_to_fetch(visit, server, overpass.url)
    assert overpass.queries == []
    fetch(page)
    expect(page.locator(".total b")).to_have_text("≈ 160", timeout=120_000)
    expect(page.locator(".leaflet-control-attribution")).to_contain_text("OpenStreetMap")
    (query,) = overpass.queries
    assert query.startswith("[out:xml][timeout:180][maxsize:536870912];")
    south, west, north, east = map(float, re.search(r"way\(([-\d.,]+)\)", query)[1].split(","))
    assert west < 39 < east
    assert south < 57 < north
    path = server.api.get("/api/town").json()["path"]
    covered = open_town(InputFile(server.root / path, path)).coverage
    assert covered.bounds == pytest.approx((west, south, east, north), abs=1e-6)


def test_the_figure_of_a_city_is_not_poured_into_the_part_in_view(visit, server, overpass):
    overpass.answer = (200, extract_xml(village("Большой", people=500_000, half_deg=0.2)))
    page = ready_to_fetch(visit, server, overpass.url)
    fetch(page)
    expect(page.get_by_text("The town's number of residents is not known")).to_be_visible(timeout=120_000)


def test_a_failure_is_explained_and_is_neither_retried_nor_made_a_town(visit, server, overpass):
    whole, before = extract_xml(), towns(server)
    failures = [
        ((429, b"Too many"), "too many requests"),
        ((504, BUSY_PAGE), "is overloaded"),
        ((400, BUSY_PAGE), "refused the request (400)"),
        ((200, BUSY_PAGE), "something other than map data"),
        ((200, extract_xml(ending=TIMED_OUT)), 'Query timed out in "recurse"'),
        ((200, whole[:-700]), "broke off"),
        ((200, b'<osm version="0.6"><meta/></osm>'), "has no data"),
        ((200, whole[:-700], len(whole)), "broke off"),
    ]
    page = ready_to_fetch(visit, server, overpass.url)
    for asked, (overpass.answer, words) in enumerate(failures, 1):
        fetch(page)
        expect(page.locator(".fault")).to_contain_text(words)
        assert len(overpass.queries) == asked
    expect(page.get_by_label("The server's address")).to_have_value(overpass.url)
    assert towns(server) == before


def test_a_refused_connection_is_explained(visit, server):
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        page = ready_to_fetch(visit, server, f"http://127.0.0.1:{deaf.getsockname()[1]}/")
        fetch(page)
        expect(page.locator(".fault")).to_contain_text("cannot be reached")


def test_a_silent_server_is_given_up(visit, server, overpass):
    page = ready_to_fetch(visit, server, overpass.url)
    page.clock.install()
    fetch(page)
    eventually(lambda: page.wait_for_timeout(20) or overpass.queries)
    page.clock.fast_forward("04:00")
    expect(page.locator(".fault")).to_contain_text("did not answer in time")
    eventually(lambda: overpass.was_dropped)


def test_one_request_runs_at_a_time_and_can_be_cancelled(visit, server, overpass):
    page = ready_to_fetch(visit, server, overpass.url)
    fetch(page)
    eventually(lambda: page.wait_for_timeout(20) or overpass.queries)
    expect(page.get_by_role("button", name="Fetch the visible area")).to_have_count(0)
    press(page, "Cancel")
    expect(page.get_by_role("button", name="Fetch the visible area")).to_be_enabled()
    expect(page.locator(".fault")).to_have_count(0)
    eventually(lambda: overpass.was_dropped)
    assert len(overpass.queries) == 1


def test_a_region_is_too_much_to_ask_for(visit, server, overpass):
    page = ready_to_fetch(visit, server, overpass.url)
    scale = page.locator(".choice form p").first
    while "at most 600 km²" not in (shown := scale.inner_text()):
        page.get_by_title("Zoom out").click()
        expect(scale).not_to_have_text(shown)
    expect(page.get_by_role("button", name="Fetch the visible area")).to_be_disabled()


@pytest.mark.slow
def test_only_the_worker_may_connect_elsewhere(server):
    assert "connect-src" not in (policy := server.api.get("/").headers["content-security-policy"])
    assert policy.startswith("default-src 'self';")
    worker = server.api.get("/static/town/overpass_worker.js").headers["content-security-policy"]
    assert worker == "default-src 'none'; connect-src http: https:"
