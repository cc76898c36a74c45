"""The layers of a saved site as a town, for users who have GIS files of their own."""

import math
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from pydantic import TypeAdapter, ValidationError

from hazmap.export.site_file import Document, named_paths
from hazmap.exposure.inspection import surveyed
from hazmap.geo.crs import parse_crs, point_to_lonlat
from hazmap.geo.crs_names import is_keyword
from hazmap.inputs.errors import InputError
from hazmap.service.documents import sources_of
from hazmap.service.store.sites import DamagedSite, SiteRecord
from hazmap.service.towns.choice import Bounds, WorkspaceTown
from hazmap.service.towns.invented import InventedFiles
from hazmap.service.workspace import Workspace
from hazmap.site.layers import Layer, PopulationLayer
from hazmap.site.scenario_base import Point
from hazmap.site.site_plans import Grid, resolve_crs
from hazmap.town.reading import open_town

_SHARED_KEYS = ("town", "population", "districts", "facilities", "buildings", "roads", "shelters", "terrain")
# About 3 km each way.
_AROUND_SOURCE_DEG = 0.027
_POINT: TypeAdapter[Point] = TypeAdapter(Point)


def towns_of_sites(workspace: Workspace, first: str | None = None) -> Iterator[WorkspaceTown]:
    """Yield the real layers of the sites, `first` and then the latest, each set of layers once."""
    invented = InventedFiles(workspace.folder)
    sites = [site for site in workspace.store.present() if not isinstance(site, DamagedSite)]
    seen = []
    for site in sorted(sites, key=lambda site: (site["id"] == first, site["updated"]), reverse=True):
        if (keys := real_layers(site["document"], invented)) not in seen and (town := _town(workspace, site, keys)):
            seen.append(keys)
            yield town


def town_of_site(workspace: Workspace, site: SiteRecord) -> WorkspaceTown | None:
    return _town(workspace, site, real_layers(site["document"], InventedFiles(workspace.folder)))


def real_layers(document: Document, invented: InventedFiles) -> Document:
    """Return the layers that other sites could share.

    Each is judged alone, since a site may have real people beside the sample's schools.
    """
    keys: Document = {}
    for key in _SHARED_KEYS:
        value = document.get(key)
        if isinstance(value, list):
            value = [layer for layer in value if layer and not invented.are_named_by({key: [layer]})]
        if value and not invented.are_named_by({key: value}):
            keys[key] = value
    if "grid" in document and any(is_keyword(str(layer.get("crs")), "grid") for layer in _layers(keys)):
        keys["grid"] = document["grid"]
    return keys


def _town(workspace: Workspace, site: SiteRecord, keys: Document) -> WorkspaceTown | None:
    if not keys or is_keyword(str(site["document"].get("crs")), "plan"):
        return None
    name, bounds = site["name"] or site["id"], None
    if path := named_paths(keys).get(("town",)):
        with suppress(InputError):
            about = open_town(workspace.folder.open(path)).about
            name, bounds = about.name, about.bounds
    # The sources come before the layers, since a raster of people may cover the whole country.
    bounds = bounds or _round_first_source(site["document"]) or _of_first_layer(workspace, keys)
    return WorkspaceTown(kind="layers", name=name, bounds=bounds, site_keys=keys, site=site["id"]) if bounds else None


def _layers(keys: Document) -> list[dict[str, Any]]:
    listed = (layer for value in keys.values() for layer in (value if isinstance(value, list) else [value]))
    return [layer for layer in listed if isinstance(layer, dict)]


def _round_first_source(document: Document) -> Bounds | None:
    """The site may be a draft, so only its coordinate system and one point are read."""
    for source in sources_of(document):
        with suppress(InputError, ValidationError, LookupError, TypeError, AttributeError):
            grid = Grid.model_validate(document["grid"]) if document.get("grid") else None
            crs = parse_crs(resolve_crs(str(document.get("crs") or "EPSG:4326"), grid))
            x, y = _POINT.validate_python(source.get("location") or source["route"][0])
            lon, lat = point_to_lonlat(x, y, crs)
            half_width = _AROUND_SOURCE_DEG / max(math.cos(math.radians(lat)), 0.05)
            west, east = ((lon + side * half_width + 180) % 360 - 180 for side in (-1, 1))
            return west, max(lat - _AROUND_SOURCE_DEG, -90), east, min(lat + _AROUND_SOURCE_DEG, 90)
    return None


def _of_first_layer(workspace: Workspace, keys: Document) -> Bounds | None:
    for layer in _layers(keys):
        with suppress(InputError, ValidationError):
            spec = PopulationLayer.model_validate({key: layer[key] for key in Layer.model_fields if key in layer})
            survey = surveyed(workspace.folder.open(spec.path).at_layer(spec.layer), spec, workspace.layers)
            if survey.bounds:
                west, south, east, north = survey.bounds
                return west, south, east, north
    return None
