"""The sheet, the public warning, and the incident as a stored site."""

import re
import zipfile

import pypdfium2
import pytest
from playwright.sync_api import expect

from tests.editor.actions import click_map, press, upload
from tests.editor.duty.officer import (
    EVERYONE,
    choose,
    enter,
    field,
    open_duty,
    people,
    recipient,
    report_chlorine,
    saved,
    saved_id,
    site_count,
)
from tests.editor.test_saving import running
from tests.town.extracts import Map
from tests.town.made_up import made_up_town

_COUNT_ACTIONS = """() => {
    window.actions = 0;
    addEventListener("pointerdown", () => (window.actions += 1), true);
    addEventListener("keydown", (event) => event.key === "Enter" && (window.actions += 1), true);
    addEventListener("input", (event) => event.target.type === "text" && (window.actions += 1), true);
}"""


def sheet(page, name):
    with page.expect_download(timeout=120_000) as started:
        press(page, name)
    return started.value.path()


def pdf_text(path):
    document = pypdfium2.PdfDocument(path.read_bytes())
    assert len(document) <= 2
    return " ".join(" ".join(each.get_textpage().get_text_range() for each in document).split())


def test_from_an_empty_workspace_and_an_extract_to_the_sheet_in_under_ten_actions(visit, browser, tmp_path):
    extract = Map()
    extract.houses(-180, -180, columns=10, rows=10)
    extract.node(0, 0, place="village", name="Сосновка", population="300")
    extract.node(160, 0, amenity="school", name="Школа № 7")
    extract.way([(-2900, -220), (2900, -220)], highway="primary", name="Лесная улица")
    (tmp_path / "выгрузка.osm").write_bytes(extract.xml())
    (tmp_path / "workspace").mkdir()
    with running(tmp_path / "workspace", browser) as own:
        page = open_duty(visit, own, lang="ru", address="")
        page.get_by_role("link", name="Задать свой город").click()
        upload(page, "Выбрать файл", tmp_path / "выгрузка.osm")
        page.get_by_role("button", name="Создать город").click(timeout=120_000)
        expect(page.locator(".page .total b")).to_contain_text("300", timeout=120_000)

        page.evaluate(_COUNT_ACTIONS)
        page.get_by_role("link", name="hazmap").click()
        press(page, re.compile("^Авария сейчас"))
        expect(page.locator(".step").first).to_be_visible()
        click_map(page, -100, 0)
        choose(page, "Хлор", "Автоцистерна", "с запада")
        field(page, "Скорость").click()
        page.keyboard.type("5")
        text = pdf_text(sheet(page, "Лист, PDF"))
        assert page.evaluate("window.actions") == 9
        for words in ("Хлор", "с запада (270°)", "5 м/с", "Школа № 7", "Лесная улица", "1/ЧС"):
            assert words in text
        assert " ".join(people(page).inner_text().split()) in text


def test_the_sheet_follows_the_last_entry_and_says_when_it_is_outdated(visit, server):
    page = open_duty(visit, server)
    report_chlorine(page)
    enter(page, mass=13)
    with zipfile.ZipFile(sheet(page, "Sheet, DOCX")) as packed:
        text = packed.read("word/document.xml").decode()
    assert re.search(r"Chlorine, 13\st", text)
    assert re.search(r"Школа №\s1", text)
    expect(page.get_by_role("button", name="Correct a mistake")).to_be_visible()
    enter(page, mass=14)
    expect(page.locator(".issuing")).to_contain_text("Issue it again")


@pytest.mark.parametrize("has_clipboard", [True, False])
def test_the_public_warning_is_copied_on_plain_http_too(visit, server, has_clipboard):
    page = open_duty(visit, server, permissions=["clipboard-read", "clipboard-write"])
    report_chlorine(page)
    page.evaluate("window.reader = navigator.clipboard; reader.writeText('nothing')")
    if not has_clipboard:
        page.evaluate("Object.defineProperty(navigator, 'clipboard', { value: undefined })")
    press(page, "Copy the public warning")
    expect(page.get_by_text("The warning is copied")).to_be_visible()
    copied = page.evaluate("reader.readText()")
    assert "chlorine" in copied
    assert copied.split() == page.locator("blockquote").inner_text().split()


