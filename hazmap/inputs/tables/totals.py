"""Rows of totals and subtotals (итого), which are checked and never counted."""

import re
from collections.abc import Set

import numpy as np

from hazmap.arrays import BoolArray, FloatArray, IntArray
from hazmap.inputs.tables.positions import has_position
from hazmap.inputs.tables.table import Table, number_or_nan
from hazmap.text.catalogue import first_few
from hazmap.text.notices import Notice, warn

_WORD = re.compile(r"\b(итого?|итоги|подытог|всего|сумма|(sub-?)?totals?|sum|и т о г о|в с е г о)\b", re.IGNORECASE)
# "Total" alone may be the name of a petrol station. These phrases are never the name of a place.
_SURE = re.compile(r"(итого|всего|общий итог|grand total|sub-?total)\b( *:.*| (по|в|на|for) .*| \w+:?)?", re.IGNORECASE)


def without_totals(table: Table, position: tuple[int, ...], kept: Set[int] = frozenset()) -> tuple[Table, list[Notice]]:
    """Drop rows of totals.

    One is recognised by its label, or by having no coordinates and the sum of its neighbours.
    """
    count = len(table.rows)
    worded = {row for row in range(count) if _WORD.search(" | ".join(table.rows[row]))}
    unplaced = {row for row in range(count) if not has_position(table, row, position)}
    sure = {row for row in worded - kept if row in unplaced or _is_labelled(table, row)}
    suspects = sorted((worded | unplaced | {count - 1}) - kept)
    columns = [
        column
        for column in range(len(table.columns))
        if any(not np.isnan(_number(table.rows[row][column])) for row in suspects)
    ]
    values = np.array([[_number(row[column]) for column in columns] for row in table.rows]).reshape(count, -1)
    counted = np.array([column not in position for column in columns], dtype=bool)
    sums = _Sums(values, sure)
    totals, notices = sorted(sure), []
    for row in (row for row in suspects if row not in sure):
        matches, filled = sums.matches(row), ~np.isnan(values[row]) & (values[row] != 0)
        has_text = any(cell and np.isnan(_number(cell)) for cell in table.rows[row])
        if row in unplaced or row in worded:
            is_total = (matches & filled & counted).any()
        else:
            # AutoSum dragged under the coordinates too, or coordinates dragged down into an unnamed last row.
            unnamed = not has_text and count > 3 and all(_has_text(table, other, position) for other in range(3))
            summed = matches & filled
            is_total = ((~counted).any() and summed[~counted].all()) or (unnamed and (summed & counted).any())
        if is_total:
            totals.append(row)
            sums.leave_out(row)
    for row in sorted(sure):
        for index in np.flatnonzero(counted & ~np.isnan(values[row]) & ~sums.matches(row, fewest=1)):
            if not _is_serial(values[:, index], row):
                where = {"row": table.lines[row] + 1, "column": table.names[columns[index]]}
                found = f"{sums.expected(row)[index]:.10g}"
                notices.append(warn("total_mismatch", stated=f"{values[row, index]:.10g}", found=found, **where))
    if not totals:
        return table, []
    left_out = warn("totals_row", rows=first_few(table.lines[row] + 1 for row in sorted(totals)))
    return table.only(sorted(set(range(count)) - set(totals))), [left_out, *notices[:20]]


def _number(cell: str) -> float:
    return number_or_nan(cell.replace(",", "."))


def _is_labelled(table: Table, row: int) -> bool:
    """The word must lead the row: farther on it may be a remark, such as "всего 2 подъезда"."""
    return bool(_SURE.fullmatch(next((cell for cell in table.rows[row] if re.search(r"[^\W\d]{3}", cell)), "")))


def _has_text(table: Table, row: int, position: tuple[int, ...]) -> bool:
    return any(re.search(r"[^\W\d]", cell) for index, cell in enumerate(table.rows[row]) if index not in position)


def _is_serial(column: FloatArray, row: int) -> bool:
    return row > 1 and column[row] == column[row - 1] + 1 == column[row - 2] + 2


class _Sums:
    """The sums that a row might state: of all the rows, or of those between it and a total near it."""

    def __init__(self, values: FloatArray, totals: set[int]) -> None:
        self.values = values
        plain = np.nan_to_num(values)
        plain[sorted(totals)] = 0
        self.running = np.vstack([np.zeros(values.shape[1]), plain.cumsum(axis=0)])
        self.totals = np.array(sorted(totals), dtype=np.int64)

    def leave_out(self, row: int) -> None:
        self.running[row + 1 :] -= np.nan_to_num(self.values[row])
        self.totals = np.sort(np.append(self.totals, row))

    def matches(self, row: int, fewest: int = 2) -> BoolArray:
        before, after = self._around(row)
        spans = [(start, row) for start in (0, *(before[-50:] + 1))]
        spans += [(row + 1, end) for end in (len(self.values), *after[:1])]
        sums = [self.running[end] - self.running[start] for start, end in spans if end - start >= fewest]
        if not sums:
            return np.zeros(self.values.shape[1], dtype=bool)
        return np.asarray((np.abs(np.array(sums) - self.values[row]) <= 1e-9 * np.abs(self.values[row])).any(axis=0))

    def expected(self, row: int) -> FloatArray:
        before, _ = self._around(row)
        start = before[-1] + 1 if len(before) and before[-1] + 1 < row else 0
        return np.asarray(self.running[row] - self.running[start] if row else self.running[-1])

    def _around(self, row: int) -> tuple[IntArray, IntArray]:
        return self.totals[: np.searchsorted(self.totals, row)], self.totals[np.searchsorted(self.totals, row + 1) :]
