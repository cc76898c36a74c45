"""Event trees as the summary reports them."""

from collections.abc import Sequence

from hazmap.risk.trees.expansion import Expansion
from hazmap.site.event_tree import Fork
from hazmap.study.summary import BranchRow, TreeSummary
from hazmap.study.tables import step_rows
from hazmap.text.language import Language
from hazmap.text.worksheet import Worksheet


def tree_summaries(expansions: Sequence[Expansion], lang: Language) -> dict[str, TreeSummary]:
    return {
        tree.id: TreeSummary(
            source=expansion.source.id,
            steps=step_rows(expansion.sheets.get(tree.id, Worksheet()), lang),
            **_branch(tree, tree.name or tree.id, 1.0, expansion.per_year(tree)),
        )
        for expansion in expansions
        for tree in expansion.source.event_trees
    }


def _branch(fork: Fork, name: str, probability: float, frequency: float) -> BranchRow:
    return BranchRow(
        name=name,
        probability=probability,
        frequency_per_year=frequency,
        scenario=fork.scenario,
        branches=[_branch(b, b.name, b.probability, frequency * b.probability) for b in fork.branches or ()],
    )
