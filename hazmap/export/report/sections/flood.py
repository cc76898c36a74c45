"""A dam-break wave along its river."""

from hazmap.export.charts.wave import wave_drawing
from hazmap.export.report.cells import minutes
from hazmap.export.report.contents import Blocks, ReportContents
from hazmap.export.report.document import Heading, Paragraph
from hazmap.export.report.figures import figure


def flood(report: ReportContents) -> Blocks:
    say, by_id = report.say, report.result.floods
    if not (floods := [(one, by_id[one.id]) for one in report.accidents if one.id in by_id]):
        return
    yield Heading(say("report.section.flood"))
    yield Paragraph(say("report.screening"))
    yield from report.by_scenario(
        "wave",
        {
            "along": "number",
            "wave_height": "metres",
            "wave_speed": "metres",
            "front": "minutes",
            "crest": "minutes",
            "duration": "metres",
        },
        (
            (
                one,
                (
                    *(row[key] for key in ("distance_km", "wave_height_m", "wave_speed_m_s")),
                    *(minutes(row[key]) for key in ("arrival_h", "crest_h")),
                    row["bank_duration_h"],
                ),
            )
            for one, own in floods
            for row in own.wave
        ),
    )
    for one, own in floods:
        if one in report.featured:
            yield figure(wave_drawing(own, say), say("report.figure.wave", scenario=one.title))
    yield from report.by_scenario(
        "isochrones",
        {"front": "minutes", "along": "metres", "area": "number", "people": "people"},
        (
            (one, (minutes(row.arrival_h), row.distance_m / 1000, row.area_m2 / 1e4, row.people))
            for one, own in floods
            for row in own.isochrones.itertuples()
        ),
    )
