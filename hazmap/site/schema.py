"""The site file, format 1."""

from collections.abc import Callable
from contextlib import AbstractContextManager
from itertools import groupby
from typing import Any, Self

import numpy as np
import shapely
from pydantic import Field, PrivateAttr, model_validator

from hazmap.geo.crs import parse_crs, point_to_lonlat
from hazmap.geo.crs_names import GRID, OWN_PLANE, is_keyword
from hazmap.geo.frame import Frame
from hazmap.geo.polyline import Polyline
from hazmap.inputs.editions import TypedEdition
from hazmap.inputs.errors import Place, format_place, refuse, suggest
from hazmap.inputs.files import InputFile
from hazmap.inputs.spec import Name, Spec
from hazmap.site.fire_statistics import FireStatistics
from hazmap.site.incident import Incident
from hazmap.site.layers import (
    BuildingLayer,
    CrsText,
    FacilityLayer,
    FilePath,
    Layer,
    NamedLayer,
    PopulationLayer,
    RoadLayer,
    ShelterLayer,
    TerrainLayer,
)
from hazmap.site.monte_carlo import MonteCarlo
from hazmap.site.origin import Origin
from hazmap.site.plan import Plan
from hazmap.site.prices import Prices, SafetyMeasure
from hazmap.site.records import FailureLog, FaultTree
from hazmap.site.scenario_base import Line, Outline
from hazmap.site.site_plans import Grid, SitePlan, resolve_crs
from hazmap.site.source import Area, DominoLimits, Receptor, Source, Transect, Worker
from hazmap.site.weather import SiteClimate, SiteWeather
from hazmap.substances.fuels import FuelProperties, find_fuel, fuel_key

FORMAT = 1
# A route's zones are drawn on one plane, which beyond this would stretch their areas by over 0.1 %.
_LONGEST_ROUTE_M = 1_000_000.0
# A length that was read off a map may be this much longer than the line is on the ground.
_ROUNDED_LENGTH = 1.002


