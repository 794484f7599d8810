"""Our model against a constraint model that shares nothing with it, not even the recurrence."""

import itertools

import flowblock
import numpy as np
import pytest
from ortools.sat.python import cp_model

JOBS, MACHINES, HORIZON = 6, 4, 10_000


def add_operations(model, times, line):
    """Each job's start on each machine, and when it leaves. A buffer is a resource with places."""
    starts, leaves = (
        [[model.new_int_var(0, HORIZON, "") for _ in row] for row in times] for _ in range(2)
    )

    def stay(first, last):
        return model.new_interval_var(first, model.new_int_var(0, HORIZON, ""), last, "")

    jobs, machines, buffers = range(len(times)), len(times[0]), line.get("buffers", 0)
    for machine in range(machines):
        for job in jobs:
            model.add(leaves[job][machine] >= starts[job][machine] + times[job][machine])
            model.add(starts[job][machine] >= line.get("ready_times", [0] * machines)[machine])
    for job in jobs:
        model.add(starts[job][0] >= line.get("release_dates", [0] * len(jobs))[job])
    for machine in range(machines - 1):
        places = buffers[machine] if isinstance(buffers, list) else buffers
        waits = [stay(leaves[job][machine], starts[job][machine + 1]) for job in jobs]
        for job in jobs:
            if places == "no-wait":
                model.add(starts[job][machine + 1] == starts[job][machine] + times[job][machine])
            elif places == 0:
                model.add(starts[job][machine + 1] == leaves[job][machine])
        if places not in (0, "unlimited", "no-wait"):
            model.add_cumulative(waits, [1] * len(jobs), places)
    return starts, leaves


def add_one_order(model, starts, leaves, line, fixed):
    """A rank for each job, that every machine keeps to. Setups lie between neighbouring ranks."""
    jobs = range(len(starts))
    ranks = [model.new_int_var(0, len(jobs) - 1, "") for _ in jobs]
    for rank, job in enumerate(fixed):
        model.add(ranks[job] == rank)

    def follows(job, before, when, setups):
        for start, leave, setup in zip(starts[job], leaves[before], setups, strict=False):
            model.add(start >= leave + setup).only_enforce_if(when)

    for pair in itertools.combinations(jobs, 2):
        is_rising = model.new_bool_var("")
        for (before, job), is_later in [(pair, is_rising), (pair[::-1], ~is_rising)]:
            model.add(ranks[job] > ranks[before]).only_enforce_if(is_later)
            follows(job, before, is_later, itertools.repeat(0))
            if "setups" in line:
                families, is_next = line.get("families", jobs), model.new_bool_var("")
                model.add(ranks[job] != ranks[before] + 1).only_enforce_if(~is_next)
                setups = [table[families[before]][families[job]] for table in line["setups"]]
                follows(job, before, is_next, setups)


def optimum(shop, line, objective, fixed=()):
    """The least cost of `shop`'s times and due dates on the line that the keywords describe."""
    model = cp_model.CpModel()
    starts, leaves = add_operations(model, shop.times.tolist(), line)
    add_one_order(model, starts, leaves, line, fixed)
    ends = [row[-1] for row in leaves]
    if objective == "makespan":
        makespan = model.new_int_var(0, HORIZON, "")
        model.add_max_equality(makespan, ends)
        model.minimize(makespan)
    else:
        releases = line.get("release_dates", [0] * shop.jobs)
        since = releases if objective.endswith("flowtime") else shop.due_dates.tolist()
        terms = [model.new_int_var(0, 2 * HORIZON, "") for _ in ends]
        for term, end, date in zip(terms, ends, since, strict=True):
            model.add(term >= end - date)
        weights = line["weights"] if objective.startswith("weighted") else [1] * shop.jobs
        model.minimize(cp_model.LinearExpr.weighted_sum(terms, weights))
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    assert solver.solve(model) == cp_model.OPTIMAL
    return round(solver.objective_value)


@pytest.mark.parametrize("objective", ["flowtime", "tardiness", "makespan"])
@pytest.mark.parametrize(
    ("machines", "seed"), [(2, 1234567), (3, 7654321), (4, 42424242), (5, 9999)]
)
def test_exact_agrees_with_cp_sat(objective, machines, seed):
    instance = flowblock.generate(JOBS, machines, seed, scenario=machines - 1)
    solution = flowblock.solve(instance, "exact", objective=objective)
    assert solution.optimal
    assert solution.value == optimum(instance, {}, objective)


def numbers(shape, high, seed):
    """Whole numbers from 0 to `high`, by a generator that no release of NumPy can change."""
    drawn = flowblock.generate(int(np.prod(shape)), 1, seed, low=0, high=high)
    return drawn.times.reshape(shape).tolist()


FEATURES = {
    "one place": {"buffers": 1},
    "unlimited": {"buffers": "unlimited"},
    "mixed buffers": {"buffers": [1, 0, "unlimited"]},
    "no-wait": {"buffers": "no-wait"},
    "setups": {"setups": numbers((MACHINES, JOBS, JOBS), 60, 1357911)},
    "families": {"families": [0, 1, 2, 0, 1, 0], "setups": numbers((MACHINES, 3, 3), 80, 2468101)},
    "weights": {"weights": [3, 0, 7, 1, 2, 5]},
    "release dates": {"release_dates": [0, 310, 45, 220, 0, 130]},
    "ready times": {"ready_times": [20, 0, 260, 190]},
}
MIXTURES = [
    "unlimited + setups",
    "one place + families",
    "no-wait + setups",
    "no-wait + weights + release dates + ready times",
    "unlimited + weights + release dates",
    "mixed buffers + families + weights + release dates + ready times",
]
SHOP = flowblock.generate(JOBS, MACHINES, 858518519, scenario=4)


def line_of(features):
    return {key: it for name in features.split(" + ") for key, it in FEATURES[name].items()}


@pytest.mark.parametrize("objective", ["flowtime", "tardiness", "makespan"])
@pytest.mark.parametrize("features", [*FEATURES, *MIXTURES])
def test_exact_agrees_with_cp_sat_on_every_line(features, objective):
    line = line_of(features)
    if "weights" in line and objective != "makespan":
        objective = f"weighted-{objective}"
    solution = flowblock.solve(SHOP.replace(**line), "exact", objective=objective)
    assert solution.optimal
    assert solution.value == optimum(SHOP, line, objective)


def test_every_feature_changes_the_optimum_of_that_shop():
    """Or else the test above would pass with a feature ignored, or with two confused."""
    shops = [SHOP, *(SHOP.replace(**line) for line in FEATURES.values())]
    orders = list(itertools.permutations(range(JOBS)))
    optima = {
        flowblock.Evaluator(shop, "weighted-flowtime").evaluate_batch(orders).min()
        for shop in shops
    }
    assert len(optima) == len(shops)


@pytest.mark.parametrize("objective", ["flowtime", "makespan"])
@pytest.mark.parametrize("features", ["ready times", "one place", *MIXTURES[2:]])
def test_exact_agrees_with_cp_sat_after_jobs_that_have_started(features, objective):
    line, started = line_of(features), [4, 1]
    solution = flowblock.solve(
        SHOP.replace(**line), "exact", objective=objective, hint=started, fix=2
    )
    assert solution.optimal
    assert solution.sequence[:2].tolist() == started
    assert solution.value == optimum(SHOP, line, objective, started)
