"""Copies, pickles and `repr`."""

import copy
import multiprocessing
import pickle

import flowblock
import joblib
import pytest
from flowblock import Evaluator, Instance, Move


def stored(value):
    return pickle.loads(pickle.dumps(value))


@pytest.fixture
def evaluator():
    instance = flowblock.taillard(1, 3).replace(buffers=1, weights=range(20))
    evaluator = Evaluator(instance, "weighted-tardiness", backend="portable")
    evaluator.set_sequence(range(18, -1, -1))
    return evaluator


@pytest.mark.parametrize("duplicate", [Evaluator.copy, copy.copy, copy.deepcopy, stored])
def test_a_copy_of_an_evaluator_goes_its_own_way(evaluator, duplicate):
    twin = duplicate(evaluator)
    assert (twin.cost, twin.backend) == (evaluator.cost, "portable")
    assert twin.costs(Move.insert(19)).tolist() == evaluator.costs(Move.insert(19)).tolist()
    twin.remove(0)
    assert (len(twin), len(evaluator)) == (18, 19)


def test_a_pickled_evaluator_chooses_its_backend_where_it_opens():
    assert b"auto" in pickle.dumps(Evaluator(flowblock.taillard(1)).copy())


def test_other_processes_take_evaluators_and_moves(evaluator):
    moves = [Move.insert(19), Move.reinsert(3), Move.swap(4), Move.block(5, 2)]
    expected = evaluator.best_each(moves)
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        assert pool.map(evaluator.best, moves) == expected
    assert joblib.Parallel(2)(joblib.delayed(evaluator.best)(it) for it in moves) == expected


def test_a_pickle_of_a_later_version_is_refused(evaluator):
    for value in [evaluator, flowblock.Population([]), Move.swap(0), Instance([[1.5]], decimals=1)]:
        function, (version, *rest) = value.__reduce__()
        with pytest.raises(ValueError, match="version 2"):
            function(version + 1, *rest)


def test_a_pickle_keeps_a_scale_that_no_number_needs(tmp_path):
    (tmp_path / "shop.csv").write_text(
        "Job,Saw,Drill,Due\nDoor,5,12,30.5\nFrame,8,2,7\nShelf,4,7,10"
    )
    instance = flowblock.read(tmp_path / "shop.csv")[0].replace(
        due_dates=[100, 200, 300], scaled=True
    )
    solution = flowblock.solve(instance, "exact")
    twin = stored(solution)
    assert (twin.instance, twin.instance.decimals, twin.value) == (instance, 1, 540)
    assert flowblock.reference_cost(twin.instance, twin.sequence) == 540
    assert (twin.gantt(), twin.instance.reading) == (solution.gantt(), instance.reading)


@pytest.mark.parametrize(
    ("column", "objective", "mended"),
    [("Weight", "weighted-flowtime", "weights"), ("Due", "tardiness", "due_dates")],
)
def test_a_pickle_remembers_what_could_not_be_read(tmp_path, column, objective, mended):
    (tmp_path / "shop.csv").write_text(f"Job,Saw,Drill,{column}\nDoor,5,12,soon\nFrame,8,2,7")
    with pytest.warns(UserWarning, match="left out"):
        [instance] = flowblock.read(tmp_path / "shop.csv")
    with pytest.raises(ValueError, match="soon"):
        Evaluator(stored(instance), objective)
    assert Evaluator(stored(instance).replace(**{mended: [1, 1]}), objective).evaluate([1]) > 0


def test_each_object_says_what_it_is(evaluator):
    pair, cancel = Instance([[1, 2], [2, 1]]), flowblock.Cancel()
    cancel.cancel()
    full = Instance(
        pair.times, [3, 4], buffers="no-wait", setups=[[[1]]] * 2, families=[0, 0], decimals=2
    )
    expected = [
        (pair, "<Instance of 2 jobs on 2 machines, blocking>"),
        (
            full,
            "<Instance of 2 jobs on 2 machines, buffers=no-wait, setups by family, due dates,"
            " decimals=2>",
        ),
        (Move.block(5, 2), "Move.block(5, 2)"),
        (
            evaluator,
            f"<Evaluator of weighted-tardiness on portable: 19 of 20 jobs, cost {evaluator.cost}>",
        ),
        (flowblock.Appender(pair), "<Appender: 0 of 2 jobs>"),
        (flowblock.Beam(pair), "<Beam: width 1 at depth 0 of 2>"),
        (flowblock.Brancher(pair), "<Brancher of flowtime for 2 jobs on 2 machines>"),
        (flowblock.Brancher(pair).root(), "<Prefixes: 1 at depth 0>"),
        (flowblock.Progress(), "<Progress: lower bound 0, 0% done>"),
        (cancel, "<Cancel: cancelled>"),
    ]
    assert [repr(value) for value, _ in expected] == [text for _, text in expected]
