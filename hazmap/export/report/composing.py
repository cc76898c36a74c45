"""The order of the sections, and the numbers of headings, tables and figures."""

from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import replace

from hazmap.export.charts.files import chart_style
from hazmap.export.report.contents import Blocks, ReportContents
from hazmap.export.report.document import Block, Document, Figure, Heading, MapSheet, Table
from hazmap.export.report.sections.advice import advice
from hazmap.export.report.sections.classes import classes
from hazmap.export.report.sections.clouds import clouds
from hazmap.export.report.sections.everyday import everyday
from hazmap.export.report.sections.fire_statistics import fire_statistics
from hazmap.export.report.sections.flood import flood
from hazmap.export.report.sections.impact import impact
from hazmap.export.report.sections.indoor_fire import indoor_fire
from hazmap.export.report.sections.inputs import inputs
from hazmap.export.report.sections.losses import losses
from hazmap.export.report.sections.maps import maps
from hazmap.export.report.sections.provenance import provenance
from hazmap.export.report.sections.records import records
from hazmap.export.report.sections.register import register
from hazmap.export.report.sections.risk import risk
from hazmap.export.report.sections.steps import steps
from hazmap.export.report.sections.summary import summary
from hazmap.export.report.sections.trees import trees
from hazmap.export.report.sections.warnings import warnings
from hazmap.export.report.sections.zones import zones
from hazmap.text.phrases import Phrases

SECTIONS: tuple[Callable[[ReportContents], Blocks], ...] = (
    summary,
    warnings,
    inputs,
    zones,
    flood,
    clouds,
    impact,
    advice,
    classes,
    register,
    risk,
    losses,
    records,
    fire_statistics,
    indoor_fire,
    everyday,
    maps,
    trees,
    steps,
    provenance,
)


def compose(report: ReportContents) -> Document:
    with chart_style():
        blocks = [block for section in SECTIONS for block in _unless_bare(list(section(report)))]
    title = report.result.site.name or report.say("report.title")
    basis = report.result.summary["people_basis"]
    banner = report.say("report.invented") if basis["is_invented"] else ""
    return Document(title, report.say, report.paper, list(_numbered(blocks, report.say)), banner, basis["is_estimate"])


def _unless_bare(section: list[Block]) -> list[Block]:
    """Drop the headings that have nothing under them."""
    kept: list[Block] = []
    for block in reversed(section):
        if isinstance(block, Heading) and (not kept or (isinstance(kept[-1], Heading) and block.level == 2)):
            continue
        kept.append(block)
    return kept[::-1]


def _numbered(blocks: Iterable[Block], say: Phrases) -> Blocks:
    counts: Counter[str] = Counter()
    chapter = ""

    def count(what: str) -> int:
        counts[what] += 1
        return counts[what]

    for block in blocks:
        match block:
            case Heading(annex=True):
                chapter = say("report.annex_letters")[count("annex") - 1]
                yield replace(block, text=say("report.annex", letter=chapter, title=block.text), new_page=True)
            case Heading(level=1):
                chapter = str(count("chapter"))
                yield replace(block, text=f"{chapter} {block.text}")
            case Heading():
                yield replace(block, text=f"{chapter}.{count(chapter)} {block.text}")
            case Table() if block.caption and (block.printed is None or block.printed):
                yield replace(block, caption=say("report.table_caption", number=count("table"), title=block.caption))
            case Figure() if not isinstance(block, MapSheet):
                yield replace(block, caption=say("report.figure_caption", number=count("figure"), title=block.caption))
            case _:
                yield block
