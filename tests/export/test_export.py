"""Each format, read back and compared with closed forms and with pyproj's own conversions."""

import io
import json
import math
import sqlite3
import struct
import zipfile
from contextlib import closing
from xml.etree import ElementTree

import ezdxf
import geopandas as gpd
import numpy as np
import openpyxl
import pytest
import rasterio
import shapely
from pyproj import Transformer

import hazmap
from hazmap.cli.exporting import export_site
from hazmap.export.gis.files import Export, save
from hazmap.export.gis.formats import FORMATS
from hazmap.export.gis.gathering import findings_of
from hazmap.inputs.errors import InputError
from hazmap.text.catalogue import catalogue
from hazmap.text.phrases import Phrases
from tests import helpers
from tests.helpers import GEOD, HOME, at, fixed, lethal, source

pytestmark = pytest.mark.slow

NAME = '=Ёмкость <b>"1"&'
FAR = at(30_000, 0)
PULKOVO = "EPSG:28407"
LOCAL = (
    "+proj=tmerc +lon_0=38.55 +x_0=2250000 +y_0=-6211057.63 +ellps=krass +units=m "
    "+towgs84=23.57,-140.95,-79.8,0,0.35,0.79,-0.22"
)
TURNED = "+proj=omerc +lat_0=59.21 +lonc=39.88 +alpha=45 +gamma=70 +x_0=500 +y_0=300 +datum=WGS84"
DISC_M2 = math.pi * 1000**2


def studied(folder, *scenarios, **keys):
    site = hazmap.load_site(helpers.write_site(folder, helpers.site_data(*scenarios, **keys)))
    return site, findings_of(hazmap.run(site, lang="ru"))


def exported(study, folder, format_, crs=None):
    site, findings = study
    written = Export(site, [format_], crs).written(findings)
    save(written, folder, site)
    return [notice.code for notice in written.notices]


def in_crs(place, crs):
    return Transformer.from_crs(4326, crs, always_xy=True).transform(*place)


def radii(shape, centre=HOME):
    lon, lat = shapely.get_coordinates(shape).T
    return GEOD.inv(np.full(lon.shape, centre[0]), np.full(lon.shape, centre[1]), lon, lat)[2]


@pytest.fixture(scope="module")
def town(tmp_path_factory):
    """A deadly kilometre among 1000 people per km², a smaller zone where people are unknown, and a route."""
    folder = tmp_path_factory.mktemp("town")
    sources = [
        source(lethal(), id=NAME),
        source(fixed(300, id="далеко"), id="склад", location=FAR),
        {"id": "труба", "route": [at(0, 3000), at(2000, 3000)], "scenarios": [fixed(50, id="c")]},
    ]
    people = [helpers.even_raster(folder)]
    return studied(folder, sources=sources, population=people, receptors=helpers.receptors(ворота=(100, 0)))


@pytest.mark.parametrize("crs", [None, PULKOVO, LOCAL])
@pytest.mark.parametrize("format_", ["gpkg", "shp", "tab", "mif"])
def test_layers_keep_their_place_words_and_numbers(town, tmp_path, format_, crs):
    codes = exported(town, tmp_path, format_, crs)

    def read(layer):
        if format_ == "gpkg":
            return gpd.read_file(tmp_path / "hazmap.gpkg", layer=layer)
        return gpd.read_file(tmp_path / f"hazmap_{layer}.{format_}")

    assert ("mapinfo_datum" in codes) == (format_ in ("tab", "mif") and crs == PULKOVO)
    zones = read("zones").to_crs(4326).set_index("source")
    assert radii(zones.geometry[NAME]) == pytest.approx(1000, abs=1)
    assert float(zones.people[NAME]) == pytest.approx(1000 * math.pi, rel=2e-3)
    assert zones.area_m2[NAME] == pytest.approx(DISC_M2, rel=1e-3)
    unknown = zones.people["склад"]
    assert (unknown == "" and "unknown_as_text" in codes) if format_ in ("tab", "mif") else math.isnan(unknown)
    gate = read("receptors").iloc[0]
    assert (gate.receptor, gate["risk_yr" if format_ == "shp" else "risk_per_year"]) == ("ворота", pytest.approx(1e-4))
    assert gate.geometry.coords[0] == pytest.approx(in_crs(at(100, 0), crs or 4326), abs=1e-3 if crs else 1e-8)
    assert GEOD.geometry_length(read("routes").to_crs(4326).geometry[0]) == pytest.approx(2000, abs=0.1)
    assert read("isolines")["level_yr" if format_ == "shp" else "level_per_year"].min() == pytest.approx(1e-8, abs=0)


def test_geojson_is_plain_json(town, tmp_path):
    exported(town, tmp_path, "geojson")
    zones = {
        f["properties"]["source"]: f for f in json.loads((tmp_path / "hazmap_zones.geojson").read_bytes())["features"]
    }
    disc = shapely.geometry.shape(zones[NAME]["geometry"])
    assert helpers.area_m2(disc) == pytest.approx(DISC_M2, rel=1e-3)
    assert zones["склад"]["properties"]["people"] is None


