"""OGC API Features 1.0 over the saved sites."""

import time
from collections.abc import Callable
from typing import Annotated, Any, Literal, TypeVar, get_args
from urllib.parse import quote, urlencode

import anyio
import orjson
from fastapi import APIRouter, Depends, Query, Request, Response
from fastapi.concurrency import run_in_threadpool

from hazmap.inputs.errors import refuse, suggest
from hazmap.service.feed import Feed, Item, Kind, Part
from hazmap.service.ogc_documents import (
    Collection,
    Collections,
    Conformance,
    FeaturePage,
    Landing,
    Link,
    LinkedFeature,
    Skipped,
)
from hazmap.service.ogc_filters import bbox_filter, check_datetime
from hazmap.service.refusals import Refusal
from hazmap.service.routes.parameters import InWorkspace, Lang, language
from hazmap.service.store.sites import SiteRecord
from hazmap.text.catalogue import first_few, say
from hazmap.text.language import Language

LONGEST_WAIT_S = 90.0
LARGEST_PAGE = 10_000

_KINDS: tuple[Kind, ...] = get_args(Kind)
_JSON, _GEOJSON = "application/json", "application/geo+json"
_CLASSES = "http://www.opengis.net/spec/ogcapi-features-1/1.0/conf/"
_CRS84 = "http://www.opengis.net/def/crs/OGC/1.3/CRS84"
_CARRIED = ("token", "lang")
_FILTERS = ("bbox", "datetime", "limit", "offset")

Endpoint = TypeVar("Endpoint", bound=Callable[..., Any])


class GeoJSONResponse(Response):
    media_type = _GEOJSON

    def render(self, content: Any) -> bytes:
        return orjson.dumps(content)


async def _known_parameters(
    request: Request,
    f: Literal["json", "geojson"] = "json",
    token: Annotated[str | None, Query(description="For a client that cannot send a header.")] = None,
) -> None:
    known = ("f", *_CARRIED, *(_FILTERS if request.scope["path"].rstrip("/").endswith("/items") else ()))
    for name in request.query_params:
        if name not in known:
            raise refuse("unknown_parameter", name=name[:80], hint=suggest(name, known))


router = APIRouter(
    prefix="/ogc",
    tags=["OGC API Features"],
    dependencies=[Depends(language), Depends(_known_parameters)],
    responses={400: {"model": Refusal}},
)


def _get(path: str, features: type | None = None) -> Callable[[Endpoint], Endpoint]:
    """Answer with and without a trailing slash: some clients lose their credentials in a redirect."""
    options: dict[str, Any] = {}
    if features:
        responses = {200: {"model": features}, 503: {"description": "A study is still running; ask again."}}
        options = {"response_class": GeoJSONResponse, "responses": responses}

    def register(endpoint: Endpoint) -> Endpoint:
        router.get(path, **options)(endpoint)
        router.get(f"{path}/", include_in_schema=False, **options)(endpoint)
        return endpoint

    return register


def _link(request: Request, path: str, rel: str, media_type: str = _JSON, **query: object) -> Link:
    carried = {name: value for name, value in request.query_params.items() if name in _CARRIED}
    address = f"{str(request.base_url).rstrip('/')}{quote(path)}?{urlencode(query | carried)}"
    return Link(href=address.removesuffix("?"), rel=rel, type=media_type)


@_get("")
async def landing(request: Request, lang: Lang) -> Landing:
    links = [
        _link(request, "/ogc", "self"),
        _link(request, "/openapi.json", "service-desc", "application/vnd.oai.openapi+json;version=3.1"),
        _link(request, "/docs", "service-doc", "text/html"),
        _link(request, "/ogc/conformance", "conformance"),
        _link(request, "/ogc/collections", "data"),
    ]
    return Landing(title="hazmap", description=say("ogc.description").text(lang), links=links)


@_get("/conformance")
async def conformance() -> Conformance:
    # The class `oas30` is not claimed, since the API's description is OpenAPI 3.1.
    return Conformance(conformsTo=[_CLASSES + "core", _CLASSES + "geojson"])


def _collection(request: Request, kind: Kind, site: str | None, name: str, lang: Language) -> Collection:
    id_, title = kind if site is None else f"{site}-{kind}", say(f"ogc.{kind}").text(lang)
    links = [
        _link(request, f"/ogc/collections/{id_}", "self"),
        _link(request, f"/ogc/collections/{id_}/items", "items", _GEOJSON),
    ]
    owner = name or site or say("ogc.all_sites").text(lang)
    return Collection(id=id_, title=f"{title}: {owner}", itemType="feature", crs=[_CRS84], links=links)


