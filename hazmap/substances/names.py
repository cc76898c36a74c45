"""Matching the names of substances as people type them."""

import re


def plain_name(name: str) -> str:
    """Reduce a name to a form that ignores case, punctuation, word order, ё and American spelling.

    >>> plain_name("Водород  хлористый") == plain_name("хлористый водород"), plain_name("Sulfur_Dioxide")
    (True, 'dioxide sulphur')
    """
    return " ".join(sorted(re.findall(r"[^\W_]+", name.casefold().replace("ё", "е").replace("sulf", "sulph"))))
