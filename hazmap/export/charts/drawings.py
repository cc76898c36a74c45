"""The charts of wind and risk. Each function returns None where the result has nothing to show."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import shapely
from matplotlib.axes import Axes
from matplotlib.colors import LogNorm
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import FuncFormatter, MaxNLocator

from hazmap.consequences.totals import FnPoint
from hazmap.export.charts.axes import BLUE, GREY, RED, new_chart, tick_numbers, tick_rates, whole_decades
from hazmap.export.plain_text import shorten
from hazmap.export.web_map.colours import ISOLINES
from hazmap.fire_safety.verdicts import LIMITS
from hazmap.risk.deaths import SOCIETAL_DEATHS
from hazmap.site.marks import source_lines, source_points
from hazmap.study.result import Result
from hazmap.text.phrases import Phrases

_SPEED_BANDS_M_S = (2.0, 4.0, 6.0)
_SPEED_COLOURS = ("#c6dbef", "#6baed6", "#2171b5", "#08306b")
_MOST_BARS, _MOST_PANELS = 10, 6
_LONGEST_NAME = 40


def rose(result: Result, say: Phrases) -> Figure | None:
    climate = result.summary["climate"]
    if climate["rose"] is None:
        return None
    points = [point for point in climate["rose"] if point != "calm"]
    by_band = np.zeros((len(_SPEED_COLOURS), len(points)))
    for row in climate["classes"]:
        if row["rose"]:
            by_band[np.searchsorted(_SPEED_BANDS_M_S, row["wind_speed_m_s"])] += row["share"] * np.array(
                list(row["rose"].values())
            )
    figure = Figure((7, 5.6), layout="constrained")
    axes: Any = figure.add_subplot(projection="polar", theta_offset=np.pi / 2, theta_direction=-1)
    angles, bounds = np.linspace(0, 2 * np.pi, len(points), endpoint=False), (0.0, *_SPEED_BANDS_M_S, None)
    for band, (shares, colour) in enumerate(zip(by_band, _SPEED_COLOURS, strict=True)):
        label = say(
            "chart.speeds" if bounds[band + 1] else "chart.speeds_above", low=bounds[band], high=bounds[band + 1]
        )
        if shares.any():
            axes.bar(angles, shares, 5.6 / len(points), by_band[:band].sum(axis=0), color=colour, label=label)
    axes.set_xticks(angles, [point.translate(str.maketrans("NESW", say("chart.compass"))) for point in points])
    axes.yaxis.set_major_formatter(FuncFormatter(lambda share, _: say.percent(share)))
    axes.yaxis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10]))
    axes.tick_params(axis="y", labelsize=8, colors=GREY)
    # The scale stands over the bars, between the two shortest neighbours.
    axes.set_axisbelow(False)
    lengths = by_band.sum(axis=0)
    axes.set_rlabel_position((np.maximum(lengths, np.roll(lengths, -1)).argmin() + 0.5) * 360 / len(points))
    axes.set_title(say("chart.rose", calm=say.percent(climate["rose"]["calm"])))
    if by_band.any():
        figure.legend(loc="outside right lower", title=say("chart.class_speed"))
    return figure


def fn(result: Result, say: Phrases) -> Figure | None:
    risk = result.summary["risk"]
    if not risk["fn"]:
        return None
    figure, axes = _fn_axes(say("chart.fn"), say)
    _fn_curve(axes, risk["fn"], say("chart.everyone"), color=BLUE, linewidth=2.2)
    for (name, group), style in zip(
        risk["groups"].items() if len(risk["groups"]) > 1 else (), ("--", ":"), strict=False
    ):
        _fn_curve(axes, group["fn"] or [], say(f"group.{name}"), color=GREY, linestyle=style)
    # The limits are those of fire risk, and say nothing of a toxic cloud or a flood.
    limits = LIMITS["societal"] if result.summary["fire_safety"] else ()
    for limit, key, face in zip(limits, ("normal_limit", "relaxed_limit"), (RED, "white"), strict=False):
        axes.plot(
            SOCIETAL_DEATHS,
            limit,
            "D",
            color=RED,
            markerfacecolor=face,
            label=say(f"chart.{key}", limit=say.rate(limit)),
        )
    _frame_fn(axes)
    figure.legend(loc="outside lower center", ncols=2)
    return figure


def monte_carlo(result: Result, say: Phrases) -> Figure | None:
    trials = result.summary["monte_carlo"]
    if not (trials and trials["fn"]):
        return None
    figure, axes = _fn_axes(say("chart.monte_carlo"), say)
    _fn_curve(axes, trials["fn"], say("chart.trials", count=say.number(trials["trials"])), color=RED, linewidth=2)
    _fn_curve(axes, result.summary["risk"]["fn"] or [], say("chart.direct"), color=BLUE)
    _frame_fn(axes)
    axes.legend()
    return figure


def ranking(result: Result, say: Phrases) -> Figure | None:
    """The scenarios behind the collective risk, and behind the risk at the most exposed receptors."""
    receptors = sorted(result.summary["receptors"].items(), key=lambda pair: -pair[1]["risk_per_year"])
    named = [
        (say("heading.collective"), result.summary["risk"]["ranking"]),
        *((id_, row["ranking"]) for id_, row in receptors),
    ]
    if not (panels := [(title, rows[:_MOST_BARS]) for title, rows in named if rows][:_MOST_PANELS]):
        return None
    heights = [len(rows) + 1 for _, rows in panels]
    figure = Figure((8, 0.32 * sum(heights) + 0.55 * len(panels) + 0.4), layout="constrained")
    figure.suptitle(say("chart.ranking"), fontweight="bold")
    for axes, (title, rows) in zip(
        figure.subplots(len(panels), squeeze=False, height_ratios=heights)[:, 0], panels, strict=True
    ):
        bars = axes.barh(range(len(rows)), [row["share"] for row in rows], color=BLUE)
        axes.bar_label(
            bars, [f"{say.percent(row['share'])}; {say.per_year(row['risk_per_year'])}" for row in rows], padding=4
        )
        axes.set_yticks(range(len(rows)), [shorten(row["scenario"], _LONGEST_NAME) for row in rows])
        axes.set(xlim=(0, 1.5), xticks=[], ylim=(len(rows) - 0.4, -0.6))
        axes.spines["bottom"].set_visible(False)
        axes.set_title(shorten(title, _LONGEST_NAME), loc="left", fontsize=10)
    return figure


def transects(result: Result, say: Phrases) -> Figure | None:
    lines = {id_: row for id_, row in result.summary["transects"].items() if max(row["risk_per_year"]) > 0}
    if not lines:
        return None
    figure, axes = new_chart(say("chart.transects"), say("chart.along"), say("heading.risk_per_year"), say)
    drawn = [
        axes.plot(np.array(row["distance_m"]) / 1000, row["risk_per_year"], linewidth=2)[0] for row in lines.values()
    ]
    axes.set_yscale("log")
    tick_rates(say, axes.yaxis)
    highest = max(max(row["risk_per_year"]) for row in lines.values())
    axes.set_ylim(min(min(ISOLINES), highest / 10) / 2, highest * 3)
    axes.legend(drawn, [shorten(id_, _LONGEST_NAME) for id_ in lines])
    return figure


def routes(result: Result, say: Phrases) -> Figure | None:
    found = [(id_, row, worst) for id_, row in result.summary["routes"].items() if (worst := row["worst_kilometre"])]
    if not (found := found[:_MOST_PANELS]):
        return None
    figure = Figure((8, 3 * len(found) + 0.4), layout="constrained")
    for axes, (id_, row, worst) in zip(figure.subplots(len(found), squeeze=False)[:, 0], found, strict=True):
        edges = [0.0, *(stretch["to_km"] for stretch in row["kilometres"])]
        axes.stairs([stretch["collective_per_year"] for stretch in row["kilometres"]], edges, fill=True, color=BLUE)
        label = say("route.worst", start=round(worst["from_km"], 2), end=round(worst["to_km"], 2))
        axes.plot(
            [worst["from_km"], worst["to_km"]], [worst["collective_per_year"]] * 2, color=RED, linewidth=3, label=label
        )
        axes.set(
            title=say("chart.route", route=shorten(id_, _LONGEST_NAME)),
            xlabel=say("chart.along"),
            ylabel=say("chart.deaths_per_km"),
        )
        tick_numbers(say, axes.xaxis)
        tick_rates(say, axes.yaxis)
        axes.set_ylim(0, worst["collective_per_year"] * 1.25)
        axes.legend(loc="upper right")
    return figure


def collective_risk(result: Result, say: Phrases) -> Figure | None:
    raster = result.collective_risk
    if not (top := float(raster.values.max())):
        return None
    figure, axes = new_chart(
        say("chart.collective", cell=say.distance(raster.cell_m)), say("chart.east"), say("chart.north"), say
    )
    height, width = np.array(raster.values.shape) * raster.cell_m
    extent = (
        raster.west_m / 1000,
        (raster.west_m + width) / 1000,
        (raster.north_m - height) / 1000,
        raster.north_m / 1000,
    )
    shown = np.ma.masked_less(raster.values, top / 1000)
    image = axes.imshow(shown, "magma_r", LogNorm(top / 1000, top), extent=extent, zorder=2)
    # Frame the cells that show and the point sources, and not all the empty ground within reach.
    rows, columns = np.nonzero(~np.ma.getmaskarray(shown))
    image.sticky_edges.x.clear()
    image.sticky_edges.y.clear()
    axes.ignore_existing_data_limits = True
    for side in (0, 1):
        corners = raster.west_m + (columns + side) * raster.cell_m, raster.north_m - (rows + side) * raster.cell_m
        axes.update_datalim(np.column_stack(corners) / 1000)
    axes.set_aspect("equal", "datalim")
    axes.autoscale()
    tick_rates(say, figure.colorbar(image, label=say("chart.deaths_per_cell")).ax.yaxis)
    for line in source_lines(result.site).values():
        east, north = shapely.get_coordinates(line.polyline.line_in(raster.frame)).T / 1000
        axes.add_artist(Line2D(east, north, color=BLUE, zorder=3))
    for at in source_points(result.site).values():
        axes.plot(
            *np.array(raster.frame.from_lonlat(np.array([at.lon]), np.array([at.lat]))) / 1000,
            "o",
            color=BLUE,
            zorder=3,
        )
    return figure


def _fn_axes(title: str, say: Phrases) -> tuple[Figure, Axes]:
    figure, axes = new_chart(title, say("chart.n"), say("chart.f"), say)
    axes.set(xscale="log", yscale="log")
    tick_rates(say, axes.xaxis, axes.yaxis)
    return figure, axes


def _frame_fn(axes: Axes) -> None:
    (_, least), (deaths, most) = axes.dataLim.get_points()
    axes.set(xlim=(0.9, max(1.2 * deaths, 12)), ylim=whole_decades(least, 1.1 * most))


def _fn_curve(axes: Axes, points: Sequence[FnPoint], label: str, **style: Any) -> None:
    """Each point is the end of its step, so the frequency holds back to the point before it."""
    if points:
        deaths, frequencies = [point["deaths"] for point in points], [point["frequency_per_year"] for point in points]
        axes.step([*deaths, deaths[-1]], [*frequencies, frequencies[-1] / 2], where="pre", label=label, **style)
