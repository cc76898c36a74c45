"""pydantic's errors in the catalogue's words."""

import re

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from hazmap.inputs.errors import InputError, Place, refuse, suggest

_BOUNDS = {"greater_than": "gt", "greater_than_equal": "ge", "less_than": "lt", "less_than_equal": "le"}
_WRONG_TYPES = {
    ("float", "finite"): "not_a_number",
    ("int",): "not_whole",
    ("bool",): "not_true_or_false",
    ("string",): "not_a_word",
    ("tuple", "list"): "not_a_list",
    ("dict", "model", "union"): "not_a_mapping",
}


def first_refusal(error: ValidationError) -> InputError:
    """Return the first fault. Later ones often follow from it."""
    details = error.errors(include_url=False)[0]
    return explain(details, tuple(part for part in details["loc"] if part != "[key]"))


def explain(details: ErrorDetails, place: Place) -> InputError:
    """Word one fault."""
    kind, context, value = details["type"], details.get("ctx", {}), details["input"]
    if isinstance(cause := context.get("error"), InputError):
        return InputError(cause.message, (*place, *cause.place))
    if kind == "missing":
        return refuse("missing_key", *place[:-1], key=place[-1])
    if value is None or kind in ("too_short", "string_too_short"):
        return refuse("empty_value", *place)
    shown = str(value)[:80]
    if kind in _BOUNDS:
        return refuse(f"bound_{_BOUNDS[kind]}", *place, value=shown, bound=float(context[_BOUNDS[kind]]))
    if kind in ("too_long", "string_too_long"):
        return refuse("too_long", *place, most=context["max_length"])
    if kind == "literal_error":
        return refuse(
            "unknown_value", *place, value=shown, hint=suggest(shown, re.findall("'(.*?)'", context["expected"]))
        )
    key = next((key for prefixes, key in _WRONG_TYPES.items() if kind.startswith(prefixes)), None)
    return (
        refuse(key, *place, value=shown) if key else refuse("invalid_value", *place, value=shown, reason=details["msg"])
    )
