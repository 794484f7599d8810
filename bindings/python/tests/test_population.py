"""Each member of a population does what an evaluator of its own would."""

import copy
import pickle

import flowblock
import numpy as np
import pytest
from flowblock import Evaluator, Instance, Move, Population

TIMES = np.random.default_rng(1).integers(0, 9, (37, 6, 3))
ORDERS = np.random.default_rng(2).permuted(np.tile(np.arange(6), (37, 1)), axis=1)


def insert(evaluator, job):
    position, _ = evaluator.best(Move.insert(job))
    evaluator.apply(Move.insert(job), position)


@pytest.mark.parametrize("backend", flowblock.backends())
@pytest.mark.parametrize("objective", ["flowtime", "tardiness", "makespan"])
@pytest.mark.parametrize("buffers", [0, "unlimited", "no-wait"])
def test_members_step_as_evaluators_do(backend, objective, buffers):
    instances = [Instance(times, times.sum(axis=1) * 2, buffers=buffers) for times in TIMES]
    population = Population(instances, objective, backend=backend)
    evaluators = [Evaluator(instance, objective) for instance in instances]
    random = np.random.default_rng(3)

    def assert_alike(costs):
        assert costs.tolist() == population.costs.tolist() == [it.cost for it in evaluators]
        sequences = [population.sequence(member).tolist() for member in range(37)]
        assert sequences == [it.sequence.tolist() for it in evaluators]

    for jobs in ORDERS.T:
        for evaluator, job in zip(evaluators, jobs, strict=True):
            insert(evaluator, job)
        assert_alike(population.insert(jobs))
    for _ in range(5):
        active = random.random(37) < 0.7
        positions, expected = np.where(active, random.integers(6, size=37), -1), [-1] * 37
        for member in np.flatnonzero(active):
            expected[member] = evaluators[member].remove(positions[member])
        removed = population.remove(positions, active)
        assert removed.tolist() == expected
        assert_alike(population.costs)
        for member in np.flatnonzero(active):
            insert(evaluators[member], removed[member])
        assert_alike(population.insert(removed, active=active))
        for member in np.flatnonzero(~active):
            insert(evaluators[member], evaluators[member].remove(5))
        assert_alike(population.reinsert([5] * 37, (~active).tolist()))


@pytest.mark.parametrize(
    "times",
    [TIMES, TIMES.astype("i4"), TIMES.astype(float), np.asfortranarray(TIMES), TIMES.tolist()],
)
@pytest.mark.parametrize("buffers", [None, "unlimited", [2, 0]])
def test_arrays_go_in_and_come_out(times, buffers):
    population = Population(times, "makespan", buffers=buffers)
    assert (len(population), population.sequences.shape) == (37, (37, 0))
    for orders in [ORDERS, ORDERS[::-1, :4]]:
        expected = [
            flowblock.reference_cost(Instance(one, buffers=buffers), order, "makespan")
            for one, order in zip(TIMES, orders, strict=True)
        ]
        assert population.set_sequences(orders).tolist() == expected
        assert population.sequences.tolist() == orders.tolist()


@pytest.mark.parametrize("objective", ["flowtime", "makespan"])
@pytest.mark.parametrize("buffers", [0, "unlimited"])
@pytest.mark.parametrize(
    "times",
    [
        TIMES,
        TIMES[:, :, :1],
        TIMES[:, :1],
        # On both sides of the limits up to which an array's first costs need no kernel.
        np.full((2, 2**15, 1), 2**31 - 1),
        np.full((2, 1, 2**15), 2**31 - 1),
        np.full((2, 2**15 + 1, 1), 2**31 - 1),
        TIMES + 2**31 - 8,
    ],
)
def test_costs_are_alike_before_and_after_the_first_step(objective, buffers, times):
    members, jobs, _ = times.shape
    orders = np.random.default_rng(4).permuted(np.tile(np.arange(jobs), (members, 1)), axis=1)
    expected = [
        flowblock.reference_cost(Instance(one, buffers=buffers), order, objective)
        for one, order in zip(times, orders, strict=True)
    ]
    population = Population(times, objective, buffers=buffers)
    assert population.costs.tolist() == [0] * members
    assert population.set_sequences(orders).tolist() == population.copy().costs.tolist() == expected
    assert population.reinsert([0] * members, [False] * members).tolist() == expected
    assert population.sequences.tolist() == orders.tolist()


