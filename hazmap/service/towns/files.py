"""Town files and extracts in the workspace's folder."""

import os
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from pathlib import Path

from hazmap.inputs.errors import InputError, refuse
from hazmap.inputs.files import Folder, InputFile, is_portable_name
from hazmap.service.moving import move_in, rename
from hazmap.service.store.sites import new_id
from hazmap.service.towns.choice import WorkspaceTown
from hazmap.town.reading import as_town, open_town

TOWNS = "towns"
EXTRACT_SUFFIXES = (".pbf", ".osm", ".osm.gz", ".osm.bz2", ".osm.xml", ".osm.json")
_MOST_ENTRIES = 20_000


def town_of_file(file: InputFile) -> WorkspaceTown:
    about = open_town(file).about
    return WorkspaceTown(
        kind="file", name=about.name, bounds=about.bounds, is_invented=about.is_invented, site_keys={"town": file.name}
    )


def keep_town(workspace: Folder, staged: InputFile) -> WorkspaceTown:
    """Move a town from a scratch folder into a new folder of the workspace, so that it replaces no other."""
    name, folder = _file_name(open_town(staged).about.name), staged.path.with_name(new_id())
    try:
        folder.mkdir()
        rename(staged.path, folder / name)
        home = move_in(folder, [name], workspace.enter(TOWNS).base / folder.name)
    except OSError as error:
        raise refuse("cannot_write", path=f"{TOWNS}/{name}", reason=error.strerror) from None
    return town_of_file(workspace.open(f"{TOWNS}/{home.name}/{name}"))


def is_own_file(town: WorkspaceTown) -> bool:
    """Tell whether the server put the town's file there. It deletes no other."""
    return town.kind == "file" and bool(re.fullmatch(rf"{TOWNS}/[0-9a-f]{{12}}/[^/]+", town.path or ""))


def _file_name(town: str) -> str:
    """Name the file after its town, since results name the file.

    >>> [_file_name(name) for name in ("пос. Юный Ленинец", "../..", "nul")]
    ['пос Юный Ленинец.gpkg', 'town.gpkg', 'town.gpkg']
    """
    stem = " ".join(re.findall(r"[\w-]+", town))[:50].strip()
    return f"{stem}.gpkg" if stem and is_portable_name(stem) else "town.gpkg"


def find_towns(workspace: Folder) -> Iterator[WorkspaceTown]:
    for file in _files(workspace, (".gpkg",)):
        with suppress(InputError):
            if as_town(file):
                yield town_of_file(file)


def find_extracts(workspace: Folder) -> Iterator[InputFile]:
    return _files(workspace, EXTRACT_SUFFIXES)


def _files(workspace: Folder, suffixes: tuple[str, ...]) -> Iterator[InputFile]:
    for path in islice(_walk(workspace), _MOST_ENTRIES):
        if path.name.lower().endswith(suffixes):
            # JSON cannot hold a name that the system could not decode.
            with suppress(InputError, UnicodeError):
                yield workspace.open(path.relative_to(workspace.base).as_posix().encode().decode())


def _walk(workspace: Folder) -> Iterator[Path]:
    for folder, inner, names in os.walk(workspace.base):
        visible = (name for name in inner if not name.startswith(".") and Path(folder, name) != workspace.private)
        inner[:] = sorted(visible, key=lambda name: (name != TOWNS, name))
        yield from (Path(folder, name) for name in sorted(names) if not name.startswith("."))
