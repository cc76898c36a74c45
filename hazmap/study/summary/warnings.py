"""Warnings in words."""

from collections.abc import Iterable

from hazmap.study.summary.layout import WarningRow
from hazmap.text.language import Language
from hazmap.text.notices import Notice, merge_notices


def warning_rows(notices: Iterable[Notice], lang: Language) -> list[WarningRow]:
    return [WarningRow(code=code, message=text) for code, text in merge_notices(notices, lang)]