def _named(collection: str) -> tuple[Kind, str | None]:
    """Return the kind of a collection, and its site if it is one site's."""
    site, dash, ending = collection.rpartition("-")
    for kind in _KINDS:
        if kind == ending:
            return kind, site if dash else None
    raise refuse("not_found", what=collection[:200])


@_get("/collections")
def list_collections(request: Request, workspace: InWorkspace, lang: Lang) -> Collections:
    owners = [(None, ""), *((site["id"], site["name"]) for site in workspace.store.entries())]
    collections = [_collection(request, kind, site, name, lang) for site, name in owners for kind in _KINDS]
    return Collections(collections=collections, links=[_link(request, "/ogc/collections", "self")])


@_get("/collections/{collection}")
def get_collection(collection: str, request: Request, workspace: InWorkspace, lang: Lang) -> Collection:
    kind, site = _named(collection)
    return _collection(request, kind, site, "" if site is None else workspace.store.get(site)["name"], lang)


async def _parts(request: Request, kind: Kind, site: str | None, lang: Language) -> list[tuple[SiteRecord, Part]]:
    """Wait for the missing studies. A partial answer would be mistaken for a complete one."""
    feed: Feed = request.app.state.feed
    deadline = time.monotonic() + LONGEST_WAIT_S
    while True:
        parts = await run_in_threadpool(feed.parts, kind, site, lang)
        if not (pending := [record["name"] or record["id"] for record, part in parts if part.is_pending]):
            return parts
        if time.monotonic() >= deadline or await request.is_disconnected():
            raise refuse("study_pending", sites=first_few(pending))
        await anyio.sleep(0.5)


def _feature(site: SiteRecord, item: Item) -> dict[str, Any]:
    properties = {"site": site["id"], "site_name": site["name"], "revision": site["revision"], **item.properties}
    return {"type": "Feature", "id": item.id, "properties": properties, "geometry": item.geometry}


@_get("/collections/{collection}/items", FeaturePage)
async def list_features(
    collection: str,
    request: Request,
    lang: Lang,
    bbox: Annotated[str | None, Query(description="West, south, east and north, in degrees.")] = None,
    datetime: Annotated[str | None, Query(description="Features have no date, so all of them match.")] = None,
    limit: Annotated[int, Query(ge=1, description=f"A page holds at most {LARGEST_PAGE}.")] = 1000,
    offset: Annotated[int, Query(ge=0, le=10**9)] = 0,
) -> Response:
    meets, limit = bbox_filter(bbox), min(limit, LARGEST_PAGE)
    check_datetime(datetime)
    parts = await _parts(request, *_named(collection), lang)
    filters = {name: value for name, value in (("bbox", bbox), ("datetime", datetime)) if value is not None}

    def answer() -> Response:
        matched = [(site, item) for site, part in parts for item in part.items if meets(item.area)]
        starts = {"self": offset}
        if offset + limit < len(matched):
            starts["next"] = offset + limit
        if offset:
            starts["prev"] = max(offset - limit, 0)
        path, shown = f"/ogc/collections/{collection}/items", matched[offset : offset + limit]
        page = {
            "type": "FeatureCollection",
            "numberMatched": len(matched),
            "numberReturned": len(shown),
            "skipped": [Skipped(site=s["id"], site_name=s["name"], error=p.error) for s, p in parts if p.error],
            "links": [
                _link(request, path, rel, _GEOJSON, **filters, limit=limit, offset=at) for rel, at in starts.items()
            ],
            "features": [_feature(site, item) for site, item in shown],
        }
        return GeoJSONResponse(page)

    return await run_in_threadpool(answer)


@_get("/collections/{collection}/items/{feature}", LinkedFeature)
async def get_feature(collection: str, feature: str, request: Request, lang: Lang) -> Response:
    (kind, site), owner = _named(collection), feature.rpartition(".")[0]
    for record, part in await _parts(request, kind, owner, lang) if owner and site in (None, owner) else ():
        for item in (item for item in part.items if item.id == feature):
            links = [
                _link(request, f"/ogc/collections/{collection}/items/{feature}", "self", _GEOJSON),
                _link(request, f"/ogc/collections/{collection}", "collection"),
            ]
            return GeoJSONResponse(_feature(record, item) | {"links": links})
    raise refuse("not_found", what=feature[:200])
