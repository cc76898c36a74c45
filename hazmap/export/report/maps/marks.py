"""Points on a map, numbered as in the report's tables."""

import textwrap
from typing import Any

import numpy as np
import shapely

from hazmap.export.charts.axes import BLUE, RED
from hazmap.export.plain_text import shorten
from hazmap.export.report.cells import clean
from hazmap.export.report.contents import ReportContents, ReportedScenario
from hazmap.export.report.maps.backdrop import near
from hazmap.export.report.maps.canvas import Canvas
from hazmap.export.report.maps.labels import AROUND, Labels
from hazmap.site.marks import SourceLine, source_points
from hazmap.study.summary.plan_layout import Advice

_GREEN = "#166534"
_MOST_LABELS, _MOST_NAMES = 100, 10
_ARROW_MM = 8
_ARROW = [(0, 4), (2, 1), (0.6, 1), (0.6, -4), (-0.6, -4), (-0.6, 1), (-2, 1), (0, 4)]
Label = tuple[list[str], shapely.Geometry, str]
"""Texts to try in turn, the point, and the colour."""


def source(report: ReportContents, one: ReportedScenario, canvas: Canvas, labels: Labels) -> None:
    """RD 52.04.253-90 marks it in blue, with the substance and its mass over the time of the accident."""
    site, say = report.result.site, report.say
    if line := report.lines.get(one.facts["source"]):
        _line(report, line, canvas)
    at = report.place_of(one)
    point = canvas.on_paper(shapely.Point(at.lon, at.lat))
    if not one.corridor_caption:
        canvas.markers(point, say("report.legend.source"), marker="o", color=BLUE, mec="white", ms=7, zorder=20)
    labels.keep_clear(point)
    lines = textwrap.wrap(clean(one.facts["label"]), 26, max_lines=3, placeholder="…")
    if site.accident_time:
        lines += ["─" * round(0.95 * max(map(len, lines))), shorten(site.accident_time, 26)]
    wind = np.radians(site.weather.wind_from_deg)
    upwind_first = tuple(sorted(AROUND, key=lambda side: -np.dot(side, (np.sin(wind), np.cos(wind))) / np.hypot(*side)))
    box = {"facecolor": "white", "edgecolor": BLUE, "linewidth": 0.6, "pad": 2}
    style: dict[str, Any] = {"color": BLUE, "fontweight": "bold", "bbox": box, "linespacing": 1}
    # Straight downwind it would hide a narrow cloud's worst zones, so it first tries standing farther off.
    for sides, gap_mm in ((upwind_first[:-1], 2.5), (upwind_first[:-1], 14.0), (upwind_first, 2.5)):
        if labels.add("\n".join(lines), point, sides, gap_mm, **style):
            break


def facilities(report: ReportContents, one: ReportedScenario | None, canvas: Canvas, labels: Labels) -> list[Label]:
    ground = shapely.union_all([zone.geometry for zone in one.zones]) if one else shapely.Polygon()
    style = {"marker": "s", "markersize": 4, "markeredgecolor": "black", "markeredgewidth": 0.6, "zorder": 15}
    wanted: list[Label] = []
    for layer in report.result.surroundings.facilities:
        points = shapely.point_on_surface(near(canvas, layer)[1])
        canvas.markers(points, report.say("report.legend.facility"), color="white", **style)
        labels.keep_clear(points, 0.8)
        if one is None:
            continue
        reached = layer.touching(ground)
        inside = shapely.point_on_surface(canvas.on_paper(layer.shapes[reached]))
        canvas.markers(inside, report.say("report.legend.reached"), color=RED, **style)
        for index, point in zip(reached[:_MOST_LABELS], inside, strict=False):
            name = layer.names[index]
            number = _number_in_table(report, one, name, layer.shapes[index])
            short = textwrap.fill(f"{number}. {name}" if number else name, 20, max_lines=2, placeholder="…")
            named = not number or (len(one.facts["facilities"]) <= _MOST_NAMES and len(name) <= 34)
            wanted.append(([text for text in (short * named, number) if text], point, "black"))
    return wanted


