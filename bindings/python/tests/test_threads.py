"""Threads that share an object take turns, on instances of any size."""

from concurrent.futures import ThreadPoolExecutor

import flowblock
import numpy as np
import pytest
from flowblock import Move


def assert_threads_agree(call):
    expected = call()
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(lambda _: call(), range(40))) == [expected] * 40


# From 1000 by 20 on, a call lets go of the interpreter.
@pytest.mark.parametrize("jobs", [999, 1000])
def test_threads_share_an_evaluator(jobs):
    evaluator = flowblock.Evaluator(flowblock.generate(jobs, 20, seed=1), "makespan")
    sequence = np.arange(jobs)
    assert_threads_agree(
        lambda: (
            evaluator.set_sequence(sequence),
            evaluator.best(Move.reinsert(5)),
            evaluator.cost,
            len(evaluator),
        )
    )


def test_threads_share_a_beam():
    beam = flowblock.Beam(flowblock.generate(1000, 20, seed=1))
    assert_threads_agree(lambda: (beam.best_children(3, waste=1.0)[1].tolist(), beam.depth))


def test_an_argument_may_use_the_object_that_it_is_given_to():
    appender = flowblock.Appender(flowblock.Instance([[1, 2], [2, 1]]))

    class Weight:
        def __float__(self):
            return float(len(appender.unscheduled))

    assert appender.scores(departure=[0, Weight()]).tolist() == [6, 6]
