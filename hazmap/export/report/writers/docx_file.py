"""The report as a Word document, to be edited."""

import io
import re
import unicodedata
from datetime import UTC, datetime
from typing import Any

import docx
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.shared import Mm, Pt

from hazmap.export.plain_text import shorten
from hazmap.export.report.cells import clean
from hazmap.export.report.document import (
    Contents,
    Document,
    Figure,
    Heading,
    MapSheet,
    Paragraph,
    Signatures,
    Table,
)
from hazmap.export.report.paper import MAP_PAGES, TEXT_PAGE
from hazmap.export.report.writers.docx_styles import element, set_banner, set_page, set_styles
from hazmap.export.report.writers.grid import Grid, grid_of
from hazmap.version import __version__

_STYLES = {
    "title": "Title",
    "subtitle": "Subtitle",
    "lead": "Lead",
    "body": "Normal",
    "item": "List Bullet",
    "note": "Note",
}
# Older fonts lack most of these, so Word raises and lowers ordinary characters in their place.
_SCRIPTS = re.compile("([⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺]+)|([₀-₉]+)")


def docx_bytes(document: Document) -> bytes:
    word: Any = docx.Document()
    set_styles(word, document.say.lang)
    set_page(word.sections[0], TEXT_PAGE)
    set_banner(word.sections[0], document.banner)
    about = word.core_properties
    about.title, about.author, about.comments = shorten(clean(document.title), 250), "", f"hazmap {__version__}"
    about.created = about.modified = datetime.now(UTC)
    footer = word.sections[0].footer.paragraphs[0]
    _write(footer, f"{shorten(document.title, 80)}   |   ")
    _field(footer, "PAGE")
    # Only Word knows where its pages break, so it is asked to fill in the contents' page numbers.
    word.settings.element.xpath("w:footnotePr | w:compat")[0].addprevious(element("updateFields", val="true"))
    _body(word, document)
    word.save(stream := io.BytesIO())
    return stream.getvalue()


def _body(word: Any, document: Document) -> None:
    on_map_page = after_map = False
    for index, block in enumerate(document.blocks):
        if turned := document.on_map_page(index) != on_map_page:
            on_map_page = not on_map_page
            set_page(word.add_section(), MAP_PAGES[document.paper] if on_map_page else TEXT_PAGE)
            word.paragraphs[-1].style = "Picture"
        match block:
            case Heading():
                paragraph = word.add_paragraph(style=f"Heading {block.level}")
                paragraph.paragraph_format.page_break_before = (block.new_page or after_map) and not turned
                paragraph._p.append(element("bookmarkStart", id=str(index), name=f"_Toc{index}"))
                _write(paragraph, block.text)
                paragraph._p.append(element("bookmarkEnd", id=str(index)))
            case Paragraph():
                _write(word.add_paragraph(style=_STYLES[block.style]), block.text)
            case Table():
                if grid := grid_of(block, document.say):
                    _table(word, block.caption, grid)
            case Figure():
                _figure(word, block)
            case Signatures():
                _signatures(word, block)
            case Contents():
                _contents(word, block, document)
        after_map = isinstance(block, MapSheet)


def _write(paragraph: Any, text: str) -> Any:
    for index, part in enumerate(_SCRIPTS.split(clean(text))):
        if part and index % 3:
            font = paragraph.add_run(unicodedata.normalize("NFKC", part)).font
            setattr(font, "superscript" if index % 3 == 1 else "subscript", True)
        elif part:
            paragraph.add_run(part)
    return paragraph


def _field(paragraph: Any, instruction: str) -> None:
    code = element("instrText")
    code.text = instruction
    marks = [element("fldChar", fldCharType=kind) for kind in ("begin", "separate", "end")]
    for part in (marks[0], code, *marks[1:]):
        paragraph.add_run()._r.append(part)


def _contents(word: Any, block: Contents, document: Document) -> None:
    """Write the contents as page references. Inside a TOC field, LibreOffice would leave the page numbers blank."""
    _write(word.add_paragraph(style="TOC Heading"), block.title).paragraph_format.page_break_before = True
    headings = [(index, one) for index, one in enumerate(document.blocks) if isinstance(one, Heading)]
    for index, heading in headings:
        line = word.add_paragraph(style=f"toc {heading.level}")
        _write(line, heading.text).add_run("\t")
        _field(line, rf"PAGEREF _Toc{index} \h")


def _figure(word: Any, figure: Figure) -> None:
    paragraph = word.add_paragraph(style="Picture")
    picture = paragraph.add_run().add_picture(io.BytesIO(figure.png), Mm(figure.width_mm), Mm(figure.height_mm))
    picture._inline.docPr.set("descr", clean(figure.caption))
    for side in "TBLR":
        picture._inline.set(f"dist{side}", "0")
    if not isinstance(figure, MapSheet):
        paragraph.paragraph_format.keep_with_next, paragraph.paragraph_format.space_before = True, Pt(8)
        caption = _write(word.add_paragraph(style="Caption"), figure.caption)
        caption.alignment, caption.paragraph_format.space_after = WD_ALIGN_PARAGRAPH.CENTER, Pt(8)


def _table(word: Any, caption: str, grid: Grid) -> None:
    if caption:
        _write(word.add_paragraph(style="Caption"), caption).paragraph_format.keep_with_next = True
    table = word.add_table(0, len(grid.header), "Table Grid")
    table.autofit = False
    for column, width in zip(table.columns, grid.widths_mm, strict=True):
        column.width = Mm(width)
    # Looking a style up by its name for every cell would take most of the time.
    ids = {name: word.styles[f"Table {name}"].style_id for name in ("Heading", "Band", "Text", "Number")}

    def fill(cell: Any, text: str, style: str, shade: str | None = None) -> None:
        _write(cell.paragraphs[0], text)._p.style = ids[style]
        if shade:
            cell._tc.get_or_add_tcPr().append(element("shd", val="clear", color="auto", fill=shade))

    for line in (grid.header, *grid.lines):
        row = table.add_row()
        row._tr.get_or_add_trPr().append(element("cantSplit", val=str(int(sum(map(len, line)) < 1000))))
        cells = row.cells
        if line is grid.header:
            row._tr.trPr.append(element("tblHeader"))
            for cell, text in zip(cells, line, strict=True):
                fill(cell, text, "Heading", "E3E6EA")
        elif isinstance(line, str):
            fill(cells[0].merge(cells[-1]), line, "Band", "F3F4F6")
        else:
            for cell, text, numeric in zip(cells, line, grid.numeric, strict=True):
                fill(cell, text, "Number" if numeric else "Text")
        if isinstance(line, str) or (grid.is_short and line is not grid.lines[-1]):
            cells[0].paragraphs[0].paragraph_format.keep_with_next = True
    word.add_paragraph(style="Picture").paragraph_format.space_after = Pt(4)


def _signatures(word: Any, block: Signatures) -> None:
    table = word.add_table(0, len(block.blanks) + 1)
    for role in block.roles:
        first, *cells = table.add_row().cells
        _write(first.paragraphs[0], role).paragraph_format.space_before = Pt(12)
        for cell, blank in zip(cells, block.blanks, strict=True):
            line = _write(cell.paragraphs[0], "_" * 20)
            line.style, line.paragraph_format.space_before = "Signature Blank", Pt(15)
            _write(cell.add_paragraph(style="Signature Blank"), blank)
