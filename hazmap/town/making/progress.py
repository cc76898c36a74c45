"""How far the making of a town has got."""

from collections.abc import Callable
from dataclasses import dataclass

from hazmap.text.catalogue import Message, say

Progress = Callable[[Message, float], None]
"""Takes the stage, and the share of the whole work that is done. An error raised in it cancels the work."""


@dataclass(frozen=True)
class Stage:
    """A stretch of the progress bar."""

    progress: Progress | None
    name: str = "opening"
    start: float = 0.0
    end: float = 1.0

    def part(self, start: float, end: float, name: str | None = None) -> "Stage":
        return Stage(self.progress, name or self.name, self._at(start), self._at(end))

    def report(self, share: float = 0.0) -> None:
        if self.progress:
            self.progress(say(f"town_stage.{self.name}"), round(self._at(share), 6))

    def _at(self, share: float) -> float:
        return self.start + (self.end - self.start) * share
