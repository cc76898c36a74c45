"""SQLite files from users. Their views and virtual tables are programs, so they are tried out before GDAL sees them."""

import sqlite3
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager

from hazmap.inputs.errors import refuse
from hazmap.inputs.files import InputFile
from hazmap.layers.limits import require_within

PATIENCE_S = 3.0
_BYTES_PER_SECOND = 20e6
_LONGEST_VALUE_BYTES = 200_000_000
_STEPS_BETWEEN_CHECKS = 100
# A view that has merely lost its table, or calls a geometry function, does no harm while nothing reads it.
_HARMLESS_FAULTS = ("no such table", "no such column", "no such function: st_")


@contextmanager
def opened_database(file: InputFile, longest_value_bytes: int = _LONGEST_VALUE_BYTES) -> Iterator[sqlite3.Connection]:
    """Open a database read-only and with no extensions. Its queries are cut off after a time that suits its size."""
    address = file.path.as_uri()
    if not address.startswith("file:///"):
        # SQLite wants a Windows share in the path, not as a host.
        address = address.replace("file://", "file:////", 1)
    has_log = file.path.with_name(f"{file.path.name}-wal").exists()
    deadline = time.monotonic() + PATIENCE_S + file.path.stat().st_size / _BYTES_PER_SECOND
    try:
        with closing(sqlite3.connect(f"{address}?{'mode=ro' if has_log else 'immutable=1'}", uri=True)) as database:
            database.text_factory = lambda raw: raw.decode(errors="replace")
            database.setlimit(sqlite3.SQLITE_LIMIT_LENGTH, longest_value_bytes)
            database.set_progress_handler(lambda: time.monotonic() > deadline, _STEPS_BETWEEN_CHECKS)
            database.set_authorizer(_deny_recursion)
            yield database
    except (sqlite3.Error, UnicodeError) as error:
        if getattr(error, "sqlite_errorname", "") == "SQLITE_INTERRUPT":
            raise refuse("slow_database", "path", path=file.name) from None
        raise refuse("damaged_layer", "path", path=file.name, reason=str(error)[:200]) from None


def table_names(database: sqlite3.Connection) -> set[str]:
    rows = database.execute("SELECT lower(name) FROM sqlite_master WHERE lower(type) IN ('table', 'view')")
    return {name for (name,) in rows}


def require_inert_geopackage(file: InputFile) -> None:
    """Refuse what plain SQLite cannot run to its end: only GDAL's own modules and functions can open other files."""
    with opened_database(file) as database:
        listings = ["gpkg_contents", *({"gpkg_geometry_columns"} & table_names(database))]
        query = " UNION ".join(f"SELECT lower(table_name) FROM {listing}" for listing in listings)
        listed = {name for (name,) in database.execute(query)}
        objects = "SELECT name, lower(name), lower(type) FROM sqlite_master WHERE lower(type) IN ('table', 'view')"
        for name, lower_name, kind in database.execute(objects).fetchall():
            is_read = kind == "table" or lower_name in listed or str(lower_name).startswith(("gpkg", "rtree"))
            select = 'SELECT * FROM "{}"'.format(str(name).replace('"', '""'))
            try:
                database.execute(f"{select} LIMIT 0")
            except sqlite3.Error as error:
                if is_read or not str(error).lower().startswith(_HARMLESS_FAULTS):
                    raise refuse("active_database", "path", path=file.name, name=str(name)[:80]) from None
            if is_read and kind == "view":
                _require_small_view(database.execute(select), file)


def _require_small_view(rows: sqlite3.Cursor, file: InputFile) -> None:
    size = 0
    for count, row in enumerate(rows, 1):
        size += sum(len(value) for value in row if isinstance(value, str | bytes))
        require_within("features", count, file.name)
        require_within("unpacked_mb", size / 1e6, file.name)


def _deny_recursion(action: int, *details: str | None) -> int:
    return sqlite3.SQLITE_DENY if action == sqlite3.SQLITE_RECURSIVE else sqlite3.SQLITE_OK
