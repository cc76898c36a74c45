"""`hazmap report --kind sheet` beside a bare `hazmap run` of the same accident, as whole commands."""

import json
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any

from benchmarks.measuring import Row, best_in_turns, output_of

ROUNDS = 2
_WEATHER = {"wind_speed_m_s": 2, "wind_from_deg": 250, "air_temp_c": 20, "stability": "inversion"}
_TURN = {"since": "2025-07-01T01:10+03:00", "wind_from_deg": 300, "wind_speed_m_s": 3}
_INCIDENT = {"time": "2025-07-01T01:00+03:00", "as_of": "2025-07-01T01:15+03:00", "later_winds": [_TURN]}


def measure(scratch: Path, data: Path | None) -> Iterator[Row]:
    """The run has no plan, climate or frequency. The sheet has a turn of the wind, and writes both its files."""
    cases: dict[str, tuple[list[float], dict[str, Any]]] = {
        "an even density": ([39.85, 59.205], {"population": [{"per_km2": 3000}]})
    }
    if data:
        extract, vologda = data / "osm/moscow_ostankino.osm.gz", (data / "vologda").resolve()
        output_of("-m", "hazmap", "town", extract, "--people", 60_000, "--out", scratch / "town.gpkg")
        cases["the town of Ostankino"] = [37.5905, 55.8135], {"town": "town.gpkg"}
        layers = {
            "population": [{"path": str(vologda / "buildings.parquet"), "field": "population"}],
            "facilities": [{"path": str(vologda / "school.parquet"), "name_field": "name"}],
            "roads": [{"path": str(vologda / "roads.parquet")}],
        }
        cases["Vologda's layers"] = [39.85, 59.205], layers
    for name, (location, keys) in cases.items():
        chlorine = {"id": "a", "model": "toxic_rd52", "substance": "chlorine", "mass_t": 5, "harm": "dose"}
        site = {"weather": _WEATHER, "sources": [{"id": "s", "location": location, "scenarios": [chlorine]}], **keys}
        (bare := scratch / "bare.json").write_text(json.dumps(site))
        (incident := scratch / "incident.json").write_text(json.dumps(site | {"incident": _INCIDENT}))
        commands = ("report", incident, "--kind", "sheet"), ("run", bare)
        works = [partial(output_of, "-m", "hazmap", *command, "--out", scratch / "out") for command in commands]
        sheet, run = best_in_turns(works, ROUNDS)
        result = f"{sheet / run:.1f} times as long ({sheet:.1f} s against {run:.1f} s)"
        yield Row(f"The sheet, on {name}", "`hazmap run` of the same accident", result)
