"""Districts shaded by fire risk, for both the chart and the web map."""

from dataclasses import dataclass
from typing import Any, Literal

import shapely

from hazmap.fire_statistics.risks import DistrictFires
from hazmap.study.result import Result
from hazmap.text.phrases import Phrases

Measure = Literal["fire_risk_per_year", "injury_risk_per_year", "death_risk_per_year"]
MEASURES: tuple[Measure, ...] = ("fire_risk_per_year", "injury_risk_per_year", "death_risk_per_year")
_SHADES = ("#fef0d9", "#fdcc8a", "#fc8d59", "#e34a33", "#b30000")
_UNKNOWN = "#c9ced6"


@dataclass(frozen=True)
class Shading:
    title: str
    colours: list[str]
    legend: list[tuple[str, str]]
    """Colours and their ranges."""


def mapped_districts(result: Result) -> list[tuple[str, shapely.Geometry, DistrictFires | None]]:
    """Return every district of the layer with its statistics, or nothing if none has any."""
    found, places = result.summary["fire_statistics"], result.surroundings.districts
    if not (found and places):
        return []
    by_name: dict[Any, DistrictFires] = {entry["map_name"]: entry for entry in found["districts"].values()}
    rows = [(name, shape, by_name.get(name)) for name, shape in zip(places.names, places.shapes, strict=True)]
    return rows if any(entry for *_, entry in rows) else []


def shade(entries: list[DistrictFires | None], measure: Measure, say: Phrases) -> Shading:
    """Cut the range from zero to the worst into equal steps, so that small differences look small."""
    values = [entry[measure] if entry else None for entry in entries]
    step = max(value or 0 for value in values) / len(_SHADES)
    colours = [
        _UNKNOWN if value is None else _SHADES[min(int(value / step), len(_SHADES) - 1) if step else 0]
        for value in values
    ]
    ranges = [(colour, f"{say.rate(n * step)} – {say.rate((n + 1) * step)}") for n, colour in enumerate(_SHADES)]
    legend = ranges if step else [(_SHADES[0], "0")] if 0 in values else []
    unknown = [(_UNKNOWN, say("heading.unknown"))] if None in values else []
    return Shading(say(f"report.column.{measure}"), colours, legend + unknown)
