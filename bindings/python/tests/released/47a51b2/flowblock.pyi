import os
import warnings
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Any, Protocol
import numpy as np
from numpy.typing import ArrayLike, NDArray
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
    reference_cost,
    reference_costs,
    reference_least_cost,
    taillard,
)

__version__: str
__all__ = [
    "Algorithm",
    "Appender",
    "Beam",
    "Brancher",
    "Cancel",
    "Evaluator",
    "Instance",
    "Move",
    "Population",
    "Prefixes",
    "Progress",
    "Solution",
    "algorithms",
    "backends",
    "edge_cases",
    "generate",
    "line_edge_cases",
    "read",
    "reference_cost",
    "reference_costs",
    "reference_least_cost",
    "solve",
    "taillard",
]

@dataclass(frozen=True, eq=False, kw_only=True)
class Solution:
    instance: Instance
    algorithm: str
    objective: str
    value: int
    sequence: NDArray[np.int64]
    lower_bound: int
    optimal: bool
    stopped_by: str
    cut_off: bool
    iterations: int
    seconds: float
    backend: str
    fixed: int = 0
    hint_dropped: tuple[int | str, ...] = ()
    hint_inserted: tuple[int, ...] = ()

    def timetable(self) -> dict[str, NDArray[np.int64]]: ...
    def gantt(self) -> str: ...
    def _repr_svg_(self) -> str: ...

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
) -> Solution: ...

@dataclass(frozen=True, kw_only=True)
class Algorithm:
    name: str
    source: str
    summary: str
    parameters: dict[str, str]

def algorithms() -> list[Algorithm]: ...

class _DataFrame(Protocol):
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
) -> list[Instance]: ...
