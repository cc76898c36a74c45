"""A layer's coordinate system: the one that it declares, or the one that the site file gives it."""

from pyproj import CRS
from pyproj.exceptions import CRSError

from hazmap.geo.crs import parse_crs, require_no_paths, require_on_earth
from hazmap.inputs.errors import placed, refuse
from hazmap.inputs.files import InputFile


def layer_crs(file: InputFile, declared: object, given: str | None) -> CRS:
    """Return the system that the site file gives for a layer, else the one that the layer declares."""
    if given:
        return given_crs(given)
    if not declared:
        raise refuse("layer_without_crs", path=file.name)
    try:
        with placed("crs"):
            return require_on_earth(CRS.from_user_input(declared))
    except CRSError:
        raise refuse("unknown_crs", "crs", crs=str(declared)[:200]) from None


def given_crs(name: str) -> CRS:
    with placed("crs"):
        return parse_crs(name)


def require_no_paths_in(crs: object) -> None:
    """Check every text in a CRS that was read from JSON, before a library acts on it."""
    if isinstance(crs, str):
        require_no_paths(crs)
    for part in crs.values() if isinstance(crs, dict) else crs if isinstance(crs, list) else ():
        require_no_paths_in(part)
