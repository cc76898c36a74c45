"""Losses in money."""

from hazmap.export.report.contents import Blocks, ReportContents
from hazmap.export.report.document import NOT_APPLICABLE, Cell, Heading, Paragraph
from hazmap.export.report.figures import chart
from hazmap.losses.terms import PARTS


def losses(report: ReportContents) -> Blocks:
    say = report.say
    if not (site := report.result.summary["losses"]):
        return
    priced = [(one, own) for one in report.accidents if (own := one.facts["losses"])]

    def remark(is_partial: bool, roubles: float | None) -> Cell:
        return say("losses.lower_bound") if is_partial and roubles is not None else ""

    yield Heading(say("losses.title"))
    yield Paragraph(say("losses.priced", date=site["prices_as_of"]))
    yield from report.by_scenario(
        "losses",
        {"loss_part": "text", "roubles": "number", "loss_remark": "text"},
        (
            (one, row)
            for one, own in priced
            for row in (
                *((say(f"losses.part.{p}"), own[p], remark(p in own["partial_parts"], own[p])) for p in PARTS),
                (say("losses.total"), own["total"], remark(own["partial"], own["total"])),
            )
        ),
    )
    if any(one.facts["is_upper_bound"] for one, _ in priced):
        yield Paragraph(say("toll.upper_bound_losses"), "note")
    if (yearly := site["expected_rub_per_year"]) is not None:
        yield Paragraph(say("losses.yearly_partial" if site["partial"] else "losses.yearly", roubles=yearly))
    yield from report.table(
        "yearly_losses",
        {"scenario": "text", "frequency": "rate", "roubles_per_year": "number"},
        (
            (one.title, one.facts["frequency_per_year"], own["expected_rub_per_year"])
            for one, own in sorted(priced, key=lambda pair: -(pair[1]["expected_rub_per_year"] or 0))
            if one.facts["frequency_per_year"]
        ),
    )
    yield from chart(report, "fg")
    points = ((point["loss_rub"], point["frequency_per_year"]) for point in site["fg"] or ())
    yield from report.table("fg", {"roubles": "number", "frequency": "rate"}, points, most=0)
    yield from report.by_scenario(
        "loss_steps",
        {"step": "text", "loss_working": "text", "roubles": "number", "clause": "text"},
        (
            (one, (step["title"], step["working"] or NOT_APPLICABLE, step["value"], step["clause"]))
            for one, own in priced
            for step in own["steps"]
        ),
        most=100,
    )
