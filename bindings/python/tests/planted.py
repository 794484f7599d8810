"""An evaluator of blocking flowtime with a fault on request, as functions and as a program."""

import sys


def flowtime(times, sequence, fault):
    machines = min(len(times[0]), 16) if fault == "sixteen-machines" else len(times[0])
    leaves, total = [0] * (machines + 1), 0
    for job in sequence:
        time = leaves[0]
        for machine in range(machines):
            work = times[job][machine]
            if work > 0 or fault != "skipped-zero":
                time = leaves[machine] = max(time + work, leaves[machine + 1])
        total += time
    return (total + 2**31) % 2**32 - 2**31 if fault == "overflow" else total


def cost(times, sequence, fault):
    return [flowtime(times, sequence, fault)]


def insert(times, sequence, job, fault):
    targets = range(max(len(sequence), 1) if fault == "missed-last" else len(sequence) + 1)
    costs = {to: flowtime(times, [*sequence[:to], job, *sequence[to:]], fault) for to in targets}
    best = min(reversed(costs) if fault == "latest-tie" else costs, key=costs.get)
    return [best, costs[best]]


def block(times, sequence, start, size, fault):
    moved, rest = sequence[start : start + size], sequence[:start] + sequence[start + size :]
    targets = range(len(rest) + 1)
    if fault == "block-off-by-one":
        targets = [to - (size > 1 and to > start) for to in targets]
    return [flowtime(times, rest[:to] + moved + rest[to:], fault) for to in targets]


ANSWERS = {"cost": cost, "insert": insert, "block": block}


def function(ask, fault):
    return lambda instance, *rest: ANSWERS[ask](instance.times.tolist(), *rest, fault)


def main(ask, fault):
    for line in sys.stdin:
        numbers = map(int, line.split())
        jobs, machines = next(numbers), next(numbers)
        times = [[next(numbers) for _ in range(machines)] for _ in range(jobs)]
        sequence = [next(numbers) for _ in range(next(numbers))]
        print(*ANSWERS[ask](times, sequence, *numbers, fault), flush=fault != "no-flush")


if __name__ == "__main__":
    main(*sys.argv[1:])
