"""Everyday tasks on flowblock. Each gives a cost, or a sum of costs, for its rivals to match.

`times` is members by jobs by machines, and each row of `orders` is a random order of the jobs.
"""

import math

from flowblock import Evaluator, Instance, Move, Population
from shared import ORDERS_PER_ROUND, REMOVED_JOBS, TOLERATED_LOSS, Ints, random_orders


def problem(makespan: bool) -> tuple[str, str]:
    """The objective and the buffers."""
    return ("makespan", "unlimited") if makespan else ("flowtime", "0")


def evaluator_for(times: Ints, makespan: bool) -> Evaluator:
    objective, buffers = problem(makespan)
    return Evaluator(Instance(times[0], buffers=buffers), objective)


def population_for(times: Ints, makespan: bool) -> Population:
    objective, buffers = problem(makespan)
    return Population(times, objective, buffers=buffers)


def insert_each(evaluator: Evaluator, jobs: Ints) -> None:
    for change in map(Move.insert, jobs.tolist()):
        if best := evaluator.best(change):
            evaluator.apply(change, best[0])


def evaluate(times: Ints, makespan: bool, orders: Ints) -> int:
    evaluator = evaluator_for(times, makespan)
    return sum([evaluator.evaluate(order) for order in orders])


def evaluate_batch(times: Ints, makespan: bool, orders: Ints) -> int:
    return int(evaluator_for(times, makespan).evaluate_batch(orders).sum())


def build_by_insertion(times: Ints, makespan: bool, orders: Ints) -> int:
    evaluator, total = evaluator_for(times, makespan), 0
    for order in orders:
        evaluator.set_sequence([])
        insert_each(evaluator, order)
        total += evaluator.cost
    return total


def iterated_greedy(times: Ints, makespan: bool, orders: Ints) -> int:
    """It shuffles as it goes, as a real search would. Its rivals are given the same orders."""
    evaluator, shuffled = evaluator_for(times, makespan), random_orders(times.shape[1])
    least = math.inf
    evaluator.set_sequence(range(times.shape[1]))
    best = evaluator.sequence
    for _ in range(len(orders) // ORDERS_PER_ROUND):
        evaluator.set_sequence(best)
        removed = next(shuffled)[:REMOVED_JOBS]
        for position in map(evaluator.position, removed.tolist()):
            assert position is not None
            evaluator.remove(position)
        insert_each(evaluator, removed)
        before, cost = math.inf, evaluator.cost
        while cost < before:
            before, cost = cost, evaluator.reinsert_each(next(shuffled), sideways=makespan)
        if cost <= least:
            best, least = evaluator.sequence, cost
    return int(least)


def take_first_swaps(times: Ints, makespan: bool, orders: Ints) -> int:
    evaluator, total = evaluator_for(times, makespan), 0
    swaps = [Move.swap(position) for position in range(times.shape[1])]
    for order in orders:
        before, cost = math.inf, evaluator.set_sequence(order)
        while cost < before:
            before = cost
            for swap in swaps:
                if gain := evaluator.first(swap, cost):
                    cost = evaluator.apply(swap, gain[0])
        total += cost
    return total


def sample_swaps(times: Ints, makespan: bool, orders: Ints) -> int:
    evaluator = evaluator_for(times, makespan)
    cost = evaluator.set_sequence(orders[0])
    swaps = [Move.swap(position) for position in range(times.shape[1])]
    for one, other in zip(*orders.reshape(-1, 2).T.tolist(), strict=True):
        if evaluator.cost_below(swaps[one], other, cost + TOLERATED_LOSS) is not None:
            cost = evaluator.apply(swaps[one], other)
    return cost


def reinsert_in_population(times: Ints, makespan: bool, orders: Ints) -> int:
    population = population_for(times, makespan)
    population.set_sequences(orders[: len(times)])
    for positions in orders.reshape(-1, len(times)):
        population.reinsert(positions)
    return int(population.costs.sum())


def evaluate_instances(times: Ints, makespan: bool, orders: Ints) -> int:
    return int(population_for(times, makespan).set_sequences(orders).sum())
