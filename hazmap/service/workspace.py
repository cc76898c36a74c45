"""The folder that a server works in, and all that it keeps open there."""

import os
import shutil
from contextlib import ExitStack
from pathlib import Path

from filelock import FileLock, Timeout

from hazmap.inputs.errors import refuse
from hazmap.inputs.files import Folder
from hazmap.inputs.postgres import Address
from hazmap.samples import copy_samples
from hazmap.service.importing import sample_documents
from hazmap.service.jobs.queue import Jobs
from hazmap.service.store.database import SqliteDatabase
from hazmap.service.store.postgres import PostgresDatabase
from hazmap.service.store.sites import Store
from hazmap.site.origin import Origin
from hazmap.study.layer_cache import LayerCache

PRIVATE = "hazmap-store"
UPLOADS = "uploads"


class Workspace:
    def __init__(self, root: Path, database_url: str | None = None) -> None:
        """Give a new or empty folder the samples, and leave the files of any other as they are."""
        if _is_new(root):
            copy_samples(root)
        self.root = root.resolve()
        self.private = self.root / PRIVATE
        self.uploads = self.root / UPLOADS
        self.scratch = self.private / "scratch"
        """For files on their way in or out. Emptied at every start."""
        self.folder = Folder(self.root, fence=self.root, private=self.private)
        self.origin = Origin(self.folder)
        self.layers = LayerCache()
        with ExitStack() as opened:
            self._claim(opened)
            file = self.private / "store.sqlite"
            database = (
                PostgresDatabase(Address("--database (HAZMAP_DATABASE)", database_url.strip()), file)
                if database_url is not None
                else SqliteDatabase(file)
            )
            opened.callback(database.close)
            self.store = Store(database)
            if not self.store.is_seeded:
                self.store.seed(sample_documents(self.folder))
            self.jobs = Jobs(self.store, self.folder, self.private / "results")
            opened.callback(self.jobs.close)
            self._opened = opened.pop_all()

    def close(self) -> None:
        """Stop the jobs, and leave the folder free for another server."""
        self._opened.close()

    def _claim(self, opened: ExitStack) -> None:
        try:
            # It may hold tokens. On Windows, uploads staged in it would take private permissions along.
            self.private.mkdir(mode=0o777 if os.name == "nt" else 0o700, exist_ok=True)
            opened.enter_context(FileLock(self.private / "server.lock", timeout=0, thread_local=False))
            shutil.rmtree(self.scratch, ignore_errors=True)
            self.scratch.mkdir(exist_ok=True)
        except Timeout:
            raise refuse("workspace_in_use", path=str(self.root)) from None
        except OSError as error:
            raise refuse("cannot_write", path=str(self.private), reason=error.strerror) from None


def _is_new(root: Path) -> bool:
    try:
        return not root.is_dir() or not any(root.iterdir())
    except OSError as error:
        raise refuse("cannot_write", path=str(root), reason=error.strerror) from None
