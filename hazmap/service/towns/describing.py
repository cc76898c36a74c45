"""A town as the page is told of it."""

from typing import Any

from typing_extensions import TypedDict

from hazmap.export.population_classes import HEAD_COUNT
from hazmap.export.site_file import named_paths
from hazmap.inputs.errors import InputError
from hazmap.inputs.files import InputFile
from hazmap.layers.opening.databases import opened_database
from hazmap.service.refusals import Refusal, refusal
from hazmap.service.store.sites import DamagedSite
from hazmap.service.towns.choice import Bounds, WorkspaceTown
from hazmap.service.towns.files import is_own_file, town_of_file
from hazmap.service.workspace import Workspace
from hazmap.text.catalogue import say
from hazmap.text.language import Language
from hazmap.text.phrases import Phrases
from hazmap.town.making import word_assumptions
from hazmap.town.reading import open_town


class TownEntry(TypedDict):
    id: str
    kind: str
    name: str
    is_invented: bool
    bounds: Bounds
    path: str | None
    """The town file, if there is one."""
    site_keys: dict[str, Any]
    site: str | None
    is_chosen: bool
    is_removable: bool
    problem: Refusal | None
    """Why its file cannot be read. New sites still name the file, so that their people are never silently missing."""


class TownFile(TownEntry):
    region: str | None
    counts: dict[str, int]
    own_layers: dict[str, str]
    residents: float | None
    total: float | None
    """The figure that the user gave."""
    total_title: str | None
    """Whose residents a total would be. None where each house has a figure of its own, which a total would replace."""
    assumptions: list[dict[str, Any]]
    legend: dict[str, Any] | None
    sites: int


def town_entry(workspace: Workspace, town: WorkspaceTown, lang: Language) -> TownEntry:
    chosen, problem = workspace.town.chosen(), None
    if town.kind == "file" and town.path:
        try:
            # The file may have been changed or replaced since it was chosen.
            town = town_of_file(workspace.folder.open(town.path))
        except InputError as error:
            problem = refusal(error, lang)
    is_known = any(other.id == town.id for other in workspace.town.known())
    return TownEntry(
        id=town.id,
        kind=town.kind,
        name=town.name,
        is_invented=town.is_invented,
        bounds=town.bounds,
        path=town.path,
        site_keys=town.site_keys,
        site=town.site,
        is_chosen=chosen is not None and chosen.id == town.id,
        is_removable=is_own_file(town) or (is_known and (problem is not None or town.kind != "file")),
        problem=problem,
    )


def town_file(workspace: Workspace, file: InputFile, lang: Language) -> TownFile:
    town = open_town(file)
    about, assumed = town.about, town.about.assumptions
    whose = "all" if not assumed.settlement_id else "part" if assumed.is_partial else "named"
    total_title = say(f"town.total_of_{whose}", name=about.name).text(lang)
    sites = (site for site in workspace.store.present() if not isinstance(site, DamagedSite))
    return TownFile(
        **town_entry(workspace, town_of_file(file), lang),
        region=about.region,
        counts=dict(town.counts),
        own_layers=assumed.own_layers,
        residents=_residents(file) if town.knows_residents else None,
        total=assumed.total,
        total_title=None if "own_layer" in assumed.residents else total_title,
        assumptions=[statement._asdict() for statement in word_assumptions(about, lang)],
        legend=dict(HEAD_COUNT.legend(Phrases(lang))) if town.knows_residents else None,
        sites=sum(file.name in named_paths(site["document"]).values() for site in sites),
    )


def _residents(file: InputFile) -> float:
    """Add up the houses themselves, since the file may have been edited in a GIS."""
    with opened_database(file) as database:
        return float(database.execute("SELECT total(residents) FROM buildings").fetchone()[0])
