"""The hazard register as a chart: frequency against severity."""

import numpy as np
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from hazmap.export.charts.axes import BLUE, GREY, RED, new_chart, tick_rates, whole_decades
from hazmap.export.plain_text import shorten
from hazmap.study.result import Result
from hazmap.text.phrases import Phrases

ROMAN = ("I", "II", "III", "IV")
# The unit of the horizontal axis is the width of one letter of a label.
_WIDTH, _DOT_AT, _LABEL_AT = 110, 4, 7


def register(result: Result, say: Phrases) -> Figure | None:
    """A scenario that lacks a frequency or a class cannot be placed, and is counted under the chart."""
    rows = plan["register"] if (plan := result.summary["plan"]) else []
    points: dict[tuple[int, float], list[str]] = {}
    for row in rows:
        if row["hazard_class"] and row["frequency_per_year"]:
            points.setdefault((row["hazard_class"] - 1, row["frequency_per_year"]), []).append(row["scenario"])
    if not points:
        return None
    label = say("chart.severity")
    if missing := len(rows) - sum(map(len, points.values())):
        label += "\n" + say("chart.not_plotted", count=missing)
    figure, axes = new_chart(say("chart.register"), label, say("chart.frequency"), say)
    columns, frequencies = zip(*points, strict=True)
    low, high = whole_decades(min(frequencies) / 1.25, max(frequencies) * 1.25)
    axes.set(yscale="log", xlim=(0, _WIDTH), ylim=(low, high))
    tick_rates(say, axes.yaxis)
    # A severity class with no scenarios gets a narrow column, which leaves more room for labels.
    shares = np.array([4 if column in columns else 1 for column in range(len(ROMAN))])
    widths = _WIDTH * shares / shares.sum()
    lefts = np.cumsum(widths) - widths
    axes.set_xticks(lefts + _DOT_AT, ROMAN)
    axes.grid(False, axis="x")
    for column, (left, width) in enumerate(zip(lefts, widths, strict=True)):
        axes.axvspan(left, left + width, color=RED, alpha=0.05 * column, linewidth=0)
    axes.plot(lefts[list(columns)] + _DOT_AT, frequencies, "o", color=BLUE, markeredgecolor="white")
    decades = np.log10(high / low)
    lowest_label: dict[int, float] = {}
    for (column, frequency), ids in sorted(points.items(), reverse=True):
        height = np.log10(frequency) / decades
        # Move a label down to clear its neighbours, but not so far that its leader line is hard to follow.
        if height - (free := min(height, lowest_label.get(column, np.inf) - 0.035)) < 0.1:
            lowest_label[column] = free
            text = shorten(ids[0], int(widths[column]) - _LABEL_AT) + (f" +{len(ids) - 1}" if ids[1:] else "")
            x, y = lefts[column] + _LABEL_AT, 10 ** (free * decades)
            axes.add_artist(Line2D([lefts[column] + _DOT_AT, x], [frequency, y], color=GREY, linewidth=0.5))
            axes.text(x, y, text, fontsize=7.5, va="center")
    return figure
