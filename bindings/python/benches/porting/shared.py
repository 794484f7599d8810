"""What the two sides of the benchmark agree on. `ported.rs` repeats the numbers."""

from collections.abc import Iterator
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Ints: TypeAlias = NDArray[np.int64]

REMOVED_JOBS = 4
# The iterated greedy makes one round for so many random orders, which is more than it uses.
ORDERS_PER_ROUND = 20
# A sampled move is made if it loses less than this.
TOLERATED_LOSS = 5


def random_orders(jobs: int) -> Iterator[Ints]:
    """One array, shuffled again at each step. Every call gives the same series."""
    random, order = np.random.default_rng(1), np.arange(jobs, dtype=np.int64)
    while True:
        random.shuffle(order)
        yield order
