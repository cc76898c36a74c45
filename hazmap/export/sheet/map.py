"""The sheet's map: the zone and the fronts on the street map, with the facilities and posts that the tables list."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import shapely
from matplotlib.colors import to_rgba

from hazmap.consequences.surroundings import Surroundings
from hazmap.export.charts.axes import BLUE, RED
from hazmap.export.charts.files import chart_style
from hazmap.export.report.figures import png_of
from hazmap.export.report.maps.backdrop import Backdrop
from hazmap.export.report.maps.canvas import Canvas
from hazmap.export.report.maps.furniture import north_and_wind, side_panel
from hazmap.export.report.maps.labels import Labels
from hazmap.export.report.paper import Size
from hazmap.export.sheet.blocks import PAGE
from hazmap.export.web_map.colours import zone_styles
from hazmap.inputs.watching import InputStates
from hazmap.site.schema import Site
from hazmap.study.incident.layout import SituationSummary
from hazmap.study.incident.situation import Situation
from hazmap.text.language import Language
from hazmap.text.phrases import Phrases

_FRONT, _NOW = "#1e3a8a", "#c2410c"
_CLOSE_UP_RATIO, _CROWD, _OVERVIEW_MM = 3.0, 5, 30
_LABEL_GAPS_MM = (1.2, 4.0, 7.5)


@dataclass(frozen=True)
class _Mapped:
    site: Site
    surroundings: Surroundings
    lang: Language
    summary: SituationSummary
    input_states: InputStates


def draw_map(
    situation: Situation,
    summary: SituationSummary,
    say: Phrases,
    *,
    height_mm: int,
    facilities: int,
    posts: int,
    scale: int | None,
) -> bytes:
    """Number so many of the facilities and of the posts. Without `scale`, take the largest that shows them."""
    source = shapely.Point(summary["location"])
    reached = _points(summary["facilities"] or [])
    manned = _points((summary["posts"] or [])[:posts])
    close_up = None if scale else _close_up(situation, source, reached[:facilities])
    shown = [close_up] if close_up else [source, *reached[:facilities], *manned, *filter(None, [situation.ground])]
    with chart_style():
        subject = np.array(shown, dtype=object)
        canvas = Canvas(Size(PAGE.text_width, height_mm), subject, scale, situation.accident.frame)
        labels, wind = Labels(canvas), summary["winds"][-1]
        has_arrow = wind["wind_from_deg"] is not None and wind["wind_speed_m_s"] > 0.5 and summary["hazard"] != "flood"
        north_and_wind(canvas, labels, (wind["wind_from_deg"] or 0) + 180 if has_arrow else None, say)
        backdrop = Backdrop(_Mapped(situation.site, situation.around, say.lang, summary, {}))
        backdrop.keep_credit_clear(canvas, labels)
        ground, cordon = canvas.on_paper(situation.ground), canvas.on_paper(situation.cordon)
        is_cut = ground is not None and not canvas.window.covers(shapely.envelope(ground))
        if is_cut:
            box = _free_corner(canvas, canvas.on_paper(np.array([source, *reached[:facilities], *manned])))
            labels.taken.append(box.buffer(1).bounds)
            _overview(canvas, box, cordon, ground, canvas.on_paper(manned), say)
        _zones(canvas, situation, summary, say)
        if cordon is not None:
            edge = {"color": "black", "linewidth": 0.9, "linestyle": "dotted", "zorder": 9}
            canvas.lines(cordon.boundary, say("sheet.legend.cordon"), **edge)
        lines = _fronts(canvas, situation, summary, say)
        at = canvas.on_paper(source)
        canvas.markers(at, say("sheet.legend.source"), marker="*", color=BLUE, mec="white", ms=13, mew=0.7, zorder=20)
        labels.keep_clear(at, 2)
        _numbered(canvas, labels, canvas.on_paper(reached), facilities, canvas.on_paper(manned), say)
        for text, line, colour in lines:
            labels.along(text, line, fontweight="bold", color=colour)
        backdrop.draw(canvas)
        backdrop.name_districts(canvas, labels)
        notes = [say("sheet.legend.close_up")] if is_cut and not canvas.is_cut else []
        side_panel(canvas, "", notes, None, say)
        return png_of(canvas.figure)


def _points(rows: list[Any]) -> Any:
    return shapely.points(np.array([row["location"] for row in rows]).reshape(-1, 2))


def _close_up(situation: Situation, source: shapely.Geometry, numbered: Any) -> shapely.Geometry | None:
    """Return the part of a zone to show, if the whole would shrink the town or its numbered facilities to a speck."""
    ground, town, frame = situation.ground, situation.around.town, situation.accident.frame
    if ground is None:
        return None
    parts = []
    if len(numbered) >= _CROWD:
        # The first minutes of a cloud's path keep some of the town in view round a tight cluster.
        parts.append([source, *numbered, frame.circle(min(situation.reach_m / 10, 1000))])
    if town and town.coverage and not (mapped := ground & town.coverage).is_empty:
        parts.append([source, *numbered, mapped])
    shapes = np.array([ground, *map(shapely.GeometryCollection, parts)])
    whole, *radii = shapely.minimum_bounding_radius(frame.localise(shapes))
    return next(
        (part for part, radius in zip(shapes[1:], radii, strict=True) if whole > _CLOSE_UP_RATIO * radius), None
    )


def _free_corner(canvas: Canvas, marks: Any) -> shapely.Geometry:
    """Return the square that hides the fewest marks. The north arrow has the fourth corner."""
    right, top = canvas.width - _OVERVIEW_MM - 2, canvas.height - _OVERVIEW_MM - 2
    boxes = (shapely.box(x, y, x + _OVERVIEW_MM, y + _OVERVIEW_MM) for x, y in ((right, top), (2, 6), (right, 6)))
    return min(boxes, key=lambda box: int(shapely.dwithin(box, marks, 3).sum()))


def _overview(canvas: Canvas, box: Any, cordon: Any, ground: Any, posts: Any, say: Phrases) -> None:
    """Draw the whole zone in a corner, with the map's own frame on it."""
    left, bottom, _, top = box.bounds
    low, high = np.reshape(shapely.total_bounds([cordon, canvas.window]), (2, 2))
    factor, middle = (_OVERVIEW_MM - 7) / (high - low).max(), np.array([left, bottom - 1.5]) + _OVERVIEW_MM / 2

    def shrunk(shapes: Any) -> Any:
        return shapely.transform(shapes, lambda points: (points - (low + high) / 2) * factor + middle)

    canvas.areas(box, facecolor="white", edgecolor="#888888", linewidth=0.4, zorder=40)
    canvas.areas(shrunk(ground), facecolor="#fef3b0", edgecolor=BLUE, linewidth=0.6, zorder=41)
    canvas.areas(shrunk(canvas.window), facecolor="none", edgecolor="black", linewidth=0.7, zorder=42)
    canvas.markers(shrunk(posts), marker="x", ms=2.5, mew=0.7, color="black", zorder=43)
    canvas.axes.text(middle[0], top - 0.7, say("sheet.legend.overview"), ha="center", va="top", size=6.5, zorder=43)


