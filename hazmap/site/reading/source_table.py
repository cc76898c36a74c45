"""A table of sources as the site file's `sources`: a row is a scenario, and rows with one source id share a place."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import partial
from typing import Any

import shapely
from pydantic import ValidationError
from pyproj import CRS

from hazmap.geo.crs import WGS84, parse_crs, point_from_lonlat, point_to_lonlat
from hazmap.inputs.errors import InputError, Place, refuse, suggest
from hazmap.inputs.files import InputFile
from hazmap.inputs.tables.delimited import Row
from hazmap.inputs.tables.headers import plain
from hazmap.inputs.tables.positions import Positions, find_columns, position_fitness, read_positions
from hazmap.inputs.tables.table import Table, has_doubtful_point, open_table, spoilt_number
from hazmap.inputs.tables.totals import without_totals
from hazmap.inputs.validation import first_refusal
from hazmap.site.layers import Layer
from hazmap.site.reading.source_columns import Heading, key_for, keyword_of, known_titles, read_heading, value_of
from hazmap.site.scenario import SCENARIOS
from hazmap.site.source import Source
from hazmap.text.catalogue import say
from hazmap.text.notices import Notice

MOST_ROWS = 20_000
_SOURCE = ("source", "source id", "источник", "источник опасности", "обозначение источника", "объект", "оборудование")
_SCENARIO = ("scenario", "scenario id", "сценарий", "обозначение сценария")
_EITHER = ("id", "identifier", "обозначение", "name", "название", "наименование")
_REMARK = re.compile(r"#.*|(№|n|no\.?)( ?п/?п)?|примечани[ея]|комментарий|адрес|notes?|comments?|remarks?|address")


@dataclass
class TableSources:
    table: Table
    sources: list[dict[str, Any]] = field(default_factory=list)
    notices: list[Notice] = field(default_factory=list)
    cells: dict[Place, tuple[int, int | None]] = field(default_factory=dict)
    """The row and column behind each place in `sources`."""

    def point_at(self, error: InputError) -> InputError:
        """Turn a place in `sources` into the table's row and column."""
        known = next(part for n in range(len(error.place), 0, -1) if (part := error.place[:n]) in self.cells)
        row, column = self.cells[known]
        if column is not None:
            return self.table.fault(row, column, error.message)
        return refuse("table.in_row", path=self.table.path, row=self.table.lines[row] + 1, cause=error.message)


def lists_sources(names: list[str]) -> bool:
    return any((heading := read_heading(name)) and "model" in heading.quantities for name in names)


def read_sources(file: InputFile, spec: Layer, site_crs: str) -> TableSources:
    """The places come in the site's CRS, which is the table's too unless it has its own or is plainly in degrees."""

    def fitness(cells: Row) -> int:
        return position_fitness(cells) or int(lists_sources(cells))

    table = open_table(file, spec.layer, spec.encoding, fitness)
    if len(table.rows) > MOST_ROWS:
        raise refuse("too_many_scenarios", most=MOST_ROWS)
    columns, is_ordered = find_columns(table, spec.east_field, spec.north_field)
    models = [index for index, name in enumerate(table.names) if lists_sources([name])]
    if not models:
        raise refuse("table.needs_column", path=file.name, column="model")
    # A row with a model is a scenario, whatever its numbers add up to.
    without, notices = without_totals(table, columns, kept={r for r, row in enumerate(table.rows) if row[models[0]]})
    target, own = parse_crs(site_crs), parse_crs(spec.crs or site_crs)
    is_local = own.is_projected and not own.area_of_use
    positions = read_positions(without, columns, is_ordered, partial(point_to_lonlat, crs=own), is_local)
    if positions.in_degrees and not spec.crs and own.is_projected:
        own = WGS84
    found = TableSources(without)
    found.notices = [notice.about(file.name) for notice in (*table.notices, *notices, *positions.notices)]
    _Reader(found, positions, models[0], own, target).read()
    for index, source in enumerate(found.sources):
        try:
            Source.model_validate(source)
        except ValidationError as error:
            fault = first_refusal(error)
            raise found.point_at(InputError(fault.message, (index, *fault.place))) from None
    return found


