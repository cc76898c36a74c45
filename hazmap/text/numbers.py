"""Numbers as readers of each language expect them. Rounding happens here and nowhere else."""

import math
from collections.abc import Sequence
from functools import lru_cache

from babel.numbers import format_decimal

from hazmap.text.language import Language

_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


@lru_cache(maxsize=4096)
def format_number(value: float, lang: Language, digits: int = 4) -> str:
    """Round to significant digits, but never within the whole part.

    >>> format_number(0.61187, "ru"), format_number(25827.5, "en"), format_number(9.27e-5, "ru")
    ('0,6119', '25,828', '9,27e-5')
    """
    if not math.isfinite(value):
        return str(value)
    if value and not 1e-3 <= abs(value) < 1e12:
        mantissa, exponent = f"{value:.{digits - 1}e}".split("e")
        return f"{format_number(float(mantissa), lang, digits)}e{int(exponent)}"
    rounded = round(value) if abs(value) >= 10**digits else f"{value:.{digits}g}"
    return format_decimal(str(rounded), "#,##0.##########", locale=lang)


def format_rate(value: float, lang: Language) -> str:
    """Write a frequency with a power of ten, for pages and reports.

    >>> format_rate(9.27e-5, "ru"), format_rate(1e-6, "en"), format_rate(0.25, "en")
    ('9,27·10⁻⁵', '10⁻⁶', '0.25')
    """
    if not 0 < value < 0.01:
        return format_number(value, lang, 3)
    mantissa, exponent = f"{value:.2e}".split("e")
    power = "10" + str(int(exponent)).translate(_SUPERSCRIPTS)
    return power if mantissa == "1.00" else f"{format_number(float(mantissa), lang)}·{power}"


def whole_shares(shares: Sequence[float], total: float) -> list[int]:
    """Round the shares of a total so that they add up to the rounded total. The largest remainders go up.

    >>> whole_shares([1.4, 1.3, 1.3], 4.0), whole_shares([0.6, 0.7, 0.0], 1.3)
    ([2, 1, 1], [0, 1, 0])
    """
    whole = [math.floor(share) for share in shares]
    by_remainder = sorted(range(len(shares)), key=lambda index: whole[index] - shares[index])
    for index in by_remainder[: max(round(total) - sum(whole), 0)]:
        whole[index] += 1
    return whole


def format_people(people: float, lang: Language) -> str:
    """Round a head count to whole people, without turning a fraction of a person into nobody.

    >>> format_people(1570.8, "en"), format_people(0.5, "en"), format_people(0, "en")
    ('1,571', '<1', '0')
    """
    return "<1" if 1e-6 < people <= 0.5 else format_number(round(people), lang)
