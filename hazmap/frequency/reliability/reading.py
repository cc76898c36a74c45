"""A failure log, typed or in a table, as a `Record`."""

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache

import numpy as np

from hazmap.frequency.reliability.lifetimes import Lifetimes, Record
from hazmap.inputs.errors import refuse, suggest
from hazmap.inputs.files import Folder, InputFile
from hazmap.inputs.tables.headers import plain
from hazmap.inputs.tables.table import Table, has_doubtful_point, number_or_nan, open_table, spoilt_number
from hazmap.site.records import LONGEST_H, MOST_TIMES, FailureLog, LogTable
from hazmap.text.catalogue import say

# 0 and 1 are left out: tables use them either way round.
_HAS_FAILED = {
    **dict.fromkeys(("отказ", "отказал", "failed", "failure"), True),
    **dict.fromkeys(("работает", "исправен", "снят", "running", "censored", "suspended"), False),
}
_HOURS = re.compile(r"(?<![^\W_])(ч|час|часы|часов|часах|моточас\w*|h|hr|hrs|hours?)(?![^\W_])")
_MULTIPLE = re.compile(r"тыс|млн|thousand|million|10")
_TOTAL = re.compile(r"(итого|всего|сумма|среднее|total|sum|mean|average)\b")


def read_log(log: FailureLog, folder: Folder) -> Record:
    if log.total_h:
        return Record(log.failures or 0, log.total_h)
    if log.table:
        file = folder.open(log.table.path)
        record = _from_table(file, log.table, file.signature())
    elif log.groups:
        ends, counts = np.array([(group.until_h, group.failures) for group in log.groups], dtype=float).T
        left = np.array([(log.observed_items or 0) - counts.sum()])
        record = _record(Lifetimes(np.append(0, ends[:-1]), ends, counts, ends[-1:], left, grouped=True))
    else:
        record = _from_times(log.times_h or (), log.running_h or ())
    if record.total_h < 1e-6:
        raise refuse("records.no_time", id=log.id)
    return record


def _record(lifetimes: Lifetimes) -> Record:
    return Record(lifetimes.failures, lifetimes.total_h, lifetimes)


def _from_times(failed: Sequence[float], running: Sequence[float]) -> Record:
    times, counts = np.unique(np.array(failed, dtype=float), return_counts=True)
    spells, left = np.unique(np.array(running, dtype=float), return_counts=True)
    return _record(Lifetimes(times, times, counts.astype(float), spells, left.astype(float)))


@lru_cache(maxsize=256)
def _from_table(file: InputFile, spec: LogTable, signature: object) -> Record:
    """The signature only keys the cache, so that a changed file is read again."""
    wanted = plain(spec.time_field)
    table = open_table(file, spec.layer, spec.encoding, lambda row: 2 * any(plain(cell) == wanted for cell in row))
    if len(table.rows) > MOST_TIMES:
        raise refuse("records.long_table", path=file.name, most=MOST_TIMES)
    time = _column(table, spec.time_field)
    if not _HOURS.search(title := plain(table.columns[time].title)) or _MULTIPLE.search(title):
        raise refuse("records.not_hours", path=file.name, column=table.columns[time].title)
    state = _column(table, spec.state_field) if spec.state_field else None
    spells: dict[bool, list[float]] = {True: [], False: []}
    for row, cells in enumerate(table.rows):
        for column, cell in enumerate(map(plain, cells)):
            if _TOTAL.match(cell):
                raise table.fault(row, column, say("error.records.total_row"))
            if state is None and _HAS_FAILED.get(cell) is False:
                raise table.fault(row, column, say("error.records.needs_state"))
        word = "failed" if state is None else plain(table.cell(row, state))
        if word not in _HAS_FAILED:
            raise table.fault(row, state or 0, say("error.records.bad_state", value=word[:80], words=list(_HAS_FAILED)))
        spells[_HAS_FAILED[word]].append(_hours(table, row, time))
    return replace(_from_times(spells[True], spells[False]), file=file, notices=table.notices)


def _column(table: Table, name: str) -> int:
    if (index := table.find(name)) is None:
        if plain(", ".join(table.names)) == plain(name):
            raise refuse("records.lone_column", path=table.path)
        raise refuse("records.no_column", path=table.path, name=name, hint=suggest(name, table.names))
    return index


def _hours(table: Table, row: int, column: int) -> float:
    cell = table.cell(row, column)
    hours = number_or_nan(cell)
    if not 0 <= hours <= LONGEST_H or has_doubtful_point(cell):
        raise table.fault(row, column, spoilt_number(cell) or say("error.records.bad_time", value=cell[:80]))
    return hours
