import pickle

import flowblock
import numpy as np
import pytest
from flowblock import Appender, Beam, Evaluator, Instance, Move

OBJECTIVES = ["flowtime", "tardiness", "makespan"]
PAIR = Instance([[1, 2], [2, 1]])


def masked(values):
    return np.ma.masked_equal(values, 2)


@pytest.mark.parametrize("backend", flowblock.backends())
@pytest.mark.parametrize("objective", OBJECTIVES)
def test_moves_match_the_reference(backend, objective):
    instance = flowblock.taillard(31, scenario=3)
    evaluator = Evaluator(instance, objective, backend=backend)
    evaluator.set_sequence(range(49))
    for change in [Move.insert(49), Move.reinsert(7), Move.swap(7), Move.block(7, 4)]:
        expected = flowblock.reference_costs(instance, evaluator.sequence, change, objective)
        assert evaluator.costs(change).tolist() == expected.tolist()
        assert evaluator.costs(change, start=3, stop=9).tolist() == expected[3:9].tolist()
        position = 10 + int(np.argmin(expected[10:]))
        assert evaluator.best(change, start=10) == (position, expected[position])
        assert evaluator.best(change, int(expected.min())) is None
        assert evaluator.cost_of(change, 20) == evaluator.apply(change, 20) == expected[20]
    job = evaluator.remove(0)
    assert (evaluator.position(job), len(evaluator), evaluator.backend) == (None, 49, backend)
    assert (
        evaluator.departures(5).tolist() == instance.schedule(evaluator.sequence)[5, :, 2].tolist()
    )


@pytest.mark.parametrize("objective", OBJECTIVES)
@pytest.mark.parametrize("buffers", [0, "unlimited"])
@pytest.mark.parametrize("scan", [{}, {"start": 7}, {"start": 3, "stop": 20, "latest": True}])
def test_best_each_gives_what_best_does(objective, buffers, scan):
    evaluator = Evaluator(flowblock.taillard(31, scenario=3).replace(buffers=buffers), objective)
    cost = evaluator.set_sequence(range(49))
    changes = [*map(Move.reinsert, range(49)), Move.block(7, 4), Move.insert(49), Move.swap(7)]
    for cutoff in [None, cost - 20]:
        expected = [evaluator.best(change, cutoff, **scan) for change in changes]
        assert any(expected)
        assert evaluator.best_each(iter(changes), cutoff, **scan) == expected
    assert evaluator.best_each([], **scan) == []


def test_any_array_layout_gives_the_same_result():
    instance = flowblock.taillard(1)
    times = instance.times
    for same in [times.tolist(), np.asfortranarray(times), times.astype("u1"), times.astype(float)]:
        assert Instance(same) == instance
    evaluator, forward = Evaluator(instance), np.arange(20)
    assert evaluator.evaluate(forward) == evaluator.evaluate(tuple(range(20))) == 20209
    for kind in ["i4", "u4", "i2", "u8", ">i4", ">i8", "f8", "O"]:
        assert evaluator.evaluate(forward.astype(kind)) == 20209
    backward = flowblock.reference_cost(instance, list(range(19, -1, -1)))
    assert evaluator.evaluate(forward[::-1]) == backward
    assert evaluator.evaluate_batch([forward, forward[::-1]]).tolist() == [20209, backward]


def test_integers_beside_floats_keep_every_digit():
    odd = 2**53 + 1
    assert Instance([[odd, 1.0]]).times.tolist() == [[odd, 1]]
    assert Instance([[np.uint64(odd), np.int64(1)]]).times.tolist() == [[odd, 1]]
    assert Instance([np.array([odd]), np.array([1.0])]).times.tolist() == [[odd], [1]]
    assert Instance([[1], [1]], (-odd, 1.0)).due_dates.tolist() == [-odd, 1]


