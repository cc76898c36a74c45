"""Answers quick enough to follow the mouse."""

import asyncio
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from typing import Annotated, Any

import orjson
from fastapi import APIRouter, Query, Response
from typing_extensions import TypedDict

from hazmap.export.geojson import FeatureCollection, array_features
from hazmap.export.web_map.colours import zone_styles
from hazmap.service.limits import site_within_limits
from hazmap.service.routes.parameters import TAKES_SITE, InWorkspace, Lang, SiteBytes
from hazmap.study.live import draw
from hazmap.study.probe import Probe, probe
from hazmap.study.summary.layout import CloudSpan, PeopleBasis, ScenarioBrief, ScenarioDetails, WarningRow
from hazmap.study.summary.plan_layout import PlanSummary

router = APIRouter(prefix="/api", tags=["calculation"])
# PROJ builds its transformers anew in each thread, and the server's own threads end after ten idle seconds.
_drawing_threads = ThreadPoolExecutor(max_workers=4, thread_name_prefix="zones")
# A plan takes far longer, and must not hold up a drag.
_planning_threads = ThreadPoolExecutor(max_workers=2, thread_name_prefix="plans")

Moment = Annotated[
    float | None,
    Query(
        ge=0, le=1e7, allow_inf_nan=False, description="Add the toxic clouds' outlines at this time after the release."
    ),
]


class ZonesResponse(TypedDict):
    zones: FeatureCollection
    zone_styles: dict[str, list[dict[str, Any]]]
    """By scenario, the colours of its zones, in the order of `zones`."""
    scenarios: dict[str, ScenarioDetails | ScenarioBrief]
    people_basis: PeopleBasis
    warnings: list[WarningRow]
    plan: PlanSummary | None
    clouds: dict[str, CloudSpan]
    """By scenario, the toxic clouds that are followed in time."""
    cloud_outlines: FeatureCollection | None
    """With `time_s`, the ground that is then above each level of each cloud."""


@router.post("/zones", response_model=ZonesResponse, openapi_extra=TAKES_SITE)
async def zones(
    raw: SiteBytes,
    workspace: InWorkspace,
    lang: Lang,
    scenario: Annotated[list[str] | None, Query(description="Only these scenarios. Unknown ids are ignored.")] = None,
    source: Annotated[list[str] | None, Query(description="Only the scenarios of these sources.")] = None,
    details: Annotated[bool, Query(description="Add values, districts, facilities and steps.")] = True,
    plan: Annotated[bool, Query(description="With the details, add the emergency plan, if the site has one.")] = False,
    time_s: Moment = None,
) -> Response:
    """Draw a site's zones and count the people in them, without the risk."""

    def answer() -> Response:
        site = site_within_limits(raw, workspace.origin)
        drawing = draw(site, workspace.layers, lang, scenario, details, source, plan, time_s)
        features = array_features(drawing.columns)
        return _json(
            ZonesResponse(
                zones=features,
                zone_styles=_styles(features),
                scenarios=drawing.scenarios,
                people_basis=drawing.people_basis,
                warnings=drawing.warnings,
                plan=drawing.plan,
                clouds=drawing.clouds,
                cloud_outlines=array_features(drawing.cloud_columns) if drawing.cloud_columns else None,
            )
        )

    return await asyncio.get_running_loop().run_in_executor(_planning_threads if plan else _drawing_threads, answer)


@router.post("/point", response_model=Probe, openapi_extra=TAKES_SITE)
def point(
    raw: SiteBytes,
    workspace: InWorkspace,
    lang: Lang,
    lon: Annotated[float, Query(ge=-180, le=180, allow_inf_nan=False)],
    lat: Annotated[float, Query(ge=-90, le=90, allow_inf_nan=False)],
) -> Response:
    """The effects, the passing clouds and the individual risk that a receptor at this point would get."""
    return _json(probe(site_within_limits(raw, workspace.origin), workspace.layers, lang, lon, lat))


def _styles(features: FeatureCollection) -> dict[str, list[dict[str, Any]]]:
    names = defaultdict(list)
    for feature in features["features"]:
        names[feature["properties"]["scenario"]].append(feature["properties"]["zone"])
    return {scenario: zone_styles(own) for scenario, own in names.items()}


def _json(document: object) -> Response:
    return Response(orjson.dumps(document, option=orjson.OPT_SERIALIZE_NUMPY), media_type="application/json")
