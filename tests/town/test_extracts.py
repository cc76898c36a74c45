"""Every form of an extract gives the same town, and a broken one gives none."""

import bz2
import gzip
import itertools

import pytest
import shapely

from hazmap.inputs.errors import InputError
from hazmap.town.making import make_town, survey_extract
from hazmap.town.making.osm import features, opening, pbf, texts
from tests.town.extracts import Map, box, by_id, lonlat, made, saved, village, warnings_of

pytestmark = pytest.mark.slow


def backwards_and_twice(osm):
    elements = list(osm.elements())[::-1]
    return [*({**each, "tags": {}} for each in elements[::2]), *elements, *({**each, "tags": {}} for each in elements)]


def josm(osm):
    elements = list(osm.elements(sign=-1))
    house = next(each for each in elements if "building" in each["tags"])
    beside = [{**house, "id": 900, "action": "delete", "tags": {"building": "apartments", "building:levels": "9"}}]
    return osm.xml([*elements, *beside, {**beside[0], "id": 901, "action": "modify", "visible": "false"}])


FORMS = {
    "xml": lambda osm, _: osm.xml(),
    "gzip": lambda osm, _: gzip.compress(osm.xml()),
    "bzip2 in two streams": lambda osm, _: bz2.compress(osm.xml()[:500]) + bz2.compress(osm.xml()[500:]),
    "cp1251": lambda osm, _: osm.xml().decode().replace("UTF-8", "windows-1251").encode("cp1251"),
    "utf-16": lambda osm, _: osm.xml().decode().encode("utf-16"),
    "pbf": lambda osm, folder: osm.pbf(folder),
    "gzipped pbf": lambda osm, folder: gzip.compress(osm.pbf(folder)),
    "pbf with negative ids": lambda osm, folder: osm.pbf(folder, osm.elements(sign=-1)),
    "json": lambda osm, _: osm.json(),
    "json with a byte order mark": lambda osm, _: osm.json().decode().encode("utf-8-sig"),
    "xml in any order": lambda osm, _: osm.xml(backwards_and_twice(osm)),
    "json in any order": lambda osm, _: osm.json(backwards_and_twice(osm)),
    "xml geom": lambda osm, _: osm.xml(osm.elements("geom")),
    "json geom": lambda osm, _: osm.json(osm.elements("geom")),
    "josm": lambda osm, _: josm(osm),
}


@pytest.mark.parametrize(
    ("form", "name"),
    [*((form, None) for form in FORMS), *((form, "Берёзовка") for form in ("pbf", "json geom", "josm"))],
)
def test_each_form_gives_the_same_town(tmp_path, monkeypatch, form, name):
    monkeypatch.setattr(texts, "_STEP", 256)
    monkeypatch.setattr(texts, "_LONGEST_ELEMENT", 100_000)
    monkeypatch.setattr(pbf, "_SLICE_BYTES", 1)
    town = made(tmp_path, FORMS[form](village()[0], tmp_path), name=name)
    assert sorted(by_id(town)) == pytest.approx([2.5, 5, 22.5], rel=0.005)
    assert (town.about.name, town.table("roads")["name"].tolist()) == ("Берёзовка", ["Лесная улица"])
    assert town.about.data_date == (None if "pbf" in form else "2024-03-05")


@pytest.mark.parametrize("form", [Map.xml, Map.json])
def test_centres_stand_for_houses_of_one_size(tmp_path, form):
    osm, homes = village()
    town = made(tmp_path, form(osm, osm.elements("center")), people=60)
    assert by_id(town)[homes].tolist() == pytest.approx([10, 20, 30])
    assert "points" in warnings_of(town.about)


