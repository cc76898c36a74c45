"""Copying what can still be read of a damaged SQLite store into a new one."""

import sqlite3
from collections.abc import Iterator
from typing import Any

from sqlalchemy import Table

from hazmap.service.store.tables import SEEDED, UNKNOWN_TIME, jobs, metadata, revisions, settings, sites

# This exceeds the number of rows under any one damaged page, except the table's root page.
_MOST_ROWS_PASSED_OVER = 50_000

# Each step rebuilds lost rows of one table from another. A recovered site is shown, as it may not have been deleted.
# A lost current revision gets an empty document and is reported as damaged, so that no older one is taken for it.
_REPAIRS = f"""
    INSERT OR IGNORE INTO sites SELECT site, max(revision), 0 FROM revisions GROUP BY site;
    UPDATE sites SET revision = max(revision, coalesce((SELECT max(revision) FROM revisions WHERE site = id), 1));
    INSERT OR IGNORE INTO revisions (site, revision, updated, name, sources, models, document)
        SELECT id, sites.revision, coalesce(known.updated, '{UNKNOWN_TIME}'), coalesce(known.name, ''), 0, '[]', ''
        FROM sites LEFT JOIN revisions AS known
        ON known.site = id AND known.revision = (SELECT max(revision) FROM revisions WHERE site = id);
    DELETE FROM jobs WHERE site NOT IN (SELECT id FROM sites);
    INSERT OR IGNORE INTO settings VALUES ('{SEEDED}', '{UNKNOWN_TIME}');
"""


def is_damage(error: BaseException | None) -> bool:
    return getattr(error, "sqlite_errorname", "").startswith(("SQLITE_CORRUPT", "SQLITE_NOTADB"))


def has_present_tables(connection: sqlite3.Connection) -> bool:
    return all(
        [row[1] for row in connection.execute(f"PRAGMA table_info({table.name})")] == table.columns.keys()
        for table in metadata.sorted_tables
    )


def salvage(damaged: sqlite3.Connection, new: sqlite3.Connection) -> bool:
    """Fill an empty store. Return False if no revision could be read, so that the new store is of no use."""
    for table in (settings, sites, revisions, jobs):
        rows = (row for row in readable_rows(damaged, table.name) if _fits(row, table))
        new.executemany(f"INSERT OR IGNORE INTO {table.name} VALUES ({', '.join('?' * len(table.columns))})", rows)
    has_revisions = new.execute("SELECT 1 FROM revisions LIMIT 1").fetchall()
    new.executescript(_REPAIRS)
    return bool(has_revisions)


def readable_rows(connection: sqlite3.Connection, table: str) -> Iterator[tuple[Any, ...]]:
    """Look each row up on its own, because a scan ends at the first damaged page."""
    query = f"SELECT rowid, * FROM {table} NOT INDEXED WHERE rowid >= ? ORDER BY rowid LIMIT 1"
    wanted, passed_over = 1, 0
    while passed_over < _MOST_ROWS_PASSED_OVER:
        try:
            if (row := connection.execute(query, [wanted]).fetchone()) is None:
                return
        except sqlite3.DatabaseError as error:
            if not is_damage(error):
                raise
            row = None
        # A damaged page may also give a row with any number, which must not end the search.
        if row and wanted <= row[0] < wanted + _MOST_ROWS_PASSED_OVER:
            wanted, passed_over = row[0] + 1, 0
            yield row[1:]
        else:
            wanted, passed_over = wanted + 1, passed_over + 1


def _fits(row: tuple[Any, ...], table: Table) -> bool:
    return all(
        column.nullable if value is None else isinstance(value, str if column.type.python_type is str else int)
        for value, column in zip(row, table.columns, strict=True)
    )
