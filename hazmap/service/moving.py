"""Moving a finished folder into the workspace atomically."""

import filecmp
import itertools
import os
import threading
import time
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

changing_uploads = threading.Lock()

_TRIES, _PAUSE_S = 20, 0.1


def move_in(folder: Path, names: Sequence[str], wanted: Path) -> Path:
    """Move the files in, and return their folder. An existing folder with identical files is reused."""
    for name in names:
        sync_file(folder / name)
    _sync_folder(folder)
    homes = itertools.chain([wanted], (wanted.with_name(f"{wanted.name}-{number}") for number in itertools.count(2)))
    with changing_uploads:
        wanted.parent.mkdir(exist_ok=True)
        home = next(home for home in homes if not os.path.lexists(home) or _hold_the_same(folder, home, names))
        if not os.path.lexists(home):
            rename(folder, home)
        _sync_folder(home.parent)
        _sync_folder(home.parent.parent)
    return home


def rename(folder: Path, target: Path) -> None:
    """On Windows a virus scanner may hold a new file for a moment, and its folder cannot move meanwhile."""
    for _ in range(_TRIES):
        with suppress(PermissionError):
            folder.rename(target)
            return
        time.sleep(_PAUSE_S)
    folder.rename(target)


def sync_file(path: Path) -> None:
    # Windows flushes only a file that is open for writing.
    with path.open("r+b") as stream:
        os.fsync(stream.fileno())


def _hold_the_same(folder: Path, other: Path, names: Sequence[str]) -> bool:
    return len(filecmp.cmpfiles(folder, other, names, shallow=False)[0]) == len(names)


def _sync_folder(folder: Path) -> None:
    """Make a folder's entries durable. Windows cannot open a folder, and journals renames itself."""
    with suppress(OSError):
        handle = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(handle)
        finally:
            os.close(handle)
