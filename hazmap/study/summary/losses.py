"""Losses as `summary.json` lays them out, in roubles. None stands for unknown, never for zero."""

from typing_extensions import TypedDict

from hazmap.losses.assessing import AccidentLoss
from hazmap.losses.terms import PARTS, Part
from hazmap.text.phrases import Phrases


class LossStep(TypedDict):
    """One term of a part."""

    part: Part
    title: str
    value: float | None
    working: str
    """The arithmetic, with its figures."""
    clause: str


class ScenarioLosses(TypedDict):
    direct: float | None
    response: float | None
    social: float | None
    indirect: float | None
    environmental: float | None
    labour: float | None
    total: float | None
    partial: bool
    """Whether some term is unknown, so that the total is a lower bound."""
    partial_parts: list[Part]
    expected_rub_per_year: float | None
    steps: list[LossStep]


def scenario_losses(loss: AccidentLoss, say: Phrases) -> ScenarioLosses:
    return ScenarioLosses(
        direct=loss.roubles("direct"),
        response=loss.roubles("response"),
        social=loss.roubles("social"),
        indirect=loss.roubles("indirect"),
        environmental=loss.roubles("environmental"),
        labour=loss.roubles("labour"),
        total=loss.roubles(*PARTS),
        partial=bool(loss.partial_parts),
        partial_parts=loss.partial_parts,
        expected_rub_per_year=loss.expected_rub_per_year,
        steps=[
            LossStep(
                part=term.part,
                title=term.title.text(say.lang),
                value=term.roubles,
                working=term.formula.format(*(say.number(figure, 6) for figure in term.figures)),
                clause=say(f"losses.clause.{term.key}"),
            )
            for term in loss.terms
        ],
    )
