"""The calls that take a whole step of a search, against the reference."""

import math

import flowblock
import numpy as np
import pytest
from flowblock import Evaluator, Move

SHOP = flowblock.generate(24, 4, seed=3, high=9, scenario=3)

each_objective = pytest.mark.parametrize("objective", ["flowtime", "tardiness", "makespan"])
each_line = pytest.mark.parametrize("buffers", [0, "unlimited", "no-wait"])


@each_line
@each_objective
@pytest.mark.parametrize(
    ("change", "home"),
    [(Move.insert(23), None), (Move.reinsert(7), 7), (Move.swap(7), 7), (Move.block(7, 3), 7)],
)
def test_first_and_cost_below_heed_the_cutoff(buffers, objective, change, home):
    instance = SHOP.replace(buffers=buffers)
    evaluator = Evaluator(instance, objective)
    evaluator.set_sequence(range(23))
    costs = flowblock.reference_costs(instance, range(23), change, objective).tolist()
    for cutoff in [min(costs), min(costs) + 0.5, np.median(costs), math.inf]:
        below = [cost if cost < cutoff else None for cost in costs]
        assert [evaluator.cost_below(change, to, cutoff) for to in range(len(costs))] == below
        allowed = [(to, cost) for to, cost in enumerate(costs) if cost < cutoff and to != home]
        assert evaluator.first(change, cutoff) == min(allowed, default=None)
        assert evaluator.first(change, cutoff, latest=True) == max(allowed, default=None)
        within = [it for it in allowed if 5 <= it[0] < 15]
        assert evaluator.first(change, cutoff, start=5, stop=15) == min(within, default=None)


@each_line
@each_objective
@pytest.mark.parametrize("options", [{}, {"sideways": True}])
def test_reinsert_each_moves_the_jobs_in_turn(buffers, objective, options):
    instance, sequence = SHOP.replace(buffers=buffers), list(range(24))
    evaluator, jobs = Evaluator(instance, objective), np.random.default_rng(1).integers(24, size=60)
    evaluator.set_sequence(sequence)
    for position in map(sequence.index, jobs):
        costs = flowblock.reference_costs(instance, sequence, Move.reinsert(position), objective)
        if options or costs.min() < costs[position]:
            sequence.insert(costs.argmin(), sequence.pop(position))
    assert evaluator.reinsert_each(jobs, **options) == costs.min()
    assert evaluator.sequence.tolist() == sequence
