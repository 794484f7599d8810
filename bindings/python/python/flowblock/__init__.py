"""Exact SIMD move evaluation, heuristics and metaheuristics for the blocking flow shop.

Jobs, machines and positions count from 0. Bad input raises ValueError and changes nothing.
"""

import os
import warnings
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _flowblock
from ._flowblock import (
    Appender,
    Beam,
    Cancel,
    Evaluator,
    Instance,
    Move,
    backends,
    edge_cases,
    generate,
    reference_cost,
    reference_costs,
    taillard,
)

__version__: str = _flowblock.VERSION
__all__ = [
    "Algorithm",
    "Appender",
    "Beam",
    "Cancel",
    "Evaluator",
    "Instance",
    "Move",
    "Solution",
    "algorithms",
    "backends",
    "edge_cases",
    "generate",
    "read",
    "reference_cost",
    "reference_costs",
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
    target: int | None = None,
    seed: int = 0,
    threads: int = 1,
    memory_limit: int = 2**30,
    backend: str = "auto",
    start: ArrayLike | None = None,
    cancel: Cancel | None = None,
    on_improvement: Callable[[int, NDArray[np.int64], float], object] | None = None,
) -> Solution:
    """Runs an algorithm, given as `name` or `name:key=value,...`.

    The first limit reached ends the search. With neither `time_limit` (seconds) nor `iterations`,
    a metaheuristic runs for jobs times machines milliseconds. `memory_limit` is in bytes. The
    result is never worse than `start`. `on_improvement` gets each new best value, its sequence and
    the seconds so far, on another thread. Ctrl-C stops the search and raises KeyboardInterrupt.
    """
    return Solution(instance=instance, **_flowblock.run(instance, locals()))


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


def read(
    path: str | os.PathLike[str], *, layout: str | None = None, decimal: str | None = None
) -> list[Instance]:
    """Every instance in a file. The layout and the decimal mark are detected unless given."""
    found = _flowblock.parse(Path(path).read_bytes(), layout, decimal)
    for _, remarks in found:
        for remark in remarks:
            warnings.warn(f"{path}: {remark}", stacklevel=2)
    return [instance for instance, _ in found]


def _from_json(text: str) -> Instance:
    # Stored pickles name this function.
    return _flowblock.parse(text.encode(), "json", None)[0][0]
