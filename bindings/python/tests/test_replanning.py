"""Hints that are out of date, and jobs that have started."""

import flowblock
import numpy as np
import pytest


@pytest.fixture
def sheet(tmp_path):
    def read(**times):
        rows = [f"{name.rstrip('_')},{saw},{drill}" for name, (saw, drill) in times.items()]
        (tmp_path / "shop.csv").write_text("\n".join(["job,saw,drill", *rows]))
        return flowblock.read(tmp_path / "shop.csv")[0]

    return read


def test_a_hint_of_numbers_is_repaired_and_says_how():
    instance = flowblock.taillard(1)
    solution = flowblock.solve(instance, "neh", hint=[7, 99, *range(18), 20], fix=2)
    assert (solution.hint_dropped, solution.hint_inserted) == ((99, 7, 20), (18, 19))
    assert (solution.fixed, solution.sequence[:2].tolist()) == (2, [7, 0])
    assert solution.value == flowblock.reference_cost(instance, solution.sequence)


def test_the_result_is_never_worse_than_a_complete_hint():
    instance = flowblock.taillard(1)
    good = flowblock.solve(instance, "pf")
    assert flowblock.solve(instance, "neh").value > good.value
    assert flowblock.solve(instance, "neh", hint=good).value == good.value


def test_an_earlier_solution_is_matched_by_name(sheet):
    yesterday = sheet(door=(5, 2), frame=(1, 4), sash=(3, 3), sill=(2, 7))
    plan = flowblock.solve(yesterday, "neh", start=[2, 1, 0, 3], fix=4)
    today = sheet(rush=(1, 1), sill=(2, 7), door=(6, 2), sash=(3, 3))
    names = ["sash", "frame", "door", "sill"]
    for hint in [plan, names, np.array(names)]:
        solution = flowblock.solve(today, "exact", hint=hint, fix=2)
        assert solution.sequence.tolist() == [3, 2, 0, 1]
        assert (solution.hint_dropped, solution.hint_inserted) == (("frame",), (0,))


def test_jobs_of_one_name_match_in_their_order(sheet):
    instance = sheet(door=(5, 2), sill=(2, 7), door_=(1, 4))
    plan = flowblock.solve(instance, "neh", start=[2, 1, 0], fix=3)
    assert flowblock.solve(instance, "neh", hint=plan, fix=3).sequence.tolist() == [2, 1, 0]
    solution = flowblock.solve(instance, "neh", hint=["door"] * 3, fix=2)
    assert (solution.sequence.tolist(), solution.hint_dropped) == ([0, 2, 1], ("door",))


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"fix": 1}, "jobs to fix"),
        ({"hint": [3, 99], "fix": 2}, "jobs to fix"),
        ({"hint": [3], "fix": -1}, "negative"),
        ({"hint": [-1]}, "negative"),
        ({"hint": [1, "door"]}, "expected numbers"),
        ({"hint": [3], "start": range(20)}, "not both"),
    ],
)
def test_a_bad_plan_is_a_value_error(options, cause):
    with pytest.raises(ValueError, match=cause):
        flowblock.solve(flowblock.taillard(1), "neh", **options)
