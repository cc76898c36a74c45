"""Fire records from a user's table."""

import math
import re

from pydantic import ValidationError

from hazmap.inputs.errors import InputError, refuse
from hazmap.inputs.files import InputFile
from hazmap.inputs.tables.delimited import Row
from hazmap.inputs.tables.headers import plain, scale_of
from hazmap.inputs.tables.table import Table, has_doubtful_point, number_or_nan, open_table, spoilt_number
from hazmap.site.fire_statistics import FireRecord, FireTable
from hazmap.text.catalogue import first_few, say
from hazmap.text.notices import Notice, warn

# The first that fits wins, so «погибло при пожарах» is not taken for fires.
_HEADERS = {
    "killed": r"killed|deaths|погиб|гибел",
    "injured": r"injur|травм",
    "period_years": r"^(period|период)",
    "residents": r"residents|population|населени|жител",
    "premises": r"premises|^((число|количество) )?объект",
    "fires": r"^(number of )?fires|^((число|количество|кол-во) )?пожар",
    "year": r"^(year|год)$",
    "district": r"district|район|округ|город|административн",
}
_NOT_A_COUNT = re.compile(r"ущерб|руб|damage|%|\b(на|per) (\d|тыс|млн|thous|mill)|риск|risk|плотност|density")
_TOTAL = re.compile(r"(итого|всего|total)\b")
_MOST_ROWS = 20_000


def read_fire_table(file: InputFile, spec: FireTable) -> tuple[list[FireRecord], list[Notice]]:
    table = open_table(file, spec.layer, spec.encoding, _fitness)
    if len(table.rows) > _MOST_ROWS:
        raise refuse("fires.too_long", "path", path=file.name, most=_MOST_ROWS)
    columns = _columns(table)
    names = [plain(table.cell(row, columns["district"])) for row in range(len(table.rows))]
    totals = {row for row, name in enumerate(names) if _TOTAL.match(name)}
    notices = list(table.notices)
    if totals:
        notices.append(warn("totals_row", rows=first_few(table.lines[row] + 1 for row in sorted(totals))))
    if unused := [name for index, name in enumerate(table.names) if index not in columns.values()]:
        notices.append(warn("unused_columns.fires", path=file.name, columns=first_few(unused)))
    if len(totals) == len(names):
        raise refuse("table.empty", "path", path=file.name)
    return [_record(table, row, columns) for row in range(len(names)) if row not in totals], notices


def _key_of(header: str) -> str | None:
    text = plain(header)
    if _NOT_A_COUNT.search(text):
        return None
    return next((key for key, pattern in _HEADERS.items() if re.search(pattern, text)), None)


def _fitness(row: Row) -> int:
    return len({_key_of(cell) for cell in row} - {None})


def _columns(table: Table) -> dict[str, int]:
    found: dict[str, int] = {}
    for index, column in enumerate(table.columns):
        key = _key_of(column.title) or (None if _NOT_A_COUNT.search(plain(column.title)) else _key_of(column.name))
        if key and found.setdefault(key, index) != index:
            pair = [table.names[found[key]], column.name]
            raise refuse("fires.two_columns", "path", path=table.path, key=key, columns=pair)
    for keys in (("district",), ("residents",), ("fires", "killed", "injured")):
        if not found.keys() & keys:
            raise refuse("fires.no_column", "path", path=table.path, keys=keys, columns=first_few(table.names))
    return found


def _record(table: Table, row: int, columns: dict[str, int]) -> FireRecord:
    keys: dict[str, object] = {"district": table.cell(row, columns["district"])}
    for key, column in columns.items():
        # A merged cell's count must not be repeated in each of its rows.
        cell = table.cell(row, column) if key in ("year", "period_years", "residents") else table.rows[row][column]
        if key != "district" and cell:
            keys[key] = _number(table, row, column, cell)
    try:
        return FireRecord.model_validate(keys)
    except ValidationError as failure:
        first = failure.errors()[0]
        if isinstance(cause := first.get("ctx", {}).get("error"), InputError):
            raise table.fault(row, columns["residents"], cause.message) from None
        column = columns[str(first["loc"][0])]
        raise table.fault(row, column, say("error.fires.bad_cell", value=table.cell(row, column)[:80])) from None


def _number(table: Table, row: int, column: int, cell: str) -> float:
    scale = scale_of(table.columns[column].title)
    number = number_or_nan(cell)
    # Thousands may well be given to three places, but 1.250 people is a slip.
    if math.isnan(number) or (scale == 1 and has_doubtful_point(cell)):
        raise table.fault(row, column, spoilt_number(cell) or say("error.fires.bad_cell", value=cell[:80]))
    return number * scale
