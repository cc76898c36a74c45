"""Frequencies from records: failure logs (журналы отказов) and fault trees (деревья отказов)."""

from graphlib import CycleError, TopologicalSorter
from itertools import pairwise
from typing import Annotated, ClassVar, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from hazmap.inputs.errors import refuse, suggest
from hazmap.inputs.spec import KEYWORD, Frequency, Name, Number, Share, Spec, read_number
from hazmap.site.layers import FilePath

MOST_TIMES = 20_000
LONGEST_H = 1e12
Hours = Annotated[float, Field(ge=0, le=LONGEST_H), BeforeValidator(read_number)]
Count = Annotated[int, Field(ge=0, le=10**9), BeforeValidator(read_number)]


class LogTable(Spec):
    """A table with a row for each spell of work."""

    path: FilePath
    time_field: Name
    state_field: Name | None = None
    layer: Name | None = None
    encoding: Name | None = None


class FailureGroup(Spec):
    """The failures since the group before, or since the start."""

    until_h: Number = Field(ge=1e-6, le=LONGEST_H)
    failures: Count


class FailureLog(Spec):
    starter: ClassVar = {"id": None, "times_h": None, "running_h": None, "table": None}

    id: Name
    times_h: tuple[Hours, ...] | None = Field(None, max_length=MOST_TIMES)
    running_h: tuple[Hours, ...] | None = Field(None, max_length=MOST_TIMES)
    table: LogTable | None = None
    groups: tuple[FailureGroup, ...] | None = Field(None, min_length=1, max_length=500)
    observed_items: Count | None = None
    total_h: Number | None = Field(None, ge=1e-6, le=LONGEST_H)
    failures: Count | None = None
    fit: bool = True
    confidence_pct: Number = Field(90.0, ge=50, le=99.9)
    missions_h: tuple[Hours, ...] = Field((), max_length=20)

    @model_validator(mode="after")
    def _one_kind(self) -> Self:
        self.require_one("times_h" if self.times_h is not None else "running_h", "table", "groups", "total_h")
        self.require_together("groups", "observed_items")
        self.require_together("total_h", "failures")
        for index, (before, group) in enumerate(pairwise(self.groups or ()), 1):
            if group.until_h <= before.until_h:
                raise refuse("records.groups_out_of_order", "groups", index, "until_h", id=self.id)
        if (failed := sum(group.failures for group in self.groups or ())) > (self.observed_items or 0):
            raise refuse("records.more_failed", "observed_items", id=self.id, failed=failed)
        return self


class LogUser(Spec):
    """Something whose frequency may come from a failure log."""

    failure_log: Name | None = None
    estimate: Annotated[Literal["mean", "upper"], KEYWORD] | None = None
    like_items: Annotated[int, Field(ge=1, le=10**6), BeforeValidator(read_number)] | None = None
    yearly_operation_h: Number | None = Field(None, gt=0, le=8784)

    def check_log_keys(self, given: str) -> None:
        if given != "failure_log":
            self.forbid(["estimate", "like_items", "yearly_operation_h"], beside=given)


class BasicEvent(LogUser):
    """An initiator, which has a frequency, or a condition, which has a probability."""

    starter: ClassVar = {"id": None, "probability": None, "frequency_per_year": None, "failure_log": None}

    id: Name
    probability: Share | None = None
    frequency_per_year: Frequency | None = None
    mission_h: Number | None = Field(None, gt=0, le=LONGEST_H)
    """Turns a log's rate into the probability of a failure within this time."""

    @model_validator(mode="after")
    def _one_value(self) -> Self:
        given = self.require_one("probability", "frequency_per_year", "failure_log")
        self.check_log_keys(given)
        if given != "failure_log":
            self.forbid(["mission_h"], beside=given)
        self.allow_one("mission_h", "yearly_operation_h")
        return self

    @property
    def is_initiator(self) -> bool:
        return not self.given("probability", "mission_h")


class Gate(Spec):
    id: Name
    logic: Annotated[Literal["and", "or", "k_of_n"], KEYWORD]
    inputs: tuple[Name, ...] = Field(min_length=1, max_length=200)
    at_least: Annotated[int, Field(ge=1, le=200), BeforeValidator(read_number)] | None = None

    @model_validator(mode="after")
    def _can_open(self) -> Self:
        if self.logic != "k_of_n":
            self.forbid(["at_least"], beside=self.logic)
        elif not self.at_least or self.at_least > len(self.inputs):
            raise refuse("records.bad_vote", "at_least", id=self.id, count=len(self.inputs))
        for index, name in enumerate(self.inputs):
            if name in self.inputs[:index]:
                raise refuse("records.repeated_input", "inputs", index, id=self.id, name=name)
        return self

    @property
    def needed(self) -> int:
        """How many of its inputs must happen."""
        return self.at_least or (len(self.inputs) if self.logic == "and" else 1)


class FaultTree(Spec):
    """Its top is the one gate that feeds no other."""

    id: Name
    gates: tuple[Gate, ...] = Field(min_length=1, max_length=200)
    basic_events: tuple[BasicEvent, ...] = Field(min_length=1, max_length=200)

    @model_validator(mode="after")
    def _is_a_tree(self) -> Self:
        known: list[str] = []
        for key in ("gates", "basic_events"):
            for index, item in enumerate(getattr(self, key)):
                if item.id in known:
                    raise refuse("duplicate_id", key, index, "id", id=item.id, first=self.id)
                known.append(item.id)
        for number, gate in enumerate(self.gates):
            for index, name in enumerate(gate.inputs):
                if name not in known:
                    place = ("gates", number, "inputs", index)
                    raise refuse("records.unknown_event", *place, id=self.id, name=name, hint=suggest(name, known))
        top = self.bottom_up()[-1].id
        used = {name for gate in self.gates for name in gate.inputs}
        if len(loose := [name for name in known if name not in used]) > 1:
            raise refuse("records.loose", "gates", id=self.id, names=sorted(loose, key=lambda name: name != top))
        return self

    def bottom_up(self) -> list[Gate]:
        """Return the gates, each after its inputs."""
        gates = {gate.id: gate for gate in self.gates}
        try:
            order = list(TopologicalSorter({gate.id: gate.inputs for gate in self.gates}).static_order())
        except CycleError as error:
            raise refuse("records.cycle", "gates", id=self.id, path=" → ".join(error.args[1])) from None
        return [gates[name] for name in order if name in gates]
