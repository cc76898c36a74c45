"""Event trees as the summary reports them."""

from collections.abc import Sequence
from typing import TypeVar

from hazmap.frequency.trees.expansion import Expansion
from hazmap.frequency.trees.frequencies import hole_mm
from hazmap.site.event_tree import Fork
from hazmap.site.source import Source
from hazmap.study.summary.layout import BranchRow, TreeSummary
from hazmap.study.summary.scenarios import step_rows
from hazmap.text.catalogue import Message, say
from hazmap.text.language import Language
from hazmap.text.worksheet import Worksheet

_Fork = TypeVar("_Fork", bound=Fork)


def worded_source(expansion: Expansion, lang: Language) -> Source:
    """Return the source with titles on the trees that were built from its equipment. The user's own keep theirs."""
    trees = [
        _worded(tree, _event_title(tree.name or ""), lang) if tree.id in expansion.sheets else tree
        for tree in expansion.source.event_trees
    ]
    return expansion.source.model_copy(update={"event_trees": tuple(trees)})


def tree_summaries(expansions: Sequence[Expansion], lang: Language) -> dict[str, TreeSummary]:
    return {
        tree.id: TreeSummary(
            source=expansion.source.id,
            steps=step_rows(expansion.sheets.get(tree.id, Worksheet()), lang),
            **_branch(tree, tree.name or tree.id, 1.0, expansion.per_year(tree)),
        )
        for expansion in expansions
        for tree in worded_source(expansion, lang).event_trees
    }


def initiating_events(expansions: Sequence[Expansion], lang: Language) -> dict[str, str]:
    """Name, by scenario, the event trees that lead to it."""
    names: dict[str, dict[str, None]] = {}
    for tree in (tree for expansion in expansions for tree in worded_source(expansion, lang).event_trees):
        for _, scenario, _ in tree.ends():
            names.setdefault(scenario, {})[tree.name or tree.id] = None
    return {scenario: "; ".join(own) for scenario, own in names.items()}


def _worded(fork: _Fork, title: Message, lang: Language) -> _Fork:
    branches = tuple(_worded(branch, say(f"branch.{branch.name}"), lang) for branch in fork.branches or ())
    return fork.model_copy(update={"name": title.text(lang), **({"branches": branches} if branches else {})})


def _event_title(event: str) -> Message:
    size = hole_mm(event)
    return say("event.hole", size=size) if size else say(f"event.{event}")


def _branch(fork: Fork, name: str, probability: float, frequency: float) -> BranchRow:
    return BranchRow(
        name=name,
        probability=probability,
        frequency_per_year=frequency,
        scenario=fork.scenario,
        branches=[_branch(b, b.name, b.probability, frequency * b.probability) for b in fork.branches or ()],
    )
