"""Concentration against time at the receptors."""

import textwrap

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patheffects import withStroke

from hazmap.export.charts.axes import GREY, RED, tick_numbers, tick_rates, whole_decades
from hazmap.export.plain_text import shorten
from hazmap.export.web_map.colours import level_colour
from hazmap.study.result import Result
from hazmap.study.summary.layout import CloudHistory, Summary
from hazmap.text.phrases import Phrases

_MOST_PANELS = 4
_LONGEST_NAME, _LONGEST_LINE = 45, 115


def reached_receptors(summary: Summary) -> list[tuple[str, list[CloudHistory]]]:
    """Return the receptors that a cloud reaches, the worst hit first."""

    def harm(id_: str, worst: CloudHistory) -> tuple[float, float]:
        effects = summary["receptors"][id_]["effects"][worst["scenario"]]
        return round(effects["lethality"] or 0, 4), effects["dose_mg_min_m3"] or 0

    reached = [(id_, clouds) for id_, row in summary["receptors"].items() if (clouds := row.get("clouds"))]
    return sorted(reached, key=lambda pair: harm(pair[0], pair[1][0]), reverse=True)


def concentration(result: Result, say: Phrases) -> Figure | None:
    if not (reached := reached_receptors(result.summary)):
        return None
    shown = reached[:_MOST_PANELS]
    figure = Figure((8, 2.75 * len(shown) + 0.9), layout="constrained")
    title = say("cloud.title")
    if len(shown) < len(reached):
        title += "\n" + say("cloud.worst_receptors", shown=len(shown), count=len(reached))
    figure.suptitle(title, fontweight="bold")
    for axes, (id_, clouds) in zip(figure.subplots(len(shown), squeeze=False)[:, 0], shown, strict=True):
        worst = clouds[0]
        names = id_, worst["scenario"], result.summary["scenarios"][worst["scenario"]]["label"]
        heading = "{} — {}: {}".format(*(shorten(name, _LONGEST_NAME) for name in names))
        axes.set_title(textwrap.fill(heading, 85), loc="left", fontsize=10)
        _panel(axes, clouds, say)
    entries = {
        label: line for axes in figure.axes for line, label in zip(*axes.get_legend_handles_labels(), strict=True)
    }
    figure.legend(entries.values(), entries, loc="outside lower center", ncols=3)
    return figure


def _panel(axes: Axes, clouds: list[CloudHistory], say: Phrases) -> None:
    worst, *others = clouds
    minutes = np.array(worst["time_s"]) / 60
    # The levels that are marked would not hold for another gas.
    alike = [cloud for cloud in others if cloud["levels"] == worst["levels"]]
    for cloud in alike:
        times = np.array(cloud["time_s"]) / 60
        axes.plot(times, cloud["outdoors_mg_m3"], color="#b6bec8", linewidth=0.8, label=say("cloud.others"))
    axes.plot(minutes, worst["outdoors_mg_m3"], color=RED, linewidth=2, label=say("cloud.outdoors"))
    axes.plot(minutes, worst["indoors_mg_m3"], "--", color="black", linewidth=1.6, label=say("cloud.indoors"))
    levels = [level["level_mg_m3"] for level in worst["levels"]]
    for rank, level in enumerate(worst["levels"]):
        colour = level_colour(rank, len(levels))
        axes.axhline(level["level_mg_m3"], color=colour, linewidth=1, linestyle=":")
        axes.annotate(
            level["title"],
            (1, level["level_mg_m3"]),
            (0, 1),
            xycoords=axes.get_yaxis_transform(),
            textcoords="offset points",
            ha="right",
            va="bottom",
            color=colour,
            fontsize=7,
            path_effects=[withStroke(linewidth=2.5, foreground="white")],
        )
    highest = max(*levels, 0, *(max(cloud["outdoors_mg_m3"]) for cloud in (worst, *alike)))
    lowest = min([*levels, max(worst["indoors_mg_m3"]) or highest])
    axes.set(yscale="log", ylim=whole_decades(lowest / 2, 1.5 * highest), ylabel=say("cloud.axis.concentration"))
    axes.set(xlim=(0, minutes[-1]), xlabel=say("cloud.axis.minutes"))
    axes.grid(True)
    tick_numbers(say, axes.xaxis)
    tick_rates(say, axes.yaxis)
    # A chart is often copied on its own, so what it assumes is drawn on the chart itself.
    note = textwrap.fill(worst["note"], _LONGEST_LINE)
    axes.annotate(note, (0, 0), (0, -34), "axes fraction", "offset points", va="top", color=GREY, fontsize=7.5)
