"""Archives that are tables with a header: rp5's, and plain ones of time, speed and direction."""

import re
from collections import Counter
from datetime import datetime, timedelta
from math import isnan

from hazmap.inputs.errors import refuse
from hazmap.layers.weather import columns
from hazmap.layers.weather.cells import oktas, read_cloud_words, read_direction, read_measurement, says_calm
from hazmap.layers.weather.reports import Archive, Wind, make_report
from hazmap.layers.weather.sheets import Sheet
from hazmap.layers.weather.times import read_times
from hazmap.text.catalogue import first_few
from hazmap.text.notices import Notice, warn

# Missing-value codes that a conversion from km/h or knots would turn into a plausible wind speed.
_SPEED_FILLERS = (99, 99.9)


class _Table:
    """A sheet's columns by their role."""

    def __init__(self, sheet: Sheet) -> None:
        self.sheet = sheet
        self.roles = columns.roles_of(sheet.header)
        widths = Counter(len(cells) for cells in sheet.rows)
        named = len(sheet.header)
        widest = max(named, max(widths, key=widths.__getitem__, default=0))
        # A row with extra cells is misaligned, as when a decimal comma is taken for the separator.
        self.rows = [[] if len(cells) > widest or any(cells[named:]) else cells for cells in sheet.rows]

    def name(self, role: str) -> str:
        return self.sheet.header[self.roles[role][0]] if role in self.roles else ""

    def cells(self, role: str) -> list[str]:
        if role not in self.roles:
            return [""] * len(self.rows)
        index = self.roles[role][0]
        return [cells[index] if index < len(cells) else "" for cells in self.rows]


def read_table(sheet: Sheet) -> Archive:
    table = _Table(sheet)
    for role in ("speed", "direction"):
        if len(found := table.roles.get(role, [])) != 1:
            names = [sheet.header[index] for index in found]
            raise (
                refuse("archive.two_columns", columns=first_few(names))
                if found
                else refuse("archive.no_wind", rows=len(sheet.rows), columns=first_few(sheet.header))
            )
    times, in_utc = _times(table)
    zero, degree = columns.temperature_scale(table.name("temperature"))
    temperatures = [(read_measurement(cell) - zero) * degree for cell in table.cells("temperature")]
    cloud, notices = _cloud(table)
    snow_cm = columns.snow_factor(table.name("snow"))
    snow = [read_measurement(cell) * snow_cm for cell in table.cells("snow")]
    reports = list(map(make_report, times, _speeds(table), _directions(table), temperatures, cloud, snow))
    return Archive(reports, in_utc, None, notices)


def _times(table: _Table) -> tuple[list[datetime | None], bool]:
    clock = "time" if "time" in table.roles else "hour"
    if "date" in table.roles:
        dates = table.cells("date")
    elif {"year", "month", "day"} <= table.roles.keys():
        dates = list(map("-".join, zip(*map(table.cells, ("year", "month", "day")), strict=True)))
    elif clock == "time":
        dates = [""] * len(table.rows)
    else:
        raise refuse("archive.no_time", rows=len(table.rows), columns=first_few(table.sheet.header))
    cells = list(map(_join_time, dates, table.cells(clock), table.cells("minute")))
    times, in_utc = read_times(cells)
    if not any(times) and any(cells):
        raise refuse("archive.bad_time", rows=len(cells), value=next(filter(None, cells))[:40])
    offset = columns.stated_offset_h(f"{table.name(clock)} {table.name('date')}")
    if in_utc or offset is None:
        return times, in_utc
    return [time - timedelta(hours=offset) if time else None for time in times], True


def _join_time(date: str, clock: str, minute: str) -> str:
    if not clock or not date or re.match(r"\d+([-./])\d+\1\d+\D", clock):
        return clock or date
    if clock.isdigit() and minute.isdigit():
        clock = f"{clock}:{minute:0>2}"
    # A spreadsheet gives a bare date a time of midnight.
    return f"{re.sub(r'[ T]0?0:00(:00)?$', '', date)} {clock}"


def _speeds(table: _Table) -> list[float]:
    factor = columns.speed_factor(table.name("speed"))
    readings = [0.0 if says_calm(cell) else read_measurement(cell) for cell in table.cells("speed")]
    return [float("nan") if reading in _SPEED_FILLERS else reading * factor for reading in readings]


def _directions(table: _Table) -> list[float | Wind]:
    name, cells = table.name("direction"), table.cells("direction")
    numbers = {number for cell in set(cells) if 0 <= (number := read_measurement(cell)) <= 360} - {99}
    # Codes of points, tens of degrees and radians would all pass for winds from the north.
    if columns.blows_towards(name) or (len(numbers) > 4 and max(numbers) <= 36):
        raise refuse("archive.direction_unit", column=name)
    return [read_direction(cell) for cell in cells]


def _cloud(table: _Table) -> tuple[list[float], tuple[Notice, ...]]:
    name, cells = table.name("cloud"), table.cells("cloud")
    numbers = [read_measurement(cell) for cell in cells]
    full, notices = columns.full_cloud(name), []
    if full is None:
        largest = max((number for number in numbers if 0 <= number <= 100), default=None)
        # Oktas taken for tenths give less cloud, and so more inversions. 13 and 99 are codes on the scale of tenths.
        full = 100.0 if any(13 < number <= 100 and number != 99 for number in numbers) else 10.0
        if largest:
            notices.append(warn("archive_cloud_scale", column=name, full=int(full)))
    pairs = zip(cells, numbers, strict=True)
    return [read_cloud_words(cell) if isnan(number) else oktas(number / full) for cell, number in pairs], tuple(notices)
