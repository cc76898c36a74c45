"""A Shapefile for each layer, in UTF-8."""

from pyproj.exceptions import CRSError

from hazmap.export.gis.layers import TEXT_FIELDS, Findings, Layer, Value, Written, file_name, no_files
from hazmap.export.gis.ogr import cut_text, files_in, scratch_folder, stated_crs, write_layer
from hazmap.export.gis.projecting import check_written_crs
from hazmap.text.notices import Notice, warn

SHORT_NAMES = {"people_band": "people_bnd", "level_per_year": "level_yr", "risk_per_year": "risk_yr"}
"""Users' GIS projects rely on these names. The other fields' names already fit in ten letters."""
# The list includes the indexes that a GIS adds, since a stale index would hide the new shapes.
_SUFFIXES = ("shp", "shx", "dbf", "prj", "cpg", "qix", "sbn", "sbx", "qpj")


def write_shapefiles(findings: Findings) -> Written:
    notices: list[Notice] = []
    prj = _prj_with_shift(findings)
    with scratch_folder() as folder:
        for layer in findings.layers:
            path = folder / file_name(layer.name, "shp")
            write_layer(path, layer, _columns(layer, notices), TEXT_FIELDS, findings.crs, encoding="UTF-8")
            if prj:
                path.with_suffix(".prj").write_text(prj, "utf-8")
        notices += check_written_crs(stated_crs(path), findings.crs, findings.centre, "shp")
        return Written(no_files(*_SUFFIXES) | files_in(folder), notices)


def _prj_with_shift(findings: Findings) -> str | None:
    """Esri's dialect, which GDAL writes, has no place for a datum shift."""
    try:
        return findings.crs.to_wkt("WKT1_GDAL") if findings.crs.is_bound else None
    except CRSError:
        return None


def _columns(layer: Layer, notices: list[Notice]) -> dict[str, list[Value]]:
    columns = {}
    for name, values in layer.columns().items():
        fitted = [cut_text(value, "utf-8") if isinstance(value, str) else value for value in values]
        if fitted != values:
            notices.append(warn("text_cut").about(f"{file_name(layer.name, 'dbf')} ({name})"))
        if name not in TEXT_FIELDS and None in values:
            notices.append(warn("unknown_in_dbf").about(file_name(layer.name, "dbf")))
        columns[SHORT_NAMES.get(name, name)] = fitted
    return columns
