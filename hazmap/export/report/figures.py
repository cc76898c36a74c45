"""A drawing as a figure of the report."""

import io
import warnings

from matplotlib.figure import Figure as Drawing
from PIL import Image

from hazmap.export.charts.files import draw_chart
from hazmap.export.report.cells import clean
from hazmap.export.report.contents import Blocks, ReportContents
from hazmap.export.report.document import Figure
from hazmap.export.report.paper import TEXT_PAGE

MM_PER_INCH = 25.4
PIXELS_PER_MM = 8
# Charts are drawn for a screen. Shrunk by this factor, their text is the size of the tables' text.
_SHRINK = 0.76
_TALLEST_MM = 225
_TITLED_BY_CAPTION = ("fn", "register", "transects", "monte_carlo")


def png_of(drawing: Drawing) -> bytes:
    stream, opaque = io.BytesIO(), io.BytesIO()
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph")
        drawing.savefig(stream, format="png", dpi=PIXELS_PER_MM * MM_PER_INCH, pil_kwargs={"compress_level": 0})
    Image.open(stream).convert("RGB").save(opaque, "PNG")
    return opaque.getvalue()


def figure(drawing: Drawing, caption: str) -> Figure:
    width, height = drawing.get_size_inches() * MM_PER_INCH
    factor = min(_SHRINK, TEXT_PAGE.text_width / width, _TALLEST_MM / height)
    return Figure(clean(caption), png_of(drawing), width * factor, height * factor)


def chart(report: ReportContents, name: str) -> Blocks:
    """Yield one of the charts of `--charts`, if the result has it."""
    if drawing := draw_chart(name, report.result):
        if name in _TITLED_BY_CAPTION:
            drawing.axes[0].set_title("")
        yield figure(drawing, report.say(f"report.figure.{name}"))
