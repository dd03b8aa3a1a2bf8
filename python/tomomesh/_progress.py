"""Long work: its progress, and stopping it."""
from __future__ import annotations

import sys
import threading
import time
from collections.abc import Callable
from concurrent.futures import Future
from typing import TypeVar

from . import _core

Progress = bool | Callable[[str, float], object]
Result = TypeVar("Result")

POLL_SECONDS = 0.1  # often enough for a line of progress to look alive
QUIET_SECONDS = 0.5  # shorter work shows nothing


class Line:
    """One changing line on standard error, if someone is there to see it."""

    def __init__(self, wanted: bool) -> None:
        self.seen = wanted and sys.stderr is not None and (sys.stderr.isatty() or "ipykernel" in sys.modules)
        self.next = time.monotonic() + QUIET_SECONDS
        self.width = 0

    def show(self, stage: str, fraction: float) -> None:
        if self.seen and time.monotonic() >= self.next:
            self.next = time.monotonic() + POLL_SECONDS / 2
            # A stage may hold a file's name, which must not act on the terminal.
            text = "".join(c if c.isprintable() else "?" for c in f"{stage} {fraction:.0%}")
            print("\r" + text.ljust(self.width), end="", file=sys.stderr, flush=True)
            self.width = max(self.width, len(text))

    def clear(self) -> None:
        if self.width:
            print("\r" + " " * self.width + "\r", end="", file=sys.stderr, flush=True)


def attend(work: Callable[[_core.Control], Result], progress: Progress) -> Result:
    """Does the work on another thread, so that the calling thread can hear Ctrl-C and stop the work."""
    control = _core.Control()
    outcome: Future[Result] = Future()

    def run() -> None:
        try:
            outcome.set_result(work(control))
        except BaseException as error:
            outcome.set_exception(error)

    line = Line(progress is True)
    show = progress if callable(progress) else line.show
    thread = threading.Thread(target=run, name="tomomesh", daemon=False)
    ended = threading.Event()
    outcome.add_done_callback(lambda _: ended.set())
    try:
        thread.start()
        while True:
            is_over = ended.wait(POLL_SECONDS)
            for stage, fraction in control.take():
                show(stage, fraction)
            if is_over:
                return outcome.result()
    finally:
        control.stop()
        if thread.is_alive():
            thread.join()
        line.clear()
