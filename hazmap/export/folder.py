"""The files of a run."""

import os
from pathlib import Path

from hazmap.export.charts.files import NO_CHARTS, chart_files
from hazmap.export.event_trees.page import event_trees_page
from hazmap.export.floods import depth_files, isochrone_features
from hazmap.export.geojson import geojson_bytes
from hazmap.export.geotiff import risk_geotiff
from hazmap.export.overwriting import spare_inputs
from hazmap.export.web_map.document import map_html
from hazmap.export.writing import json_bytes, replace_files
from hazmap.study.editions import Comparison
from hazmap.study.result import Result


def write_outputs(result: Result, folder: str | os.PathLike[str], *, charts: bool = False) -> None:
    """Write zones.geojson, isolines.geojson, risk.tif, map.html, summary.json, and what else the study has."""
    write_study(result, Path(folder), charts)


def write_study(result: Result, folder: Path, charts: bool, comparison: Comparison | None = None) -> None:
    """Write the study's files. Remove those of an earlier run that it does not replace, since they would mislead."""
    files = {
        "zones.geojson": geojson_bytes(result.zones),
        "isolines.geojson": geojson_bytes(result.isolines),
        "risk.tif": risk_geotiff(result.risk, "individual_risk_per_year"),
        "collective_risk.tif": risk_geotiff(deaths, "deaths_per_year")
        if (deaths := result.collective_risk).values.any()
        else None,
        "map.html": map_html(result).encode(),
        "summary.json": json_bytes(result.summary, indent=2),
        "event_trees.html": event_trees_page(result).encode() if result.summary["event_trees"] else None,
        "editions.json": json_bytes(comparison, indent=2) if comparison else None,
        "flood_arrival.geojson": json_bytes(isochrones) if (isochrones := isochrone_features(result)) else None,
        **depth_files(result, folder),
        **NO_CHARTS,
        **(chart_files(result) if charts else {}),
    }
    spare_inputs(result.site, folder, files)
    # A GIS keeps a raster's statistics and overviews beside it, and would show the old ones over the new risk.
    replace_files(
        folder, files | {name + tail: None for name in files if name.endswith(".tif") for tail in (".aux.xml", ".ovr")}
    )
