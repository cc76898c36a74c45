"""The editor's page: its files, and the words, forms and colours that it starts from."""

from importlib import import_module
from pathlib import Path
from typing import Annotated, Any

from fastapi import APIRouter, Query, Request, Response
from fastapi.responses import FileResponse, JSONResponse

from hazmap.export import web_map
from hazmap.export.gis.formats import FORMATS
from hazmap.export.web_map import colours
from hazmap.inputs.errors import InputError, refuse
from hazmap.service.forms import forms
from hazmap.service.limits import LARGEST_EXTRACT_BYTES, LARGEST_UPLOAD_BYTES
from hazmap.service.refusals import refusal
from hazmap.service.routes.live import Moment, zones
from hazmap.service.routes.parameters import InWorkspace, Lang, SiteBytes
from hazmap.site.scenario import SCENARIOS
from hazmap.site.scenario_base import Scenario
from hazmap.text.catalogue import catalogue
from hazmap.text.fields import unit_of
from hazmap.version import __version__

router = APIRouter(include_in_schema=False)

_WEB = Path(__file__).parent.parent / "web"
_FOLDERS = {
    "": _WEB,
    "shared/": Path(web_map.__file__).parent,
    "leaflet/": Path(import_module("xstatic.pkg.leaflet").BASE_DIR),
}
# Not guessed, since some Windows registries call scripts plain text, which a browser then refuses to run.
_MEDIA_TYPES = {".js": "text/javascript", ".css": "text/css", ".png": "image/png", ".svg": "image/svg+xml"}
# Listed once, so that no request's text is ever joined to a path.
_FILES = {
    prefix + path.relative_to(folder).as_posix(): path
    for prefix, folder in _FOLDERS.items()
    for path in folder.rglob("*")
    if path.suffix in _MEDIA_TYPES
}
_SECTIONS = (
    "page",
    "heading",
    "map",
    "unit",
    "step_unit",
    "stability",
    "weather_basis",
    "verdict",
    "edition",
    "group",
    "route",
    "chart",
    "action",
    "toll",
    "cloud",
    "town",
    "streets",
    "search",
    "duty",
)
# Pictures may come from the tile server that the user chooses; nothing else comes from outside.
_POLICY = "default-src 'self'; img-src 'self' data: http: https:; base-uri 'none'; frame-ancestors 'none'"
# A worker obeys the policy of its own script. This one alone may reach the Overpass server that the user names.
_WORKER_POLICIES = {"town/overpass_worker.js": "default-src 'none'; connect-src http: https:"}
_FRESH = {"Cache-Control": "no-cache"}


@router.get("/")
async def editor() -> FileResponse:
    return FileResponse(
        _WEB / "index.html", media_type="text/html", headers={"Content-Security-Policy": _POLICY, **_FRESH}
    )


@router.get("/static/{name:path}")
async def static_file(name: str) -> FileResponse:
    if name not in _FILES:
        raise refuse("not_found", what=name[:200])
    headers = _FRESH | ({"Content-Security-Policy": _WORKER_POLICIES[name]} if name in _WORKER_POLICIES else {})
    return FileResponse(_FILES[name], media_type=_MEDIA_TYPES[_FILES[name].suffix], headers=headers)


@router.post("/api/page/zones")
async def draft_zones(
    raw: SiteBytes,
    workspace: InWorkspace,
    lang: Lang,
    details: bool,
    plan: bool = False,
    scenario: Annotated[list[str] | None, Query()] = None,
    source: Annotated[list[str] | None, Query()] = None,
    time_s: Moment = None,
) -> Response:
    """Answer as /api/zones does, but report a half-filled form as a `problem` in a successful response."""
    try:
        return await zones(raw, workspace, lang, scenario, source, details, plan, time_s)
    except InputError as error:
        return JSONResponse({"problem": refusal(error, lang)})


@router.get("/api/page")
def page_settings(request: Request, lang: Lang) -> dict[str, Any]:
    """For the page alone, and so not a part of the API that programs may rely on."""
    texts = {key: both[lang] for key, both in catalogue().items()}
    effects = {key.removeprefix("effect."): text for key, text in texts.items() if key.startswith("effect.")}
    return {
        "lang": lang,
        "version": __version__,
        "level": request.state.level,
        "phrases": {key: text for key, text in texts.items() if key.partition(".")[0] in _SECTIONS},
        "forms": forms(lang),
        "models": list(SCENARIOS),
        "scenario_keys": list(Scenario.model_fields),
        "formats": [{"value": name, "title": texts[f"format.{name}"]} for name in FORMATS],
        "effects": {key: {"title": title, "unit": unit_of(key, lang)} for key, title in effects.items()},
        "zone_styles": {"named": colours.NAMED_ZONES, "by_severity": colours.SEVERITY_STYLES},
        "level_colours": colours.LEVELS,
        "action_styles": colours.ACTION_STYLES,
        "isoline_colours": list(colours.ISOLINES.items()),
        "largest_upload_bytes": LARGEST_UPLOAD_BYTES,
        "largest_extract_bytes": LARGEST_EXTRACT_BYTES,
    }
