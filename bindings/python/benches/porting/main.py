"""Prints what porting gains: a scalar rival's time over flowblock's, from Python and from Rust.

    python bindings/python/benches/porting/main.py [TASK...]

It needs numba, and cargo for the same tasks in Rust. All three must reach the same costs.
"""

import json
import subprocess
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import TypeAlias

import numpy as np
import ported
import scalar
from shared import Ints, random_orders

SIZES = [(20, 5), (50, 10), (100, 20)]
TURNS = 11
PACKAGE = Path(__file__).parents[2]

Program: TypeAlias = Callable[[Ints, bool, Ints], int]


@dataclass
class Task:
    name: str
    """Of its function in `scalar.py`, `ported.py` and `ported.rs`."""
    orders: tuple[int, int, int]
    """How many random orders it gets at each size, which sets how long it runs."""
    members: int = 1
    integers: str = "int64"

    def inputs(self, size: int) -> tuple[Ints, Ints]:
        """The times and the orders at one of `SIZES`."""
        jobs, machines = SIZES[size]
        times = np.random.default_rng(2).integers(1, 100, (self.members, jobs, machines))
        orders = [order.copy() for order in islice(random_orders(jobs), self.orders[size])]
        return times.astype(self.integers), np.array(orders, self.integers)


TASKS = [
    Task("evaluate", (1000, 1000, 1000)),
    Task("evaluate", (1000, 1000, 1000), integers="int32"),
    Task("evaluate_batch", (2000, 1000, 1000)),
    Task("build_by_insertion", (100, 20, 5)),
    Task("iterated_greedy", (4000, 1000, 400)),
    Task("take_first_swaps", (50, 5, 1)),
    Task("sample_swaps", (1000, 400, 200)),
    Task("reinsert_in_population", (640, 128, 64), members=64),
    Task("evaluate_instances", (1000, 1000, 1000), members=1000),
]


def build_rust_program() -> str:
    command = ["cargo", "build", "--release", "--bench=ported", "--message-format=json"]
    built = subprocess.run(command, cwd=PACKAGE, check=True, stdout=subprocess.PIPE, text=True)
    messages = map(json.loads, built.stdout.splitlines())
    return str(next(it["executable"] for it in messages if it.get("executable")))


def run_python(program: Program, times: Ints, makespan: bool, orders: Ints) -> tuple[int, float]:
    """The result, and the seconds on the processor."""
    began = time.thread_time()
    return program(times, makespan, orders), time.thread_time() - began


def run_rust(process: subprocess.Popen[str]) -> tuple[int, float]:
    assert process.stdout is not None
    print(file=process.stdin, flush=True)
    result, seconds = process.stdout.readline().split()
    return int(result), float(seconds)


def gains(task: Task, size: int, makespan: bool, rust_program: str) -> tuple[float, float]:
    """From Python and from Rust. All take turns, so that a busy machine slows them alike."""
    times, orders = task.inputs(size)
    programs = [getattr(ported, task.name), getattr(scalar, task.name)]
    if task.name == "evaluate":
        # Rust's rival pays for no call from Python either.
        programs.append(scalar.evaluate_batch)
    command, pipe, turns = [rust_program, task.name], subprocess.PIPE, []
    with subprocess.Popen(command, stdin=pipe, stdout=pipe, text=True) as process:
        numbers = [int(makespan), *times.shape, *times.flat, *orders.flat]
        print(" ".join(map(str, numbers)), file=process.stdin)
        for _ in range(TURNS):
            runs = [run_python(program, times, makespan, orders) for program in programs]
            results, seconds = zip(run_rust(process), *runs, strict=True)
            assert len(set(results)) == 1, f"{task.name} gives {results}"
            turns.append(seconds)
    rust, python, *rivals = np.transpose(turns)
    return float(np.median(rivals[0] / python)), float(np.median(rivals[-1] / rust))


def print_row(caption: str, cells: list[str]) -> None:
    print(caption.ljust(32), *(cell.rjust(16) for cell in cells))


def main() -> None:
    rust_program, names = build_rust_program(), sys.argv[1:] or [task.name for task in TASKS]
    for makespan, problem in [(True, "makespan, unlimited buffers"), (False, "blocking flowtime")]:
        print()
        print_row(problem, [f"{jobs} by {machines}" for jobs, machines in SIZES])
        for task in (task for task in TASKS if task.name in names):
            row = [gains(task, size, makespan, rust_program) for size in range(len(SIZES))]
            print_row(f"{task.name}, {task.integers}", [f"{a:.2f} / {b:.2f}" for a, b in row])
            if task.name == "iterated_greedy":
                print_row("  Python's speed over Rust's", [f"{a / b:.2f}" for a, b in row])


if __name__ == "__main__":
    main()
