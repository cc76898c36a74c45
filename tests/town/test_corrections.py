"""Correcting a town, the sample town, and the command."""

import geopandas as gpd
import pyogrio
import pytest
import shapely
from typer.testing import CliRunner

from hazmap.cli import app
from hazmap.inputs.errors import InputError
from hazmap.inputs.files import InputFile
from hazmap.samples import samples_root
from hazmap.town.making import correct_residents, replace_layer, sample_town, set_total
from hazmap.town.reading import open_town
from tests.helpers import HOME, local_crs
from tests.town.extracts import Map, by_id, lonlat, made, saved, village, warnings_of

pytestmark = pytest.mark.slow


def near(expected):
    return pytest.approx(expected, rel=0.005)


def own_layer(folder, *shapes, **columns):
    gpd.GeoDataFrame(columns, geometry=list(shapes), crs=local_crs(HOME)).to_file(folder / "свой.gpkg")
    return InputFile(folder / "свой.gpkg", "свой.gpkg")


@pytest.mark.parametrize("house", ["w2", "ул. лесная, д. 1", "Берёзовка, Лесная улица, 1", lonlat(-101, -99)])
def test_a_corrected_house_moves_the_total_and_no_other_house(tmp_path, house):
    osm, homes = village()
    about = correct_residents(file := made(tmp_path, osm).file, house, 12)
    assert by_id(open_town(file))[homes].tolist() == near([12, 5, 22.5])
    assert by_id(open_town(file), "basis")[homes[0]] == "corrected"
    assert about == open_town(file).about
    assert about.assumptions.residents == near({"corrected": 12, "population_tag": 27.5})


def test_a_total_can_be_given_later_and_keeps_corrections(tmp_path):
    osm, homes = village(population="")
    osm.node(2000, 0, place="hamlet", name="Горки", population=8)
    homes += [osm.house(2000, 20), osm.house(-2000, 0)]
    file = made(tmp_path, osm, name="Берёзовка").file
    with pytest.raises(InputError, match="number of residents first"):
        correct_residents(file, homes[0], 3)
    assert warnings_of(set_total(file, 60)) == set()
    assert by_id(open_town(file))[homes].tolist() == near([5, 10, 45, 8, 5])
    correct_residents(file, homes[0], 7)
    set_total(file, 40)
    assert by_id(open_town(file))[homes].tolist() == near([7, 6, 27, 8, 3])


def test_a_correction_keeps_what_was_added_in_a_gis(tmp_path):
    file = made(tmp_path, village()[0]).file
    buildings = pyogrio.read_dataframe(file.path, layer="buildings").assign(warden="Петров")
    pyogrio.write_dataframe(buildings, file.path, layer="buildings")
    set_total(file, 60)
    assert by_id(open_town(file), "warden").tolist() == ["Петров"] * 3
    assert by_id(open_town(file)).sum() == pytest.approx(60)


def test_schools_come_from_a_table(tmp_path):
    file = made(tmp_path, village()[0]).file
    table = saved(
        tmp_path, "Название;Учеников;lon;lat\nШкола № 5;1 200;{};{}\n".format(*HOME).encode("cp1251"), "ш.csv"
    )
    assert "unused_input" in [notice.code for notice in replace_layer(file, "schools", table, {"name": "Название"})[1]]
    about, _ = replace_layer(file, "schools", table, {"name": "Название", "people": "учеников"})
    assert open_town(file).table("schools")[["name", "people"]].to_numpy().tolist() == [["Школа № 5", 1200]]
    assert about.assumptions.own_layers == {"schools": "ш.csv"}
    assert by_id(open_town(file)).sum() == pytest.approx(30)


def test_own_buildings_bring_their_residents_or_share_the_figure(tmp_path):
    file, shapes = made(tmp_path, village()[0]).file, (shapely.box(0, 0, 10, 20), shapely.Point(100, 100))
    replace_layer(file, "buildings", own_layer(tmp_path, *shapes, storeys=[2, None]))
    assert by_id(open_town(file)).tolist() == near([24, 6])
    replace_layer(file, "buildings", own_layer(tmp_path, *shapes, жители=[7, 11]), {"residents": "жители"})
    with pytest.raises(InputError, match="wipe them out"):
        set_total(file, 100)
    assert by_id(open_town(file)).tolist() == [7, 11]
    assert not open_town(file).coverage.contains(shapely.Point(lonlat(2000, 0)))


def test_own_districts_are_parted_and_own_lines_are_split(tmp_path):
    file = made(tmp_path, village()[0]).file
    districts = own_layer(tmp_path, shapely.box(0, 0, 300, 100), shapely.box(200, 0, 400, 100), name=["А", "Б"])
    assert [notice.code for notice in replace_layer(file, "districts", districts)[1]] == ["repaired_geometry"]
    assert open_town(file).table("districts").to_crs(local_crs(HOME)).area.tolist() == near([20_000] * 2)
    replace_layer(file, "roads", own_layer(tmp_path, shapely.MultiLineString([[(0, 0), (9, 0)], [(0, 5), (9, 5)]])))
    assert open_town(file).counts["roads"] == 2


