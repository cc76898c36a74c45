"""Failure logs and fault trees."""

from hazmap.export.report.contents import Blocks, ReportContents
from hazmap.export.report.document import NOT_APPLICABLE, Cell, Heading, Kind, Paragraph, Row
from hazmap.export.report.figures import chart
from hazmap.frequency.reliability.log_summary import PLAUSIBLE, LogSummary
from hazmap.frequency.reliability.summary import RecordsSummary

_MOST_GROUPS, _MOST_ROWS = 10, 15


def records(report: ReportContents) -> Blocks:
    if not (found := report.result.summary["records"]):
        return
    say = report.say
    yield Heading(say("records.title"))
    rows: list[Row] = [
        (
            id_,
            say("records.from_log", **{**row, "estimate": say(f"estimate.{row['estimate']}")})
            if row["failure_log"]
            else say("records.from_tree", id=row["fault_tree"]),
            row["frequency_per_year"],
            _or_dash(row["lower_per_year"]),
            _or_dash(row["upper_per_year"]),
        )
        for id_, row in found["event_trees"].items()
    ]
    bounds: dict[str, Kind] = {"log_lower": "rate", "log_upper": "rate"}
    yield from report.table(
        "record_starts", {"event": "text", "log_basis": "text", "frequency": "rate", **bounds}, rows
    )
    if found["failure_logs"]:
        yield Paragraph(say("records.about_logs"))
        yield from _logs(report, found["failure_logs"])
        yield from _fits(report, found["failure_logs"])
    if found["fault_trees"]:
        yield Paragraph(say("records.about_trees"))
        yield from _fault_trees(report, found)


def _or_dash(value: float | None) -> Cell:
    return NOT_APPLICABLE if value is None else value


def _table(report: ReportContents, key: str, kinds: dict[str, Kind], rows: list[Row], band: str = "log") -> Blocks:
    return report.grouped_table(key, {band: "text", **kinds}, rows, _MOST_GROUPS, _MOST_ROWS)


def _logs(report: ReportContents, logs: dict[str, LogSummary]) -> Blocks:
    say = report.say
    rows: list[Row] = []
    for id_, log in logs.items():
        title = say("records.log_band", id=id_, n=log["failures"], hours=log["total_h"], level=log["confidence_pct"])
        rates = (log["rate_per_h"], log["rate_lower_per_h"], log["rate_upper_per_h"])
        rows.append((title, say("records.mtbf"), log["mtbf_h"], log["mtbf_lower_h"], _or_dash(log["mtbf_upper_h"])))
        rows.append((title, say("report.column.log_rate"), *rates))
        rows += [
            (title, say("records.mission", hours=row["hours"]), row["no_failure"], row["lower"], row["upper"])
            for row in log["missions"]
        ]
    kinds: dict[str, Kind] = {"quantity": "text", "value": "number", "log_lower": "number", "log_upper": "number"}
    yield from _table(report, "failure_logs", kinds, rows)
    kinds = {"log_hours": "exact", "log_failures": "exact", "log_survival": "number"}
    rows = [
        (id_, row["until_h"], row["failures"], row["no_failure"], row["density_per_h"], row["rate_per_h"])
        for id_, log in logs.items()
        for row in log["groups"]
    ]
    yield from _table(report, "failure_groups", {**kinds, "log_density": "rate", "log_rate": "rate"}, rows)


def _fits(report: ReportContents, logs: dict[str, LogSummary]) -> Blocks:
    rows: list[Row] = []
    for id_, log in logs.items():
        for law, fit in log["fits"].items():
            p_value = fit["p_value"]
            verdict = "untested" if p_value is None else "plausible" if p_value >= PLAUSIBLE else "rejected"
            numbers = (fit["mean_h"], fit["scale_h"], _or_dash(fit["shape"]), fit["aic"], _or_dash(p_value))
            rows.append((id_, report.say(f"records.law.{law}"), *numbers, report.say(f"records.{verdict}")))
    kinds: dict[str, Kind] = dict.fromkeys(("law_mean", "law_scale", "law_shape", "law_aic", "law_p"), "number")
    yield from _table(report, "failure_fits", {"law": "text", **kinds, "verdict": "text"}, rows)
    if rows:
        yield Paragraph(report.say("records.about_fits", level=PLAUSIBLE), "note")
        yield from chart(report, "failure_fits")


def _fault_trees(report: ReportContents, found: RecordsSummary) -> Blocks:
    say = report.say
    gates: list[Row] = []
    events: list[Row] = []
    cuts: list[Row] = []
    for typed in report.result.site.fault_trees:
        tree = found["fault_trees"][typed.id]
        top = say.per_year(tree["frequency_per_year"]) if tree["probability"] is None else say.rate(tree["probability"])
        title = say("records.tree_band", id=typed.id, top=top, count=tree["cut_set_count"])
        for gate in reversed(typed.bottom_up()):
            vote = say("records.vote", k=gate.at_least, n=len(gate.inputs))
            gates.append(
                (title, gate.id, vote if gate.at_least else say(f"logic.{gate.logic}"), "; ".join(gate.inputs))
            )
        events += [
            (title, id_, _or_dash(row["frequency_per_year"]), _or_dash(row["probability"]), row["share"])
            for id_, row in tree["basic_events"].items()
        ]
        cuts += [(title, "; ".join(row["events"]), row["value"]) for row in tree["cut_sets"]]
    kinds: dict[str, Kind] = {"gate": "text", "gate_logic": "text", "gate_inputs": "text"}
    yield from _table(report, "fault_gates", kinds, gates, "fault_tree")
    kinds = {"basic_event": "text", "frequency": "rate", "probability": "number", "fault_share": "percent"}
    yield from _table(report, "fault_events", kinds, events, "fault_tree")
    yield from _table(report, "cut_sets", {"cut_set": "text", "value": "rate"}, cuts, "fault_tree")
