"""Addresses and places as people type them. The expected places are where the fixture puts them."""

import pytest

from hazmap.text.catalogue import show
from hazmap.town.search.query import search
from tests.helpers import HOME, at
from tests.town.search.conftest import HOUSES, VILLAGE_HOUSES

IN_TOWN = ("address", "street", "facility", "building")


def find(town, text, near=HOME):
    return search(text, "ru", town, near, kinds=IN_TOWN)


def caution(found):
    return found.caution and found.caution.text("en")


SPELLINGS = {
    ("улица Ленина", "5"): [
        "ленина 5",
        "Ленина, д.5",
        "5 ленина",
        "ЛЕНИНА УЛ 5",
        "ленина5",
        "160000, Северная обл., г. Приречный, ул. Ленина, дом 5, кв. 12",
        "Ленина 5 г. Приречный",
        "lenina 5",
        "ulitsa Lenina, d. 5",
        "ktybyf 5",
        "ek/ Ktybyf? 5",
    ],
    ("улица Ленина", "5А"): ["ленина 5а", "ленина 5 А", "ленина 5-а", "ленина 5a", "Ленина 5 лит. А", "ktybyf 5f"],
    ("улица Ленина", "5 к2"): ["ул. Ленина, д. 5 к2", "ленина 5к2", "Ленина 5, корп. 2", "lenina 5 k2", "ленина 5 к 2"],
    ("улица Ленина", "5 к2 с1"): ["ленина 5 корпус 2 строение 1", "ленина 5к2с1"],
    ("улица Ленина", "7/1"): ["ленина 7/1", "ленина 7 / 1", "ленина 7 дробь 1"],
    ("улица Ленина", "9Г"): ["ленина 9 г"],
    ("улица Ленина", "15;17"): ["ленина 17"],
    ("переулок Ленина", "3"): ["пер. Ленина 3"],
    ("проспект Мира", "2"): ["пр-т Мира 2", "мира просп., 2", "пр. мира 2", "prospekt mira 2"],
    ("улица Мира", "2"): ["мира 2", "ул мира 2"],
    ("улица 8 Марта", "5"): ["8 марта 5", "8-го Марта, 5"],
    ("улица 50 лет Октября", "12"): ["50 лет октября 12", "октября 12"],
    ("Зелёная улица", "1"): ["зеленая 1", "ул. Зелёная 1", "zelyonaya 1", "zelenaja 1"],
    ("улица Карла Маркса", "4"): ["маркса 4", "ул. К. Маркса, 4"],
    ("Набережная улица", "6"): ["набережная 6", "ул. Набережная 6"],
    ("улица Щорса", "21А кБ"): ["щорса 21а кб", "щорса 21 А корпус Б"],
    ("улица Щорса", "1АБ"): ["щорса 1аб"],
    ("улица Щорса", "8"): ["shchorsa 8", "schorsa 8"],
    ("Mannerheimintie", "10"): ["Mannerheimintie 10", "Mannerheimintie 10, 00100", "ьфттукрушьштешу 10"],
    ("Töölönkatu", "3-5"): ["toolonkatu 3-5"],
}


@pytest.mark.parametrize(("house", "text"), [(house, text) for house, texts in SPELLINGS.items() for text in texts])
def test_a_house_is_found_however_it_is_typed(town, house, text):
    first = find(town, text)[0]
    assert (first.kind, first.title, caution(first)) == ("address", ", ".join(house), None)
    assert (first.lon, first.lat) == pytest.approx(tuple(at(*HOUSES[house])), abs=1e-7)


@pytest.mark.parametrize("text", ["лемина 5", "ленна 5", "леннина 5", "ленниа 5", "ленин 5", "б-р Ленина 5"])
def test_a_name_that_is_not_quite_the_typed_one_says_so(town, text):
    first = find(town, text)[0]
    assert (first.title, caution(first)) == ("улица Ленина, 5", "Not quite the name that was typed")


