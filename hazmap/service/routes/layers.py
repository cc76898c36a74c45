"""The workspace's layers. A layer is known by its path, so a file dropped into the folder is one too."""

from collections.abc import AsyncIterator
from contextlib import suppress
from typing import Annotated

from fastapi import APIRouter, Depends, Request, Response
from starlette.datastructures import UploadFile
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect

from hazmap.export.places import PlaceCollection, place_collection
from hazmap.export.writing import json_bytes
from hazmap.exposure.inspection import inspect_layer
from hazmap.exposure.layer_cache import LayerCache
from hazmap.inputs.errors import InputError, refuse
from hazmap.layers.listing import find_layers
from hazmap.service import uploads
from hazmap.service.layer_answers import (
    LayerDescription,
    LayerEntry,
    LayerWarning,
    SourceList,
    layer_description,
    layer_entry,
)
from hazmap.service.routes.layer_keys import LayerKeys, PlaceKeys, PopulationKeys, find_file, find_layer
from hazmap.service.routes.parameters import InWorkspace, Lang
from hazmap.site.layers import PopulationLayer
from hazmap.site.reading.source_table import read_sources

router = APIRouter(prefix="/api", tags=["layers"])

_MOST_FILES = 20
_FILES = {"type": "array", "items": {"type": "string", "format": "binary"}, "minItems": 1, "maxItems": _MOST_FILES}
_FORM = {"type": "object", "required": ["files"], "properties": {"files": _FILES}}
_TAKES_FILES = {"requestBody": {"required": True, "content": {"multipart/form-data": {"schema": _FORM}}}}


async def _sent_files(request: Request) -> AsyncIterator[list[uploads.Upload]]:
    """Parse the form here, so that a broken one is refused in the catalogue's words."""
    try:
        form = await request.form(max_files=_MOST_FILES, max_fields=_MOST_FILES)
    except InputError:
        raise
    except (HTTPException, ClientDisconnect, ValueError, LookupError):
        raise refuse("bad_upload", "files") from None
    try:
        if not (files := [part for part in form.getlist("files") if isinstance(part, UploadFile)]):
            raise refuse("bad_upload", "files")
        yield [(part.filename or "", part.file) for part in files]
    finally:
        await form.close()


@router.get("/layers")
def list_layers(workspace: InWorkspace, lang: Lang) -> list[LayerEntry]:
    """The layers, map tiles and weather archives in the workspace."""
    entries = []
    for file, kind in find_layers(workspace.folder, workspace.uploads):
        # A file may be deleted while the list is made.
        with suppress(InputError):
            entries.append(layer_entry(workspace, file, kind))
    return sorted(entries, key=lambda entry: entry["path"])


@router.post("/layers", status_code=201, openapi_extra=_TAKES_FILES)
def upload_layer(
    files: Annotated[list[uploads.Upload], Depends(_sent_files)], workspace: InWorkspace, lang: Lang
) -> LayerDescription:
    """Keep one file, or a Shapefile's loose parts. One that lacks only a CRS or a choice is kept, with a `problem`."""
    with uploads.staged(workspace, files) as file:
        found = inspect_layer(file, PopulationLayer(path=file.name), LayerCache())
        return layer_description(workspace, uploads.keep(workspace, file), found, lang)


@router.get("/layers/{path:path}")
def describe_layer(keys: PopulationKeys, workspace: InWorkspace, lang: Lang) -> LayerDescription:
    """What a layer holds, and how many people a site with these keys would count in it."""
    file = find_layer(workspace, keys)
    return layer_description(workspace, file, inspect_layer(file, keys, workspace.layers), lang)


@router.delete("/layers/{path:path}", status_code=204)
def delete_layer(path: str, workspace: InWorkspace, lang: Lang) -> None:
    """Delete an upload that no saved site uses."""
    uploads.remove(workspace, find_file(workspace, path))


@router.get("/sources")
def table_sources(keys: LayerKeys, workspace: InWorkspace, lang: Lang) -> SourceList:
    """A table's rows as the sources of a site whose CRS is `crs`. A table in degrees is converted to it."""
    found = read_sources(
        find_file(workspace, keys.path), keys.model_copy(update={"crs": None}), keys.crs or "EPSG:4326"
    )
    warnings = [LayerWarning(code=notice.code, message=notice.message.text(lang)) for notice in found.notices]
    return SourceList(sources=found.sources, warnings=warnings)


@router.get("/places", response_model=PlaceCollection)
def places(keys: PlaceKeys, workspace: InWorkspace, lang: Lang) -> Response:
    """A layer's named shapes as GeoJSON, simplified for drawing."""
    collection = place_collection(workspace.layers.places(find_layer(workspace, keys), keys))
    return Response(json_bytes(collection), media_type="application/json")
