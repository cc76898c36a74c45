"""Event trees."""

from collections.abc import Iterator

from hazmap.export.charts.trees import tree_drawing
from hazmap.export.report.contents import Blocks, ReportContents
from hazmap.export.report.document import Heading, Paragraph, Row
from hazmap.export.report.figures import figure
from hazmap.study.summary.layout import BranchRow

_MOST_DRAWN, _MOST_ENDS_DRAWN = 10, 20


def trees(report: ReportContents) -> Blocks:
    say, found = report.say, report.result.summary
    yield Heading(say("tree.title"), annex=True)
    ends = {id_: list(_ends(tree, (), 1.0)) for id_, tree in found["event_trees"].items()}
    rank = report.ranks
    ordered = sorted(ends, key=lambda id_: min(rank.get(end["scenario"] or "", len(rank)) for *_, end in ends[id_]))
    titles = {id_: f"{tree['source']}: {tree['name']}" for id_, tree in found["event_trees"].items()}
    drawn = [id_ for id_ in ordered if len(ends[id_]) <= _MOST_ENDS_DRAWN][:_MOST_DRAWN]
    if len(drawn) < len(ordered):
        yield Paragraph(say("report.some_trees", shown=len(drawn), count=len(ordered)))
    for id_ in drawn:
        yield figure(tree_drawing(found["event_trees"][id_], found, say), titles[id_])
    rows: list[Row] = [
        (titles[id_], path, chance, end["frequency_per_year"], end["scenario"] or say("tree.harmless"))
        for id_ in ordered
        for path, chance, end in ends[id_]
    ]
    yield from report.grouped_table(
        "trees",
        {"event": "text", "path": "text", "probability": "number", "frequency": "rate", "scenario": "text"},
        rows,
        groups=0,
    )
    yield from report.grouped_table(
        "source_terms",
        {"event": "text", "step": "text", "symbol": "text", "value": "number", "unit": "text", "clause": "text"},
        (
            (titles[id_], step["title"], step["symbol"], step["value"], say.unit(step["unit"]), step["clause"])
            for id_ in ordered
            for step in found["event_trees"][id_]["steps"]
        ),
        groups=_MOST_DRAWN,
    )


def _ends(branch: BranchRow, path: tuple[str, ...], chance: float) -> Iterator[tuple[str, float, BranchRow]]:
    if not branch["branches"]:
        yield " → ".join(path), chance, branch
    for following in branch["branches"]:
        yield from _ends(following, (*path, following["name"]), chance * following["probability"])
