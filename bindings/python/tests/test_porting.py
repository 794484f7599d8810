"""The benchmark's searches in numba share no code with flowblock, and must reach the same costs."""

import ported
import pytest
import scalar
from main import TASKS

# The benchmark's first orders are enough, and each member needs one.
ORDERS = 128


@pytest.mark.parametrize("makespan", [True, False])
@pytest.mark.parametrize("task", TASKS, ids=lambda task: f"{task.name}-{task.integers}")
def test_a_ported_program_gives_what_it_gave_before(task, makespan):
    times, orders = task.inputs(size=0)
    arguments = times[:ORDERS], makespan, orders[:ORDERS]
    assert getattr(ported, task.name)(*arguments) == getattr(scalar, task.name)(*arguments)
