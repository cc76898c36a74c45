"""The towns that a workspace offers, choosing one, and removing one."""

import shutil
from contextlib import suppress
from itertools import islice
from typing import Annotated

from pydantic import Field

from hazmap.inputs.errors import InputError, refuse
from hazmap.inputs.files import InputFile
from hazmap.inputs.spec import Name, Number, Spec
from hazmap.service.store.sites import new_id
from hazmap.service.towns.choice import WorkspaceTown
from hazmap.service.towns.files import find_towns, is_own_file, keep_town, town_of_file
from hazmap.service.towns.own_layers import town_of_site, towns_of_sites
from hazmap.service.workspace import Workspace
from hazmap.site.layers import FilePath
from hazmap.text.catalogue import first_few
from hazmap.town.making import sample_town

Longitude = Annotated[float, Field(ge=-180, le=180)]
Latitude = Annotated[float, Field(ge=-90, le=90)]
Box = tuple[Longitude, Latitude, Longitude, Latitude]

_MOST_OF_SITES = 10


class Place(Spec):
    name: Name
    bounds: Box
    per_km2: Number | None = Field(None, gt=0, le=1e6)


class Choice(Spec):
    id: Name | None = None
    path: FilePath | None = None
    place: Place | None = None
    site: Name | None = None
    sample: bool | None = None


def offered_towns(workspace: Workspace) -> list[WorkspaceTown]:
    """Return those that have been chosen, the latest first, then other town files, then the layers of sites."""
    of_sites = (town for town in towns_of_sites(workspace) if set(town.site_keys) != {"town"})
    towns: dict[str, WorkspaceTown] = {}
    for town in (*workspace.town.known(), *find_towns(workspace.folder), *islice(of_sites, _MOST_OF_SITES)):
        towns.setdefault(town.id, town)
    return list(towns.values())


def wanted_town(workspace: Workspace, choice: Choice) -> WorkspaceTown:
    choice.require_one(*Choice.model_fields)
    if choice.id:
        town = _offered(workspace, choice.id)
        # A site's layers are taken as they are now, unless the site is gone.
        with suppress(InputError):
            return (town.site and town_of_site(workspace, workspace.store.get(town.site))) or town
        return town
    if choice.path:
        return town_of_file(workspace.folder.open(choice.path))
    if place := choice.place:
        keys = {"population": [{"per_km2": place.per_km2}]} if place.per_km2 else {}
        return WorkspaceTown(kind="place", name=place.name, bounds=place.bounds, site_keys=keys)
    if choice.site:
        if own := town_of_site(workspace, site := workspace.store.get(choice.site)):
            return own
        raise refuse("town_page.no_own_layers", name=site["name"])
    return next((town for town in find_towns(workspace.folder) if town.is_invented), None) or _sample(workspace)


def remove_town(workspace: Workspace, id_: str) -> None:
    """Forget a town. One that was made or uploaded here is deleted too, unless a saved site names it."""
    town = _offered(workspace, id_)
    if is_own_file(town) and town.path and (path := workspace.root / town.path).exists():
        if sites := workspace.store.sites_using(town.path):
            raise refuse("layer_in_use", path=town.name, sites=first_few(sites))
        try:
            path.unlink()
        except OSError as error:
            raise refuse("cannot_write", path=town.path, reason=error.strerror) from None
        with suppress(OSError):
            path.parent.rmdir()
    workspace.town.forget(id_)


def _offered(workspace: Workspace, id_: str) -> WorkspaceTown:
    if town := next((town for town in offered_towns(workspace) if town.id == id_), None):
        return town
    raise refuse("not_found", what=id_[:200])


def _sample(workspace: Workspace) -> WorkspaceTown:
    out = workspace.scratch / new_id() / "town.gpkg"
    try:
        out.parent.mkdir()
        sample_town(out)
        return keep_town(workspace.folder, InputFile(out, out.name))
    except OSError as error:
        raise refuse("cannot_write", path=str(out), reason=error.strerror) from None
    finally:
        shutil.rmtree(out.parent, ignore_errors=True)
