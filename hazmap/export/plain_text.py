"""Cleaning and shortening users' text for files and labels."""

import re

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def xml_safe(text: str) -> str:
    return _NOT_IN_XML.sub(" ", text)


def shorten(text: str, most: int) -> str:
    """Cut the end off, and show that it is cut.

    >>> shorten("vessel.hole_100.jet_horizontal", 16), shorten("vessel", 16)
    ('vessel.hole_100…', 'vessel')
    """
    return text if len(text) <= most else text[: most - 1].rstrip() + "…"
