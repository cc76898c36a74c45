"""Saved sites and their revisions."""

import shutil
from pathlib import PureWindowsPath
from typing import Annotated, Any, Literal

import anyio
from fastapi import APIRouter, Depends, Path, Query, Request, Response
from fastapi.concurrency import run_in_threadpool
from pydantic import Field

from hazmap.export.site_file import site_yaml
from hazmap.inputs.errors import refuse
from hazmap.inputs.spec import Spec
from hazmap.service.downloads import answers_with, attachment, site_with_files, zip_response
from hazmap.service.importing import imported_document
from hazmap.service.refusals import Refusal
from hazmap.service.routes.bodies import read_body, takes
from hazmap.service.routes.parameters import InWorkspace, Lang, SiteBytes, language
from hazmap.service.store.sites import RevisionEntry, SiteEntry, SiteRecord, new_id
from hazmap.service.towns.invented import invented_sites

router = APIRouter(prefix="/api/sites", tags=["sites"], dependencies=[Depends(language)])

_LAST_REVISION = 2**31 - 2
_CONFLICTS: dict[int | str, dict[str, Any]] = {409: {"model": Refusal, "description": "Someone else saved first"}}
_TAKES_FILE = {"requestBody": {"required": True, **answers_with("application/octet-stream")[200]}}

RevisionQuery = Annotated[int | None, Query(ge=1, le=_LAST_REVISION)]


class ListedSite(SiteEntry):
    is_invented: bool
    """It is one of the samples, or names a layer of their invented town."""


class NewSite(Spec):
    document: dict[Any, Any] = Field(description="A site, or any draft of one. Its paths start at the workspace.")


class Edit(NewSite):
    revision: int = Field(ge=1, le=_LAST_REVISION, strict=True, description="The revision that was edited.")


@router.get("")
def list_sites(workspace: InWorkspace, lang: Lang, deleted: bool = False) -> list[ListedSite]:
    """The most recently updated first. With `deleted`, only those that can be restored."""
    invented = invented_sites(workspace.store.present(deleted=deleted), workspace.folder)
    return [
        ListedSite(**entry, is_invented=entry["id"] in invented)
        for entry in workspace.store.entries(deleted=deleted, lang=lang)
    ]


@router.post("", status_code=201, openapi_extra=takes(NewSite))
def create_site(raw: SiteBytes, workspace: InWorkspace) -> SiteRecord:
    return workspace.store.create(read_body(raw, NewSite).document)


@router.post("/import", status_code=201, openapi_extra=_TAKES_FILE)
async def import_site(
    request: Request,
    workspace: InWorkspace,
    name: Annotated[str, Query(min_length=1, max_length=255, description="The file's name.")] = "site.yaml",
) -> SiteRecord:
    """The body is a site file in YAML or JSON, or a ZIP of one with its layers."""
    file = workspace.scratch / new_id() / "upload"
    try:
        file.parent.mkdir(parents=True)
        async with await anyio.open_file(file, "wb") as stream:
            async for chunk in request.stream():
                await stream.write(chunk)
        shown = PureWindowsPath(name).name or "site.yaml"
        document = await run_in_threadpool(imported_document, file, shown, workspace.folder, workspace.uploads)
    except OSError as error:
        raise refuse("store_unwritable", reason=error.strerror) from None
    finally:
        await run_in_threadpool(shutil.rmtree, file.parent, ignore_errors=True)
    return await run_in_threadpool(workspace.store.create, document)


@router.get("/{id}")
def get_site(id: str, workspace: InWorkspace) -> SiteRecord:
    return workspace.store.get(id)


@router.put("/{id}", openapi_extra=takes(Edit), responses=_CONFLICTS)
def save_site(id: str, raw: SiteBytes, workspace: InWorkspace) -> SiteRecord:
    """The answer comes when the revision is on the disk. An unchanged document makes no revision."""
    edit = read_body(raw, Edit)
    return workspace.store.save(id, edit.revision, edit.document)


@router.delete("/{id}", status_code=204, responses=_CONFLICTS)
def delete_site(id: str, workspace: InWorkspace, revision: RevisionQuery = None) -> None:
    """Hide a site, which can be restored. With `revision`, only if that is still the present one."""
    workspace.store.delete(id, revision)


@router.post("/{id}/restore")
def restore_site(id: str, workspace: InWorkspace) -> SiteRecord:
    return workspace.store.restore(id)


@router.get("/{id}/revisions")
def list_revisions(
    id: str, workspace: InWorkspace, limit: Annotated[int, Query(ge=1, le=10_000)] = 200, before: RevisionQuery = None
) -> list[RevisionEntry]:
    """The newest first. For the next page, give the last one's number as `before`."""
    return workspace.store.history(id, limit, before)


@router.get("/{id}/revisions/{number}")
def get_revision(id: str, number: Annotated[int, Path(ge=1, le=_LAST_REVISION)], workspace: InWorkspace) -> SiteRecord:
    return workspace.store.revision(id, number)


@router.get("/{id}/export", response_class=Response, responses=answers_with("application/zip", "application/yaml"))
def export_site(id: str, workspace: InWorkspace, format: Literal["zip", "yaml"] = "zip") -> Response:
    """The ZIP holds site.yaml and every file that it names. The bare YAML's paths start at the workspace."""
    site = workspace.store.get(id)
    if format == "yaml":
        headers = attachment(site["name"], ".yaml")
        return Response(site_yaml(site["document"]), media_type="application/yaml", headers=headers)
    return zip_response(site_with_files(site["document"], workspace.folder), site["name"], workspace.scratch)
