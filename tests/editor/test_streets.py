"""The street map in the editor and in map.html, and OpenStreetMap's tiles. No request leaves the browser."""

import io
import math
import re

import geopandas as gpd
import pytest
import shapely
from PIL import Image, ImageColor
from playwright.sync_api import expect

import hazmap
from hazmap.export.street_map.style import COATS
from hazmap.export.web_map.colours import POPULATION
from hazmap.export.web_map.document import map_html
from tests.editor.actions import head_count, open_site, press, save_site, tab
from tests.editor.conftest import Server
from tests.helpers import HOME, at, fixed, local_crs, source, study
from tests.town.made_up import made_up_town, street

pytestmark = pytest.mark.slow

TILES = "https://tile.openstreetmap.org/"
HOSTILE = "</script><img src=x onerror=alert(1)>"
WATER = next(coat.colour for coat in COATS if coat.group == "water")
# The five homes within 120 m of the centre hold ten people each.
FIVE_HOMES = fixed(120)
# Keeps the map, and each text that is painted since its canvas was last cleared.
WATCH = """() => {
  L.Map.addInitHook(function () { window.shown = this; });
  const { fillText, scale } = CanvasRenderingContext2D.prototype;
  CanvasRenderingContext2D.prototype.scale = function (...given) { this.canvas.texts = []; scale.apply(this, given); };
  CanvasRenderingContext2D.prototype.fillText = function (text, x, y) {
    const half = this.measureText(text).width / 2, turn = this.getTransform();
    const corners = [[-half, -4], [half, -4], [half, 4], [-half, 4]]
      .map(([u, v]) => turn.transformPoint({ x: u, y: v + y }));
    this.canvas.texts.push({ text, angle: Math.atan2(turn.b, turn.a), corners: corners.map(({ x, y }) => [x, y]) });
    fillText.call(this, text, x, y);
  };
}"""
PIXEL = """([pane, [lon, lat]]) => {
  const canvas = document.querySelector(`.leaflet-${pane}-pane canvas`), box = canvas.getBoundingClientRect();
  const centre = shown.getCenter().lng, frame = shown.getContainer().getBoundingClientRect();
  const { x, y } = shown.latLngToContainerPoint([lat, lon + 360 * Math.round((centre - lon) / 360)]);
  const [right, down] = [x + frame.x - box.x, y + frame.y - box.y].map((length) => length * devicePixelRatio);
  return [...canvas.getContext("2d").getImageData(right, down, 1, 1).data];
}"""


def watched(visit, server, id_, lang="en", **options):
    page = visit(f"{server.url}/?lang={lang}", **options)
    page.wait_for_selector("#screen *")
    page.evaluate(WATCH)
    page.evaluate("(id) => { location.hash = id; }", id_)
    expect(page.locator(".leaflet-streetNames-pane canvas")).to_be_attached()
    return page


def look(page, place, zoom):
    """Return the texts of that view."""
    page.evaluate("([[lon, lat], zoom]) => { shown.setView([lat, lon], zoom, { animate: false }); }", [place, zoom])
    page.evaluate("() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))")
    return page.locator(".leaflet-streetNames-pane canvas").evaluate("(canvas) => canvas.texts")


def words(texts):
    return {each["text"] for each in texts}


def rgba(colour):
    return [*ImageColor.getrgb(colour), 255]


@pytest.fixture(scope="module")
def town(server):
    return made_up_town(server.root)


def test_a_site_with_no_sources_opens_on_its_town(visit, server, town):
    page = watched(visit, server, save_site(server, town=town, sources=[], population=[]), "ru")
    assert page.evaluate("[shown.getCenter().lng, shown.getCenter().lat]") == pytest.approx(HOME, abs=1e-3)
    assert page.evaluate("shown.getZoom()") > 13
    credit = page.get_by_role("link", name="© участники OpenStreetMap")
    expect(credit).to_have_attribute("href", "https://www.openstreetmap.org/copyright")
    expect(page.locator(".pin.facility")).to_have_count(3)
    expect(page.locator(".caption.district")).to_have_count(2)
    expect(page.locator(".invented-town")).to_be_hidden()


