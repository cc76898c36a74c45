"""Warnings in words."""

from collections.abc import Iterable

from hazmap.study.summary.layout import PeopleBasis, WarningRow
from hazmap.text.language import Language
from hazmap.text.notices import Caveat, Notice, caveats_of, merge_notices


def warning_rows(notices: Iterable[Notice], lang: Language) -> list[WarningRow]:
    return [WarningRow(code=code, message=text) for code, text in merge_notices(notices, lang)]


def people_basis(notices: Iterable[Notice]) -> PeopleBasis:
    caveats = caveats_of(notices)
    return PeopleBasis(is_estimate=Caveat.ESTIMATED in caveats, is_invented=Caveat.INVENTED in caveats)
