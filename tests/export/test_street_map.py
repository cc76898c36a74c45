"""The street map's contents, and its drawing on paper. Places on the made-up town's lattice are known beforehand."""

import math

import geopandas as gpd
import numpy as np
import pytest
import shapely
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.colors import to_rgb
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import TextPath

import hazmap
from hazmap.export.report.contents import ReportContents
from hazmap.export.report.maps import themes
from hazmap.export.report.maps.backdrop import Backdrop
from hazmap.export.report.maps.canvas import Canvas
from hazmap.export.report.maps.labels import Labels
from hazmap.export.report.maps.street_names import name_streets
from hazmap.export.report.maps.streets import PIXEL_MM
from hazmap.export.report.sections.maps import maps
from hazmap.export.street_map.features import street_map
from hazmap.export.street_map.style import COATS, LETTERINGS
from hazmap.export.web_map.colours import POPULATION
from hazmap.export.web_map.document import map_html
from hazmap.geo.frame import Frame
from hazmap.inputs.errors import InputError
from hazmap.inputs.files import InputFile
from hazmap.text.phrases import Phrases
from hazmap.town.format import LAYERS
from hazmap.town.reading import open_town
from tests.helpers import GEOD, HOME, at, fixed, local_crs, source, study
from tests.town.made_up import made_up_town, street

pytestmark = pytest.mark.slow

ACROSS_180 = (179.9995, 66.0)
WATER = next(coat.colour for coat in COATS if coat.group == "water")


def layer(*rows):
    return gpd.GeoDataFrame(list(rows), crs=local_crs())


def streets_in(folder, **replaced):
    name = made_up_town(folder, **replaced)
    return street_map(open_town(InputFile(folder / name, name)))


def sheet(scale, centre=HOME):
    return Canvas("a4", np.array([shapely.Point(centre)]), scale, Frame(*centre))


def colour_at(canvas, east, north):
    canvas.figure.set_dpi(200)
    drawn = FigureCanvasAgg(canvas.figure)
    drawn.draw()
    x, y = canvas.width / 2 + east * 1000 / canvas.scale, canvas.height / 2 - north * 1000 / canvas.scale
    return tuple(np.asarray(drawn.buffer_rgba())[round(y * 200 / 25.4), round(x * 200 / 25.4), :3] / 255)


def test_the_style_draws_every_group_and_no_other(tmp_path):
    streets = streets_in(tmp_path)
    assert {coat.group for coat in COATS} == set(streets.shapes)
    assert {lettering.group for lettering in LETTERINGS} == set(streets.names)


def test_the_pieces_of_a_street_are_joined_whichever_way_they_run(tmp_path):
    ends = [((0, 0), (100, 0)), ((200, 0), (100, 0)), ((200, 0), (300, 0))]
    roads = layer(*({"name": "Мира", "kind": "residential", "geometry": shapely.LineString(pair)} for pair in ends))
    names = streets_in(tmp_path, roads=roads).names["streets"]
    assert names.texts == ["Мира"]
    assert GEOD.geometry_length(names.shapes[0]) == pytest.approx(300)


def test_a_house_number_is_written_once_and_within_its_house(tmp_path):
    horseshoe = shapely.box(0, 0, 60, 60).difference(shapely.box(10, 10, 50, 60))
    address = {"street": "Мира", "house_number": "7"}
    points = [address, address, {"street": "Мира", "house_number": "9"}]
    streets = streets_in(
        tmp_path,
        buildings=layer(address | {"geometry": horseshoe}),
        addresses=layer(*(row | {"geometry": shapely.Point(5, 5)} for row in points)),
    )
    assert streets.names["house_numbers"].texts == ["7", "9"]
    assert streets.shapes["buildings"][0].contains(streets.names["house_numbers"].shapes[0])


def test_a_town_with_nothing_in_it_is_drawn(tmp_path):
    nothing = gpd.GeoDataFrame(geometry=[], crs=4326)
    town = made_up_town(tmp_path, **{name: nothing for name in LAYERS if name != "settlements"})
    result, canvas = study(tmp_path, town=town), sheet(10_000)
    Backdrop(result).draw(canvas)
    assert canvas.keys == []
    assert '"has_homes":false' in map_html(result)