@pytest.mark.parametrize("centre", [HOME, (179.9995, 66.0)])
def test_each_thing_is_in_its_place_on_a_dense_screen(visit, server, centre):
    name = made_up_town(server.root, f"at {centre[0]}.gpkg", centre)
    page = watched(visit, server, save_site(server, town=name, sources=[], population=[]), device_scale_factor=2)
    assert "Круглое озеро" in words(look(page, at(1500, 900, centre), 15.25))
    assert page.evaluate(PIXEL, ["streets", at(1500, 800, centre)]) == rgba(WATER)
    assert {"11", "12", street(0), "Северное шоссе"} <= words(look(page, at(50, 0, centre), 17.5))
    for east in (0, 100):
        assert page.evaluate(PIXEL, ["population", at(east + 8, 4, centre)]) == rgba(POPULATION[1])
        assert page.evaluate(PIXEL, ["population", at(east + 12, 4, centre)])[3] == 0
    assert "the town's data end here" in words(look(page, at(3000, 0, centre), 15))
    inside, outside = (page.evaluate(PIXEL, ["streets", at(east, 0, centre)])[3] for east in (2950, 3050))
    assert inside == 0 < outside
    assert words(look(page, at(9000, 0, centre), 15)) == {"The town's data do not cover this ground"}


def test_names_are_upright_whole_and_apart(visit, server):
    ends = {f"улица {degrees}": at_angle(degrees) for degrees in range(0, 360, 24)}
    rows = [
        {"name": name, "kind": "residential", "geometry": shapely.LineString([(0, 0), ends[name]])} for name in ends
    ]
    name = made_up_town(server.root, "star.gpkg", roads=gpd.GeoDataFrame(rows, crs=local_crs()))
    page = watched(visit, server, save_site(server, town=name, sources=[], population=[]))
    texts = look(page, HOME, 16)
    boxes, frame = [shapely.Polygon(each["corners"]) for each in texts], page.locator("#map").bounding_box()
    assert set(ends) <= words(texts)
    assert all(math.cos(each["angle"]) > -0.05 for each in texts)
    assert shapely.box(0, 0, frame["width"], frame["height"]).contains(shapely.union_all(boxes))
    assert shapely.union_all(boxes).area == pytest.approx(shapely.area(boxes).sum())


def at_angle(degrees):
    return 2500 * math.cos(math.radians(degrees)), 2500 * math.sin(math.radians(degrees))


def test_the_menu_switches_the_street_map_and_the_residents_apart(visit, server, town):
    page = watched(visit, server, save_site(server, FIVE_HOMES, town=town, population=[]))
    streets, homes = (page.locator(f".leaflet-{pane}-pane canvas") for pane in ("streets", "population"))
    page.locator(".menu summary").click()
    page.locator("[data-key='streets.title']").uncheck()
    expect(streets).to_have_count(0)
    expect(homes).to_have_count(1)
    page.locator("[data-key='streets.title']").check()
    page.locator("[data-key='map.population']").uncheck()
    expect(streets).to_have_count(1)
    expect(homes).to_have_count(0)


def test_a_reader_sees_the_street_map(visit, tmp_path, monkeypatch):
    town, tokens = made_up_town(tmp_path), {"edit": "e" * 32, "read": "r" * 32}
    server = Server(tmp_path, "--token", tokens["edit"], "--read-token", tokens["read"]).start()
    try:
        server.api.headers["Authorization"] = f"Bearer {tokens['edit']}"
        page = visit(f"{server.url}/?lang=en&token={tokens['read']}#{save_site(server, town=town, population=[])}")
        expect(page.get_by_role("link", name="© OpenStreetMap contributors")).to_be_visible()
        page.close()
    finally:
        server.kill()


def test_estimates_are_marked_and_other_counts_are_not(visit, server, town):
    page = open_site(visit, server, save_site(server, FIVE_HOMES, town=town, population=[]))
    expect(head_count(page)).to_have_text("≈ 50")
    expect(page.locator(".estimate")).to_contain_text("estimates")
    expect(head_count(open_site(visit, server, save_site(server)))).to_have_text("3,142")


def test_a_typed_density_is_named_and_breaks_no_panel(visit, server):
    page = open_site(visit, server, save_site(server, population=[{"per_km2": 100}]))
    expect(head_count(page)).to_have_text("≈ 314")
    expect(page.get_by_text("an even density of 100 per km²")).to_be_visible()
    for name in ("Layers", "Plan", "Risk", "Files"):
        tab(page, name)
    assert "undefined" not in page.locator("#screen").inner_text()


