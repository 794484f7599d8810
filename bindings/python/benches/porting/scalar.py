"""The tasks of `ported.py` as a program does them today, in numba and NumPy.

With `makespan` the buffers are unlimited. Otherwise the line blocks, and the cost is the flowtime.
"""

import platform
from typing import TypeAlias, TypeVar, cast

import numpy as np
from llvmlite.binding import set_option
from numba import njit
from shared import ORDERS_PER_ROUND, REMOVED_JOBS, TOLERATED_LOSS, Ints

# The departures and the cost of each prefix, the tails, and one row to work in.
Memory: TypeAlias = tuple[Ints, Ints, Ints, Ints]
Function = TypeVar("Function")

NO_CUTOFF = 2**62

# LLVM would turn each `max` into a branch, and random sequences would then slow the rival down.
if platform.machine().lower() in ("x86_64", "amd64"):
    set_option("", "--x86-cmov-converter=false")


def compiled(function: Function) -> Function:
    """`njit`, whose own stubs lose the function's type."""
    return cast(Function, njit(function))


def inlined(function: Function) -> Function:
    return cast(Function, njit(function, inline="always"))


@inlined
def append(row: Ints, times: Ints, job: int, makespan: bool, cost: int) -> int:
    """Takes a row of departures past one more job, and gives the new cost."""
    last = len(row) - 1
    if makespan:
        time = 0
        for machine in range(last + 1):
            time = row[machine] = max(time, row[machine]) + times[job, machine]
        return time
    time = int(row[0])
    for machine in range(last):
        time = row[machine] = max(time + times[job, machine], row[machine + 1])
    time = row[last] = time + int(times[job, last])
    return cost + time


@compiled
def cost_of(times: Ints, makespan: bool, sequence: Ints) -> int:
    row, cost = np.zeros(times.shape[1], np.int64), 0
    for job in sequence:
        cost = append(row, times, job, makespan, cost)
    return cost


@compiled
def memory_for(times: Ints) -> Memory:
    heads = np.zeros((len(times) + 1, times.shape[1]), np.int64)
    return heads, np.zeros(len(heads), np.int64), heads.copy(), heads[0].copy()


@inlined
def resume(memory: Memory, length: int) -> int:
    """Loads the row of a prefix, and gives its cost."""
    heads, costs, _, row = memory
    for machine in range(len(row)):
        row[machine] = heads[length, machine]
    cost: int = costs[length]
    return cost


@compiled
def cache_prefixes(times: Ints, makespan: bool, sequence: Ints, start: int, memory: Memory) -> int:
    heads, costs, _, row = memory
    cost = resume(memory, start)
    for position in range(start, len(sequence)):
        cost = costs[position + 1] = append(row, times, sequence[position], makespan, cost)
        for machine in range(len(row)):
            heads[position + 1, machine] = row[machine]
    return cost


@inlined
def finish(
    times: Ints, makespan: bool, sequence: Ints, start: int, row: Ints, cost: int, cutoff: int
) -> int:
    """Appends the jobs from `start` on, and stops early at the cutoff."""
    for position in range(start, len(sequence)):
        cost = append(row, times, sequence[position], makespan, cost)
        if cost >= cutoff:
            break
    return cost


@compiled
def best_for_makespan(times: Ints, sequence: Ints, job: int, memory: Memory) -> tuple[int, int]:
    """Taillard's acceleration."""
    _, _, tails, row = memory
    machines, length = len(row), len(sequence)
    tails[length] = row[:] = 0
    for position in range(length - 1, -1, -1):
        time, other = 0, sequence[position]
        for machine in range(machines - 1, -1, -1):
            time = max(time, tails[position + 1, machine]) + times[other, machine]
            tails[position, machine] = time
    best, least = 0, NO_CUTOFF
    for position in range(length + 1):
        end = cost = head = 0
        other = sequence[position] if position < length else job
        for machine in range(machines):
            end = max(end, row[machine]) + times[job, machine]
            cost = max(cost, end + tails[position, machine])
            head = row[machine] = max(head, row[machine]) + times[other, machine]
        if cost < least:
            best, least = position, cost
    return best, least


@compiled
def best_for_flowtime(
    times: Ints, sequence: Ints, job: int, cutoff: int, memory: Memory
) -> tuple[int, int]:
    """Cached prefixes, with an early stop. Without a target below the cutoff the position is -1."""
    best, row = -1, memory[-1]
    cache_prefixes(times, False, sequence, 0, memory)
    for position in range(len(sequence) + 1):
        cost = append(row, times, job, False, resume(memory, position))
        cost = finish(times, False, sequence, position, row, cost, cutoff)
        if cost < cutoff:
            best, cutoff = position, cost
    return best, cutoff


@compiled
def shift(sequence: Ints, source: int, target: int) -> None:
    job, step = sequence[source], 1 if source < target else -1
    for position in range(source, target, step):
        sequence[position] = sequence[position + step]
    sequence[target] = job


