"""A town as the page is told of it."""

from typing import Any

from typing_extensions import TypedDict

from hazmap.inputs.errors import InputError
from hazmap.inputs.files import InputFile
from hazmap.service.refusals import Refusal, refusal
from hazmap.service.towns.choice import Bounds, WorkspaceTown
from hazmap.service.workspace import Workspace
from hazmap.text.language import Language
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
    is_chosen: bool
    problem: Refusal | None
    """Why its file cannot be read. New sites still name the file, so that their people are never silently missing."""


def town_of_file(file: InputFile) -> WorkspaceTown:
    about = open_town(file).about
    return WorkspaceTown(
        kind="file", name=about.name, bounds=about.bounds, is_invented=about.is_invented, site_keys={"town": file.name}
    )


def town_entry(workspace: Workspace, town: WorkspaceTown, lang: Language) -> TownEntry:
    chosen, problem = workspace.town.chosen(), None
    if town.kind == "file" and town.path:
        try:
            # The file may have been changed or replaced since it was chosen.
            town = town_of_file(workspace.folder.open(town.path))
        except InputError as error:
            problem = refusal(error, lang)
    return TownEntry(
        id=town.id,
        kind=town.kind,
        name=town.name,
        is_invented=town.is_invented,
        bounds=town.bounds,
        path=town.path,
        site_keys=town.site_keys,
        is_chosen=chosen is not None and chosen.id == town.id,
        problem=problem,
    )
