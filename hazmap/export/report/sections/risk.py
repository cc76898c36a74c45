"""Individual and societal risk, and the verdicts on fire risk."""

from hazmap.export.indoor_findings import indoor_models
from hazmap.export.report.contents import Blocks, ReportContents
from hazmap.export.report.document import NOT_APPLICABLE, Heading, Paragraph
from hazmap.export.report.figures import chart
from hazmap.export.titles import outcome_title
from hazmap.export.verdicts import cautions_of, verdict_words

VERDICTS = ("exceeded", "relaxed", "unknown", "met")
"""The gravest first, so that a shortened table keeps them."""


def risk(report: ReportContents) -> Blocks:
    say = report.say
    yield Heading(say("report.section.risk"))
    if report.result.risk.values.any():
        yield Heading(say("report.section.individual"), 2)
        yield from _individual(report)
        yield Heading(say("report.section.societal"), 2)
        yield from _societal(report)
    else:
        indoors = indoor_models(report.result)
        yield Paragraph(say("indoor.no_outdoor_risk" if indoors else "map.no_risk"))
    yield Heading(say("report.section.fire"), 2)
    yield from _fire(report)
    yield Heading(say("heading.domino"), 2)
    yield from _domino(report)


def _individual(report: ReportContents) -> Blocks:
    yield Paragraph(report.say("map.risk_note"))
    if report.result.isolines.empty:
        yield Paragraph(report.say("map.low_risk"))
    yield from report.table(
        "isolines",
        {"level": "rate", "area": "number", "people": "people", "coverage": "percent"},
        (
            (row.level_per_year, row.area_m2 / 1e4, row.people, row.coverage)
            for row in report.result.isolines.itertuples()
        ),
    )
    receptors = sorted(report.result.summary["receptors"].items(), key=lambda pair: -pair[1]["risk_per_year"])
    yield from report.table(
        "receptors",
        {"receptor": "text", "longitude": "degrees", "latitude": "degrees", "risk": "rate", "main_cause": "text"},
        (
            (
                id_,
                *row["location"],
                row["risk_per_year"],
                row["ranking"][0]["scenario"] if row["ranking"] else NOT_APPLICABLE,
            )
            for id_, row in receptors
        ),
    )
    yield from chart(report, "transects")


def _societal(report: ReportContents) -> Blocks:
    say, found = report.say, report.result.summary
    whole = found["risk"]
    groups = [(say(f"group.{name}"), row) for name, row in whole["groups"].items() if len(whole["groups"]) > 1]
    yield from report.table(
        "totals",
        {"group": "text", "collective": "rate", "societal": "rate"},
        (
            (name, row["collective_per_year"], row["societal_per_year"])
            for name, row in ((say("chart.everyone"), whole), *groups)
        ),
    )
    if whole["is_upper_bound"]:
        yield Paragraph(say("toll.upper_bound_risk"), "note")
    yield from chart(report, "fn")
    points = ((point["deaths"], point["frequency_per_year"]) for point in whole["fn"] or ())
    yield from report.table("fn", {"deaths": "people", "frequency": "rate"}, points, most=0)
    yield from report.table(
        "ranking",
        {"scenario": "text", "collective": "rate", "share": "percent"},
        ((row["scenario"], row["risk_per_year"], row["share"]) for row in whole["ranking"]),
        most=10,
    )
    for name in ("ranking", "collective_risk", "routes", "monte_carlo"):
        yield from chart(report, name)
    if trials := found["monte_carlo"]:
        estimates = {
            "deaths_per_accident": trials["deaths"],
            "collective": trials["collective_per_year"],
            "societal": trials["societal_per_year"],
        }
        yield from report.table(
            "trials",
            {"quantity": "text", "mean": "rate", "low": "rate", "high": "rate"},
            ((say(f"heading.{key}"), row["mean"], row["low"], row["high"]) for key, row in estimates.items()),
        )


def _fire(report: ReportContents) -> Blocks:
    say = report.say
    if not (safety := report.result.summary["fire_safety"]):
        return
    yield Paragraph(say("report.editions", editions=[say(f"edition.{name}") for name in safety["editions"]]))
    yield from report.table(
        "verdicts",
        {"quantity": "text", "risk": "rate", "limit": "rate", "relaxed": "rate", "verdict": "text"},
        (
            (
                row["title"],
                row["risk_per_year"],
                row["normal_limit_per_year"],
                row["relaxed_limit_per_year"],
                verdict_words(row, say),
            )
            for row in sorted(safety["verdicts"], key=lambda row: VERDICTS.index(row["verdict"]))
        ),
    )
    yield from map(Paragraph, cautions_of(safety["verdicts"]))
    if any(row["kind"] == "potential" for row in safety["verdicts"]):
        yield Paragraph(say("report.potential_note"), "note")
    if any(row["verdict"] == "relaxed" for row in safety["verdicts"]):
        yield Paragraph(say("verdict.note"), "note")
    outcomes = ((outcome_title(name, say), rate) for name, rate in safety["outcomes_per_year"].items())
    yield from report.table("outcomes", {"outcome": "text", "frequency": "rate"}, outcomes)
    yield from report.table(
        "categories",
        {"installation": "text", "category": "text", "reason": "text"},
        ((name, row["category"], row["text"]) for name, row in safety["categories"].items()),
    )


def _domino(report: ReportContents) -> Blocks:
    if not (pairs := report.result.summary["domino"]):
        return
    yield Paragraph(report.say("report.domino"))
    yield from report.table(
        "domino",
        {
            "source": "text",
            "target": "text",
            "frequency": "rate",
            "strongest": "text",
            "distance": "metres",
            "effect": "text",
        },
        (
            (
                row["source"],
                row["target"],
                row["frequency_per_year"],
                row["scenario"],
                row["distance_m"],
                report.say(f"unit.{row['effect']}", value=report.say.number(row["value"], 3)),
            )
            for row in pairs
        ),
        most=15,
    )
