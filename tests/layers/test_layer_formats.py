"""Each format, written by GDAL, by ezdxf or by hand, gives back what was put in."""

import struct
import zipfile
import zlib

import ezdxf
import geopandas as gpd
import numpy as np
import pytest
import shapely

from hazmap.exposure.population import open_layer
from hazmap.inputs.errors import InputError
from hazmap.inputs.files import Folder
from hazmap.layers.opening.texts import settle_encoding
from hazmap.layers.raster.geotiff import Window, open_raster
from hazmap.layers.vector.shapes import read_features
from hazmap.site.layers import PopulationLayer

NAMES = ["Школа на проспекте", "Детский сад «Росинка»"]
UTM = "EPSG:32637"
HOUSES = [shapely.box(500_000, 6_500_000, 500_010, 6_500_010), shapely.box(500_020, 6_500_000, 500_050, 6_500_010)]
pytestmark = pytest.mark.filterwarnings("ignore")


def read(path, field, **keys):
    return read_features(Folder(path.parent).open(path.name), PopulationLayer(path=path.name, **keys), field)


def people(path, **keys):
    return open_layer(Folder(path.parent).open(path.name), PopulationLayer(path=path.name, **keys))


def refusal(work, *args, **keys):
    with pytest.raises(InputError) as caught:
        work(*args, **keys)
    return caught.value.message.key.removeprefix("error.")


def codes(layer):
    return [notice.code for notice in layer.notices]


def town(crs=UTM):
    return gpd.GeoDataFrame({"имя": NAMES, "люди": [12, 30]}, geometry=HOUSES, crs=crs)


def zipped(folder):
    with zipfile.ZipFile(path := folder.with_suffix(".zip"), "w") as archive:
        for part in folder.iterdir():
            archive.write(part, f"Город/{part.name}")
    return path


def written(folder, name, text, encoding="utf-8"):
    (folder / name).write_bytes(text.encode(encoding))
    return folder / name


@pytest.mark.parametrize("encoding", ["cp1251", "cp866"])
@pytest.mark.parametrize("label", [None, "ANSI {}", "UTF-8", "1252", "ISO-8859-1"])
def test_shapefile_with_a_missing_odd_or_false_cpg(tmp_path, encoding, label):
    (folder := tmp_path / "in").mkdir()
    town().to_file(folder / "a.shp", encoding=encoding)
    (folder / "a.cpg").write_text(label.format(encoding[2:])) if label else (folder / "a.cpg").unlink()
    for path in (folder / "a.shp", zipped(folder)):
        features = read(path, "имя")
        assert features.names()[0] == NAMES[0]
        assert ("guessed_encoding" in codes(features)) == (label != "ANSI {}")


@pytest.mark.parametrize(
    ("suffix", "part", "rows"), [("shp", "dbf", [0]), ("shp", "dbf", [0, 1, 1]), ("tab", "dat", [0])]
)
def test_a_table_that_has_lost_or_gained_rows_is_refused(tmp_path, suffix, part, rows):
    houses = gpd.GeoDataFrame({"n": [12, 30]}, geometry=HOUSES, crs=UTM)
    houses.to_file(tmp_path / f"a.{suffix}")
    houses.iloc[rows].to_file(tmp_path / f"b.{suffix}", index=False)
    (tmp_path / f"b.{part}").replace(tmp_path / f"a.{part}")
    assert refusal(read, tmp_path / f"a.{suffix}", "n") == "out_of_step"


def test_a_shapefile_with_russian_numbers_a_deleted_row_and_cut_letters(tmp_path):
    columns = {"имя": ["DELETED", *NAMES, "x"], "люди": [7, 1200.5, 3.25, None], "этажи": [1, 2, 3, 4]}
    gpd.GeoDataFrame(columns, geometry=HOUSES * 2, crs=UTM).to_file(path := tmp_path / "a.shp")
    dbf = path.with_suffix(".dbf").read_bytes()
    changes = {b" DELETED": b"*DELETED", b" 1200.": b"1 200,", b"3.25": b"3,25"}
    changes |= {word.encode(): word.encode()[:-1] + end for word, end in (("те", b" "), ("жи", b"\0"))}
    for old, new in changes.items():
        dbf = dbf.replace(old, new)
    path.with_suffix(".dbf").write_bytes(dbf)
    features = read(path, "имя")
    assert features.names() == ["Школа на проспект\ufffd", NAMES[1], "x"]
    np.testing.assert_equal(features.with_field("люди", "field").numbers(), [1200.5, 3.25, np.nan])


