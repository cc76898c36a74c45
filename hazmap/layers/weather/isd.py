"""NOAA's Integrated Surface Database, as fixed-width records or as CSV. Positions follow its format document."""

import re
from math import nan

from hazmap.layers.weather.cells import read_measurement
from hazmap.layers.weather.reports import Archive, Report, Wind, make_report
from hazmap.layers.weather.sheets import Sheet
from hazmap.layers.weather.times import read_times

_RECORD = re.compile(r"\s*\d{4}\w{6}\d{17}.[-+]\d{5}[-+]\d{6}")
_MANDATORY_LENGTH = 105
_SUSPECT_OR_WRONG = ("2", "3", "6", "7")
_SUMMARIES = ("SOD", "SOM")
_WIND_TYPES: dict[str, Wind] = {"C": "calm", "V": "variable"}


def is_isd(text: str) -> bool:
    return _RECORD.match(text) is not None


def read_isd_records(text: str) -> Archive:
    lines = [line for line in map(str.strip, text.splitlines()) if line and line[41:44] not in _SUMMARIES]
    times, _ = read_times([line[15:27] for line in lines])
    reports = [
        _report(line[60:70], line[87:93], re.split("REM|EQD|QNN", line[_MANDATORY_LENGTH:])[0])._replace(time=time)
        for line, time in zip(lines, times, strict=True)
    ]
    first = text.lstrip()[:41]
    return Archive(
        reports, True, _station(read_measurement(first[34:41]) / 1000, read_measurement(first[28:34]) / 1000)
    )


def read_isd_table(sheet: Sheet) -> Archive:
    rows = [dict(zip(map(str.upper, sheet.header), cells, strict=False)) for cells in sheet.rows]
    rows = [row for row in rows if row.get("REPORT_TYPE") not in _SUMMARIES]
    times, _ = read_times([row.get("DATE", "") for row in rows])
    reports = []
    for row, time in zip(rows, times, strict=True):
        wind, temperature = (row.get(name, "").replace(",", "") for name in ("WND", "TMP"))
        groups = " ".join(name + cell.replace(",", "") for name, cell in row.items() if re.fullmatch(r"\w\w\d", name))
        reports.append(_report(wind, temperature, groups)._replace(time=time))
    first = rows[0] if rows else {}
    return Archive(
        reports, True, _station(*(read_measurement(first.get(name, "")) for name in ("LONGITUDE", "LATITUDE")))
    )


def _report(wind: str, temperature: str, groups: str) -> Report:
    if len(wind) != 10:
        return Report(None)
    degrees = _checked(wind[:3], wind[3])
    # Type V beside a bearing is a wind that swings about that bearing.
    direction = degrees if 1 <= degrees <= 360 and wind[4] != "C" else _WIND_TYPES.get(wind[4], "missing")
    snow = re.search(r"AJ1(\d{4})", groups)
    return make_report(
        None,
        _checked(wind[5:9], wind[9]) / 10,
        direction,
        _checked(temperature[:5], temperature[5:]) / 10,
        _cloud_oktas(groups),
        int(snow[1]) if snow else nan,
    )


def _cloud_oktas(groups: str) -> float:
    """Return the total cover or, failing that, the fullest layer's."""
    for pattern in (r"GF1(0[0-8])\d\d(\w)", r"GA[1-6](0[0-8])(\w)"):
        if covers := [int(cover) for cover, flag in re.findall(pattern, groups) if flag not in _SUSPECT_OR_WRONG]:
            return max(covers)
    return nan


def _checked(digits: str, quality: str) -> float:
    return nan if quality in _SUSPECT_OR_WRONG else read_measurement(digits)


def _station(lon: float, lat: float) -> tuple[float, float] | None:
    return (lon, lat) if abs(lon) <= 180 and abs(lat) <= 90 and (lon or lat) else None
