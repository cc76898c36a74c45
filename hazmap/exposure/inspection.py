"""A layer looked over before a site uses it: what it holds, and how many people a site would find in it."""

from contextlib import suppress
from dataclasses import dataclass, replace
from typing import cast

import numpy as np
import shapely

from hazmap.arrays import known
from hazmap.exposure.layer import PeopleLayer
from hazmap.exposure.layer_cache import LayerCache
from hazmap.exposure.raster_people import RasterPeople
from hazmap.exposure.vector_people import VectorPeople
from hazmap.inputs.errors import InputError
from hazmap.inputs.files import InputFile
from hazmap.inputs.tables.table import number_or_nan
from hazmap.layers.keys import Keys
from hazmap.layers.survey import FieldSummary, Survey, survey_file
from hazmap.layers.vector.tables import open_sheet, sheet_names
from hazmap.site.layers import PopulationLayer
from hazmap.text.notices import Notice, warn

_MOST_CELLS_TO_TOTAL = 2_000_000_000
_CURABLE_IN_TABLES = ("no_position", "several_positions", "x_or_y", "outside_crs", "encoding", "in_cell")


@dataclass(frozen=True)
class Inspection:
    survey: Survey
    population: PeopleLayer | None = None
    """The layer, where the keys make it a population."""
    people: float | None = None


def inspect_layer(file: InputFile, spec: PopulationLayer, cache: LayerCache) -> Inspection:
    """Refuse a file that no keys would make usable. What other keys could cure is the survey's `problem`."""
    survey = replace(surveyed(file, spec, cache))
    if survey.problem is None and means_people(survey, spec):
        with survey.noting_problem():
            layer = cache.people(file, spec)
            people, notices = cache.get(file, ("total", spec), lambda: _total(layer))
            survey.notices = notices
            return Inspection(survey, layer, people)
    return Inspection(survey)


def surveyed(file: InputFile, spec: PopulationLayer, cache: LayerCache) -> Survey:
    keys = Keys.of(spec)
    return cache.get(file, ("survey", keys), lambda: _survey(file, keys))


def _survey(file: InputFile, keys: Keys) -> Survey:
    try:
        survey = survey_file(file, keys.layer, keys.crs, keys.encoding, keys.east_field, keys.north_field)
    except InputError as error:
        if error.message.key.removeprefix("error.table.") not in _CURABLE_IN_TABLES:
            raise
        survey = Survey("vector", "table", problem=InputError(error.message, error.place))
    if survey.format == "table":
        survey.layers = sheet_names(file)
        survey.layer = keys.layer or (survey.layers[0] if len(survey.layers) == 1 else None)
        if not survey.fields:
            # The user picks the columns of coordinates from these.
            with suppress(InputError):
                table = open_sheet(file, keys)
                survey.count = len(table.rows)
                survey.fields = [_field(name, [row[i] for row in table.rows]) for i, name in enumerate(table.names)]
    return survey


def _field(name: str, cells: list[str]) -> FieldSummary:
    filled = [cell for cell in cells[:200] if cell]
    is_numeric = bool(filled) and not np.isnan([number_or_nan(cell) for cell in filled]).any()
    samples = list(dict.fromkeys(cell[:80] for cell in filled))[:5]
    return FieldSummary(name=name, numeric=is_numeric, total=None, samples=samples)


def means_people(survey: Survey, spec: PopulationLayer) -> bool:
    if survey.kind == "raster":
        return not survey.picture or spec.band is not None
    return survey.kind == "vector" and bool(spec.given("field", "total_people"))


def _total(layer: PeopleLayer) -> tuple[float | None, tuple[Notice, ...]]:
    if not isinstance(layer, RasterPeople):
        vector = cast(VectorPeople, layer)
        return float(vector.people.sum()), vector.notices
    raster = layer.raster
    if raster.width * raster.height > _MOST_CELLS_TO_TOTAL:
        return None, (warn("total_not_counted").about(raster.file.name),)
    corners = raster.map_xy(np.array([0.0, 1, 1, 0]) * raster.width, np.array([0.0, 0, 1, 1]) * raster.height)
    # Counted as a zone over all of it would be, block by block, but by a copy: the sums in use stay in memory.
    whole = np.array([shapely.Polygon(np.column_stack(corners))])
    tally = RasterPeople(raster, layer.blocks.per_km2).tally(whole, raster.crs)
    return known(tally.people[0]), tally.notices