@pytest.mark.parametrize("suffix", ["tab", "mif"])
@pytest.mark.parametrize("charset", [b"WindowsCyrillic", b"Neutral", b"WindowsLatin1"])
def test_mapinfo(tmp_path, suffix, charset):
    (folder := tmp_path / "in").mkdir()
    town().to_file(path := folder / f"дома.{suffix}", driver="MapInfo File", layer_options={"ENCODING": "CP1251"})
    assert b"WindowsCyrillic" in path.read_bytes()
    path.write_bytes(path.read_bytes().replace(b"WindowsCyrillic", charset))
    for each in (path, zipped(folder)):
        features = read(each, "имя")
        assert features.names() == NAMES
        assert features.with_field("люди", "field").numbers().tolist() == [12, 30]
        assert shapely.area(features.shapes) == pytest.approx([100, 300], rel=0.01)
        assert features.centre.lon == pytest.approx(39, abs=0.001)
        assert ("guessed_encoding" in codes(features)) == (charset != b"WindowsCyrillic")


MIF = """Version 300
Charset "WindowsCyrillic"
Delimiter ";"
CoordSys NonEarth Units "m" Bounds (0, 0) (9000000, 9000000)
Columns 2
  имя Char(20)
  люди Integer
Data
Point 500000 6500000
None
Point 500100 6500000
"""


def test_mif_needs_a_crs_for_non_earth_and_takes_no_text_for_zero(tmp_path):
    path = written(tmp_path, "a.mif", MIF, "cp1251")
    assert refusal(read, path, "люди", crs=UTM) == "mapinfo_incomplete"
    written(tmp_path, "a.mid", '"а;б";5\n"в";6\n"г";\n', "cp1251")
    assert refusal(read, path, "люди") == "non_earth"
    features = read(path, "люди", crs=UTM)
    np.testing.assert_equal(features.numbers(), [5, np.nan])
    assert codes(features) == ["missing_geometry"]
    written(tmp_path, "a.mid", '"а";5\n"в";6\n"г";много\n', "cp1251")
    assert refusal(people, path, field="люди", crs=UTM) == "text_for_number"
    written(tmp_path, "a.mid", '"а";5\n', "cp1251")
    assert refusal(read, path, "люди", crs=UTM) == "mid_out_of_step"


@pytest.mark.parametrize(
    "body", ['Open Table "b" Hide\nCreate View a As Select * From b', 'File "b.tif"\nType "RASTER"']
)
def test_a_tab_that_names_other_files_is_refused(tmp_path, body):
    assert refusal(read, written(tmp_path, "a.tab", f"!table\n!version 300\n{body}\n"), "a") == "layer_names_file"


def kml(body, head=""):
    return f'<?xml version="1.0" encoding="UTF-8"?>{head}<kml xmlns="urn:kml"><Document>{body}</Document></kml>'


def placemark(name, value):
    data = f'<ExtendedData><Data name="люди"><value>{value}</value></Data></ExtendedData>'
    return f"<Placemark><name>{name}</name>{data}<Point><coordinates> 39.9, 59.2,0 </coordinates></Point></Placemark>"


def test_kml_folders_links_and_entities(tmp_path):
    link = "<NetworkLink><Link><href>b.kml</href></Link></NetworkLink>"
    written(tmp_path, "b.kml", kml(placemark("чужой", 1000)))
    folders = [f"<Folder><name>{name}</name>{placemark(name, 7 + n)}</Folder>" for n, name in enumerate(NAMES)]
    path = written(tmp_path, "a.kml", kml("".join(folders) + link))
    assert read(path, "люди").numbers().tolist() == [7, 8]
    assert codes(read(path, "люди")) == ["links_not_followed", "joined_folders"]
    assert read(path, "name", layer=NAMES[1]).names() == NAMES[1:]
    entity = kml(placemark("&a;", 1), '<!DOCTYPE kml [<!ENTITY a "aaaa">]>')
    assert refusal(read, written(tmp_path, "c.kml", entity, "utf-16"), "name") == "xml_entities"
    assert refusal(read, written(tmp_path, "d.kml", kml("<Folder>" * 200)), "name") == "layer_too_large"
    assert refusal(read, written(tmp_path, "e.kml", kml("<Placemark/>")), "name") == "no_shapes"


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("name", ["a.kml", "a.kmz", "a.mif", "a.tab"])
def test_random_layers_come_back_from_gdal(tmp_path, name, seed):
    random = np.random.default_rng(seed)
    centres = shapely.points(random.uniform(30, 60, (20, 2)))
    shapes = shapely.difference(shapely.buffer(centres, 0.2, quad_segs=2), shapely.buffer(centres, 0.1, quad_segs=2))
    words = ["".join(random.choice(list("оеаинтСР<&,;'\"\\"), 12)) for _ in shapes]
    words = [word.replace("\\", "/") for word in words] if name == "a.mif" else words
    numbers = random.integers(0, 10_000, len(shapes))
    options = (
        {"driver": "LIBKML"} if "km" in name else {"driver": "MapInfo File", "layer_options": {"ENCODING": "CP1251"}}
    )
    gpd.GeoDataFrame({"word": words, "n": numbers}, geometry=shapes, crs=4326).to_file(tmp_path / name, **options)
    features = read(tmp_path / name, "word")
    assert features.names() == words
    assert features.with_field("n", "field").numbers().tolist() == numbers.tolist()
    assert shapely.area(shapely.symmetric_difference(features.shapes, shapes)).max() < 1e-5


