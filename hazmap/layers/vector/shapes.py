"""Shapes and one attribute from a vector file, repaired and checked."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd
import shapely
from pyproj import CRS

from hazmap.arrays import FloatArray, IntArray
from hazmap.geo.antimeridian import goes_long_way
from hazmap.geo.crs import WGS84, convert, datum_notices
from hazmap.geo.frame import Frame
from hazmap.geo.polygons import Shapes
from hazmap.inputs.errors import InputError, refuse, suggest
from hazmap.inputs.files import InputFile
from hazmap.inputs.spec import read_number
from hazmap.layers.crs import layer_crs
from hazmap.layers.keys import LayerKeys
from hazmap.layers.limits import require_within
from hazmap.layers.vector.reading import read_layer
from hazmap.text.catalogue import first_few
from hazmap.text.notices import Notice, warn


@dataclass(frozen=True)
class Features:
    """The rows that have a shape."""

    file: InputFile
    crs: CRS
    centre: Frame
    shapes: Shapes
    rows: IntArray
    """Each shape's place in the table, counted from 0."""
    field: str
    column: "pd.Series[Any]"
    """The attribute of every row, with a shape or without."""
    notices: tuple[Notice, ...]
    table: Any
    field_key: str = "field"
    """The key of the site file that names the field."""

    @property
    def row_numbers(self) -> IntArray:
        """The number by which the user knows each shape's row."""
        return np.asarray(self.table.index)[self.rows]

    def with_field(self, field: str, key: str) -> "Features":
        """Return the same shapes with another attribute."""
        name = _find_field(self.file, self.table, field, key)
        return replace(self, field=name, column=self.table[name], field_key=key)

    def texts(self) -> list[str]:
        return [_text_in(value) for value in self.column.iloc[self.rows]]

    def names(self) -> list[str]:
        """Return each shape's name; a blank one becomes its row's number."""
        return [text or f"#{row}" for text, row in zip(self.texts(), self.row_numbers, strict=True)]

    def numbers(self) -> FloatArray:
        """Return each shape's number, NaN where it is blank. Text that is no number is refused, never taken as 0."""
        column = self.column.iloc[self.rows]
        if pd.api.types.is_numeric_dtype(column) and not pd.api.types.is_bool_dtype(column):
            return np.array(column.to_numpy(dtype=np.float64, na_value=np.nan))
        return np.array([self._number(value, row) for value, row in zip(column, self.row_numbers, strict=True)])

    def _number(self, value: Any, row: int) -> float:
        try:
            return number_in(value)
        except (InputError, ValueError):
            where = {"path": self.file.name, "field": self.field, "row": int(row)}
            raise refuse("text_for_number", self.field_key, value=str(value)[:80], **where) from None


def _text_in(value: Any) -> str:
    return "" if pd.isna(value) is True else str(value).strip()


def number_in(value: Any) -> float:
    """Read a cell: NaN where it is blank, and a ValueError where it is no number."""
    if pd.isna(value) is True or not str(value).strip():
        return np.nan
    return float(str(read_number(str(value))))


def read_features(
    file: InputFile, spec: LayerKeys, field: str | None, *, field_key: str = "field", most_named: int = 5
) -> Features:
    table, notices = read_layer(file, spec)
    name = _find_field(file, table, field, field_key)
    return replace(features_of(file, table, notices, name, spec.crs, most_named), field_key=field_key)


def read_shapes(file: InputFile, spec: LayerKeys) -> Features:
    return features_of(file, *read_layer(file, spec), None, spec.crs)


