"""A map's marginal elements: the scale and its bar, the north arrow, the wind, the rose and the legend."""

import math
import textwrap

import numpy as np
from matplotlib.patches import Polygon, Rectangle

from hazmap.export.report.cells import clean
from hazmap.export.report.maps.canvas import PANEL_MM, Canvas, Key, coats
from hazmap.export.report.maps.labels import Box, Labels
from hazmap.text.phrases import Phrases

_LEFT, _LINE_MM, _ROSE_MM = 4.0, 2.9, 34.0
_LONGEST_BAR_MM = 50
_CREDIT_LETTER_MM, _CREDIT_LINE_MM = 1.4, 3.0


def north_and_wind(canvas: Canvas, labels: Labels, downwind_deg: float | None, say: Phrases) -> None:
    axes, x, y = canvas.axes, 9, canvas.height - 12
    width = 14 if downwind_deg is None else 30
    axes.add_patch(Rectangle((2, y - 8), width, 18, facecolor="white", edgecolor="#888", linewidth=0.4, zorder=40))
    labels.taken.append((0, y - 9, width + 3, canvas.height))
    for side, colour in ((-1, "black"), (1, "white")):
        corners = [(x, y + 5), (x + 2.4 * side, y - 6), (x, y - 3.5)]
        axes.add_patch(Polygon(corners, facecolor=colour, edgecolor="black", linewidth=0.6, zorder=41))
    axes.text(x, y + 5.6, say("map.north"), ha="center", fontsize=9, fontweight="bold", zorder=41)
    if downwind_deg is not None:
        east, north = 10 * math.sin(math.radians(downwind_deg)), 10 * math.cos(math.radians(downwind_deg))
        head = {"head_width": 2.4, "head_length": 3, "length_includes_head": True}
        axes.arrow(23 - east / 2, y - 1 - north / 2, east, north, width=0.5, color="#1d4ed8", lw=0, zorder=41, **head)
        axes.text(23, y + 5.6, say("report.legend.wind"), ha="center", fontsize=7.5, zorder=41)


def write_credit(canvas: Canvas, text: str) -> None:
    box = {"facecolor": "white", "linewidth": 0, "pad": 1.5}
    lines = "\n".join(_credit_lines(canvas, text))
    canvas.axes.text(canvas.width - 1, 1, lines, ha="right", va="bottom", fontsize=6.5, bbox=box, zorder=45)


def credit_box(canvas: Canvas, text: str) -> Box:
    lines = _credit_lines(canvas, text)
    width = _CREDIT_LETTER_MM * max(map(len, lines), default=0)
    return canvas.width - width - 2, 0, canvas.width, 1.5 + _CREDIT_LINE_MM * len(lines)


def _credit_lines(canvas: Canvas, text: str) -> list[str]:
    return textwrap.wrap(clean(text), int(0.9 * canvas.width / _CREDIT_LETTER_MM), max_lines=3, placeholder="…")


def side_panel(canvas: Canvas, title: str, notes: list[str], rose: dict[str, float] | None, say: Phrases) -> None:
    y = _lines(canvas, title, canvas.height - 0.5, letters=32, most=4, fontsize=8, fontweight="bold") - 1
    for note in [*notes, *([say("report.map.cut")] if canvas.is_cut else [])]:
        y = _lines(canvas, note, y, letters=42, most=5, fontsize=6.8) - 0.6
    y = _scale_bar(canvas, y - 2, say)
    y = _lines(canvas, say("report.legend.title"), y, letters=32, most=1, fontsize=7.5, fontweight="bold") - 1.5
    _legend(canvas, y, _ROSE_MM if rose else 0)
    if rose:
        _rose(canvas, rose, say)


def _lines(canvas: Canvas, text: str, y: float, letters: int, most: int, **style: object) -> float:
    for line in textwrap.wrap(clean(text), letters, max_lines=most, placeholder="…"):
        canvas.panel.text(_LEFT, y, line, va="top", **style)
        y -= _LINE_MM * float(style["fontsize"]) / 6.6  # type: ignore[arg-type]
    return y


