"""The frequencies that a site's logs and fault trees give. Nothing is fitted here, so the editor stays quick."""

from functools import lru_cache

from hazmap.frequency.reliability.diagram import Diagram, diagram_of
from hazmap.frequency.reliability.lifetimes import Estimate, Record, failure_chance
from hazmap.frequency.reliability.reading import read_log
from hazmap.inputs.errors import refuse, suggest
from hazmap.site.event_tree import EventTree
from hazmap.site.records import BasicEvent, FaultTree, LogUser
from hazmap.site.schema import Site, require_unique

YEAR_H = 8760.0
# The most that a typed frequency may be.
_MOST_PER_YEAR = 100.0


class Records:
    def __init__(self, site: Site) -> None:
        self._site = site
        self._read: dict[int, Record] = {}
        with site.locating():
            for key in ("failure_logs", "fault_trees"):
                require_unique([((key, index), item.id) for index, item in enumerate(getattr(site, key))])

    def record(self, index: int) -> Record:
        if index not in self._read:
            with self._site.locating("failure_logs", index):
                self._read[index] = read_log(self._site.failure_logs[index], self._site.origin.folder)
        return self._read[index]

    def fault_tree(self, index: int) -> tuple[Diagram, list[float]]:
        """Return its diagram, and the value of each of the diagram's events."""
        tree, values = self._site.fault_trees[index], {}
        for number, event in enumerate(tree.basic_events):
            with self._site.locating("fault_trees", index, "basic_events", number):
                values[event.id] = self._value(event)
        with self._site.locating("fault_trees", index):
            diagram = diagram_of(tree)
        return diagram, [values[event.id] for event in diagram.events]

    def start_of(self, tree: EventTree) -> float:
        """Return the frequency a year of an event tree that names a log or a fault tree."""
        if tree.fault_tree:
            index = self._index("fault_tree", tree.fault_tree)
            diagram, values = self.fault_tree(index)
            if not diagram.is_frequency:
                raise refuse("records.not_a_frequency", "fault_tree", id=tree.fault_tree)
            frequency = _top(self._site.fault_trees[index], tuple(values))
        else:
            frequency = _chosen(tree, self.expected_failures(tree))
        if frequency > _MOST_PER_YEAR:
            raise refuse("records.too_often", id=tree.id, value=frequency, most=_MOST_PER_YEAR)
        return frequency

    def expected_failures(self, user: LogUser, hours: float | None = None) -> Estimate:
        """Return the failures of all the like items in so many hours; by default, in a year's operation."""
        index = self._index("failure_log", user.failure_log or "")
        mean, lower, upper = self.record(index).rate_per_h(self._site.failure_logs[index].confidence_pct)
        worked = (user.like_items or 1) * (hours or user.yearly_operation_h or YEAR_H)
        return Estimate(mean and mean * worked, lower * worked, upper * worked)

    def _value(self, event: BasicEvent) -> float:
        if not event.failure_log:
            return event.probability or event.frequency_per_year or 0.0
        if event.mission_h:
            return failure_chance(_chosen(event, self.expected_failures(event, 1.0)), event.mission_h)
        return _chosen(event, self.expected_failures(event))

    def _index(self, key: str, id_: str) -> int:
        ids = [item.id for item in getattr(self._site, f"{key}s")]
        if id_ not in ids:
            raise refuse("records.unknown", key, id=id_, key=f"{key}s", hint=suggest(id_, ids) if ids else "")
        return ids.index(id_)


@lru_cache(maxsize=256)
def _top(tree: FaultTree, values: tuple[float, ...]) -> float:
    return diagram_of(tree).evaluate(values)[0]


def _chosen(user: LogUser, estimate: Estimate) -> float:
    if user.estimate == "upper":
        return estimate.upper
    if estimate.mean is None:
        raise refuse("records.no_failures", "failure_log", id=user.failure_log)
    return estimate.mean
