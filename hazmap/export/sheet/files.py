"""A situation as its sheet, and the sheet as files."""

from collections.abc import Callable
from pathlib import Path
from typing import Literal

from hazmap.export.overwriting import spare_inputs
from hazmap.export.plain_text import shorten
from hazmap.export.sheet.blocks import Sheet
from hazmap.export.sheet.docx_file import docx_bytes
from hazmap.export.sheet.fitting import fitted_pages
from hazmap.export.sheet.map import draw_map
from hazmap.export.sheet.pdf_file import pdf_bytes
from hazmap.export.writing import replace_files
from hazmap.site.schema import Site
from hazmap.study.incident.layout import SituationSummary
from hazmap.study.incident.situation import Situation
from hazmap.text.phrases import Phrases
from hazmap.version import __version__

SheetFormat = Literal["pdf", "docx"]
WRITERS: dict[SheetFormat, Callable[[Sheet], bytes]] = {"pdf": pdf_bytes, "docx": docx_bytes}


def compose_sheet(situation: Situation, summary: SituationSummary, say: Phrases, scale: int | None = None) -> Sheet:
    first, second = fitted_pages(summary, say)
    listed = {"facilities": first.limits.facilities, "posts": second.limits.posts}
    return Sheet(
        title=summary["title"],
        lang=say.lang,
        banner=say("report.invented") if summary["people_basis"]["is_invented"] else "",
        footer=say("sheet.footer", version=__version__, method=shorten(summary["method"], 60)),
        pages=[list(first.first()), list(second.second())],
        map_png=draw_map(situation, summary, say, height_mm=first.limits.map_mm, scale=scale, **listed),
    )


def write_sheet(sheet: Sheet, site: Site, folder: Path) -> list[Path]:
    """Replace both files or neither, and never an input."""
    writers = {f"sheet.{suffix}": write for suffix, write in WRITERS.items()}
    spare_inputs(site, folder, writers)
    replace_files(folder, {name: write(sheet) for name, write in writers.items()})
    return [folder / name for name in writers]
