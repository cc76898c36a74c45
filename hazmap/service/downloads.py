"""Files and ZIPs as answers, under names that users chose."""

import re
import tempfile
import zipfile
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any
from urllib.parse import quote

from fastapi.responses import StreamingResponse

from hazmap.export.site_file import Document, named_paths, site_yaml, with_paths
from hazmap.inputs.errors import InputError, refuse
from hazmap.inputs.files import Folder, names_database
from hazmap.inputs.postgres import variable_of
from hazmap.text.catalogue import say

# A result holds users' text. If a browser does show one, it runs nothing and has no access to the API.
_SANDBOX = "sandbox; default-src 'none'; style-src 'unsafe-inline'; img-src data:"


def answers_with(*media_types: str) -> dict[int | str, dict[str, Any]]:
    """Describe a download for OpenAPI."""
    return {200: {"content": {kind: {"schema": {"type": "string", "format": "binary"}} for kind in media_types}}}


def attachment(stem: str, suffix: str) -> dict[str, str]:
    """Return the headers of a download, with its name by RFC 5987.

    >>> attachment('Я "1"', ".zip")["Content-Disposition"]
    'attachment; filename="1.zip"; filename*=UTF-8\\'\\'%D0%AF%201.zip'
    """
    safe = " ".join(re.sub(r"[^\w.,()№+-]", " ", stem).split())[:100].strip(". ") or "site"
    plain = re.sub(r"[^A-Za-z0-9.-]+", "_", safe).strip("._") or "site"
    disposition = f"attachment; filename=\"{plain}{suffix}\"; filename*=UTF-8''{quote(safe + suffix, safe='')}"
    return {"Content-Disposition": disposition, "Content-Security-Policy": _SANDBOX}


def zip_response(members: Mapping[str, Path | bytes], stem: str, scratch: Path) -> StreamingResponse:
    """Pack first and send after, so that a fault is a refusal and never half a file."""
    packed = tempfile.TemporaryFile(dir=scratch)  # noqa: SIM115 - closed when it has been sent
    try:
        with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED, compresslevel=1, strict_timestamps=False) as archive:
            for name, content in members.items():
                if isinstance(content, bytes):
                    archive.writestr(name, content)
                else:
                    archive.write(content, name)
    except OSError as error:
        packed.close()
        raise refuse("cannot_pack", reason=error.strerror) from None

    def chunks() -> Iterator[bytes]:
        with packed:
            packed.seek(0)
            yield from iter(lambda: packed.read(2**20), b"")

    headers = attachment(stem, ".zip") | {"Content-Length": str(packed.tell())}
    return StreamingResponse(chunks(), media_type="application/zip", headers=headers)


def site_with_files(document: Document, workspace: Folder) -> dict[str, Path | bytes]:
    """Return the members of a ZIP that runs anywhere: site.yaml, and its files under `layers/`.

    A database's tables stay where they are, and a comment at the top of site.yaml says so.
    """
    notes: list[str] = []
    members: dict[str, Path | bytes] = {}
    packed_as: dict[str, str] = {}
    namesakes: dict[str, list[Path]] = {}
    for place, typed in named_paths(document).items():
        if names_database(typed) and re.fullmatch(r"\w+:\w+", typed):
            note = say("postgres.not_packed", path=typed, variable=variable_of(typed.partition(":")[2]))
            notes += [f"# {note.text('en')}\n", f"# {note.text('ru')}\n"]
            continue
        try:
            file = workspace.open(typed)
        except InputError as error:
            raise InputError(error.message, place) from None
        # Files with the same stem go in separate folders, so that one does not pick up the other's .prj.
        alike = namesakes.setdefault(file.path.name.partition(".")[0].casefold(), [])
        if file.path not in alike:
            alike.append(file.path)
        folder = f"layers-{number + 1}" if (number := alike.index(file.path)) else "layers"
        members |= {f"{folder}/{path.name}": path for path in file.with_companions()}
        packed_as[typed] = f"{folder}/{file.path.name}"
    text = "".join(dict.fromkeys(notes)) + site_yaml(with_paths(document, packed_as.__getitem__))
    return {"site.yaml": text.encode(), **members}