@compiled
def reinsert(
    times: Ints, makespan: bool, sequence: Ints, position: int, cutoff: int, memory: Memory
) -> int:
    """Moves a job to its earliest best position, and gives the cost. Flowtime heeds the cutoff."""
    last, job = len(sequence) - 1, sequence[position]
    shift(sequence, position, last)
    if makespan:
        target, cost = best_for_makespan(times, sequence[:last], job, memory)
    else:
        target, cost = best_for_flowtime(times, sequence[:last], job, cutoff, memory)
    shift(sequence, last, position if target < 0 else target)
    return cost


@compiled
def insert_from(times: Ints, makespan: bool, sequence: Ints, start: int, memory: Memory) -> int:
    """Inserts each job from `start` on among those before it."""
    for position in range(start, len(sequence)):
        cost = reinsert(times, makespan, sequence[: position + 1], position, NO_CUTOFF, memory)
    return cost


@compiled
def position_of(sequence: Ints, job: int) -> int:
    position = 0
    while sequence[position] != job:
        position += 1
    return position


@compiled
def swap_below(
    times: Ints, makespan: bool, sequence: Ints, one: int, other: int, cutoff: int, memory: Memory
) -> bool:
    """Swaps two jobs if the sequence then costs less than the cutoff."""
    start = min(one, other)
    sequence[one], sequence[other] = sequence[other], sequence[one]
    if finish(times, makespan, sequence, start, memory[-1], resume(memory, start), cutoff) < cutoff:
        cache_prefixes(times, makespan, sequence, start, memory)
        return True
    sequence[one], sequence[other] = sequence[other], sequence[one]
    return False


def evaluate(times: Ints, makespan: bool, orders: Ints) -> int:
    """One call from Python for each sequence."""
    shop = times[0]
    return sum([cost_of(shop, makespan, order) for order in orders])


@compiled
def evaluate_batch(times: Ints, makespan: bool, orders: Ints) -> int:
    total = 0
    for order in orders:
        total += cost_of(times[0], makespan, order)
    return total


@compiled
def build_by_insertion(times: Ints, makespan: bool, orders: Ints) -> int:
    total, memory = 0, memory_for(times[0])
    for order in orders:
        total += insert_from(times[0], makespan, order.copy(), 0, memory)
    return total


@compiled
def iterated_greedy(times: Ints, makespan: bool, orders: Ints) -> int:
    shop, memory, jobs, used = times[0], memory_for(times[0]), times.shape[1], 0
    best, least = np.arange(jobs), NO_CUTOFF
    for _ in range(len(orders) // ORDERS_PER_ROUND):
        sequence = best.copy()
        for job in orders[used % len(orders), :REMOVED_JOBS]:
            shift(sequence, position_of(sequence, job), jobs - 1)
        used += 1
        before, cost = NO_CUTOFF, insert_from(shop, makespan, sequence, jobs - REMOVED_JOBS, memory)
        while cost < before:
            before = cost
            for job in orders[used % len(orders)]:
                cost = reinsert(shop, makespan, sequence, position_of(sequence, job), cost, memory)
            used += 1
        if cost <= least:
            best, least = sequence, cost
    return least


@compiled
def take_first_swaps(times: Ints, makespan: bool, orders: Ints) -> int:
    shop, memory, jobs, total = times[0], memory_for(times[0]), times.shape[1], 0
    for order in orders:
        sequence, before = order.copy(), NO_CUTOFF
        cost = cache_prefixes(shop, makespan, sequence, 0, memory)
        while cost < before:
            before = cost
            for one in range(jobs):
                for other in range(jobs):
                    if other != one and swap_below(
                        shop, makespan, sequence, one, other, cost, memory
                    ):
                        cost = int(memory[1][-1])
                        break
        total += before
    return total


@compiled
def sample_swaps(times: Ints, makespan: bool, orders: Ints) -> int:
    shop, memory, sequence = times[0], memory_for(times[0]), orders[0].copy()
    cost = cache_prefixes(shop, makespan, sequence, 0, memory)
    for one, other in orders.reshape(-1, 2):
        if swap_below(shop, makespan, sequence, one, other, cost + TOLERATED_LOSS, memory):
            cost = int(memory[1][-1])
    return cost


@compiled
def reinsert_in_population(times: Ints, makespan: bool, orders: Ints) -> int:
    members, total, memory = len(times), 0, memory_for(times[0])
    steps = orders.reshape(-1, members)
    for member in range(members):
        shop, sequence = times[member], orders[member].copy()
        cost = cost_of(shop, makespan, sequence)
        for position in steps[:, member]:
            cost = reinsert(shop, makespan, sequence, position, cost + 1, memory)
        total += cost
    return total


def evaluate_instances(times: Ints, makespan: bool, orders: Ints) -> int:
    """Vectorised over the instances, each with a sequence of its own."""
    members, jobs, machines = times.shape
    rows, flowtimes = list(np.zeros((machines, members), np.int64)), np.zeros(members, np.int64)
    by_job, firsts = times.reshape(-1, machines), np.arange(members) * jobs
    for order in orders.T:
        work, time = by_job.take(firsts + order, axis=0).T, rows[0]
        for machine in range(machines):
            if makespan:
                time = np.maximum(time, rows[machine]) + work[machine]
            elif machine + 1 < machines:
                time = np.maximum(time + work[machine], rows[machine + 1])
            else:
                time = time + work[machine]
                flowtimes += time
            rows[machine] = time
    return int((rows[-1] if makespan else flowtimes).sum())
