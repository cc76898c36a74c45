"""Uploaded files. Each is checked in a scratch folder, and then moved into the workspace atomically."""

import hashlib
import re
import shutil
import unicodedata
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from hazmap.export.site_file import named_paths
from hazmap.inputs.errors import refuse
from hazmap.inputs.files import InputFile, is_portable_name
from hazmap.layers.listing import SIDECAR_SUFFIXES
from hazmap.service.moving import changing_uploads, move_in
from hazmap.service.store.sites import new_id
from hazmap.service.workspace import Workspace
from hazmap.text.catalogue import first_few

Upload = tuple[str, BinaryIO]

# Short, since Windows allows a whole path only 260 characters.
_LONGEST_STEM, _HASH_DIGITS = 80, 16
# Indexes and notes that people select along with a layer, and that nothing here reads.
_UNUSED = (".sbn", ".sbx", ".qix", ".qpj", ".qmd", ".qml", ".fix", ".idx", ".atx", ".ind", ".shp.xml")


def safe_name(given: str) -> str:
    """Keep a name recognisable, without its folders or anything that a file system or an address would read into it.

    >>> [safe_name(name) for name in ("C:\\\\gis\\\\Дома (2024).shp", "../a!b.gpkg", "nul.tif", "..")]
    ['Дома (2024).shp', 'a_b.gpkg', '_nul.tif', 'layer']
    """
    last = re.split(r"[/\\]", unicodedata.normalize("NFC", given))[-1]
    stem, dot, suffixes = re.sub(r"[^\w .,()№-]", "_", last).strip(". ").partition(".")
    stem, suffixes = (part.encode()[:_LONGEST_STEM].decode(errors="ignore") for part in (stem, suffixes[-30:]))
    name = f"{stem or 'layer'}{dot}{suffixes}".rstrip(". ")
    return name if is_portable_name(name) else f"_{name}"


@contextmanager
def staged(workspace: Workspace, uploads: Sequence[Upload]) -> Iterator[InputFile]:
    """Write one layer's files where no request can see them. Whatever `keep` has not taken is then removed."""
    named = [(safe_name(name), stream) for name, stream in uploads]
    named = [pair for pair in named if not pair[0].lower().endswith(_UNUSED)] or named
    names = [name for name, _ in named]
    mains = [name for name in names if not name.lower().endswith(SIDECAR_SUFFIXES)]
    # A `.tab` may be a layer or place a picture, and a `.dat` may be a table or the data of a `.tab`.
    for suffix in (".dat", ".tab"):
        mains = [name for name in mains if not name.lower().endswith(suffix)] or mains
    not_one = refuse("one_layer_at_a_time", "files", names=first_few(names))
    if len(mains) != 1 or len({name.casefold() for name in names}) < len(names):
        raise not_one
    with _scratch(workspace, mains[0]) as scratch:
        file = InputFile(scratch / "layer" / mains[0], mains[0])
        file.path.parent.mkdir()
        for name, stream in named:
            with file.path.with_name(name).open("xb") as copy:
                shutil.copyfileobj(stream, copy)
        if len(file.with_companions()) < len(names):
            raise not_one
        yield file


def keep(workspace: Workspace, file: InputFile) -> InputFile:
    """Move a staged layer among the uploads. The same files sent again stay one layer."""
    parts = file.with_companions()
    uploads = workspace.folder.enter(workspace.uploads.name).base
    home = move_in(file.path.parent, [part.name for part in parts], uploads / _digest(parts))
    return workspace.folder.open(f"{workspace.uploads.name}/{home.name}/{file.path.name}")


def is_upload(workspace: Workspace, file: InputFile) -> bool:
    return file.path.is_relative_to(workspace.uploads)


def remove(workspace: Workspace, file: InputFile) -> None:
    if not is_upload(workspace, file) or _is_companion(file):
        raise refuse("not_an_upload", path=file.name)
    if sites := workspace.store.sites_using(file.path.relative_to(workspace.root).as_posix()):
        raise refuse("layer_in_use", path=file.name, sites=first_few(sites))
    if (town := workspace.town.chosen()) and file.name in named_paths(town.site_keys).values():
        raise refuse("town_page.in_use", path=file.name, name=town.name)
    try:
        with changing_uploads:
            for part in file.with_companions():
                part.unlink(missing_ok=True)
            if file.path.parent != workspace.uploads and not any(file.path.parent.iterdir()):
                file.path.parent.rmdir()
    except OSError as error:
        raise refuse("cannot_write", path=file.name, reason=error.strerror) from None


def _is_companion(file: InputFile) -> bool:
    others = (InputFile(path, path.name) for path in file.path.parent.iterdir() if path != file.path)
    mains = (other for other in others if other.path.suffix.lower() not in (*SIDECAR_SUFFIXES, ".dat"))
    return file.path.suffix.lower() in SIDECAR_SUFFIXES or any(file.path in main.with_companions() for main in mains)


@contextmanager
def _scratch(workspace: Workspace, name: str) -> Iterator[Path]:
    """Yield a private folder on the workspace's own disk, from which a rename is atomic."""
    # `tempfile` is avoided, because on Windows the upload would keep its folder's private permissions.
    folder = workspace.scratch / new_id()
    try:
        folder.mkdir(parents=True)
        yield folder
    except OSError as error:
        raise refuse("cannot_write", path=name, reason=error.strerror) from None
    finally:
        shutil.rmtree(folder, ignore_errors=True)


def _digest(parts: list[Path]) -> str:
    whole = hashlib.sha256()
    for part in parts:
        with part.open("rb") as stream:
            whole.update(part.name.encode() + b"\0" + hashlib.file_digest(stream, "sha256").digest())
    return whole.hexdigest()[:_HASH_DIGITS]
