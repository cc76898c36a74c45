"""The street map's names on paper, placed as `web_map/streets/lettering.js` places them. Lengths are in its pixels."""

import math
import warnings
from collections import defaultdict
from functools import lru_cache
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
import shapely
from matplotlib.collections import PathCollection
from matplotlib.font_manager import FontProperties
from matplotlib.path import Path
from matplotlib.textpath import text_to_path
from matplotlib.transforms import Affine2D

from hazmap.arrays import FloatArray
from hazmap.export.report.cells import clean
from hazmap.export.report.maps.canvas import Canvas
from hazmap.export.report.maps.labels import Labels
from hazmap.export.report.maps.streets import PIXEL_MM, PIXEL_POINTS, in_view, metres_per_pixel
from hazmap.export.street_map.features import StreetMap
from hazmap.export.street_map.style import LETTERINGS, STRAIGHT_PX, SYMBOL_RADIUS_PX, SYMBOLS, Lettering
from hazmap.text.phrases import Phrases

_CELL_PX, _SPOT_STEP_PX, _LINE_HEIGHT = 4, 30, 1.15
# Over the zones and their outlines, and under the marks.
_ORDER = 10
# No name is set tighter than this share of its size to a letter, so a shorter stretch need not be tried.
_NARROWEST_LETTER = 0.4


class Spot(NamedTuple):
    """The middle of a text, and its turn anticlockwise in radians."""

    x: float
    y: float
    angle: float = 0


