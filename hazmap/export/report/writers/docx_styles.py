"""The styles and page layout of a Word document."""

from typing import Any

from docx.enum.section import WD_ORIENT
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH, WD_TAB_ALIGNMENT, WD_TAB_LEADER
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Mm, Pt, RGBColor

from hazmap.export.report.paper import TEXT_PAGE, Page
from hazmap.text.language import Language

_FONT = "Times New Roman"
_LOCALES = {"ru": "ru-RU", "en": "en-GB"}
_LEFT, _CENTRE, _RIGHT = WD_ALIGN_PARAGRAPH.LEFT, WD_ALIGN_PARAGRAPH.CENTER, WD_ALIGN_PARAGRAPH.RIGHT
# Size, boldness, alignment, and the space before and after, in points.
_STYLES = {
    "Normal": (11, False, _LEFT, 0, 5),
    "Title": (16, True, _CENTRE, 0, 4),
    "Subtitle": (13, False, _CENTRE, 0, 6),
    "Heading 1": (14, True, _LEFT, 12, 6),
    "Heading 2": (12, True, _LEFT, 6, 4),
    "TOC Heading": (14, True, _LEFT, 0, 6),
    "Lead": (11, True, _LEFT, 6, 3),
    "List Bullet": (11, False, _LEFT, 0, 3),
    "Note": (9, False, _LEFT, 3, 6),
    "Caption": (10.5, False, _LEFT, 8, 3),
    "Picture": (1, False, _CENTRE, 0, 0),
    "Table Heading": (9, True, _CENTRE, 1, 1),
    "Table Band": (9, True, _LEFT, 1, 1),
    "Table Text": (9, False, _LEFT, 1, 1),
    "Table Number": (9, False, _RIGHT, 1, 1),
    "Signature Blank": (8, False, _CENTRE, 0, 0),
    "Footer": (9, False, _RIGHT, 0, 0),
    "toc 1": (11, False, _LEFT, 4, 0),
    "toc 2": (10.5, False, _LEFT, 0, 0),
}


def element(tag: str, **attributes: str) -> Any:
    return OxmlElement(f"w:{tag}", {qn(f"w:{name}"): value for name, value in attributes.items()})


def set_styles(word: Any, lang: Language) -> None:
    for name, (size, bold, alignment, before, after) in _STYLES.items():
        style = word.styles[name] if name in word.styles else word.styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH)
        # The template's theme fonts and rules would win over what is set here.
        for inherited in style.element.xpath("w:rPr | w:pPr/w:pBdr | w:pPr/w:contextualSpacing"):
            inherited.getparent().remove(inherited)
        font, layout = style.font, style.paragraph_format
        font.name, font.size, font.bold, font.color.rgb = _FONT, Pt(size), bold, RGBColor(0, 0, 0)
        layout.alignment, layout.space_before, layout.space_after = alignment, Pt(before), Pt(after)
        layout.line_spacing = 1.0
    for name in ("Lead", "Table Band", "Table Heading"):
        word.styles[name].paragraph_format.keep_with_next = True
    for level in (1, 2):
        layout = word.styles[f"toc {level}"].paragraph_format
        layout.left_indent = Mm(5 * (level - 1))
        layout.tab_stops.add_tab_stop(Mm(TEXT_PAGE.text_width), WD_TAB_ALIGNMENT.RIGHT, WD_TAB_LEADER.DOTS)
    set_language(word, lang)


def set_banner(section: Any, text: str) -> None:
    """Write a caution in the top margin. Later sections repeat it."""
    if text:
        paragraph = section.header.paragraphs[0]
        paragraph.alignment, paragraph.paragraph_format.space_after = _CENTRE, Pt(0)
        font = paragraph.add_run(text).font
        font.size, font.bold, font.color.rgb = Pt(9), True, RGBColor.from_string("B2182B")


def set_language(word: Any, lang: Language) -> None:
    for language in word.styles.element.xpath("w:docDefaults//w:lang"):
        language.set(qn("w:val"), _LOCALES[lang])
    word.core_properties.language = _LOCALES[lang]


def set_page(section: Any, page: Page) -> None:
    section.orientation = WD_ORIENT.LANDSCAPE if page.width > page.height else WD_ORIENT.PORTRAIT
    section.page_width, section.page_height = Mm(page.width), Mm(page.height)
    section.left_margin, section.right_margin = Mm(page.left), Mm(page.right)
    section.top_margin, section.bottom_margin = Mm(page.top), Mm(page.bottom)
    section.header_distance, section.footer_distance = Mm(5), Mm(8)