TIMED_OUT = 'runtime error: Query timed out in "query" at line 1 after 26 seconds.'
BROKEN = {
    "xml remark": (lambda osm, _: osm.xml(tail=f"<remark> {TIMED_OUT} </remark>"), "timed out"),
    "json remark": (lambda osm, _: osm.json(remark=TIMED_OUT), "timed out"),
    "xml cut between elements": (lambda osm, _: osm.xml().rpartition(b"<relation")[0], "breaks off"),
    "json cut in an element": (lambda osm, _: osm.json()[:-200], "breaks off"),
    "json cut before its remark": (lambda osm, _: osm.json()[:-1], "breaks off"),
    "gzip cut": (lambda osm, _: gzip.compress(osm.xml())[:-6], "breaks off"),
    "bzip2 cut": (lambda osm, _: bz2.compress(osm.xml())[:-6], "breaks off"),
    "pbf cut": (lambda osm, folder: osm.pbf(folder)[:-6], "breaks off"),
    "pbf spoiled": (lambda osm, folder: osm.pbf(folder)[:-20] + bytes(20), "damaged"),
    "a page of error": (lambda *_: b"<!DOCTYPE html><html>Too many requests</html>", "not an OpenStreetMap"),
    "geojson": (lambda *_: b'{"type": "FeatureCollection", "features": []}', "not an OpenStreetMap"),
    "nothing": (lambda *_: b"", "not an OpenStreetMap"),
    "no elements": (lambda *_: Map().xml(), "no houses and no streets"),
    "no nodes": (lambda osm, _: osm.json(e for e in osm.elements() if e["type"] == "way"), "out geom"),
    "a bad latitude": (lambda osm, _: osm.xml(tail='<node id="999" lat="95" lon="1"/>'), "damaged"),
}


@pytest.fixture(scope="module")
def old_town(tmp_path_factory):
    return made(tmp_path_factory.mktemp("old"), village()[0]).file.path.read_bytes()


@pytest.mark.parametrize("case", BROKEN)
def test_a_broken_extract_is_refused_and_the_old_town_stays(tmp_path, old_town, case):
    osm, (write, words) = village()[0], BROKEN[case]
    (tmp_path / "город.gpkg").write_bytes(old_town)
    with pytest.raises(InputError) as refusal:
        made(tmp_path, write(osm, tmp_path))
    assert words in refusal.value.text("en")
    assert (tmp_path / "город.gpkg").read_bytes() == old_town


def test_only_a_town_is_ever_replaced(tmp_path):
    extract, other = saved(tmp_path, village()[0]), saved(tmp_path, b"my own work", "houses.gpkg")
    for target in (extract, other):
        before = target.path.read_bytes()
        with pytest.raises(InputError, match=target.name):
            make_town(extract, target.path)
        assert target.path.read_bytes() == before


