"""Event trees (деревья событий): from one initiating event to the scenarios that may follow."""

import math
from collections.abc import Iterator
from typing import ClassVar, Self

from pydantic import Field, model_validator

from hazmap.inputs.errors import Place, refuse
from hazmap.inputs.spec import Frequency, Name, Share, Spec
from hazmap.site.records import LogUser


class Fork(Spec):
    """Ends in a scenario of its source, splits further, or with neither ends harmlessly."""

    scenario: Name | None = None
    branches: "tuple[Branch, ...] | None" = Field(None, min_length=1, max_length=50)

    @model_validator(mode="after")
    def _whole(self) -> Self:
        self.allow_one("scenario", "branches")
        total = math.fsum(branch.probability for branch in self.branches or ())
        if self.branches and abs(total - 1) > 1e-6:
            raise refuse("probabilities_not_whole", "branches", total=f"{total:.7g}")
        return self

    def ends(self, chance: float = 1.0, place: Place = ()) -> Iterator[tuple[Place, str, float]]:
        """Yield each scenario that the fork leads to, with its place and its probability."""
        if self.scenario:
            yield (*place, "scenario"), self.scenario, chance
        for index, branch in enumerate(self.branches or ()):
            yield from branch.ends(chance * branch.probability, (*place, "branches", index))


class Branch(Fork):
    name: Name
    probability: Share


class EventTree(LogUser, Fork):
    starter: ClassVar = dict.fromkeys(("id", "name", "failure_log", "fault_tree", "scenario", "branches"))

    id: Name
    name: Name | None = None
    frequency_per_year: Frequency | None = None
    frequency_per_km_year: Frequency | None = None
    fault_tree: Name | None = None

    @model_validator(mode="after")
    def _has_a_frequency(self) -> Self:
        given = self.require_one("frequency_per_year", "frequency_per_km_year", "failure_log", "fault_tree")
        self.check_log_keys(given)
        return self

    @property
    def is_from_records(self) -> bool:
        return bool(self.failure_log or self.fault_tree)
