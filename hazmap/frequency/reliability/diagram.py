"""A fault tree as a binary decision diagram, in which an event counts once however often it appears."""

import heapq
from collections.abc import Sequence
from functools import lru_cache

from hazmap.inputs.errors import refuse
from hazmap.site.records import FaultTree

MOST_STEPS = 300_000
_NEVER, _ALWAYS = 0, 1
Node = tuple[int, int, int]
"""An event's rank, and the nodes that follow without it and with it. A node is numbered after those."""


class Diagram:
    """The top event, and its minimal cut sets as a zero-suppressed diagram in the same list of nodes."""

    def __init__(self, tree: FaultTree) -> None:
        self._id, gates = tree.id, tree.bottom_up()
        by_id = {event.id: event for event in tree.basic_events}
        self.events = [by_id[name] for name in _depth_first(tree) if name in by_id]
        self._nodes: list[Node] = [(len(self.events), end, end) for end in (_NEVER, _ALWAYS)]
        self._numbers: dict[Node, int] = {}
        self._done: dict[tuple[str, int, int], int] = {}
        built = {event.id: self._node(rank, _NEVER, _ALWAYS) for rank, event in enumerate(self.events)}
        for gate in gates:
            built[gate.id] = self._vote([built[name] for name in gate.inputs], gate.needed)
        self._top = built[gates[-1].id]
        self._cuts = self._minimal(self._top)
        self._logic, self._sets = self._under(self._top), self._under(self._cuts)
        self._done, self._numbers, self._nodes = {}, {}, []
        self.is_frequency = self._check_dimensions()

    def evaluate(self, values: Sequence[float]) -> tuple[float, list[float]]:
        """Return the top's probability or frequency, and its derivative by each event's value (Birnbaum).

        The frequency is Σ fᵢ · P(the conditions let initiator i through); no two initiators coincide.
        """
        starts = [event.is_initiator for event in self.events]
        chance, rate = {_NEVER: 0.0, _ALWAYS: 1.0}, {_NEVER: 0.0, _ALWAYS: 0.0}
        for node, (rank, low, high) in self._logic.items():
            held, frequency = (0.0, values[rank]) if starts[rank] else (values[rank], 0.0)
            chance[node] = held * chance[high] + (1 - held) * chance[low]
            rate[node] = held * rate[high] + (1 - held) * rate[low] + frequency * (chance[high] - chance[low])
        by_chance, by_rate, slopes = dict.fromkeys(chance, 0.0), dict.fromkeys(chance, 0.0), [0.0] * len(values)
        (by_rate if self.is_frequency else by_chance)[self._top] = 1.0
        for node, (rank, low, high) in reversed(self._logic.items()):
            held, frequency = (0.0, values[rank]) if starts[rank] else (values[rank], 0.0)
            gain = chance[high] - chance[low]
            slopes[rank] += by_rate[node] * (gain if starts[rank] else rate[high] - rate[low])
            slopes[rank] += 0.0 if starts[rank] else by_chance[node] * gain
            for child, share, sign in ((low, 1 - held, -1), (high, held, 1)):
                by_chance[child] += share * by_chance[node] + sign * frequency * by_rate[node]
                by_rate[child] += share * by_rate[node]
        return (rate if self.is_frequency else chance)[self._top], slopes

    def count_cut_sets(self) -> int:
        counts = {_NEVER: 0, _ALWAYS: 1}
        for node, (_, low, high) in self._sets.items():
            counts[node] = counts[low] + counts[high]
        return counts[self._cuts]

    def cut_sets(self, values: Sequence[float], most: int) -> list[tuple[float, list[str]]]:
        """Return the likeliest minimal cut sets, each with the product of its values."""
        best = {_NEVER: 0.0, _ALWAYS: 1.0}
        for node, (rank, low, high) in self._sets.items():
            best[node] = max(best[low], values[rank] * best[high])
        found: list[tuple[float, list[str]]] = []
        waiting: list[tuple[float, int, float, list[str]]] = [(0.0, self._cuts, 1.0, [])]
        while waiting and len(found) < most:
            _, node, product, names = heapq.heappop(waiting)
            # Walking straight to an end bounds the work, however many sets tie.
            while node != _ALWAYS:
                rank, low, high = self._sets[node]
                ways = [(high, product * values[rank], [*names, self.events[rank].id])]
                ways += [(low, product, names)] if low != _NEVER else []
                (node, product, names), *others = sorted(ways, key=lambda way: -way[1] * best[way[0]])
                for other in others:
                    heapq.heappush(waiting, (-other[1] * best[other[0]], *other))
            found.append((product, names))
        return found

    def _check_dimensions(self) -> bool:
        """Every cut set must hold one frequency, or else none may."""
        examples: dict[int, dict[int, list[str]]] = {_NEVER: {}, _ALWAYS: {0: []}}
        for node, (rank, low, high) in self._sets.items():
            event = self.events[rank]
            longer = {min(2, count + event.is_initiator): [event.id, *names] for count, names in examples[high].items()}
            examples[node] = longer | examples[low]
        found = examples[self._cuts]
        if 2 in found:
            names = [event.id for event in self.events if event.is_initiator and event.id in found[2]]
            raise refuse("records.two_frequencies", id=self._id, names=names)
        if len(found) > 1:
            raise refuse("records.mixed_dimensions", id=self._id, names=found[0], others=found[1])
        return 1 in found

    def _vote(self, inputs: list[int], needed: int) -> int:
        reached = [_ALWAYS] + [_NEVER] * needed
        for seen, node in enumerate(sorted(inputs, key=lambda node: -self._nodes[node][0]), 1):
            for count in range(min(seen, needed), max(0, needed - (len(inputs) - seen) - 1), -1):
                reached[count] = self._join("or", reached[count], self._join("and", node, reached[count - 1]))
        return reached[needed]

    def _join(self, logic: str, one: int, other: int) -> int:
        one, other = sorted((one, other))
        if one == other or one <= _ALWAYS:
            return one if (one == _NEVER) == (logic == "and") else other
        if (key := (logic, one, other)) not in self._done:
            rank = min(self._nodes[one][0], self._nodes[other][0])
            first, second = (self._nodes[n][1:] if self._nodes[n][0] == rank else (n, n) for n in (one, other))
            low, high = self._join(logic, first[0], second[0]), self._join(logic, first[1], second[1])
            self._note(key, low if low == high else self._node(rank, low, high))
        return self._done[key]

    def _minimal(self, node: int) -> int:
        """A minimal set holds an event only if it is not already one without that event."""
        if node <= _ALWAYS:
            return node
        if (key := ("minimal", node, node)) not in self._done:
            rank, low, high = self._nodes[node]
            without = self._minimal(low)
            self._note(key, self._family(rank, without, self._less(self._minimal(high), without)))
        return self._done[key]

    def _less(self, sets: int, others: int) -> int:
        if sets in (_NEVER, others):
            return _NEVER
        if others == _NEVER:
            return sets
        if (key := ("less", sets, others)) not in self._done:
            rank = min(self._nodes[sets][0], self._nodes[others][0])
            first, second = (self._nodes[n][1:] if self._nodes[n][0] == rank else (n, _NEVER) for n in (sets, others))
            self._note(key, self._family(rank, self._less(first[0], second[0]), self._less(first[1], second[1])))
        return self._done[key]

    def _family(self, rank: int, low: int, high: int) -> int:
        return low if high == _NEVER else self._node(rank, low, high)

    def _node(self, rank: int, low: int, high: int) -> int:
        if (node := (rank, low, high)) not in self._numbers:
            self._numbers[node] = len(self._nodes)
            self._nodes.append(node)
        return self._numbers[node]

    def _note(self, key: tuple[str, int, int], node: int) -> None:
        if len(self._done) >= MOST_STEPS:
            raise refuse("records.too_tangled", id=self._id, most=float(MOST_STEPS))
        self._done[key] = node

    def _under(self, root: int) -> dict[int, Node]:
        reached = {root}
        for node in range(root, _ALWAYS, -1):
            if node in reached:
                reached.update(self._nodes[node][1:])
        return {node: self._nodes[node] for node in sorted(reached) if node > _ALWAYS}


def _depth_first(tree: FaultTree) -> list[str]:
    """Events that share a gate stay neighbours, which keeps the diagram small."""
    inputs = {gate.id: gate.inputs for gate in tree.gates}
    seen: dict[str, None] = {}
    waiting = [tree.bottom_up()[-1].id]
    while waiting:
        if (name := waiting.pop()) not in seen:
            seen[name] = None
            waiting += reversed(inputs.get(name, ()))
    return list(seen)


@lru_cache(maxsize=32)
def diagram_of(tree: FaultTree) -> Diagram:
    return Diagram(tree)
