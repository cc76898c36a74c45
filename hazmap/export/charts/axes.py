"""What the charts share: their colours, and axes numbered in the reader's language."""

import math

from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, NullFormatter

from hazmap.text.phrases import Phrases

BLUE, RED, GREY = "#1d4ed8", "#b2182b", "#566170"


def new_chart(title: str, x_label: str, y_label: str, say: Phrases) -> tuple[Figure, Axes]:
    figure = Figure((8, 5.4), layout="constrained")
    axes = figure.add_subplot(title=title, xlabel=x_label, ylabel=y_label)
    axes.grid(True)
    tick_numbers(say, axes.xaxis, axes.yaxis)
    return figure, axes


def tick_numbers(say: Phrases, *axes: Axis) -> None:
    for axis in axes:
        axis.set_major_formatter(FuncFormatter(lambda value, _: say.number(round(value, 9))))


def tick_rates(say: Phrases, *axes: Axis) -> None:
    """Label the ticks as frequencies. Call this after setting the scale, since that resets the labels."""
    for axis in axes:
        axis.set_major_formatter(FuncFormatter(lambda value, _: say.rate(value)))
        axis.set_minor_formatter(NullFormatter())


def whole_decades(low: float, high: float) -> tuple[float, float]:
    """Widen the limits of a logarithmic axis, which has numbers only at the powers of ten.

    >>> whole_decades(30, 60)
    (10.0, 100.0)
    """
    return 10.0 ** math.floor(math.log10(low)), 10.0 ** math.ceil(math.log10(high))
