"""Ctrl-C ends a long call and leaves its object valid. Slicing the call changes no result."""

import signal
import subprocess
import sys

import flowblock
import numpy as np
import pytest
from flowblock import Evaluator, Move, Population

PROGRAM = """
import _thread, signal, sys, threading
import numpy as np
from flowblock import *

# A shell's background jobs start with Ctrl-C ignored.
signal.signal(signal.SIGINT, signal.default_int_handler)

def evaluator(jobs, buffers="unlimited"):
    made = Evaluator(generate(jobs, 20, 1).replace(buffers=buffers), backend="scalar")
    made.set_sequence(np.arange(jobs))
    return made

def population(members, jobs):
    made = Population([generate(jobs, 20, 1)] * members, buffers="unlimited", backend="scalar")
    made.set_sequences(np.tile(np.arange(jobs - 1), (members, 1)))
    return made

def is_interrupted(call):
    threading.Timer(0.3, _thread.interrupt_main).start()
    try:
        call()
    except KeyboardInterrupt:
        return True
"""


def run(program):
    ended = subprocess.run(
        [sys.executable, "-c", PROGRAM + program], capture_output=True, timeout=120
    )
    assert (ended.returncode, ended.stderr.decode()) == (0, "")


# Each of these calls would take far longer than `run` waits, in any build.
@pytest.mark.parametrize(
    ("jobs", "call"),
    [
        (1000, "best_each([Move.swap(0)] * 10**6)"),
        (200_000, "costs(Move.swap(0))"),
        (200_000, "best(Move.swap(0))"),
    ],
)
def test_an_interrupted_scan_changes_nothing(jobs, call):
    run(f"""
it = evaluator({jobs})
cost = it.cost
assert is_interrupted(lambda: it.{call})
assert it.cost == it.evaluate(np.arange({jobs})) == cost
""")


def test_an_interrupted_descent_keeps_its_gains():
    run("""
it, jobs = evaluator(500), np.tile(np.arange(500), 10**4)
before = it.cost
assert is_interrupted(lambda: it.reinsert_each(jobs))
assert it.cost == it.evaluate(it.sequence) <= before and len(it) == 500
""")


@pytest.mark.parametrize("step", ["insert([1999] * 40)", "reinsert([5] * 40)"])
def test_an_interrupted_step_is_undone(step):
    run(f"""
it = population(40, 2000)
costs, sequences = it.costs, it.sequences
assert is_interrupted(lambda: it.{step})
assert (it.costs == costs).all() and (it.sequences == sequences).all()
""")


@pytest.mark.parametrize(
    "call",
    [
        "reference_costs(generate(50_000, 20, 1), range(50_000), Move.swap(0))",
        "reference_least_cost(taillard(111), range(490))",
    ],
)
def test_the_reference_is_interrupted(call):
    run(f"assert is_interrupted(lambda: {call})")


def test_an_interrupted_brancher_keeps_its_bounds():
    run("""
it = Brancher(generate(23, 20, 1), backend="scalar")
bound = it.root().bounds[0]
assert is_interrupted(lambda: it.strengthen(2**30))
assert it.root().bounds[0] == bound
""")


def test_waiting_for_another_thread_is_interrupted():
    run("""
it, moves = evaluator(1000), [Move.swap(0)] * 10**6
threading.Thread(target=it.best_each, args=[moves], daemon=True).start()
assert is_interrupted(lambda: [it.cost for _ in iter(int, 1)])
""")


def with_many_ties(jobs, objective):
    """On a no-wait line, calls that might be long are not."""
    times = np.ones((jobs, 20), int)
    times[::700, 0] = 3
    evaluator = Evaluator(flowblock.Instance(times, buffers="no-wait"), objective)
    evaluator.set_sequence(range(jobs))
    return evaluator


@pytest.mark.parametrize("objective", ["makespan", "flowtime"])
def test_a_scan_in_slices_keeps_its_ties(objective):
    evaluator, change = with_many_ties(7000, objective), Move.swap(1400)
    parts = [evaluator.costs(change, start=it, stop=it + 1000) for it in range(0, 7000, 1000)]
    costs = np.concatenate(parts)
    assert (evaluator.costs(change) == costs).all()
    for cutoff in [None, evaluator.cost + 1, evaluator.cost, costs.min()]:
        allowed = [(to, costs[to]) for to in range(9, 6900) if to != 1400]
        allowed = [it for it in allowed if cutoff is None or it[1] < cutoff]
        for latest, found in [(False, allowed), (True, allowed[::-1])]:
            scan = {"cutoff": cutoff, "start": 9, "stop": 6900, "latest": latest}
            assert evaluator.best(change, **scan) == min(found, key=lambda it: it[1], default=None)
            assert evaluator.first(change, **scan) == next(iter(found), None)
    with pytest.raises(ValueError, match="position 7999 is out of range"):
        evaluator.best(change, stop=8000)


def test_lists_in_slices_give_the_same():
    instance = flowblock.generate(300, 20, 1, scenario=3).replace(buffers="no-wait")
    whole, single = Evaluator(instance, "tardiness"), Evaluator(instance, "tardiness")
    whole.set_sequence(range(300))
    single.set_sequence(range(300))
    moves = [Move.reinsert(position) for position in range(300)]
    assert whole.best_each(moves, whole.cost) == [single.best(it, single.cost) for it in moves]
    with pytest.raises(ValueError, match="no job 300"):
        whole.reinsert_each(range(301))
    assert whole.cost == single.cost
    assert whole.reinsert_each(range(300)) == [single.reinsert_each([it]) for it in range(300)][-1]
    assert whole.sequence.tolist() == single.sequence.tolist()


def test_a_batch_in_slices_gives_the_same():
    # The places of a buffer count as work, though these stay empty.
    evaluator = Evaluator(flowblock.generate(200, 5, 1).replace(buffers=190), "makespan")
    rows = np.random.default_rng(1).permuted(np.tile(np.arange(200), (500, 1)), axis=1)
    assert evaluator.evaluate_batch(rows).tolist() == [evaluator.evaluate(row) for row in rows]


def test_a_step_in_slices_gives_the_same():
    instance = flowblock.generate(300, 20, 1, scenario=3).replace(buffers="no-wait")
    population, members = Population([instance] * 300, "tardiness"), np.arange(300)
    before = population.set_sequences(np.tile(members, (300, 1)))
    with pytest.raises(ValueError, match="member 299: position 300"):
        population.reinsert(members + 1)
    assert (population.costs == before).all()
    costs, evaluator = (
        population.reinsert(members, members % 3 > 0),
        Evaluator(instance, "tardiness"),
    )
    for member in members:
        evaluator.set_sequence(members)
        assert costs[member] == evaluator.reinsert_each([member] if member % 3 else [], True)
        assert (population.sequence(member) == evaluator.sequence).all()


def test_the_least_cost_in_steps_is_the_same():
    instance = flowblock.generate(100, 1, 1)
    shortest_first = [*range(92), *(92 + np.argsort(instance.times[92:, 0]))]
    least = flowblock.reference_cost(instance, shortest_first)
    assert flowblock.reference_least_cost(instance, range(92)) == least


@pytest.mark.skipif(not hasattr(signal, "setitimer"), reason="it needs an alarm")
def test_a_signal_handler_may_use_the_object():
    run("""
import signal
it, seen = evaluator(300, "no-wait"), []
signal.signal(signal.SIGALRM, lambda *_: seen.append(it.cost))
signal.setitimer(signal.ITIMER_REAL, 0.005)
assert len(it.best_each([Move.swap(0)] * 5000)) == 5000 and seen == [it.cost]
""")
