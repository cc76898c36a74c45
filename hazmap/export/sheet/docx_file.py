"""The sheet as a Word document, in which the officer fills in the form."""

import io
from datetime import UTC, datetime
from typing import Any

import docx
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.shared import Mm, Pt, RGBColor

from hazmap.export.plain_text import shorten
from hazmap.export.report.cells import clean
from hazmap.export.report.writers.docx_styles import element, set_banner, set_language, set_page
from hazmap.export.sheet.blocks import CELL_PADDING_MM, PAGE, STYLES, Grid, Map, Sheet, StyleName, Text
from hazmap.version import __version__

# It is narrower than the PDF's font, so whatever fits there fits here.
_FONT = "Arial"
_NAMES: dict[StyleName, str] = {name: f"Sheet {name}" for name in STYLES} | {"title": "Title", "heading": "Heading 1"}


def docx_bytes(sheet: Sheet) -> bytes:
    word: Any = docx.Document()
    ids = _set_styles(word)
    set_language(word, sheet.lang)
    set_page(section := word.sections[0], PAGE)
    set_banner(section, sheet.banner)
    section.footer_distance = Mm(7)
    _write(section.footer.paragraphs[0], Text(sheet.footer, "note"), ids)
    about = word.core_properties
    about.title, about.author, about.comments = shorten(clean(sheet.title), 250), "", f"hazmap {__version__}"
    about.created = about.modified = datetime.now(UTC)
    for number, blocks in enumerate(sheet.pages):
        for block in blocks:
            match block:
                case Text() if block.text or block.lead:
                    paragraph = _write(word.add_paragraph(), block, ids)
                    paragraph.paragraph_format.page_break_before = bool(number and block is blocks[0])
                case Text():
                    _thin_line(word)
                case Grid():
                    _table(word, block, ids)
                case Map():
                    _picture(word, sheet, block)
    # A document cannot end in a table, and the line that Word would add might start a third page.
    _thin_line(word)
    word.save(stream := io.BytesIO())
    return stream.getvalue()


def _set_styles(word: Any) -> dict[StyleName, str]:
    """Return each style's id. Lines have exact heights, so that pages break where they were measured to."""
    normal = word.styles["Normal"]
    normal.font.name, normal.font.size = _FONT, Pt(STYLES["cell"].size)
    normal.paragraph_format.space_after, normal.paragraph_format.line_spacing = Pt(0), 1.0
    ids = {}
    for key, own in STYLES.items():
        name = _NAMES[key]
        style = word.styles[name] if name in word.styles else word.styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH)
        for inherited in style.element.xpath("w:rPr | w:pPr/w:pBdr | w:pPr/w:contextualSpacing"):
            inherited.getparent().remove(inherited)
        font, layout = style.font, style.paragraph_format
        font.name, font.size, font.bold, font.color.rgb = _FONT, Pt(own.size), own.is_bold, RGBColor(0, 0, 0)
        layout.space_before, layout.space_after, layout.line_spacing = Pt(own.before), Pt(own.after), Pt(own.leading)
        ids[key] = style.style_id
    return ids


def _write(paragraph: Any, text: Text, ids: dict[StyleName, str]) -> Any:
    paragraph._p.style = ids[text.style]
    if text.lead:
        paragraph.add_run(f"{clean(text.lead)} ").bold = True
    paragraph.add_run(clean(text.text))
    return paragraph


def _thin_line(word: Any) -> None:
    word.add_paragraph().paragraph_format.line_spacing = Pt(1.5)


def _picture(word: Any, sheet: Sheet, block: Map) -> None:
    paragraph = word.add_paragraph()
    paragraph.alignment = WD_ALIGN_PARAGRAPH.LEFT
    run = paragraph.add_run()
    run.font.size = Pt(1)
    picture = run.add_picture(io.BytesIO(sheet.map_png), Mm(PAGE.text_width), Mm(block.height_mm))
    picture._inline.docPr.set("descr", clean(sheet.title))
    for side in "TBLR":
        picture._inline.set(f"dist{side}", "0")


def _table(word: Any, grid: Grid, ids: dict[StyleName, str]) -> None:
    table = word.add_table(0, len(grid.shares), "Table Grid")
    table.autofit = False
    for column, width in zip(table.columns, grid.widths_mm, strict=True):
        column.width = Mm(width)
    side, vertical = (str(Mm(padding).twips) for padding in CELL_PADDING_MM)
    margins, settings = element("tblCellMar"), table._tbl.tblPr
    for name, twips in (("top", vertical), ("left", side), ("bottom", vertical), ("right", side)):
        margins.append(element(name, w=twips, type="dxa"))
    (layout,) = settings.xpath("w:tblLayout")
    layout.addprevious(element("tblInd", w=side, type="dxa"))
    layout.addnext(margins)
    for texts in grid.rows:
        cells = table.add_row().cells
        if len(texts) < len(cells):
            cells[len(texts) - 1].merge(cells[-1])
        for cell, text in zip(cells, texts, strict=False):
            _write(cell.paragraphs[0], text, ids)
            if text.fill:
                cell._tc.get_or_add_tcPr().append(element("shd", val="clear", color="auto", fill=text.fill))