@pytest.mark.parametrize(("version", "encoding"), [("R2000", "cp1251"), ("R2000", "cp1252"), ("R2018", "utf-8")])
def test_dxf_outlines_take_their_labels(tmp_path, version, encoding):
    drawing = ezdxf.new(version)
    # In cp1252, ezdxf writes Russian letters as \U+ escapes.
    drawing.encoding = encoding
    space, layer = drawing.modelspace(), {"layer": "Здания"}
    for name, house in zip(NAMES, HOUSES, strict=True):
        space.add_lwpolyline(house.exterior.coords[:-1], close=True, dxfattribs=layer)
        space.add_text(name.split()[0], dxfattribs=layer | {"insert": house.centroid.coords[0]})
        space.add_hatch(dxfattribs=layer).paths.add_polyline_path(house.exterior.coords[:-1])
    space.add_circle((500_100, 6_500_000), 10, dxfattribs=layer)
    space.add_line((0, 0), (1, 1))
    drawing.saveas(path := tmp_path / "a.dxf")
    path.write_bytes(b"  \r\n".join(path.read_bytes().splitlines()))
    assert refusal(read, path, "text") == "choose_layer"
    assert refusal(read, path, "text", layer="здания") == "layer_without_crs"
    features = read(path, "text", layer="Здания", crs=UTM)
    assert features.texts() == ["Школа", "Детский", ""]
    assert shapely.area(features.shapes) == pytest.approx([100, 300, 100 * np.pi], rel=1e-3)


@pytest.mark.parametrize("fmt", ["asc", "bin"])
@pytest.mark.parametrize(
    ("version", "true", "declared", "warns"),
    [
        ("R12", "cp1251", "ANSI_1251", False),
        ("R2000", "cp1251", "ANSI_1251", False),
        ("R2000", "cp866", "DOS866", False),
        ("R2018", "utf-8", "ANSI_1251", False),
        ("R2000", "cp866", "ANSI_1251", True),
        ("R2000", "cp1251", "DOS866", True),
        ("R2000", "cp1251", "ANSI_1252", True),
    ],
)
def test_dxf_as_text_or_binary_under_a_true_or_false_code_page(tmp_path, fmt, version, true, declared, warns):
    drawing = ezdxf.new(version)
    drawing.modelspace().add_polyline2d(HOUSES[1].exterior.coords[:-1], close=True)
    drawing.modelspace().add_text("LABEL", dxfattribs={"insert": HOUSES[1].centroid.coords[0]})
    drawing.saveas(path := tmp_path / "a.dxf", fmt=fmt)
    path.write_bytes(
        path.read_bytes().replace(b"ANSI_1252", declared.encode()).replace(b"LABEL", NAMES[0].encode(true))
    )
    features = read(path, "text", crs=UTM)
    assert (features.texts(), codes(features)) == (NAMES[:1], ["guessed_encoding"] * warns)
    assert features.shapes[0].equals(HOUSES[1])
    assert codes(read(path, "text", crs=UTM, encoding=true)) == []


def test_a_dxf_in_utf8_with_a_cut_letter_is_not_read_in_its_code_page(tmp_path):
    drawing = ezdxf.new("R2018")
    for text in (NAMES[0], "CUT"):
        drawing.modelspace().add_text(text, dxfattribs={"insert": (500_000, 6_500_000)})
    drawing.saveas(path := tmp_path / "a.dxf")
    path.write_bytes(path.read_bytes().replace(b"ANSI_1252", b"ANSI_1251").replace(b"CUT", "да".encode()[:-1]))
    features = read(path, "text", crs=UTM)
    assert (features.texts(), codes(features)) == ([NAMES[0], "д\ufffd"], ["guessed_encoding"])


