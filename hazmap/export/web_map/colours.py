"""The colours of every map: the web map, the report, GIS exports and the editor.

Each scale also runs from dark to light, so it reads without colour vision and in grey print.
"""

from collections.abc import Sequence
from typing import Any

SEVERITY = ("#67000d", "#b2182b", "#e4502e", "#f98e3c", "#fdbf57", "#f5dd6a")
# Levels of concentration, highest first: the outlines of their zones, the cloud at one moment, and marks on charts.
LEVELS = ("#06283d", "#05668d", "#1b9aaa")
ISOLINES = {1e-3: "#1b0c41", 1e-4: "#4a0c6b", 1e-5: "#8b1a89", 1e-6: "#c51b7d", 1e-7: "#1f8a70", 1e-8: "#6f9a1f"}
# Even the darkest is light enough for a zone's colour to show over it, and none looks like water.
POPULATION = ("#d3d9e5", "#b8c1d5", "#9da9c4", "#8191b3", "#65779f")
UNINHABITED = "#e6e3dc"
DENSITY_BREAKS = (100, 1000, 5000, 15_000)
HEAD_COUNT_BREAKS = (10, 50, 200, 500)
# RD 52.04.253-90 draws contamination with a blue outline and yellow hatching.
NAMED_ZONES = {
    "possible": {"line": "#1d4ed8", "fill": "#fde047", "opacity": 0.3, "hatched": False},
    "actual": {"line": "#1d4ed8", "fill": "#facc15", "opacity": 0.85, "hatched": True},
    "dose_lethal": {"line": "#67000d", "fill": "#b2182b", "opacity": 0.5, "hatched": False},
    "dose_threshold": {"line": "#d97706", "fill": "#fdbf57", "opacity": 0.24, "hatched": False},
    "flood": {"line": "#08519c", "fill": "#9ecae1", "opacity": 0.5, "hatched": False},
    # Noise, air and soil zones avoid the reds that are used for accidents.
    "noise_day": {"line": "#3f007d", "fill": "#6a51a3", "opacity": 0.3, "hatched": False},
    "noise_night": {"line": "#807dba", "fill": "#9e9ac8", "opacity": 0.22, "hatched": False},
    "air_over_limit": {"line": "#01665e", "fill": "#35978f", "opacity": 0.3, "hatched": False},
    "soil_extreme": {"line": "#3b2004", "fill": "#543005", "opacity": 0.6, "hatched": False},
    "soil_dangerous": {"line": "#8c510a", "fill": "#a6611a", "opacity": 0.45, "hatched": False},
    "soil_moderate": {"line": "#bf812d", "fill": "#dfc27d", "opacity": 0.45, "hatched": False},
}
ACTIONS = {"shelter_with_masks": "#b2182b", "evacuate": "#d97706", "shelter": "#15803d"}
# Print tells the actions apart by hatching. The editor has none, so its fills are tints that run from dark to light.
ACTION_STYLES = {
    action: {"line": ACTIONS[action], "fill": fill, "opacity": 0.55, "hatched": False}
    for action, fill in {"shelter_with_masks": "#b2182b", "evacuate": "#f0a845", "shelter": "#bbf7d0"}.items()
}
FLOOD_DEPTHS = ("#c6dbef", "#9ecae1", "#6baed6", "#3182bd", "#08519c")
SEVERITY_STYLES = [{"line": colour, "fill": colour, "opacity": 0.24, "hatched": False} for colour in SEVERITY]


def level_colour(rank: int, count: int) -> str:
    """Colour the level that is `rank`-th from the highest among `count`."""
    return LEVELS[rank * (len(LEVELS) - 1) // (count - 1) if count > 1 else 1]


def second_scale(names: Sequence[str]) -> list[str]:
    """Return the zones of concentration that stand beside zones of dose. Neither kind lies within the other."""
    has_doses = any(name in ("dose_lethal", "dose_threshold") for name in names)
    return [name for name in names if has_doses and name.startswith("concentration_")]


def _zone_style(name: str, rank: int, count: int) -> dict[str, Any]:
    return NAMED_ZONES.get(name) or SEVERITY_STYLES[round(rank * (len(SEVERITY) - 1) / (count - 1)) if count > 1 else 2]


def zone_styles(names: Sequence[str]) -> list[dict[str, Any]]:
    """Style all the zones of one scenario, given from the most severe to the least."""
    levels = second_scale(names)
    # Fills of two scales that cross would mix into colours that no legend has.
    lines = {name: level_colour(rank, len(levels)) for rank, name in enumerate(levels)}
    return [
        {"line": lines[name], "fill": lines[name], "opacity": 0.0, "hatched": False, "dashed": True}
        if name in lines
        else _zone_style(name, rank, len(names))
        for rank, name in enumerate(names)
    ]
