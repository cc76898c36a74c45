"""Failure logs and fault trees, and the frequencies that they give."""

from typing_extensions import TypedDict

from hazmap.frequency.reliability.frequencies import YEAR_H, Records
from hazmap.frequency.reliability.log_summary import LogSummary, log_summary
from hazmap.inputs.finding import Finding
from hazmap.site.event_tree import EventTree
from hazmap.site.schema import Site
from hazmap.text.notices import Notice

MOST_CUT_SETS = 100


class CutSetRow(TypedDict):
    events: list[str]
    value: float
    """In the unit of the top event."""


class BasicEventRow(TypedDict):
    probability: float | None
    frequency_per_year: float | None
    birnbaum: float
    share: float | None
    """The part of the top's value that goes if the event never happens."""


class FaultTreeSummary(TypedDict):
    top: str
    probability: float | None
    frequency_per_year: float | None
    cut_set_count: int
    cut_sets: list[CutSetRow]
    basic_events: dict[str, BasicEventRow]


class StartRow(TypedDict):
    failure_log: str | None
    fault_tree: str | None
    estimate: str | None
    like_items: int | None
    yearly_operation_h: float | None
    frequency_per_year: float
    lower_per_year: float | None
    upper_per_year: float | None


class RecordsSummary(TypedDict):
    failure_logs: dict[str, LogSummary]
    fault_trees: dict[str, FaultTreeSummary]
    event_trees: dict[str, StartRow]


def assess_records(site: Site) -> Finding[RecordsSummary]:
    if not (site.failure_logs or site.fault_trees):
        return Finding()
    records, logs, files = Records(site), {}, []
    notices: list[Notice] = []
    for index, log in enumerate(site.failure_logs):
        record = records.record(index)
        with site.locating("failure_logs", index):
            logs[log.id], found = log_summary(log, record)
        notices += [notice.about(log.id) for notice in (*record.notices, *found)]
        files += [record.file] if record.file else []
    starts = (tree for source in site.sources for tree in source.event_trees if tree.is_from_records)
    summary = RecordsSummary(
        failure_logs=logs,
        fault_trees={tree.id: _fault_tree(site, records, index) for index, tree in enumerate(site.fault_trees)},
        event_trees={tree.id: _start(records, tree) for tree in starts},
    )
    return Finding(summary, notices, files)


def _fault_tree(site: Site, records: Records, index: int) -> FaultTreeSummary:
    diagram, values = records.fault_tree(index)
    top, slopes = diagram.evaluate(values)
    ranked = sorted(zip(diagram.events, values, slopes, strict=True), key=lambda row: -row[1] * row[2])
    return FaultTreeSummary(
        top=site.fault_trees[index].bottom_up()[-1].id,
        probability=None if diagram.is_frequency else top,
        frequency_per_year=top if diagram.is_frequency else None,
        cut_set_count=diagram.count_cut_sets(),
        cut_sets=[CutSetRow(events=names, value=value) for value, names in diagram.cut_sets(values, MOST_CUT_SETS)],
        basic_events={
            event.id: BasicEventRow(
                probability=None if event.is_initiator else value,
                frequency_per_year=value if event.is_initiator else None,
                birnbaum=slope,
                share=value * slope / top if top else None,
            )
            for event, value, slope in ranked
        },
    )


def _start(records: Records, tree: EventTree) -> StartRow:
    found = records.expected_failures(tree) if tree.failure_log else None
    return StartRow(
        failure_log=tree.failure_log,
        fault_tree=tree.fault_tree,
        estimate=(tree.estimate or "mean") if found else None,
        like_items=(tree.like_items or 1) if found else None,
        yearly_operation_h=(tree.yearly_operation_h or YEAR_H) if found else None,
        frequency_per_year=records.start_of(tree),
        lower_per_year=found.lower if found else None,
        upper_per_year=found.upper if found else None,
    )
