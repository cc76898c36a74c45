"""Noise and pollution."""

from collections.abc import Iterator

from hazmap.export.report.contents import Blocks, ReportContents, ReportedScenario
from hazmap.export.report.document import Heading, Paragraph, Row
from hazmap.models.everyday.soil import CATEGORIES
from hazmap.text.fields import unit_of


def everyday(report: ReportContents) -> Blocks:
    if not report.everyday:
        return
    yield Heading(report.say("report.section.everyday"))
    yield Paragraph(report.say("everyday.about"))
    yield from _zones(report)
    yield from report.by_scenario(
        "everyday_points",
        {"receptor": "text", "parameter": "text", "value": "metres", "unit": "text"},
        ((one, row) for one in report.everyday for row in _at_receptors(report, one)),
    )
    yield from _air(report)
    yield from _soil(report)


def _zones(report: ReportContents) -> Blocks:
    yield from report.by_scenario(
        "everyday_zones",
        {"zone": "text", "reach": "metres", "area": "number", "people": "people", "coverage": "percent"},
        (
            (one, (zone.title, zone.reach_m, zone.area_m2 / 1e4, zone.people, zone.coverage))
            for one in report.everyday
            for zone in one.zones
        ),
    )
    yield from report.by_scenario(
        "everyday_districts",
        {"district": "text", "zone": "text", "people": "people"},
        (
            (one, (name, one.zone_title(zone), people))
            for one in report.everyday
            for name, own in one.facts["districts_rounded"].items()
            for zone, people in own.items()
        ),
    )
    yield from report.by_scenario(
        "everyday_facilities",
        {"number": "number", "facility": "text", "zone": "text", "distance": "metres"},
        (
            (one, (number, row["name"], one.zone_title(row["zone"]), row["distance_m"]))
            for one in report.everyday
            for number, row in enumerate(one.facts["facilities"], 1)
        ),
    )


def _at_receptors(report: ReportContents, one: ReportedScenario) -> Iterator[Row]:
    for name, receptor in report.result.summary["receptors"].items():
        for key, value in receptor["effects"][one.id].items():
            if key != "lethality":
                yield name, report.say(f"effect.{key}"), value, unit_of(key, report.say.lang)


def _air(report: ReportContents) -> Blocks:
    yield from report.by_scenario(
        "air_shares",
        {"air_substance": "text", "air_background": "number", "air_peak": "number"},
        (
            (one, (name, one.facts["values"][f"background_share.{name}"], peak))
            for one in report.everyday
            for name, peak in _named(one, "peak_share.")
        ),
    )
    for values in (one.facts["values"] for one in report.everyday):
        if category := values.get("emission_category"):
            yield Paragraph(
                report.say("everyday.plant_category", index=values["emission_index"], category=int(category))
            )


def _soil(report: ReportContents) -> Blocks:
    titles = [report.say(f"zone.soil_{name}") for name in CATEGORIES]
    yield from report.by_scenario(
        "soil_samples",
        {"soil_sample": "text", "soil_index": "number", "soil_category": "text"},
        (
            (one, (name, one.facts["values"][f"zc.{name}"], titles[int(category) - 1]))
            for one in report.everyday
            for name, category in _named(one, "category.")
        ),
    )
    yield from report.by_scenario(
        "soil_areas",
        {"soil_category": "text", "area": "number"},
        (
            (one, (title, area / 1e4))
            for one in report.everyday
            for name, title in zip(CATEGORIES, titles, strict=True)
            if (area := one.facts["values"].get(f"{name}_area_m2")) is not None
        ),
    )


def _named(one: ReportedScenario, prefix: str) -> Iterator[tuple[str, float]]:
    """Yield the values that are kept by a substance's or a sample's name."""
    for key, value in one.facts["values"].items():
        if key.startswith(prefix) and value is not None:
            yield key.removeprefix(prefix), value
