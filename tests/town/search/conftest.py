"""The made-up town, with streets and houses whose names and numbers are easily confused."""

import geopandas as gpd
import pandas as pd
import pytest
import shapely

from hazmap.inputs.files import InputFile
from hazmap.town.reading import open_town
from tests.helpers import local_crs
from tests.town.made_up import made_up_town, town_layers

# By street and number, metres east and north. The village Заречье lies 6 km to the east.
HOUSES = {
    ("улица Ленина", "5"): (0, 50),
    ("улица Ленина", "5А"): (200, 50),
    ("улица Ленина", "5 к2"): (400, 50),
    ("улица Ленина", "5 к2 с1"): (600, 50),
    ("улица Ленина", "7/1"): (800, 50),
    ("улица Ленина", "9Г"): (-200, 50),
    ("улица Ленина", "15;17"): (-400, 50),
    ("переулок Ленина", "3"): (0, 150),
    ("Ленинградская улица", "11"): (0, 250),
    ("проспект Мира", "2"): (0, 350),
    ("улица Мира", "2"): (0, 450),
    ("улица 8 Марта", "5"): (0, 550),
    ("улица 50 лет Октября", "12"): (0, 650),
    ("Зелёная улица", "1"): (0, -50),
    ("улица Карла Маркса", "4"): (0, -150),
    ("Набережная улица", "6"): (0, -250),
    ("улица Щорса", "8"): (0, -350),
    ("Mannerheimintie", "10"): (0, -450),
    ("Mannerheimintie", "26, 14. krs."): (300, -450),
    ("", "77"): (500, -450),
    ("улица Щорса", "21А кБ"): (600, -350),
    ("улица Щорса", "1АБ"): (300, -350),
    ("Töölönkatu", "3-5"): (0, -550),
}
VILLAGE_HOUSES = {("улица Ленина", "5"): (6000, 0), ("улица Ленина", "40"): (6200, 0)}
VILLAGE_HOUSES |= {("", str(21 + step)): (6000 + 100 * step, 200) for step in range(3)}


@pytest.fixture(scope="session")
def town(tmp_path_factory):
    def layer(rows):
        return gpd.GeoDataFrame(rows, crs=local_crs())

    addresses = [
        {"street": street, "house_number": number, "settlement": settlement, "geometry": shapely.Point(place)}
        for settlement, houses in (("", HOUSES), ("Заречье", VILLAGE_HOUSES))
        for (street, number), place in houses.items()
    ]
    village = layer([{"name": "Заречье", "population": 90, "geometry": shapely.box(5800, -300, 6400, 300)}])
    schools = [("МОУ СОШ №5", 300), ("Школа № 15", 500), ("Школа № 51", 700), (None, 900)]
    folder = tmp_path_factory.mktemp("town")
    name = made_up_town(
        folder,
        addresses=layer(addresses),
        settlements=pd.concat([town_layers()["settlements"], village]),
        schools=layer([{"name": name, "geometry": shapely.Point(east, -650)} for name, east in schools]),
    )
    return open_town(InputFile(folder / name, name))