def test_progress_rises_and_any_error_in_it_cancels(tmp_path):
    extract, shares = saved(tmp_path, village()[0]), []
    make_town(
        extract,
        tmp_path / "a.gpkg",
        name="Берёзовка",
        progress=lambda stage, share: shares.append((stage.text("ru"), share)),
    )
    assert [share for _, share in shares] == sorted(share for _, share in shares)
    for last in (1, len(shares) // 2, len(shares) - 1):

        def cancel(stage, share, last=last, calls=itertools.count()):  # noqa: B008
            if next(calls) == last:
                raise RuntimeError("cancelled")

        with pytest.raises(RuntimeError, match="cancelled"):
            make_town(extract, tmp_path / "b.gpkg", name="Берёзовка", progress=cancel)
    assert sorted(path.name for path in tmp_path.iterdir()) == ["a.gpkg", "выгрузка"]


def test_scratch_files_avoid_a_cyrillic_folder(tmp_path_factory, monkeypatch):
    public = tmp_path_factory.mktemp("public")
    (own := public / "Иван").mkdir()
    monkeypatch.setattr(opening.tempfile, "tempdir", str(own))
    monkeypatch.setenv("PUBLIC", str(public))
    assert opening._ascii_folder() == str(public)


def test_nodes_are_found_in_groups_however_far_apart_their_ids(tmp_path, monkeypatch):
    monkeypatch.setattr(features, "_IDS_IN_PAGE", 4)
    monkeypatch.setattr(features, "_PAGES_AT_ONCE", 1)
    assert sorted(by_id(made(tmp_path, village()[0], name="Берёзовка"))) == pytest.approx([2.5, 5, 22.5], rel=0.005)


def test_too_much_ground_is_refused_but_a_part_of_it_is_not(tmp_path, monkeypatch):
    osm, _ = village((-3000, -3000, 90_000, 3000))
    osm.houses(80_000, 0, 30)
    monkeypatch.setattr(features, "MOST_FEATURES", 20)
    with pytest.raises(InputError, match="Name a settlement"):
        made(tmp_path, osm)
    assert made(tmp_path, osm, name="Берёзовка").counts["buildings"] == 3


def region():
    osm = Map((-5000, -5000, 70_000, 5000))
    osm.boundary(4, "Северная область", -9000, -9000, 99_000, 9000)
    osm.boundary(3, "Северо-Западный федеральный округ", -9500, -9500, 99_500, 9500)
    places = {}
    for x, name, district in ((0, "Берёзовка", "Западный район"), (60_000, "Березовка", "Восточный район")):
        osm.boundary(6, district, x - 8000, -8000, x + 25_000, 8000)
        places[x] = osm.node(x, 0, place="village", name=name, population=10 + x // 6000)
        osm.houses(x, 0, 4)
    osm.node(15_000, 0, place="hamlet", name="Горки", name__en="Gorki", population=6)
    osm.houses(15_000, 0, 2)
    return osm, places


def test_namesakes_are_listed_with_their_districts_and_chosen_by_id(tmp_path):
    osm, places = region()
    with pytest.raises(InputError) as refusal:
        made(tmp_path, osm, name="БЕРЕЗОВКА")
    assert all(word in refusal.value.text("ru") for word in ("Западный район", "Восточный район", *places.values()))
    town = made(tmp_path, osm, name=places[0])
    assert by_id(town).tolist() == pytest.approx([2.5] * 4 + [3] * 2, rel=0.005)
    assert (town.about.region, town.about.federal_district) == ("Северная область", "Северо-Западный федеральный округ")
    assert town.table("municipalities")["name"].tolist() == ["Западный район"]
    assert [town.coverage.contains(shapely.Point(lonlat(x, 0))) for x in (-6000, 20_000, 22_000)] == [
        False,
        True,
        False,
    ]


@pytest.mark.parametrize("name", ["gorki", " д. Горки "])
def test_a_settlement_answers_to_its_other_names(tmp_path, name):
    assert made(tmp_path, region()[0], name=name).about.name == "Горки"


def test_a_box_picks_the_ground_and_the_namesake(tmp_path):
    osm, part = region()[0], box(59_000, -1000, 61_000, 1000)
    town = made(tmp_path, osm, name="Берёзовка", box=part)
    assert by_id(town).tolist() == pytest.approx([5] * 4, rel=0.005)
    assert town.coverage.bounds == pytest.approx(part)
    for wrong in (box(0, 20_000, 1000, 21_000), part[::-1]):
        with pytest.raises(InputError, match="west, south, east"):
            made(tmp_path, osm, box=wrong)
    with pytest.raises(InputError, match="Did you mean Горки"):
        made(tmp_path, osm, name="Горка")


def test_a_survey_lists_each_settlement_once(tmp_path):
    osm, _ = village()
    osm.area(2000, -500, 9000, 500, place="town", name="Заречный", population="12 000")
    survey = survey_extract(saved(tmp_path, osm))
    found = [(each.name, each.kind, each.population, each.is_whole) for each in survey.settlements]
    assert found == [("Берёзовка", "village", 30, True), ("Заречный", "town", 12_000, False)]
    assert survey.bounds == pytest.approx(osm.bounds)


def test_roads_that_trail_out_do_not_widen_the_coverage(tmp_path):
    osm, _ = village(bounds=None)
    osm.way([(0, 0), (9000, 9000)], highway="primary")
    osm.node(-7000, 0, highway="bus_stop", name="Дальняя")
    assert shapely.box(*box(-150, -150, 150, 150)).contains(made(tmp_path, osm).coverage)


def test_an_extract_cut_along_a_border_does_not_cover_the_corners_of_its_box(tmp_path):
    osm, _ = village()
    osm.houses(-1000, 500, 30, 2)
    border = osm.way([(-2900, 0), (0, -2900), (2900, 0), (0, 2900), (-2900, 0)])
    osm.relation([border], type="boundary", boundary="administrative", admin_level=4, name="Область")
    coverage = made(tmp_path, osm).coverage
    assert [coverage.contains(shapely.Point(lonlat(x, x))) for x in (1000, 2500)] == [True, False]
    of_overpass = osm.xml().replace(b"<osm ", b'<osm generator="Overpass API 0.7" ')
    assert made(tmp_path, of_overpass).coverage.contains(shapely.Point(lonlat(2500, 2500)))


def test_any_text_in_a_tag_is_read(tmp_path):
    osm, _ = village()
    osm.way([(0, 0), (0, 99)], highway="path", name="Ти\0хая", note="я" * 5000)
    assert made(tmp_path, osm.json()).table("paths")["name"].tolist() == ["Ти хая"]
