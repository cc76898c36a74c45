"""The map in a real browser with no network."""

from types import SimpleNamespace

import folium
import pytest
import shapely

import hazmap
from hazmap.export.web_map.content import map_content, with_earlier_variant
from hazmap.export.web_map.page import assemble
from hazmap.samples import samples_root
from hazmap.study.variants import compare_variants
from tests.accidents.test_routes import along
from tests.helpers import HOME, at, even_raster, fixed, lethal, source, study, write_vector

pytestmark = pytest.mark.slow

HOSTILE = "</script><img src=x onerror=alert(1)>{{ 7*7 }}`${alert(2)}`"


@pytest.fixture
def show(browser, tmp_path):
    """Open a map, and fail on any console error, dialog or request."""
    context = browser.new_context(offline=True, viewport={"width": 1300, "height": 800})
    page, faults = context.new_page(), []
    page.on("console", lambda message: message.type == "error" and faults.append(message.text))
    page.on("pageerror", lambda error: faults.append(error))
    page.on("dialog", lambda dialog: faults.append(dialog.message) or dialog.dismiss())
    page.on("request", lambda request: request.url.startswith("http") and faults.append(request.url))

    def open_map(drawn):
        drawn.save(tmp_path / "map.html")
        page.goto((tmp_path / "map.html").as_uri())
        return page

    yield open_map
    context.close()
    assert faults == []


def test_the_sample_has_every_part(show):
    result = hazmap.run(hazmap.load_site(samples_root() / "sample_sites/cold_store.yaml"), lang="ru")
    page = show(hazmap.make_map(result))
    assert (page.locator("path.zone").count(), page.locator("path.isoline").count()) == (2, len(result.isolines))
    assert page.locator(".leaflet-control-scale").inner_text().endswith(" м")
    assert "Ветер с 270°" in page.locator(".leaflet-control-container #wind").inner_text()
    page.click("#show-all")
    assert page.locator("path.zone").count() == 6
    page.hover(".leaflet-control-layers")
    page.get_by_label("Изолинии риска").uncheck()
    assert page.locator("path.isoline").count() == 0


def test_a_click_on_a_zone_tells_its_people(show, tmp_path):
    page = show(hazmap.make_map(study(tmp_path, fixed(), population=[even_raster(tmp_path)])))
    box = page.locator("path.zone").bounding_box()
    page.mouse.click(box["x"] + box["width"] * 0.6, box["y"] + box["height"] * 0.7)
    assert "3,142" in page.locator(".leaflet-popup").inner_text()
    assert page.locator("img.leaflet-image-layer").count() == 1


def test_users_text_stays_text(show, tmp_path):
    write_vector(tmp_path / "places.gpkg", [shapely.box(100, 100, 400, 400)], name=[HOSTILE])
    places = {"path": "places.gpkg", "name_field": "name"}
    keys = {"name": HOSTILE, "accident_time": HOSTILE, "districts": places, "facilities": [places]}
    page = show(hazmap.make_map(study(tmp_path, sources=[source(lethal(id=HOSTILE), id=HOSTILE)], **keys)))
    page.click(".leaflet-marker-pane .source")
    assert page.title() == page.locator("h1").inner_text() == HOSTILE
    assert page.locator(".leaflet-popup").inner_text().count(HOSTILE) == 2
    assert page.locator("img[src=x]").count() == 0


def test_a_zone_across_180_degrees_is_drawn_in_one_place(show, tmp_path):
    page = show(hazmap.make_map(study(tmp_path, sources=[source(lethal(5000), location=(179.98, 66))])))
    box = page.locator("path.zone").bounding_box()
    assert box["width"] == pytest.approx(box["height"], rel=0.02)


def test_a_users_folium_layer_works_offline(show, tmp_path):
    drawn = hazmap.make_map(study(tmp_path, fixed()))
    folium.CircleMarker([HOME[1] + 0.004, HOME[0]], popup="mine", color="#123456", fill=True).add_to(drawn)
    page = show(drawn)
    page.click("path[stroke='#123456']")
    assert "mine" in page.locator(".leaflet-popup").inner_text()