def _zones(canvas: Canvas, situation: Situation, summary: SituationSummary, say: Phrases) -> None:
    """Fills are faint, so that streets can be read through them."""
    inner = shapely.Polygon()
    styles = zone_styles([zone.name for zone in situation.zones])
    for zone, row, style in zip(situation.zones, summary["zones"], styles, strict=True):
        ground = shapely.make_valid(canvas.on_paper(zone.geometry), method="structure")
        key = say("sheet.legend.zone", title=row["title"], people=row["people_text"])
        if style.get("dashed"):
            canvas.lines(ground.boundary, key, color=style["line"], linewidth=0.8, linestyle="dashdot", zorder=9)
            continue
        look: dict[str, Any] = {"facecolor": to_rgba(style["fill"], min(style["opacity"] * 0.7, 0.26))}
        canvas.areas(ground.difference(inner), linewidth=0, zorder=6, **look)
        canvas.areas(ground, facecolor="none", edgecolor=style["line"], linewidth=1, zorder=8)
        canvas.key(key, "area", {**look, "edgecolor": style["line"], "linewidth": 1})
        inner = inner.union(ground)


def _fronts(
    canvas: Canvas, situation: Situation, summary: SituationSummary, say: Phrases
) -> list[tuple[str, shapely.Geometry, str]]:
    """Draw each front where it stands inside the zone. Return the lines that want a label, the present one first."""
    lines: list[tuple[str, shapely.Geometry, str]] = []
    for front, row in zip(situation.fronts, summary["fronts"], strict=True):
        inside = shapely.make_valid(canvas.on_paper(situation.ground), method="structure").buffer(-0.3)
        line = shapely.line_merge(canvas.on_paper(front.geometry).boundary.intersection(inside))
        if front.is_now:
            canvas.lines(line, say("sheet.legend.now"), color=_NOW, linewidth=1.8, zorder=11)
            lines.insert(0, (row["clock"], line, _NOW))
        else:
            canvas.lines(line, say("sheet.legend.front"), color=_FRONT, linewidth=1.1, linestyle="dashed", zorder=11)
            lines.append((row["clock"], line, _FRONT))
    return [(text, shapely.line_merge(line & canvas.window), colour) for text, line, colour in lines if line.length]


def _numbered(canvas: Canvas, labels: Labels, facilities: Any, listed: int, posts: Any, say: Phrases) -> None:
    square = {"marker": "s", "mec": "black", "mew": 0.5, "color": RED}
    canvas.markers(facilities[:listed], say("sheet.legend.facility"), ms=4.5, zorder=16, **square)
    canvas.markers(facilities[listed:], say("sheet.legend.unlisted"), ms=2.5, zorder=15, **square | {"color": "white"})
    canvas.markers(posts, say("sheet.legend.post"), marker="X", ms=7, color="black", mec="white", mew=0.5, zorder=42)
    labels.keep_clear(np.concatenate([facilities[:listed], posts]), 1)
    wanted = [(str(number), point, RED) for number, point in enumerate(facilities[:listed], 1)]
    wanted += [(say("situation.post_label", number=number), point, "black") for number, point in enumerate(posts, 1)]
    for text, point, colour in wanted:
        # In a crowd a number stands farther off, and a line ties it to its mark.
        gap_mm = next(
            (gap for gap in _LABEL_GAPS_MM if labels.add(text, point, gap_mm=gap, color=colour, weight="bold")), 0
        )
        if gap_mm > _LABEL_GAPS_MM[0]:
            tie = shapely.shortest_line(point, shapely.box(*labels.taken[-1]))
            canvas.lines(tie, color=colour, linewidth=0.5, zorder=14)
