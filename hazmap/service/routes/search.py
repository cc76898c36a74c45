"""Finding places for the page: by name, address or coordinates, near a point, and along lines."""

from dataclasses import asdict
from typing import Annotated, Any, get_args

from fastapi import APIRouter, Query
from pydantic import Field

from hazmap.exposure.places.named import on_globe
from hazmap.geo.network import Network
from hazmap.inputs.errors import InputError
from hazmap.inputs.spec import Number, Spec
from hazmap.layers.keys import Keys
from hazmap.layers.vector.shapes import read_shapes
from hazmap.service.refusals import refusal
from hazmap.service.routes.bodies import read_body
from hazmap.service.routes.layer_keys import find_layer
from hazmap.service.routes.parameters import InWorkspace, Lang, SiteBytes
from hazmap.site.layers import Layer
from hazmap.text.catalogue import say, show
from hazmap.text.language import Language
from hazmap.town.reading import open_town
from hazmap.town.search.found import Found, Kind
from hazmap.town.search.nearby import describe_place, nearby
from hazmap.town.search.query import search
from hazmap.town.search.snapping import WayLayer, snap

router = APIRouter(prefix="/api/page", include_in_schema=False)

Longitude = Annotated[float, Query(allow_inf_nan=False)]
"""A map that has been dragged round the world gives longitudes beyond 180°."""
Latitude = Annotated[float, Query(ge=-90, le=90)]
_Click = tuple[Annotated[Number, Field(ge=-180, le=180)], Annotated[Number, Field(ge=-90, le=90)]]


class Clicks(Spec):
    layer: Layer
    points: tuple[_Click, ...] = Field(min_length=1, max_length=100)
    within_m: Number = Field(500, gt=0, le=100_000)


@router.get("/search")
def find(
    q: Annotated[str, Query(max_length=2000)],
    workspace: InWorkspace,
    lang: Lang,
    town: str | None = None,
    lon: Longitude | None = None,
    lat: Latitude | None = None,
    crs: str | None = None,
    kind: Annotated[list[Kind] | None, Query()] = None,
) -> dict[str, Any]:
    """Half-typed text is no fault, so what is wrong with it comes as the `note` of a successful answer."""
    near = None if lon is None or lat is None else (lon, lat)
    opened, places, note = None, [], None
    try:
        opened = open_town(workspace.folder.open(town)) if town else None
    except InputError as error:
        # Coordinates and the world's settlements can be found without it.
        note = error.text(lang)
    try:
        places = search(q, lang, opened, near, crs, kind or get_args(Kind))
    except InputError as error:
        note = error.text(lang)
    if not (places or note):
        note = say("search.nothing" if town or kind == ["settlement"] else "search.nothing_without_town").text(lang)
    return {
        "results": [_worded(place, lang) for place in places],
        "credits": list(dict.fromkeys(show(place.credit, lang) for place in places if place.credit)),
        "note": note,
    }


@router.get("/nearby")
def name_point(town: str, lon: Longitude, lat: Latitude, workspace: InWorkspace, lang: Lang) -> dict[str, Any]:
    """The nearest `address`, `street` and `settlement`, and the `text` that names the point by them."""
    opened = open_town(workspace.folder.open(town))
    text = describe_place(opened, lon, lat)
    return {"text": text and text.text(lang), **asdict(nearby(opened, lon, lat))}


@router.get("/snap")
def snap_point(
    town: str,
    lon: Longitude,
    lat: Latitude,
    workspace: InWorkspace,
    lang: Lang,
    layer: Annotated[list[WayLayer] | None, Query()] = None,
    within_m: Annotated[float, Query(gt=0, le=20_000)] = 500,
) -> dict[str, Any] | None:
    """The nearest place on the town's `railways` or `roads`, with a `title` to show. Null if none is within reach."""
    place = snap(open_town(workspace.folder.open(town)), (lon, lat), layer or get_args(WayLayer), within_m)
    if place is None:
        return None
    title = say(f"search.way.{place.layer}_named", name=place.name) if place.name else say(f"search.way.{place.layer}")
    return {**asdict(place), "title": title.text(lang)}


@router.post("/route")
def route_along(raw: SiteBytes, workspace: InWorkspace, lang: Lang) -> dict[str, Any]:
    """The way along a layer's lines. A click that misses comes as the `problem` of a successful answer."""
    asked = read_body(raw, Clicks)
    file = find_layer(workspace, asked.layer)
    try:
        network = workspace.layers.get(
            file, ("network", Keys.of(asked.layer)), lambda: Network(on_globe(read_shapes(file, asked.layer)))
        )
        way = network.route(asked.points, asked.within_m)
    except InputError as error:
        return {"problem": refusal(error, lang)}
    doubt = say("search.detour") if way.is_detour else say("search.turns_back") if way.turns_back else None
    return {"points": way.points, "length_m": way.length_m, "caution": doubt and doubt.text(lang)}


def _worded(place: Found, lang: Language) -> dict[str, Any]:
    return {
        "kind": place.kind,
        "title": show(place.title, lang),
        "detail": " · ".join(show(part, lang) for part in (place.caution, *place.details) if part),
        "caution": place.caution and place.caution.text(lang),
        "has_rivals": place.has_rivals,
        "lon": place.lon,
        "lat": place.lat,
        "bounds": place.bounds,
        "population": place.population,
    }
