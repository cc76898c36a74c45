"""The tables of a PostGIS database that hold shapes, and telling when one has changed."""

import hashlib
from collections import Counter
from typing import NamedTuple

from psycopg import sql

from hazmap.inputs.postgres import STORE_SCHEMA, Address, Session, transaction

_SHAPE_COLUMNS = """
    SELECT c.oid, n.nspname, c.relname, a.attname, postgis.nspname
    FROM pg_attribute a
    JOIN pg_type t ON t.oid = a.atttypid
    JOIN pg_namespace postgis ON postgis.oid = t.typnamespace
    JOIN pg_class c ON c.oid = a.attrelid
    JOIN pg_namespace n ON n.oid = c.relnamespace
    WHERE t.typname IN ('geometry', 'geography') AND NOT a.attisdropped
      AND c.relkind IN ('r', 'p', 'v', 'm', 'f') AND c.relpersistence <> 't' AND n.nspname <> %s
      AND has_schema_privilege(n.oid, 'USAGE') AND has_table_privilege(c.oid, 'SELECT')
    ORDER BY 2, 3, 4
"""
# Asks of a relation and its dependencies whether all are stored tables, and whether only a commit changes the rows.
# The catalogue records no dependence on built-in functions such as now(), so they are looked for in the view's tree.
_NATURE = r"""
    WITH RECURSIVE used(oid) AS (
        SELECT %s::oid
        UNION
        SELECT next.oid FROM used, LATERAL (
            SELECT inhrelid FROM pg_inherits WHERE inhparent = used.oid
            UNION ALL
            SELECT m[1]::oid FROM pg_rewrite r JOIN pg_class v ON v.oid = r.ev_class AND v.relkind = 'v',
                regexp_matches(r.ev_action::text, ':relid ([1-9]\d*)', 'g') m
            WHERE r.ev_class = used.oid
        ) next(oid)
    )
    SELECT bool_and(c.relkind IN ('r', 'p', 'm')), bool_and(
        c.relkind IN ('r', 'p', 'm', 'v') AND NOT c.relrowsecurity AND c.oid >= 16384 AND NOT EXISTS (
            SELECT FROM pg_rewrite r WHERE r.ev_class = c.oid AND c.relkind = 'v' AND (
                r.ev_action::text ~ 'SQLVALUEFUNCTION|TABLESAMPLECLAUSE|COERCEVIAIO' OR EXISTS (
                    SELECT FROM regexp_matches(r.ev_action::text, '(?:funcid|fnoid) (\d+)', 'g') m
                    JOIN pg_proc p ON p.oid = m[1]::oid WHERE p.provolatile <> 'i'))))
    FROM used JOIN pg_class c USING (oid)
"""
_DEFINITION = """
    SELECT pg_relation_filenode(attrelid), attname, atttypid, xmin::text FROM pg_attribute
    WHERE attrelid = %s AND attnum > 0 ORDER BY attnum
"""
_MOMENT = "SELECT txid_current_snapshot()::text, pg_postmaster_start_time()::text"
# Every write gives a row a new position and xmin, and reading those is cheaper than reading the shapes.
_ROW_VERSIONS = """
    SELECT count(*), sum(hashtextextended(concat_ws(' ', tableoid, ctid, xmin), 0))::text FROM {}
"""
_CONTENT = """
    SELECT encode(sha256(coalesce(string_agg(digest, '' ORDER BY digest), '')), 'hex')
    FROM (SELECT sha256(convert_to(ROW(t.*)::text, 'UTF8')) AS digest FROM {} t) digests
"""


class ShapeTable(NamedTuple):
    oid: int
    schema: str
    table: str
    column: str
    postgis: str
    """The schema that PostGIS is installed in."""

    @property
    def identifier(self) -> sql.Identifier:
        return sql.Identifier(self.schema, self.table)


_stamps: dict[tuple[Address, ShapeTable], tuple[object, int]] = {}


def shape_tables(session: Session) -> dict[str, ShapeTable]:
    """Return them as `schema.table`, or as `schema.table.column` where a table has several columns of shapes."""
    tables = [ShapeTable(*row) for row in session.execute(_SHAPE_COLUMNS, [STORE_SCHEMA])]
    columns = Counter(table.oid for table in tables)
    return {_name(table, with_column=columns[table.oid] > 1): table for table in tables}


def _name(table: ShapeTable, *, with_column: bool) -> str:
    parts = [table.schema, table.table, *[table.column] * with_column]
    return ".".join('"{}"'.format(part.replace('"', '""')) if "." in part or '"' in part else part for part in parts)


def content_sha256(session: Session, table: ShapeTable) -> str:
    """Return a checksum of the rows that does not depend on their order."""
    return str(session.execute(sql.SQL(_CONTENT).format(table.identifier)).fetchall()[0][0])


def table_stamps(address: Address, layer: str | None) -> list[int]:
    """Return numbers that change with the list of tables that `layer` may mean, and with each. None means all."""
    with transaction(address) as session:
        moment = session.execute(_MOMENT).fetchall()
        tables = shape_tables(session)
        meant = [name for name in tables if layer is None or name.strip().casefold() == layer.strip().casefold()]
        if layer == "" and len(tables) == 1:
            meant = list(tables)
        return [_number(meant or list(tables)), *(_stamp(session, address, tables[name], moment) for name in meant)]


def _stamp(session: Session, address: Address, table: ShapeTable, moment: object) -> int:
    # An unchanged snapshot means that nothing at all has been committed on the server since.
    if (kept := _stamps.get((address, table))) and kept[0] == moment:
        return kept[1]
    is_stored, needs_commit = session.execute(_NATURE, [table.oid]).fetchall()[0]
    systems = sql.Identifier(table.postgis, "spatial_ref_sys")
    rows = _row_versions(session, table.identifier) if is_stored else content_sha256(session, table)
    stamp = _number(
        [table, session.execute(_DEFINITION, [table.oid]).fetchall(), rows, _row_versions(session, systems)]
    )
    if needs_commit:
        _stamps[address, table] = moment, stamp
    return stamp


def _row_versions(session: Session, table: sql.Identifier) -> object:
    return session.execute(sql.SQL(_ROW_VERSIONS).format(table)).fetchall()


def _number(facts: object) -> int:
    return int.from_bytes(hashlib.sha256(repr(facts).encode()).digest()[:16])
