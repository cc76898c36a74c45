"""Warnings of what a toll or a yearly risk rests on, and of layers that lie far away."""

import numpy as np
import pytest
import shapely

from hazmap.export.charts.files import draw_chart
from hazmap.export.web_map.content import map_content
from hazmap.export.web_map.page import assemble
from hazmap.exposure.layer_cache import LayerCache
from hazmap.study.live import draw
from hazmap.study.probe import probe
from tests.helpers import (
    EVEN_ROSE,
    HOME,
    at,
    codes,
    even_raster,
    fixed,
    lethal,
    local_crs,
    message,
    source,
    study,
    write_raster,
    write_vector,
)

CHLORINE = {"model": "toxic_rd52", "substance": "chlorine", "mass_t": 1, "frequency_per_year": 1e-4}
PLUME = {"model": "plume", "substance": "chlorine", "rate_kg_s": 1, "duration_s": 600, "frequency_per_year": 1e-4}
CLASSES = [{"wind_speed_m_s": 3, "stability": "isothermy", "air_temp_c": 5, "share": 1}]
FAR_M = 140_000


@pytest.mark.parametrize(
    ("keys", "warns"), [({"hours": 0.08}, True), ({}, False), ({"hours": 0.08, "frequency_per_year": None}, False)]
)
def test_a_risk_cut_by_hours(tmp_path, keys, warns):
    assert ("risk_cut_by_hours" in codes(study(tmp_path, CHLORINE | keys))) == warns


@pytest.mark.parametrize(
    ("scenario", "classes", "warns"),
    [(CHLORINE, None, True), (PLUME, None, True), (CHLORINE, CLASSES, False), (lethal(), None, False)],
)
def test_one_weather_all_year(tmp_path, scenario, classes, warns):
    result = study(tmp_path, scenario, climate={"rose": EVEN_ROSE, "classes": classes})
    assert ("3 m/s, isothermy" in message(result, "one_weather_all_year")) == warns


def test_what_the_classes_still_take_from_the_drawn_weather_is_named(tmp_path):
    def assumed(calm, **keys):
        climate = {"rose": EVEN_ROSE | {"calm": calm}, "classes": [CLASSES[0] | keys]}
        return message(study(tmp_path, CHLORINE, climate=climate), "assumed")

    assert assumed(0) == ""
    assert "calm takes the stability" in assumed(1)
    assert "takes the 20 °C" in assumed(0, air_temp_c=None)


def test_a_flat_toll_is_called_an_upper_bound_wherever_it_is_printed(tmp_path):
    result = study(tmp_path, CHLORINE, PLUME | {"id": "b"}, population=[even_raster(tmp_path)], plan={})
    summary = result.summary
    assert message(result, "flat_lethality").startswith("a: ")
    assert [row["is_upper_bound"] for row in (*summary["scenarios"].values(), summary["risk"])] == [True, False, True]
    texts = [
        summary["plan"]["scenarios"]["a"]["casualty_basis"],
        summary["plan"]["register"][0]["consequence"],
        draw_chart("fn", result).get_supxlabel(),
    ]
    assert ["upper bound for planning" in text for text in texts] == [True] * 3
    page = assemble(*map_content(result), "en").get_root().render()
    assert ("(upper bound for planning)" in page, "This risk counts deaths by RD" in page) == (True, True)
    assert "flat_lethality" in [row["code"] for row in probe(result.site, LayerCache(), "en", *HOME)["warnings"]]


def test_a_toll_by_dose_is_no_upper_bound(tmp_path):
    result = study(tmp_path, PLUME, population=[even_raster(tmp_path)])
    assert ("flat_lethality" in codes(result), result.summary["risk"]["is_upper_bound"]) == (False, False)


@pytest.mark.parametrize("key", ["population", "districts", "facilities", "buildings", "roads", "shelters"])
@pytest.mark.parametrize(("north_m", "warns"), [(FAR_M, True), (25_000, False)])
def test_any_layer_far_from_every_source_warns(tmp_path, key, north_m, warns):
    square = shapely.box(0, north_m, 100, north_m + 100)
    write_vector(tmp_path / "far.gpkg", [square.boundary if key == "roads" else square], n=[5], name=["x"])
    layer = {"path": "far.gpkg"} | {"population": {"field": "n"}, "buildings": {}}.get(key, {"name_field": "name"})
    result = study(tmp_path, plan={}, **{key: layer if key == "districts" else [layer]})
    assert message(result, "layer_far_away").startswith("far.gpkg: The layer lies 140 km") == warns
    drawn = draw(result.site, LayerCache(), "en", with_plan=True)
    assert ("layer_far_away" in [row["code"] for row in drawn.warnings]) == warns


def test_a_far_raster_warns_beside_a_near_one(tmp_path):
    far = write_raster(tmp_path / "far.tif", np.ones((4, 4)), crs=local_crs(at(0, FAR_M)))
    assert message(study(tmp_path, population=[even_raster(tmp_path), far]), "layer_far_away").startswith("far.tif")


def test_a_layer_is_judged_by_its_nearest_shape_and_the_nearest_source(tmp_path):
    write_vector(tmp_path / "f.gpkg", shapely.points([(0, FAR_M), (0, -FAR_M)]), name=["north", "south"])
    keys = {"facilities": [{"path": "f.gpkg", "name_field": "name"}]}
    assert "layer_far_away" in codes(study(tmp_path, **keys))
    line = {"id": "line", "route": [at(-99_000, FAR_M), at(99_000, FAR_M)], "scenarios": [fixed(id="b")]}
    assert "layer_far_away" not in codes(study(tmp_path, sources=[source(fixed()), line], **keys))


def test_an_upright_flame_with_no_climate_is_said_to_rest_on_one_weather(tmp_path):
    pool = {"model": "pool_fire", "fuel": "petrol", "area_m2": 300, "frequency_per_year": 1e-4}
    assert "single_weather" in codes(study(tmp_path, pool, weather={"wind_speed_m_s": 0}))


def test_equipment_is_said_to_release_in_the_drawn_weather(tmp_path):
    tank = {"kind": "tank", "substance": "petrol", "roof": "fixed", "surface": "concrete", "space_class": 3}
    sources = [{"id": "tank", "location": list(HOME), "equipment": tank | {"volume_m3": 100, "diameter_m": 5}}]
    result = study(tmp_path, sources=sources, climate={"rose": EVEN_ROSE, "classes": CLASSES})
    assert "(20 °C, 3 m/s), and stands for the whole year" in message(result, "assumed")
