"""Any extract, opened as a PBF file. One in another format is rewritten first, so that a single reader serves all."""

import bz2
import gzip
import itertools
import os
import shutil
import tempfile
import zlib
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from types import SimpleNamespace
from typing import IO, Any, cast
from xml.parsers.expat import ExpatError

import osmium

from hazmap.inputs.errors import InputError, refuse
from hazmap.inputs.files import InputFile
from hazmap.town.making.osm.pbf import ID_SHIFT, STANDS_FOR, Extract
from hazmap.town.making.osm.texts import Element, Header, read_json, read_xml
from hazmap.town.making.progress import Stage

_ELEMENTS_BETWEEN_REPORTS = 20_000
_LONGEST_TEXT = 255
_LETTERS = {"node": "n", "way": "w", "relation": "r", "n": "n", "w": "w", "r": "r"}
_DAMAGE = (ExpatError, zlib.error, OSError, ValueError, LookupError, TypeError, AttributeError, RuntimeError)


@contextmanager
def opened_extract(file: InputFile, stage: Stage) -> Iterator[Extract]:
    file.require_file()
    stage.report()
    # On Windows, pyosmium may still hold its index file open.
    with tempfile.TemporaryDirectory(prefix="hazmap-", dir=_ascii_folder(), ignore_cleanup_errors=True) as folder:
        scratch = Path(folder)
        path, header = _as_pbf(file, scratch, stage)
        extract = Extract(file.name, path, scratch, header)
        if header is None and extract.has_negative_ids():
            with closing(_Rewriter(scratch / "renumbered.pbf")) as rewriter:
                for element in extract.plain_elements(stage.part(1, 1)):
                    rewriter.take(element)
            extract = Extract(file.name, rewriter.path, scratch, extract.header)
        yield extract


def _ascii_folder() -> str | None:
    """On Windows, pyosmium may fail to open a path with Cyrillic letters, and a user's own folder often has them."""
    folders = (tempfile.gettempdir(), os.environ.get("PUBLIC"), os.environ.get("PROGRAMDATA"))
    # A comma would end the path in the description of an index.
    plain = (folder for folder in folders if folder and folder.isascii() and "," not in folder)
    return next((folder for folder in plain if os.access(folder, os.W_OK)), None)


class _CancelledError(Exception):
    """Carries an error of the caller's `progress` past the handling of damaged files."""


def _as_pbf(file: InputFile, scratch: Path, stage: Stage) -> tuple[Path, Header | None]:
    try:
        raw = file.path.open("rb")
    except OSError as error:
        raise refuse("unreadable_file", path=file.name, reason=error.strerror) from None
    try:
        with raw:
            return _rewritten(file, raw, scratch / "extract.pbf", stage)
    except _CancelledError as error:
        raise error.args[0] from None
    except InputError:
        raise
    except EOFError:
        raise refuse("extract.cut_short", path=file.name) from None
    except _DAMAGE as error:
        raise refuse("extract.damaged", path=file.name, reason=str(error)[:200]) from None


def _rewritten(file: InputFile, raw: IO[bytes], target: Path, stage: Stage) -> tuple[Path, Header | None]:
    size, mark = file.path.stat().st_size, raw.read(3)
    raw.seek(0)
    unpack: Any = gzip.open if mark[:2] == b"\x1f\x8b" else bz2.open if mark == b"BZh" else None
    stream = cast(IO[bytes], unpack(raw) if unpack else raw)
    head = stream.read(4096)
    stream.seek(0)
    if head[4:15] == b"\n\tOSMHeader":
        if not unpack:
            return file.path, None
        with target.open("wb") as copy:
            shutil.copyfileobj(stream, copy)
        return target, None
    # PowerShell saves what it downloads as UTF-16.
    encoding = "utf-16" if head[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig"
    first = head.decode(encoding, errors="ignore").lstrip()[:1]
    if first not in ("<", "{"):
        raise refuse("extract.not_osm", path=file.name)
    counter = itertools.count()

    def take(element: Element) -> None:
        rewriter.take(element)
        if not next(counter) % _ELEMENTS_BETWEEN_REPORTS:
            try:
                stage.report(raw.tell() / size)
            except Exception as error:
                raise _CancelledError(error) from None

    with closing(_Rewriter(target)) as rewriter:
        if first == "{":
            return target, read_json(file.name, stream, encoding, take)
        return target, read_xml(file.name, stream, "UTF-16" if encoding == "utf-16" else None, take)


class _Rewriter:
    """Writes elements as plain OpenStreetMap data: with positive ids, and with a node for each of Overpass's points."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._writer = osmium.SimpleWriter(osmium.io.File(str(path), "pbf,add_metadata=false"))
        self._new_ids = itertools.count(2 * ID_SHIFT)

    def close(self) -> None:
        self._writer.close()

    def take(self, element: Element) -> None:
        kind, number = element["type"], _positive(element["id"])
        tags = {_safe(key): _safe(value) for key, value in (element.get("tags") or {}).items() if value is not None}
        if kind == "node":
            if "lat" in element:
                self._node(number, element, tags)
            return
        if "center" in element:
            self._node(next(self._new_ids), element["center"], {**tags, STANDS_FOR: f"{kind[0]}{element['id']}"})
        if kind == "way":
            self._way(number, element, tags)
            return
        members = [
            (_LETTERS[part["type"]], _positive(part["ref"]), _safe(part.get("role") or ""))
            for part in element.get("members", ())
        ]
        for (_, ref, _), part in zip(members, element.get("members", ()), strict=True):
            if part.get("geometry"):
                self._way(ref, part, {})
        self._writer.add_relation(SimpleNamespace(id=number, members=members, tags=tags))

    def _node(self, number: int, point: Element, tags: dict[str, str]) -> None:
        lon, lat = float(point["lon"]), float(point["lat"])
        if not (abs(lon) <= 180 and abs(lat) <= 90):
            raise ValueError(f"lon={lon}, lat={lat}")
        self._writer.add_node(SimpleNamespace(id=number, location=(lon, lat), tags=tags))

    def _way(self, number: int, way: Element, tags: dict[str, str]) -> None:
        refs, points = [_positive(ref) for ref in way.get("nodes", ())], way.get("geometry") or ()
        if any(points):
            refs = [next(self._new_ids) for _ in points]
            for ref, point in zip(refs, points, strict=True):
                if point:
                    self._node(ref, point, {})
        self._writer.add_way(SimpleNamespace(id=number, nodes=refs, tags=tags))


def _safe(value: object) -> str:
    """pyosmium's writer crashes the process on a NUL, and takes no text longer than OpenStreetMap allows."""
    return str(value)[:_LONGEST_TEXT].replace("\0", " ").encode(errors="replace").decode()


def _positive(written: str | int) -> int:
    if abs(number := int(written)) >= ID_SHIFT:
        raise ValueError(f"id={written}")
    return number if number >= 0 else ID_SHIFT - number
