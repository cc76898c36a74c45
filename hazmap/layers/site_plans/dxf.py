"""A DXF's model space, drawn as a picture. Other files that it refers to are never opened."""

import threading
from collections.abc import Iterable
from typing import Any

import numpy as np
from ezdxf import filemanagement, recover
from ezdxf.addons.drawing import config
from ezdxf.addons.drawing.frontend import Frontend
from ezdxf.addons.drawing.matplotlib import MatplotlibBackend
from ezdxf.addons.drawing.properties import LayoutProperties, RenderContext
from ezdxf.addons.drawing.recorder import Recorder
from ezdxf.lldxf.validator import is_binary_dxf_file
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image

from hazmap.inputs.errors import InputError, refuse
from hazmap.inputs.files import InputFile
from hazmap.layers.formats import damaged
from hazmap.layers.site_plans.sheet import LONGEST_SIDE_PX, Sheet, encode
from hazmap.text.notices import warn

MOST_MEGABYTES, MOST_ENTITIES, MOST_NESTING = 200, 1_000_000, 32
_DPI, _MARGIN = 200, 0.01
_EXTERNAL = {"IMAGE", "PDFUNDERLAY", "DWFUNDERLAY", "DGNUNDERLAY", "OLE2FRAME"}
_LOOK = config.Configuration(
    image_policy=config.ImagePolicy.IGNORE,
    background_policy=config.BackgroundPolicy.WHITE,
    min_lineweight=0.7,
    hatching_timeout=2.0,
)
# ezdxf's font caches are shared.
_LOCK = threading.Lock()


def draw_dxf(file: InputFile) -> Sheet:
    if file.path.stat().st_size > MOST_MEGABYTES * 10**6:
        raise _too_large(file)
    with _LOCK:
        try:
            is_binary = is_binary_dxf_file(str(file.path))
            document = filemanagement.readfile(file.path) if is_binary else recover.readfile(file.path)[0]
            return _draw(file, document)
        except InputError:
            raise
        except Exception as error:
            # A damaged drawing makes ezdxf raise errors of every kind.
            raise damaged(file, error) from None


def _draw(file: InputFile, document: Any) -> Sheet:
    space, external = document.modelspace(), set[str]()
    _count(file, document, space, {}, external, 0)
    recorder, on_white = Recorder(), LayoutProperties.from_layout(space)
    on_white.set_colors("#ffffff")
    Frontend(RenderContext(document), recorder, _LOOK).draw_layout(
        space, layout_properties=on_white, filter_func=lambda entity: entity.dxftype() not in _EXTERNAL
    )
    player = recorder.player()
    box = player.bbox()
    if not box.has_data or not 0 < (span := max(box.size.x, box.size.y)) < 1e15:
        raise refuse("site_plan_empty", "path", path=file.name)
    unit = span * (1 + 2 * _MARGIN) / LONGEST_SIDE_PX
    columns, rows = (round((side + 2 * _MARGIN * span) / unit) for side in (box.size.x, box.size.y))
    left, top = box.center.x - columns * unit / 2, box.center.y + rows * unit / 2
    figure = Figure(dpi=_DPI)
    canvas, axes = FigureCanvasAgg(figure), figure.add_axes((0, 0, 1, 1))
    player.replay(MatplotlibBackend(axes, adjust_figure=False))
    figure.set_size_inches((columns + 0.01) / _DPI, (rows + 0.01) / _DPI)
    axes.set(aspect="auto", xlim=(left, left + columns * unit), ylim=(top - rows * unit, top))
    axes.set_axis_off()
    figure.set_facecolor("none")
    pixels, size = canvas.print_to_buffer()
    image = Image.fromarray(np.frombuffer(pixels, np.uint8).reshape(size[1], size[0], 4))
    to_drawing = (columns * unit, 0, left, 0, -rows * unit, top)
    notices = (warn("site_plan_references", kinds=sorted(external)),) if external else ()
    return Sheet(*encode(image), to_drawing, to_map=to_drawing, notices=notices)


def _count(
    file: InputFile, document: Any, entities: Iterable[Any], known: dict[str, int], external: set[str], depth: int
) -> int:
    """Count entities with blocks unfolded, without unfolding them, and note the kinds of external reference."""
    total = 0
    for entity in entities:
        total += 1
        if (kind := entity.dxftype()) in _EXTERNAL:
            external.add(kind)
        elif kind == "INSERT" and (block := document.blocks.get(name := entity.dxf.name)) is not None:
            if block.block.is_xref:
                external.add("XREF")
            if depth >= MOST_NESTING:
                raise _too_large(file)
            if name not in known:
                known[name] = _count(file, document, block, known, external, depth + 1)
            total += max(known[name], 1) * entity.mcount
        if total > MOST_ENTITIES:
            raise _too_large(file)
    return total


def _too_large(file: InputFile) -> InputError:
    limits = {"megabytes": MOST_MEGABYTES, "entities": MOST_ENTITIES, "depth": MOST_NESTING}
    return refuse("site_plan_entities", "path", path=file.name, **limits)
