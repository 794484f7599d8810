"""Interrupts a call that takes too long, on any thread and without using a signal."""

import ctypes
import threading
import time
from collections.abc import Callable
from typing import Any

_POLL_SECONDS = 0.02


class Overdue(BaseException):
    """Raised inside the call. It is no Exception, so that the call's own handlers let it pass."""


class Watchdog:
    """Watches the calls of the thread that enters it. Compiled code cannot be interrupted."""

    def __init__(self) -> None:
        self._caller = threading.get_ident()
        self._deadline: float | None = None
        self._lock = threading.Lock()
        self._has_ended = threading.Event()
        self._thread = threading.Thread(target=self._watch, daemon=True)

    def __enter__(self) -> "Watchdog":
        self._thread.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._has_ended.set()
        self._thread.join()

    def call(self, function: Callable[..., Any], arguments: tuple[Any, ...], seconds: float) -> Any:
        """The result of the call, or Overdue."""
        self._deadline = time.monotonic() + seconds
        try:
            return function(*arguments)
        finally:
            # With the lock, Overdue is either raised by now or not at all.
            with self._lock:
                self._deadline = None

    def _watch(self) -> None:
        while not self._has_ended.wait(_POLL_SECONDS):
            with self._lock:
                if self._deadline is not None and time.monotonic() > self._deadline:
                    self._deadline = None
                    ctypes.pythonapi.PyThreadState_SetAsyncExc(
                        ctypes.c_ulong(self._caller), ctypes.py_object(Overdue)
                    )