def test_a_fire_study_shows_its_verdicts_and_folds_its_scenarios(show):
    page = show(
        hazmap.make_map(hazmap.run(hazmap.load_site(samples_root() / "sample_sites/lpg_station.yaml"), lang="en"))
    )
    page.click(".verdict summary >> text=Staff: attendant")
    assert "relaxed 10⁻⁴" in page.locator(".verdict[open]").inner_text()
    page.click("summary >> text=petrol_bay")
    page.click("#hide-all")
    page.get_by_label("bay_fire").check()
    assert page.locator("path.zone").count() == 5


def test_a_route_shows_its_worst_kilometre_and_where_deaths_arise(show, tmp_path):
    village = write_vector(tmp_path / "p.gpkg", [shapely.Point(100, 2000)], n=[50])
    page = show(hazmap.make_map(study(tmp_path, sources=along(), population=[village])))
    page.click("path.worst", force=True)
    assert "Worst kilometre: from 5.5 to 6.5 km" in page.locator(".leaflet-popup").inner_text()
    page.hover(".leaflet-control-layers")
    page.get_by_label("Where collective risk arises").check()
    assert page.locator("path.deaths").count() >= 1


def test_a_comparison_draws_both_sets_of_isolines(show, tmp_path):
    a, b = (study(tmp_path, lethal(radius, 2e-7), population=[even_raster(tmp_path)]) for radius in (1000, 500))
    page = show(assemble(*with_earlier_variant(*map_content(b), a, compare_variants(a, b)), "en"))
    widths = sorted(path.bounding_box()["width"] for path in page.locator("path.isoline").all())
    assert [round(width / widths[0]) for width in widths] == [1, 1, 2, 2]
    assert "-75 %" in page.locator("#changes").inner_text()


def test_the_written_map_looks_like_foliums(show, tmp_path):
    result = study(tmp_path, lethal(500), name=HOSTILE, population=[even_raster(tmp_path)])
    written = SimpleNamespace(save=lambda path: hazmap.write_outputs(result, path.parent))
    pictures = [show(drawn).screenshot(animations="disabled") for drawn in (hazmap.make_map(result), written)]
    assert pictures[0] == pictures[1]


def test_district_names_keep_clear_of_each_other_and_of_the_source(show, tmp_path):
    strips = [shapely.box(west, -900, west + 200, 900) for west in range(-900, 900, 200)]
    write_vector(tmp_path / "d.gpkg", strips, name=[f"District {number}" for number in range(9)])
    page = show(hazmap.make_map(study(tmp_path, fixed(1300), districts={"path": "d.gpkg", "name_field": "name"})))

    def boxes(selector):
        found = [node.bounding_box() for node in page.locator(f".leaflet-marker-pane {selector}:visible").all()]
        return [shapely.box(box["x"], box["y"], box["x"] + box["width"], box["y"] + box["height"]) for box in found]

    marks = [*boxes(".district span"), *boxes(".source")]
    assert len(marks) == 10
    assert shapely.union_all(marks).area == pytest.approx(shapely.area(marks).sum())
    page.click(".leaflet-control-zoom-out")
    page.wait_for_selector(".district span:visible", state="detached")
    page.click(".leaflet-control-zoom-in")
    page.wait_for_selector(".district span:visible")


def test_labels_of_isolines_keep_clear_of_each_other_along_a_narrow_route(show, tmp_path):
    scenarios = [
        {"id": f"s{n}", "model": "fixed", "radius_m": 10 * n, "lethality": 1, "frequency_per_km_year": 10.0**-n}
        for n in range(1, 6)
    ]
    line = {"id": "line", "route": [at(0, 0), at(0, 4000)], "scenarios": scenarios}
    page = show(hazmap.make_map(study(tmp_path, sources=[line])))
    found = [node.bounding_box() for node in page.locator(".caption.level:not([style*='opacity: 0']) span").all()]
    labels = [shapely.box(box["x"], box["y"], box["x"] + box["width"], box["y"] + box["height"]) for box in found]
    assert len(labels) == 6
    assert shapely.union_all(labels).area == pytest.approx(shapely.area(labels).sum())