def test_a_geopackage_has_a_default_style_for_each_layer_and_wide_zones_first(town, tmp_path):
    exported(town, tmp_path, "gpkg")
    with closing(sqlite3.connect(tmp_path / "hazmap.gpkg")) as database:
        styles = dict(database.execute("select f_table_name, styleQML from layer_styles where useAsDefault"))
        zones = database.execute(
            "select source, people is null, title || ' ' || colour from zones order by fid"
        ).fetchall()
    assert set(styles) == {"zones", "isolines", "routes", "receptors", "sources"}
    assert [row[:2] for row in zones] == [(NAME, 0), ("склад", 1), ("труба", 0)]
    style = ElementTree.fromstring(styles["zones"])
    assert {row[2] for row in zones} == {category.get("value") for category in style.iter("category")}
    assert style.find(".//alias[@field='people']").get("name") == "Людей"


def test_the_bytes_of_a_dbf_and_a_mif(town, tmp_path):
    exported(town, tmp_path, "shp")
    dbf = (tmp_path / "hazmap_zones.dbf").read_bytes()
    header = struct.unpack_from("<H", dbf, 8)[0]
    names = b" ".join(dbf[start : start + 11].rstrip(b"\0") for start in range(32, header - 1, 32))
    assert names == b"source scenario zone title edition shape reach_m area_m2 people people_bnd coverage weather"
    assert (NAME.encode() in dbf, (tmp_path / "hazmap_zones.cpg").read_text()) == (True, "UTF-8")
    exported(town, tmp_path, "mif")
    mif = (tmp_path / "hazmap_zones.mif").read_text("cp1251")
    assert 'Charset "WindowsCyrillic"' in mif
    assert f"Pen (2,2,{0xE4502E})" in mif
    assert '"склад","далеко"' in (tmp_path / "hazmap_zones.mid").read_text("cp1251")


def test_a_kmz_escapes_names_and_leaves_unknown_people_out(town, tmp_path):
    exported(town, tmp_path, "kmz")
    kml = ElementTree.fromstring(zipfile.ZipFile(tmp_path / "hazmap.kmz").read("doc.kml"))
    marks = kml.find(".//{*}Folder").findall(".//{*}Placemark")
    near, far = ({data.get("name"): data.text for data in mark.findall(".//{*}SimpleData")} for mark in marks[:2])
    assert (near["source"], float(near["people"])) == (NAME, pytest.approx(1000 * math.pi, rel=2e-3))
    assert (far["source"], "people" in far) == ("склад", False)
    assert "&lt;b&gt;" in marks[0].findtext("{*}description")
    ring = [tuple(map(float, pair.split(","))) for pair in marks[0].findtext(".//{*}coordinates").split()]
    assert radii(shapely.Polygon(ring)) == pytest.approx(1000, abs=1)
    style = kml.find(f".//{{*}}Style[@id='{marks[0].findtext('{*}styleUrl')[1:]}']")
    assert style.findtext("{*}LineStyle/{*}color") == "ff2e50e4"


@pytest.mark.parametrize(("crs", "used"), [(TURNED, TURNED), (None, "EPSG:32637")])
def test_a_dxf_is_in_metres(town, tmp_path, crs, used):
    assert exported(town, tmp_path, "dxf", crs) == ([] if crs else ["other_crs"])
    drawing = gpd.read_file(tmp_path / "hazmap.dxf")
    outline = drawing[(drawing.Layer == "zones_далеко_fixed") & drawing.SubClasses.str.contains("Polyline")]
    assert radii(outline.set_crs(used).to_crs(4326).geometry.iloc[0], FAR) == pytest.approx(300, abs=0.5)
    assert NAME in set(drawing.Text)
    assert not ezdxf.readfile(tmp_path / "hazmap.dxf").audit().has_errors


