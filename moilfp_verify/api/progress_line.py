"""One line of progress in a terminal or a notebook, gone when the work ends.

It is drawn only when the work reports, by no thread of its own, so it is safe to fork under.
"""

import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from typing import TYPE_CHECKING, Any

from moilfp_verify.checker.report import gap_text, within
from moilfp_verify.model.notes import counted
from moilfp_verify.model.progress import Progress, Watcher

if TYPE_CHECKING:
    from rich.console import RenderableType

QUIET_SECONDS = 0.5
REFRESH_SECONDS = 0.2
BAR_WIDTH = 30


@contextmanager
def watching(progress: Watcher) -> Iterator[Callable[[Progress], None] | None]:
    """The user's own callback; else the line, if there is somebody to see it."""
    if progress is not None:
        yield progress or None
        return
    kind = _NotebookLine if _in_notebook() else _TerminalLine if _on_terminal() else None
    if kind is None or threading.current_thread() is not threading.main_thread():
        yield None
        return
    due, line = time.monotonic() + QUIET_SECONDS, None

    def show(state: Progress) -> None:
        nonlocal due, line
        if time.monotonic() >= due:
            line = line or stack.enter_context(_making_way(kind()))
            line.draw(_drawing(state))
            due = time.monotonic() + REFRESH_SECONDS

    with ExitStack() as stack:
        yield show


@contextmanager
def _making_way(line: "_TerminalLine | _NotebookLine") -> "Iterator[_TerminalLine | _NotebookLine]":
    """Clear the line before each of the solver's messages, and at the end."""
    import logging

    def clear(_: logging.LogRecord) -> bool:
        line.clear()
        return True

    logger = logging.getLogger("moilfp_verify")
    logger.addFilter(clear)
    try:
        yield line
    finally:
        logger.removeFilter(clear)
        line.clear()


def describe(state: Progress) -> tuple[str, str]:
    """The stage, and how far it has got."""
    if state.stage == "verify":
        done = state.size - state.left
        if done <= 0 or state.left < 0:
            return "verifying", ""
        seconds_left = state.seconds * state.left / done
        return "verifying", f"{100 * done // state.size}%, about {_clock(seconds_left + 1)} left"
    points = counted(state.points, "point")
    if state.ties is not None:
        return "listing ties", f"{state.ties:,} so far; the front of {points} is proved"
    left = counted(state.left, "zone" if state.stage == "zones" else "subtree")
    if state.gap:
        gap = within([gap_text(*leeway) for leeway in state.gap])
        return "searching", f"{points} found, proved {gap}, {left} left"
    return "searching", f"{points} found, {left} left, {counted(state.nodes, 'node')}"


def _clock(seconds: float) -> str:
    minutes, rest = divmod(int(seconds), 60)
    return (
        f"{minutes // 60}:{minutes % 60:02}:{rest:02}" if minutes > 59 else f"{minutes}:{rest:02}"
    )


def _drawing(state: Progress) -> "RenderableType":
    from rich.progress_bar import ProgressBar
    from rich.table import Table
    from rich.text import Text

    stage, details = describe(state)
    lead = Text.assemble((stage, "bold"), " ", (_clock(state.seconds), "cyan"))
    lead.no_wrap, lead.overflow = True, "crop"
    if state.stage != "verify":
        return lead.append(f"  {details}")
    row = Table.grid(padding=(0, 2))
    bar = ProgressBar(state.size, state.size - state.left, BAR_WIDTH, complete_style="green")
    row.add_row(lead, bar, Text(details, no_wrap=True, overflow="crop"))
    return row


def _on_terminal() -> bool:
    return hasattr(sys.stderr, "isatty") and sys.stderr.isatty()


def _in_notebook() -> bool:
    ipython = sys.modules.get("IPython")
    return ipython is not None and hasattr(ipython.get_ipython(), "kernel")


class _TerminalLine:
    def __init__(self) -> None:
        self._live: Any = None

    def draw(self, drawing: "RenderableType") -> None:
        if self._live is None:
            from rich.console import Console
            from rich.live import Live

            self._live = Live(
                console=Console(stderr=True),
                auto_refresh=False,
                transient=True,
                redirect_stdout=False,
                redirect_stderr=False,
            )
            self._live.start()
            self._live.console.show_cursor()  # a run that is killed could not bring it back
        self._live.update(drawing, refresh=True)

    def clear(self) -> None:
        if self._live is not None:
            self._live.stop()
            self._live = None


class _NotebookLine:
    """rich's own live display would need ipywidgets."""

    def __init__(self) -> None:
        self._handle: Any = None

    def draw(self, drawing: "RenderableType") -> None:
        if self._handle is None:
            self._handle = sys.modules["IPython"].display.display(drawing, display_id=True)
        else:
            self._handle.update(drawing)

    def clear(self) -> None:
        if self._handle is not None:
            self._handle.update({"text/plain": "", "text/html": ""}, raw=True)
