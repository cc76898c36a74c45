"""Where a site came from."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path

from hazmap.inputs.errors import InputError, Place
from hazmap.inputs.files import Folder, InputFile
from hazmap.inputs.watching import InputStates
from hazmap.text.notices import Notice


@dataclass(frozen=True)
class SourceTable:
    """An entry of `source_tables`, and the sources that it added to the site."""

    keys: Mapping[str, str]
    file: InputFile
    sources: range
    notices: tuple[Notice, ...]
    point_at: Callable[[InputError], InputError]
    """Turns a place among its own sources into a row and a column."""


@dataclass(frozen=True)
class Origin:
    folder: Folder = field(default_factory=lambda: Folder(Path()))
    file: str | None = None
    sha256: str | None = None
    lines: Mapping[Place, int] = field(default_factory=dict)
    tables: tuple[SourceTable, ...] = ()
    doubtful_lists: tuple[Place, ...] = ()
    """Where a comma parts two numbers, but may have been meant as a decimal one."""
    input_states: InputStates = field(default_factory=dict)
    """Of the tables, as they were when the site was loaded."""

    def point_at(self, error: InputError, within: Place = ()) -> InputError:
        """Return the error with the file's name, its full place, and the nearest line that is known."""
        place = (*within, *error.place)
        for number, table in enumerate(self.tables):
            if len(place) > 1 and place[0] == "sources" and place[1] in table.sources:
                error = table.point_at(InputError(error.message, (int(place[1]) - table.sources.start, *place[2:])))
                place = ("source_tables", number)
        enclosing = (place[:length] for length in range(len(place), 0, -1))
        line = error.line or next((self.lines[part] for part in enclosing if part in self.lines), None)
        return InputError(error.message, place, self.file, line)

    @contextmanager
    def locating(self, *place: str | int) -> Iterator[None]:
        """Point any refusal raised inside at this place."""
        try:
            yield
        except InputError as error:
            raise (error if error.file else self.point_at(error, place)) from None
