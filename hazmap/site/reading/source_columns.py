"""What a column of a table of sources means to each model, and its cells as the site file's values."""

import re
from dataclasses import dataclass
from functools import cache
from math import isnan

from hazmap.inputs.errors import refuse
from hazmap.inputs.spec import read_number
from hazmap.inputs.tables.headers import plain
from hazmap.inputs.tables.table import number_or_nan
from hazmap.inputs.tables.units import factor, read_unit, split_key
from hazmap.site.layers import NamedLayer
from hazmap.site.scenario import SCENARIOS
from hazmap.text.catalogue import catalogue
from hazmap.text.fields import field_title, unit_of

_TEXT_KEYS = {"id", "substance", "fuel", "outcome", "cause", "countermeasures", "edition", "limits_as_of"}
_TEXT_KEYS |= NamedLayer.model_fields.keys()
_FLAGS = {"да": "true", "нет": "false", "истина": "true", "ложь": "false"}
# With any other unit left out of a header, tonnes could be taken for kilograms.
_OBVIOUS_UNITS = (None, "deg", "pct", "per_year", "per_km_year")
_SYNONYMS = {"модель": "model", "ахов": "substance", "опасное вещество": "substance", "топливо": "fuel"}


@dataclass(frozen=True)
class Heading:
    quantities: frozenset[str]
    """The keys that it may mean, less their units."""
    unit: str | None


@cache
def known_titles() -> dict[str, set[str]]:
    titles = {title: {key} for title, key in _SYNONYMS.items()}
    for model, scenario in SCENARIOS.items():
        for key in scenario.model_fields.keys() - {"id", "location"}:
            quantity = split_key(key)[0]
            for title in (quantity, field_title(model, key, "en"), field_title(model, key, "ru")):
                titles.setdefault(plain(title.replace("_", " ")), set()).add(quantity)
    for title in ("время после аварии", "time since the accident"):
        titles[title] = {"hours"}
    return titles


def read_heading(header: str) -> Heading | None:
    """Read a key or a title, with any unit after it. A unit that is not known stays as it was typed.

    >>> read_heading("Масса (кг)") == read_heading("MASS_KG") == Heading(frozenset({"mass"}), "kg")
    True
    """
    typed = plain(header[:200].replace("_", " "))
    if typed in known_titles():
        return Heading(frozenset(known_titles()[typed]), "h" if "hours" in known_titles()[typed] else None)
    for gap in reversed(list(re.finditer(r"[ ,(\[]+", typed))):
        if quantities := known_titles().get(typed[: gap.start()]):
            rest = typed[gap.end() :].rstrip("]")
            return Heading(frozenset(quantities), read_unit(rest) or rest)
    return None


@cache
def key_for(heading: Heading, model: str, on_route: bool) -> tuple[str, float]:
    """Return the model's key for a column, and the factor that brings a cell to the key's unit."""
    fields = SCENARIOS[model].model_fields
    quantities = heading.quantities | ({"fuel"} if "substance" in heading.quantities else set())
    keys = [key for key in fields if split_key(key)[0] in quantities]
    if not keys:
        raise refuse("table.not_for_model", model=model)
    keys.sort(key=lambda key: key.endswith("per_km_year") != (on_route and model != "dam_break"))
    for key in keys:
        unit = split_key(key)[1]
        if scale := factor(heading.unit, unit) if heading.unit else float(unit in _OBVIOUS_UNITS):
            return key, scale
    example = ", ".join(filter(None, [split_key(keys[0])[0], unit_of(keys[0], "en")]))
    raise refuse("table.unit", key=keys[0], example=example)


def value_of(cell: str, key: str, scale: float) -> object:
    if key in _TEXT_KEYS:
        return cell
    if key == "thresholds":
        return [read_number(part) for part in re.split(r";|, ", cell)]
    if key.endswith("_pct"):
        cell = cell.removesuffix("%").strip()
    cell = re.sub(r"(?<=\d) ?[·×xх*] ?10\^?(?=[-−]\d)|(?<=\d)[еЕ](?=[-+]\d)", "e", cell)
    if isnan(number := number_or_nan(str(read_number(cell)))):
        return _FLAGS.get(plain(cell)) or keyword_of(cell, key)
    converted = float(f"{number * scale:.15g}")
    return int(converted) if converted.is_integer() and abs(converted) < 1e15 else converted


def keyword_of(cell: str, key: str) -> str:
    """Turn the title of a model or of a choice back into its keyword."""
    return _keywords(key).get(plain(cell), cell.lower())


@cache
def _keywords(key: str) -> dict[str, str]:
    entries = [(name.partition("."), texts) for name, texts in catalogue().items()]
    groups = ("choice", key)
    return {plain(t): name for g in groups for (group, _, name), texts in entries if group == g for t in texts.values()}
