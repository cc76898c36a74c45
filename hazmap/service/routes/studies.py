"""The models, and a whole study in one request."""

from typing import Annotated, Any

from fastapi import APIRouter, Query, Response
from typing_extensions import TypedDict

from hazmap.export.geojson import FeatureCollection, feature_collection
from hazmap.export.writing import json_bytes
from hazmap.models.registry import MODELS
from hazmap.service.limits import site_within_limits
from hazmap.service.routes.parameters import TAKES_SITE, InWorkspace, Lang, SiteBytes
from hazmap.site.origin import Origin
from hazmap.study.pipeline import run
from hazmap.study.summary.layout import Summary
from hazmap.text.catalogue import say

router = APIRouter(prefix="/api", tags=["calculation"])


class ModelInfo(TypedDict):
    name: str
    title: str
    schema: dict[str, Any]


class RunResponse(TypedDict):
    summary: Summary
    zones: FeatureCollection
    isolines: FeatureCollection


@router.get("/models")
def models(lang: Lang) -> dict[str, ModelInfo]:
    """Each model's title and the JSON Schema of its inputs, by name."""
    return {
        name: ModelInfo(name=name, title=say(f"model.{name}").text(lang), schema=model.model_json_schema())
        for name, model in MODELS.items()
    }


@router.post("/run", response_model=RunResponse, openapi_extra=TAKES_SITE)
def run_site(
    raw: SiteBytes,
    workspace: InWorkspace,
    lang: Lang,
    folder: Annotated[str, Query(description="The workspace folder that the site's paths start from.")] = ".",
) -> Response:
    """Calculate a site, and keep nothing. Its layers must lie in the workspace."""
    result = run(site_within_limits(raw, Origin(workspace.folder.enter(folder))), lang=lang)
    zones, isolines = feature_collection(result.zones), feature_collection(result.isolines)
    answer = RunResponse(summary=result.summary, zones=zones, isolines=isolines)
    return Response(json_bytes(answer), media_type="application/json")
