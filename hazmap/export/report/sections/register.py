"""The hazard register."""

from hazmap.export.charts.register import ROMAN
from hazmap.export.report.contents import Blocks, ReportContents
from hazmap.export.report.document import NOT_APPLICABLE, Heading, Paragraph
from hazmap.export.report.figures import chart


def register(report: ReportContents) -> Blocks:
    if not (rows := report.plan["register"]):
        return
    # Print stops early, and must not leave out the gravest. One that has no class may be among them.
    rows = sorted(rows, key=lambda row: (-(row["hazard_class"] or len(ROMAN)), report.ranks[row["scenario"]]))
    yield Heading(report.say("report.section.register"))
    yield from report.table(
        "register",
        {
            "scenario": "text",
            "cause": "text",
            "frequency": "rate",
            "consequence": "text",
            "class": "text",
            "countermeasures": "text",
        },
        (
            (
                f"{row['scenario']}: {row['accident']}",
                row["cause"] or NOT_APPLICABLE,
                row["frequency_per_year"],
                row["consequence"],
                ROMAN[row["hazard_class"] - 1] + "*" * row["class_given"] if row["hazard_class"] else None,
                row["countermeasures"] or NOT_APPLICABLE,
            )
            for row in rows
        ),
        most=15,
    )
    yield Paragraph(report.say("report.register_note"), "note")
    yield from chart(report, "register")
