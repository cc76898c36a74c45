"""Risk studies as jobs, and their results."""

from pathlib import Path
from typing import Annotated
from urllib.parse import quote

import orjson
from fastapi import APIRouter, Depends, Query, Response
from fastapi.responses import FileResponse
from typing_extensions import TypedDict

from hazmap.export.geojson import FeatureCollection
from hazmap.export.gis.formats import Format
from hazmap.export.gis.gathering import findings_in
from hazmap.export.report.paper import Paper
from hazmap.inputs.errors import InputError, refuse
from hazmap.service.documents import as_text, fingerprint, without_line
from hazmap.service.downloads import answers_with, attachment, zip_response
from hazmap.service.limits import site_within_limits
from hazmap.service.refusals import Refusal
from hazmap.service.routes.parameters import InWorkspace, Lang, language
from hazmap.service.store.jobs import JobRecord, State
from hazmap.service.workspace import Workspace
from hazmap.study.summary.layout import Summary
from hazmap.text.language import Language
from hazmap.text.notices import merge_notices

router = APIRouter(prefix="/api", tags=["jobs"], dependencies=[Depends(language)])

# Not guessed by `mimetypes`, which on Windows asks the registry.
_MEDIA_TYPES = {
    ".geojson": "application/geo+json",
    ".json": "application/json",
    ".html": "text/html",
    ".svg": "image/svg+xml",
    ".png": "image/png",
    ".tif": "image/tiff",
    ".gpkg": "application/geopackage+sqlite3",
    ".kmz": "application/vnd.google-earth.kmz",
    ".dxf": "image/vnd.dxf",
    ".pdf": "application/pdf",
    ".docx": "application/vnd.openxmlformats-officedocument.wordprocessingml.document",
    ".xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}


class Provenance(TypedDict):
    id: str
    site: str
    revision: int
    lang: Language
    current: bool
    """Whether the site, its files and hazmap's version are still those that the job started from."""


class Job(Provenance):
    state: State
    stage: str | None
    progress: float
    error: Refusal | None
    created: str
    report: Paper | None
    """The paper of the report's maps, if the job writes a report."""


class ResultFile(TypedDict):
    name: str
    bytes: int


class JobResult(Provenance):
    summary: Summary
    isolines: FeatureCollection
    files: list[ResultFile]


def _provenance(job: JobRecord, present: str | None) -> Provenance:
    return Provenance(
        id=job.id, site=job.site, revision=job.revision, lang=job.lang, current=job.fingerprint == present
    )


def _describe(workspace: Workspace, job: JobRecord, lang: Language, present: str | None = None) -> Job:
    stage, progress = workspace.jobs.progress(job)
    return Job(
        **_provenance(job, present or workspace.jobs.present_fingerprint(job.site)),
        state=job.state,
        stage=stage,
        progress=progress,
        error=job.error[lang] if job.error else None,
        created=job.created,
        report=job.report,
    )


def _files(workspace: Workspace, id_: str) -> dict[str, Path]:
    return {path.name: path for path in sorted(workspace.jobs.result_folder(id_).iterdir()) if path.is_file()}


@router.post("/sites/{id}/jobs", status_code=202)
def start_job(id: str, workspace: InWorkspace, lang: Lang, report: bool = False, paper: Paper = "a4") -> Job:
    """Study the site as it is now. If the same study is queued, running or done, that job is the answer.

    With `report`, the result also holds report.docx, report.pdf and report.xlsx, with maps on `paper`.
    """
    job = workspace.jobs.start(workspace.store.get(id), lang, report=paper if report else None)
    return _describe(workspace, job, lang)


@router.get("/sites/{id}/jobs")
def list_jobs(id: str, workspace: InWorkspace, lang: Lang) -> list[Job]:
    """The newest first."""
    present = fingerprint(workspace.store.get(id)["document"], workspace.folder)
    return [_describe(workspace, job, lang, present) for job in workspace.jobs.of_site(id)]


@router.get("/jobs/{id}")
def get_job(id: str, workspace: InWorkspace, lang: Lang) -> Job:
    return _describe(workspace, workspace.jobs.records.get(id), lang)


@router.post("/jobs/{id}/cancel")
def cancel_job(id: str, workspace: InWorkspace, lang: Lang) -> Job:
    """A job that has already ended stays as it is."""
    return _describe(workspace, workspace.jobs.cancel(id), lang)


@router.get("/results/{id}", response_model=JobResult)
def get_result(id: str, workspace: InWorkspace) -> Response:
    """The result of a job that is done, under the job's id."""
    job, files = workspace.jobs.records.get(id), _files(workspace, id)
    answer = {
        **_provenance(job, workspace.jobs.present_fingerprint(job.site)),
        "summary": orjson.Fragment(files["summary.json"].read_bytes()),
        "isolines": orjson.Fragment(files["isolines.geojson"].read_bytes()),
        "files": [ResultFile(name=name, bytes=path.stat().st_size) for name, path in files.items()],
    }
    return Response(orjson.dumps(answer), media_type="application/json")


@router.get("/results/{id}/files/{name}", response_class=Response, responses=answers_with(*_MEDIA_TYPES.values()))
def get_result_file(id: str, name: str, workspace: InWorkspace) -> Response:
    if (path := _files(workspace, id).get(name)) is None:
        raise refuse("not_found", what=name[:200])
    media_type = _MEDIA_TYPES.get(path.suffix, "application/octet-stream")
    return FileResponse(path, media_type=media_type, headers=attachment(path.stem, path.suffix))


@router.get("/results/{id}/archive", response_class=Response, responses=answers_with("application/zip"))
def get_result_archive(id: str, workspace: InWorkspace) -> Response:
    job = workspace.jobs.records.get(id)
    name = workspace.store.revision(job.site, job.revision)["name"] or job.site
    return zip_response(_files(workspace, id), f"{name[:80]} r{job.revision}", workspace.scratch)


@router.get(
    "/results/{id}/export", response_class=Response, responses=answers_with("application/zip", *_MEDIA_TYPES.values())
)
def export_result(
    id: str,
    format: Format,
    workspace: InWorkspace,
    lang: Lang,
    crs: Annotated[str | None, Query(max_length=10_000, description="By default the site's, if it fits.")] = None,
) -> Response:
    """A format of several files comes as a ZIP. The header `Hazmap-Warnings` is a percent-encoded JSON list."""
    # The writers load ezdxf and openpyxl, which are slow to load and needed only for an export.
    from hazmap.export.gis.files import Export

    job, folder = workspace.jobs.records.get(id), workspace.jobs.result_folder(id)
    revision = workspace.store.revision(job.site, job.revision)
    try:
        # Not `site_of`: the layers may be gone by now, and are not needed.
        site = site_within_limits(as_text(revision["document"]).encode(), workspace.origin)
    except InputError as error:
        raise without_line(error) from None
    written = Export(site, [format], crs).written(findings_in(folder, site, job.lang))
    files = {name: content for name, content in written.files.items() if content is not None}
    warnings = [text for _, text in merge_notices(written.notices, lang)]
    stem = f"{(revision['name'] or job.site)[:80]} r{job.revision}"
    answer: Response
    if len(files) == 1:
        [(name, content)] = files.items()
        suffix = Path(name).suffix
        answer = Response(content, media_type=_MEDIA_TYPES[suffix], headers=attachment(stem, suffix))
    else:
        notes = {"warnings.txt": "\r\n".join(warnings).encode("utf-8-sig")} if warnings else {}
        answer = zip_response(files | notes, f"{stem} {format}", workspace.scratch)
    answer.headers["Hazmap-Warnings"] = quote(orjson.dumps(warnings))
    return answer
