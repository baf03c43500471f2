"""How far the stages have come: told by each stage, and shown as bars or as plain lines."""

import json
import os
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import asdict, dataclass
from typing import Literal, TextIO, TypeAlias

from rich.progress import BarColumn, Progress, ProgressColumn, Task, TaskID, TimeElapsedColumn
from rich.text import Text

from shaftline.workflow.presentation import terminal

RESUME = "Finished work is kept, and the same command goes on from it"

_MARK = "shaftline-event "
_UNITS = {"sweep": "designs", "search": "trials", "verify": "solutions"}
_LINES_A_STAGE = 10


@dataclass(frozen=True)
class Event:
    study: str
    stage: str
    kind: Literal["due", "started", "advanced", "done", "refused", "failed"]
    """A stage is due in a dry run. It is refused for bad input, and fails for anything else."""
    done: int = 0
    total: int = 0
    message: str = ""

    @property
    def title(self) -> str:
        return f"{self.study}: {self.stage}" if self.study else self.stage

    @property
    def count(self) -> str:
        return f"{self.done:,} of {self.total:,} {_UNITS.get(self.stage, 'steps')}"

    @property
    def line(self) -> str:
        words = self.count if self.kind == "advanced" else self.kind
        return f"{self.title}: {f'error: {self.message}' if self.message else words}"

    def send(self) -> None:
        """To `shaftline run`, which reads this process's standard output. In a single write, so
        that no other process's output comes in the middle."""
        os.write(sys.stdout.fileno(), f"{_MARK}{json.dumps(asdict(self))}\n".encode())

    @classmethod
    def taken_from(cls, line: str) -> tuple[str, "Event | None"]:
        """What another writer left before the event, and the event if it is whole."""
        other, _, content = line.partition(_MARK)
        try:
            return other, cls(**json.JSONDecoder().raw_decode(content)[0])
        except (ValueError, TypeError):
            return other, None


Display: TypeAlias = Callable[[Event], None]


class Lines:
    """A line for each start and end, and for each tenth of the way."""

    def __init__(self, stream: TextIO) -> None:
        self._stream = stream
        self._tenths: dict[str, int] = {}
        self._started: dict[str, float] = {}

    def __call__(self, event: Event) -> None:
        line, started = event.line, self._started.setdefault(event.title, time.monotonic())
        if event.kind == "done":
            line += f" in {time.monotonic() - started:.1f} s"
        elif event.kind == "advanced":
            tenth = _LINES_A_STAGE * event.done // max(event.total, 1)
            if self._tenths.get(event.title) == tenth:
                return
            self._tenths[event.title] = tenth
        with suppress(OSError):  # its reader may have gone, as `head` does
            print(terminal.text(line).plain, file=self._stream, flush=True)


class _Words(ProgressColumn):
    def __init__(self, field: str) -> None:
        super().__init__()
        self._field = field

    def render(self, task: Task) -> Text:
        return terminal.text(task.fields[self._field])


@contextmanager
def display(*, bars: bool) -> Iterator[Display]:
    """On standard error, so that standard output holds the result alone."""
    screen = terminal.console(stderr=True)
    if not (bars and screen.is_terminal):
        yield Lines(sys.stderr)
        return
    tasks: dict[str, TaskID] = {}
    columns = _Words("title"), BarColumn(), TimeElapsedColumn(), _Words("count")
    with Progress(*columns, console=screen, refresh_per_second=5) as progress:

        def show(event: Event) -> None:
            if event.kind == "started":
                tasks[event.title] = progress.add_task("", total=None, title=event.title, count="")
            elif event.title not in tasks:  # its first line was garbled
                return
            elif event.kind == "advanced":
                # One step more for writing the results, so that the clock runs until they are.
                steps = event.total + 1
                progress.update(
                    tasks[event.title], completed=event.done, total=steps, count=event.count
                )
            else:
                progress.update(tasks[event.title], completed=1, total=1)

        yield show
