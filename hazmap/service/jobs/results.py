"""The folders that hold finished studies."""

import shutil
from contextlib import suppress
from pathlib import Path

from hazmap.service.moving import rename

_DISCARDED = ".discarded"


class ResultFolders:
    def __init__(self, root: Path) -> None:
        self._root = root

    def finished(self, job: str) -> Path:
        return self._root / job

    def unfinished(self, job: str) -> Path:
        return self._root / f"{job}.part"

    def has(self, job: str) -> bool:
        return (self.finished(job) / "summary.json").is_file()

    def publish(self, job: str) -> None:
        rename(self.unfinished(job), self.finished(job))

    def names(self) -> list[str]:
        return sorted(folder.name for folder in self._root.glob("*") if self.has(folder.name))

    def remove(self, job: str) -> None:
        for folder in (self.finished(job), self.unfinished(job)):
            shutil.rmtree(folder, ignore_errors=True)
        mark = self._root / f"{job}{_DISCARDED}"
        with suppress(OSError):
            if self.finished(job).exists():
                # Windows cannot remove a file that is being downloaded. Mark the folder for removal at the next start.
                mark.touch()
            else:
                mark.unlink(missing_ok=True)

    def remove_leftovers(self) -> None:
        """Remove what is known to be waste. A result that the store does not know may belong to another store."""
        for folder in list(self._root.glob("*.part")):
            shutil.rmtree(folder, ignore_errors=True)
        for mark in list(self._root.glob(f"?*{_DISCARDED}")):
            if mark.stem.isalnum():
                self.remove(mark.stem)