@pytest.mark.parametrize(("true", "charset"), [("cp866", "WindowsCyrillic"), ("cp1251", "CodePage866")])
def test_mif_under_a_false_charset(tmp_path, true, charset):
    path = written(tmp_path, "a.mif", MIF.replace("WindowsCyrillic", charset), true)
    written(tmp_path, "a.mid", '"Школа";5\n"";6\n"Больница";7\n', true)
    features = read(path, "имя", crs=UTM)
    assert (features.names(), codes(features)[0]) == (["Школа", "Больница"], "guessed_encoding")


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("5\u00a0кг ——— «да» ………", "cp1251"),
        ("Київ, Ґава, вулиця Шевченка", "cp1251"),
        ("╔══╦══╗ Школа └─┴─┘ Больница", "cp866"),
        ("dit\u00a0«été», Größe", "cp1252"),
        ("Σχολείο", "cp1253"),
    ],
)
def test_a_true_code_page_is_not_overruled(text, encoding):
    assert settle_encoding(text.encode(encoding), None, encoding) == (encoding, [])


def field(number, value):
    """A protobuf field: a whole number, bytes, or a list of whole numbers."""

    def varint(n):
        return bytes([n]) if n < 128 else bytes([n & 127 | 128]) + varint(n >> 7)

    if isinstance(value, int):
        return varint(number << 3) + varint(value)
    content = value if isinstance(value, bytes) else b"".join(map(varint, value))
    return varint(number << 3 | 2) + varint(len(content)) + content


def steps(numbers):
    return [2 * step if step >= 0 else -2 * step - 1 for step in np.diff(numbers, prepend=0).tolist()]


def blob(kind, content):
    body = field(2, len(content)) + field(3, zlib.compress(content))
    header = field(1, kind) + field(3, len(body))
    return struct.pack(">I", len(header)) + header + body


def test_osm_pbf(tmp_path):
    house = shapely.box(39, 59, 39.002, 59.001)
    lon, lat = np.round(np.array(house.exterior.coords[:-1]).T * 1e7).astype(int)
    words = ["", "building", "apartments", "name", NAMES[0], "building:levels", "9"]
    nodes = field(2, field(1, steps([1, 2, 3, 4])) + field(8, steps(lat)) + field(9, steps(lon)))
    way = field(3, field(1, 7) + field(2, [1, 3, 5]) + field(3, [2, 4, 6]) + field(8, steps([1, 2, 3, 4, 1])))
    block = field(1, b"".join(field(1, word.encode()) for word in words)) + field(2, nodes) + field(2, way)
    head = blob(b"OSMHeader", field(4, b"OsmSchema-V0.6") + field(4, b"DenseNodes"))
    (path := tmp_path / "extract").write_bytes(head + blob(b"OSMData", block))
    features = read(path, "name", layer="buildings")
    assert features.names() == NAMES[:1]
    assert features.with_field("building:levels", "field").numbers().tolist() == [9]
    assert shapely.hausdorff_distance(features.shapes[0], house) < 1e-9
    path.write_bytes(path.read_bytes()[:-20])
    assert refusal(read, path, "name", layer="buildings") == "damaged_layer"


def osm(folder):
    """Equal squares along a parallel, the ways before their nodes and with an editor's negative ids."""
    tags = [
        {"building": "apartments", "building:levels": "9"},
        {"building": "yes"},
        {"building": "garages", "building:levels": "1"},
        {"building": "yes", "amenity": "school", "name": NAMES[0]},
        {"highway": "primary", "name": "Кольцо"},
        {"boundary": "administrative", "admin_level": "9", "name": "Заречье", "place": "village"},
        {"boundary": "administrative", "admin_level": "6", "name": "Город"},
    ]
    ways, nodes = [], []
    for index, own in enumerate(tags):
        corners = shapely.box(39 + index / 100, 59, 39.001 + index / 100, 59.001).exterior.coords[:-1]
        ids = [-(index * 4 + corner + 1) for corner in range(4)]
        nodes += [f'<node id="{n}" lon="{x}" lat="{y}"/>' for n, (x, y) in zip(ids, corners, strict=True)]
        inner = [f'<nd ref="{n}"/>' for n in [*ids, ids[0]]] + [f'<tag k="{k}" v="{v}"/>' for k, v in own.items()]
        ways.append(f'<way id="{-index - 1}">{"".join(inner)}</way>')
    ways.append(ways[0].replace('id="-1"', 'id="77" action="delete"'))
    nodes.append('<node id="5" lon="39.0305" lat="59.0005"><tag k="amenity" v="school"/></node>')
    village = '<tag k="place" v="village"/><tag k="name" v="Заречье"/><tag k="population" v="640"/>'
    nodes.append(f'<node id="6" lon="39.0505" lat="59.0005">{village}</node>')
    return written(folder, "a.osm", f'<osm version="0.6">{"".join(ways + nodes)}</osm>')


