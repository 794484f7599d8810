"""Compares your own evaluator with flowblock's reference, on the instances of flowblock's tests."""

import random

import flowblock


def my_flowtime(times: list[list[int]], sequence: list[int]) -> int:
    """Put your own evaluator here."""
    free, total = [0] * (len(times[0]) + 1), 0
    for job in sequence:
        time = free[0]
        for machine, work in enumerate(times[job]):
            time = free[machine] = max(time + work, free[machine + 1])
        total += time
    return total


def main() -> None:
    cases, shuffler = flowblock.edge_cases(), random.Random(0)
    for name, instance in cases:
        sequence = shuffler.sample(range(instance.jobs), instance.jobs)
        found = my_flowtime(instance.times.tolist(), sequence)
        expected = flowblock.reference_cost(instance, sequence, "flowtime")
        if found != expected:
            raise SystemExit(f"{name}: {found} instead of {expected} for {sequence}")
    print(f"{len(cases)} instances agree")


if __name__ == "__main__":
    main()
