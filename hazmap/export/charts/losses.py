"""The F-G curve: how often a loss of G or more happens."""

from matplotlib.figure import Figure

from hazmap.export.charts.axes import BLUE, tick_rates
from hazmap.study.result import Result
from hazmap.text.phrases import Phrases


def fg(result: Result, say: Phrases) -> Figure | None:
    losses = result.summary["losses"]
    if not (losses and losses["fg"]):
        return None
    millions = [point["loss_rub"] / 1e6 for point in losses["fg"]]
    rates = [point["frequency_per_year"] for point in losses["fg"]]
    figure = Figure((7, 4.4), layout="constrained")
    axes = figure.add_subplot(xscale="log", yscale="log", xlabel=say("losses.g"), ylabel=say("losses.f"))
    axes.set_title(say("losses.fg_partial" if losses["partial"] else "losses.fg"))
    left, floor = millions[0] / 100, rates[-1] / 10
    axes.step([left, *millions, millions[-1]], [rates[0], *rates, floor], where="pre", color=BLUE, linewidth=2.2)
    axes.set(xlim=(left, millions[-1] * 3), ylim=(floor, rates[0] * 3))
    axes.grid(alpha=0.3)
    tick_rates(say, axes.xaxis, axes.yaxis)
    return figure
