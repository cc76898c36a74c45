"""One scenario to zones to people, as a library call on loaded layers, beside geopandas.overlay on those zones."""

import json
from functools import partial
from pathlib import Path
from typing import Any

import geopandas as gpd
import numpy as np

import hazmap
from benchmarks.measuring import Trial, best_time
from benchmarks.serving import BLAST, PLUME, TOXIC, Town, fill_workspace
from hazmap.exposure.layer_cache import LayerCache
from hazmap.study.live import draw

PLACES, REPEATS = 25, 3
SCENARIOS = {"toxic cloud": TOXIC, "blast": BLAST, "plume": PLUME}


def beside_overlay(scratch: Path, data: Path) -> Trial:
    """The slowest of three kinds of scenario is the one that is judged."""
    town, cache = fill_workspace(scratch, data), LayerCache()
    houses = prepared_houses(scratch, town)
    found = {name: _at_many_places(scratch, town, scenario, houses, cache) for name, scenario in SCENARIOS.items()}
    each = ", ".join(f"{name} {ratio:.1f} ({seconds * 1000:.1f} ms)" for name, (ratio, seconds, _) in found.items())
    ratios, _, differences = np.array(list(found.values())).T
    return Trial(ratios.min(), f"{each}; equal to {differences.max():.0e}", differences.max() <= 1e-5)


def _at_many_places(
    folder: Path, town: Town, scenario: dict[str, Any], houses: gpd.GeoDataFrame, cache: LayerCache
) -> tuple[float, float, float]:
    """Return the median ratio, our median time, and the largest difference in people."""
    random, rows = np.random.default_rng(0), []
    for _ in range(PLACES):
        (folder / "site.json").write_text(json.dumps(town.drag(scenario, random)))
        site = hazmap.load_site(folder / "site.json")
        ours, drawing = best_time(partial(draw, site, cache, "en", details=False), REPEATS)
        drawn = drawing.zones.to_crs(houses.crs)
        zones = gpd.GeoDataFrame({"number": drawn.index}, geometry=drawn.geometry)
        theirs, people = best_time(partial(overlay, zones, houses, checks=True), REPEATS)
        counted = drawn["people"].astype(float).fillna(0)
        rows.append((theirs / ours, ours, (np.abs(counted - people) / np.maximum(people, 1)).max()))
    ratios, timings, differences = np.array(rows).T
    return np.median(ratios), np.median(timings), differences.max()


def prepared_houses(workspace: Path, town: Town) -> gpd.GeoDataFrame:
    """Give the overlay all that can be done beforehand: only lived-in rows, an equal-area plane, and an index."""
    table = (gpd.read_parquet if town.path.endswith(".parquet") else gpd.read_file)(workspace / town.path)
    table = table.loc[table[town.field] > 0, [town.field, "geometry"]]
    table = table.to_crs(f"+proj=laea +lon_0={town.centre[0]} +lat_0={town.centre[1]} +datum=WGS84")
    table["geometry"] = table.make_valid(method="structure", keep_collapsed=False)
    table["density"] = table[town.field] / table.area
    table = table[["density", "geometry"]].reset_index(drop=True)
    table.sindex.query(table.geometry[0])
    return table


def overlay(zones: gpd.GeoDataFrame, houses: gpd.GeoDataFrame, checks: bool) -> np.ndarray:
    # The second table's index is the one that is searched.
    pieces = gpd.overlay(zones, houses, keep_geom_type=checks, make_valid=checks)
    return np.bincount(pieces["number"], pieces.area * pieces["density"], len(zones))
