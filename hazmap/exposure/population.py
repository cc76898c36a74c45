"""Population layers, added up."""

import os
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager, nullcontext
from dataclasses import replace
from functools import cached_property, lru_cache
from pathlib import Path
from typing import Any, Literal

import numpy as np
import shapely
from pydantic import ValidationError
from pyproj import CRS

from hazmap.arrays import FloatArray
from hazmap.exposure.estimates import with_estimated_people
from hazmap.exposure.even_people import EvenPeople
from hazmap.exposure.layer import WHOLE, PeopleLayer, Tally
from hazmap.exposure.raster_people import RasterPeople
from hazmap.exposure.vector_people import VectorPeople
from hazmap.geo.crs import WGS84
from hazmap.geo.frame import Frame
from hazmap.geo.polar import PolarGrid
from hazmap.geo.polygons import Shapes, polygons_of
from hazmap.inputs.errors import refuse
from hazmap.inputs.files import Folder, InputFile
from hazmap.inputs.validation import first_refusal
from hazmap.layers.formats import detect_format
from hazmap.layers.raster.geotiff import open_raster
from hazmap.layers.vector.shapes import Features, read_features, read_shapes
from hazmap.site.layers import PopulationLayer
from hazmap.site.schema import Site
from hazmap.text.language import system_language
from hazmap.text.notices import Caveat, merge_notices, warn
from hazmap.town.doubts import DACHA, invention_notices, resident_notices
from hazmap.town.reading import Town, as_town
from hazmap.town.site_layers import SiteLayers

GROUPS = ("public", "staff")
_LATTICE = 128

OpenLayer = Callable[[InputFile, PopulationLayer], PeopleLayer]


class Population:
    """The people of one layer or several."""

    def __init__(
        self,
        files: Sequence[tuple[InputFile | None, PopulationLayer]],
        opening: OpenLayer,
        locating: Callable[[int], AbstractContextManager[None]] = lambda index: nullcontext(),
    ) -> None:
        self._files = files
        self._locating = locating
        self._opening = opening
        self._loaded: dict[int, PeopleLayer] = {}
        self._refresh()

    def count(self, polygons: Any) -> FloatArray:
        """Return the people in each polygon of a GeoSeries, in any CRS; NaN where no population is known under it.

        Whatever may leave a count short is raised as a `UserWarning`.
        """
        if getattr(polygons, "crs", None) is None:
            raise refuse("polygons_without_crs")
        shapes = np.asarray(polygons.geometry.values)
        if (shapely.get_dimensions(shapes) == 1).any() or (shapely.get_dimensions(shapes) == 0).any():
            raise refuse("count_needs_polygons")
        if len(broken := np.flatnonzero(~shapely.is_valid(shapes) & ~shapely.is_missing(shapes))):
            shapes = shapes.copy()
            shapes[broken] = shapely.make_valid(shapes[broken], method="structure", keep_collapsed=False)
        self._refresh()
        tallies = self._tallies(shapes, polygons.crs)
        notices = [notice for tally in tallies for notice in tally.notices]
        if any(((tally.on_layer < WHOLE) & ~np.isnan(tally.people)).any() for tally in tallies):
            notices.append(warn("partial_coverage.polygons", Caveat.UNDERSTATED))
        for _, text in merge_notices(notices, system_language()):
            warnings.warn(text, stacklevel=2)
        return _add_known([tally.people for tally in tallies], len(shapes))

    def tally(self, shapes: Sequence[shapely.Geometry]) -> Tally:
        """Count valid shapes given in longitude and latitude. Ground is covered where any layer covers it."""
        array = np.array(shapes, dtype=object)
        tallies = self._tallies(array, WGS84)
        shares = np.array([[tally.coverage, tally.on_layer] for tally in tallies]).reshape(len(tallies), 2, len(array))
        best = shares.max(axis=0, initial=0)
        for index in np.flatnonzero(((shares[:, 1] > 0).sum(axis=0) > 1) & (best[0] < 1)):
            best[:, index] = np.maximum(best[:, index], self._joint_shares(array[index]))
        notices = tuple(notice for tally in tallies for notice in tally.notices)
        return Tally(_add_known([tally.people for tally in tallies], len(array)), best[0], best[1], notices)

    def people_by_layer(self, shapes: Sequence[shapely.Geometry]) -> FloatArray:
        return np.array([tally.people for tally in self._tallies(np.array(shapes, dtype=object), WGS84)])

    def on_grid(self, frame: Frame, grid: PolarGrid) -> FloatArray:
        """Return each layer's people at the nodes of a grid."""
        people = []
        for index in self._loaded:
            with self._using(index) as layer:
                people.append(layer.on_grid(frame, grid))
        return np.array(people)

    @cached_property
    def presence(self) -> FloatArray:
        """The share of people who are there, by day and night, public and staff, outdoors and indoors, and layer."""
        shares = np.zeros((2, len(GROUPS), 2, len(self._files)))
        for index, (_, spec) in enumerate(self._files):
            present = np.array([spec.present_day_pct, spec.present_night_pct]) / 100
            indoors = np.array([spec.indoors_day_pct, spec.indoors_night_pct]) / 100
            shares[:, GROUPS.index(spec.group), :, index] = np.column_stack(
                [present * (1 - indoors), present * indoors]
            )
        return shares

    @property
    def is_plain(self) -> bool:
        """Whether everyone is of the public, always there, and outdoors."""
        return bool((self.presence[:, 0, 0] == 1).all())

    @property
    def groups(self) -> list[str]:
        return [group for group in GROUPS if any(spec.group == group for _, spec in self._files)]

    @property
    def layers(self) -> list[PeopleLayer]:
        return list(self._loaded.values())

    @property
    def files(self) -> list[InputFile]:
        return [layer.file for layer in self.layers if layer.file]

    @contextmanager
    def _using(self, index: int) -> Iterator[PeopleLayer]:
        # A raster is read piecemeal, so a fault in it may come to light at any use.
        with self._locating(index):
            yield self._loaded[index]

    def _refresh(self) -> None:
        for index, (file, spec) in enumerate(self._files):
            with self._locating(index):
                self._loaded[index] = self._opening(file, spec) if file else EvenPeople(spec.per_km2 or 0)

    def _tallies(self, shapes: Shapes, crs: CRS) -> list[Tally]:
        tallies = []
        for index in self._loaded:
            with self._using(index) as layer:
                tallies.append(layer.tally(shapes, crs))
        return tallies

    def _joint_shares(self, shape: shapely.Geometry) -> FloatArray:
        """Estimate, on a lattice, what several layers cover together when none covers all."""
        steps = (np.arange(_LATTICE) + 0.5) / _LATTICE
        covered, whole = np.zeros(2), 0.0
        for part in polygons_of(shape)[0]:
            west, south, east, north = part.bounds
            lon, lat = np.meshgrid(west + (east - west) * steps, south + (north - south) * steps)
            inside = shapely.intersects_xy(part, lon, lat)
            if inside.any():
                answers = np.array([layer.knows(lon[inside], lat[inside]) for layer in self.layers])
                covered += answers.any(axis=0).mean(axis=1) * part.area
                whole += part.area
        return covered / (whole or 1)


