"""A dam-break wave along its river."""

import numpy as np
from matplotlib.figure import Figure

from hazmap.consequences.floods import FloodMap
from hazmap.export.charts.axes import BLUE, tick_numbers
from hazmap.text.phrases import Phrases

_PANELS = {"height": ("wave_height_m",), "speed": ("wave_speed_m_s",), "time": ("arrival_h", "crest_h")}


def wave_drawing(flood: FloodMap, say: Phrases) -> Figure:
    figure = Figure((8, 5.4), layout="constrained")
    panels = figure.subplots(len(_PANELS), sharex=True)
    along = [row["distance_km"] for row in flood.wave]
    for axes, (name, keys) in zip(panels, _PANELS.items(), strict=True):
        for key, style in zip(keys, ("o-", "s--"), strict=False):
            values = np.array([row[key] for row in flood.wave], dtype=float)
            axes.plot(along, values, style, color=BLUE, markersize=3, label=say(f"report.wave.{key}"))
        axes.set(ylabel=say(f"report.wave.{name}"), ylim=(0, 1.1 * axes.get_ylim()[1]))
        axes.grid(True)
        tick_numbers(say, axes.xaxis, axes.yaxis)
    panels[-1].set_xlabel(say("report.column.along"))
    panels[-1].legend(loc="upper left")
    return figure