def test_an_invented_town_is_labelled_before_it_has_a_source(visit, server):
    name = made_up_town(server.root, "invented.gpkg", about={"is_invented": True, "credit": HOSTILE})
    page = watched(visit, server, save_site(server, town=name, sources=[], population=[]))
    expect(page.locator(".invented-town")).to_be_visible()
    expect(page.locator(".leaflet-control-attribution")).to_have_text(HOSTILE)


def with_tiles(visit, server, answer):
    """Return the page and its requests for tiles, which `answer` meets in place of the real server."""
    page, asked = open_site(visit, server, save_site(server), allowed=TILES, refusals=True), []
    page.route(f"{TILES}**", lambda route: asked.append(route.request) or answer(route))
    return page, asked


def picture(status):
    png = io.BytesIO()
    Image.new("RGB", (256, 256), "green").save(png, "PNG")
    headers = {"Access-Control-Allow-Origin": "*", "Content-Type": "image/png"}
    return lambda route: route.fulfill(status=status, body=png.getvalue(), headers=headers)


def test_one_click_turns_the_tiles_on_and_one_off(visit, server):
    page, asked = with_tiles(visit, server, picture(200))
    press(page, re.compile("OpenStreetMap online"))
    expect(page.locator(".online-tiles .leaflet-tile-loaded").first).to_be_visible()
    expect(page.get_by_role("link", name="© OpenStreetMap contributors")).to_be_visible()
    # One zoom, and no more tiles than can touch the view when they are shrunk by up to √2.
    assert len({re.fullmatch(TILES + r"(\d+)/\d+/\d+\.png", each.url)[1] for each in asked}) == 1
    frame = page.locator("#map").bounding_box()
    assert len(asked) <= math.ceil(frame["width"] / 181 + 1) * math.ceil(frame["height"] / 181 + 1)
    assert {each.headers["referer"] for each in asked} == {f"{server.url}/"}
    press(page, re.compile("OpenStreetMap online"))
    expect(page.locator(".online-tiles")).to_have_count(0)
    expect(page.locator(".toast")).to_have_count(0)


@pytest.mark.parametrize(
    ("answer", "reason"),
    [(picture(403), "refused to give"), (lambda route: route.abort(), "did not load"), (None, "does not answer")],
    ids=["a refusal as a picture", "no network", "a time-out"],
)
def test_a_failure_is_told_in_words_and_ends_the_asking(visit, server, answer, reason):
    held = []
    page, _ = with_tiles(visit, server, answer or held.append)
    if not answer:
        page.clock.install()
    press(page, re.compile("OpenStreetMap online"))
    if not answer:
        page.clock.fast_forward(16_000)
    expect(page.locator(".toast")).to_contain_text(reason)
    expect(page.locator(".online-switch")).to_have_attribute("aria-pressed", "false")
    expect(page.locator(".online-tiles")).to_have_count(0)
    for route in held:
        route.abort()


@pytest.mark.parametrize("through_folium", [False, True])
def test_map_html_has_the_street_map_with_no_network(browser, tmp_path, through_folium):
    roads = gpd.GeoDataFrame(
        {"name": [HOSTILE]}, geometry=[shapely.LineString([(-300, 50), (300, 50)])], crs=local_crs()
    )
    town = made_up_town(tmp_path, about={"is_invented": True}, roads=roads)
    result = study(tmp_path, sources=[source(FIVE_HOMES)], town=town)
    html = hazmap.make_map(result).get_root().render() if through_folium else map_html(result)
    (tmp_path / "map.html").write_text(html.replace("</head>", f"<script>({WATCH})()</script></head>"), "utf-8")
    with browser.new_context(offline=True) as context:
        page, faults = context.new_page(), []
        page.on("pageerror", lambda error: faults.append(error))
        page.on("request", lambda request: request.url.startswith("http") and faults.append(request.url))
        page.goto((tmp_path / "map.html").as_uri())
        expect(page.get_by_role("link", name="© OpenStreetMap contributors")).to_be_visible()
        assert {HOSTILE, "10"} <= words(look(page, HOME, 17))
        assert page.evaluate(PIXEL, ["population", at(100, 0)]) == rgba(POPULATION[1])
        expect(page.locator(".leaflet-control.invented-town")).to_have_text("Invented town")
        expect(page.locator(".scenario .total")).to_contain_text("≈ 50")
        page.hover(".leaflet-control-layers")
        page.get_by_label("OpenStreetMap").click()
        expect(page.locator(".tile-notice")).to_contain_text("opened from a file")
    assert faults == []
