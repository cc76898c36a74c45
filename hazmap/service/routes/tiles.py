"""Map tiles: XYZ, Web Mercator, 256 pixels."""

import hashlib
from collections.abc import Callable
from typing import Annotated, Any

from anyio import CapacityLimiter, to_thread
from fastapi import APIRouter, Depends, Request, Response

from hazmap.export.tiles.grid import Tile
from hazmap.export.tiles.rasters import risk_tile
from hazmap.export.tiles.sources import layer_tile
from hazmap.inputs.errors import refuse
from hazmap.inputs.files import InputFile
from hazmap.layers.raster.geotiff import open_raster
from hazmap.layers.raster.mbtiles import TileImage
from hazmap.service.routes.layer_keys import PopulationKeys, find_layer
from hazmap.service.routes.parameters import InWorkspace, Lang
from hazmap.version import __version__

router = APIRouter(prefix="/api/tiles", tags=["tiles"])

# Two, so that a layer that is still loading does not hold up the others.
DRAWN_AT_ONCE = 2
_ANSWERS: dict[int | str, dict[str, Any]] = {
    200: {"content": {"image/png": {}, "image/jpeg": {}, "image/webp": {}}},
    304: {"description": "The tile has not changed."},
}
_GAVE_UP = 499


async def _address(z: int, x: int, y: int) -> Tile:
    return Tile(z, x, y)


Address = Annotated[Tile, Depends(_address)]


@router.get("/layer/{z}/{x}/{y}.png", response_class=Response, responses=_ANSWERS)
async def tile_of_layer(
    request: Request, tile: Address, keys: PopulationKeys, workspace: InWorkspace, lang: Lang
) -> Response:
    """Population in classes (a raster, or a vector layer with `field`), or a background."""
    file = await to_thread.run_sync(find_layer, workspace, keys)
    return await _answer(request, file, (tile, keys), lambda: layer_tile(file, keys, workspace.layers, tile))


@router.get("/risk/{job_id}/{z}/{x}/{y}.png", response_class=Response, responses=_ANSWERS)
async def tile_of_risk(request: Request, job_id: str, tile: Address, workspace: InWorkspace, lang: Lang) -> Response:
    """A finished job's individual risk, by decade."""
    file = InputFile(await to_thread.run_sync(workspace.jobs.result_folder, job_id) / "risk.tif", "risk.tif")
    if not file.path.is_file():
        raise refuse("not_found", what=file.name)
    return await _answer(request, file, (tile, job_id), lambda: risk_tile(open_raster(file), tile))


async def _answer(request: Request, file: InputFile, keys: object, draw: Callable[[], TileImage]) -> Response:
    signature = await to_thread.run_sync(file.signature)
    tag = f'"{hashlib.sha256(repr((__version__, signature, keys)).encode()).hexdigest()[:32]}"'
    headers = {"ETag": tag, "Cache-Control": "no-cache"}
    if tag in request.headers.get("if-none-match", ""):
        return Response(status_code=304, headers=headers)
    # Waiting here holds no thread, so tiles leave room for the requests of a drag.
    async with _drawing_turns(request):
        # The browser drops its pending tile requests when the user zooms again.
        if await request.is_disconnected():
            return Response(status_code=_GAVE_UP)
        image = await to_thread.run_sync(draw)
    return Response(image.content, media_type=image.media_type, headers=headers)


def _drawing_turns(request: Request) -> CapacityLimiter:
    if not hasattr(request.app.state, "drawing_turns"):
        request.app.state.drawing_turns = CapacityLimiter(DRAWN_AT_ONCE)
    turns: CapacityLimiter = request.app.state.drawing_turns
    return turns