def _scale_bar(canvas: Canvas, y: float, say: Phrases) -> float:
    most_m = _LONGEST_BAR_MM * canvas.scale / 1000
    power = 10 ** math.floor(math.log10(most_m))
    metres = max(step * power for step in (1, 2, 4, 5) if step * power <= most_m)
    length, panel = metres * 1000 / canvas.scale, canvas.panel
    panel.text(_LEFT, y, say("report.map.scale", scale=say.number(canvas.scale)), va="top", size=8, weight="bold")
    for part in range(4):
        corner, colour = (_LEFT + part * length / 4, y - 6), "white" if part % 2 else "black"
        panel.add_patch(Rectangle(corner, length / 4, 1.5, facecolor=colour, edgecolor="black", linewidth=0.4))
    for share in (0, 0.5, 1):
        text = say.distance(metres * share) if share else "0"
        panel.text(_LEFT + share * length, y - 6.8, text, ha="center", va="top", fontsize=6.5)
    return y - 12


def _legend(canvas: Canvas, y: float, floor: float) -> None:
    texts = [
        textwrap.wrap(clean(key.text), 42 if key.kind == "ramp" else 36, max_lines=3, placeholder="…")
        for key in canvas.keys
    ]
    heights = [
        len(lines) * _LINE_MM + (8 if key.kind == "ramp" else 1.3)
        for key, lines in zip(canvas.keys, texts, strict=True)
    ]
    squeeze = min(1, (y - floor) / max(sum(heights), 1))
    for key, lines, height in zip(canvas.keys, texts, heights, strict=True):
        left = _LEFT if key.kind == "ramp" else _LEFT + 8.5
        canvas.panel.text(left, y, "\n".join(lines), va="top", fontsize=6.5 * squeeze)
        if key.kind == "ramp":
            _ramp(canvas, key, y - (height - 4.6) * squeeze, squeeze)
        else:
            _symbol(canvas, key, y - 1.2 * squeeze, squeeze)
        y -= height * squeeze


def _symbol(canvas: Canvas, key: Key, y: float, squeeze: float) -> None:
    if key.kind == "area":
        for coat in coats(key.style):
            canvas.panel.add_patch(Rectangle((_LEFT, y - 1.5 * squeeze), 7, 3 * squeeze, **coat))
    elif key.kind == "line":
        canvas.panel.plot([_LEFT, _LEFT + 7], [y, y], **key.style)
    else:
        canvas.panel.plot(_LEFT + 3.5, y, **key.style)


def _ramp(canvas: Canvas, key: Key, y: float, squeeze: float) -> None:
    width = (PANEL_MM - _LEFT - 0.5) / len(key.style["colours"])
    for index, (colour, text) in enumerate(zip(key.style["colours"], key.style["ranges"], strict=True)):
        x = _LEFT + index * width
        canvas.panel.add_patch(Rectangle((x, y), width, 2.6 * squeeze, facecolor=colour, edgecolor="#666", lw=0.3))
        size = min(6, 4.3 * width / len(text)) * squeeze
        canvas.panel.text(x + width / 2, y - 0.6, clean(text), ha="center", va="top", fontsize=size)


def _rose(canvas: Canvas, rose: dict[str, float], say: Phrases) -> None:
    panel, middle, radius = canvas.panel, np.array([_LEFT + 15, 16.0]), 11.5
    shares = np.array([share for point, share in rose.items() if point != "calm"])
    angles = np.linspace(0, 2 * np.pi, len(shares), endpoint=False)
    rays = np.column_stack([np.sin(angles), np.cos(angles)])
    for ray in rays:
        panel.plot(*np.array([middle, middle + ray * radius]).T, color="#999", linewidth=0.4)
    corners = middle + rays * (radius * shares / (shares.max() or 1))[:, None]
    panel.add_patch(Polygon(corners, facecolor="#1d4ed840", edgecolor="#1d4ed8", linewidth=0.9, zorder=3))
    for letter, ray in zip(say("chart.compass"), rays[:: len(rays) // 4], strict=True):
        panel.text(*(middle + ray * (radius + 2)), letter, ha="center", va="center", fontsize=6.5)
    text = say("report.legend.rose", longest=say.percent(float(shares.max())), calm=say.percent(rose["calm"]))
    panel.text(_LEFT + 32, middle[1], textwrap.fill(text, 19), va="center", fontsize=6.5)
