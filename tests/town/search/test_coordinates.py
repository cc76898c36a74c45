"""59°12′36″ is 59.21°, and 39°52′48″ is 39.88°."""

import pytest
from pyproj import Transformer

from hazmap.inputs.errors import InputError
from hazmap.text.catalogue import show
from hazmap.town.search.query import search
from tests.helpers import HOME


def find(text, near=HOME, **options):
    return search(text, "en", near=near, kinds=["coordinates"], **options)


def places(text, **options):
    return [(round(found.lon, 6), round(found.lat, 6)) for found in find(text, **options)]


@pytest.mark.parametrize(
    "text",
    [
        "59.21N 39.88E",
        "E39.88 N59.21",
        "N59.21E39.88",
        "59,21 с.ш., 39,88 в.д.",
        "39°52′48″ в. д. 59°12′36″ с. ш.",
        "59°12'36\"N39°52'48\"E",
        "59°12′36″с.ш.39°52′48″в.д.",
        "N 59°12.6' E 39°52.8'",
        "59*12'36'' N, 39*52'48'' E",
        "59 12 36 N 39 52 48 E",
        "59 град 12 мин 36 сек северной широты, 39 град 52 мин 48 сек восточной долготы",
        "Долгота: 39,88 Широта: 59,21",
        '{"lat": 59.21, "lng": 39.88}',
        "geo:59.21,39.88;u=10",
        "geo:0,0?q=59.21,39.88(Склад)",
        "https://yandex.ru/maps/21/vologda/?ll=39.9%2C59.3&whatshere%5Bpoint%5D=39.88%2C59.21&z=16",
        "yandex.ru/maps/?ll=39.9,59.3&pt=39.88,59.21,pm2rdm",
        "https://www.google.com/maps/place/Склад/@59.3,39.9,17z/data=!3m1!4b1!8m2!3d59.21!4d39.88",
        "https://www.google.com/maps/place/59%C2%B012'36.0%22N+39%C2%B052'48.0%22E/@59.3,39.9,17z",
        "https://maps.google.com/?q=59.21,+39.88",
        "https://2gis.ru/vologda/geo/70030076128123456/39.88%2C59.21?m=39.9%2C59.3%2F16",
        "https://www.openstreetmap.org/?mlat=59.21&mlon=39.88#map=17/59.3/39.9",
    ],
)
def test_a_text_that_tells_its_order_gives_one_place_wherever_the_view_is(text):
    assert places(text, near=HOME[::-1]) == [HOME]
    assert find(text)[0].caution is None


@pytest.mark.parametrize(
    "text",
    [
        "59.21, 39.88",
        "39.88 59.21",
        "59,21 39,88",
        "59,21;39,88",
        "[39.88,59.21]",
        "59 12 36 39 52 48",
        "X=59.21 Y=39.88",
    ],
)
def test_an_open_order_gives_both_and_the_nearer_first(text):
    assert places(text) == [HOME, HOME[::-1]]
    assert places(text, near=HOME[::-1]) == [HOME[::-1], HOME]
    assert [bool(found.caution) for found in find(text)] == [False, True]


def test_each_reading_is_labelled_and_with_nothing_near_neither_is_sure():
    found = find("59.21 39.88", near=None)
    labels = ["Read as latitude, then longitude", "Read as longitude, then latitude"]
    assert [show(each.details[0], "en") for each in found] == labels
    assert [show(each.title, "ru") for each in found] == ["59,21° с. ш., 39,88° в. д.", "39,88° с. ш., 59,21° в. д."]
    assert all(each.caution for each in found)


def test_the_town_decides_when_the_view_is_elsewhere(town):
    assert places("39.88 59.21", near=(60, 45), town=town)[0] == HOME


def test_a_number_over_90_is_the_longitude_and_south_and_west_are_negative():
    assert places("131.9, 43.1") == places("43.1, 131.9") == [(131.9, 43.1)]
    assert places("33°30′ ю.ш. 70°45′ з.д.") == [(-70.75, -33.5)]


@pytest.mark.parametrize(
    "link",
    [
        "https://yandex.ru/maps/?ll=39.88%2C59.21&z=12",
        "https://www.google.ru/maps/@59.21,39.88,15z",
        "https://2gis.ru/vologda?m=39.88%2C59.21%2F16",
        "https://www.openstreetmap.org/#map=17/59.21/39.88",
    ],
)
def test_a_link_with_no_mark_says_that_it_is_only_the_centre(link):
    assert places(link) == [HOME]
    assert "only the centre" in find(link)[0].caution.text("en")


@pytest.mark.parametrize(
    "pattern", ["{east:.2f} {north:.2f}", "X={north:.2f} м, Y={east:.2f} м", "{north:_.2f}; {east:_.2f}"]
)
def test_metres_are_read_in_the_sites_system_in_either_order(pattern):
    east, north = Transformer.from_crs(4326, 28407, always_xy=True).transform(*HOME)
    assert places(pattern.format(east=east, north=north).replace("_", " "), crs="СК-42 зона 7")[0] == HOME


def test_degrees_in_a_site_on_another_datum_are_offered_on_both():
    shifted = Transformer.from_crs(4284, 4326, always_xy=True).transform(*HOME)
    assert places("59.21N 39.88E", crs="СК-42") == [HOME, pytest.approx(shifted, abs=1e-6)]
    assert all(found.caution for found in find("59.21N 39.88E", crs="СК-42"))


@pytest.mark.parametrize(
    ("text", "crs", "cause"),
    [
        ("https://yandex.ru/maps/-/CDabc123", None, "holds no coordinates"),
        ("geo:0,0?q=Ленина 5", None, "holds no coordinates"),
        ("550000 6560000", "EPSG:4326", "not a latitude and a longitude"),
        ("95.5N 39E", None, "not a latitude and a longitude"),
        ("59N 39N", None, "not a latitude and a longitude"),
        ("550000 6560000", "СК-42 зона 12", "outside the site's coordinate system"),
    ],
)
def test_coordinates_that_are_nowhere_are_refused(text, crs, cause):
    with pytest.raises(InputError, match=cause):
        find(text, crs=crs)
