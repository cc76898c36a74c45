"""Tables as people keep them give what a clean one gives, or a refusal that names the cause."""

import csv
import datetime
import io
import random
import zipfile

import openpyxl
import pytest
import xlwt
from pyproj import Transformer

import hazmap
from hazmap.inputs.files import InputFile
from hazmap.layers.keys import Keys
from hazmap.layers.vector.shapes import number_in
from hazmap.layers.vector.tables import is_table, read_table_layer
from hazmap.layers.weather.reading import read_archive
from tests.helpers import study, zone

HEADER = "Адрес;Широта;Долгота;Жители\n"
HOUSES = "Мира, 1;59,211;39,88;120\nМира, 2;59,212;39,881;1 250\n"


def saved(folder, content, name="t.csv"):
    (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
    return InputFile(folder / name, name)


def workbook(rows, merged=()):
    book, stream = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    for cells in merged:
        book.active.merge_cells(cells)
    book.save(stream)
    return stream.getvalue()


def old_workbook(rows):
    book, stream = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("Дома")
    for line, row in enumerate(rows):
        for column, cell in enumerate(row):
            sheet.write(line, column, cell)
    book.save(stream)
    return stream.getvalue()


def read(folder, content, **keys):
    frame, notices = read_table_layer(saved(folder, content), Keys(**keys))
    return frame, {notice.code: notice.message.text("en") for notice in notices}


def angle(seconds, letters, style):
    """Spell a whole number of arc seconds."""
    d, m, s = seconds // 3600, seconds // 60 % 60, seconds % 60
    plain = f"{seconds / 3600:.9f}"
    spellings = [
        f"{d}°{m}′{s}″ {letters[0]}",
        f"{letters[1]}{d}°{m:02}'{s:02}\"",
        f"{d} {m} {s}",
        f"{d}°{m + s / 60:.7f}'",
    ]
    return [plain, plain.replace(".", ","), *spellings][style]


@pytest.mark.parametrize("seed", range(120))
def test_any_spelling_gives_the_same_houses(tmp_path, seed):
    dice = random.Random(seed)
    houses = [
        (dice.randrange(150_000, 250_000), dice.randrange(100_000, 600_000), dice.randrange(1, 9000))
        for _ in range(dice.randrange(2, 9))
    ]
    style, order = dice.randrange(6), dice.sample(range(4), 4)
    names = dice.choice([["Адрес", "Широта", "Долгота", "Жители"], ["address", "lat", "lon", "people"]])
    header = [dice.choice([name.upper(), f" {name} ", name]) for name in names]
    body = [
        [
            f'ООО "Заря, {n}',
            angle(lat, ("с.ш.", "N"), style),
            angle(lon, ("в. д.", "E"), style),
            dice.choice([people, f"{people:_}".replace("_", "\u00a0")]),
        ]
        for n, (lat, lon, people) in enumerate(houses)
    ]
    for line, group in ((len(body), houses), (2, houses[:2])):
        if dice.random() < 0.5:
            body.insert(line, [dice.choice(["Итого", "ВСЕГО:", "Total", ""]), "", "", sum(house[2] for house in group)])
    body.insert(dice.randrange(len(body)), [""] * 4)
    rows = [[row[column] for column in order] for row in (header, *body)]
    rows[1:1] = [[1, 2, 3, 4]] * dice.randrange(2)
    rows[:0] = dice.choice([[], [["Координаты домов, 2026"]], [["Жилой фонд"], []]])
    if (kind := dice.randrange(5)) < 2:
        content = (workbook, old_workbook)[kind](rows)
    else:
        text, separator = io.StringIO(), dice.choice(";,\t|")
        text.write(dice.choice(["", f"sep={separator}\r\n"]))
        csv.writer(text, delimiter=separator).writerows(rows)
        content = text.getvalue().encode(
            dice.choice(["utf-8", "utf-8-sig", "utf-16", *["cp1251", "cp866"] * (style != 2)])
        )
    assert is_table(saved(tmp_path, content))
    frame, notices = read(tmp_path, content)
    assert frame.crs.to_epsg() == 4326
    assert not notices.keys() - {"totals_row", "guessed_encoding"}
    assert (frame.geometry.y * 3600).tolist() == pytest.approx([house[0] for house in houses], abs=1e-3)
    assert (frame.geometry.x * 3600).tolist() == pytest.approx([house[1] for house in houses], abs=1e-3)
    assert [number_in(cell) for cell in frame[header[3].strip()]] == [house[2] for house in houses]


@pytest.mark.parametrize("seed", range(60))
def test_a_damaged_table_is_read_or_refused(tmp_path, seed):
    dice = random.Random(seed)
    text = HEADER + HOUSES + "Итого;;;1370\n"
    rows = [line.split(";") for line in text.splitlines()]
    raw = bytearray(dice.choice([text.encode(), text.encode("cp1251"), workbook(rows), old_workbook(rows)]))
    for _ in range(dice.randrange(1, 6)):
        raw[dice.randrange(len(raw))] = dice.choice(b'\0\n";,=e\xff9')
    try:
        assert len(read(tmp_path, bytes(raw))[0]) <= 5
    except hazmap.InputError as error:
        message = error.text("ru")
    else:
        return
    assert "t.csv" in message


@pytest.mark.parametrize(
    "text",
    [
        "Координаты;Жители\n59.5, 39.25;7",
        "Coordinates (lon, lat);Жители\n39,25 59,5;7",
        "Координаты;Жители\n39°15′ в.д. 59°30′ с.ш.;7",
        "WKT,Жители\nPOINT (39.25 59.5),7",
        "Дом;Координаты;;Жители\n;широта;долгота;чел.\n1;2;3;4\nа;59,5;39,25;7",
        "Широта;;;Долгота;;;Жители\nград;мин;сек;град;мин;сек;\n59;30;0;39;15;;7",
        "lat;lon;Жители\n-;-;чел.\n59,5;39,25;7",
        "Широта (с.ш./ю.ш.);Долгота (в.д./з.д.);Жители\n59,5;39,25;7",
        "Широта;Долгота;Время эвакуации, мин;Жители\n59,5;39,25;15;7",
        "Широта;Долгота;Жители;Ход, сек\n59,5;39,25;7;40",
        "lat_deg;lat_min;lon_deg;lon_min;Жители\n59;30;39;15;7",
        "Дом,Координаты,,Жители\n,широта,долгота\nа,59.5,39.25,7",
        "Широта;угл. мин;Долгота;угл. мин;Ход, сек;Жители\n59;30;39;15;40;7",
        "lat   lon   Жители\n59.5  39.25  7",
    ],
)
def test_layouts_of_coordinates(tmp_path, text):
    frame, _ = read(tmp_path, text)
    assert [(p.x, p.y) for p in frame.geometry] == [(39.25, 59.5)]
    assert frame["Жители"].tolist() == ["7"]


def test_merged_cells_share_a_place_but_not_their_people(tmp_path):
    rows = [["Дом", "Координаты", None, "Жители"], [None, "Широта", "Долгота"], ["а", 59.5, 39.25, 7], ["б"]]
    frame, _ = read(tmp_path, workbook(rows, ["A1:A2", "B1:C1", "D1:D2", "B3:B4", "C3:C4", "D3:D4"]))
    assert frame.index.tolist() == [2, 3]
    assert frame.geometry.y.tolist() == [59.5, 59.5]
    assert frame["Жители"].dropna().tolist() == ["7"]


@pytest.mark.parametrize("total", ["Итого;;;1370", ";;;1370", "Всего;59,2;39,8;1370", ";118,423;79,761;1370"])
def test_a_total_is_never_counted(tmp_path, total):
    saved(tmp_path, HEADER + HOUSES + total)
    assert zone(study(tmp_path, population=[{"path": "t.csv", "field": "жители"}])).people == pytest.approx(1370)


def test_what_is_left_out_is_told(tmp_path):
    frame, notices = read(tmp_path, HEADER + HOUSES + "Total;59,2;39,8;5\nМира, 3;;;40\nМира, 4;0;0;2\nИтого;;;2000")
    assert frame.geometry.notna().sum() == 3
    assert "is 2000, but the rows add up to 1417" in notices["total_mismatch"]
    assert "42 (“Жители”, rows 5, 6)" in notices["unplaced_people"]


@pytest.mark.parametrize(
    ("unit", "people"), [(", тыс. чел.", "1250"), (", млн чел.", "1250000"), ("\n;;млн чел.", "1250000")]
)
def test_thousands_and_millions_of_people(tmp_path, unit, people):
    assert read(tmp_path, f"lat;lon;Население{unit}\n59,5;39,25;1,250")[0].iloc[0, 2] == people


def test_a_header_may_name_the_other_hemisphere(tmp_path):
    frame, _ = read(tmp_path, "Широта, с.ш.;Долгота, з.д.;n\n64,4;173,2;1")
    assert frame.geometry.iloc[0].coords[0] == (-173.2, 64.4)


def test_wkt_may_name_its_system(tmp_path):
    text = "WKT,n\nSRID=4284;POINT (39.25 59.5),7"
    assert [read(tmp_path, text, crs=crs)[0].crs.to_epsg() for crs in (None, "EPSG:4200")] == [4284, 4200]


@pytest.mark.parametrize("cell", ["нет данных", "=2*3", datetime.date(2026, 5, 1), "1.250", "1,250", "#N/A"])
def test_text_is_never_zero_people(tmp_path, cell):
    rows = [["lat", "lon", "people"], [59.211, 39.88, 5], [], [59.212, 39.88, cell]]
    text = "\n".join(";".join(map(str, row)) for row in rows)
    for content in (text, workbook(rows)):
        saved(tmp_path, content)
        with pytest.raises(hazmap.InputError, match=r"[Rr]ow 4\b"):
            study(tmp_path, population=[{"path": "t.csv", "field": "people"}])


@pytest.mark.parametrize("write", [workbook, old_workbook])
def test_a_number_in_a_workbook_is_never_in_doubt(tmp_path, write):
    frame, _ = read(tmp_path, write([["lat", "lon", "people"], [59.211, 39.88, 5], [59.212, 39.88, 1.251]]))
    assert [number_in(cell) for cell in frame["people"]] == [5, 1.251]


def test_x_and_y_are_told_apart_only_by_the_area_of_the_crs(tmp_path):
    east, north = Transformer.from_crs(4326, 32637, always_xy=True).transform(39.88, 59.21)
    for x, y in ((east, north), (north, east)):
        frame, _ = read(tmp_path, f"X;Y;n\n{x};{y};1", crs="EPSG:32637")
        assert (frame.geometry.x.iloc[0], frame.geometry.y.iloc[0]) == (east, north)
    local = "+proj=tmerc +lon_0=39 +lat_0=59 +datum=WGS84"
    with pytest.raises(hazmap.InputError, match="east_field and north_field"):
        read(tmp_path, "X;Y;n\n10,25;20,75;1", crs=local)
    assert read(tmp_path, "X;Y;n\n10;20;1", crs=local, east_field="y", north_field="x")[0].geometry.x.iloc[0] == 20


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("lat,lon,people\n59,21,39,88,120", "Row 2 .* has 5 cells"),
        ("lat,lon,people,\n59,21,39,88,120", "Row 2 .* has 5 cells"),
        ("Дома, улицы, районы, округа, область\nlat,lon,people\n59,21,39,88,120", "Row 3 .* has 5 cells"),
        ("WKT,n\nSRID=4284;POINT (39.25 59.5),7\nSRID=4326;POINT (39.25 59.5),7", "SRID 4284, 4326"),
        (HEADER + "а;59°75′;39,8;1", "row 2, column “Широта”"),
        (HEADER + "а;01.май;39,8;1", "is a date"),
        (HEADER + "а;131,91;43,12;1", "no place at latitude"),
        ("a;b;c\n1;2;5", "east_field"),
        (HEADER, "no rows"),
        (HEADER + "\n" * 2_000_001, "2000000 rows"),
    ],
    ids=range(10),
)
def test_refusals(tmp_path, text, words):
    with pytest.raises(hazmap.InputError, match=words):
        read(tmp_path, text)


