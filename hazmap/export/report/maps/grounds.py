"""Zones, floods and areas of advice, drawn on a map. Each function returns the lines that want a label."""

from itertools import pairwise
from typing import Any

import numpy as np
import shapely
from matplotlib import colormaps
from matplotlib.colors import to_rgba
from shapely.geometry import shape

from hazmap.consequences.floods import FloodMap
from hazmap.export.charts.axes import RED
from hazmap.export.report.cells import head_count
from hazmap.export.report.contents import ReportedScenario
from hazmap.export.report.maps.canvas import Canvas
from hazmap.export.web_map import colours
from hazmap.geo.polyline import Polyline
from hazmap.study.summary.plan_layout import Advice
from hazmap.text.phrases import Phrases

Lines = list[tuple[str, shapely.Geometry]]

# Hatching and dashes tell things apart in grey print.
_HATCHES = {"shelter_with_masks": "xxx", "evacuate": "\\\\\\", "shelter": ".."}
_DASHES = ("solid", (0, (6, 1.5)), (0, (1.5, 1.2)))
_DASH_DOT = (0, (4, 1.2, 1, 1.2))
_TOXIC = {"actual": (0.35, "/////"), "possible": (0.12, "//"), "dose_lethal": (0.6, None)}
_YELLOW, _NAVY = "#e0b000", "#08306b"
_SHARED_EDGE_MM = 1.0
_SHORE_MM, _MIDSTREAM_MM, _PALEST_LINE = 0.05, 1.0, 0.5


def zones(canvas: Canvas, one: ReportedScenario, say: Phrases) -> Lines:
    lines: Lines = []
    inner = shapely.Polygon()
    for zone, style in zip(one.zones, colours.zone_styles([zone.zone for zone in one.zones]), strict=True):
        ground = _on_paper(canvas, zone.geometry)
        key, line = _zone_key(zone, say), _printable(style["line"])
        opacity, hatch = _TOXIC.get(zone.zone, (0.3, None))
        if not hatch and len(one.zones) > 1:
            number = say("report.map.zone", number=len(lines) + 1)
            key = f"{number} — {key}"
            lines.append((number, shapely.boundary(ground)))
        if style.get("dashed"):
            canvas.lines(shapely.boundary(ground), key, color=line, linewidth=1.1, linestyle=_DASH_DOT, zorder=9)
            continue
        look: dict[str, Any] = {"facecolor": to_rgba(style["fill"], opacity), "hatch": hatch, "hatchcolor": _YELLOW}
        canvas.areas(band := ground.difference(inner), linewidth=0, zorder=6, **look)
        canvas.areas(ground, facecolor="none", edgecolor=line, linewidth=1.2, zorder=8)
        if band.is_empty:
            canvas.key(key, "line", {"color": line, "linewidth": 1.2})
        else:
            canvas.key(key, "area", {**look, "edgecolor": line, "linewidth": 1})
        inner = inner.union(ground)
    # On an edge that several zones share, a number would not tell which is meant.
    edges = [shapely.buffer(shapely.simplify(line, 0.1), _SHARED_EDGE_MM, quad_segs=2) for _, line in lines]
    return [
        (number, shapely.line_merge(line.difference(shapely.union_all(edges[:rank] + edges[rank + 1 :]))))
        for rank, (number, line) in enumerate(lines)
    ]


