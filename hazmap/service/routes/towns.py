"""The workspace's town: choosing it, making it, and correcting it. Only the page uses these routes."""

import shutil
from contextlib import suppress
from typing import Annotated, Any

import anyio
from fastapi import APIRouter, Query, Request
from fastapi.concurrency import run_in_threadpool
from fastapi.responses import FileResponse
from pydantic import Field

from hazmap.inputs.errors import refuse
from hazmap.inputs.files import InputFile
from hazmap.inputs.spec import Name, Number, Spec
from hazmap.layers.listing import find_layers
from hazmap.service.downloads import attachment
from hazmap.service.routes.bodies import read_body
from hazmap.service.routes.layer_keys import find_file
from hazmap.service.routes.parameters import InWorkspace, Lang, SiteBytes
from hazmap.service.store.sites import new_id
from hazmap.service.towns.choosing import Box, Choice, offered_towns, remove_town, wanted_town
from hazmap.service.towns.correcting import HouseResidents, OwnLayer, Total, use_own_layer
from hazmap.service.towns.describing import TownEntry, TownFile, town_entry, town_file
from hazmap.service.towns.files import find_extracts, keep_town
from hazmap.service.towns.houses import House, house_at
from hazmap.service.towns.invented import InventedFiles
from hazmap.service.towns.making import Extract, Making
from hazmap.service.towns.own_layers import towns_of_sites
from hazmap.service.uploads import safe_name
from hazmap.service.workspace import Workspace
from hazmap.site.layers import FilePath
from hazmap.text.catalogue import say
from hazmap.text.language import Language
from hazmap.town.making import correct_residents, set_total
from hazmap.town.reading import open_town

router = APIRouter(prefix="/api", include_in_schema=False)


class InWorkspaceFile(Spec):
    path: FilePath


class Order(Spec):
    extract: Name
    name: Name | None = None
    box: Box | None = None
    people: Number | None = Field(None, gt=0, le=2e9)


@router.get("/town")
def current_town(workspace: InWorkspace, lang: Lang, site: str | None = None) -> TownEntry | None:
    """Until a town is chosen, the real layers of `site` stand in for one, or else those of the latest site with any."""
    town = workspace.town.chosen() or next(towns_of_sites(workspace, site), None)
    return town_entry(workspace, town, lang) if town else None


@router.put("/town")
def choose_town(raw: SiteBytes, workspace: InWorkspace, lang: Lang) -> TownEntry:
    town = wanted_town(workspace, read_body(raw, Choice))
    workspace.town.choose(town)
    return town_entry(workspace, town, lang)


@router.get("/towns")
def list_towns(workspace: InWorkspace, lang: Lang) -> dict[str, Any]:
    extracts = []
    for file in find_extracts(workspace.folder):
        # A file may be deleted while the list is made.
        with suppress(OSError):
            extracts.append({"path": file.name, "bytes": file.path.stat().st_size})
    return {"towns": [town_entry(workspace, town, lang) for town in offered_towns(workspace)], "extracts": extracts}


@router.get("/towns/invented")
def invented_layers(workspace: InWorkspace) -> list[str]:
    invented = InventedFiles(workspace.folder)
    return [file.name for file, _ in find_layers(workspace.folder, workspace.uploads) if invented.has(file.name)]


@router.post("/towns/extract")
async def upload_extract(
    request: Request, workspace: InWorkspace, lang: Lang, name: Annotated[str, Query(min_length=1, max_length=255)]
) -> dict[str, Any]:
    """The body is an extract, whose survey then starts, or a town's file, which becomes the workspace's town."""
    workspace.town_maker.require_idle()
    file, answer = InputFile(workspace.scratch / new_id() / "extract", safe_name(name)), {}
    try:
        file.path.parent.mkdir(parents=True)
        async with await anyio.open_file(file.path, "wb") as stream:
            async for chunk in request.stream():
                await stream.write(chunk)
        answer = await run_in_threadpool(_take_upload, workspace, file, lang)
    except OSError as error:
        raise refuse("cannot_write", path=file.name, reason=error.strerror) from None
    finally:
        if "making" not in answer:
            await run_in_threadpool(shutil.rmtree, file.path.parent, ignore_errors=True)
    return answer


