"""A flood's own files: a raster of depths for each scenario, and the isochrones of all."""

import re
from pathlib import Path

from hazmap.export.geojson import FeatureCollection, feature_collection
from hazmap.export.geotiff import risk_geotiff
from hazmap.study.result import Result

_DEPTH_FILE = re.compile(r"flood_depth(_[1-9]\d*)?\.tif")


def depth_file_names(result: Result) -> dict[str, str]:
    """Name each scenario's raster. The files are numbered, since an id may not be a valid file name."""
    ids = [id_ for id_, flood in result.floods.items() if flood.depth]
    return {id_: f"flood_depth_{number}.tif" if number > 1 else "flood_depth.tif" for number, id_ in enumerate(ids, 1)}


def depth_files(result: Result, folder: Path) -> dict[str, bytes | None]:
    """Return the rasters by file name. None marks a file left by an earlier run, which must be removed."""
    earlier = [path.name for path in folder.glob("flood_depth*.tif") if _DEPTH_FILE.fullmatch(path.name)]
    files: dict[str, bytes | None] = dict.fromkeys(earlier)
    for id_, name in depth_file_names(result).items():
        if depth := result.floods[id_].depth:
            files[name] = risk_geotiff(depth, "depth_m", scenario=id_)
    return files


def isochrone_features(result: Result) -> FeatureCollection | None:
    names = depth_file_names(result)
    tables = (result.floods[id_].isochrones.assign(depth_file=name) for id_, name in names.items())
    features = [feature for table in tables for feature in feature_collection(table)["features"]]
    return FeatureCollection(type="FeatureCollection", features=features) if features else None
