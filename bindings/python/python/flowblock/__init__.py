"""Exact SIMD move evaluation, heuristics and metaheuristics for flow shops.

Jobs, machines and positions count from 0. Bad input raises ValueError and changes nothing.
"""

import os
import warnings
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path
from typing import Any, Protocol

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _flowblock, _frames, _hints
from ._check import CheckFailure, check
from ._flowblock import (
    Appender,
    Beam,
    Brancher,
    Cancel,
    Evaluator,
    Instance,
    Move,
    Population,
    Prefixes,
    Progress,
    backends,
    edge_cases,
    generate,
    line_edge_cases,
    reference_best,
    reference_cost,
    reference_costs,
    reference_first,
    reference_least_cost,
    taillard,
)

__version__: str = _flowblock.VERSION
__all__ = [
    "Algorithm",
    "Appender",
    "Beam",
    "Brancher",
    "Cancel",
    "CheckFailure",
    "Evaluator",
    "Instance",
    "Move",
    "Population",
    "Prefixes",
    "Progress",
    "Solution",
    "algorithms",
    "backends",
    "check",
    "edge_cases",
    "generate",
    "line_edge_cases",
    "read",
    "reference_best",
    "reference_cost",
    "reference_costs",
    "reference_first",
    "reference_least_cost",
    "solve",
    "taillard",
]


@dataclass(frozen=True, eq=False, kw_only=True)
class Solution:
    """The outcome of `solve`. A notebook shows it as a Gantt chart."""

    instance: Instance
    algorithm: str
    objective: str
    value: int
    sequence: NDArray[np.int64] = field(repr=False)
    lower_bound: int
    """No sequence costs less. It is 0 from algorithms that prove nothing."""
    optimal: bool
    stopped_by: str
    """finished, time, iterations, target or cancelled."""
    cut_off: bool
    """Whether a limit ended an algorithm that would have come to its own end."""
    iterations: int
    seconds: float
    backend: str
    fixed: int = 0
    """How many jobs were kept in front. The bound and `optimal` hold for that beginning only."""
    hint_dropped: tuple[int | str, ...] = ()
    """The hint's repeats and jobs that are gone: by name, unless it gave numbers."""
    hint_inserted: tuple[int, ...] = ()
    """The jobs that the hint lacked."""

    def timetable(self) -> dict[str, NDArray[np.int64]]:
        """The columns of `Instance.timetable`, which `pandas.DataFrame` takes as they are."""
        return self.instance.timetable(self.sequence)

    def gantt(self) -> str:
        """The schedule as SVG text."""
        return self.instance.gantt(self.sequence)

    def _repr_svg_(self) -> str:
        return self.gantt()


def solve(
    instance: Instance,
    algorithm: str = "auto",
    *,
    objective: str = "flowtime",
    time_limit: float | None = None,
    iterations: int | None = None,
    target: int | float | None = None,
    seed: int = 0,
    threads: int = 1,
    memory_limit: int = 2**30,
    backend: str = "auto",
    start: ArrayLike | None = None,
    hint: Solution | Sequence[str] | ArrayLike | None = None,
    fix: int = 0,
    cancel: Cancel | None = None,
    on_improvement: Callable[[int, NDArray[np.int64], float], object] | None = None,
    progress: Progress | None = None,
) -> Solution:
    """Runs an algorithm, given as `name` or `name:key=value,...`.

    The first limit reached ends the search. With neither `time_limit` (seconds) nor `iterations`,
    a metaheuristic runs for jobs times machines milliseconds. `memory_limit` is in bytes. The
    result is never worse than `start`. `on_improvement` gets each new best value, its sequence and
    the seconds so far, on another thread. Ctrl-C stops the search and raises KeyboardInterrupt.
    Another thread can read the lower bound so far from `progress`.

    `hint` is a start that may be partial or out of date: job numbers, job names, or an earlier
    solution, whose jobs are matched by name. `fix` keeps that many first jobs of either in place.
    """
    request = dict(locals())
    if start is not None and hint is not None:
        raise ValueError("give either a start or a hint, not both")
    named = _named_jobs(hint, instance)
    if named is not None:
        request["hint"], gone = _hints.match(named, instance)
    fields = _flowblock.run(instance, request)
    if named is not None:
        fields["hint_dropped"] = gone
    return Solution(instance=instance, **fields)


def _named_jobs(hint: object, instance: Instance) -> list[_hints.Key] | None:
    """The jobs of a hint that goes by names, in its order."""
    if isinstance(hint, Solution):
        keys = _hints.earlier_job_keys(hint.instance, instance)
        return [keys[job] for job in hint.sequence]
    if np.iterable(hint) and not isinstance(hint, str):
        entries = list(hint)
        if entries and all(isinstance(entry, str) for entry in entries):
            return _hints.keys(map(str, entries))
    return None


@dataclass(frozen=True, kw_only=True)
class Algorithm:
    """An entry of the catalogue. `parameters` holds each key's default."""

    name: str
    source: str
    summary: str
    parameters: dict[str, str]


def algorithms() -> list[Algorithm]:
    """Every algorithm that `solve` knows."""
    return [
        Algorithm(name=name, source=source, summary=summary, parameters=dict(parameters))
        for name, source, summary, parameters in _flowblock.catalogue()
    ]


class _DataFrame(Protocol):
    """Stands for pandas' class, which need not be installed."""

    @property
    def columns(self) -> Any: ...


def read(
    path: str | os.PathLike[str] | _DataFrame,
    *,
    layout: str | None = None,
    decimal: str | None = None,
    columns: Mapping[str, str] | Mapping[int, str] | Mapping[str | int, str] | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    unit: str | None = None,
    plan_start: str | date | None = None,
    date_order: str | None = None,
    changeovers: str | os.PathLike[str] | _DataFrame | None = None,
    changeover_sheet: str | None = None,
) -> list[Instance]:
    """Every instance in a file, a workbook or a DataFrame. Whatever is not given is detected.

    A message that names a flag, such as --plan-start, means the keyword of that name.
    `--column ROLE=CAPTION` is `columns={CAPTION: ROLE}`, where a column's number from 1, as in the
    messages, may stand for its caption. `sheet` picks one of a workbook's. The setups between
    families are in the file or DataFrame `changeovers`, or in the workbook's `changeover_sheet`.

    A DataFrame is read as the sheet that it shows, less an index of integers without a name.
    """
    if changeovers is not None and changeover_sheet is not None:
        raise ValueError("give either changeovers or a changeover_sheet, not both")
    request = locals() | {
        "columns": [(str(caption), role) for caption, role in (columns or {}).items()],
        "plan_start": None if plan_start is None else str(plan_start),
        "changeovers": None if changeovers is None else _content(changeovers),
    }
    if _frames.is_frame(path):
        source, found = "the DataFrame", _frames.parse(path, layout, decimal, request)
    else:
        source, found = str(path), _flowblock.parse(_content(path), layout, decimal, request)
    for _, remarks in found:
        for remark in remarks:
            warnings.warn(f"{source}: {remark}", stacklevel=2)
    return [instance for instance, _ in found]


def _content(source: Any) -> bytes:
    return _frames.as_sheet(source) if _frames.is_frame(source) else Path(source).read_bytes()


def _from_json(text: str) -> Instance:
    # The pickles of earlier releases name this function.
    return _flowblock.parse(text.encode(), "json", None)[0][0]