def _number_in_table(report: ReportContents, one: ReportedScenario, name: str, shape: shapely.Geometry) -> str:
    """Namesakes are told apart by their distance from a point source. Where that fails there is no number."""
    rows = {number: row for number, row in enumerate(one.facts["facilities"], 1) if row["name"] == name}
    if len(rows) > 1 and one.facts["source"] not in report.lines:
        distance = report.place_of(one).localise(shape).distance(shapely.Point(0, 0))
        rows = {number: row for number, row in rows.items() if abs(row["distance_m"] - distance) < 0.01}
    return str(*rows) if len(rows) == 1 else ""


def closures(report: ReportContents, one: ReportedScenario, canvas: Canvas, labels: Labels) -> list[Label]:
    posts = [(number, canvas.on_paper(shapely.Point(point))) for number, _, point in one.closure_points]
    points = np.array([point for _, point in posts], dtype=object)
    key = report.say("report.legend.unsafe_closure" if one.plan["post_caution"] else "report.legend.closure")
    canvas.markers(points, key, marker="X", markersize=6, color="black", mec="white", mew=0.5, zorder=16)
    labels.keep_clear(points, 1)
    return [([report.say("report.map.closure", number=number)], point, "black") for number, point in posts]


def ways_out(report: ReportContents, advice: Advice, canvas: Canvas, labels: Labels) -> None:
    """Each arrow starts in its own part of a district, and so never crosses the cloud's axis."""
    for row in (row for row in advice["districts"] if row["action"] != "shelter"):
        start = shapely.get_coordinates(canvas.on_paper(shapely.Point(row["location"])))[0]
        bearing = np.radians(row["way_out_deg"])
        step = _ARROW_MM * np.array([np.sin(bearing), np.cos(bearing)])
        look = {"facecolor": _GREEN, "edgecolor": "white", "linewidth": 0.5, "length_includes_head": True}
        canvas.axes.arrow(*start, *step, width=1, head_width=3.2, head_length=3.2, zorder=18, **look)
        canvas.key(report.say("report.legend.way_out"), "marker", {"marker": _ARROW, "markersize": 8, "color": _GREEN})
        labels.keep_clear(shapely.points([start + share * step for share in (0.2, 0.5, 0.8)]))


def shelters(report: ReportContents, advice: Advice, canvas: Canvas, labels: Labels) -> list[Label]:
    points = canvas.on_paper(np.array([shapely.Point(row["location"]) for row in advice["shelters"]], dtype=object))
    key = report.say("report.legend.shelter")
    canvas.markers(points, key, marker="^", markersize=8, color=_GREEN, mec="white", mew=0.5, zorder=17)
    labels.keep_clear(points)
    return [
        ([report.say("report.map.shelter", number=number)], point, _GREEN) for number, point in enumerate(points, 1)
    ]


def sources_and_receptors(report: ReportContents, canvas: Canvas, labels: Labels) -> list[Label]:
    site, say = report.result.site, report.say
    for line in report.lines.values():
        _line(report, line, canvas)
    frames = source_points(site)
    receptors = {id_: row["location"] for id_, row in report.result.summary["receptors"].items()}
    wanted: list[Label] = []
    for places, key, marker, colour in (
        ({id_: (at.lon, at.lat) for id_, at in frames.items()}, "report.legend.source", "o", BLUE),
        (receptors, "heading.receptor", "D", "black"),
    ):
        points = canvas.on_paper(np.array([shapely.Point(at) for at in places.values()], dtype=object))
        canvas.markers(points, say(key), marker=marker, markersize=5, color=colour, mec="white", mew=0.5, zorder=20)
        labels.keep_clear(points, 1)
        wanted += [([shorten(id_, 24)], point, colour) for id_, point in zip(places, points, strict=True)]
    return wanted


def _line(report: ReportContents, line: SourceLine, canvas: Canvas) -> None:
    drawn = canvas.on_paper(shapely.linestrings(*line.polyline.at(line.polyline.marks)))
    canvas.lines(drawn, report.say(f"report.legend.{line.kind}"), color=BLUE, linewidth=1.2, zorder=12)


def write(labels: Labels, *groups: list[Label]) -> None:
    for group in groups:
        for texts, point, colour in group[:_MOST_LABELS]:
            any(labels.add(text, point, color=colour, fontsize=6.5) for text in texts)
