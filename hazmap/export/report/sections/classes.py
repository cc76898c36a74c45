"""The emergency's class by scale, and the chemical hazard classes."""

from hazmap.export.charts.register import ROMAN
from hazmap.export.report.contents import Blocks, ReportContents
from hazmap.export.report.document import NOT_APPLICABLE, Heading, Paragraph


def classes(report: ReportContents) -> Blocks:
    say = report.say
    yield Heading(say("report.section.classes"))
    # Print stops early, and must not leave out the gravest.
    plan = report.result.study.plan
    assert plan
    gravity = {accident.name: own.gravity for accident, own in plan.by_accident.items()}
    gravest_first = sorted(report.accidents, key=lambda one: gravity[one.id], reverse=True)
    yield from report.table(
        "emergencies",
        {"scenario": "text", "emergency": "text", "reason": "text"},
        ((one.id, one.plan["emergency"]["title"], one.plan["emergency"]["reason"]) for one in gravest_first),
        most=10,
    )
    if not (chemical := report.plan["chemical"]):
        return
    grade = ROMAN[chemical["hazard_class"] - 1] if chemical["hazard_class"] else say("report.not_assigned")
    yield Paragraph(f"{say('report.chemical_class', grade=grade)} {chemical['reason']}")
    yield from report.table(
        "chemical",
        {"district": "text", "residents": "people", "exposed": "people", "share": "percent", "chemical": "text"},
        (
            (
                row["name"],
                row["residents"],
                row["exposed"],
                NOT_APPLICABLE if row["residents"] == 0 else row["share"],
                ROMAN[row["hazard_class"] - 1]
                if row["hazard_class"]
                else None
                if row["exposed"] is None
                else NOT_APPLICABLE,
            )
            for row in chemical["districts"]
        ),
        most=120,
    )
