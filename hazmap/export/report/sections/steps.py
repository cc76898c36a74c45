"""Each step of the calculations, with its clause."""

from hazmap.export.report.contents import Blocks, ReportContents
from hazmap.export.report.document import NOT_APPLICABLE, Heading


def steps(report: ReportContents) -> Blocks:
    yield Heading(report.say("report.section.steps"), annex=True)
    yield from report.by_scenario(
        "steps",
        {"step": "text", "symbol": "text", "value": "number", "unit": "text", "clause": "text"},
        (
            (
                one,
                (
                    step["title"],
                    step["symbol"],
                    NOT_APPLICABLE if step["value"] is None else step["value"],
                    report.say.unit(step["unit"]),
                    step["clause"],
                ),
            )
            for one in (*report.accidents, *report.everyday)
            for step in one.facts["steps"]
        ),
        most=300,
    )