class _Occupancy:
    """Which parts of the map are taken, and where each name has been written."""

    def __init__(self, canvas: Canvas, labels: Labels) -> None:
        cell_mm = _CELL_PX * PIXEL_MM
        self._taken = np.zeros((int(canvas.width / cell_mm), int(canvas.height / cell_mm)), dtype=bool)
        self._written: dict[str, list[Spot]] = defaultdict(list)
        for left, bottom, right, top in np.maximum(np.array(labels.taken).reshape(-1, 4) / cell_mm, 0):
            self._taken[int(left) : math.ceil(right), int(bottom) : math.ceil(top)] = True

    def claim(self, spot: Spot, width: float, height: float) -> bool:
        """Take a turned rectangle if it is free and wholly on the map."""
        along, across = _samples(width), _samples(height)[:, None]
        cos, sin = math.cos(spot.angle), math.sin(spot.angle)
        columns = ((spot.x + along * cos - across * sin) // _CELL_PX).astype(np.intp)
        rows = ((spot.y + along * sin + across * cos) // _CELL_PX).astype(np.intp)
        wide, high = self._taken.shape
        if columns.min() < 1 or rows.min() < 1 or columns.max() >= wide or rows.max() >= high:
            return False
        if self._taken[columns, rows].any():
            return False
        self._taken[columns, rows] = True
        return True

    def write(self, text: str, spot: Spot, lettering: Lettering) -> bool:
        if any(math.dist(spot[:2], other[:2]) < lettering.apart_px for other in self._written[text]):
            return False
        width, height = _size(text, lettering)
        if is_free := self.claim(spot, width + _CELL_PX, height):
            self._written[text].append(spot)
        return is_free


def name_streets(canvas: Canvas, labels: Labels, streets: StreetMap, say: Phrases) -> list[tuple[str, Spot]]:
    """Write the names wherever the map's other labels have left room. Return those that were written."""
    room, m_px = _Occupancy(canvas, labels), metres_per_pixel(canvas)
    labelled = [_plain(text) for text in labels.texts]
    written = []
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph")
        for lettering in (each for each in LETTERINGS if each.is_drawn(m_px)):
            names, paths = streets.names[lettering.group], []
            shown, shapes = in_view(canvas, names.shapes)
            is_wanted = (names.rooms_m[shown] >= lettering.room_px * m_px) & shapely.intersects(shapes, canvas.window)
            straightened = shapely.simplify(shapes[is_wanted], STRAIGHT_PX * PIXEL_MM, preserve_topology=False)
            for index, shape in zip(shown[is_wanted], straightened, strict=True):
                text = say("streets.coverage_edge") if lettering.group == "coverage_edge" else names.texts[index]
                corners = shapely.get_coordinates(shape) / PIXEL_MM
                if lettering.symbol and room.claim(spot := Spot(*corners[0]), *[2 * SYMBOL_RADIUS_PX] * 2):
                    paths.append(_placed(Path(np.array(SYMBOLS[lettering.symbol]) * SYMBOL_RADIUS_PX), spot))
                # A district or a facility may have been named already.
                if not text or (lettering.group != "house_numbers" and _plain(text) in labelled):
                    continue
                spots = _free_spots(canvas, room, text, corners, lettering)
                paths += [_placed(_outline(text, lettering), spot) for spot in spots]
                written += [(text, spot) for spot in spots]
            _draw(canvas, paths, lettering)
    return written


def _free_spots(canvas: Canvas, room: _Occupancy, text: str, corners: FloatArray, lettering: Lettering) -> list[Spot]:
    if len(corners) > 1:
        return [spot for spot in _spots_along(canvas, corners, text, lettering) if room.write(text, spot, lettering)]
    (x, y), (width, height) = corners[0], _size(text, lettering)
    gap = SYMBOL_RADIUS_PX + 2 * _CELL_PX if lettering.symbol else 0
    spots = (Spot(x + right * (width / 2 + gap), y + up * (height / 2 + gap)) for right, up in lettering.sides)
    return next(([spot] for spot in spots if room.write(text, spot, lettering)), [])


def _spots_along(canvas: Canvas, corners: FloatArray, text: str, lettering: Lettering) -> list[Spot]:
    """Return the places on a line's straight stretches that hold a text, those with most room to spare first."""
    spots = []
    for start, end in pairwise(corners.tolist()):
        if (length := math.dist(start, end)) < _NARROWEST_LETTER * lettering.size_px * len(text):
            continue
        slack = (length - _size(text, lettering)[0]) / 2
        east, north = (end[0] - start[0]) / length, (end[1] - start[1]) / length
        # Within a right angle of level, so no text is upside down. One that is upright reads upwards.
        angle = (math.atan2(north, east) + 1.53) % math.pi - 1.53
        steps = math.floor(slack / _SPOT_STEP_PX)
        for offset in range(-steps * _SPOT_STEP_PX, steps * _SPOT_STEP_PX + 1, _SPOT_STEP_PX):
            x = (start[0] + end[0]) / 2 + offset * east + lettering.aside_px * north
            y = (start[1] + end[1]) / 2 + offset * north - lettering.aside_px * east
            if 0 < x * PIXEL_MM < canvas.width and 0 < y * PIXEL_MM < canvas.height:
                spots.append((abs(offset) - slack, Spot(x, y, angle)))
    return [spot for _, spot in sorted(spots)]


def _draw(canvas: Canvas, paths: list[Path], lettering: Lettering) -> None:
    """Names are drawn as outlines, all at once. As separate texts with halos they take ten times as long."""
    halo: dict[str, Any] = {
        "facecolor": "none",
        "edgecolor": "#ffffffd9",
        "linewidth": lettering.size_px / 4 * PIXEL_POINTS,
    }
    ink: dict[str, Any] = {"facecolor": lettering.colour, "linewidth": 0}
    for look in (halo, ink) if paths else ():
        drawn = PathCollection(paths, zorder=_ORDER, joinstyle="round", **look)
        drawn.set_snap(False)
        canvas.axes.add_collection(drawn, autolim=False)


def _placed(path: Path, spot: Spot) -> Path:
    return path.transformed(Affine2D().rotate(spot.angle).translate(spot.x, spot.y).scale(PIXEL_MM))


def _plain(text: str) -> str:
    """Drop line breaks, and the number by which a table lists a facility."""
    words = text.split()
    return " ".join(words[1:] if words and words[0].endswith(".") and words[0][:-1].isdecimal() else words)


def _samples(length: float) -> FloatArray:
    count = math.ceil(1.5 * length / _CELL_PX)
    return (np.arange(count + 1) / count - 0.5) * length


@lru_cache
def _font(lettering: Lettering) -> FontProperties:
    weight = "bold" if lettering.face == "bold" else "normal"
    style = "italic" if lettering.face == "italic" else "normal"
    return FontProperties(family="DejaVu Sans", style=style, weight=weight, size=lettering.size_px)  # type: ignore[arg-type]


@lru_cache(maxsize=4096)
def _size(text: str, lettering: Lettering) -> tuple[float, float]:
    lines = text.split("\n")
    widths = (text_to_path.get_text_width_height_descent(clean(line), _font(lettering), False)[0] for line in lines)
    return max(widths), len(lines) * lettering.size_px * _LINE_HEIGHT


@lru_cache(maxsize=4096)
def _outline(text: str, lettering: Lettering) -> Path:
    """Return a text's letters, centred on the origin."""
    lines, paths = text.split("\n"), []
    for number, line in enumerate(lines):
        vertices, codes = text_to_path.get_text_path(_font(lettering), clean(line))
        baseline = (((len(lines) - 1) / 2 - number) * _LINE_HEIGHT - 0.32) * lettering.size_px
        letters = np.array(vertices).reshape(-1, 2) * lettering.size_px / text_to_path.FONT_SCALE
        paths.append(Path(letters + np.array([-_size(line, lettering)[0] / 2, baseline]), codes))
    return Path.make_compound_path(*paths)
