import pickle
import signal
import threading
from xml.etree import ElementTree

import flowblock
import pytest

FOREVER = 10**15


def test_the_default_solver_finds_the_optimum_of_ta001():
    assert flowblock.solve(flowblock.taillard(1), iterations=20).value == 14953


@pytest.mark.parametrize("algorithm", flowblock.algorithms(), ids=lambda it: it.name)
def test_every_algorithm_runs(algorithm):
    instance = flowblock.generate(8, 3, seed=1, scenario=3)
    solution = flowblock.solve(instance, algorithm.name, objective="tardiness", iterations=3)
    assert sorted(solution.sequence) == list(range(8))
    assert solution.value == flowblock.reference_cost(instance, solution.sequence, "tardiness")


def test_a_solution_pickles_and_draws_itself():
    solution = flowblock.solve(flowblock.taillard(1), "bs:x=n")
    copy = pickle.loads(pickle.dumps(solution))
    assert (copy.value, copy.sequence.tolist()) == (solution.value, solution.sequence.tolist())
    assert ElementTree.fromstring(copy._repr_svg_()).tag.endswith("svg")


def test_bad_options_are_value_errors():
    instance = flowblock.taillard(1)
    for options, cause in [
        ({"algorithm": "vbhi"}, "nearest is 'vbih'"),
        ({"time_limit": -1}, "time limit"),
        ({"time_limit": 1e300}, "time limit"),
        ({"time_limit": 10**400}, "too large"),
        ({"iterations": 10**400}, "too large"),
        ({"seed": -1}, "negative"),
        ({"threads": 0}, "threads"),
        ({"start": [0]}, "job 1 is missing"),
    ]:
        with pytest.raises(ValueError, match=cause):
            flowblock.solve(instance, **options)


def solve_while(action, **options):
    """Runs `action` on another thread, which it can only do if the search lets go of the GIL."""
    started = threading.Event()
    thread = threading.Thread(target=lambda: started.wait() and action())
    thread.start()
    try:
        instance = flowblock.taillard(81)
        return flowblock.solve(
            instance, "vbih", iterations=FOREVER, on_improvement=lambda *_: started.set(), **options
        )
    finally:
        thread.join()


def test_another_thread_can_cancel():
    cancel = flowblock.Cancel()
    assert solve_while(cancel.cancel, cancel=cancel).stopped_by == "cancelled"


@pytest.mark.parametrize("algorithm", ["neh", "auto", "exact"])
def test_a_token_that_is_already_cancelled_stops_a_short_search(algorithm):
    cancel = flowblock.Cancel()
    cancel.cancel()
    solution = flowblock.solve(flowblock.generate(12, 4, seed=1), algorithm, cancel=cancel)
    assert (solution.stopped_by, sorted(solution.sequence)) == ("cancelled", list(range(12)))


def test_a_token_cancelled_by_the_callback_stops_the_search_at_once():
    cancel, instance = flowblock.Cancel(), flowblock.generate(6, 2, seed=1)
    solution = flowblock.solve(
        instance, "ig-ris", iterations=2, cancel=cancel, on_improvement=lambda *_: cancel.cancel()
    )
    assert (solution.stopped_by, solution.iterations) == ("cancelled", 0)


def test_ctrl_c_interrupts():
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            solve_while(lambda: signal.raise_signal(signal.SIGINT))
    finally:
        signal.signal(signal.SIGINT, before)


def test_an_error_in_the_callback_ends_the_search():
    instance, cancel = flowblock.taillard(81), flowblock.Cancel()
    with pytest.raises(ZeroDivisionError):
        flowblock.solve(
            instance, iterations=FOREVER, cancel=cancel, on_improvement=lambda *_: 1 / 0
        )
    assert flowblock.solve(instance, "pf", cancel=cancel).stopped_by == "finished"


def test_the_instances_that_rc15_adds_are_built_in():
    assert (flowblock.taillard(121).times == flowblock.taillard(91).times[:, :5]).all()
    assert len(flowblock.solve(flowblock.taillard(150, 3), "edd").sequence) == 500