def _take_upload(workspace: Workspace, file: InputFile, lang: Language) -> dict[str, Any]:
    with file.path.open("rb") as stream:
        is_geopackage = stream.read(6) == b"SQLite"
    if not is_geopackage:
        return {"making": workspace.town_maker.survey(Extract(file, is_temporary=True), lang)}
    town = keep_town(workspace.folder, file)
    workspace.town.choose(town)
    return {"path": town.path}


@router.post("/towns/survey")
def start_survey(raw: SiteBytes, workspace: InWorkspace, lang: Lang) -> Making:
    file = find_file(workspace, read_body(raw, InWorkspaceFile).path)
    return workspace.town_maker.survey(Extract(file, is_temporary=False), lang)


@router.get("/towns/survey")
def survey(extract: str, workspace: InWorkspace, lang: Lang) -> dict[str, Any]:
    if (found := workspace.town_maker.extract(extract).survey) is None:
        raise refuse("town_page.extract_gone")
    worded = [each | {"kind": say(f"settlement_kind.{each['kind']}").text(lang)} for each in found["settlements"]]
    return found | {"settlements": worded}


@router.post("/towns/making")
def start_making(raw: SiteBytes, workspace: InWorkspace, lang: Lang) -> Making:
    order = read_body(raw, Order)
    wishes = order.model_dump(exclude={"extract"})
    return workspace.town_maker.make(workspace.town_maker.extract(order.extract), wishes, lang)


@router.get("/towns/making")
def latest_making(workspace: InWorkspace, lang: Lang) -> Making | None:
    return workspace.town_maker.latest(lang)


@router.delete("/towns/making", status_code=204)
def cancel_making(workspace: InWorkspace) -> None:
    workspace.town_maker.cancel()


@router.delete("/towns/{id}", status_code=204)
def delete_town(id: str, workspace: InWorkspace) -> None:
    remove_town(workspace, id)


@router.get("/towns/file")
def describe_town(path: str, workspace: InWorkspace, lang: Lang) -> TownFile:
    return town_file(workspace, find_file(workspace, path), lang)


@router.get("/towns/download")
def download_town(path: str, workspace: InWorkspace) -> FileResponse:
    town = open_town(find_file(workspace, path))
    headers = attachment(town.about.name, ".gpkg") | {"Cache-Control": "no-cache"}
    return FileResponse(town.file.path, media_type="application/geopackage+sqlite3", headers=headers)


@router.get("/towns/house")
def find_house(
    path: str,
    lon: Annotated[float, Query(ge=-180, le=180)],
    lat: Annotated[float, Query(ge=-90, le=90)],
    workspace: InWorkspace,
    lang: Lang,
    within_m: Annotated[float, Query(ge=0, allow_inf_nan=False)] = 0,
) -> House | None:
    return house_at(open_town(find_file(workspace, path)), lon, lat, within_m, lang)


@router.put("/towns/house")
def correct_house(path: str, raw: SiteBytes, workspace: InWorkspace, lang: Lang) -> TownFile:
    correction = read_body(raw, HouseResidents)
    correct_residents(find_file(workspace, path), correction.house, correction.residents)
    return describe_town(path, workspace, lang)


@router.put("/towns/total")
def change_total(path: str, raw: SiteBytes, workspace: InWorkspace, lang: Lang) -> TownFile:
    set_total(find_file(workspace, path), read_body(raw, Total).people)
    return describe_town(path, workspace, lang)


@router.put("/towns/layer")
def change_layer(path: str, raw: SiteBytes, workspace: InWorkspace, lang: Lang) -> TownFile:
    notices = use_own_layer(find_file(workspace, path), read_body(raw, OwnLayer), workspace.folder)
    town = describe_town(path, workspace, lang)
    town["assumptions"] += [{"text": notice.message.text(lang), "is_warning": True} for notice in notices]
    return town
