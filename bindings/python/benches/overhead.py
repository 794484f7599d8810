"""Times kernel calls on two jobs, where nearly all of the time is the binding's own."""

import timeit
from collections.abc import Callable

import flowblock
import numpy as np
from flowblock import Move


def main() -> None:
    instance = flowblock.Instance([[1, 2], [2, 1]])
    evaluator, appender = flowblock.Evaluator(instance), flowblock.Appender(instance)
    sequence, batch = np.arange(2), np.array([[0, 1], [1, 0]])
    evaluator.set_sequence(sequence)
    calls: dict[str, Callable[[], object]] = {
        "best": lambda: evaluator.best(Move.reinsert(0), 100),
        "costs": lambda: evaluator.costs(Move.swap(0)),
        "cost_of": lambda: evaluator.cost_of(Move.swap(0), 1),
        "cost_below": lambda: evaluator.cost_below(Move.swap(0), 1, 100),
        "first": lambda: evaluator.first(Move.swap(0), 100),
        "reinsert_each": lambda: evaluator.reinsert_each(sequence),
        "apply": lambda: evaluator.apply(Move.swap(0), 1),
        "evaluate, array": lambda: evaluator.evaluate(sequence),
        "evaluate, list": lambda: evaluator.evaluate([0, 1]),
        "evaluate_batch": lambda: evaluator.evaluate_batch(batch),
        "scores": lambda: appender.scores(waste=1.0),
    }
    for name, call in calls.items():
        seconds = min(timeit.repeat(call, number=20_000, repeat=5)) / 20_000
        print(f"{name:16}{seconds * 1e6:6.2f} µs")


if __name__ == "__main__":
    main()
