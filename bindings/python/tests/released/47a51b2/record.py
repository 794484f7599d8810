"""Wrote the pickle in this folder, with release 47a51b2 installed.

The tests build the same objects with today's package, and compare.
"""

import dataclasses
import pickle
import warnings
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from flowblock import Evaluator, Instance, Move, Population, Solution, read, solve
from released.eb25189.record import JOBS, LINES, OBJECTIVES, TIMES, named, plain

MOVES = [Move.insert(3), Move.reinsert(2), Move.swap(1), Move.block(4, 2)]
ABOUT = ["name", "job_names", "machine_names", "decimals", "unit", "plan_start"]


def objects() -> dict[str, Any]:
    found: dict[str, Any] = {repr(move): move for move in MOVES}
    for turn, line in enumerate(LINES):
        objective = OBJECTIVES[turn % len(OBJECTIVES)]
        evaluator = Evaluator(plain(line), objective, backend="portable")
        evaluator.set_sequence(range(JOBS - 1, turn, -1))
        population = Population([plain(line)] * 2, objective)
        population.set_sequence(1, [5, 3, turn + 6][: 1 + turn % 2])
        found |= {f"plain {line}": plain(line), f"named {line}": named(line)}
        found |= {f"evaluator {line}": evaluator, f"population {line}": population}
    found["array"] = Population(np.stack([TIMES, TIMES[::-1]]), "makespan", buffers="unlimited")
    found["array"].set_sequences([range(JOBS)] * 2)
    frame = pd.DataFrame({"saw": [1.5, 3], "drill": [2, 0.5]}, index=["door", "frame"])
    found["frame"] = Instance(frame, [None, 4], decimals=1)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        [found["unreadable weights"]] = read(frame.assign(weight=[2, 1.5]))
    hint = ["order 5", "gone", "order 3"]
    found["solution"] = solve(named("everything"), "neh", objective="tardiness", hint=hint, fix=2)
    return found


def contents(it: Any) -> Any:
    """All that a user can see of an object, in a form that compares."""
    if isinstance(it, Instance):
        return it, [getattr(it, name) for name in ABOUT]
    if isinstance(it, Evaluator):
        return repr(it), it.sequence.tolist(), it.costs(Move.insert(0)).tolist()
    if isinstance(it, Population):
        return repr(it), it.costs.tolist(), [it.sequence(k).tolist() for k in range(len(it))]
    if isinstance(it, Solution):
        names = {field.name for field in dataclasses.fields(it)} - {"seconds", "backend"}
        return {name: contents(getattr(it, name)) for name in names}
    return it.tolist() if isinstance(it, np.ndarray) else it


if __name__ == "__main__":
    Path(__file__).with_name("objects.pickle").write_bytes(pickle.dumps(objects()))
