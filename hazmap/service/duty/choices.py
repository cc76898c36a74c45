"""What the officer can choose from: substances with their containers, and the stored plants with their vessels."""

from collections.abc import Iterator
from contextlib import suppress
from typing import Literal

import shapely
from typing_extensions import TypedDict

from hazmap.accidents.footprint_cache import remembered_footprint
from hazmap.export.site_file import named_paths
from hazmap.inputs.errors import InputError
from hazmap.service.documents import site_of
from hazmap.service.workspace import Workspace
from hazmap.site.incident import Container
from hazmap.site.schema import Site
from hazmap.site.source import Source
from hazmap.study.incident.loads import COMMON, substances, usual_mass_t, volumes_m3
from hazmap.substances.table import entry_named
from hazmap.text.phrases import Phrases
from hazmap.town.doubts import invention_notices
from hazmap.town.reading import Town

# A cloud may come to a town from this far outside it.
_NEAR_TOWN_M = 30_000.0


class ContainerChoice(TypedDict):
    id: Container
    title: str
    mass_t: float
    """What a full one usually holds."""
    basis: str
    """Where that mass comes from."""


class SubstanceChoice(TypedDict):
    id: str
    title: str
    hazard: Literal["toxic", "fire"]
    is_common: bool
    containers: list[ContainerChoice]


class VesselChoice(TypedDict):
    source: str
    scenario: str | None
    """None for equipment, whose widest outcome is taken."""
    title: str
    location: tuple[float, float]
    route: list[tuple[float, float]] | None
    """For a route, its line in longitude and latitude. A call then needs `at_km`."""
    length_km: float | None


class PlantChoice(TypedDict):
    id: str
    name: str
    vessels: list[VesselChoice]


def substance_choices(say: Phrases) -> list[SubstanceChoice]:
    """The commonest come first, and the rest by name."""
    rows = [
        SubstanceChoice(
            id=id_,
            title=entry.substance.name.text(say.lang),
            hazard="toxic" if entry.is_poison else "fire",
            is_common=id_ in COMMON,
            containers=[
                ContainerChoice(
                    id=container,
                    title=say(f"container.{container}"),
                    mass_t=usual_mass_t(entry, container),
                    basis=say("situation.usual_mass", volume=float(volume_m3)),
                )
                for container, volume_m3 in volumes_m3(entry).items()
            ],
        )
        for id_, entry in substances().items()
    ]
    return sorted(rows, key=lambda row: "" if row["is_common"] else row["title"])


def plant_choices(workspace: Workspace, town: Town | None, say: Phrases) -> list[PlantChoice]:
    """List the sites that can be calculated, and are in or near the town. Incidents are no plants."""
    plants = []
    for record in workspace.store.present():
        if not isinstance(record, dict) or record["document"].get("incident"):
            continue
        # A draft is simply not offered.
        with suppress(InputError):
            site = site_of(record["document"], workspace.folder)
            files = (workspace.folder.open(path) for path in named_paths(record["document"]).values())
            is_invented = any(map(invention_notices, files))
            if site.is_placeless or (is_invented and not (town and town.about.is_invented)):
                continue
            sources = (source for source in site.sources if town is None or _is_near(site, source, town))
            if vessels := [vessel for source in sources for vessel in _vessels(site, source, say)]:
                plants.append(PlantChoice(id=record["id"], name=record["name"] or record["id"], vessels=vessels))
    return sorted(plants, key=lambda plant: plant["name"])


def _is_near(site: Site, source: Source, town: Town) -> bool:
    frame, (west, south, east, north) = site.frame_at(source.anchor), town.about.bounds
    lon_lat = [(each.lon, each.lat) for each in map(site.frame_at, source.vertices)]
    outline = shapely.MultiPoint([(west, south), (east, south), (east, north), (west, north)])
    apart_m = frame.localise(outline).convex_hull.distance(frame.localise(shapely.LineString(lon_lat)))
    return bool(apart_m <= _NEAR_TOWN_M)


def _vessels(site: Site, source: Source, say: Phrases) -> Iterator[VesselChoice]:
    titles: dict[str | None, str] = {}
    if item := source.equipment:
        name = entry.substance.name if (entry := entry_named(item.substance)) else item.substance
        key = "situation.vessel" if item.volume_m3 else "situation.equipment"
        titles[None] = say(key, id=source.id, substance=name, volume=float(item.volume_m3 or 0))
    for scenario in (each for each in source.scenarios if each.is_accident):
        titles[scenario.id] = f"{scenario.id}: {say(f'model.{scenario.model}')}"
        with suppress(InputError):
            label = remembered_footprint(scenario, site.weather.air).label
            titles[scenario.id] = f"{scenario.id}: {label.text(say.lang)}"
    frame, line = site.frame_at(source.anchor), source.route if not source.is_river else None
    for id_, title in titles.items():
        yield VesselChoice(
            source=source.id,
            scenario=id_,
            title=title,
            location=(frame.lon, frame.lat),
            route=[(each.lon, each.lat) for each in map(site.frame_at, line)] if line else None,
            length_km=site.polyline(line).length_m / 1000 if line else None,
        )
