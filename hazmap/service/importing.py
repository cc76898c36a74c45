"""Importing site files and ZIPs as documents whose paths are relative to the workspace."""

import hashlib
import logging
import posixpath
import re
from pathlib import Path, PureWindowsPath

from hazmap.export.site_file import Document, document_of, with_paths
from hazmap.inputs.errors import InputError, refuse
from hazmap.inputs.files import Folder
from hazmap.layers.opening.archives import unpack_zip
from hazmap.service.limits import site_within_limits
from hazmap.service.moving import move_in
from hazmap.service.store.sites import new_id
from hazmap.site.origin import Origin
from hazmap.site.reading.loading import LARGEST_SITE_BYTES
from hazmap.text.catalogue import first_few, say
from hazmap.text.language import system_language

SAMPLES = "sample_sites"
_FIRST_SAMPLE = "cold_store"

_log = logging.getLogger(__name__)


def sample_documents(workspace: Folder) -> dict[str, Document]:
    """Return the sites of the samples' folder by id. A file that cannot be read is named in the log."""
    documents = {}
    for path in sorted((workspace.base / SAMPLES).glob("*.yaml"), key=lambda path: (path.stem != _FIRST_SAMPLE, path)):
        name = f"{SAMPLES}/{path.name}"
        try:
            document = _read(workspace.open(name).path, name, workspace.enter(SAMPLES))
        except InputError as error:
            _log.warning(say("terminal.not_imported", cause=str(error)).text(system_language()))
            continue
        id_ = path.stem if re.fullmatch(r"[\w-]{1,64}", path.stem) else new_id()
        documents[id_] = with_paths(document, lambda typed: _joined(SAMPLES, typed) or typed)
    return documents


def imported_document(file: Path, name: str, workspace: Folder, uploads: Path) -> Document:
    """Read an uploaded site. `file` lies in a scratch folder of its own, which the caller removes."""
    with file.open("rb") as stream:
        is_zip = stream.read(2) == b"PK"
    if is_zip:
        return _from_zip(file, name, workspace, uploads)
    return with_paths(_read(file, name, workspace), lambda typed: _in_workspace(typed, workspace))


def _read(file: Path, name: str, folder: Folder) -> Document:
    """`folder` is where its tables of sources are looked for."""
    try:
        with file.open("rb") as stream:
            raw = stream.read(LARGEST_SITE_BYTES + 1)
    except OSError as error:
        raise refuse("unreadable_file", path=name, reason=error.strerror) from None
    return document_of(site_within_limits(raw, Origin(folder, name), is_json=name.lower().endswith(".json")))


def _joined(folder: str, typed: str) -> str | None:
    """Return a path from a folder as one from the root, or None if it leads out."""
    path = posixpath.normpath(posixpath.join(folder, typed.replace("\\", "/")))
    return None if PureWindowsPath(typed).anchor or "://" in typed or path.split("/")[0] == ".." else path


def _in_workspace(typed: str, workspace: Folder) -> str:
    """Find the file of a path such as `../layers/x`, as the samples have. Leave any other as typed."""
    if _joined(".", typed) is None and (path := _joined(SAMPLES, typed)):
        try:
            return workspace.open(path).name
        except InputError:
            pass
    return typed


def _from_zip(archive: Path, name: str, workspace: Folder, uploads: Path) -> Document:
    unpacked = archive.with_name("unpacked")
    unpacked.mkdir()
    files = [path.relative_to(unpacked) for path in unpack_zip(archive, unpacked, name)]
    site_file = _site_file(files, name)
    beside = Folder((unpacked / site_file).parent, fence=unpacked)
    document = _read(unpacked / site_file, f"{name}/{site_file.as_posix()}", beside)
    (unpacked / site_file).unlink()
    files.remove(site_file)
    with archive.open("rb") as stream:
        content = hashlib.file_digest(stream, "sha256").hexdigest()[:16]
    wanted = workspace.enter(uploads.name).base / content
    home = move_in(unpacked, [path.as_posix() for path in files], wanted) if files else wanted

    def rewrite(typed: str) -> str:
        # A layer that the ZIP lacks stays missing: a workspace file of the same name may hold other people.
        inside = _joined(site_file.parent.as_posix(), typed)
        return f"{uploads.name}/{home.name}/{inside}" if inside else _in_workspace(typed, workspace)

    return with_paths(document, rewrite)


def _site_file(files: list[Path], name: str) -> Path:
    visible = [path for path in files if not any(part.startswith((".", "__MACOSX")) for part in path.parts)]
    for pattern in (r"site\.(ya?ml|json)", r".*\.ya?ml", r".*\.json"):
        found = [path for path in visible if re.fullmatch(pattern, path.name.lower())]
        if len(found) > 1:
            raise refuse("several_sites_in_zip", path=name, names=first_few(path.as_posix() for path in found))
        if found:
            return found[0]
    raise refuse("no_site_in_zip", path=name)
