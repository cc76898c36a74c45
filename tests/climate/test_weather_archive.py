"""Weather archives, from the file to the joint table."""

import gzip
import io
import random
from datetime import datetime, timedelta

import numpy as np
import pytest
import xlwt

from hazmap.climate import archive
from hazmap.climate.stability import Daylight, daylight_at, pasquill_class, rd_stability
from hazmap.climate.sun import J2000, sun_height_deg
from hazmap.inputs.errors import InputError
from hazmap.inputs.files import InputFile
from hazmap.layers.weather import unpacking
from hazmap.layers.weather.reading import read_archive
from hazmap.models.toxic_rd52.tables import STRONGEST_LAYERED_WIND_M_S

START = datetime(2020, 3, 10)
UNKNOWN = float("nan")
NORTH, EAST, SOUTH_WEST, WEST = 0, 4, 10, 12


@pytest.fixture
def save(tmp_path):
    def write(content):
        path = tmp_path / "station.csv"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return InputFile(path, path.name)

    return write


@pytest.fixture
def read(save):
    return lambda content, lon=0, lat=0, offset=0: archive.read_climate(save(content), lon, lat, 15, offset)


def table(rows, header="time,speed,direction", stamp="%Y-%m-%d %H:%M,", step_h=3, start=START):
    lines = [(start + timedelta(hours=step_h * index)).strftime(stamp) + row for index, row in enumerate(rows)]
    return "\n".join([header, *lines]) + "\n"


def rose(climate):
    return sum(entry.share * np.array(entry.points) for entry in climate.classes if entry.points)


def share(climate, **weather):
    return sum(entry.share for entry in climate.classes if weather.items() <= vars(entry.weather).items())


def codes(climate):
    return {notice.code for notice in climate.notices}


def days(*times):
    return (np.array(times, dtype="datetime64[s]") - J2000) / np.timedelta64(1, "D")


def rp5_rows(words):
    first, *winds = words
    rows = [["# Метеостанция Пример, WMO_ID=1"], ["#"], [first, "T", "DD", "Ff", "ff10", "N", "sss"]]
    for index in range(40):
        direction, speed = list(zip(winds, (3, 0, 1, ""), strict=True))[index % 4]
        rows.append([f"{START - timedelta(hours=3 * index):%d.%m.%Y %H:%M}", -2.5, direction, speed, 20, "100%.", ""])
    return rows


def rp5_text(words):
    comments, rows = rp5_rows(words)[:2], rp5_rows(words)[2:]
    header, *lines = [";".join(f'"{cell}"' for cell in row) for row in rows]
    return "\r\n".join([*(row[0] for row in comments), header, *(line + ";" for line in lines)])


def workbook(rows):
    book, stream = xlwt.Workbook(), io.BytesIO()
    page, dates = book.add_sheet("a"), xlwt.easyxf(num_format_str="DD.MM.YYYY hh:mm")
    for down, row in enumerate(rows):
        for across, cell in enumerate(row):
            page.write(down, across, cell, *[dates] * isinstance(cell, datetime))
    book.save(stream)
    return stream.getvalue()


RUSSIAN = ("Местное время в Примере", "Ветер, дующий с юго-запада", "Штиль, безветрие", "Переменное направление", "")
ENGLISH = ("Local time in High Water", "Wind blowing from the south-west", "Calm, no wind", "variable direction", "")
RP5 = {
    "cp1251": rp5_text(RUSSIAN).encode("cp1251"),
    "utf-16": rp5_text(RUSSIAN).encode("utf-16"),
    "unmarked utf-16": rp5_text(RUSSIAN).encode("utf-16-be"),
    "utf-32": rp5_text(RUSSIAN).encode("utf-32"),
    "padded": rp5_text(RUSSIAN).encode("cp1251") + b"\r\n" + b"\0" * 301,
    "gzip": gzip.compress(rp5_text(RUSSIAN).encode(), mtime=0),
    "english": rp5_text(ENGLISH),
    "metar": rp5_text(ENGLISH)
    .replace('"N"', '"c"')
    .replace("100%.", "Few clouds (10-30%) 90 m, overcast (100%) 900 m"),
    "lower-case": rp5_text(RUSSIAN).lower(),
    "xls": gzip.compress(workbook(rp5_rows(RUSSIAN)), mtime=0),
}


@pytest.mark.parametrize("flavour", RP5)
def test_rp5_keeps_calm_variable_and_missing_apart(read, flavour):
    climate = read(RP5[flavour])
    assert climate.counts.items() >= {"rows": 40, "used": 30, "calm": 10, "variable": 10, "missing": 10}.items()
    assert share(climate, wind_speed_m_s=0) == pytest.approx(1 / 3)
    assert rose(climate) == pytest.approx(np.eye(16)[SOUTH_WEST] / 3 + 1 / 48)
    assert share(climate, stability="isothermy", pasquill="D", air_temp_c=-2.5) == pytest.approx(1)
    assert codes(climate) == {"archive_missing_wind", "archive_variable_wind", "archive_part_year"}


