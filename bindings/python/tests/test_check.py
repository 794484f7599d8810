import json
import pickle
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import flowblock
import numpy as np
import planted
import pytest
from flowblock import CheckFailure, Evaluator, Move, reference_cost
from test_examples import PACKAGE, PROGRAM
from test_long_calls import run

SMALL = {"jobs": (1, 20), "cases": 200}

each_fault = pytest.mark.parametrize(
    ("ask", "fault", "max_time", "size", "work"),
    [
        ("cost", "skipped-zero", None, (2, 2), 1),
        ("cost", "overflow", 2**32, (1, 1), 2**31),
        ("insert", "latest-tie", None, (2, 1), 0),
        ("insert", "missed-last", None, (2, 1), 1),
        ("block", "block-off-by-one", None, (3, 1), 1),
        ("cost", "sixteen-machines", None, (1, 17), 1),
    ],
)


def failure_of(function, *ask, **settings):
    with pytest.raises(AssertionError) as raised:
        flowblock.check(function, *ask, **settings)
    assert isinstance(raised.value, CheckFailure)
    return raised.value


def check_program(folder, ask, fault, *flags):
    program = [sys.executable, planted.__file__, ask, fault]
    command = [*PROGRAM, "check", "--ask", ask, "-o", folder / "f.json", *flags, "--", *program]
    return subprocess.run(command, capture_output=True, text=True, cwd=PACKAGE)


@each_fault
def test_a_planted_fault_in_a_function_is_shrunk_to_its_least(ask, fault, max_time, size, work):
    function = planted.function(ask, fault)
    failure = failure_of(function, ask, max_time=max_time)
    times = failure.arguments[0].times
    assert (times.shape, times.sum()) == (size, work)
    assert function(*failure.arguments) == failure.found != failure.expected
    assert planted.function(ask, "none")(*failure.arguments) == failure.expected


@each_fault
def test_a_program_gets_the_same_report(tmp_path, ask, fault, max_time, size, work):
    flags = [] if max_time is None else [f"--max-time={max_time}"]
    ended = check_program(tmp_path, ask, fault, "--json", *flags)
    failure = json.loads(ended.stdout)
    times = np.array(failure["times"])
    assert (ended.returncode, times.shape, times.sum()) == (1, size, work)
    of_function = failure_of(planted.function(ask, fault), ask, max_time=max_time)
    assert failure["report"] == str(of_function)


def test_a_program_passes_only_if_it_flushes(tmp_path, monkeypatch):
    monkeypatch.delenv("PYTHONUNBUFFERED", raising=False)
    assert check_program(tmp_path, "cost", "none").returncode == 0
    ended = check_program(tmp_path, "cost", "no-flush", "--timeout=2")
    assert ended.returncode == 2 and "flush" in ended.stderr


@pytest.mark.parametrize("ask", ["reinsert", "swap", "block"])
def test_our_evaluator_passes_with_setups_and_dates(ask):
    def costs(instance, sequence, *numbers):
        lists = [instance.setups, instance.release_dates, instance.ready_times, instance.weights]
        assert all(it is not None for it in lists) and instance.buffers == "0,unlimited,2"
        evaluator = Evaluator(instance, "weighted-tardiness")
        evaluator.set_sequence(sequence)
        return evaluator.costs(getattr(Move, ask)(*numbers))

    line = {"setups": True, "release_dates": True, "ready_times": True}
    summary = flowblock.check(
        costs, ask, objective="weighted-tardiness", buffers=[0, "unlimited", 2], **line, **SMALL
    )
    assert "200 questions" in summary


def test_the_settings_excuse_what_a_function_is_not_meant_for():
    assert flowblock.check(planted.function("cost", "skipped-zero"), min_time=1, **SMALL)
    assert flowblock.check(planted.function("cost", "sixteen-machines"), machines=16, **SMALL)
    assert flowblock.check(planted.function("insert", "latest-tie"), "insert", ties="any", **SMALL)
    assert flowblock.check(lambda it, jobs: it.jobs - len(jobs), max_time=0, complete=True, **SMALL)
    assert flowblock.check(lambda it, jobs: np.float64(reference_cost(it, jobs)), **SMALL)


