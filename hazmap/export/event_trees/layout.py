"""The layout of an event tree, shared by the HTML page and the report."""

import textwrap
from dataclasses import dataclass, field
from typing import Any

from hazmap.study.summary.layout import BranchRow

_COLUMN, _ROW, _OUTCOME_WIDTH = 165, 56, 430
_LETTERS_IN_A_COLUMN = 21


@dataclass
class Picture:
    """Forks run left to right, and every end is carried on to one column of outcomes."""

    depth: int
    limbs: list[dict[str, Any]] = field(default_factory=list)
    joints: list[tuple[int, float, float]] = field(default_factory=list)
    ends: list[dict[str, Any]] = field(default_factory=list)

    @property
    def outcomes_x(self) -> int:
        return self.depth * _COLUMN

    @property
    def size(self) -> tuple[int, int]:
        return self.outcomes_x + _OUTCOME_WIDTH, len(self.ends) * _ROW + 10

    def add(self, branch: BranchRow, level: int = 0) -> float:
        """Lay out a branch and all that follows it; return its height on the page."""
        x = level * _COLUMN
        if heights := [self.add(following, level + 1) for following in branch["branches"]]:
            y = (heights[0] + heights[-1]) / 2
            self.joints.append((x + _COLUMN, heights[0], heights[-1]))
        else:
            y = (len(self.ends) + 0.7) * _ROW
            self.ends.append({"y": y, **branch})
        lines = textwrap.wrap(branch["name"], _LETTERS_IN_A_COLUMN, max_lines=2, placeholder="…")
        self.limbs.append({"x": x, "y": y, "to": x + _COLUMN if heights else self.outcomes_x, "lines": lines, **branch})
        return y


def lay_out(tree: BranchRow) -> Picture:
    picture = Picture(_depth(tree))
    picture.add(tree)
    return picture


def _depth(branch: BranchRow) -> int:
    return 1 + max(map(_depth, branch["branches"]), default=0)
