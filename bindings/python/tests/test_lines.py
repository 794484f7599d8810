"""Buffers, setups, weights, release dates and ready times."""

import copy
import pickle

import flowblock
import numpy as np
import pytest
from flowblock import Evaluator, Instance, Move

TIMES = [[1, 9], [1, 1], [9, 1]]
BY_FAMILY = {"families": [0, 0, 1], "setups": [[[1, 2], [7, 7]], [[3, 4], [7, 7]]]}
BY_JOB = {"setups": [[[0, 20, 0], [0, 0, 0], [0, 0, 0]], np.zeros((3, 3))]}
DATES = {"release_dates": [1, 0, 30], "ready_times": [0, 5]}
WEIGHTS = {"weights": [2, 0, 3], "due_dates": [9, 0, 18]}
EVERYTHING = {"buffers": 1, **BY_FAMILY, **DATES, **WEIGHTS}


@pytest.mark.parametrize(
    ("line", "objective", "cost"),
    [
        ({}, "makespan", 20),
        ({"buffers": 1}, "makespan", 12),
        ({"buffers": np.array([1])}, "makespan", 12),
        ({"buffers": ["unlimited"]}, "makespan", 12),
        ({"buffers": "no-wait"}, "makespan", 20),
        (BY_FAMILY, "flowtime", 10 + 14 + 25),
        (BY_JOB, "flowtime", 10 + 23 + 32),
        (DATES, "flowtime", (14 - 1) + 15 + (40 - 30)),
        (WEIGHTS, "flowtime", 10 + 11 + 20),
        (WEIGHTS, "weighted-flowtime", 2 * 10 + 3 * 20),
        (WEIGHTS, "weighted-tardiness", 2 * 1 + 3 * 2),
    ],
)
def test_each_feature_gives_the_cost_worked_out_by_hand(line, objective, cost):
    instance = Instance(TIMES, **line)
    assert instance == Instance(TIMES).replace(**line)
    assert flowblock.reference_cost(instance, [0, 1, 2], objective) == cost
    assert Evaluator(instance, objective).evaluate([0, 1, 2]) == cost


def test_an_instance_gives_back_its_line():
    bare, full = Instance(TIMES), Instance(TIMES, **EVERYTHING)
    assert (bare.buffers, full.buffers) == ("0", "1")
    for name in EVERYTHING.keys() - {"buffers"}:
        assert getattr(bare, name) is None
        assert getattr(full, name).tolist() == EVERYTHING[name]
    assert full.replace(buffers="no-wait") == Instance(TIMES, **EVERYTHING | {"buffers": "no-wait"})
    assert Instance([[1, 2, 3]], buffers=[2, "unlimited"]).buffers == "2,unlimited"


def test_the_timetable_shows_setups():
    table = Instance(TIMES, **BY_FAMILY).timetable([0, 1, 2])
    assert {name: column.tolist() for name, column in table.items()} == {
        "job": [0, 0, 1, 1, 2, 2],
        "machine": [0, 1, 0, 1, 0, 1],
        "setup_start": [0, 0, 1, 10, 13, 14],
        "setup": [0, 0, 1, 3, 2, 4],
        "start": [0, 1, 2, 13, 15, 24],
        "completion": [1, 10, 3, 14, 24, 25],
        "departure": [1, 10, 13, 14, 24, 25],
    }


@pytest.mark.parametrize("line", [EVERYTHING, BY_JOB, {"buffers": "no-wait"}])
@pytest.mark.parametrize("protocol", range(pickle.HIGHEST_PROTOCOL + 1))
def test_a_line_pickles_with_and_without_names(line, protocol, tmp_path):
    (tmp_path / "shop.csv").write_text("job;saw;drill\na;1;9,5\nb;1;1\nc;9;1\n")
    [named] = flowblock.read(tmp_path / "shop.csv")
    for bare in [Instance(TIMES), named]:
        instance = bare.replace(**line, scaled=True)
        stored = pickle.loads(pickle.dumps(instance, protocol))
        assert stored == instance == copy.deepcopy(instance) != bare
        assert (stored.job_names, stored.decimals) == (bare.job_names, bare.decimals)


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ({"buffers": -1}, "found '-1'"),
        ({"buffers": 1.5}, "found '1.5'"),
        ({"buffers": b"2"}, "invalid buffer"),
        ({"buffers": [1, 2]}, "expected 1 buffers"),
        ({"buffers": ["no-wait"]}, "for the whole line"),
        ({"families": [0, 0, 1]}, "need setups"),
        ({"setups": np.ones((3, 3))}, "setups: expected 3 dimensions"),
        ({"setups": np.ones((1, 3, 3))}, "expected 2 "),
        ({"setups": np.ones((2, 3, 2))}, "expected 3 "),
        ({"setups": np.ones((2, 0, 0))}, "expected 2 "),
        ({"setups": -np.ones((2, 3, 3))}, "negative"),
        ({"setups": [[np.ma.masked_equal([0, 1, 2], 2)] * 3] * 2}, "setups: .* masked"),
        (BY_FAMILY | {"families": [0, 1, 2]}, "famil"),
        (BY_FAMILY | {"families": [0, 1, -1]}, "families: .* negative"),
        ({"weights": [1, 1.5, 1]}, "weights: .* found 1.5"),
        ({"weights": [1, 2**62, 1]}, "overflow"),
        ({"release_dates": [0, -1, 0]}, "job 1 is negative"),
        ({"ready_times": [0, 0, 0]}, "expected 2 ready times"),
    ],
)
def test_a_bad_line_is_a_value_error(line, cause):
    with pytest.raises(ValueError, match=cause):
        Instance(TIMES, **line)


@pytest.mark.parametrize("objective", ["makespan", "weighted-flowtime", "weighted-tardiness"])
def test_the_kernels_and_the_solver_run_on_a_line_with_everything(objective):
    instance = Instance(TIMES, **EVERYTHING)
    evaluator = Evaluator(instance, objective)
    evaluator.set_sequence([2, 0])
    expected = flowblock.reference_costs(instance, [2, 0], Move.insert(1), objective)
    assert evaluator.costs(Move.insert(1)).tolist() == expected.tolist()

    solution = flowblock.solve(instance, objective=objective.upper(), iterations=2)
    assert solution.objective == objective
    assert solution.value == flowblock.reference_cost(instance, solution.sequence, objective)
    assert solution.timetable()["job"][::2].tolist() == solution.sequence.tolist()


def test_the_edge_cases_of_lines_survive_being_taken_apart():
    instances = [instance for _, instance in flowblock.line_edge_cases()]
    assert {"0", "unlimited", "no-wait"} < {instance.buffers for instance in instances}
    assert pickle.loads(pickle.dumps(instances)) == instances
