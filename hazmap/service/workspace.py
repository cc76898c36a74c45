"""The folder that a server works in, and all that it keeps open there."""

import os
import shutil
from contextlib import ExitStack
from pathlib import Path

from filelock import FileLock, Timeout

from hazmap.exposure.layer_cache import LayerCache
from hazmap.inputs.errors import refuse
from hazmap.inputs.files import Folder
from hazmap.inputs.postgres import Address
from hazmap.samples import copy_samples
from hazmap.service.importing import sample_documents
from hazmap.service.jobs.queue import Jobs
from hazmap.service.store.database import Database
from hazmap.service.store.postgres import PostgresDatabase
from hazmap.service.store.sites import Store
from hazmap.service.store.sqlite import SqliteDatabase, write_ahead_log
from hazmap.service.towns.choice import TownChoice
from hazmap.service.towns.making import TownMaker
from hazmap.site.origin import Origin
from hazmap.text.catalogue import first_few, say

PRIVATE = "hazmap-store"
UPLOADS = "uploads"
# An upload's folder is named after its checksum. A user may keep other files in a folder called "uploads".
_UPLOAD_FOLDERS = "[0-9a-f]" * 16 + "*"


class Workspace:
    def __init__(self, root: Path, database_url: str | None = None) -> None:
        """Give a new or empty folder the samples, and leave the files of any other as they are."""
        if _is_new(root):
            copy_samples(root)
        self.root = root.resolve()
        self.private = self.root / PRIVATE
        self.uploads = self.root / UPLOADS
        self._results = self.private / "results"
        self.scratch = self.private / "scratch"
        """For files on their way in or out. Emptied at every start."""
        self.folder = Folder(self.root, fence=self.root, private=self.private)
        self.origin = Origin(self.folder)
        self.layers = LayerCache()
        with ExitStack() as opened:
            self._claim(opened)
            database = self._open_store(opened, database_url)
            self._empty_scratch()
            self.store = Store(database)
            if not self.store.is_seeded:
                self.store.seed(sample_documents(self.folder))
            self.town = TownChoice(database)
            self.town_maker = TownMaker(self.folder, self.scratch, self.town)
            opened.callback(self.town_maker.cancel)
            self.jobs = Jobs(self.store, self.folder, self._results)
            opened.callback(self.jobs.close)
            self.notices = list(database.notices)
            """What the owner should know about the state in which the workspace was found."""
            if unknown := self.jobs.unknown_results():
                self.notices.append(say("terminal.unknown_results", path=self._results, names=first_few(unknown)))
            self._opened = opened.pop_all()

    def close(self) -> None:
        """Stop the jobs, and leave the folder free for another server."""
        self._opened.close()

    def _claim(self, opened: ExitStack) -> None:
        try:
            # This folder may hold tokens. It is not made private on Windows, where staged uploads would inherit that.
            self.private.mkdir(mode=0o777 if os.name == "nt" else 0o700, exist_ok=True)
            opened.enter_context(FileLock(self.private / "server.lock", timeout=0, thread_local=False))
        except Timeout:
            raise refuse("workspace_in_use", path=str(self.root)) from None
        except OSError as error:
            raise refuse("cannot_write", path=str(self.private), reason=error.strerror) from None

    def _open_store(self, opened: ExitStack, database_url: str | None) -> Database:
        """Refuse an empty store in a folder that has been worked in: the real one is lost, or is somewhere else."""
        file, lost = self.private / "store.sqlite", None
        work = [*self._results.glob("*"), *self.uploads.glob(_UPLOAD_FOLDERS)]
        if not file.exists() and write_ahead_log(file).exists():
            work.append(write_ahead_log(file))
        found = first_few(sorted(path.relative_to(self.root).as_posix() for path in work), 3)
        database: Database
        if database_url is None:
            if work:
                lost = refuse("store_missing", path=str(file), found=found)
            if lost and not file.exists():
                raise lost
            database = SqliteDatabase(file)
        else:
            address = Address("--database (HAZMAP_DATABASE)", database_url.strip())
            if work:
                lost = refuse("postgres.no_store", origin=address.origin, path=str(self.root), found=found)
            database = PostgresDatabase(address, file, if_empty=lost)
        opened.callback(database.close)
        if lost and Store(database).is_empty:
            raise lost
        return database

    def _empty_scratch(self) -> None:
        shutil.rmtree(self.scratch, ignore_errors=True)
        try:
            self.scratch.mkdir(exist_ok=True)
        except OSError as error:
            raise refuse("cannot_write", path=str(self.scratch), reason=error.strerror) from None


def _is_new(root: Path) -> bool:
    try:
        return not root.is_dir() or not any(root.iterdir())
    except OSError as error:
        raise refuse("cannot_write", path=str(root), reason=error.strerror) from None
