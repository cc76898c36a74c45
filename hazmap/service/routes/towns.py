"""The workspace's town."""

from typing import Annotated

from fastapi import APIRouter
from pydantic import Field

from hazmap.inputs.errors import refuse
from hazmap.inputs.spec import Name, Number, Spec
from hazmap.service.routes.bodies import read_body
from hazmap.service.routes.layer_keys import find_file
from hazmap.service.routes.parameters import InWorkspace, Lang, SiteBytes
from hazmap.service.towns.choice import WorkspaceTown
from hazmap.service.towns.describing import TownEntry, town_entry, town_of_file
from hazmap.service.towns.own_layers import town_of_site, towns_of_sites
from hazmap.service.workspace import Workspace
from hazmap.site.layers import FilePath

router = APIRouter(prefix="/api", include_in_schema=False)

Longitude = Annotated[float, Field(ge=-180, le=180)]
Latitude = Annotated[float, Field(ge=-90, le=90)]
Box = tuple[Longitude, Latitude, Longitude, Latitude]


class Place(Spec):
    name: Name
    bounds: Box
    per_km2: Number | None = Field(None, gt=0, le=1e6)


class Choice(Spec):
    id: Name | None = None
    path: FilePath | None = None
    place: Place | None = None
    site: Name | None = None


@router.get("/town")
def current_town(workspace: InWorkspace, lang: Lang, site: str | None = None) -> TownEntry | None:
    """Until a town is chosen, the real layers of `site` stand in for one, or else those of the latest site with any."""
    town = workspace.town.chosen() or next((town for _, town in towns_of_sites(workspace, site)), None)
    return town_entry(workspace, town, lang) if town else None


@router.put("/town")
def choose_town(raw: SiteBytes, workspace: InWorkspace, lang: Lang) -> TownEntry:
    town = _wanted(workspace, read_body(raw, Choice))
    workspace.town.choose(town)
    return town_entry(workspace, town, lang)


def _wanted(workspace: Workspace, choice: Choice) -> WorkspaceTown:
    choice.require_one(*Choice.model_fields)
    if choice.path:
        return town_of_file(find_file(workspace, choice.path))
    if place := choice.place:
        keys = {"population": [{"per_km2": place.per_km2}]} if place.per_km2 else {}
        return WorkspaceTown(kind="place", name=place.name, bounds=place.bounds, site_keys=keys)
    if choice.site:
        if town := town_of_site(workspace, site := workspace.store.get(choice.site)):
            return town
        raise refuse("town_page.no_own_layers", name=site["name"])
    if town := next((town for town in workspace.town.known() if town.id == choice.id), None):
        return town
    raise refuse("not_found", what=choice.id)
