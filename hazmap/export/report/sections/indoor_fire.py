"""A fire indoors, and the escape from it."""

from hazmap.export.indoor_findings import indoor_conclusion, indoor_facts, indoor_models
from hazmap.export.report.contents import Blocks, ReportContents
from hazmap.export.report.document import NOT_APPLICABLE, Heading, Paragraph, Row
from hazmap.models.indoor_fire.escape import walk
from hazmap.models.indoor_fire.model import IndoorFire
from hazmap.text.phrases import Phrases


def indoor_fire(report: ReportContents) -> Blocks:
    say, models = report.say, indoor_models(report.result)
    if not (fires := [one for one in report.accidents if one.id in models]):
        return
    yield Heading(say("report.section.indoor_fire"))
    yield Paragraph(say("indoor.apart"))
    yield from (Paragraph(indoor_conclusion(one.id, one.facts["values"], say), "item") for one in fires)
    yield from report.grouped_table(
        "indoor_fire",
        {"scenario": "text", "quantity": "text", "value": "text"},
        [(one.title, *fact) for one in fires for fact in indoor_facts(one.facts["values"], say)],
        len(fires),
    )
    yield from report.grouped_table(
        "escape",
        {
            "scenario": "text",
            "segment": "text",
            "people": "count",
            "flow_intensity": "number",
            "flow_speed": "number",
            "queue_delay": "number",
            "cleared": "number",
        },
        [(one.title, *row) for one in fires for row in _legs(models[one.id], say)],
        len(fires),
        most=50,
    )


def _legs(fire: IndoorFire, say: Phrases) -> list[Row]:
    return [
        (
            f"{number}. {say(f'choice.{segment.passage}')}",
            leg.people,
            leg.intensity_m_min,
            leg.speed_m_min or NOT_APPLICABLE,
            leg.delay_min,
            leg.cleared_min,
        )
        for number, (segment, leg) in enumerate(zip(fire.escape, walk(fire.escape, fire.person_m2), strict=True), 1)
    ]
