"""Toxic clouds as they pass the receptors."""

from hazmap.export.charts.clouds import reached_receptors
from hazmap.export.report.cells import minutes
from hazmap.export.report.contents import Blocks, ReportContents
from hazmap.export.report.document import Heading, Paragraph
from hazmap.export.report.figures import chart
from hazmap.text.catalogue import first_few

_MOST_PRINTED = 10


def clouds(report: ReportContents) -> Blocks:
    say, summary = report.say, report.result.summary
    if not (reached := reached_receptors(summary)):
        return
    by_id = {one.id: one for one in report.accidents}
    yield Heading(say("cloud.title"))
    yield Paragraph(say("cloud.in_report"))
    yield from chart(report, "concentration")
    yield from report.grouped_table(
        "clouds",
        {
            "receptor": "text",
            "scenario": "text",
            "cloud_arrival": "minutes",
            "peak_outdoors": "metres",
            "peak_indoors": "metres",
            "air_changes": "number",
        },
        (
            (
                id_,
                by_id[cloud["scenario"]].title,
                minutes(summary["receptors"][id_]["effects"][cloud["scenario"]]["arrival_h"]),
                max(cloud["outdoors_mg_m3"]),
                max(cloud["indoors_mg_m3"]),
                cloud["air_changes_per_h"],
            )
            for id_, own in reached
            for cloud in own
        ),
        groups=_MOST_PRINTED,
    )
    yield Paragraph(say("cloud.early_edge"), "note")
    yield from report.notes({by_id[cloud["scenario"]]: cloud["note"] for _, own in reached for cloud in own}.items())
    if missed := [id_ for id_, row in summary["receptors"].items() if not row.get("clouds")]:
        yield Paragraph(say("cloud.no_curve", receptors=first_few(missed)), "note")