class Site(Spec):
    """Sources of danger, the weather, and the people round them."""

    format: int = Field(FORMAT, ge=1, le=FORMAT)
    name: str = Field("", max_length=300)
    accident_time: Name | None = None
    crs: CrsText = "EPSG:4326"
    grid: Grid | None = None
    weather: SiteWeather
    climate: SiteClimate | None = None
    town: FilePath | None = None
    population: tuple[PopulationLayer, ...] = Field((), max_length=100)
    districts: NamedLayer | None = None
    facilities: tuple[FacilityLayer, ...] = Field((), max_length=100)
    buildings: tuple[BuildingLayer, ...] = Field((), max_length=100)
    roads: tuple[RoadLayer, ...] = Field((), max_length=100)
    shelters: tuple[ShelterLayer, ...] = Field((), max_length=100)
    terrain: TerrainLayer | None = None
    site_plans: tuple[SitePlan, ...] = Field((), max_length=20)
    sources: tuple[Source, ...] = Field(min_length=1, max_length=5000)
    receptors: tuple[Receptor, ...] = Field((), max_length=10_000)

    edition: TypedEdition = "533"
    substances: dict[Name, FuelProperties] = Field(default_factory=dict, max_length=500)
    areas: tuple[Area, ...] = Field((), max_length=1000)
    staff: tuple[Worker, ...] = Field((), max_length=1000)
    transects: tuple[Transect, ...] = Field((), max_length=20)
    monte_carlo: MonteCarlo | None = None
    plan: Plan | None = None
    incident: Incident | None = None
    prices: Prices | None = None
    measure: SafetyMeasure | None = None
    failure_logs: tuple[FailureLog, ...] = Field((), max_length=200)
    fault_trees: tuple[FaultTree, ...] = Field((), max_length=200)
    fire_statistics: FireStatistics | None = None
    domino: DominoLimits = Field(default_factory=lambda: DominoLimits())

    _origin: Origin = PrivateAttr(default_factory=Origin)

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        self._check_ids()
        self._check_losses()
        for index, layer in enumerate(self.population):
            if layer in self.population[:index]:
                raise refuse("repeated_layer", "population", index, path=layer.path or "per_km2")
        if self.town and self.is_placeless:
            raise refuse("placeless_layer", "town", path=self.town)
        for name, properties in self.substances.items():
            with self.locating("substances", name):
                find_fuel(name, properties)
        if self.grid:
            self.grid.fitted()
        self._resolve_layers()
        with self.locating("crs"):
            parse_crs(self.resolved_crs)
        self._check_places()
        for key in ("outline", "sanitary_outline"):
            if outline := getattr(self.plan, key, None):
                with self.locating("plan", key):
                    self.polygon(outline)
        return self

    def _resolve_layers(self) -> None:
        """Give layers in the plant's grid its definition, so that their readers need know nothing of it."""
        for key in type(self).model_fields:
            value = getattr(self, key)
            if isinstance(value, Layer):
                self.__dict__[key] = self.in_known_crs(value, key)
            elif isinstance(value, tuple) and value and isinstance(value[0], Layer):
                self.__dict__[key] = tuple(self.in_known_crs(item, key, index) for index, item in enumerate(value))

    def in_known_crs(self, layer: Layer, *place: str | int) -> Layer:
        follows_site = not layer.path or (isinstance(layer, SitePlan) and layer.crs is None)
        if not follows_site and is_keyword(layer.crs, OWN_PLANE) != self.is_placeless:
            raise refuse("placeless_layer" if self.is_placeless else "plan_crs_in_placed_site", *place, path=layer.path)
        if is_keyword(layer.crs, GRID) and not self.grid:
            raise refuse("no_grid", *place, "crs")
        crs = layer.crs and resolve_crs(layer.crs, self.grid)
        return layer if crs == layer.crs else layer.model_copy(update={"crs": crs})

    def _check_places(self) -> None:
        readers: dict[str, Callable[[Any], object]] = {
            "location": self.frame_at,
            "route": self.polyline,
            "line": self.polyline,
            "outline": self.polygon,
        }
        for key in ("sources", "receptors", "areas", "transects"):
            for index, item in enumerate(getattr(self, key)):
                for name, read in readers.items():
                    if (place := getattr(item, name, None)) is not None:
                        with self.locating(key, index, name):
                            read(place)
        for number, source in enumerate(self.sources):
            if marks := {index: each.at_km for index, each in enumerate(source.scenarios) if each.at_km}:
                length_km = self.polyline(source.vertices).length_m / 1000
                for index in (index for index, km in marks.items() if km > length_km * _ROUNDED_LENGTH):
                    raise refuse("beyond_route", "sources", number, "scenarios", index, "at_km", length=length_km)

    def _check_losses(self) -> None:
        for number, source in enumerate(self.sources):
            for index, scenario in enumerate(source.scenarios):
                if scenario.losses is None:
                    continue
                place = ("sources", number, "scenarios", index, "losses")
                if self.prices is None:
                    raise refuse("losses_need_prices", *place)
                if scenario.losses.road_accident and (not source.route or source.is_river):
                    raise refuse("road_accident_needs_route", *place, "road_accident")

    def _check_ids(self) -> None:
        def ids(*keys: str) -> list[tuple[Place, str]]:
            return [((key, index), item.id) for key in keys for index, item in enumerate(getattr(self, key))]

        places = ids("receptors", "areas")
        fuels: list[tuple[Place, str]] = [(("substances", name), fuel_key(name)) for name in self.substances]
        for group in (ids("sources"), ids("staff"), ids("transects"), places, fuels):
            require_unique(group)
        for key in ("scenarios", "event_trees"):
            require_unique(
                [
                    (("sources", number, key, index), item.id)
                    for number, source in enumerate(self.sources)
                    for index, item in enumerate(getattr(source, key))
                ]
            )
        known = {id_ for _, id_ in places}
        for index, worker in enumerate(self.staff):
            for id_ in worker.presence.keys() - known:
                raise refuse("unknown_place", "staff", index, "presence", id_, id=id_, hint=suggest(id_, sorted(known)))

    @property
    def resolved_crs(self) -> str:
        """The site's `crs` as a text that `parse_crs` reads."""
        return resolve_crs(self.crs, self.grid)

    @property
    def is_placeless(self) -> bool:
        """Whether it is drawn on a plan alone, with no known place on the Earth."""
        return is_keyword(self.crs, OWN_PLANE)

    @property
    def origin(self) -> Origin:
        return self._origin

    def properties_of(self, fuel: str) -> FuelProperties | None:
        """Return what the site says of a fuel, under whichever of its names."""
        return next((own for name, own in self.substances.items() if fuel_key(name) == fuel_key(fuel)), None)

    def frame_at(self, location: tuple[float, float]) -> Frame:
        return Frame(*point_to_lonlat(*location, parse_crs(self.resolved_crs)))

    def polyline(self, line: Line) -> Polyline:
        """Return a line on the globe, refusing one with no length. A repeated vertex is passed over."""
        points = [point_to_lonlat(*vertex, parse_crs(self.resolved_crs)) for vertex, _ in groupby(line)]
        route = Polyline(*np.array(points).T) if len(points) > 1 else None
        if route is None or not 1 <= route.length_m <= _LONGEST_ROUTE_M:
            raise refuse("bad_line", most=_LONGEST_ROUTE_M / 1000)
        return route

    def polygon(self, outline: Outline) -> tuple[Frame, shapely.Polygon]:
        """Return an outline in a frame of its own, refusing one that crosses itself or has no area."""
        if len(outline) >= 3:
            lon, lat = np.array([point_to_lonlat(*corner, parse_crs(self.resolved_crs)) for corner in outline]).T
            frame = Frame.amid(lon, lat)
            shape = shapely.Polygon(np.column_stack(frame.from_lonlat(lon, lat)))
            if shape.is_valid and shape.area >= 0.01:
                return frame, shape
        raise refuse("bad_outline")

    def find(self, layer: Layer, *place: str | int) -> InputFile:
        with self.locating(*place, "path"):
            return self._origin.folder.open(layer.path).at_layer(layer.layer)

    def locating(self, *place: str | int) -> AbstractContextManager[None]:
        """Point any refusal raised inside at this part of the site file."""
        return self._origin.locating(*place)


def require_unique(ids: list[tuple[Place, str]]) -> None:
    first: dict[str, Place] = {}
    for place, id_ in ids:
        if id_ in first:
            raise refuse("duplicate_id", *place, "id", id=id_, first=format_place(first[id_]))
        first[id_] = place
