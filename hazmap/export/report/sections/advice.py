"""What to do about a toxic cloud, what it takes, and the norms behind it."""

from typing import Literal

from hazmap.export.report.contents import Blocks, ReportContents
from hazmap.export.report.document import Heading, Kind, Paragraph, Row
from hazmap.study.summary.advice import compass_word
from hazmap.study.summary.plan_layout import PlaceAdvice, ShelterRow
from hazmap.text.phrases import Phrases

_COLUMNS: dict[str, Kind] = {"people": "people", "advice": "text", "reason": "text", "way_out": "text"}
_SHELTER_COLUMNS: dict[str, Kind] = {
    "number": "number",
    "shelter": "text",
    "distance": "metres",
    "capacity": "count",
    "downwind": "text",
    "within_reach": "text",
    "side": "text",
}
_PLACES: dict[Literal["districts", "facilities"], str] = {"districts": "district", "facilities": "facility"}


def advice(report: ReportContents) -> Blocks:
    if not report.accidents:
        return
    say = report.say
    advised = [(one, given) for one in report.accidents if (given := one.plan["advice"])]
    yield Heading(say("report.section.advice"))
    yield Paragraph(say("report.advice" if advised else "report.no_advice"))
    yield from report.by_scenario(
        "actions",
        {"advice": "text", "people": "people"},
        (
            (one, (say(f"action.{action}"), people))
            for one, given in advised
            for action, people in given["people_by_action"].items()
        ),
    )
    for key, place in _PLACES.items():
        rows = [(one, _place(row, say)) for one, given in advised for row in given[key]]
        # A facility's people are its own figure, and no estimate.
        kinds: dict[str, Kind] = {place: "text", **_COLUMNS, "people": "count" if key == "facilities" else "people"}
        yield from report.by_scenario(f"advice_{key}", kinds, rows, most=60)
    yield Heading(say("report.section.resources"), 2)
    yield from report.table(
        "resources",
        {
            "scenario": "text",
            **dict.fromkeys(("buses", "gas_masks", "beds"), "people"),
            "capacity": "count",
            "lacking": "people",
        },
        (
            (one.id, row["buses"], row["gas_masks"], row["beds"], row["shelter_capacity"], row["places_lacking"])
            for one, row in advised
        ),
    )
    yield from report.upper_bound_note(one for one, _ in advised)
    yield from report.by_scenario(
        "shelters",
        _SHELTER_COLUMNS,
        (
            (one, (number, *_shelter(row, say)))
            for one, given in advised
            for number, row in enumerate(given["shelters"], 1)
        ),
        most=10,
    )
    yield Heading(say("report.section.norms"), 2)
    yield from report.table(
        "norms",
        {"norm": "text", "value": "text", "origin": "text"},
        (
            (row["title"], row["value"], say("report.assumed" if row["assumed"] else "report.given"))
            for row in report.plan["norms"]
        ),
    )
    if any(row["assumed"] for row in report.plan["norms"]):
        yield Paragraph(say("report.assumed_note"), "note")


def _place(row: PlaceAdvice, say: Phrases) -> Row:
    bearing, distance = row["way_out_deg"], say.distance(row["way_out_m"])
    way = say("report.way_out", point=compass_word(bearing, say), distance=distance, bearing=round(bearing) % 360)
    return f"{row['name']}, {row['side']}", row["people"], say(f"action.{row['action']}"), row["reason"], way


def _shelter(row: ShelterRow, say: Phrases) -> Row:
    flags = (say("report.yes" if answer else "report.no") for answer in (row["downwind"], row["within_reach"]))
    return row["name"], row["distance_m"], row["capacity"], *flags, row["side"]
