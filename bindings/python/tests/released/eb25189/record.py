"""Wrote the pickles, files and results in this folder, with release eb25189 installed.

The tests build the same objects with today's package, and compare.
"""

import pickle
import tempfile
from functools import cache
from pathlib import Path
from typing import Any

import flowblock
import numpy as np

JOBS, MACHINES = 14, 4
OBJECTIVES = ["flowtime", "tardiness", "makespan", "weighted-flowtime", "weighted-tardiness"]


def amounts(limit: int, *shape: int) -> Any:
    """Numbers below `limit` that depend on no random generator."""
    return ((np.arange(np.prod(shape)) + 3) ** 3 % 1009 % limit).reshape(shape)


BY_FAMILY = {"families": amounts(3, JOBS), "setups": amounts(300, MACHINES, 3, 3)}
DATES = {"release_dates": amounts(900, JOBS) * 4, "ready_times": amounts(900, MACHINES)}
LINES: dict[str, dict[str, Any]] = {
    "blocking": {},
    "places": {"buffers": 1},
    "mixed": {"buffers": [2, 0, "unlimited"]},
    "unlimited": {"buffers": "unlimited"},
    "no-wait": {"buffers": "no-wait"},
    "setups": {"setups": amounts(300, MACHINES, JOBS, JOBS)},
    "families": BY_FAMILY,
    "dates": DATES,
    "everything": {"buffers": 1, **BY_FAMILY, **DATES},
}
TIMES, DUE_DATES = amounts(990, JOBS, MACHINES) + 1, amounts(800, JOBS) * 10
WEIGHTS = amounts(5, JOBS)


def plain(line: str) -> flowblock.Instance:
    return flowblock.Instance(TIMES, DUE_DATES, weights=WEIGHTS, **LINES[line])


@cache
def named(line: str) -> flowblock.Instance:
    """The same from a sheet in tenths of minutes, whose first job has no due date."""
    rows = ["job,saw,drill,sand,paint,due,weight"]
    for job in range(JOBS):
        cells = [*TIMES[job] / 10, DUE_DATES[job] / 10 if job else "", WEIGHTS[job]]
        rows.append(",".join(map(str, [f"order {job}", *cells])))
    with tempfile.TemporaryDirectory() as folder:
        sheet = Path(folder, "shop.csv")
        sheet.write_text("\n".join(rows), encoding="utf-8")
        [instance] = flowblock.read(sheet, unit="min", plan_start="2026-03-02 08:00")
    return instance.replace(**LINES[line])


def results(algorithm: str) -> str:
    """The name, then for each line the value and a checksum that tells sequences apart."""
    row = [algorithm]
    for turn, line in enumerate(LINES, len(algorithm)):
        objective = OBJECTIVES[turn % len(OBJECTIVES)]
        found = flowblock.solve(plain(line), algorithm, objective=objective, seed=7, iterations=3)
        checksum = (found.sequence + 1) @ np.arange(1, JOBS + 1) ** 2 % 997
        row.append(f"{found.value}/{checksum}")
    return " ".join(row)


def main() -> None:
    folder = Path(__file__).parent
    objects = {
        "plain": {line: plain(line) for line in LINES},
        "named": {line: named(line) for line in LINES},
        "solution": flowblock.solve(
            named("everything"),
            "neh",
            objective="weighted-tardiness",
            hint=["order 5", "gone", "order 3"],
            fix=2,
        ),
    }
    (folder / "objects.pickle").write_bytes(pickle.dumps(objects))
    for line in LINES:
        # That release pickles an instance with names as the text of its version 2 file.
        _, (text,) = named(line).__reduce__()
        (folder / f"{line}.json").write_text(text, encoding="utf-8")
    names = [it.name for it in flowblock.algorithms() if it.name not in ("auto", "exact")]
    rows = "".join(f"{results(name)}\n" for name in names)
    (folder / "results.txt").write_text(rows, encoding="utf-8")


if __name__ == "__main__":
    main()
