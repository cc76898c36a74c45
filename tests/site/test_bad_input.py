"""Each refusal names the file, the place, the cause and the cure, in both languages."""

import re
import sqlite3

import geopandas as gpd
import numpy as np
import pytest
import shapely

import hazmap
from tests.helpers import EVEN_ROSE, fixed, local_crs, site_data, source, write_raster, write_site, write_vector

CHLORINE = {"model": "toxic_rd52", "substance": "chlorine", "mass_t": 5}
FIRST = "sources[0].scenarios[0]"


def refusal(path):
    with pytest.raises(hazmap.InputError) as caught:
        hazmap.run(hazmap.load_site(path))
    assert re.search("[а-я]", caught.value.text("ru"))
    assert caught.value.text("en").startswith(str(path))
    return caught.value.text("en")


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (
            site_data({"model": "toxic_rd52", "substance": "chlorine", "mas_t": 5}),
            [f"line 17, {FIRST}.mas_t", "mean mass_t"],
        ),
        (site_data({"model": "fixed", "radius": 5}), ["mean radius_m"]),
        (site_data(populaton=[]), ["mean population"]),
        (site_data({"model": "toxic"}), [f"{FIRST}.model", "mean toxic_rd52"]),
        (site_data({"radius_m": 5}), ["“model” is missing"]),
        (site_data(CHLORINE | {"substance": "amonia"}), [f"{FIRST}.substance", "mean ammonia"]),
        (site_data(CHLORINE | {"substance": "хлорр"}), ["mean Хлор"]),
        (site_data({"model": "toxic_rd52", "stock_t": {"clorine": 1}}), ["stock_t.clorine", "mean chlorine"]),
        (site_data(CHLORINE | {"substance": "X", "coefficients": {"k3": 1}}), ["no k1 for X"]),
        (site_data({"model": "toxic_rd52", "substance": "acrolein", "gas_volume_m3": 5}), ["gas_density_t_m3"]),
        (site_data({"model": "toxic_rd52", "substance": "chlorine"}), ["mass_t, gas_volume_m3"]),
        (site_data({"model": "toxic_rd52", "mass_t": 1}), ["“substance” is missing"]),
        (site_data(CHLORINE | {"gas_volume_m3": 5}), ["exclude one another"]),
        (site_data(CHLORINE | {"bund_height_m": 1, "layer_m": 1}), ["bund_height_m, layer_m"]),
        (site_data(CHLORINE | {"pressure_atm": 5}), ["pressure_atm does not apply"]),
        (site_data(CHLORINE | {"mass_t": -5}), [f"{FIRST}.mass_t", "-5 is too small"]),
        (site_data(CHLORINE | {"mass_t": "5 t"}), ["not a finite number"]),
        (site_data(CHLORINE | {"mass_t": "nan"}), ["not a finite number"]),
        (site_data(CHLORINE | {"mass_t": "1,703"}), ["1.703 or 1703"]),
        (site_data(fixed(lethality=35)), ["at most 1"]),
        (site_data({"model": "fixed", "length_m": 5}), ["also give width_m"]),
        (site_data({"model": "stored_explosive", "mass_kg": 5}), ["“heat_of_explosion_kj_kg” is missing"]),
        (
            site_data(
                {"model": "stored_explosive", "mass_kg": 5, "heat_of_explosion_kj_kg": 4520, "thresholds": [5, 5.0]}
            ),
            ["given twice"],
        ),
        (
            site_data(CHLORINE, weather={"wind_speed_m_s": 6, "stability": "inversion"}),
            ["no inversion", "under weather"],
        ),
        (
            site_data(
                CHLORINE,
                climate={"rose": EVEN_ROSE, "classes": [{"wind_speed_m_s": 5, "stability": "convection", "share": 1}]},
            ),
            ["no convection", "climate.classes[0]"],
        ),
        (site_data(weather={"wind_from_deg": 361}), ["weather.wind_from_deg", "at most 360"]),
        (site_data(weather={"stability": "isotermy"}), ["mean isothermy"]),
        (site_data(climate={"rose": {"N": 1}}), ["lacks NE, E"]),
        (site_data(climate={"rose": EVEN_ROSE | {"N": -1}}), ["climate.rose.N"]),
        (site_data(climate={"rose": dict.fromkeys(EVEN_ROSE, 0)}), ["rose is zero"]),
        (
            site_data(sources=[source(fixed()), source(fixed(), id="other")]),
            ["sources[1].scenarios[0].id", "Duplicate", FIRST],
        ),
        (site_data(sources=[source(fixed()), source(fixed(id="b"))]), ["sources[1].id", "Duplicate"]),
        (site_data(sources=[]), ["sources", "empty"]),
        (site_data(sources=[source(fixed(), location=(7413462, 6181692))]), ["sources[0].location", "metres", "crs"]),
        (site_data(sources=[source(fixed(), location=(43.1, 131.9))]), ["longitude first"]),
        (site_data(sources=[source(fixed(), location=(39, 88, 59, 21))]), ["two numbers"]),
        (site_data(sources=[source(fixed(50_000), location=(0, 89.9))]), ["pole"]),
        (site_data(crs="EPSG:28407"), ["looks like degrees"]),
        (site_data(crs="EPSG:28407", sources=[source(fixed(), location=(6181692, 7413462))]), ["swapped"]),
        (site_data(crs="EPSG:999999"), ["crs", "Unknown coordinate system"]),
        (site_data(format=2, novelty=1), ["format 2", "Update"]),
        (site_data(population=[{"path": "nowhere.tif"}]), ["population[0].path", "nowhere.tif"]),
        (site_data(population=[{"path": "a.tif"}, {"path": "a.tif"}]), ["twice"]),
    ],
)
def test_bad_site(tmp_path, data, words):
    message = refusal(write_site(tmp_path, data))
    assert all(word in message for word in words), message


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("", "not a site"),
        ("name: a\nname: b", "line 2, name: The key “name” is given twice"),
        ("name: a\n\tsources: [", "line 2: This is not valid YAML"),
        ("a: 1\n---\nb: 2", "several YAML documents"),
        ("a: &x [*x]", "anchor"),
        ("a: " + "[" * 50 + "]" * 50, "levels of nesting"),
        ("a0: &a0 [x, x]\n" + "".join(f"a{n + 1}: &a{n + 1} [*a{n}, *a{n}]\n" for n in range(40)), "values"),
    ],
    ids=lambda value: value[:20],
)
def test_bad_syntax(tmp_path, text, words):
    (tmp_path / "site.yaml").write_text(text)
    assert words in refusal(tmp_path / "site.yaml")


