"""The store in its usual home, an SQLite file. The file is examined before anything is written to it."""

import shutil
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from datetime import datetime
from pathlib import Path

from sqlalchemy import URL, Engine, create_engine, event
from sqlalchemy.exc import DatabaseError, OperationalError

from hazmap.inputs.errors import InputError, refuse
from hazmap.service.moving import rename, sync_file
from hazmap.service.store.database import Database, migrate, require_known_format
from hazmap.service.store.salvage import has_present_tables, is_damage, readable_rows, salvage
from hazmap.service.store.tables import FORMAT
from hazmap.text.catalogue import say

_VERSION = "alembic_version"
_OWN_TABLES = {_VERSION, "settings", "sites", "revisions", "jobs"}


class SqliteDatabase(Database):
    def __init__(self, file: Path) -> None:
        """A file that is missing is created. One with damaged pages is rebuilt from the rest, and a copy is kept."""
        engine = _engine(file)
        super().__init__(engine, engine)
        try:
            if not file.exists():
                with _new_store(file) as new:
                    rename(new, file)
            elif damage := _examine(file):
                kept = _rebuild(file, damage)
                self.notices.append(say("terminal.store_rebuilt", path=file, reason=damage, kept=kept))
            with engine.begin() as connection:
                migrate(connection, str(file))
        except BaseException as error:
            self.close()
            if isinstance(error, DatabaseError | sqlite3.Error | OSError):
                raise _unreadable(file, getattr(error, "orig", error)) from None
            raise

    @contextmanager
    def _explaining(self, *, is_writing: bool) -> Iterator[None]:
        try:
            yield
        except DatabaseError as error:
            if is_damage(error.orig):
                raise refuse("store_damaged", reason=str(error.orig)) from None
            if is_writing and isinstance(error, OperationalError):
                raise refuse("store_unwritable", reason=str(error.orig)) from None
            raise


def write_ahead_log(file: Path) -> Path:
    return file.with_name(f"{file.name}-wal")


def _engine(file: Path) -> Engine:
    engine = create_engine(URL.create("sqlite", database=str(file)), max_overflow=-1)
    event.listen(engine, "connect", _configure)
    event.listen(engine, "begin", lambda connection: connection.exec_driver_sql("BEGIN"))
    return engine


def _configure(connection: sqlite3.Connection, _: object) -> None:
    # Left to itself, the driver would run a migration's DDL outside any transaction.
    connection.isolation_level = None
    connection.text_factory = _decode
    for pragma in ("journal_mode=WAL", "synchronous=FULL", "foreign_keys=ON"):
        connection.execute(f"PRAGMA {pragma}")


def _decode(raw: bytes) -> str:
    """Decode stored text. Damaged text gets a prefix, so that the query succeeds but the document is invalid."""
    try:
        return raw.decode()
    except UnicodeDecodeError:
        return "\N{REPLACEMENT CHARACTER}" + raw.decode(errors="replace")


@contextmanager
def _new_store(file: Path) -> Iterator[Path]:
    """Yield an empty store beside `file`. It is built there first, so a store with no tables always means damage."""
    new = file.with_name(f"{file.name}.new")
    for leftover in (new, write_ahead_log(new)):
        leftover.unlink(missing_ok=True)
    engine = _engine(new)
    try:
        with engine.begin() as connection:
            migrate(connection, str(new))
        engine.dispose()
        yield new
    finally:
        engine.dispose()
        new.unlink(missing_ok=True)


def _read_only(file: Path) -> sqlite3.Connection:
    address = file.as_uri()
    if not address.startswith("file:///"):
        # SQLite wants a Windows share in the path, not as a host.
        address = address.replace("file://", "file:////", 1)
    connection = sqlite3.connect(f"{address}?mode=ro", uri=True)
    connection.text_factory = _decode
    return connection


def _examine(file: Path) -> str | None:
    """Refuse a file that is not a store. Return what is damaged in one that is, if anything."""
    # SQLite would take an empty file for a new database, and delete the log that holds the latest saves.
    if not file.stat().st_size:
        raise refuse("store_empty", path=str(file))
    with closing(_read_only(file)) as connection:
        tables = {name for (name,) in connection.execute("SELECT name FROM sqlite_master WHERE type = 'table'")}
        if not tables:
            raise refuse("store_empty", path=str(file))
        formats = [str(row[0]) for row in readable_rows(connection, _VERSION)] if _VERSION in tables else []
        for found in filter(str.isdecimal, formats):
            require_known_format(found, str(file))
        damage = _first_damage(connection)
        if not tables >= _OWN_TABLES or not all(map(str.isdecimal, formats)) or not (formats or damage):
            raise refuse("store_foreign", path=str(file))
        if damage and not (formats in ([], [str(FORMAT)]) and has_present_tables(connection)):
            raise _unreadable(file, damage)
        return damage


def _first_damage(connection: sqlite3.Connection) -> str | None:
    try:
        verdict = connection.execute("PRAGMA integrity_check(1)").fetchone()[0]
    except sqlite3.DatabaseError as error:
        if not is_damage(error):
            raise
        return str(error)
    return None if verdict == "ok" else str(verdict).splitlines()[-1]


def _rebuild(file: Path, damage: str) -> Path:
    """Replace the file's content with what can be read of it. Return the folder that keeps the file as it was."""
    with _new_store(file) as new, closing(sqlite3.connect(new)) as rebuilt:
        with closing(_read_only(file)) as damaged:
            if not salvage(damaged, rebuilt):
                raise _unreadable(file, damage)
        kept = file.with_name(f"damaged-{datetime.now():%Y-%m-%d-%H%M%S-%f}")
        kept.mkdir()
        for part in filter(Path.exists, (file, write_ahead_log(file))):
            sync_file(shutil.copyfile(part, kept / part.name))
        # One transaction, so a power cut leaves either the old content or the new.
        with closing(sqlite3.connect(file)) as target:
            rebuilt.backup(target)
    return kept


def _unreadable(file: Path, reason: object) -> InputError:
    return refuse("store_unreadable", path=str(file), reason=str(reason))
