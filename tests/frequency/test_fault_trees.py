"""Fault trees, against closed forms and against every state counted out."""

import math
import random
from itertools import product

import pytest
from scipy import stats

import hazmap
from hazmap.frequency.reliability.diagram import Diagram
from hazmap.inputs.errors import InputError
from hazmap.samples import samples_root
from hazmap.site.records import FaultTree
from tests.helpers import fixed, site_data, write_site


def gate(id_, needed, *inputs):
    return {"id": id_, "logic": "k_of_n", "at_least": needed, "inputs": inputs}


def tree(gates, **values):
    """An event whose name begins with f has a frequency."""
    events = [{"id": id_, "frequency_per_year" if id_[0] == "f" else "probability": x} for id_, x in values.items()]
    return {"id": "fire", "gates": gates, "basic_events": events}


def solved(gates, **values):
    diagram = Diagram(FaultTree(**tree(gates, **values)))
    return diagram, [values[event.id] for event in diagram.events]


@pytest.mark.parametrize("seed", range(20))
@pytest.mark.parametrize("initiators", [(), ("f1", "f2")])
def test_a_tree_with_repeats_agrees_with_its_truth_table(seed, initiators):
    chance, names, gates = random.Random(seed), list("abcde"), []
    for id_ in "wxyz":
        inputs = chance.sample(names + [g["id"] for g in gates], 3) if gates else names
        gates.append(gate(id_, chance.randint(1, 3), *dict.fromkeys([*inputs, *(g["id"] for g in gates[-1:])])))
    if initiators:
        gates += [gate("one", 2, "z", "f1"), gate("two", 2, "f2", "x"), gate("top", 1, "one", "two")]
    values = {name: chance.random() for name in (*names, *initiators)}

    def happens(events):
        state = set(events)
        for each in gates:
            state |= {each["id"]} if len(state & set(each["inputs"])) >= each["at_least"] else set()
        return gates[-1]["id"] in state

    states = [{n for n, on in zip(names, bits, strict=True) if on} for bits in product((0, 1), repeat=5)]
    failing = [s | start for s in states for start in [{f} for f in initiators] or [set()] if happens(s | start)]

    def top(given):
        return sum(math.prod(given[n] for n in s) * math.prod(1 - given[n] for n in set(names) - s) for s in failing)

    diagram, ordered = solved(gates, **values)
    value, slopes = diagram.evaluate(ordered)
    assert value == pytest.approx(top(values))
    assert slopes == pytest.approx([top(values | {e.id: 1}) - top(values | {e.id: 0}) for e in diagram.events])
    minimal = [s for s in failing if not any(other < s for other in failing)]
    minimal.sort(key=lambda s: -math.prod(values[n] for n in s))
    assert [set(names) for _, names in diagram.cut_sets(ordered, 100)] == minimal
    assert diagram.count_cut_sets() == len(minimal)


def test_a_wide_vote_is_binomial():
    values = {f"e{n}": 0.3 for n in range(200)}
    diagram, ordered = solved([gate("top", 70, *values)], **values)
    assert diagram.evaluate(ordered)[0] == pytest.approx(stats.binom.sf(69, 200, 0.3))
    assert diagram.count_cut_sets() == math.comb(200, 70)
    assert len(diagram.cut_sets(ordered, 10)) == 10


@pytest.mark.slow
def test_a_tangled_tree_is_refused_and_does_not_hang():
    pairs = [gate(f"g{n}", 2, f"a{n}", f"b{n}") for n in range(40)]
    others = [gate("all", 40, *(f"a{n}" for n in range(40))), gate("top", 1, "all", *(g["id"] for g in pairs))]
    with pytest.raises(InputError, match="“fire” takes over"):
        solved(pairs + others, **{f"{side}{n}": 0.1 for side in "ab" for n in range(40)})


@pytest.mark.parametrize(
    ("gates", "values", "words"),
    [
        ([gate("x", 1, "y", "a"), gate("y", 1, "x")], {"a": 0.1}, "“fire” has a cycle: . → . → ."),
        ([gate("x", 1, "valv")], {"valve": 0.1}, "“valv”. Did you mean valve"),
        ([gate("x", 1, "a")], {"a": 0.1, "b": 0.1}, "feed no gate: x, b"),
        ([gate("x", 2, "a")], {"a": 0.1}, "from 1 to 1"),
        ([gate("x", 2, "f1", "f2")], {"f1": 1, "f2": 1}, "f1, f2 to happen together"),
        ([gate("x", 1, "f1", "a")], {"f1": 1, "a": 0.1}, "adds a probability"),
        ([gate("x", 1, "a")], {"a": 0.1}, "gives a probability"),
    ],
)
def test_bad_trees_are_refused_by_name(tmp_path, gates, values, words):
    data = site_data(fixed(), fault_trees=[tree(gates, **values)])
    data["sources"][0]["event_trees"] = [{"id": "leak", "fault_tree": "fire", "scenario": "a"}]
    with pytest.raises(InputError, match=words):
        hazmap.run(hazmap.load_site(write_site(tmp_path, data)))


def test_the_sample_counts_its_power_supply_once():
    summary = hazmap.run(hazmap.load_site(samples_root() / "sample_sites/pump_house.yaml")).summary
    worked_h = 14 * 5000 + 11 * 15_000 + 12 * 25_000 + 8 * 35_000 + 75 * 40_000
    switch = 1 - math.exp(-45 / worked_h * 4380)
    expected = 0.5 * (1e-3 + 0.999 * 0.1 * (3 * switch**2 - 2 * switch**3))
    assert summary["event_trees"]["overflow"]["frequency_per_year"] == pytest.approx(expected)
    assert summary["records"]["fault_trees"]["overfill"]["basic_events"]["wrong_order"]["share"] == pytest.approx(1)
