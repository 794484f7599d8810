"""Times with decimals, and cutoffs that are no integers."""

import math
from decimal import Decimal
from fractions import Fraction

import flowblock
import numpy as np
import pytest
from flowblock import Evaluator, Instance, Move


def test_decimals_scale_as_a_file_does(tmp_path):
    (tmp_path / "shop.json").write_text(
        '{"times": [[1.5, 0.125], [2, 0.3]], "due_dates": [2.25, null], "weights": [2, 3],'
        ' "release_dates": [0, 0.5], "ready_times": [0.1, 0],'
        ' "setups": [[[0, 0.2], [1, 0]], [[0, 0.2], [1, 0]]]}'
    )
    [from_file] = flowblock.read(tmp_path / "shop.json")
    instance = Instance(
        [[1.5, 0.125], [2, 0.1 + 0.2]],
        [2.25, None],
        weights=[2, 3],
        release_dates=[0, 0.5],
        ready_times=[0.1, 0],
        setups=[[[0, 0.2], [1, 0]]] * 2,
        decimals=3,
    )
    assert (instance, instance.times.tolist()) == (from_file, [[1500, 125], [2000, 300]])
    assert instance.gantt([1, 0]) == from_file.gantt([1, 0])


@pytest.mark.parametrize(
    ("times", "decimals", "scaled"),
    [
        ([1.23449, 1.23451], 3, [1234, 1235]),
        ([1.4, 1.6], 0, [1, 2]),
        ([1, 2], 2, [100, 200]),
        (np.array([200, 3], "u1"), 2, [20000, 300]),
        (np.array([0.1, 16.7], "f4"), 3, [100, 16700]),
        ([Decimal("0.256"), Fraction(1, 3)], 2, [26, 33]),
        ([2**53 + 1, 0.5], 1, [10 * 2**53 + 10, 5]),
        ([0.001, 0], 18, [10**15, 0]),
    ],
)
def test_times_are_rounded_to_the_places_asked_for(times, decimals, scaled):
    instance = Instance([times], decimals=decimals)
    assert (instance.times.tolist(), instance.decimals) == ([scaled], decimals)


def test_the_chart_shows_the_caller_s_own_scale():
    assert "makespan 3.5" in Instance([[1.5, 2]], decimals=3).gantt([0]).lower()


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: Instance([[1.5]]), "found 1.5; .*decimals=3"),
        (lambda: Instance([[1]], [1.5]), "due_dates: .*decimals=3"),
        (lambda: Instance([[1]], decimals=2).replace(due_dates=[1.5]), r"multiply by 10\*\*2"),
        (lambda: Instance([[1]], weights=[1.5], decimals=1), "weights: .*found 1.5$"),
        (lambda: Instance([[1]], decimals=-1), "negative"),
        (lambda: Instance([[1]], decimals=19), "at most 18"),
        (lambda: Instance([[10]], decimals=18), "10 at 18 decimals does not fit"),
        (lambda: Instance([[1e308]], decimals=3), "too large"),
        (lambda: Instance([[math.nan]], decimals=3), "found nan"),
        (lambda: Instance([[None]], decimals=3), "found None"),
        (lambda: Instance([["1.5"]], decimals=3), "expected numbers"),
        (lambda: Instance([[-0.5]], decimals=3), "negative time"),
    ],
)
def test_what_cannot_be_scaled_is_refused(call, cause):
    with pytest.raises(ValueError, match=cause):
        call()


AMOUNTS = {
    "due_dates": [30, None],
    "release_dates": [0, 30],
    "ready_times": [30],
    "setups": [[[0, 30], [30, 0]]],
}


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("part", AMOUNTS)
def test_replace_warns_unless_it_is_told_the_scale(part):
    times, given = [[9.25], [1]], {part: AMOUNTS[part]}
    instance = Instance(times, decimals=2)
    assert instance.replace(**given, scaled=False) == Instance(times, **given, decimals=2)
    with pytest.warns(UserWarning, match=r"1 to mean 0\.01; pass scaled=False") as caught:
        unsaid = instance.replace(**given)
    assert [it.filename for it in caught] == [__file__]
    assert unsaid == instance.replace(**given, scaled=True)
    assert 30 in getattr(unsaid, part)


@pytest.mark.filterwarnings("error")
def test_replace_is_silent_where_there_is_no_doubt():
    assert Instance([[1]], decimals=1).replace(weights=[3], buffers=1).weights.tolist() == [3]
    for scaled in [None, False, True]:
        assert Instance([[1]]).replace(due_dates=[3], scaled=scaled).due_dates.tolist() == [3]


@pytest.mark.filterwarnings("error")
def test_replace_says_what_it_rounds():
    instance = Instance([[1]], decimals=1)
    assert instance.replace(due_dates=[0.1 + 0.2], scaled=False).due_dates.tolist() == [3]
    with pytest.warns(UserWarning, match=r"30\.26 is rounded to the instance's decimals=1"):
        assert instance.replace(due_dates=[30.26], scaled=False).due_dates.tolist() == [303]


def test_a_cutoff_may_be_any_real_number():
    evaluator, change = Evaluator(flowblock.taillard(1)), Move.reinsert(4)
    evaluator.set_sequence(range(20))
    best = _, cost = evaluator.best(change)
    for cutoff in [cost + 0.25, cost + 1.0, np.float32(cost + 0.5), 1e300, math.inf]:
        assert [evaluator.best(change, cutoff)] == evaluator.best_each([change], cutoff) == [best]
    for cutoff in [float(cost), cost - 0.25, -1e300, -math.inf]:
        assert [evaluator.best(change, cutoff)] == evaluator.best_each([change], cutoff) == [None]
    with pytest.raises(ValueError, match="NaN"):
        evaluator.best(change, math.nan)
    with pytest.raises(TypeError):
        evaluator.best(change, "20000")


def test_a_brancher_s_cutoff_and_a_target_may_be_floats():
    brancher = flowblock.Brancher(Instance([[3]]))
    counts = [len(brancher.branch([(brancher.root(), 0)], it)) for it in [3.0, 3.5, math.inf]]
    assert counts == [0, 1, 1]
    solutions = [
        flowblock.solve(Instance([[3], [4]]), "ig", iterations=2, target=it) for it in [9.5, 10.5]
    ]
    assert [it.stopped_by for it in solutions] == ["iterations", "target"]
