"""Coordinate systems by name, and points carried between them."""

from typing import NotRequired

from fastapi import APIRouter
from pydantic import Field
from typing_extensions import TypedDict

from hazmap.geo.crs import parse_crs, point_from_lonlat, point_to_lonlat
from hazmap.geo.crs_names import known_names
from hazmap.inputs.spec import Spec
from hazmap.service.routes.bodies import read_body, takes
from hazmap.service.routes.parameters import Lang, SiteBytes
from hazmap.site.layers import CrsText
from hazmap.site.origin import Origin
from hazmap.site.scenario_base import Point
from hazmap.site.site_plans import Grid, resolve_crs

MOST_POINTS = 100_000

router = APIRouter(prefix="/api", tags=["calculation"])


class Conversion(Spec):
    from_crs: CrsText
    to_crs: CrsText
    points: tuple[Point, ...] = Field(max_length=MOST_POINTS)
    grid: Grid | None = None


class GridFit(TypedDict):
    definition: str
    """Stands for `grid` in routes that take a `crs` alone."""
    residuals_m: list[float]
    rms_m: float


class Converted(TypedDict):
    points: list[tuple[float, float]]
    grid: NotRequired[GridFit]


class CrsName(TypedDict):
    name: str
    title: str


@router.post("/coordinates", openapi_extra=takes(Conversion))
def coordinates(raw: SiteBytes, lang: Lang) -> Converted:
    """Convert points, east first, with the checks that a site's own coordinates get."""
    asked, origin = read_body(raw, Conversion), Origin()
    grid = asked.grid.fitted() if asked.grid else None
    with origin.locating("from_crs"):
        source = parse_crs(resolve_crs(asked.from_crs, asked.grid))
    with origin.locating("to_crs"):
        target = parse_crs(resolve_crs(asked.to_crs, asked.grid))
    points = []
    for index, typed in enumerate(asked.points):
        with origin.locating("points", index):
            lon, lat = point_to_lonlat(*typed, source)
            points.append(typed if source is target else point_from_lonlat(lon, lat, target))
    answer = Converted(points=points)
    if grid:
        answer["grid"] = GridFit(definition=grid.definition, residuals_m=[*grid.fit.residuals_m], rms_m=grid.fit.rms_m)
    return answer


@router.get("/crs")
def crs_names(lang: Lang) -> list[CrsName]:
    """The coordinate systems that are known by name."""
    return [CrsName(name=name, title=title.text(lang)) for name, title in known_names()]
