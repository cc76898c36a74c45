"""A table of people or facilities (CSV, TXT, XLSX, XLS) as a layer, with a shape for each row."""

import re
from collections import Counter
from functools import partial
from typing import Any

import geopandas as gpd
import numpy as np
import pandas as pd
import shapely
from pyproj import CRS

from hazmap.geo.crs import WGS84, point_to_lonlat
from hazmap.inputs.decoding import decode_head
from hazmap.inputs.errors import InputError, refuse
from hazmap.inputs.files import InputFile
from hazmap.inputs.tables.delimited import Row, lines_of, split_lines
from hazmap.inputs.tables.headers import LONGEST_PREAMBLE, header_line, plain, scale_of
from hazmap.inputs.tables.positions import Positions, find_columns, position_fitness, read_positions
from hazmap.inputs.tables.table import (
    Table,
    choose_separator,
    has_doubtful_point,
    naming_table,
    number_or_nan,
    open_table,
    spoilt_number,
    table_bytes,
)
from hazmap.inputs.tables.totals import without_totals
from hazmap.inputs.tables.workbooks import WORKBOOK_MARK, ZIP_MARK, is_workbook, is_xlsx, read_workbook
from hazmap.layers.crs import given_crs
from hazmap.layers.keys import LayerKeys
from hazmap.layers.weather.isd import is_isd
from hazmap.layers.weather.sheets import names_wind
from hazmap.text.catalogue import first_few, say
from hazmap.text.notices import Notice, warn

_HEAD_BYTES = 65_536
_PEOPLE = re.compile(r"жител|населени[ея]|численност|прожива|люд|\bчел|people|residents|inhabitants|\bpop|persons")
_SRID = re.compile(r"srid=0*([1-9]\d*);", re.IGNORECASE)


def is_table(file: InputFile) -> bool:
    """Tell a workbook or delimited text from anything else, and from a weather archive."""
    try:
        with file.path.open("rb") as stream:
            head = stream.read(_HEAD_BYTES)
            is_book = head.startswith(WORKBOOK_MARK) or (head.startswith(ZIP_MARK) and is_xlsx(stream))
    except OSError:
        return False
    if is_book:
        try:
            pages = read_workbook(table_bytes(file), LONGEST_PREAMBLE)
        except InputError:
            return True
        return not any(names_wind(row) for page in pages for row in page.rows)
    # NULs are left for the reader to explain.
    text = decode_head(head).replace("\0", "")
    if text.lstrip()[:1] in "{<" or re.search(r"[\x01-\x08]", text) or is_isd(text):
        return False
    lines, declared = lines_of(text)
    separator = declared or choose_separator(lines, lambda row: 3 * names_wind(row) or position_fitness(row))
    rows = [row for row in split_lines(lines[: LONGEST_PREAMBLE * 4], separator) if any(row)]
    if any(map(names_wind, rows[:LONGEST_PREAMBLE])):
        return False
    width, even = next(iter(Counter(map(len, rows)).most_common(1)), (0, 0))
    is_grid = width > 2 and even > 1 and file.path.suffix.lower() in (".csv", ".tsv", ".txt")
    return is_grid or header_line(rows, position_fitness)[0] > (len(rows) < 2)


def sheet_names(file: InputFile) -> list[str]:
    """Return the names that `layer` may take; none for text."""
    with naming_table(file):
        raw = table_bytes(file)
        pages = read_workbook(raw, LONGEST_PREAMBLE) if is_workbook(raw) else []
    return [page.name for page in pages if any(map(any, page.rows))]


def open_sheet(file: InputFile, spec: LayerKeys) -> Table:
    named = {plain(name) for name in (spec.east_field, spec.north_field) if name}

    def fitness(cells: Row) -> int:
        return 3 if named and named <= set(map(plain, cells)) else position_fitness(cells)

    return open_table(file, spec.layer, spec.encoding, fitness)


def people_columns(names: list[str]) -> list[str]:
    """Return the headers that speak of people."""
    return [name for name in names if _PEOPLE.search(plain(name))]


