"""The names in a folder that may hold thousands of files."""

import os
from bisect import bisect_left
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from itertools import islice, takewhile
from pathlib import Path

_kept: ContextVar[dict[Path, list[str]]] = ContextVar("listings")


@contextmanager
def listing_once() -> Iterator[None]:
    """Within this, each folder is listed only once. It is for one short piece of work, which would miss a new file."""
    token = _kept.set({})
    try:
        yield
    finally:
        _kept.reset(token)


def names_starting(folder: Path, start: str) -> list[str]:
    """Return the names that begin with some lower-case text, in any letter case."""
    kept = _kept.get({})
    if folder not in kept:
        kept[folder] = sorted(os.listdir(folder), key=str.lower)  # noqa: PTH208 - paths would cost five times as much
    following = islice(kept[folder], bisect_left(kept[folder], start, key=str.lower), None)
    return list(takewhile(lambda name: name.lower().startswith(start), following))
