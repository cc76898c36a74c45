"""Counts of people, marked where they are estimates."""

import math
from dataclasses import dataclass

from hazmap.study.result import Result
from hazmap.text.phrases import Phrases


@dataclass(frozen=True)
class MapPhrases(Phrases):
    is_estimate: bool

    def people(self, count: float | None) -> str:
        text = super().people(count)
        is_number = count is not None and not math.isnan(count) and not text.startswith("<")
        return f"≈\u00a0{text}" if self.is_estimate and is_number else text


def phrases_for(result: Result) -> MapPhrases:
    basis = result.summary.get("people_basis")
    return MapPhrases(result.lang, is_estimate=bool(basis and basis["is_estimate"]))