@pytest.mark.parametrize(
    ("header", "stamp", "row"),
    [
        ("time,speed,direction", "%Y-%m-%dT%H:%M:%S,", "5,270"),
        ("Дата;Время;Скорость ветра, м/с;Направление ветра", "%d.%m.%y;%H:%M;", "5,0;З"),
        ("Дата\tСрок\tНаправление\tСкорость (км/ч)", "%d.%m.%Y\t%H\t", "западный\t18"),
        ("timestamp|wind_gust|WindSpeed (knots)|wind_dir", "%m/%d/%Y %I:%M %p|", "30|9.7192|W"),
        ("time,wind_speed_10m (mph),wind_direction_10m (°)", "%d %b %Y %H:%M,", "11.1847,270°"),
        ("time,speed,direction\n,km/h,deg", "%d/%m/%Y %H:%M,", "18,west"),
        ('time;"Wind speed,\nkm/h";direction', "%Y%m%d%H%M;", '18;"Wind from\nthe west"'),
        ("Year Month Day Hour ws wd", "%Y %m %d %H ", "5 270"),
    ],
)
def test_a_plain_table_is_read_however_it_is_spelt(save, header, stamp, row):
    reports = read_archive(save(table([row] * 40, header, stamp))).reports
    assert [report.time for report in reports] == [START + timedelta(hours=3 * index) for index in range(40)]
    assert np.array([report[2:4] for report in reports]) == pytest.approx(np.tile([5, 270], (40, 1)), abs=1e-3)


def test_a_workbook_may_hold_real_dates(save):
    moment = datetime(2020, 1, 2, 13, 10)
    (report,) = read_archive(save(workbook([["time", "speed", "direction"], [moment, 2.5, 90]]))).reports
    assert report[:4] == (moment, "directed", 2.5, 90)


@pytest.mark.parametrize(
    ("header", "cells"), [("T (°F),cloud %", "50,75"), ("temp_k,Облачность (октанты)", "283.15,6")]
)
def test_temperature_and_cloud_are_converted(save, header, cells):
    (report,) = read_archive(save(table([f"1,N,{cells}"], f"time,speed,direction,{header}"))).reports
    assert (report.air_temp_c, report.cloud_oktas) == pytest.approx((10, 6))


@pytest.mark.parametrize(("unit", "thin", "lying"), [("", 0.3, 30), ("(m)", 0.003, 0.3), ("mm", 3, 1200)])
def test_snow_depth_is_converted(save, unit, thin, lying):
    text = table([f"1,N,{thin}", f"1,N,{lying}"], f"time,speed,direction (0 to 360),snow_depth {unit}")
    assert [report.snow for report in read_archive(save(text)).reports] == [False, True]


def test_unknown_temperatures_are_reported(read):
    none, some = read(table(["3,90"] * 30)), read(table(["3,90,4", "3,90,(4)"] * 15, "time,speed,direction,T"))
    assert (share(none, air_temp_c=15), share(some, air_temp_c=4)) == pytest.approx((1, 1))
    assert "archive_no_temperature" in codes(none) & codes(some)


def test_a_stray_quote_costs_one_row(read):
    assert read(table(['"3,90'] + ["3,90"] * 30)).counts.items() >= {"used": 30, "missing": 1}.items()


def test_fillers_and_slipped_rows_are_never_north(read):
    bad = ["3,", "3,999", "3,-9999", "3,n/a", ",90", "999.9,0", "-1,0", "2,5,90"]
    climate = read(table(["3,90"] * 30 + bad))
    assert (climate.counts["missing"], rose(climate)[EAST]) == (len(bad), pytest.approx(1))


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (table(["1"] * 30, "time,temperature"), "Rows: 30, usable: 0. Columns found: time, temperature"),
        (table(["3,90"] * 5 + ["3,"] * 2), "5 of 7"),
        (table(["0,"] * 30 + ["3,Nord"] * 31), "30 of 61"),
        (table(["3,90"] * 30, "time,speed (Beaufort),direction"), "Beaufort"),
        (table(["3,90"] * 30, "time,speed (cm/s),direction"), "cm/s"),
        (table(["3,3,90"] * 30, "time,speed,wind speed,direction"), "speed, wind speed"),
        (table([f"3,{code}" for code in range(1, 37)]), "degrees from 0 to 360"),
        (table(["3,90"] * 30, stamp="%d/%m/%Y %H:%M,", step_h=1), "10/03/2020"),
        (table(["3,90"] * 30, stamp="%Y-%m-%d,", step_h=24), "time of day"),
        (table(["3,90"] * 30, "speed,direction", ""), "date and time"),
        (RP5["gzip"][:-20], "damaged"),
        (workbook([["a"]])[:600], "damaged"),
        (b"PK\x03\x04", "XLSX"),
        (table(["3,90"] * 30 + ["3,\0"] + ["3,90"] * 30), "Line 32 has NUL bytes"),
        (table(["3,90"] * 30)[:-2] + "\0" * 4096, "Line 31 has NUL bytes"),
        (b"\0" * 512 + RP5["cp1251"], "Line 1 has NUL bytes"),
        (rp5_text(RUSSIAN).encode() + b"\xff", "Line 43: "),
        ("", "0 rows"),
    ],
    ids=lambda value: str(len(value)),
)
def test_bad_archives_are_refused_with_the_cause(read, content, words):
    with pytest.raises(InputError) as caught:
        read(content)
    assert words in caught.value.text("en")
    assert "station.csv" in caught.value.text("ru")


