import os
from collections.abc import Callable
from dataclasses import dataclass
import numpy as np
from numpy.typing import ArrayLike, NDArray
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

__version__: str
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

    def gantt(self) -> str: ...
    def _repr_svg_(self) -> str: ...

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
) -> Solution: ...

@dataclass(frozen=True, kw_only=True)
class Algorithm:
    name: str
    source: str
    summary: str
    parameters: dict[str, str]

def algorithms() -> list[Algorithm]: ...
def read(
    path: str | os.PathLike[str], *, layout: str | None = None, decimal: str | None = None
) -> list[Instance]: ...
