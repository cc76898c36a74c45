"""What a file holds, found out before anyone has said how it is to be used."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np
import pandas as pd
import shapely
from typing_extensions import TypedDict

from hazmap.arrays import known
from hazmap.inputs.errors import InputError, refuse
from hazmap.inputs.files import InputFile
from hazmap.layers.extents import features_extent, raster_extent
from hazmap.layers.formats import detect_format
from hazmap.layers.keys import Keys
from hazmap.layers.listing import WEATHER_SUFFIXES, Kind, kind_of, starts_like_weather
from hazmap.layers.raster.geotiff import Window, open_raster
from hazmap.layers.raster.mbtiles import open_tile_set
from hazmap.layers.raster.pictures import is_picture
from hazmap.layers.raster.tiffs import opened_tiff
from hazmap.layers.vector.reading import layer_names, read_layer
from hazmap.layers.vector.shapes import features_of, number_in
from hazmap.layers.weather.reading import read_archive
from hazmap.layers.weather.series import series_of
from hazmap.text.notices import Notice

Geometry = Literal["point", "line", "polygon"]

_GEOMETRIES: tuple[Geometry, ...] = ("point", "line", "polygon")
_SAMPLES, _LONGEST_SAMPLE = 5, 80
# The user can fix these errors by giving more keys beside the path. Any other means that the file is unusable.
_CURABLE = {
    *("choose_layer", "no_layer", "choose_band", "unknown_encoding", "not_beside"),
    *("layer_without_crs", "unknown_crs", "crs_not_on_earth", "layer_off_the_earth"),
    *("layer_not_in_degrees", "layer_not_in_metres", "layer_spans_the_globe"),
    *("no_field", "blank_field", "text_for_number", "people_on_lines", "density_at_points"),
    *("impossible_people", "impossible_people_in_row"),
    *("non_earth", "empty_theme", "no_footprints", "impossible_storeys", "only_one_of", "needs_together"),
}
# Nearly any other fault in a table may come of a wrong guess at its sheet, its encoding or its columns.
_HOPELESS_TABLES = ("layer_too_large", "damaged_layer", "table.named")


class FieldSummary(TypedDict):
    name: str
    numeric: bool
    total: float | None
    """The plain sum over the rows that have a shape."""
    samples: list[str]


@dataclass
class Survey:
    """Filled in as far as the reading got; `problem` is what stopped it."""

    kind: Kind
    format: str
    layers: list[str] = field(default_factory=list)
    layer: str | None = None
    bands: int | None = None
    picture: bool = False
    crs: str | None = None
    count: int | None = None
    bounds: list[float] | None = None
    geometry: Geometry | None = None
    fields: list[FieldSummary] = field(default_factory=list)
    attribution: str | None = None
    min_zoom: int | None = None
    max_zoom: int | None = None
    notices: tuple[Notice, ...] = ()
    problem: InputError | None = None

    @contextmanager
    def noting_problem(self) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            key = error.message.key.removeprefix("error.")
            if key not in _CURABLE and not (self.format == "table" and key not in _HOPELESS_TABLES):
                raise
            # Copy the error, since the original's traceback would keep the whole table in memory.
            self.problem = InputError(error.message, error.place)


def survey_file(
    file: InputFile,
    layer: str | None,
    crs: str | None,
    encoding: str | None,
    east_field: str | None = None,
    north_field: str | None = None,
) -> Survey:
    try:
        format = detect_format(file)
    except InputError as error:
        if error.message.key != "error.unknown_format":
            raise
        return _weather(file)
    survey = Survey(kind_of(format), format)
    with survey.noting_problem():
        if survey.kind == "raster":
            _raster(survey, file, crs)
        elif survey.kind == "tiles":
            _tiles(survey, file)
        elif survey.kind == "vector":
            _vector(survey, file, Keys(layer, crs, encoding, east_field, north_field))
    return survey


def _weather(file: InputFile) -> Survey:
    if file.path.suffix.lower() not in WEATHER_SUFFIXES and not starts_like_weather(file):
        raise refuse("unknown_upload", "path", path=file.name)
    archive = read_archive(file)
    used = series_of(archive.reports, file.name).counts["used"]
    bounds = list(archive.station) * 2 if archive.station else None
    return Survey("weather", "weather", count=used, bounds=bounds, notices=archive.notices)


def _tiles(survey: Survey, file: InputFile) -> None:
    tiles = open_tile_set(file)
    survey.crs, survey.bounds, survey.attribution = "WGS 84 / Pseudo-Mercator", tiles.bounds, tiles.attribution
    survey.min_zoom, survey.max_zoom = tiles.min_zoom, tiles.max_zoom


def _raster(survey: Survey, file: InputFile, crs: str | None) -> None:
    with opened_tiff(file) as dataset:
        survey.bands, survey.count = dataset.count, dataset.width * dataset.height
    survey.picture = is_picture(file)
    raster = open_raster(file, crs, band=1)
    # Read the last cell, to detect a truncated file.
    raster.read(Window(raster.width - 1, raster.height - 1, raster.width, raster.height))
    survey.crs, survey.bounds = raster.crs.name, raster_extent(raster)


def _vector(survey: Survey, file: InputFile, keys: Keys) -> None:
    survey.layers = layer_names(file, keys)
    table, notices = read_layer(file, keys)
    survey.notices = tuple(notice.about(file.name) for notice in notices)
    only = survey.layers[0] if len(survey.layers) == 1 else None
    survey.layer = (keys.layer or only) if survey.layers else None
    shapes = np.asarray(table.geometry.values)
    has_shape = np.isfinite(shapely.bounds(shapes)).all(axis=1)
    if not has_shape.any():
        raise refuse("no_shapes", "path", path=file.name)
    survey.count = len(table)
    survey.geometry = _GEOMETRIES[np.bincount(shapely.get_dimensions(shapes[has_shape])).argmax()]
    names = [name for name in table.columns if name != table.geometry.name]
    survey.fields = [_summary(str(name), table[name][has_shape]) for name in names]
    features = features_of(file, table, notices, None, keys.crs)
    survey.crs, survey.bounds, survey.notices = features.crs.name, features_extent(features), features.notices


def _summary(name: str, column: "pd.Series[Any]") -> FieldSummary:
    filled = column.dropna()
    try:
        is_numeric = pd.api.types.is_numeric_dtype(filled) and not pd.api.types.is_bool_dtype(filled)
        numbers = filled.to_numpy(np.float64) if is_numeric else np.fromiter(map(number_in, filled), np.float64)
    except ValueError:
        numbers = np.array([])
    numbers = numbers[~np.isnan(numbers)]
    with np.errstate(over="ignore", invalid="ignore"):
        total = known(numbers.sum()) if len(numbers) else None
    texts = (f"{value:.10g}" if isinstance(value, float) else str(value).strip() for value in filled.iloc[:200])
    samples = list(dict.fromkeys(text[:_LONGEST_SAMPLE] for text in texts if text))[:_SAMPLES]
    return FieldSummary(name=name, numeric=bool(len(numbers)), total=total, samples=samples)