class _Reader:
    def __init__(self, found: TableSources, positions: Positions, model_column: int, own: CRS, target: CRS) -> None:
        self.found, self.table, self.positions = found, found.table, positions
        self.model_column, self.own, self.target = model_column, own, target
        self.source_column, self.scenario_column, self.headings = self._columns()
        cells = (cell for row in self.table.rows for cell in row)
        self.has_decimal_commas = any(re.fullmatch(r"\d+,\d+", cell) for cell in cells)

    def _columns(self) -> tuple[int, int | None, dict[int, Heading]]:
        table = self.table
        names = [plain(name.replace("_", " ")) for name in table.names]
        sources, scenarios, either = (
            [names.index(n) for n in kind if n in names] for kind in (_SOURCE, _SCENARIO, _EITHER)
        )
        if not (sources or either):
            raise refuse("table.needs_column", path=table.path, column="source")
        source = sources[0] if sources else either.pop(0)
        scenario = next(iter(scenarios or (either if sources else ())), None)
        headings = {}
        for index, column in enumerate(table.columns):
            taken = index in (*sources, *scenarios, *either, source, self.model_column, *self.positions.columns)
            if taken or _REMARK.fullmatch(names[index]) or not any(row[index] for row in table.rows):
                continue
            readings = (read_heading(", ".join(column.parts[start:])) for start in range(len(column.parts)))
            if not (heading := next(filter(None, readings), None)):
                keys = sorted({key for scenario in SCENARIOS.values() for key in scenario.model_fields})
                hint = suggest(names[index], [*keys, *known_titles()], keys)
                raise refuse("table.unknown_column", path=table.path, column=column.name, hint=hint)
            headings[index] = heading
        return source, scenario, headings

    @contextmanager
    def _at(self, row: int, column: int) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            raise self.table.fault(row, column, error.message) from None

    def read(self) -> None:
        groups: dict[str, list[int]] = {}
        for row in range(len(self.table.rows)):
            if not (id_ := " ".join(self.table.cell(row, self.source_column).split())):
                raise self.table.fault(row, self.source_column, say("error.empty_value"))
            groups.setdefault(id_, []).append(row)
        for index, (id_, rows) in enumerate(groups.items()):
            place = self._shared_place(id_, rows)
            self.found.cells[index,] = rows[0], None
            self.found.cells[index, "id"] = rows[0], self.source_column
            scenarios = [
                self._scenario(row, f"{id_}-{number + 1}", "route" in place, (index, "scenarios", number))
                for number, row in enumerate(rows)
            ]
            self.found.sources.append({"id": id_, **place, "scenarios": scenarios})

    def _shared_place(self, id_: str, rows: list[int]) -> dict[str, Any]:
        column = self.positions.columns[0]
        places = [(row, place) for row in rows if (place := self._place(row))]
        if not places:
            raise self.table.fault(rows[0], column, say("error.table.no_place", id=id_))
        first, shared = places[0]
        for row, place in places:
            if place != shared:
                raise self.table.fault(
                    row, column, say("error.table.two_places", id=id_, first=self.table.lines[first] + 1)
                )
        return shared

    def _place(self, row: int) -> dict[str, Any] | None:
        with self._at(row, self.positions.columns[0]):
            if point := self.positions.points[row]:
                return {"location": self._in_site(*point)}
            if not (text := self.positions.shapes.get(row)):
                return None
            is_plain = text.lower().startswith(("point", "linestring"))
            shape = shapely.from_wkt(text, on_invalid="ignore") if is_plain else None
            if not (vertices := [self._in_site(x, y) for x, y in shapely.get_coordinates(shape).tolist()]):
                raise refuse("table.bad_coordinate", value=text[:80])
            return {"route": vertices} if len(vertices) > 1 else {"location": vertices[0]}

    def _in_site(self, x: float, y: float) -> list[float]:
        lon, lat = point_to_lonlat(x, y, self.own)
        return [x, y] if self.own is self.target else list(point_from_lonlat(lon, lat, self.target))

    def _scenario(self, row: int, default_id: str, on_route: bool, place: Place) -> dict[str, Any]:
        table, cells = self.table, self.found.cells
        with self._at(row, self.model_column):
            if not (typed := table.cell(row, self.model_column)):
                raise refuse("missing_model", choices=list(SCENARIOS))
            if (model := keyword_of(typed, "model")) not in SCENARIOS:
                raise refuse("unknown_model", name=typed[:80], hint=suggest(typed, SCENARIOS))
        id_ = "" if self.scenario_column is None else table.cell(row, self.scenario_column)
        scenario: dict[str, Any] = {"id": id_ or default_id, "model": model}
        cells[place], cells[(*place, "id")] = (row, None), (row, self.scenario_column)
        for column, heading in self.headings.items():
            if (cell := table.cell(row, column)) in ("", "-", "–", "—"):
                continue
            with self._at(row, column):
                key, scale = key_for(heading, model, on_route)
                if key in scenario:
                    other = table.names[cells.get((*place, key), (row, self.model_column))[1] or 0]
                    raise refuse("table.twice", key=key, other=other)
                if cause := spoilt_number(cell):
                    raise InputError(cause)
                if self.has_decimal_commas and has_doubtful_point(cell):
                    raise refuse("ambiguous_comma", value=cell, small=f"{cell}0", large=cell.replace(".", ""))
                scenario[key] = value_of(cell, key, scale)
            cells[(*place, key)] = row, column
        return scenario