@pytest.mark.slow
def test_osm_layers(tmp_path):
    path = osm(tmp_path)
    assert refusal(read, path, "name") == "choose_layer"
    assert refusal(read, path, "name", layer="railways") == "empty_theme"
    expected = {"schools": NAMES[0], "roads": "Кольцо", "districts": "Заречье", "districts_6": "Город"}
    for layer, name in expected.items():
        assert read(path, "name", layer=layer).names() == [name]


def test_a_village_mapped_twice_is_listed_once_with_its_people(tmp_path):
    features = read(osm(tmp_path), "population", layer="settlements")
    assert (features.numbers().tolist(), features.shapes[0].geom_type) == ([640], "MultiPolygon")


def test_osm_homes_share_a_total_by_their_levels(tmp_path):
    layer = people(osm(tmp_path), layer="buildings", total_people=1000)
    assert sorted(layer.people) == pytest.approx([0, 0, 100, 900])
    assert codes(layer) == ["estimated_population"] * 3


def test_a_total_is_shared_by_floor_area(tmp_path):
    town().assign(floors=[9, None], wrong=[1, 1975]).to_file(path := tmp_path / "a.gpkg")
    assert people(path, total_people=400).people == pytest.approx([100, 300])
    assert people(path, total_people=400, storeys_field="floors").people == pytest.approx([300, 100])
    assert refusal(people, path, total_people=400, storeys_field="wrong") == "impossible_storeys"
    assert refusal(people, path, total_people=400, field="люди") == "not_beside"
    assert refusal(people, path, field="люди", storeys_field="floors") == "needs_together"


def test_a_table_is_a_layer_whose_rows_are_its_lines(tmp_path):
    path = written(tmp_path, "a.csv", "Список домов\n\nшир;дол;люди\n59,2;39,9;5\n59,3;39,9;-7\n")
    with pytest.raises(InputError, match=r"\b5\b"):
        people(path, field="люди", east_field="дол", north_field="шир", crs="EPSG:4326")


def test_geojson_in_a_code_page_says_so(tmp_path):
    features = read(written(tmp_path, "a.geojson", town().to_json(ensure_ascii=False), "cp1251"), "имя")
    assert (features.names(), codes(features)) == (NAMES, ["guessed_encoding"])


def test_geojson_with_an_old_crs_member(tmp_path):
    town().to_file(path := tmp_path / "a.geojson")
    assert read(path, "имя").crs.to_epsg() == 32637


@pytest.mark.parametrize("seed", range(5))
def test_random_ascii_grids_loose_and_zipped(tmp_path, seed):
    random = np.random.default_rng(seed)
    height, width = random.integers(1, 9, 2)
    values = np.where(random.random((height, width)) < 0.2, -9999, random.random((height, width)) * 100)
    body = "".join(f"{value}{random.choice([' ', chr(10), '  '])}" for value in values.ravel())
    head = f"NCOLS {width}\nnrows {height}\nxllcenter 39.5\nyllcorner 59\ncellsize 1\nNODATA_value -9999\n"
    (folder := tmp_path / "in").mkdir()
    written(folder, "notes.pdf", "%PDF-1.4")
    for path in (written(folder, "a.asc", head + body), zipped(folder)):
        raster = open_raster(Folder(path.parent).open(path.name), "EPSG:4326")
        assert raster.to_map == (1, 0, 39, 0, -1, 59 + height)
        np.testing.assert_equal(raster.read(Window(0, 0, width, height)), np.where(values < 0, np.nan, values))
    assert refusal(people, written(folder, "long.asc", f"{head}{body} 1"), crs="EPSG:4326") == "grid_size"
    worded = written(folder, "word.asc", head + " ".join([*body.split()[:-1], "1x"]))
    assert refusal(people, worded, crs="EPSG:4326") == "damaged_layer"


@pytest.mark.parametrize(
    ("name", "units", "warns"),
    [("gpw_density", "count", True), ("gpw_density", "per_km2", False), ("rus_ppp_2020", "per_km2", True)],
)
def test_a_name_that_contradicts_the_units_warns(tmp_path, name, units, warns):
    path = written(tmp_path, f"{name}.asc", "ncols 1\nnrows 1\nxllcorner 39\nyllcorner 59\ncellsize 0.1\n5\n")
    layer = people(path, crs="EPSG:4326", units=units)
    tally = layer.tally(np.array([shapely.box(39, 59, 39.1, 59.1)]), layer.raster.crs)
    assert ("doubtful_units" in codes(tally)) == warns