def read_table_layer(file: InputFile, spec: LayerKeys) -> tuple[gpd.GeoDataFrame, list[Notice]]:
    """Every cell stays text. The index is the file's own line, counted from 0."""
    table = open_sheet(file, spec)
    columns, is_ordered = find_columns(table, spec.east_field, spec.north_field)
    table, notices = without_totals(table, columns)
    if not table.rows:
        raise refuse("table.empty", "path", path=file.name)
    crs = given_crs(spec.crs) if spec.crs else None
    positions = _positions(table, columns, is_ordered, crs)
    shapes = _shapes(table, positions)
    names = [f"{name} [WKT]" if name == "geometry" else name for name in table.names]
    unplaced = np.flatnonzero(shapely.is_missing(shapes)).tolist()
    counted = _counted_columns(table, spec)
    for column in sorted(set(range(len(names))) - set(positions.columns)):
        _mark_doubtful(table, column)
        if column in counted or (not counted and people_columns([names[column]])):
            notices += [*_scaled(table, column), *_unplaced_people(table, column, unplaced)]
    cells = pd.DataFrame(table.rows, columns=names, index=table.lines, dtype=object)
    for (line, column), text in table.merged.items():
        # A merged cell's text applies to every row that it spans, but its number is counted once.
        if line in cells.index and np.isnan(number_or_nan(text)):
            cells.loc[line, names[column]] = text
    crs = crs or _own_crs(table, positions, shapes)
    frame = gpd.GeoDataFrame(cells.mask(cells == "", None), geometry=shapes, crs=crs)
    return frame, [*table.notices, *notices, *positions.notices]


def _positions(table: Table, columns: tuple[int, ...], is_ordered: bool, crs: CRS | None) -> Positions:
    if crs is None:
        return read_positions(table, columns, is_ordered, None)
    is_local = crs.is_projected and not crs.area_of_use
    return read_positions(table, columns, is_ordered, partial(point_to_lonlat, crs=crs), is_local)


def _shapes(table: Table, positions: Positions) -> Any:
    xy = np.array([point or (np.nan, np.nan) for point in positions.points])
    shapes = np.where(np.isfinite(xy).all(axis=1), shapely.points(xy), np.array(None))
    for row, text in positions.shapes.items():
        # GEOS recurses once for each level of a collection.
        shapes[row] = (
            shapely.from_wkt(text.rpartition(";")[2], on_invalid="ignore")
            if text.lower().count("collection") < 9
            else None
        )
        if shapes[row] is None:
            raise table.fault(row, positions.columns[0], say("error.table.bad_coordinate", value=text[:80]))
    return shapes


def _own_crs(table: Table, positions: Positions, shapes: Any) -> CRS | None:
    srids = {found[1] for text in positions.shapes.values() if (found := _SRID.match(text))}
    if len(srids) > 1:
        raise refuse("postgres.mixed_srids", "path", path=table.path, srids=first_few(sorted(srids)))
    if srids:
        return given_crs(f"EPSG:{srids.pop()}")
    return WGS84 if positions.in_degrees or (positions.shapes and _within_degrees(shapes)) else None


def _within_degrees(shapes: Any) -> bool:
    xy = shapely.get_coordinates(shapes)
    return bool((np.abs(xy) <= (180, 90)).all() and (xy.round(1) != xy).any())


def _counted_columns(table: Table, spec: LayerKeys) -> list[int]:
    """Return the columns of people that a layer's keys name, refusing numbers that a spreadsheet has spoilt."""
    named = (getattr(spec, key, None) for key in ("field", "people_field", "capacity_field"))
    columns = [column for name in named if name and (column := table.find(name)) is not None]
    for column in columns:
        for row, cells in enumerate(table.rows):
            if cause := spoilt_number(cells[column]):
                raise table.fault(row, column, cause)
    return columns


def _mark_doubtful(table: Table, column: int) -> None:
    """Mark cells such as 1.250 that may mean 1250. A marked cell is refused if its column is counted."""
    if scale_of(table.columns[column].title) > 1:
        return
    odd = [row for row in table.rows if "." in row[column]]
    if all(has_doubtful_point(row[column]) for row in odd):
        for row in odd:
            row[column] += f" ({row[column].replace('.', '')}?)"


def _scaled(table: Table, column: int) -> list[Notice]:
    if (scale := scale_of(table.columns[column].title)) == 1:
        return []
    for row in table.rows:
        if not np.isnan(number := number_or_nan(row[column].replace(",", "."))):
            row[column] = f"{number * scale:.12g}"
    return [warn("thousands", column=table.names[column], factor=scale)]


def _unplaced_people(table: Table, column: int, rows: list[int]) -> list[Notice]:
    lost = {table.lines[row] + 1: people for row in rows if (people := number_or_nan(table.rows[row][column])) > 0}
    total, name = f"{sum(lost.values()):.10g}", table.names[column]
    return [warn("unplaced_people", people=total, column=name, rows=first_few(lost))] if lost else []
