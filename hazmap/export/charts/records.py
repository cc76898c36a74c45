"""Failure logs beside the laws fitted to them."""

import textwrap

from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from hazmap.export.charts.axes import BLUE, RED, tick_numbers
from hazmap.export.plain_text import shorten
from hazmap.study.result import Result
from hazmap.text.phrases import Phrases

_MOST_PANELS = 6
_LINES = {"exponential": (BLUE, "-"), "weibull": (RED, "--"), "normal": ("#1b7837", ":")}


def failure_fits(result: Result, say: Phrases) -> Figure | None:
    found = result.summary["records"]
    logs = [(id_, log) for id_, log in found["failure_logs"].items() if log["fits"]][:_MOST_PANELS] if found else []
    if not logs:
        return None
    columns = 1 if len(logs) < 3 else 2
    rows = -(-len(logs) // columns)
    figure = Figure((8, 0.4 + 3.1 * rows), layout="constrained")
    for number, (id_, log) in enumerate(logs, 1):
        axes = figure.add_subplot(rows, columns, number)
        hours, shares = [0, *(p["hours"] for p in log["observed"])], [1, *(p["no_failure"] for p in log["observed"])]
        style = "o" if log["groups"] else "-"
        axes.plot(hours, shares, style, drawstyle="steps-post", color="#1f2933", label=say("records.observed"))
        for law, fit in log["fits"].items():
            colour, style = _LINES[law]
            test = "" if fit["p_value"] is None else f", p = {say.number(fit['p_value'], 2)}"
            hours, shares = [p["hours"] for p in fit["curve"]], [p["no_failure"] for p in fit["curve"]]
            axes.plot(hours, shares, style, color=colour, label=say(f"records.law.{law}") + test)
        axes.set(xlabel=say("report.column.log_hours"), ylabel=say("records.survival_axis"), xlim=(0, None))
        axes.set(title=textwrap.fill(shorten(id_, 80), 80 // columns), ylim=(0, 1.03))
        axes.grid(True)
        axes.legend(fontsize=8)
        axes.xaxis.set_major_locator(MaxNLocator(8 // columns))
        tick_numbers(say, axes.xaxis, axes.yaxis)
    return figure
