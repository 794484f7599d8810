"""Fuzzes the user's function against the reference. The library asks, judges and shrinks."""

import os
import reprlib
import traceback
from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from . import _flowblock
from ._watchdog import Overdue, Watchdog

_INT64 = np.iinfo(np.int64)
_MOST_FRAMES = 20


class CheckFailure(AssertionError):
    """The smallest question that `check` found to fail. Its message is a whole report."""

    arguments: tuple[Any, ...]
    """What the function was called with, so that `function(*failure.arguments)` repeats it."""
    expected: list[int]
    """The reference's answer: a cost, a position and a cost, or the cost at each target."""
    found: list[int] | None
    """The function's answer, if it gave whole numbers."""


# Tracebacks then show the name by which it is imported.
CheckFailure.__module__ = "flowblock"


def check(
    function: Callable[..., Any],
    ask: str = "cost",
    *,
    objective: str = "flowtime",
    buffers: int | str | Iterable[int | str] = 0,
    setups: bool = False,
    release_dates: bool = False,
    ready_times: bool = False,
    complete: bool = False,
    ties: str = "earliest",
    min_time: int = 0,
    max_time: int | None = None,
    jobs: int | tuple[int, int] | None = None,
    machines: int | tuple[int, int] | None = None,
    seed: int = 0,
    cases: int = 1000,
    timeout: float | None = 10.0,
    output: str | os.PathLike[str] | None = None,
) -> str:
    """Fuzzes your own evaluator against the reference, and shrinks what fails.

    The function gets an Instance and a sequence as a list of jobs, and then what `ask` needs:

        "cost"                     gives the cost of the sequence
        "insert"    job            gives the best position for the job, and the cost there
        "reinsert"  position       gives the costs with that job moved to each position
        "swap"      position       gives the costs with that job swapped with each
        "block"     start, size    gives the costs with that block at each position

    If all answers agree, the result is a few lines on what was tried. A wrong answer, an exception
    or a hang raises CheckFailure, an AssertionError. The failing jobs are then saved to `output`,
    if that is given, as a JSON file for `flowblock eval`.

    With `setups`, `release_dates` or `ready_times`, every instance has those. With `complete`, no
    sequence is partial. `ties` is "earliest", "latest" or "any". Without `max_time`, every cost is
    under a billion. `jobs` and `machines` are a number, or the least and the greatest: by default
    (1, 500) and (1, 60), and with setups up to 130 jobs. `cases` is the number of questions.

    A small question that takes `timeout` seconds counts as a hang; give None in a debugger. A loop
    in compiled code cannot be interrupted.
    """
    request = locals() | {"jobs": _bounds(jobs), "machines": _bounds(machines)}
    __tracebackhide__ = True
    if not callable(function):
        raise TypeError(f"expected a function to check, found {reprlib.repr(function)}")
    with Watchdog() as watchdog:
        fields = _flowblock.run_check(request, partial(_answer, function, watchdog))
    if "summary" in fields:
        return str(fields["summary"])
    failure = CheckFailure(fields["report"] + _save(fields["file"], output))
    failure.arguments = fields["arguments"]
    failure.expected = fields["expected"]
    failure.found = fields["found"]
    raise failure


def _bounds(counts: int | tuple[int, int] | None) -> object:
    if isinstance(counts, range):
        raise TypeError("give the least and the greatest number as a pair, not as a range")
    if isinstance(counts, int | np.integer):
        return counts, counts
    return None if counts is None else tuple(counts)


def _save(text: str, output: str | os.PathLike[str] | None) -> str:
    """Gives the end of the report, which must not be lost if the file cannot be written."""
    if output is None:
        return ""
    try:
        Path(output).write_text(text, encoding="utf-8")
    except OSError as error:
        return f"\n\nThe instance could not be saved: {error}"
    return f"\n\nThe jobs of that timetable are saved in its order, in {output}."


def _answer(
    function: Callable[..., Any], watchdog: Watchdog, arguments: tuple[Any, ...], seconds: float
) -> tuple[str, Any]:
    """A kind of reply, with its numbers or its words."""
    try:
        answer = watchdog.call(_listed, (function, arguments), seconds)
    except Overdue as error:
        return "hang", f"no answer: it took over {seconds:.1f} s, and was at\n{_frames(error)}"
    except (Exception, SystemExit) as error:
        message = "".join(traceback.format_exception_only(error))
        return "crash", _printable(message + _frames(error))
    if not all(map(_is_whole, answer)):
        shown = reprlib.repr(answer[0] if len(answer) == 1 else answer)
        return "unreadable", _printable(f"{shown}, where whole numbers of 64 bits are needed")
    return "numbers", [int(number) for number in answer]


def _listed(function: Callable[..., Any], arguments: tuple[Any, ...]) -> list[Any]:
    """A generator does its work only here."""
    answer = function(*arguments)
    return list(answer) if np.iterable(answer) and not isinstance(answer, str) else [answer]


def _is_whole(number: Any) -> bool:
    try:
        return bool(int(number) == number) and _INT64.min <= int(number) <= _INT64.max
    except (TypeError, ValueError, OverflowError):
        return False


def _frames(error: BaseException) -> str:
    """The last frames of the user's own code."""
    frames = traceback.extract_tb(error.__traceback__)
    own = [frame for frame in frames if Path(frame.filename).parent != Path(__file__).parent]
    return "".join(traceback.format_list(own[-_MOST_FRAMES:]))


def _printable(text: str) -> str:
    return text.encode(errors="backslashreplace").decode()
