"""Quantities with their units, as the terminal and the map both show them."""

import math
from dataclasses import dataclass

from hazmap.text.catalogue import say
from hazmap.text.language import Language
from hazmap.text.numbers import format_number, format_people, format_rate


@dataclass(frozen=True)
class Phrases:
    lang: Language

    def __call__(self, key: str, /, **params: object) -> str:
        return say(key, **params).text(self.lang)

    def number(self, value: float | None, digits: int = 4) -> str:
        return self("heading.unknown") if value is None else format_number(value, self.lang, digits)

    def unit(self, code: str) -> str:
        """Spell out a step's unit."""
        return self(f"step_unit.{code}") if code else ""

    def people(self, count: float | None) -> str:
        return self("heading.unknown") if count is None or math.isnan(count) else format_people(count, self.lang)

    def distance(self, metres: float) -> str:
        unit, value = ("metres", metres) if metres < 999.5 else ("kilometres", metres / 1000)
        return self(f"unit.{unit}", value=format_number(value, self.lang, 3))

    def area(self, square_metres: float) -> str:
        small = square_metres < 100_000
        unit, value = ("square_metres", square_metres) if small else ("square_kilometres", square_metres / 1e6)
        return self(f"unit.{unit}", value=format_number(value, self.lang, 3))

    def minutes(self, hours: float) -> str:
        """Round down, so that nobody is promised more time than they have."""
        return self("unit.minutes", value=math.floor(hours * 60) or "<1")

    def percent(self, share: float | None) -> str:
        if share is None:
            return self("heading.unknown")
        if 0 < share < 1e-4:
            return f"<{format_number(0.01, self.lang, 3)} %"
        return f"{format_number(share * 100, self.lang, 3)} %"

    def change(self, before: float | None, after: float | None) -> str:
        """Write a change as a signed percentage, or nothing if it starts from zero or either value is unknown."""
        if not before or after is None:
            return ""
        sign = "+" if after > before else ""
        return f"{sign}{format_number(round(100 * (after / before - 1), 1) or 0, self.lang, 3)} %"

    def rate(self, value: float) -> str:
        return format_rate(value, self.lang)

    def per_year(self, value: float | None) -> str:
        return self("heading.unknown") if value is None else self("unit.per_year", value=self.rate(value))
