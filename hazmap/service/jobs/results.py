"""The folders that hold finished studies."""

import shutil
from collections.abc import Collection
from pathlib import Path

from hazmap.service.moving import rename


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

    def remove(self, job: str) -> None:
        # A file that Windows holds open for a download stays until the next start.
        for folder in (self.finished(job), self.unfinished(job)):
            shutil.rmtree(folder, ignore_errors=True)

    def keep_only(self, jobs: Collection[str]) -> None:
        for folder in self._root.glob("*"):
            if folder.name not in jobs:
                shutil.rmtree(folder, ignore_errors=True)
