"""The steps of a calculation, with their clauses, and the warnings that arise on the way."""

from dataclasses import dataclass, field

from hazmap.text.catalogue import Message, say
from hazmap.text.notices import Caveat, Notice, warn


@dataclass(frozen=True)
class Step:
    """One line of the calculation, for a reviewer to follow. The value is None where there is none, such as 1/0."""

    title: Message
    symbol: str
    value: float | None
    unit: str
    clause: Message


@dataclass
class Worksheet:
    """Collects a calculation's steps and warnings as it goes."""

    steps: list[Step] = field(default_factory=list)
    notices: list[Notice] = field(default_factory=list)

    def record(self, name: str, symbol: str, value: float, unit: str, clause: Message) -> float:
        """Note a step under the title `step.<name>`, and pass its value through."""
        self.steps.append(Step(say(f"step.{name}"), symbol, value if abs(value) < float("inf") else None, unit, clause))
        return value

    def record_once(self, name: str, symbol: str, value: float, unit: str, clause: Message) -> float:
        """The same, for a figure that several formulas ask for: a symbol already noted is not noted again."""
        noted = any(step.symbol == symbol for step in self.steps)
        return value if noted else self.record(name, symbol, value, unit, clause)

    @property
    def step_names(self) -> set[str]:
        """The names under which steps were recorded. An input that is read is recorded under its key."""
        return {step.title.key.removeprefix("step.") for step in self.steps}

    def warn(self, key: str, caveat: Caveat | None = None, /, **params: object) -> None:
        self.notices.append(warn(key, caveat, **params))
