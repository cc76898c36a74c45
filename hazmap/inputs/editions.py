"""The editions of the fire-risk method, and citing their formulas."""

from typing import Annotated, Literal

from pydantic import BeforeValidator

from hazmap.inputs.spec import read_keyword
from hazmap.text.catalogue import Message, say

Edition = Literal["533", "404", "gost98"]
"""MChS Order 533 (2024), Order 404 (2009) that it replaced, or GOST R 12.3.047-98."""

EDITIONS: tuple[Edition, ...] = ("533", "404", "gost98")
TypedEdition = Annotated[Edition, BeforeValidator(lambda value: str(read_keyword(value)))]


def order533(formula: str) -> Message:
    return say("clause.order533", formula=formula)