@pytest.mark.parametrize("number", ["6", "5б", "5 к3", "7", "9", "1", "55", "3", "11", "40"])
def test_a_missing_house_gives_its_street_and_never_another_house(town, number):
    """Number 3 is in the lane, 11 in Ленинградская, and 40 in the village's street of the same name."""
    first = find(town, f"ленина {number}")[0]
    assert (first.kind, first.title, first.details) == ("street", "улица Ленина", ("Приречный",))
    assert caution(first) == f"House {number} is not on the map: this is only the street"


def test_houses_of_the_same_number_follow_as_other_houses(town):
    street, house, *_ = find(town, "ленина 7")
    assert (street.kind, house.title) == ("street", "улица Ленина, 7/1")
    assert caution(house) == "Not the number that was typed"


@pytest.mark.parametrize("view", [(200, 50), (400, 50), (1500, 0), (-4000, 0)])
def test_the_house_itself_comes_first_wherever_the_view_is(town, view):
    assert find(town, "ленина 5", near=at(*view))[0].title == "улица Ленина, 5"


def test_a_mappers_remark_is_not_a_house_and_a_number_with_no_street_is_no_address_in_a_town(town):
    assert find(town, "mannerheimintie 26")[0].title == "Mannerheimintie, 26"
    assert [found.kind for found in find(town, "mannerheimintie 14")] == ["street"]
    assert find(town, "приречный 77") == []


def test_the_settlement_tells_namesakes_apart(town):
    in_village = pytest.approx(tuple(at(*VILLAGE_HOUSES["улица Ленина", "5"])), abs=1e-7)
    named, nearer = find(town, "д. Заречье, Ленина 5")[0], find(town, "ул ленина 5", near=at(5500, 0))[0]
    assert [(each.lon, each.lat) for each in (named, nearer)] == [in_village, in_village]
    assert (named.details, named.has_rivals, nearer.has_rivals) == (("Заречье",), False, True)


def test_a_village_may_number_its_houses_with_no_street(town):
    assert find(town, "заречье 21")[0].title == "Заречье, 21"


@pytest.mark.parametrize("text", ["3-я Строителей 14", "строителей 3я, 14", "строителей 3 14"])
def test_a_number_in_a_streets_name_is_not_the_house(town, text):
    first = find(town, text)[0]
    assert (first.lon, first.lat) == pytest.approx(tuple(at(300, -800)), abs=1e-5)


def test_a_street_is_found_as_it_is_begun_and_has_its_whole_extent(town):
    first = find(town, "северн")[0]
    assert (first.title, first.caution) == ("Северное шоссе", None)
    assert first.bounds == pytest.approx((*at(50, -3000), *at(50, 3000)), abs=1e-5)


@pytest.mark.parametrize(
    ("text", "title"),
    [
        ("школа 5", "МОУ СОШ №5"),
        ("школа №15", "Школа № 15"),
        ("детсад ёлочка", "Детский сад «Ёлочка»"),
        ("д/с елочка", "Детский сад «Ёлочка»"),
        ("yolochka", "Детский сад «Ёлочка»"),
        ("больница", "Районная больница"),
        ("склад", "Склад"),
        ("промзона", "Промзона"),
    ],
)
def test_facilities_buildings_and_plants_are_found_by_name(town, text, title):
    assert [found.title for found in find(town, text)] == [title]


def test_a_school_of_another_number_is_not_offered_and_one_with_no_name_is(town):
    assert find(town, "школа 1") == []
    assert sorted(show(found.title, "ru") for found in find(town, "школа"))[1] == "Школа"


@pytest.mark.slow
def test_the_towns_own_settlement_comes_before_the_worlds(town):
    own, *others = search("заречье", "ru", town)
    assert (own.kind, own.population, show(own.credit, "en")) == ("settlement", 90, "© OpenStreetMap contributors")
    assert {show(other.credit, "en") for other in others} == {"Settlements: GeoNames, CC BY 4.0"}


@pytest.mark.parametrize("text", ["", " ", "5", "д.", "ул.", "№", "(((", "ъ", "²", "\x00", "1 " * 900, "щщщщ 5"])
def test_text_that_names_nothing_finds_no_house(town, text):
    assert "address" not in {found.kind for found in find(town, text)}
