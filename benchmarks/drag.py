"""A drag's whole HTTP request, beside geopandas.overlay on the zones that it returns."""

import json
from collections.abc import Iterator
from functools import partial
from http.client import HTTPConnection
from pathlib import Path
from typing import Any

import geopandas as gpd
import numpy as np

from benchmarks.measuring import Row, best_time
from benchmarks.scenario import overlay, prepared_houses
from benchmarks.serving import BLAST, PLUME, TOXIC, Town, ask_zones, fill_workspace, serving
from hazmap.samples import samples_root
from hazmap.site.reading.syntax import parse_yaml

MOVES, WARM_UP, REPEATS = 25, 2, 3
SCENARIOS = {"a toxic sector and ellipse": TOXIC, "a blast's circles": BLAST, "a plume's contours": PLUME}
SAMPLES = {"lpg_station": "a vessel", "tank_farm": "a tank", "chlorine_rail": "a vertex of the route"}


def measure(scratch: Path, data: Path | None) -> Iterator[Row]:
    town = fill_workspace(scratch, data)
    houses = prepared_houses(scratch, town)
    with serving(scratch) as server:
        for name, scenario in SCENARIOS.items():
            with server.connect() as connection:
                result = _beside_overlay(connection, town, scenario, houses)
            yield Row(f"Dragging {name} over {town.name}", "`geopandas.overlay`", result)
        for sample, name in SAMPLES.items():
            with server.connect() as connection:
                result = _beside_toxic(connection, town, samples_root() / f"sample_sites/{sample}.yaml")
            yield Row(f"Dragging {name} in `{sample}.yaml`", "the toxic drag", result)


def _request(connection: HTTPConnection, site: dict[str, Any], query: str = "") -> tuple[float, dict[str, Any]]:
    """Return the best time of a few requests, each with the wind turned a little, and the last one's zones."""

    def ask() -> bytes:
        site["weather"]["wind_from_deg"] = (float(site["weather"]["wind_from_deg"]) + 0.01) % 360
        return ask_zones(connection, site, f"details=false{query}")

    seconds, body = best_time(ask, REPEATS)
    return seconds, json.loads(body)["zones"]


def _beside_overlay(connection: HTTPConnection, town: Town, scenario: dict[str, Any], houses: gpd.GeoDataFrame) -> str:
    random, timings, difference = np.random.default_rng(0), [], 0.0
    for _ in range(WARM_UP + MOVES):
        ours, features = _request(connection, town.drag(scenario, random))
        drawn = gpd.GeoDataFrame.from_features(features, crs=4326).to_crs(houses.crs)
        zones = gpd.GeoDataFrame({"number": drawn.index}, geometry=drawn.geometry)
        usual, people = best_time(partial(overlay, zones, houses, checks=True), REPEATS)
        timings.append((ours, usual, best_time(partial(overlay, zones, houses, checks=False), REPEATS)[0]))
        counted = drawn["people"].astype(float).fillna(0)
        difference = max(difference, (np.abs(counted - people) / np.maximum(people, 1)).max())
    ours, usual, unchecked = np.array(timings[WARM_UP:]).T
    return (
        f"{np.median(usual / ours):.1f} times as fast ({np.median(ours) * 1000:.1f} ms), or "
        f"{np.median(unchecked / ours):.1f} with its checks off; equal to {difference:.0e}; "
        f"{len(drawn)} zones to {drawn['reach_m'].max() / 1000:.1f} km"
    )


def _beside_toxic(connection: HTTPConnection, town: Town, path: Path) -> str:
    site = parse_yaml(path.read_text("utf-8").replace("../layers/", "layers/"))[0]
    source, random, timings = site["sources"][0], np.random.default_rng(0), []
    point = source["route"][1] if "route" in source else source["location"]
    step = 1e-5 if abs(float(point[0])) <= 180 else 1.0
    for _ in range(WARM_UP + MOVES):
        point[:] = (np.array(point, dtype=float) + step * random.uniform(-5, 5, 2)).tolist()
        ours, zones = _request(connection, site, f"&source={source['id']}")
        timings.append((ours, _request(connection, town.drag(TOXIC, random))[0]))
    ours, toxic = np.array(timings[WARM_UP:]).T
    duration = f"{np.median(ours / toxic):.1f} times as long ({np.median(ours) * 1000:.1f} ms)"
    return f"{duration}; {len(zones['features'])} zones"
