"""A run's budget is its time limit and the signals that end it, as one flag that is polled."""

import math
import signal
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

HANG_UP = getattr(signal, "SIGHUP", None)  # Windows has none


class Budget:
    def __init__(self, time_limit: float | None = None) -> None:
        self.started = time.monotonic()
        self._deadline = self.started + (math.inf if time_limit is None else time_limit)
        self._reserved = 0.0
        self.reason: str | None = None

    def __call__(self) -> bool:
        if self.reason is None and self.overdue() + self._reserved > 0:
            self.reason = "time limit"
        return self.reason is not None

    def reserve(self, seconds: float) -> None:
        """Stop this long before the time limit."""
        self._reserved = seconds

    def seconds_left(self) -> float:
        return 0 if self() else max(-self.overdue() - self._reserved, 0)

    def overdue(self) -> float:
        """Give the seconds since the time limit or the signal, which are negative before either."""
        return time.monotonic() - self._deadline

    def _on_signal(self, number: int, _: object) -> None:
        # A terminal that closes may hang up twice, and nobody is waiting then.
        if self.reason == "interrupted" and number != HANG_UP:
            raise KeyboardInterrupt
        self.reason, self._deadline = "interrupted", min(self._deadline, time.monotonic())

    @contextmanager
    def catching_signals(self) -> Iterator[None]:
        """A signal ends the search in good order. A second one does not wait."""
        with handling_signals(self._on_signal):
            yield

    @contextmanager
    def catching_up(self) -> Iterator[None]:
        """Reading saved work is off the clock, or short resumed runs might never get further.

        It changes no file, so a signal may simply break into it.
        """
        started = time.monotonic()
        with self.waiting_for_user():
            yield
        self._deadline += time.monotonic() - started

    @contextmanager
    def waiting_for_user(self) -> Iterator[None]:
        """A prompt never polls the flag, so a signal must break into it."""
        try:
            with handling_signals(signal.default_int_handler):
                yield
        except KeyboardInterrupt:
            self.reason = "interrupted"
            raise


@contextmanager
def handling_signals(handler: Any) -> Iterator[None]:
    """Handle Ctrl-C, SIGTERM and, except under nohup, SIGHUP. A caller's own handler runs too."""

    def handle(number: int, frame: Any) -> None:
        own = before[number]
        is_ours = getattr(own, "__module__", None) == __name__
        if callable(own) and own is not signal.default_int_handler and not is_ours:
            own(number, frame)
        handler(number, frame)

    numbers = [signal.SIGINT, signal.SIGTERM]
    if HANG_UP and signal.getsignal(HANG_UP) != signal.SIG_IGN:
        numbers.append(HANG_UP)
    on_main_thread = threading.current_thread() is threading.main_thread()
    before: dict[int, Any] = {n: signal.getsignal(n) for n in numbers if on_main_thread}
    for number in before:
        signal.signal(number, handle)
    try:
        yield
    finally:
        for number, previous in before.items():
            signal.signal(number, signal.SIG_DFL if previous is None else previous)
