"""The emergency's class by scale, and the chemical hazard classes."""

from hazmap.export.charts.register import ROMAN
from hazmap.export.report.document import NOT_APPLICABLE, Heading, Paragraph
from hazmap.export.report.study import Blocks, Study
from hazmap.study.plan.emergency import gravity


def classes(study: Study) -> Blocks:
    say = study.say
    yield Heading(say("report.section.classes"))
    # Print stops early, and must not leave out the gravest.
    gravest_first = sorted(study.accidents, key=lambda one: gravity(one.plan), reverse=True)
    yield from study.table(
        "emergencies",
        {"scenario": "text", "emergency": "text", "reason": "text"},
        ((one.id, one.plan["emergency"]["title"], one.plan["emergency"]["reason"]) for one in gravest_first),
        most=10,
    )
    if not (chemical := study.plan["chemical"]):
        return
    grade = ROMAN[chemical["hazard_class"] - 1] if chemical["hazard_class"] else say("report.not_assigned")
    yield Paragraph(f"{say('report.chemical_class', grade=grade)} {chemical['reason']}")
    yield from study.table(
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
