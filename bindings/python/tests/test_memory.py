"""A population that does not fit raises MemoryError, and Python goes on."""

import subprocess
import sys

import pytest

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="it caps the address space")

PROGRAM = """
import pickle, resource
import numpy as np
from flowblock import *

def leave_only(megabytes):
    used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
    resource.setrlimit(resource.RLIMIT_AS, (used + (megabytes << 20), -1))

def is_refused(call):
    try:
        call()
    except MemoryError as error:
        # The second is NumPy's.
        return "not enough memory" in str(error) or "Unable to allocate" in str(error)
"""


def run(program):
    ended = subprocess.run(
        [sys.executable, "-c", PROGRAM + program], capture_output=True, timeout=300
    )
    assert (ended.returncode, ended.stderr.decode()) == (0, "")


@pytest.mark.parametrize("buffers", [None, 2, 20, "unlimited", "no-wait"])
def test_too_many_members_are_refused(buffers):
    run(f"""
shop = taillard(111, 3)
leave_only(300)
for objective in ["makespan", "flowtime", "tardiness"]:
    for members in [10**6, 8000]:
        assert is_refused(lambda: Population([shop] * members, objective, buffers={buffers!r}))
""")


def test_what_is_too_large_for_an_array_of_times_changes_nothing():
    run("""
times, rows = np.ones((20_000, 100, 5), int), np.tile(np.arange(100), (20_000, 1))
it = Population(times, "makespan")
costs = it.set_sequences(rows)
leave_only(10)
assert is_refused(lambda: Population(times))
assert is_refused(lambda: it.set_sequences(rows))
assert is_refused(lambda: it.reinsert(rows[:, 0]))
assert is_refused(it.copy)
assert (it.costs == costs).all()
""")


def test_copies_are_refused():
    run("""
it = Population([taillard(61)] * 1000, "makespan", buffers="no-wait")
costs = it.set_sequences(np.tile(np.arange(100), (1000, 1)))
leave_only(50)
copies = []
assert is_refused(lambda: [copies.append(it.copy()) for _ in range(100)])
assert all((copy.costs == costs).all() for copy in [it, *copies])
""")


def test_members_on_a_no_wait_line_fit():
    run("""
shops = [generate(1000, 5, seed) for seed in range(1, 641)]
leave_only(300)
it = Population(shops, "makespan", buffers="no-wait")
it.set_sequences(np.tile(np.arange(1000), (640, 1)))
shop = shops[-1].replace(buffers="no-wait")
best = reference_costs(shop, range(1000), Move.reinsert(7), "makespan").min()
assert it.reinsert([7] * 640)[-1] == best
""")