def test_a_gzip_is_not_unpacked_past_the_limit(read, monkeypatch):
    monkeypatch.setattr(unpacking, "LARGEST_MB", 1)
    with pytest.raises(InputError) as caught:
        read(gzip.compress(b"0" * 2**21))
    assert "more than 1 MB" in caught.value.text("en")


def isd_record(time, wind, extra="ADDGF108991"):
    control = f"0000123456999991{time:%Y%m%d%H%M}4+10000+090000FM-15+0100XXXX V020"
    return f"{control[:15]}{control[16:]}{wind}2200019N0100001N1+01501+00501101321{extra}"


def test_isd_reads_winds_flags_and_groups(save):
    winds = ["2701N00501", "9999C00001", "9999V00101", "9999999999", "0903N00501", "9995900005", "3601V00301"]
    found = read_archive(save("\n".join(isd_record(START, wind, "ADDAJ1001211GF106991REMGF108991") for wind in winds)))
    kinds = ["directed", "calm", "variable", "missing", "missing", "calm", "directed"]
    assert [report.wind for report in found.reports] == kinds
    assert found.reports[0] == (START, "directed", 5, 270, 15, 6, True)
    assert (found.in_utc, found.station) == (True, (90, 10))


def test_isd_as_csv(save):
    text = '"DATE","LATITUDE","LONGITUDE","REPORT_TYPE","WND","TMP","GA1"\n'
    text += '"2020-03-10T00:00:00","10.0","90.0","FM-15","270,1,N,0050,1","-0150,1","07,1,+00600,1,99,9"\n'
    text += '"2020-03-10T05:59:00","10.0","90.0","SOD  ","999,9,9,9999,9","+9999,9",""\n'
    found = read_archive(save(text))
    assert (found.reports, found.station) == ([(START, "directed", 5, 270, -15, 7, False)], (90, 10))


def test_extra_reports_in_bad_weather_weigh_no_more_than_their_time(read):
    hourly = [isd_record(START + timedelta(hours=n), "0901N00501" if n < 48 else "2701N00501") for n in range(96)]
    extra = [isd_record(START + timedelta(hours=n, minutes=20), "2701N00501") for n in range(50, 80)]
    climate = read("\n".join(hourly + extra + hourly[:10]))
    assert rose(climate)[[EAST, WEST]] == pytest.approx([0.5, 0.5])
    assert climate.counts["repeated"] == 10
    assert {"archive_repeated", "archive_far_station"} <= codes(climate)


@pytest.mark.parametrize("step", [10, 22.5, 45])
def test_rounded_directions_give_an_even_rose(read, step):
    assert rose(read(table([f"3,{step * n % 360}" for n in range(144)]))) == pytest.approx(np.full(16, 1 / 16))


def test_coverage_is_judged_by_month_and_by_hour(read):
    gaps = {"archive_part_year", "archive_part_day"}
    assert not gaps & codes(read(table(["3,90"] * 1252, step_h=7)))
    assert gaps <= codes(read(table(["3,90"] * 100, step_h=24)))


@pytest.mark.parametrize(
    ("header", "stamp", "offset", "period"),
    [
        ("time", "%Y-%m-%d %H:%M,", None, "day"),
        ("time", "%Y-%m-%d %H:%M,", -2, "night"),
        ("time (UTC)", "%Y-%m-%d %H:%M,", 10, "night"),
        ("time (UTC+10)", "%Y-%m-%d %H:%M,", None, "day"),
        ("time", "%Y-%m-%dT%H:%M-02:00,", None, "night"),
    ],
)
def test_noon_on_the_clock_is_placed_by_its_zone(read, header, stamp, offset, period):
    text = table(["3,90"] * 30, f"{header},speed,direction", stamp, 24, START + timedelta(hours=12))
    climate = read(text, 150, 0, offset)
    assert {entry.period for entry in climate.classes} == {period}
    assert ("archive_time_zone" in codes(climate)) == (header == "time" and period == "day")


