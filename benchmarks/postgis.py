"""What it costs to learn whether a PostGIS layer has changed, beside reading it again."""

import os
import time
from collections.abc import Callable, Iterator
from pathlib import Path

from benchmarks.measuring import Row
from hazmap.inputs.files import Folder
from hazmap.layers.keys import Keys
from hazmap.layers.vector.shapes import read_features
from tests.postgres import execute, running_server

_HOUSES = """
    CREATE EXTENSION postgis;
    CREATE TABLE houses AS SELECT n AS id, n % 50 AS residents,
        ST_Expand(ST_SetSRID(ST_MakePoint(5e5 + n % 300 * 30, 65e5 + n / 300 * 30), 32637), 6) AS geom
    FROM generate_series(1, 50000) n;
    CREATE VIEW lived_in AS SELECT * FROM houses WHERE residents >= 0;
    CREATE TABLE other (n int)
"""


def measure(scratch: Path, data: Path | None) -> Iterator[Row]:
    with running_server() as server:
        os.environ["HAZMAP_POSTGIS_BENCHMARK"] = url = server.new_database()
        execute(url, _HOUSES)
        yield from _rows(scratch, url, "table", "public.houses")
        yield from _rows(scratch, url, "view", "public.lived_in")


def _rows(scratch: Path, url: str, kind: str, layer: str) -> Iterator[Row]:
    def seconds(work: Callable[[], object], before: str = "SELECT 1") -> float:
        execute(url, before)
        start = time.perf_counter()
        work()
        return time.perf_counter() - start

    source = Folder(scratch).open("postgis:benchmark").at_layer(layer)
    reading = min(seconds(lambda: read_features(source, Keys(layer), "residents")) for _ in range(2))
    for state, before in (("a quiet server", "SELECT 1"), ("a busy server", "INSERT INTO other VALUES (1)")):
        check = min(seconds(source.signature, before) for _ in range(4))
        result = f"{reading / check:.0f} times as fast ({check * 1000:.0f} ms)"
        yield Row(f"Checking a PostGIS {kind} of 50,000 houses on {state}", "reading it", result)