def test_an_incident_survives_a_reload_and_reopens_from_the_list(visit, server):
    count = site_count(server)
    page = open_duty(visit, server)
    report_chlorine(page)
    enter(page, mass=17, clock="02:58")
    id_, site = saved_id(page), saved(page, server)
    page.reload()
    expect(recipient(page, "Школа № 1")).to_contain_text("03:03")
    expect(field(page, "Mass")).to_have_value("17")
    expect(page.locator(".winds")).to_contain_text("from the west (270°), 2 m/s")
    assert saved(page, server) == site

    # Elsewhere its times stay those of the place, and a name that was given in the list is kept.
    record = server.api.get(f"/api/sites/{id_}").json()
    server.api.put(f"/api/sites/{id_}", json={"revision": record["revision"], "document": site | {"name": "Station"}})
    page = open_duty(visit, server, address="", timezone_id="Asia/Omsk")
    page.get_by_role("link", name="Station").click()
    expect(field(page, "At")).to_have_value("02:58")
    enter(page, mass=18)
    page.get_by_role("link", name="New accident").click()
    expect(page.get_by_text("Click the place on the map, or")).to_be_visible()
    stored = server.api.get(f"/api/sites/{id_}").json()["document"]
    assert (stored["name"], stored["incident"]["load"]["mass_t"]) == ("Station", 18)
    assert site_count(server) == count + 1


def test_a_new_accident_never_overwrites_the_last(visit, server):
    page = open_duty(visit, server)
    report_chlorine(page)
    first = saved_id(page)
    page.get_by_role("link", name="New accident").click()
    expect(page.get_by_text("Click the place on the map, or")).to_be_visible()
    report_chlorine(page, 0, 50)
    assert saved_id(page) not in ("", first)


def test_two_officers_both_keep_their_entries(visit, server):
    first = open_duty(visit, server)
    report_chlorine(first)
    second = open_duty(visit, server, address=f"#/accident/{saved_id(first)}", refusals=True)
    enter(first, mass=3)
    saved_id(first)
    enter(second, mass=4)
    press(second, "Save mine as a copy")
    assert [saved(page, server)["incident"]["load"]["mass_t"] for page in (first, second)] == [3, 4]


def test_a_reader_calculates_and_prints_but_saves_nothing(visit, browser, tmp_path):
    editing, reading, town = "an-editor-token-0123456789", "a-reader-token-0123456789", made_up_town(tmp_path)
    with running(tmp_path, browser, "--token", editing, "--read-token", reading) as own:
        own.api.headers["Authorization"] = f"Bearer {editing}"
        own.api.put("/api/town", json={"path": town}).raise_for_status()
        page = open_duty(visit, own, address="", query=f"&token={reading}")
        press(page, re.compile("^An accident now"))
        report_chlorine(page, -2200, 0)
        expect(people(page)).to_contain_text(EVERYONE)
        assert "4,410" in pdf_text(sheet(page, "Sheet, PDF"))
        expect(page.locator("#saving")).to_contain_text("View only")
        assert site_count(own) == 0


def test_an_incident_whose_town_has_gone_says_so(visit, server):
    page = open_duty(visit, server)
    report_chlorine(page)
    lost = server.api.post("/api/sites", json={"document": saved(page, server) | {"town": "gone.gpkg"}}).json()["id"]
    page = open_duty(visit, server, address=f"#{lost}", refusals=True)
    expect(page.locator("main")).to_contain_text("gone.gpkg")
    page.get_by_role("link", name="Open it in the editor").click()
    expect(page.get_by_label("The site's name")).to_be_visible()
