"""The check that no input changes while a piece of work reads it.

A file is read in several steps: its head, its rows or windows, and at last its checksum. Its state is noted before the
first step and compared after the last. If the two are equal, the figures and the checksum come from the same bytes.
"""

from collections.abc import Callable, Hashable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar

from hazmap.inputs.errors import InputError, refuse
from hazmap.inputs.listings import listing_once
from hazmap.text.catalogue import first_few

InputStates = Mapping[Hashable, object]
"""The state of each input when it was first used."""


class _Watch:
    def __init__(self, earlier: InputStates) -> None:
        self.states = dict(earlier)
        self.used: dict[Hashable, tuple[str, Callable[[], object]]] = {}
        self.changed: list[str] = []

    def require_unchanged(self) -> None:
        # List the folder afresh, because a cached listing would hide a new sidecar file.
        with listing_once():
            changed = [name for key, (name, look) in self.used.items() if _state(look) != self.states[key]]
        if names := dict.fromkeys([*self.changed, *changed]):
            raise refuse("input_changed", names=first_few(names)) from None


_watches: ContextVar[tuple[_Watch, ...]] = ContextVar("watches", default=())


@contextmanager
def watching_inputs(earlier: InputStates | None = None) -> Iterator[InputStates]:
    """Refuse the block's work if an input that it used has changed.

    `earlier` are the states that the work so far rests on. An input that the block uses again must still be in its own.
    """
    watch = _Watch(earlier or {})
    token = _watches.set((*_watches.get(), watch))
    try:
        yield watch.states
    except Exception:
        # A file that is half replaced can cause any error, and the change is then the cause to report.
        watch.require_unchanged()
        raise
    else:
        watch.require_unchanged()
    finally:
        _watches.reset(token)


def note_use(key: Hashable, name: str, look: Callable[[], object]) -> None:
    """Call this before an input is read. `look` returns its state, and is asked again when the work ends."""
    for watch in _watches.get():
        watch.used.setdefault(key, (name, look))
        if key not in watch.states:
            watch.states[key] = _state(look)


def note_content(key: Hashable, name: str, checksum: str) -> None:
    """For an input that is read and hashed in one transaction. It may change later, but all reads must agree."""
    for watch in _watches.get():
        if watch.states.setdefault(key, checksum) != checksum:
            watch.changed.append(name)


def noted_content(key: Hashable) -> str | None:
    noted = (watch.states.get(key) for watch in reversed(_watches.get()))
    return next((checksum for checksum in noted if isinstance(checksum, str)), None)


def _state(look: Callable[[], object]) -> object:
    try:
        return look()
    except (InputError, OSError):
        return None