def features_of(
    file: InputFile, table: Any, read_notices: list[Notice], name: str | None, crs: str | None, most_named: int = 5
) -> Features:
    """Check a table's shapes. With no field's `name`, their attribute is the row's number.

    A warning names up to `most_named` of the rows that have no shape.
    """
    notices = list(read_notices)
    column = pd.Series(table.index) if name is None else table[name]
    system = layer_crs(file, table.crs, crs)
    shapes = shapely.force_2d(table.geometry.values) if table.has_z.any() else np.asarray(table.geometry.values)
    bounds = shapely.bounds(shapes)
    has_shape = np.isfinite(bounds).all(axis=1)
    rows = np.flatnonzero(has_shape)
    if not len(rows):
        raise refuse("no_shapes", "path", path=file.name)
    require_within("vertices", _vertices_to_carry(shapes[rows], system), file.name)
    if lost := np.flatnonzero(~has_shape).tolist():
        named = [f"{table.index[row]} ({_text_in(column.iloc[row]) or '—'})" for row in lost[: most_named + 1]]
        notices.append(warn("missing_geometry", count=len(lost), field=name or "#", rows=first_few(named, most_named)))
    wide = np.flatnonzero(system.is_geographic & (bounds[:, 2] - bounds[:, 0] > 300))
    if torn := [table.index[row] for row in wide if goes_long_way(shapes[row])]:
        notices.append(warn("round_the_world", count=len(torn), rows=first_few(torn)))
    shapes, repaired = _repair(shapes[rows])
    if len(repaired):
        notices.append(warn("repaired_geometry", count=len(repaired), rows=first_few(table.index[rows[repaired]])))
    centre = _centre(file, bounds[rows], system)
    notices += datum_notices(system, centre.lon, centre.lat)
    about_file = tuple(notice.about(file.name) for notice in notices)
    return Features(file, system, centre, shapes, rows, name or "", column, about_file, table)


def _vertices_to_carry(shapes: Shapes, crs: CRS) -> float:
    """Count the vertices, with those that reprojection adds to long edges: one per kilometre, up to 100,000 a shape."""
    kilometres = 111.0 if crs.is_geographic else crs.axis_info[0].unit_conversion_factor / 1000
    with np.errstate(over="ignore"):
        added = np.fmin(shapely.length(shapes), 100_000 / kilometres) * kilometres
    return float(np.maximum(shapely.get_num_coordinates(shapes), added).sum())


def _find_field(file: InputFile, table: Any, wanted: str | None, key: str) -> str:
    fields: list[str] = [column for column in table.columns if column != table.geometry.name]
    if wanted is None:
        raise refuse("choose_field", path=file.name, choices=first_few(fields, 40))
    if wanted in fields:
        return wanted
    matches = [field for field in fields if field.strip().casefold() == wanted.casefold()]
    if len(matches) != 1:
        raise refuse("no_field", key, path=file.name, field=wanted, hint=suggest(wanted, fields))
    return matches[0]


def _repair(shapes: Shapes) -> tuple[Shapes, IntArray]:
    """Mend broken polygons, keeping both halves of a bow tie. One with no area becomes a point, so nobody is lost."""
    broken = np.flatnonzero(~shapely.is_valid(shapes))
    mended = shapely.make_valid(shapes[broken], method="structure", keep_collapsed=False)
    shapes[broken] = np.where(shapely.is_empty(mended), shapely.centroid(shapes[broken]), mended)
    return shapes, broken


def _centre(file: InputFile, bounds: FloatArray, crs: CRS) -> Frame:
    x, y = bounds[:, ::2], bounds[:, 1::2]
    if crs.is_geographic and (np.abs(x).max() > 360 or np.abs(y).max() > 90):
        raise refuse("layer_not_in_degrees", path=file.name, crs=crs.name)
    if crs.is_projected and crs.area_of_use and np.abs(x).max() <= 180 and np.abs(y).max() <= 90:
        raise refuse("layer_not_in_metres", path=file.name, crs=crs.name)
    some = slice(None, None, len(bounds) // 1000 + 1)
    lon, lat = convert(x[some].ravel(), y[some].ravel(), crs, WGS84)
    if not np.isfinite(lon + lat).all():
        raise refuse("layer_off_the_earth", path=file.name, crs=crs.name)
    return Frame.amid(lon, lat)
