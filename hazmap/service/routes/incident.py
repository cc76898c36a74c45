"""An accident that is happening now. Only the page needs these routes, and they store nothing."""

import threading
from typing import Annotated, Any, Literal

import orjson
from fastapi import APIRouter, Query, Response
from typing_extensions import TypedDict

from hazmap.export.geojson import FeatureCollection, array_features
from hazmap.export.site_file import Document
from hazmap.export.web_map.colours import zone_styles
from hazmap.inputs.errors import InputError
from hazmap.service.documents import site_of, tidy, without_line
from hazmap.service.downloads import attachment
from hazmap.service.duty.call import Call, call_from, site_from
from hazmap.service.duty.choices import PlantChoice, SubstanceChoice, plant_choices, substance_choices
from hazmap.service.routes.bodies import read_body
from hazmap.service.routes.parameters import InWorkspace, Lang, SiteBytes
from hazmap.service.workspace import Workspace
from hazmap.study.incident.layout import SituationSummary
from hazmap.study.incident.situation import Situation, assess_situation
from hazmap.study.incident.wording import word_situation
from hazmap.text.phrases import Phrases
from hazmap.town.reading import open_town

router = APIRouter(prefix="/api", include_in_schema=False)
_MEDIA_TYPES = {
    "pdf": "application/pdf",
    "docx": "application/vnd.openxmlformats-officedocument.wordprocessingml.document",
}
# matplotlib's settings and ReportLab's fonts are shared by all threads.
_drawing = threading.Lock()


class Choices(TypedDict):
    substances: list[SubstanceChoice]
    plants: list[PlantChoice]


class IncidentResponse(TypedDict):
    site: Document
    """To be stored like any other site. `hazmap report --kind sheet` gives the same sheet from it."""
    call: dict[str, Any]
    """The `Call` that gives this site again: only what was entered, with `time` fixed and without `now`."""
    situation: SituationSummary
    zones: FeatureCollection
    """One feature for each of the situation's `zones`, with that row as its properties."""
    zone_styles: list[dict[str, Any]]
    """In the same order, as /api/zones gives them."""
    fronts: FeatureCollection
    """One feature for each of the situation's `fronts`: all the ground that has been reached by then."""
    cordon: FeatureCollection
    """The ground to close, on whose edge the posts stand. It holds the zones, so a map can be fitted to it."""


@router.get("/incident/choices")
def choices(workspace: InWorkspace, lang: Lang, town: str | None = None) -> Choices:
    """`town` is the town's file in the workspace. It leaves out the plants of other places."""
    opened, say = open_town(workspace.folder.open(town)) if town else None, Phrases(lang)
    return Choices(substances=substance_choices(say), plants=plant_choices(workspace, opened, say))


@router.post("/incident", response_model=IncidentResponse)
def incident(raw: SiteBytes, workspace: InWorkspace, lang: Lang) -> Response:
    """Answer a `Call`."""
    document, situation = _assess(raw, workspace)
    summary = word_situation(situation, lang)
    name = f"{summary['title']}, {summary['time']}"[:300]
    answer = IncidentResponse(
        site={"name": name} | document,
        call=call_from(situation.site, document),
        situation=summary,
        zones=_features(summary["zones"], [zone.geometry for zone in situation.zones]),
        zone_styles=zone_styles([zone.name for zone in situation.zones]),
        fronts=_features(summary["fronts"], [front.geometry for front in situation.fronts]),
        cordon=_features([{"zone": "cordon"}], [situation.cordon]) if situation.cordon else _features([], []),
    )
    return Response(orjson.dumps(answer, option=orjson.OPT_SERIALIZE_NUMPY), media_type="application/json")


@router.post("/incident/sheet")
def sheet(
    raw: SiteBytes,
    workspace: InWorkspace,
    lang: Lang,
    suffix: Annotated[Literal["pdf", "docx"], Query(alias="format")] = "pdf",
) -> Response:
    """Answer a `Call` with its sheet, as a download."""
    # matplotlib and ReportLab are slow to load, and most servers never make a sheet.
    from hazmap.export.sheet.files import WRITERS, compose_sheet

    _, situation = _assess(raw, workspace)
    summary, say = word_situation(situation, lang), Phrases(lang)
    with _drawing:
        content = WRITERS[suffix](compose_sheet(situation, summary, say))
    name = " ".join(filter(None, [say("sheet.name"), (summary["as_of"] or "").partition(" (")[0].replace(":", "-")]))
    return Response(content, media_type=_MEDIA_TYPES[suffix], headers=attachment(name, f".{suffix}"))


def _assess(raw: bytes, workspace: Workspace) -> tuple[Document, Situation]:
    try:
        call = read_body(raw, Call)
    except InputError as error:
        raise without_line(error) from None
    base = workspace.store.get(call.plant)["document"] if call.plant else call.site
    if base and call.only_opens:
        document = dict(base)
        if call.now and isinstance(stored := base.get("incident"), dict):
            document["incident"] = stored | {"as_of": call.now}
    else:
        document = tidy(site_from(call, None if base is None else site_of(base, workspace.folder)))
    try:
        return document, assess_situation(site_of(document, workspace.folder), workspace.layers)
    except InputError as error:
        raise without_line(error) from None


def _features(rows: list[Any], shapes: list[Any]) -> FeatureCollection:
    return array_features({key: [row[key] for row in rows] for key in (rows[0] if rows else ())} | {"geometry": shapes})
