"""A progress bar on standard error, for work that turns out to be long."""

import sys
import time
from typing import TYPE_CHECKING, Self

if TYPE_CHECKING:
    from rich.progress import Progress, TaskID

_DELAY = 0.5  # Seconds before anything is drawn, or Rich is even imported.
_INTERVAL = 0.1


class Bar:
    """Call it with (label, done, total). Of nested loops it shows the outermost."""

    def __init__(self) -> None:
        self._enabled = sys.stderr.isatty()
        self._due = time.monotonic() + _DELAY
        self._open: list[tuple[str, int, int]] = []
        self._shown: tuple[Progress, TaskID] | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        self._enabled = False
        if self._shown:
            self._shown[0].stop()

    def __call__(self, label: str, done: int, total: int) -> None:
        if not self._enabled:
            return
        if done and self._open:
            self._open.pop()
        if done < total:
            self._open.append((label, done, total))
        if self._open and time.monotonic() >= self._due:
            self._due = time.monotonic() + _INTERVAL
            self._draw(*next((loop for loop in self._open if loop[2] > 1), self._open[-1]))

    def _draw(self, label: str, done: int, total: int) -> None:
        if not self._shown:
            from rich.console import Console
            from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeElapsedColumn

            progress = Progress(
                "{task.description}", BarColumn(), MofNCompleteColumn(), TimeElapsedColumn(),
                console=Console(stderr=True), transient=True, redirect_stdout=False,
            )  # fmt: skip
            self._shown = progress, progress.add_task(label)
            progress.start()
            progress.console.show_cursor()  # Ctrl-C may leave no time to bring it back.
        progress, task = self._shown
        progress.update(task, description=label, completed=done, total=total)
