"""A site plan's picture and its place, for tying it to the map by hand."""

from typing import Annotated

from fastapi import APIRouter, Query, Response
from typing_extensions import TypedDict

from hazmap.inputs.errors import InputError
from hazmap.inputs.spec import Spec
from hazmap.service.refusals import Refusal, refusal
from hazmap.service.routes.bodies import read_body, takes
from hazmap.service.routes.layer_keys import find_file
from hazmap.service.routes.parameters import InWorkspace, Lang, SiteBytes
from hazmap.site.layers import CrsText
from hazmap.site.site_plans import Grid, SitePlan, resolve_crs
from hazmap.site_plans.placing import place_site_plan, sheet_of
from hazmap.study.summary.layout import WarningRow
from hazmap.study.summary.warnings import warning_rows

router = APIRouter(prefix="/api/site-plans", tags=["site plans"])


class PlanToFit(Spec):
    crs: CrsText = "EPSG:4326"
    grid: Grid | None = None
    plan: SitePlan


class PlanFit(TypedDict):
    width: float
    height: float
    to_pixel: list[float]
    pages: int
    corners: list[tuple[float, float]] | None
    pixel_m: float | None
    north_deg: float | None
    residuals_m: list[float]
    rms_m: float | None
    warnings: list[WarningRow]
    problem: Refusal | None


@router.get("/picture", response_class=Response, responses={200: {"content": {"image/png": {}, "image/jpeg": {}}}})
def picture(
    path: str, workspace: InWorkspace, lang: Lang, page: Annotated[int | None, Query(ge=1, le=10_000)] = None
) -> Response:
    """The plan, upright and at most 4096 pixels long."""
    sheet = sheet_of(find_file(workspace, path), page, workspace.layers)
    return Response(sheet.content, media_type=sheet.media_type, headers={"Cache-Control": "no-cache"})


@router.post("/fit", openapi_extra=takes(PlanToFit))
def fit(raw: SiteBytes, workspace: InWorkspace, lang: Lang) -> PlanFit:
    """Where a plan lies. One that is not placed yet has no `corners`, and `problem` says why."""
    asked = read_body(raw, PlanToFit)
    file = find_file(workspace, asked.plan.path)
    sheet = sheet_of(file, asked.plan.page, workspace.layers)
    answer = PlanFit(
        width=sheet.width,
        height=sheet.height,
        to_pixel=list(sheet.to_pixel),
        pages=sheet.pages,
        corners=None,
        pixel_m=None,
        north_deg=None,
        residuals_m=[],
        rms_m=None,
        warnings=warning_rows(list(sheet.notices), lang),
        problem=None,
    )
    try:
        spec = asked.plan.model_copy(update={"crs": asked.plan.crs and resolve_crs(asked.plan.crs, asked.grid)})
        plan = place_site_plan(file, sheet, spec, resolve_crs(asked.crs, asked.grid))
    except InputError as error:
        answer["problem"] = refusal(error, lang)
        return answer
    answer["corners"] = [(lon, lat) for lon, lat in plan.corners[:3].tolist()]
    answer["pixel_m"], answer["north_deg"] = plan.pixel_m, plan.north_deg
    answer["warnings"] = warning_rows(list(plan.notices), lang)
    if plan.fit and plan.fit.residuals_m:
        answer["residuals_m"], answer["rms_m"] = list(plan.fit.residuals_m), plan.fit.rms_m
    return answer