def open_population(
    path: str | os.PathLike[str],
    field: str | None = None,
    units: Literal["count", "per_km2"] = "count",
    **options: Any,
) -> Population:
    """Open a population layer. `options` are a site file's other keys for one, such as layer, crs or total_people."""
    try:
        spec = PopulationLayer.model_validate({"path": os.fspath(path), "field": field, "units": units, **options})
    except ValidationError as error:
        raise first_refusal(error) from None
    return Population([(Folder(Path()).open(spec.path), spec)], _until_changed())


def population_of(site: Site, opening: OpenLayer) -> Population:
    layers = SiteLayers(site).population
    files = [(site.find(each.spec, *each.place) if each.spec.path else None, each.spec) for each in layers]
    return Population(files, opening, lambda index: site.locating(*layers[index].place))


def _until_changed() -> OpenLayer:
    """Return an opener that keeps one layer, and reads it again only when its file has changed."""
    latest = lru_cache(maxsize=1)(lambda file, spec, signature: open_layer(file, spec))
    return lambda file, spec: latest(file, spec, file.signature())


def open_layer(file: InputFile, spec: PopulationLayer) -> PeopleLayer:
    if detect_format(file) == "geotiff":
        spec.forbid(
            ["field", "layer", "encoding", "east_field", "north_field", "total_people", "storeys_field"],
            beside=file.name,
        )
        raster = open_raster(file, spec.crs, spec.band, spec.nodata)
        return RasterPeople(raster, spec.units == "per_km2", invention_notices(file))
    spec.forbid(["band"], beside=file.name)
    if spec.total_people is not None:
        spec.forbid(["field", "nodata"], beside="total_people")
        if spec.units != "count":
            raise refuse("not_beside", "units", key="units", other="total_people")
        features = with_estimated_people(read_shapes(file, spec), spec.total_people, spec.storeys_field)
    else:
        spec.require_together("storeys_field", "total_people")
        features = read_features(file, spec, spec.field)
    town = as_town(file) if (spec.layer or "").casefold() == "buildings" else None
    if town and features.field == "residents":
        features = _residents_of(town, features)
    features = replace(features, notices=(*invention_notices(file), *features.notices))
    return VectorPeople(features, spec.units == "per_km2", spec.nodata, town.coverage if town else None)


def _residents_of(town: Town, buildings: Features) -> Features:
    """Leave out the dachas that have no figure. The town's own warning tells of them better than a list of rows."""
    rows = buildings.table.iloc[buildings.rows]
    kept = ~(rows["basis"].isin([DACHA]) & rows["residents"].isna()).to_numpy()
    notices = (*resident_notices(town), *buildings.notices)
    return replace(buildings, shapes=buildings.shapes[kept], rows=buildings.rows[kept], notices=notices)


def _add_known(counts: list[FloatArray], size: int) -> FloatArray:
    """Add up the layers' counts; the sum is unknown only where every layer's is."""
    stacked = np.array(counts).reshape(len(counts), size)
    return np.where(np.isnan(stacked).all(axis=0), np.nan, np.nansum(stacked, axis=0))
