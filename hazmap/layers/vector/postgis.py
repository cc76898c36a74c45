"""A PostGIS table or view to a GeoDataFrame. Only names found in the database's own catalogue get into a query."""

import geopandas as gpd
import numpy as np
import pandas as pd
import shapely
from psycopg import sql

from hazmap.geo.crs import require_no_paths
from hazmap.inputs.errors import refuse
from hazmap.inputs.files import PostgisInput
from hazmap.inputs.postgis import ShapeTable, content_sha256, shape_tables
from hazmap.inputs.postgres import Session, transaction
from hazmap.layers.keys import Keys, choose_layer
from hazmap.layers.limits import require_within
from hazmap.text.catalogue import first_few

_FIELDS = """
    SELECT a.attname, t.typname, EXISTS (
        SELECT FROM pg_index i WHERE i.indrelid = a.attrelid AND i.indisprimary AND a.attnum = ANY(i.indkey))
    FROM pg_attribute a JOIN pg_type t ON t.oid = a.atttypid
    WHERE a.attrelid = %s AND a.attnum > 0 AND NOT a.attisdropped
      AND t.typname NOT IN ('geometry', 'geography', 'raster', 'bytea')
    ORDER BY a.attnum
"""
_SHAPE = "{0}.ST_AsEWKB({0}.ST_Force2D({0}.ST_CurveToLine(t.{1}::{0}.geometry)))"
_DTYPES = {"int2": "Int64", "int4": "Int64", "int8": "Int64", "float4": float, "float8": float, "numeric": float}


def table_names(source: PostgisInput) -> list[str]:
    with transaction(source.address) as session:
        return list(shape_tables(session))


def read_table(source: PostgisInput, keys: Keys) -> gpd.GeoDataFrame:
    """Rows come in the order of the primary key, if there is one."""
    if keys.encoding:
        raise refuse("postgres.no_encoding", "encoding", path=source.name)
    with transaction(source.address) as session:
        if not (tables := shape_tables(session)):
            raise refuse("postgres.no_tables", "path", path=source.name)
        table = tables[choose_layer(source, list(tables), keys.layer)]
        count = session.execute(sql.SQL("SELECT count(*) FROM {}").format(table.identifier)).fetchall()[0][0]
        require_within("features", count, source.name)
        fields = session.execute(_FIELDS, [table.oid]).fetchall()
        rows = session.execute(_query(table, fields)).fetchall()
        shapes = shapely.from_wkb(np.array([row[0] for row in rows], dtype=object), on_invalid="fix")
        crs = _crs(session, source, table, set(shapely.get_srid(shapes[~shapely.is_missing(shapes)]).tolist()))
        source.note_read(content_sha256(session, table))
    columns = {
        name: pd.Series([row[number] for row in rows], dtype=_DTYPES.get(kind, object))
        for number, (name, kind, _) in enumerate(fields, 1)
    }
    return gpd.GeoDataFrame({**columns, table.column: gpd.GeoSeries(shapes, crs=crs)}, geometry=table.column)


def _query(table: ShapeTable, fields: list[tuple[str, str, bool]]) -> sql.Composed:
    shape = sql.SQL(_SHAPE).format(sql.Identifier(table.postgis), sql.Identifier(table.column))
    values = (
        sql.SQL("{}" if kind in _DTYPES else "{}::text").format(sql.Identifier("t", name)) for name, kind, _ in fields
    )
    query = sql.SQL("SELECT {} FROM {} t").format(sql.SQL(", ").join([shape, *values]), table.identifier)
    key = [sql.Identifier("t", name) for name, _, is_key in fields if is_key]
    return query + sql.SQL(" ORDER BY ") + sql.SQL(", ").join(key) if key else query


def _crs(session: Session, source: PostgisInput, table: ShapeTable, srids: set[int]) -> str | None:
    """An SRID is only a key of `spatial_ref_sys`: a local system may have any number."""
    if len(srids) > 1:
        raise refuse("postgres.mixed_srids", "layer", path=source.name, srids=first_few(sorted(srids)))
    query = sql.SQL("SELECT auth_name, auth_srid, srtext, proj4text FROM {} WHERE srid = {}")
    systems = sql.Identifier(table.postgis, "spatial_ref_sys")
    if not (row := session.execute(query.format(systems, max(srids, default=0))).fetchone()):
        return None
    authority, code, wkt, proj = row
    # Recipes for adding a local system often say EPSG too, with a number beyond that register's range.
    if (authority or "").upper() == "EPSG" and 0 < (code or 0) < 32_768:
        return f"EPSG:{code}"
    text: str = (wkt or "").strip() or (proj or "").strip()
    require_no_paths(text)
    return text or None
