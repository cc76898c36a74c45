"""A study's layers as rows of PostGIS tables, which many sites share."""

from pathlib import PureWindowsPath

import shapely
from psycopg import sql

from hazmap.export.gis.layers import LAYERS, TEXT_FIELDS, Findings, Layer, Value
from hazmap.inputs.errors import refuse
from hazmap.inputs.postgres import STORE_SCHEMA, Address, Session, transaction
from hazmap.site.schema import Site

_MARK = "Written by hazmap export. Each export replaces the rows of its site."
"""The comment that marks a table as written by hazmap. It is stored in users' databases, so it must not change."""
_LONGEST_NAME_BYTES = 63
_EXPORT_LOCK = int.from_bytes(b"hazmap:e")
_RELATIONS = """
    SELECT c.relname, obj_description(c.oid, 'pg_class') FROM pg_class c
    JOIN pg_namespace n ON n.oid = c.relnamespace WHERE n.nspname = %s AND c.relname = ANY(%s)
"""
_POSTGIS = "SELECT nspname FROM pg_extension JOIN pg_namespace n ON n.oid = extnamespace WHERE extname = 'postgis'"


class PostgisExport:
    """An export to one schema of a database. A bad destination is refused here, before the study is run."""

    def __init__(self, site: Site, address: Address, schema: str) -> None:
        if site.is_placeless:
            raise refuse("export_placeless")
        # PostgreSQL would silently cut a longer name short.
        if not schema.isprintable() or not 0 < len(schema.encode()) <= _LONGEST_NAME_BYTES or schema == STORE_SCHEMA:
            raise refuse("postgres.bad_schema", schema=schema[:100], store=STORE_SCHEMA)
        self._address, self._schema = address, schema
        self._site = {"site": _storable(site.name), "site_file": PureWindowsPath(site.origin.file or "").name}
        with transaction(address) as session:
            self._postgis(session)
            self._own_tables(session)

    def write(self, findings: Findings) -> tuple[int, int]:
        """Replace the site's rows, all or none. Return how many were written, and how many they replaced."""
        removed = 0
        with transaction(self._address, read_only=False) as session:
            # Without the lock, two simultaneous exports of one site would both leave their rows.
            session.execute("SELECT pg_advisory_xact_lock(%s)", [_EXPORT_LOCK])
            if not session.execute("SELECT 1 FROM pg_namespace WHERE nspname = %s", [self._schema]).fetchone():
                session.execute(sql.SQL("CREATE SCHEMA {}").format(sql.Identifier(self._schema)))
            present = self._own_tables(session)
            for name in present:
                removal = sql.SQL("DELETE FROM {} WHERE site = {site} AND site_file = {site_file}")
                removed += session.execute(removal.format(self._table(name), **self._site)).rowcount
            for layer in findings.layers:
                if layer.name not in present:
                    self._create(session, layer)
                self._add_new_columns(session, layer)
                self._fill(session, layer)
        return sum(len(layer.items) for layer in findings.layers), removed

    def _table(self, layer: str) -> sql.Identifier:
        return sql.Identifier(self._schema, f"hazmap_{layer}")

    def _postgis(self, session: Session) -> str:
        if not (row := session.execute(_POSTGIS).fetchone()):
            raise refuse("postgres.no_postgis", origin=self._address.origin)
        return str(row[0])

    def _own_tables(self, session: Session) -> list[str]:
        found = session.execute(_RELATIONS, [self._schema, [f"hazmap_{name}" for name in LAYERS]]).fetchall()
        for name, comment in found:
            if not (comment or "").startswith(_MARK):
                raise refuse("postgres.foreign_table", table=f"{self._schema}.{name}")
        return [name.removeprefix("hazmap_") for name, _ in found]

    def _create(self, session: Session, layer: Layer) -> None:
        table = self._table(layer.name)
        fields = sql.SQL(", ").join(map(_column, layer.fields))
        statements = sql.SQL("""
            CREATE TABLE {table} (
                id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY, site text NOT NULL, site_file text NOT NULL,
                {fields}, geom {geometry}({kind}, 4326));
            CREATE INDEX ON {table} (site, site_file);
            CREATE INDEX ON {table} USING gist (geom);
            COMMENT ON TABLE {table} IS {mark}
        """)
        geometry = sql.Identifier(self._postgis(session), "geometry")
        session.execute(statements.format(table=table, fields=fields, geometry=geometry, kind=layer.kind, mark=_MARK))

    def _add_new_columns(self, session: Session, layer: Layer) -> None:
        """A table that an earlier release made lacks the fields that were added since."""
        table = self._table(layer.name)
        present = {
            column.name for column in session.execute(sql.SQL("TABLE {} LIMIT 0").format(table)).description or ()
        }
        for name in layer.fields:
            if name not in present:
                session.execute(sql.SQL("ALTER TABLE {} ADD COLUMN {}").format(table, _column(name)))

    def _fill(self, session: Session, layer: Layer) -> None:
        columns = sql.SQL(", ").join(map(sql.Identifier, [*self._site, *layer.fields, "geom"]))
        with session.cursor().copy(sql.SQL("COPY {} ({}) FROM STDIN").format(self._table(layer.name), columns)) as copy:
            for item in layer.items:
                values = (_storable(item.values[name]) for name in layer.fields)
                copy.write_row([*self._site.values(), *values, _hex_shape(item.shape, layer)])


def _column(name: str) -> sql.Composed:
    return sql.SQL("{} text" if name in TEXT_FIELDS else "{} double precision").format(sql.Identifier(name))


def _storable(value: Value) -> Value:
    """PostgreSQL's text has no NUL, and its NaN would count as a number greater than any other."""
    return value.replace("\0", " ") if isinstance(value, str) else value if value == value else None


def _hex_shape(shape: shapely.Geometry, layer: Layer) -> str | None:
    if shape.is_empty:
        return None
    if layer.kind != "Point":
        gather = shapely.multipolygons if layer.kind == "MultiPolygon" else shapely.multilinestrings
        shape = gather(shapely.get_parts(shape))
    return str(shapely.to_wkb(shapely.set_srid(shape, 4326), hex=True, include_srid=True))