def test_an_exception_is_a_failure_with_its_traceback():
    def three_machines(instance, sequence):
        assert [0, 0, 0][instance.machines - 1] == 0
        return reference_cost(instance, sequence)

    failure = failure_of(three_machines)
    assert (failure.arguments[0].times.shape, failure.found) == ((1, 4), None)
    assert "IndexError: list index" in str(failure) and "in three_machines" in str(failure)
    assert '_check.py", line' not in str(failure).replace("test_check", "")


@pytest.mark.parametrize("answer", [None, "0", 0.5, float("nan"), 2**64, [[0]], np.zeros((2, 2))])
def test_an_answer_that_is_no_whole_number_is_a_failure(answer):
    assert "no whole number" in str(failure_of(lambda *_: answer, max_time=0))


def test_a_hang_is_a_failure_on_any_thread():
    def spins(instance, sequence):
        while len(sequence) >= 3:
            pass
        return reference_cost(instance, sequence)

    with ThreadPoolExecutor() as pool:
        failure = pool.submit(failure_of, spins, timeout=1).result()
    assert failure.arguments[1] == [0, 1, 2] and "in spins" in str(failure)


def test_ctrl_c_ends_a_check_in_the_function_and_in_the_reference():
    run("""
def spins(*_):
    while True:
        pass

assert is_interrupted(lambda: check(spins, timeout=None))
assert is_interrupted(lambda: check(spins, "swap", jobs=10_000, machines=100, cases=1))
""")


def test_a_failure_is_saved_and_pickles(tmp_path):
    function, file = planted.function("cost", "skipped-zero"), tmp_path / "failure.json"
    failure = failure_of(function, output=file)
    assert [reference_cost(flowblock.read(file)[0], [0, 1])] == failure.expected
    twin = pickle.loads(pickle.dumps(failure))
    assert (str(twin), twin.arguments) == (str(failure), failure.arguments)
    assert "could not be saved" in str(failure_of(function, output=tmp_path / "no" / "file"))


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ({"ask": "swaps"}, "nearest is 'swap'"),
        ({"ties": "last"}, "nearest is 'latest'"),
        ({"jobs": (0, 3)}, "invalid jobs"),
        ({"cases": -1}, "negative"),
        ({"timeout": -1}, "invalid timeout"),
    ],
)
def test_bad_settings_are_no_failure_of_the_function(settings, cause):
    with pytest.raises(ValueError, match=cause):
        flowblock.check(reference_cost, **settings)


def test_the_manual_s_check_passes():
    manual = (PACKAGE.parents[1] / "docs/checking.md").read_text(encoding="utf-8")
    [example] = re.findall(r"```python\n(.*?)```", manual, re.DOTALL)
    exec(example + "test_my_evaluator()", {})


@pytest.mark.parametrize("latest", [False, True])
def test_the_reference_finds_the_targets_that_an_evaluator_does(latest):
    instance, sequence = flowblock.generate(12, 3, 5, low=1, high=3), range(11)
    evaluator = Evaluator(instance, "makespan")
    cost = evaluator.set_sequence(sequence)
    for change in [Move.insert(11), Move.reinsert(2), Move.swap(2), Move.block(2, 3)]:
        for cutoff, start, stop in [(None, 0, None), (cost + 2.5, 1, 8), (0, 0, None)]:
            scan = {"cutoff": cutoff, "start": start, "stop": stop, "latest": latest}
            question = (instance, sequence, change, "makespan")
            assert flowblock.reference_best(*question, **scan) == evaluator.best(change, **scan)
            assert flowblock.reference_first(*question, **scan) == evaluator.first(change, **scan)
    with pytest.raises(ValueError, match="out of range"):
        flowblock.reference_best(instance, sequence, Move.swap(0), stop=12)
