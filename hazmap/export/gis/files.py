"""An export's files: which coordinate system each format gets, and putting them in a folder."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from pyproj import CRS

from hazmap.export.gis.cog import write_cog
from hazmap.export.gis.dxf import write_dxf
from hazmap.export.gis.formats import FORMATS
from hazmap.export.gis.geojson_files import write_geojson
from hazmap.export.gis.geopackage import write_geopackage
from hazmap.export.gis.kmz import write_kmz
from hazmap.export.gis.layers import Findings, Written
from hazmap.export.gis.mapinfo import write_mapinfo
from hazmap.export.gis.projecting import crs_title, is_wgs84, projected, utm_at
from hazmap.export.gis.shapefile import write_shapefiles
from hazmap.export.gis.workbook import write_workbook
from hazmap.export.overwriting import spare_inputs
from hazmap.export.writing import replace_files
from hazmap.geo.crs import WGS84, datum_notices, parse_crs
from hazmap.inputs.errors import InputError, refuse, suggest
from hazmap.site.schema import Site
from hazmap.site.site_plans import resolve_crs
from hazmap.text.catalogue import say
from hazmap.text.notices import warn

_WRITERS: dict[str, Callable[[Findings], Written]] = {
    "geojson": write_geojson,
    "gpkg": write_geopackage,
    "shp": write_shapefiles,
    "tab": partial(write_mapinfo, suffix="tab"),
    "mif": partial(write_mapinfo, suffix="mif"),
    "kmz": write_kmz,
    "dxf": write_dxf,
    "xlsx": write_workbook,
}
_WGS84_ONLY = ("geojson", "kmz")
_STATE_NO_CRS = ("dxf", "xlsx")


class Export:
    """The formats and the coordinate system of an export. A bad choice is refused here, before a study is run.

    A format that was named gets the system that was named, or is refused. Any other may fall back, with a warning.
    """

    def __init__(self, site: Site, formats: Sequence[str], crs: str | None) -> None:
        self._site = site
        # A site placed only on its site plan is computed at a stand-in location, which no file may present as real.
        possible = _STATE_NO_CRS if site.is_placeless else FORMATS
        self._formats = list(dict.fromkeys(name.strip().lower() for name in formats)) or list(possible)
        self._crs = parse_crs(resolve_crs(crs.strip(), site.grid)) if crs and crs.strip() else None
        self._insists = bool(formats) and self._crs is not None
        for name in self._formats:
            if name not in FORMATS:
                raise refuse("unknown_export_format", name=name[:100], hint=suggest(name, FORMATS))
            if name not in possible or (site.is_placeless and self._crs not in (None, parse_crs(site.resolved_crs))):
                raise refuse("export_placeless")
            if self._insists and self._crs:
                _require_fit(name, self._crs)

    def written(self, findings: Findings) -> Written:
        whole = Written()
        for name in self._formats:
            part = self._in_format(name, findings)
            whole.files |= part.files
            whole.notices += part.notices
        return whole

    def _in_format(self, name: str, findings: Findings) -> Written:
        natural = None if name == "cog" else WGS84
        wanted = self._crs or (natural if name in ("cog", *_WGS84_ONLY) else parse_crs(self._site.resolved_crs))
        try:
            return _write(name, findings, wanted)
        except InputError as error:
            unfit = error.message.key in ("error.format_lacks_crs", "error.wgs84_only", "error.dxf_in_degrees")
            if self._insists or wanted is None or not unfit:
                raise
        used = WGS84 if name in _WGS84_ONLY else utm_at(findings.centre)
        written = _write(name, findings, used)
        names = {"format": say(f"format.{name}"), "crs": crs_title(wanted), "used": f"{used.name} ({used.srs})"}
        written.notices.append(warn("other_crs.degrees" if name == "dxf" else "other_crs.unfit", **names))
        return written


def _require_fit(name: str, crs: CRS) -> None:
    if name in _WGS84_ONLY and not is_wgs84(crs):
        raise refuse("wgs84_only", format=say(f"format.{name}"), crs=crs_title(crs))
    if name == "dxf" and crs.is_geographic:
        raise refuse("dxf_in_degrees", crs=crs_title(crs))


def _write(name: str, findings: Findings, crs: CRS | None) -> Written:
    if crs is None:
        return write_cog(findings, None)
    _require_fit(name, crs)
    written = write_cog(findings, crs) if name == "cog" else _WRITERS[name](projected(findings, crs))
    written.notices += datum_notices(crs, findings.centre.lon, findings.centre.lat)
    return written


def save(written: Written, folder: Path, site: Site) -> list[Path]:
    """Replace all the files or none, and never one that the site reads."""
    spare_inputs(site, folder, written.files)
    replace_files(folder, written.files)
    return [folder / name for name, content in written.files.items() if content is not None]