def test_a_table_that_a_crash_has_zeroed_is_refused_for_that(tmp_path):
    saved(tmp_path, HEADER + HOUSES[:-3] + "\0" * 50)
    with pytest.raises(hazmap.InputError, match=r"t\.csv.*Line 3 has NUL bytes"):
        study(tmp_path, population=[{"path": "t.csv", "field": "жители"}])


def test_a_stray_quote_swallows_no_row(tmp_path):
    assert len(read(tmp_path, HEADER + '"Заря;59,1;39,8;1\nООО "Луч;59,2;39,8;2\n')[0]) == 2


def test_a_workbook_that_unpacks_too_far_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr("hazmap.inputs.tables.workbooks.MOST_UNPACKED_MB", 1)
    stream = io.BytesIO(workbook([["lat", "lon"]]))
    with zipfile.ZipFile(stream, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/sharedStrings2.xml", b" " * 2**21)
    with pytest.raises(hazmap.InputError, match="unpacked"):
        read(tmp_path, stream.getvalue())


def test_a_weather_archive_in_xlsx(tmp_path):
    rows = [["time", "speed", "direction"], *([datetime.datetime(2020, 1, day, 12), 3, 270] for day in range(1, 29))]
    file = saved(tmp_path, workbook(rows), "w.xlsx")
    assert not is_table(file)
    assert read_archive(file) == read_archive(saved(tmp_path, "\n".join(",".join(map(str, row)) for row in rows)))