def test_a_member_takes_a_sequence_or_another_s():
    population = Population([flowblock.taillard(1)] * 3)
    population.set_sequence(2, range(20))
    population.copy_sequence(2, 0)
    assert population.costs.tolist() == [20209, 0, 20209]
    with pytest.raises(ValueError, match="member 1: expected 20 jobs"):
        _ = population.sequences


def test_a_population_may_be_empty():
    population = Population([])
    assert population.insert([]).tolist() == population.set_sequences([]).tolist() == []
    assert population.sequences.shape == (0, 0)


@pytest.mark.parametrize(
    "duplicate", [Population.copy, copy.deepcopy, lambda it: pickle.loads(pickle.dumps(it))]
)
def test_a_copy_goes_its_own_way(duplicate):
    one, other = flowblock.taillard(1), flowblock.taillard(2)
    population = Population([one, one, other], "makespan", buffers=1)
    population.set_sequences([[0, 1, 2], [5, 4, 3], [7, 8, 9]])
    twin = duplicate(population)
    assert repr(twin) == "<Population of makespan: 3 members, 20 jobs on 5 machines>"
    costs = twin.insert([19] * 3)
    assert population.sequences.shape == (3, 3)
    assert population.insert([19] * 3).tolist() == costs.tolist()


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda _: Population([Instance([[1]]), Instance([[1], [2]])]), "member 1: .*jobs"),
        (lambda _: Population([[[1]], [[-1]]]), "member 1: .*negative time"),
        (lambda _: Population([[[1], [1]], [[2**62], [2**62]]]), "member 1: .*overflow"),
        (lambda _: Population(np.full((1, 2**17, 1), 2**31 - 1)), "member 0: .*overflow"),
        (lambda _: Population([[[1.5]]]), "decimals=3"),
        (lambda _: Population(TIMES[0]), "3 dimensions"),
        (lambda _: Population(TIMES[:, :0]), "at least one job"),
        (lambda _: Population(TIMES, "tardiness"), "due dates"),
        (lambda it: it.set_sequences([[4, 5], [3, 3]]), "member 1: job 3 is repeated"),
        (lambda it: it.set_sequences([[4, 5], [3, 6]]), "member 1: .*job 6"),
        (lambda it: it.set_sequences([[4, 5], [3, -1]]), "member 1: the index -1"),
        (lambda it: it.set_sequences([[4, 5]]), "expected 2 sequences"),
        (lambda it: it.set_sequences(np.empty((2**50, 0), int)), "expected 2 sequences"),
        (lambda it: it.set_sequence(2, [0]), "member 2"),
        (lambda it: it.copy_sequence(0, 2), "member 2"),
        (lambda it: it.insert([4, 3]), "member 1: job 3 is repeated"),
        (lambda it: it.remove([0, 2]), "member 1: position 2"),
        (lambda it: it.remove([0, 0, 0], [True, True]), "expected 2 positions"),
        (lambda it: it.reinsert([0, -1]), "member 1: the index -1"),
        (lambda it: it.reinsert([0, 0], [True]), "expected 2 flags"),
    ],
)
def test_bad_input_changes_nothing(call, cause):
    population = Population(TIMES[:2])
    costs = population.set_sequences([[0, 1], [2, 3]]).tolist()
    with pytest.raises(ValueError, match=cause):
        call(population)
    assert (population.sequences.tolist(), population.costs.tolist()) == ([[0, 1], [2, 3]], costs)
