"""Fire statistics: the districts shaded by risk, and the risks year by year."""

import numpy as np
import shapely
from matplotlib.figure import Figure
from matplotlib.patches import Patch, PathPatch
from matplotlib.path import Path
from matplotlib.ticker import FuncFormatter, MaxNLocator

from hazmap.export.charts.axes import tick_rates
from hazmap.export.fire_shading import MEASURES, mapped_districts, shade
from hazmap.export.plain_text import shorten
from hazmap.geo.frame import Frame
from hazmap.study.result import Result
from hazmap.text.phrases import Phrases

_MOST_NAMED = 20
_MOST_LINES = 9


def fire_map(result: Result, say: Phrases) -> Figure | None:
    if not (rows := mapped_districts(result)):
        return None
    names, shapes, entries = zip(*rows, strict=True)
    lon, lat = shapely.get_coordinates(shapely.point_on_surface(shapes)).T
    frame = Frame.amid(lon, lat)
    outlines, middles = [_outline(shape, frame) for shape in shapes], np.column_stack(frame.from_lonlat(lon, lat))
    figure = Figure((9, 4.6), layout="constrained")
    for axes, measure in zip(figure.subplots(1, len(MEASURES)), MEASURES, strict=True):
        shading = shade(list(entries), measure, say)
        for outline, colour in zip(outlines, shading.colours, strict=True):
            axes.add_patch(PathPatch(outline, facecolor=colour, edgecolor="#4b5563", linewidth=0.6))
        for name, (x, y) in zip(names, middles, strict=True) if len(names) <= _MOST_NAMED else ():
            backing = {"facecolor": "white", "alpha": 0.75, "linewidth": 0, "pad": 1}
            axes.text(x, y, shorten(name, 24), ha="center", va="center", fontsize=7, bbox=backing)
        axes.autoscale_view()
        axes.set_aspect("equal")
        axes.set_axis_off()
        axes.set_title(shading.title, fontsize=9)
        swatches = [Patch(facecolor=colour, label=label) for colour, label in shading.legend]
        axes.legend(handles=swatches, loc="upper center", bbox_to_anchor=(0.5, 0), fontsize=8)
    return figure


def fire_trend(result: Result, say: Phrases) -> Figure | None:
    if not (found := result.summary["fire_statistics"]):
        return None
    worst = sorted(found["districts"].items(), key=lambda pair: -(pair[1]["death_risk_per_year"] or 0))
    series = [(shorten(name, 40), entry["years"], "") for name, entry in worst if len(entry["years"]) > 1][:_MOST_LINES]
    if len(worst) > 1 and len(found["years"]) > 1:
        series.append((say("fires.all"), found["years"], "k"))
    if not series:
        return None
    figure = Figure((8, 7), layout="constrained")
    panels = figure.subplots(len(MEASURES), sharex=True)
    for axes, measure in zip(panels, MEASURES, strict=True):
        for _, rows, colour in series:
            risks = np.array([row[measure] for row in rows], dtype=float)
            axes.plot([row["year"] for row in rows], risks, f"{colour}o-", markersize=3, linewidth=2.2 if colour else 1)
        axes.set_title(say(f"report.column.{measure}"), fontsize=10)
        axes.set_ylim(0, 1.08 * axes.get_ylim()[1])
        axes.grid(True)
        axes.xaxis.set_major_locator(MaxNLocator(integer=True))
        axes.xaxis.set_major_formatter(FuncFormatter(lambda year, _: f"{year:.0f}"))
        tick_rates(say, axes.yaxis)
    figure.legend(panels[0].lines, [name for name, *_ in series], loc="outside lower center", ncols=3)
    return figure


def _outline(shape: shapely.Geometry, frame: Frame) -> Path:
    # Holes are left unfilled only if they wind against their shell.
    polygons = [shapely.geometry.polygon.orient(part) for part in shapely.get_parts(shape) if part.area]
    rings = (shapely.get_coordinates(ring) for ring in shapely.get_rings(polygons))
    return Path.make_compound_path(*(Path(np.column_stack(frame.from_lonlat(*ring.T)), closed=True) for ring in rings))