@pytest.mark.parametrize("centre", [HOME, ACROSS_180, (-179.9995, 66.0)])
def test_on_paper_each_thing_is_in_its_place(tmp_path, centre):
    result = study(tmp_path, sources=[source(fixed(), location=centre)], town=made_up_town(tmp_path, centre=centre))
    wide, close = sheet(40_000, centre), sheet(2000, centre)
    for canvas in (wide, close):
        Backdrop(result).draw(canvas)
    assert colour_at(wide, 1500, 900) == to_rgb(WATER)
    assert colour_at(wide, 2900, 0) == (1, 1, 1) != colour_at(wide, 3100, 0)
    assert "The town's data do not cover this ground" in [key.text for key in wide.keys]
    # Ten residents are in the second class of people in a house.
    assert colour_at(close, 100, 100) == colour_at(close, -100, 0) == to_rgb(POPULATION[1])
    assert [text.get_text() for text in close.axes.texts] == ["© OpenStreetMap contributors"]


def test_names_on_paper_are_upright_whole_and_apart(tmp_path):
    angles = {f"улица {degrees}": math.radians(degrees) for degrees in range(0, 360, 24)}
    rays = [
        {"name": name, "kind": "residential", "geometry": shapely.LineString([(0, 0), (x * 2500, y * 2500)])}
        for name, (x, y) in ((name, (math.cos(angle), math.sin(angle))) for name, angle in angles.items())
    ]
    canvas = sheet(10_000)
    written = name_streets(canvas, Labels(canvas), streets_in(tmp_path, roads=layer(*rays)), Phrases("ru"))
    boxes, middle = [], np.array([canvas.width, canvas.height]) / 2
    for text, spot in ((text, spot) for text, spot in written if text in angles):
        east, north = np.array(spot[:2]) * PIXEL_MM - middle
        assert math.remainder(math.atan2(north, east) - angles[text], math.tau) == pytest.approx(0, abs=0.01)
        assert math.sin(spot.angle - angles[text]) == pytest.approx(0, abs=0.01)
        assert math.cos(spot.angle) > 0
        half = TextPath((0, 0), text, 11 * PIXEL_MM, FontProperties("DejaVu Sans")).get_extents().size / 2
        turned = shapely.affinity.rotate(shapely.box(*-half, *half), spot.angle, use_radians=True)
        boxes.append(shapely.affinity.translate(turned, *(middle + np.array([east, north]))))
    assert set(angles) <= {text for text, _ in written}
    assert canvas.window.contains(shapely.union_all(boxes))
    assert shapely.union_all(boxes).area == pytest.approx(shapely.area(boxes).sum())


def test_house_numbers_come_only_at_large_scales_and_give_way_to_other_labels(tmp_path):
    streets = streets_in(tmp_path)

    def names(scale, taken=()):
        labels = Labels(canvas := sheet(scale, at(0, -30)))
        labels.taken += taken
        return {text for text, _ in name_streets(canvas, labels, streets, Phrases("ru"))}

    assert {"11", street(0)} <= names(2000)
    assert {"11", street(0)} & names(20_000) == {street(0)}
    assert names(2000, [(0, 0, 300, 300)]) == set()


def test_the_legend_marks_estimates_and_the_map_an_invented_town(tmp_path, monkeypatch):
    figures = []
    monkeypatch.setattr(themes, "png_of", figures.append)
    result = study(tmp_path, fixed(120), town=made_up_town(tmp_path, about={"is_invented": True}), plan={})
    list(maps(ReportContents(result, result.summary["plan"], "a4", None)))
    on_map, beside = (" ".join(" ".join(text.get_text() for text in axes.texts).split()) for axes in figures[0].axes)
    assert "Invented town. © OpenStreetMap contributors" in on_map
    # The five homes within 120 m of the centre hold ten people each.
    assert "≈ 50 people" in beside


def test_a_name_on_paper_is_no_formula(tmp_path):
    name = r"$\frac{$ 街"
    roads = layer({"name": name, "kind": "primary", "geometry": shapely.LineString([(-900, 50), (900, 50)])})
    canvas = sheet(10_000)
    written = name_streets(canvas, Labels(canvas), streets_in(tmp_path, roads=roads), Phrases("en"))
    assert name in [text for text, _ in written]


def test_a_map_is_not_drawn_from_a_town_that_has_changed_since_the_count(tmp_path):
    result = study(tmp_path, town=made_up_town(tmp_path))
    hazmap.make_map(result)
    made_up_town(tmp_path, about={"name": "Другой"})
    for draw in (hazmap.make_map, Backdrop):
        with pytest.raises(InputError, match=r"town\.gpkg"):
            draw(result)
