"""The application, put together from its routes."""

from fastapi import FastAPI
from typing_extensions import TypedDict

from hazmap.service.access import Access
from hazmap.service.feed import Feed
from hazmap.service.guard import Guard
from hazmap.service.refusals import Refusal, handle_errors
from hazmap.service.routes import (
    coordinates,
    docs,
    incident,
    jobs,
    layers,
    live,
    ogc,
    page,
    search,
    session,
    site_plans,
    sites,
    streets,
    studies,
    tiles,
    towns,
)
from hazmap.service.routes.parameters import SCHEMAS
from hazmap.service.workspace import Workspace
from hazmap.site.schema import Site
from hazmap.text.language import Language
from hazmap.version import __version__


class Health(TypedDict):
    status: str
    version: str


def create_app(workspace: Workspace, default_lang: Language = "en", access: Access | None = None) -> FastAPI:
    """Build the application. The caller must close the workspace."""
    access = access or Access()
    refused = {"model": Refusal, "description": "A refusal"}
    app = FastAPI(
        title="hazmap", version=__version__, docs_url=None, redoc_url=None, responses={422: refused, "4XX": refused}
    )
    app.state.workspace, app.state.lang, app.state.access = workspace, default_lang, access
    app.state.feed = Feed(workspace)
    app.add_middleware(Guard, access=access)
    handle_errors(app)

    @app.get("/healthz")
    async def health() -> Health:
        return Health(status="ok", version=__version__)

    of_sites = (live, coordinates, studies, sites, jobs, layers, site_plans, tiles)
    for routes in (*of_sites, towns, streets, search, incident, ogc, session, docs, page):
        app.include_router(routes.router)
    description, site_schema = app.openapi(), Site.model_json_schema(ref_template=SCHEMAS + "{model}")
    description["components"]["schemas"].update(site_schema.pop("$defs"), Site=site_schema)
    if access.tokens:
        description["components"]["securitySchemes"] = {"token": {"type": "http", "scheme": "bearer"}}
        description["security"] = [{"token": []}]
    return app
