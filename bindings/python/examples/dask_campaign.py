"""Spreads a campaign over a Dask cluster, and appends lines that `flowblock report` reads.

    python dask_campaign.py results.jsonl --scheduler ADDRESS --instances 1 120 -a auto -a vbih

Each worker needs the flowblock package. Without a scheduler, two local workers are started.
Started again, it skips the runs that the file already holds, and so does `flowblock bench`.
"""

import argparse
import contextlib
import itertools
import json
from pathlib import Path
from typing import Any

import flowblock
import numpy as np
from distributed import Client, LocalCluster, as_completed

MEMORY_LIMIT = 2**30


def describe(number: int, algorithm: str, seed: int, budget: float) -> dict[str, Any]:
    return {
        "format": "flowblock-run",
        "version": 1,
        "instance": f"ta{number:03}",
        "objective": "flowtime",
        "algorithm": algorithm,
        "seed": seed,
        # Every digit and no exponent, as `flowblock bench --budget` writes it.
        "budget": f"{np.format_float_positional(budget, trim='-')}nm ms",
        "memory_limit": MEMORY_LIMIT,
    }


def perform(number: int, algorithm: str, seed: int, budget: float) -> dict[str, Any]:
    instance = flowblock.taillard(number)
    time_limit = budget * instance.jobs * instance.machines / 1000
    solution = flowblock.solve(
        instance, algorithm, seed=seed, time_limit=time_limit, memory_limit=MEMORY_LIMIT
    )
    return describe(number, algorithm, seed, budget) | {
        "value": solution.value,
        "seconds": solution.seconds,
        "backend": solution.backend,
        "optimal": solution.optimal,
        "cut_off": solution.cut_off,
        # Files count jobs from 1.
        "sequence": (solution.sequence + 1).tolist(),
    }


def identity(record: dict[str, Any]) -> tuple[Any, ...]:
    """What makes two runs the same. Those of this script have buffers of 0, which is blocking."""
    algorithm = "".join(record["algorithm"].lower().split())
    record = {"buffers": "0", "memory_limit": MEMORY_LIMIT} | record
    keys = ("instance", "buffers", "objective", "seed", "budget", "memory_limit")
    return (algorithm, *map(record.get, keys))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("output", type=Path)
    parser.add_argument("--scheduler")
    parser.add_argument("--instances", nargs=2, type=int, default=[1, 10], metavar="NUMBER")
    parser.add_argument("--algorithm", "-a", action="append")
    parser.add_argument("--seeds", type=int, default=1, help="how many")
    parser.add_argument("--budget", type=float, default=1, help="milliseconds times n·m")
    args = parser.parse_args()

    text = args.output.read_text(encoding="utf-8") if args.output.exists() else ""
    done = set()
    for line in text.splitlines():
        # A kill can leave half a line, which `flowblock report` passes over too.
        with contextlib.suppress(json.JSONDecodeError):
            done.add(identity(json.loads(line)))
    numbers = range(args.instances[0], args.instances[1] + 1)
    runs = itertools.product(numbers, args.algorithm or ["auto"], range(args.seeds), [args.budget])

    with contextlib.ExitStack() as stack:
        cluster = args.scheduler or stack.enter_context(
            LocalCluster(
                n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None
            )
        )
        client = stack.enter_context(Client(cluster))
        output = stack.enter_context(args.output.open("a", encoding="utf-8"))
        if text and not text.endswith("\n"):
            output.write("\n")
        waiting = [run for run in runs if identity(describe(*run)) not in done]
        for future in as_completed([client.submit(perform, *run) for run in waiting]):
            print(json.dumps(future.result()), file=output, flush=True)


if __name__ == "__main__":
    main()
