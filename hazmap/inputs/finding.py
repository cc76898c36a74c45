"""What an optional part of a study hands back."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Generic, TypeVar

from hazmap.inputs.files import InputFile
from hazmap.text.notices import Notice

Part = TypeVar("Part", covariant=True)


@dataclass(frozen=True)
class Finding(Generic[Part]):
    summary: Part | None = None
    """None where the site does not ask for this part."""
    notices: Sequence[Notice] = ()
    files: Sequence[InputFile] = ()