@pytest.mark.parametrize("crs", [None, "EPSG:4326", LOCAL, TURNED])
def test_a_cog_holds_only_computed_values(town, tmp_path, crs):
    assert exported(town, tmp_path, "cog", crs) == []
    with rasterio.open(io.BytesIO(town[1].risk_tif)) as original:
        computed = set(np.unique(original.read(1)))
    with rasterio.open(tmp_path / "hazmap_risk.tif") as cog:
        assert (cog.tags(ns="IMAGE_STRUCTURE")["LAYOUT"], bool(cog.overviews(1))) == ("COG", max(cog.shape) > 256)
        for values in (cog.read(1), cog.read(1, out_shape=(cog.height // 2, cog.width // 2))):
            assert set(np.unique(values[np.isfinite(values)])) <= computed
        places = [at(*offset) for r in (980, 1020) for offset in ((0.6 * r, 0.8 * r), (-0.8 * r, -0.6 * r))]
        found = [value[0] for value in cog.sample(in_crs(place, cog.crs.to_wkt()) for place in places)]
    assert found == pytest.approx([1e-4, 1e-4, 0, 0], rel=1e-3)


def test_a_workbook_has_numbers_and_no_formulas(town, tmp_path):
    exported(town, tmp_path, "xlsx", PULKOVO)
    book = openpyxl.load_workbook(tmp_path / "hazmap.xlsx")
    zones = book["Зоны"]
    assert (zones["A2"].value, zones["A2"].data_type) == (NAME, "s")
    assert (zones["I2"].value, zones["I3"].value) == (pytest.approx(1000 * math.pi, rel=2e-3), None)
    assert [cell.value for cell in book["Источники"][2][1:]] == pytest.approx(in_crs(HOME, PULKOVO), abs=1e-3)


@pytest.mark.parametrize(
    ("format_", "crs", "code"),
    [
        ("kmz", PULKOVO, "wgs84_only"),
        ("geojson", PULKOVO, "wgs84_only"),
        ("dxf", "EPSG:4326", "dxf_in_degrees"),
        ("tab", TURNED, "format_lacks_crs"),
        ("gpkg", "EPSG:28420", "export_beyond_crs"),
        ("shape", None, "unknown_export_format"),
    ],
)
def test_what_a_format_cannot_hold_is_refused(town, tmp_path, format_, crs, code):
    with pytest.raises(InputError) as refusal:
        exported(town, tmp_path, format_, crs)
    assert (refusal.value.message.key, list(tmp_path.iterdir())) == (f"error.{code}", [])


def test_a_datum_shift_that_a_file_loses_is_measured():
    from pyproj import CRS

    from hazmap.export.gis.projecting import check_written_crs
    from hazmap.geo.frame import Frame

    meant, stated = (f"+proj=tmerc +lon_0=39 +ellps=krass +towgs84=0,0,{dz}" for dz in (100, 0))
    [notice] = check_written_crs(stated, CRS(meant), Frame(*HOME), "tab")
    assert notice.message.params["metres"] == pytest.approx(100 * math.cos(math.radians(HOME[1])), abs=0.3)


@pytest.mark.parametrize(("crs", "parts"), [("EPSG:4326", 2), ("EPSG:4284", 2), ("EPSG:3857", 2), ("EPSG:32660", 1)])
def test_a_zone_across_180_degrees(tmp_path, crs, parts):
    exported(studied(tmp_path, sources=[source(fixed(), location=(179.995, 66))]), tmp_path, "gpkg", crs)
    zones = gpd.read_file(tmp_path / "hazmap.gpkg", layer="zones")
    zone = zones.geometry[0]
    assert (len(zone.geoms), zone.is_valid) == (parts, True)
    assert zones.to_crs(helpers.local_crs((179.995, 66))).area[0] == pytest.approx(DISC_M2, rel=2e-3)


def test_the_command_writes_every_format_with_no_risk_and_long_names(tmp_path, capsys):
    long = "Ж" * 99 + "€" * 20 + "水"
    road = helpers.write_vector(tmp_path / "r.gpkg", [shapely.LineString([(-2000, 0), (2000, 0)])], name=[long])
    site = helpers.site_data(roads=[{"path": road["path"], "name_field": "name"}], plan={})
    export_site(str(helpers.write_site(tmp_path, site)), [], PULKOVO, out := tmp_path / "out", Phrases("en"))
    said = capsys.readouterr().out
    assert all(words in said for words in ("254 bytes", "Windows-1251", "is written in WGS 84"))
    closures = gpd.read_file(out / "hazmap_closures.shp").to_crs(4326)
    assert list(closures.name) == [long[: 99 + (254 - 2 * 99) // 3]] * 2
    assert radii(closures.geometry) == pytest.approx(1000, abs=1)
    assert [len(gpd.read_file(out / f"hazmap_isolines.{kind}")) for kind in ("geojson", "shp", "tab", "mif")] == [0] * 4
    assert all(f"format.{name}" in catalogue() for name in FORMATS)


def test_files_are_replaced_all_or_none_and_never_an_input(town, tmp_path):
    (tmp_path / "hazmap_zones.shp").write_text("old")
    (tmp_path / "hazmap_sources.dbf").mkdir()
    with pytest.raises(InputError, match="hazmap_sources"):
        exported(town, tmp_path, "shp")
    assert (tmp_path / "hazmap_zones.shp").read_text() == "old"
    homes = helpers.write_vector(tmp_path / "hazmap.gpkg", [shapely.box(0, 0, 10, 10)], residents=[5])
    with pytest.raises(InputError, match="inputs"):
        exported(studied(tmp_path, population=[homes]), tmp_path, "gpkg")


def test_a_site_on_a_plan_alone_gets_no_place_on_the_earth(tmp_path):
    study = studied(tmp_path, crs="plan", sources=[source(fixed(), location=(300, 200))])
    with pytest.raises(InputError, match="no known place"):
        exported(study, tmp_path, "kmz")
    exported(study, tmp_path, "dxf")
    [point] = ezdxf.readfile(tmp_path / "hazmap.dxf").modelspace().query("POINT")
    assert tuple(point.dxf.location) == pytest.approx((300, 200, 0), abs=1e-3)
