"""Layers made of several files, loose or zipped. The files are copied under safe names before they are read."""

import io
import shutil
import tempfile
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import partial
from pathlib import Path, PurePosixPath
from typing import IO

from hazmap.inputs.decoding import detect_encoding
from hazmap.inputs.files import InputFile
from hazmap.layers.opening.archives import opened_zip

_LONGEST_PRJ_BYTES = 100_000

Parts = dict[str, Path]
"""A layer's files by suffix."""


def zipped_layers(file: InputFile, suffixes: Sequence[str]) -> dict[str, PurePosixPath]:
    """Name each layer by its stem or, where two share one, by its path."""
    with opened_zip(file.path, file.name) as (_, members):
        found = [member for member in members if member.suffix.lower() in suffixes]
    by_stem = {member.stem: member for member in found}
    by_path = {str(member.with_suffix("")): member for member in found}
    return next((names for names in (by_stem, by_path) if len(names) == len(found)), {str(m): m for m in found})


@contextmanager
def zipped_copies(file: InputFile, main: PurePosixPath, suffixes: Sequence[str]) -> Iterator[Parts]:
    """Unpack one layer, so that GDAL meets neither the archive nor its other members."""
    with opened_zip(file.path, file.name) as (archive, members):
        stem = str(main.with_suffix("")).casefold()
        own = {member.suffix.lower(): member for member in members if str(member.with_suffix("")).casefold() == stem}
        sources = {suffix: partial(archive.open, members[own[suffix]]) for suffix in suffixes if suffix in own}
        with _copied(sources) as copies:
            yield copies


@contextmanager
def loose_copies(file: InputFile, main_suffix: str, suffixes: Sequence[str] = ()) -> Iterator[Parts]:
    parts = {path.suffix.lower(): path for path in file.with_companions()[1:] if path.suffix.lower() in suffixes}
    parts[main_suffix] = file.path
    with _copied({suffix: partial(io.FileIO, path) for suffix, path in parts.items()}) as copies:
        yield copies


def prj_bytes(parts: Parts) -> bytes:
    with parts[".prj"].open("rb") as stream:
        return stream.read(_LONGEST_PRJ_BYTES)


@contextmanager
def _copied(sources: Mapping[str, Callable[[], IO[bytes]]]) -> Iterator[Parts]:
    with tempfile.TemporaryDirectory(prefix="hazmap-", ignore_cleanup_errors=True) as folder:
        copies = {suffix: Path(folder, f"layer{suffix}") for suffix in sources}
        for suffix, open_source in sources.items():
            with open_source() as source, copies[suffix].open("wb") as copy:
                shutil.copyfileobj(source, copy)
        if ".prj" in copies:
            # A local system is often named in Russian, in a code page that pyogrio cannot read.
            raw = prj_bytes(copies)
            copies[".prj"].write_bytes(raw.decode(detect_encoding(raw), "replace").rstrip("\0").encode())
        yield copies