def flood(canvas: Canvas, one: ReportedScenario, own: FloodMap, river: Polyline, say: Phrases) -> Lines:
    whole = _on_paper(canvas, one.zones[0].geometry)
    levels = sorted(own.deeper_than)
    grounds = [whole, *(_on_paper(canvas, own.deeper_than[level]) for level in levels), shapely.Polygon()]
    blues = [
        to_rgba(colormaps["Blues"](0.25 + 0.65 * rank / max(len(levels), 1)), 0.75) for rank in range(len(levels) + 1)
    ]
    for (ground, deeper), colour in zip(pairwise(grounds), blues, strict=True):
        canvas.areas(ground.difference(deeper), facecolor=colour, linewidth=0, zorder=6)
    canvas.areas(whole, _zone_key(one.zones[0], say), facecolor="none", edgecolor=_NAVY, linewidth=0.6, zorder=8)
    ends = ["0", *map(say.number, levels)]
    ranges = [*(f"{low}–{high}" for low, high in pairwise(ends)), f">{ends[-1]}"]
    canvas.key(say("report.legend.depth"), "ramp", {"colours": blues, "ranges": ranges})
    lines, open_water = [], whole.buffer(-_SHORE_MM)
    midstream = whole.buffer(-_MIDSTREAM_MM)
    for row in own.isochrones.iloc[:-1].itertuples():
        front = shapely.boundary(_on_paper(canvas, row.geometry)).intersection(open_water)
        parts = shapely.get_parts(shapely.line_merge(front))
        on_river = canvas.on_paper(shapely.points(*river.at(np.array([row.distance_m]))))[0]
        # Short pieces of an isochrone run along the shore, far from the front. The label must not go on them.
        crosses = shapely.dwithin(parts, on_river, _MIDSTREAM_MM)
        if not crosses.any() and len(parts):
            crosses[shapely.distance(parts, on_river).argmin()] = True
        drawn = parts[crosses | shapely.intersects(parts, midstream)]
        canvas.lines(drawn, say("report.legend.isochrone"), color=RED, linewidth=1.6, zorder=13)
        lines.append((say.minutes(row.arrival_h), shapely.multilinestrings(parts[crosses]) if len(parts) else on_river))
    return lines


def actions(canvas: Canvas, advice: Advice, say: Phrases) -> None:
    for action, area in advice["areas"].items():
        colour, hatch = colours.ACTIONS[action], _HATCHES[action]
        people = head_count(advice["people_by_action"][action], say)
        key = say("report.summary.order", action=say(f"action.{action}"), people=people)
        look: dict[str, Any] = {"facecolor": to_rgba(colour, 0.12), "hatch": hatch, "hatchcolor": to_rgba(colour, 0.5)}
        canvas.areas(canvas.on_paper(shape(area)), key, edgecolor=colour, linewidth=0.8, zorder=6, **look)


def any_wind(canvas: Canvas, one: ReportedScenario, say: Phrases) -> None:
    if wind := one.plan["any_wind"]:
        key = say("report.legend.any_wind", people=head_count(wind["people"], say))
        edge = shapely.boundary(canvas.on_paper(shape(wind["area"])))
        canvas.lines(edge, key, color=_NAVY, linewidth=0.9, linestyle=_DASHES[1], zorder=8)


def isolines(canvas: Canvas, table: Any, say: Phrases) -> Lines:
    lines = []
    for rank, row in enumerate(table.itertuples()):
        level, colour = say.rate(row.level_per_year), colours.ISOLINES[row.level_per_year]
        ground = canvas.on_paper(row.geometry)
        key = say("report.legend.isoline", level=level, people=head_count(row.people, say))
        canvas.areas(ground, facecolor=to_rgba(colour, 0.06), linewidth=0, zorder=6)
        canvas.lines(shapely.boundary(ground), key, color=colour, linewidth=1.4, linestyle=_DASHES[rank % 3], zorder=8)
        lines.append((level, shapely.boundary(ground)))
    return lines


def _printable(colour: str) -> tuple[float, ...]:
    """Darken a pale line, which would vanish in grey print."""
    red, green, blue, _ = to_rgba(colour)
    factor = min(1, _PALEST_LINE / (0.3 * red + 0.59 * green + 0.11 * blue))
    return red * factor, green * factor, blue * factor


def _on_paper(canvas: Canvas, area: shapely.Geometry) -> shapely.Geometry:
    return shapely.make_valid(canvas.on_paper(area), method="structure", keep_collapsed=False)


def _zone_key(zone: Any, say: Phrases) -> str:
    return say(
        "report.legend.zone", title=zone.title, reach=say.distance(zone.reach_m), people=head_count(zone.people, say)
    )
