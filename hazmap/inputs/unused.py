"""Telling the user of a key that is given and changes nothing."""

from collections.abc import Iterator

from hazmap.inputs.spec import Spec
from hazmap.text.notices import Notice, warn


def typed_keys(spec: Spec) -> list[str]:
    """Return the keys whose values differ from their defaults, in the schema's order."""
    fields = type(spec).model_fields
    typed = (key for key in fields if key in spec.model_fields_set)
    return [key for key in typed if getattr(spec, key) != fields[key].get_default(call_default_factory=True)]


def unused(spec: Spec | None, reason: str, *keys: str, within: str = "") -> Iterator[Notice]:
    """Warn of those of the keys that are typed. The reason is worded at `warning.unused_input.<reason>`."""
    if spec is not None and (given := [key for key in typed_keys(spec) if key in keys]):
        yield warn(f"unused_input.{reason}", keys=[f"{within}.{key}" if within else key for key in given])