def test_a_refused_correction_changes_nothing(tmp_path):
    file, point = made(tmp_path, village()[0]).file, shapely.Point(0, 0)
    correct_residents(file, "w2", 12)
    before, sample = file.path.read_bytes(), InputFile(samples_root() / "layers" / "schools.gpkg", "schools.gpkg")
    refusals = {
        "no building": lambda: correct_residents(file, "Лесная, 99", 3),
        "no building at": lambda: correct_residents(file, lonlat(900, 0), 3),
        "from 0": lambda: correct_residents(file, "w2", float("nan")),
        "from 1": lambda: set_total(file, 0),
        "leaves nobody": lambda: set_total(file, 10),
        "Did you mean schools": lambda: replace_layer(file, "school", own_layer(tmp_path, point)),
        "which column": lambda: replace_layer(file, "schools", own_layer(tmp_path, point, title=["А"])),
        "takes polygons": lambda: replace_layer(file, "districts", own_layer(tmp_path, point, name=["А"])),
        "impossible": lambda: replace_layer(file, "shelters", own_layer(tmp_path, point, name=["А"], capacity=[-1])),
        "lies far": lambda: replace_layer(file, "schools", own_layer(tmp_path, shapely.Point(2e5, 0), name=["А"])),
        "invented": lambda: replace_layer(file, "schools", sample),
    }
    for words, correct in refusals.items():
        with pytest.raises(InputError, match=words):
            correct()
    file.path.with_name("город.gpkg-journal").write_bytes(bytes(9))
    with pytest.raises(InputError, match="open for editing"):
        set_total(file, 100)
    assert file.path.read_bytes() == before
    assert not list(tmp_path.glob(".hazmap-*"))


def test_the_sample_town_has_the_people_of_the_sample_layers(tmp_path):
    about = sample_town(tmp_path / "a.gpkg")
    town = open_town(InputFile(tmp_path / "a.gpkg", "a.gpkg"))
    assert (about.name, about.is_invented, about.credit) == ("Выдумкино", True, "")
    assert by_id(town).sum() == pyogrio.read_dataframe(samples_root() / "layers" / "houses.gpkg")["residents"].sum()
    addressed = town.table("buildings").dropna(subset="house_number")
    assert len(addressed) > 1000
    assert not addressed.duplicated(["street", "house_number"]).any()


def test_the_command_lists_makes_and_corrects(tmp_path, monkeypatch):
    def run(*arguments, code=0):
        result = CliRunner().invoke(app, ["town", *arguments])
        assert result.exit_code == code, result.output
        return result.output

    monkeypatch.chdir(tmp_path)
    saved(tmp_path, village(population="")[0])
    assert "Берёзовка, n1 (village" in run("выгрузка", "--list")
    assert "hazmap town г.gpkg --people N" in run("выгрузка", "--name", "березовка", "--out", "г.gpkg")
    assert "Всего жителей: 48." in run("г.gpkg", "--people", "48", "--lang", "ru")
    assert "from 48 to 54" in run("г.gpkg", "--house", "Лесная 1", "--residents", "10")
    own_layer(tmp_path, shapely.Point(0, 0), title=["Клуб"])
    assert "shelters 1" in run("г.gpkg", "--replace", "shelters=свой.gpkg", "--field", "name=title")
    assert "--name" in run("г.gpkg", "--name", "Горки", code=2)
    assert "not a box" in run("выгрузка", "--box", "1,2,3", code=2)
    assert "whole number" in run("выгрузка", "--people", "1,5", code=2)


def test_a_village_with_only_streets_gets_its_people_with_the_users_buildings(tmp_path):
    osm = Map()
    osm.node(0, 0, place="village", name="Горки", population=12)
    osm.way([(-200, 20), (200, 20)], highway="residential")
    with pytest.raises(InputError, match="no mapped homes"):
        made(tmp_path, osm, name="Горки", people=12)
    town = made(tmp_path, osm, name="Горки")
    assert (town.knows_residents, town.counts["roads"]) == (False, 1)
    replace_layer(town.file, "buildings", own_layer(tmp_path, shapely.box(0, 0, 10, 20), shapely.box(50, 0, 60, 10)))
    assert by_id(open_town(town.file)).tolist() == near([8, 4])


def test_a_total_with_a_point_for_its_thousands_is_refused(tmp_path):
    with pytest.raises(InputError, match="not a whole number"):
        set_total(made(tmp_path, village()[0]).file, 1.400)
