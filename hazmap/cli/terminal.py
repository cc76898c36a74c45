"""Tables, lines and the progress bar."""

import sys
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager

from rich import box
from rich.console import Console
from rich.progress import Progress
from rich.table import Table
from rich.text import Text

from hazmap.text.phrases import Phrases

_MOST_ROWS = 20
_QUIET_S = 1.5


@contextmanager
def progress_bar() -> Iterator[Callable[[str, float], None] | None]:
    """Yield a reporter whose bar appears only on a terminal, and only once the work has proved long."""
    if not sys.stderr.isatty():
        yield None
        return
    bar = Progress(console=Console(stderr=True), transient=True)
    task, started = bar.add_task("", total=1), time.monotonic()

    def report(stage: str, done: float) -> None:
        bar.update(task, description=stage, completed=done)
        if time.monotonic() - started > _QUIET_S:
            bar.start()

    try:
        yield report
    finally:
        bar.stop()


class Terminal:
    def __init__(self, say: Phrases) -> None:
        self.say = say
        self.console = Console(highlight=False, markup=False, emoji=False, width=None if sys.stdout.isatty() else 120)

    def line(self, text: str, lead: str = "") -> None:
        self.console.print(Text.assemble((lead, "yellow"), _printable(text)), soft_wrap=True)

    def warning(self, text: str) -> None:
        self.line(text, lead=f"{self.say('terminal.warning')}: ")

    def rate(self, value: float | None) -> str:
        """Write a frequency without superscripts, which Windows' code pages lack."""
        return self.say.number(value, 3)

    def table(
        self, headings: Sequence[str], rows: Sequence[Sequence[str]], words: int = 1, file: str = "summary.json"
    ) -> None:
        """Print the first rows of a table whose first `words` columns hold text, and the rest numbers."""
        if not rows:
            return
        table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
        for index, heading in enumerate(headings):
            table.add_column(heading, justify="left" if index < words else "right", overflow="fold")
        for row in rows[:_MOST_ROWS]:
            table.add_row(*(Text(_printable(cell)) for cell in row))
        self.console.print(table)
        if len(rows) > _MOST_ROWS:
            self.line(self.say("terminal.more_rows", count=len(rows) - _MOST_ROWS, file=file))
        self.console.print()


def _printable(text: str) -> str:
    """Keep control codes in users' names from reaching the terminal."""
    return "".join(letter if letter.isprintable() else " " for letter in text)