def test_a_mask_that_hides_nothing_is_accepted():
    assert Instance(masked([[1, 3]])) == Instance([[1, 3]])


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda _: Instance([[1, 2], [3]]), "differ in length"),
        (lambda _: Instance([[1.5]]), "found 1.5"),
        (lambda _: Instance([[float("nan")]]), "found nan"),
        (lambda _: Instance([[2**63]]), "64 bits"),
        (lambda _: Instance([[2**63, -1]]), "64 bits"),
        (lambda _: Instance([[2**63, 1.0]]), "64 bits"),
        (lambda _: Instance([[float("inf")]]), "too large"),
        (lambda _: Instance(np.array([[2**53 + 1, 1.0]])), "too large to be exact"),
        (lambda _: Instance([[1]], [-(2.0**53)]), "too large to be exact"),
        (lambda _: Instance(masked([[1, 2]])), "masked"),
        (lambda _: Instance(masked([[1.0, 2.0]])), "masked"),
        (lambda _: Instance([masked([1, 2])]), "masked"),
        (lambda _: Instance([[1], [2]], masked([1, 2])), "masked"),
        (lambda it: it.set_sequence(masked([1, 2])), "masked"),
        (lambda it: it.evaluate_batch(masked([[1, 2]])), "masked"),
        (lambda _: Appender(PAIR).scores(idle=masked([1.0, 2.0])), "masked"),
        (lambda _: Beam(PAIR).best_children(1, jobs=masked([1.0, 2.0])), "masked"),
        (lambda _: Beam(PAIR).retain(np.ma.array([True], mask=True)), "masked"),
        (lambda _: Appender(PAIR).scores(waste=10**400), "too large"),
        (lambda _: Appender(PAIR).scores(idle=[1, 10**400]), "too large"),
        (lambda _: Beam(PAIR).best_children(1, tardiness=-(10**400)), "too large"),
        (lambda it: it.best(Move.swap(0), 10**5000), "the number is negative or too large"),
        (lambda _: Instance([[1, -2]]), "negative time"),
        (lambda _: Instance([1, 2]), "2 dimensions"),
        (lambda _: Instance([]), "at least one job"),
        (lambda _: Instance([[1]], [1, 2]), "1 due dates"),
        (lambda _: flowblock.taillard(151), "ta150"),
        (lambda _: Evaluator(flowblock.taillard(1), "tardiness"), "due dates"),
        (lambda _: Evaluator(flowblock.taillard(1), backend="avx3"), "nearest is 'avx2'"),
        (lambda it: it.set_sequence([1, 1]), "job 1 is repeated"),
        (lambda it: it.set_sequence([-1]), "negative"),
        (lambda it: it.evaluate(np.array([0, -2], "i4")), "-2 is negative"),
        (lambda it: it.remove(-1), "negative"),
        (lambda it: it.best(Move.swap(2)), "position 2"),
        (lambda it: it.first(Move.swap(2), 9), "position 2"),
        (lambda it: it.cost_below(Move.swap(0), 2, 9), "position 2"),
        (lambda it: it.reinsert_each([4, 3, 5], sideways=True), "job 5"),
        (lambda it: it.best_each([Move.swap(0), Move.swap(2)]), "position 2"),
        (lambda it: it.best_each([Move.swap(0), Move.swap(2)], start=1), "position 2"),
    ],
)
def test_bad_input_is_a_value_error(call, cause):
    evaluator = Evaluator(flowblock.taillard(1))
    evaluator.set_sequence([3, 4])
    with pytest.raises(ValueError, match=cause):
        call(evaluator)
    assert evaluator.sequence.tolist() == [3, 4]


def test_appending_gives_profile_fitting():
    instance = flowblock.taillard(1)
    expected = flowblock.solve(instance, "pf").sequence
    appender = flowblock.Appender(instance)
    appender.push(expected[0])
    while len(appender.unscheduled):
        departures, idle, blocking = appender.evaluate()
        scores = appender.scores(waste=1.0, departure=[0, 0, 0, 0, 2**-20])
        assert scores.tolist() == (idle + blocking + departures[-1] * 2**-20).tolist()
        appender.push(appender.unscheduled[np.argmin(scores)])
    assert appender.sequence.tolist() == expected.tolist()


def test_a_beam_wide_enough_for_everything_is_exact():
    instance = flowblock.generate(6, 3, seed=5)
    beam, scores = flowblock.Beam(instance), np.zeros(1)
    while beam.depth < 6:
        nodes, jobs, scores = beam.best_children(720, nodes=scores, completion=1.0)
        beam.advance(nodes, jobs)
    assert (len(beam), beam.costs[0]) == (720, flowblock.solve(instance, "exact").value)
    beam.retain(np.arange(720) == 3)
    assert (
        flowblock.reference_cost(instance, beam.sequence(0), "makespan") == beam.departures[0, -1]
    )


def test_instances_pickle_with_their_names(tmp_path):
    (tmp_path / "shop.csv").write_text("job;saw;due;weight\ndoor;1,5;2;1\nframe;3;1;2\n")
    [named] = flowblock.read(tmp_path / "shop.csv")
    copy = pickle.loads(pickle.dumps(named))
    assert (copy, copy.job_names, copy.machine_names) == (named, ["door", "frame"], ["saw"])
    assert (copy.times.tolist(), copy.weights.tolist(), copy.decimals) == ([[15], [30]], [1, 2], 1)
    plain = flowblock.taillard(1, 3)
    assert pickle.loads(pickle.dumps(plain)) == plain != flowblock.taillard(1)


@pytest.mark.parametrize(
    ("buffers", "objective", "method"),
    [
        (0, "flowtime", "blocking"),
        (0, "makespan", "wavefront"),
        ("unlimited", "flowtime", "line"),
        ("no-wait", "makespan", "no-wait"),
        (9, "flowtime", "long-buffers"),
    ],
)
def test_an_evaluator_names_its_method(buffers, objective, method):
    assert Evaluator(flowblock.taillard(1).replace(buffers=buffers), objective).method == method
