"""The files of a run, replaced all together or not at all."""

import json
import os
import shutil
import uuid
from collections.abc import Mapping
from pathlib import Path
from typing import Literal

import orjson

from hazmap.export.charts.files import NO_CHARTS, chart_files
from hazmap.export.event_trees.page import event_trees_page
from hazmap.export.floods import depth_files, isochrone_features
from hazmap.export.geojson import geojson_bytes
from hazmap.export.geotiff import risk_geotiff
from hazmap.export.web_map.document import map_html
from hazmap.inputs.errors import refuse
from hazmap.study.editions import Comparison
from hazmap.study.result import Result


def write_outputs(result: Result, folder: str | os.PathLike[str], *, charts: bool = False) -> None:
    """Write zones.geojson, isolines.geojson, risk.tif, map.html, summary.json, and what else the study has."""
    write_study(result, Path(folder), charts)


def write_study(result: Result, folder: Path, charts: bool, comparison: Comparison | None = None) -> None:
    """A file that this study has no use for is removed, lest an earlier run's be taken for its own."""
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
    inputs = {file.path for file in result.surroundings.files}
    for name in files:
        if (folder / name).resolve() in inputs:
            raise refuse("would_overwrite_input", path=str(folder / name))
    # A GIS keeps a raster's statistics and overviews beside it, and would show the old ones over the new risk.
    replace_files(
        folder, files | {name + tail: None for name in files if name.endswith(".tif") for tail in (".aux.xml", ".ovr")}
    )


def json_bytes(document: object, indent: Literal[2] | None = None) -> bytes:
    # json refuses a NaN, which orjson would write as null; but json indents in pure Python, several times slower.
    compact = json.dumps(document, ensure_ascii=False, allow_nan=False).encode()
    return orjson.dumps(orjson.loads(compact), option=orjson.OPT_INDENT_2) if indent else compact


def replace_files(folder: Path, files: Mapping[str, bytes | None]) -> None:
    """Write files, or remove those given as None. If one cannot be replaced, as when Windows locks it, none is."""
    # Not mkdtemp, whose private permissions the files would take along on Windows.
    staging = folder / f".hazmap-{uuid.uuid4().hex[:8]}"
    moves: list[tuple[Path, Path]] = []
    current = folder
    try:
        staging.mkdir(parents=True)
        for name, content in files.items():
            if content is not None:
                (staging / name).write_bytes(content)
        for name in files:
            current = folder / name
            if current.is_dir():
                raise IsADirectoryError(21, os.strerror(21))
            for move in ((current, staging / f"{name}.old"), (staging / name, current)):
                if move[0].exists():
                    move[0].replace(move[1])
                    moves.append(move)
    except BaseException as error:
        for source, target in reversed(moves):
            target.replace(source)
        shutil.rmtree(staging, ignore_errors=True)
        if isinstance(error, OSError):
            raise refuse("cannot_write", path=str(current), reason=error.strerror) from None
        raise
    shutil.rmtree(staging, ignore_errors=True)