@pytest.fixture(scope="module")
def layers(tmp_path_factory):
    folder = tmp_path_factory.mktemp("layers")
    house = [shapely.box(0, 0, 10, 10)]
    write_raster(folder / "negative.tif", [[1, -99999], [1, 1]])
    write_raster(folder / "no_crs.tif", np.ones((2, 2)), crs="")
    write_vector(folder / "houses.gpkg", house, residents=[5], note=["many"])
    write_vector(folder / "minus.gpkg", house, n=[-1])
    write_vector(folder / "roads.gpkg", [shapely.LineString([(0, 0), (9, 9)])], n=[1])
    write_vector(folder / "metres.geojson", [shapely.Point(550_000, 6_560_000)], crs="EPSG:4326", n=[1])
    for name, lost in (("no_crs", ".prj"), ("no_dbf", ".dbf")):
        write_vector(folder / f"{name}.shp", house, n=[1])
        (folder / name).with_suffix(lost).unlink()
    for layer in ("day", "night"):
        gpd.GeoDataFrame({"n": [1]}, geometry=house, crs=local_crs()).to_file(folder / "two.gpkg", layer=layer)
    for name in ("houses.gpkg", "negative.tif"):
        (folder / f"cut_{name}").write_bytes((folder / name).read_bytes()[:120])
    (folder / "cut.parquet").write_bytes(b"PAR1")
    (folder / "virtual.tif").write_text("<VRTDataset/>")
    sqlite3.connect(folder / "plain.gpkg").execute("create table t (a)").connection.close()
    return folder


@pytest.mark.parametrize(
    ("layer", "words"),
    [
        ({"path": "negative.tif"}, "add nodata: -99999"),
        ({"path": "minus.gpkg", "field": "n"}, "add nodata: -1"),
        ({"path": "no_crs.tif"}, "has no CRS"),
        ({"path": "no_crs.shp", "field": "n"}, "has no CRS"),
        ({"path": "no_dbf.shp", "field": "n"}, "lacks its .dbf"),
        ({"path": "metres.geojson", "field": "n"}, "look like metres"),
        ({"path": "houses.gpkg"}, "It has: residents, note"),
        ({"path": "houses.gpkg", "field": "resident"}, "mean residents"),
        ({"path": "houses.gpkg", "field": "note"}, "“many”"),
        ({"path": "house.gpkg"}, "mean houses.gpkg"),
        ({"path": "negative.tif", "field": "n"}, "field does not apply"),
        ({"path": "roads.gpkg", "field": "n"}, "is a line"),
        ({"path": "two.gpkg", "field": "n"}, "day, night"),
        ({"path": "plain.gpkg", "field": "n"}, "Export it again"),
        ({"path": "cut_houses.gpkg", "field": "n"}, "cannot be read"),
        ({"path": "cut_negative.tif"}, "cannot be read"),
        ({"path": "cut.parquet", "field": "n"}, "cannot be read"),
        ({"path": "virtual.tif"}, "not in a format"),
    ],
)
def test_bad_layer(layers, layer, words):
    message = refusal(write_site(layers, site_data(population=[layer])))
    assert all(word in message for word in ("population[0]", layer["path"], words)), message
