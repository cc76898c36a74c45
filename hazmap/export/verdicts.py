"""The wording of a verdict on fire risk, which always includes its caution."""

from collections.abc import Iterable

from hazmap.study.summary.layout import Verdict
from hazmap.text.phrases import Phrases


def verdict_words(row: Verdict, say: Phrases) -> str:
    words = say(f"verdict.{row['verdict']}")
    return say("verdict.with_caution", verdict=words) if row.get("caution") else words


def cautions_of(rows: Iterable[Verdict]) -> list[str]:
    return list(dict.fromkeys(caution for row in rows if (caution := row.get("caution"))))
