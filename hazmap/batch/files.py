"""The region's files, replaced all together. Each of them names the sites that failed."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import orjson
import shapely

from hazmap.batch.joining import ZONES, Counted, Ground
from hazmap.batch.page import region_page
from hazmap.batch.records import Batch, Record
from hazmap.batch.totals import RegionSummary, grounds_by_key
from hazmap.batch.workbook import region_workbook
from hazmap.export.geojson import array_features
from hazmap.export.writing import json_bytes, replace_files
from hazmap.geo.polygons import polygons_of
from hazmap.inputs.errors import refuse
from hazmap.text.phrases import Phrases

_RASTERS = "*-" + "[0-9a-f]" * 8 + ".tif*"


def write_region(batch: Batch, summary: RegionSummary, records: Sequence[Record], counts: Sequence[Counted]) -> None:
    say = Phrases(batch.lang)
    isolines = {key: parts for key, parts in grounds_by_key(counts).items() if key != ZONES}
    files = {
        "summary.json": json_bytes(summary, indent=2),
        "isolines.geojson": _isolines(isolines, summary),
        "zones.geojson": _zones(batch, records, summary),
        "region.xlsx": region_workbook(summary, say),
        "map.html": region_page(batch.folder.name, summary, records, counts, say).encode(),
    }
    inputs = {Path(path).resolve() for path in {path for record in records for path in record.stamps}}
    for name in files:
        if (batch.out / name).resolve() in inputs:
            raise refuse("would_overwrite_input", path=str(batch.out / name))
    replace_files(batch.out, files)
    kept = {batch.out / cluster["file"] for cluster in summary["clusters"]}
    if stale := [path.name for path in (batch.out / "risk").glob(_RASTERS) if path not in kept]:
        replace_files(batch.out / "risk", dict.fromkeys(stale))


def _isolines(levels: dict[str, list[Ground]], summary: RegionSummary) -> bytes:
    areas = [sum(part.area_m2 for part in parts) for parts in levels.values()]
    covered = [sum(part.area_m2 * part.coverage for part in parts) for parts in levels.values()]
    columns: dict[str, list[Any]] = {
        "level_per_year": [float(key) for key in levels],
        "area_m2": areas,
        "people": [summary["people"][key] for key in levels],
        "coverage": [share / area if area else 0.0 for share, area in zip(covered, areas, strict=True)],
        "geometry": [
            shapely.MultiPolygon([polygon for part in parts for polygon in polygons_of(part.shape)[0]])
            for parts in levels.values()
        ],
    }
    collection = {"failed_sites": summary["failed_sites"], **array_features(columns)}
    return orjson.dumps(collection, option=orjson.OPT_SERIALIZE_NUMPY)


def _zones(batch: Batch, records: Sequence[Record], summary: RegionSummary) -> bytes:
    features = []
    for record in records:
        for feature in orjson.loads((batch.home(record.site) / "zones.geojson").read_bytes())["features"]:
            feature["properties"] = {"site": record.site, **feature["properties"]}
            # As text at once: a region's coordinates would take several times the memory as lists.
            features.append(orjson.Fragment(orjson.dumps(feature)))
    return orjson.dumps({"type": "FeatureCollection", "failed_sites": summary["failed_sites"], "features": features})
