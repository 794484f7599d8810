"""Python ends with status 0, and says nothing, whichever call a daemon thread is in."""

import subprocess
import sys

import pytest

PROGRAM = """
import pickle, threading, time, warnings
import numpy as np
from flowblock import *

class Slow:
    def __index__(self):
        time.sleep(0.001)
        return 1

    def __float__(self):
        return float(self.__index__())

    def __del__(self):
        for _ in range(10):
            self.sleep(0.002)

    sleep = staticmethod(time.sleep)

def slowly(items):
    for item in items:
        time.sleep(0.001)
        yield item

def loop(call, has_run):
    while True:
        call()
        has_run.set()

def start(call):
    has_run = threading.Event()
    threading.Thread(target=loop, args=(call, has_run), daemon=True).start()
    assert has_run.wait(60)

warnings.simplefilter("always")
warnings.showwarning = lambda *_: time.sleep(0.001)
shop, large, number = taillard(31), generate(1000, 20, 1), Slow()
evaluator = Evaluator(shop)
evaluator.set_sequence(range(50))
# Its finaliser gives the threads time to wake while Python is ending.
time.lingering = Slow()
"""

CALLS = [
    "Instance([[1, 2]] * 50)",
    "Instance([[1.5, 2]] * 50, [None] * 50, decimals=1)",
    "Instance([[1]], decimals=1).replace(due_dates=[3])",
    "shop.replace(buffers=slowly([1] * 4))",
    "evaluator.set_sequence(range(50))",
    "evaluator.evaluate([0, number])",
    "evaluator.evaluate_batch(np.zeros((5000, 1), 'u1'))",
    "evaluator.best_each(slowly([Move.swap(1)] * 5))",
    "Evaluator(large).set_sequence(np.arange(1000))",
    "Move.insert(number)",
    "Appender(shop).scores(waste=number)",
    "Beam(shop).retain(np.ones(1, bool))",
    "Brancher(Instance([[1]] * 5)).strengthen(1000)",
    "Population([[[1, 2]] * 3] * 9).insert(range(3, 12), [False] * 9)",
    "pickle.loads(pickle.dumps(evaluator))",
    "check(reference_cost, jobs=3)",
    "reference_least_cost(shop, range(46))",
    "solve(shop, time_limit=0.05)",
    "solve(shop, time_limit=0.05, on_improvement=lambda *_: time.sleep(0.001))",
]


@pytest.mark.parametrize("call", CALLS)
def test_a_daemon_thread_lets_python_end(call):
    program = PROGRAM + f"start(lambda: {call})\n" * 2
    ended = subprocess.run([sys.executable, "-c", program], capture_output=True, timeout=120)
    assert (ended.returncode, ended.stderr) == (0, b"")
