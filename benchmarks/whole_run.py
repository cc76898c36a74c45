"""`hazmap run` from the command line, beside the imports and the reading that it cannot avoid."""

import json
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from benchmarks.measuring import Row, best_in_turns, output_of
from hazmap.samples import samples_root

ROUNDS = 8


def measure(scratch: Path, data: Path | None) -> Iterator[Row]:
    cold_store = _run_beside(samples_root() / "sample_sites/cold_store.yaml", scratch, "import hazmap.cli.running")
    yield Row("`hazmap run` on the cold store", "importing hazmap and its libraries", cold_store)
    if not data:
        return
    buildings = (data / "vologda/buildings.parquet").resolve()
    chlorine = {"id": "a", "model": "toxic_rd52", "substance": "chlorine", "mass_t": 5, "frequency_per_year": 1e-4}
    site = {
        "weather": {"wind_speed_m_s": 3, "wind_from_deg": 270, "air_temp_c": 20, "stability": "isothermy"},
        "climate": {"rose": dict.fromkeys(["N", "NE", "E", "SE", "S", "SW", "W", "NW"], 1)},
        "population": [{"path": str(buildings), "field": "population"}],
        "sources": [{"id": "s", "location": [39.85, 59.205], "scenarios": [chlorine]}],
    }
    (scratch / "vologda.json").write_text(json.dumps(site))
    reading = f"import geopandas; geopandas.read_parquet({str(buildings)!r})"
    vologda = _run_beside(scratch / "vologda.json", scratch, reading)
    yield Row("`hazmap run` on Vologda", "a script that only reads its buildings", vologda)


def _run_beside(site: Path, scratch: Path, code: str) -> str:
    commands = ("-m", "hazmap", "run", site, "--out", scratch / "out"), ("-c", code)
    ours, theirs = best_in_turns([partial(output_of, *command) for command in commands], ROUNDS)
    return f"{ours / theirs:.1f} times as long ({ours:.2f} s against {theirs:.2f} s)"