def test_the_sun_meets_published_positions():
    # Reda and Andreas, NREL/TP-560-34302: a zenith angle of 50.11162°, with refraction.
    assert sun_height_deg(days("2003-10-17T19:30:30"), -105.1786, 39.742476) == pytest.approx(39.88838, abs=0.03)
    # Meeus, example 25.a: the declination, which is the height at the pole.
    assert sun_height_deg(days("1992-10-13T00:00"), 0, 90) == pytest.approx(-7.78507, abs=0.01)


def test_morning_and_evening_last_two_hours():
    # At the equator at the equinox, the sun is up from about 06:05 to 18:10.
    light = daylight_at(days(*(f"2020-03-20T{hour:02}:30" for hour in (5, 6, 7, 8, 17, 18, 19, 20))), 0, 0)
    assert [each.time_of_day[0] for each in light] == list("nmmddeen")
    assert [each.pasquill_time[0] for each in light] == list("nntdnnnn")


@pytest.mark.parametrize(("month", "period", "stability"), [(6, "day", "convection"), (12, "night", "inversion")])
def test_polar_day_and_night(read, month, period, stability):
    text = table(["1,N,0"] * 40, "time,speed,direction,cloud %", start=datetime(2020, month, 18))
    assert {(entry.period, entry.weather.stability) for entry in read(text, lat=80).classes} == {(period, stability)}


def test_snow_holds_for_a_day_after_it_is_measured(read):
    rows = ["1,N,0,10"] + ["1,N,0,"] * 31
    text = table(rows, "time,speed,direction,cloud %,snow depth", start=datetime(2020, 6, 18))
    assert share(read(text, lat=80), stability="isothermy") == pytest.approx(8 / 32)


@pytest.mark.parametrize(
    ("height", "time", "cloud", "expected"),
    [
        (65, "day", 0, "ABBCC"),
        (45, "day", 0, "BBCDD"),
        (20, "day", 0, "BCCDD"),
        (-20, "night", 6, "EEDDD"),
        (-20, "night", 4, "FFEDD"),
        (-20, "night", 8, "DDDDD"),
    ],
)
def test_pasquills_table(height, time, cloud, expected):
    light = Daylight(height, time, time)
    assert "".join(pasquill_class(speed, light, cloud) for speed in (1, 2.5, 4, 5.5, 7)) == expected


def test_unknown_cloud_is_the_most_stable_of_any_sky():
    order = ["convection", "isothermy", "inversion"].index
    for light in daylight_at(np.arange(48) / 48 + 171, 0, 40):
        for speed, snow in [(speed, snow) for speed in (0, 1, 2, 3, 5, 8) for snow in (False, True)]:
            assert pasquill_class(speed, light, UNKNOWN) == max(pasquill_class(speed, light, n) for n in range(9))
            worst = max((rd_stability(speed, light, n, snow) for n in range(9)), key=order)
            assert rd_stability(speed, light, UNKNOWN, snow) == worst


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(4))
def test_any_archive_gives_few_valid_classes_merged_towards_stable_air(read, monkeypatch, seed):
    chance = random.Random(seed)
    speeds = [max(0, round(chance.expovariate(0.3) - 0.5, 1)) for _ in range(1500)]
    rows = [f"{speed},{chance.randrange(360)},{chance.randrange(9)},{chance.random() // 0.97}" for speed in speeds]
    text = table(rows, "time,speed,direction,cloud oktas,snow depth", step_h=7)
    place = chance.uniform(-180, 180), chance.uniform(-65, 65)
    climate = read(text, *place)
    monkeypatch.setattr(archive, "MOST_CLASSES", 1000)
    whole = read(text, *place)
    assert len(climate.classes) <= 40 < len(whole.classes)
    assert share(climate) == pytest.approx(1)
    assert share(climate, wind_speed_m_s=0) == pytest.approx(speeds.count(0) / len(speeds))
    assert rose(climate) == pytest.approx(rose(whole))
    for entry in climate.classes:
        assert entry.weather.stability == "isothermy" or entry.weather.wind_speed_m_s <= STRONGEST_LAYERED_WIND_M_S
        assert sum(entry.points) == pytest.approx(1) if entry.weather.wind_speed_m_s else entry.points is None
    for key, falling in (("stability", ["inversion", "isothermy"]), ("pasquill", "FEDCB")):
        gains = [share(climate, **{key: name}) - share(whole, **{key: name}) for name in falling]
        assert np.cumsum(gains).min() > -1e-12
