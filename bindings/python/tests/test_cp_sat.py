"""Our model against a constraint model that shares nothing with it, not even the recurrence."""

import flowblock
import pytest
from ortools.sat.python import cp_model


def optimum(instance, objective):
    times, horizon = instance.times.tolist(), int(instance.times.sum())
    model, stays, ends = cp_model.CpModel(), [], []
    for row in times:
        # A job holds each machine from entering it until it enters the next.
        moves = [model.new_int_var(0, horizon, "") for _ in range(len(row) + 1)]
        lengths = [model.new_int_var(time, horizon, "") for time in row]
        spans = zip(moves, lengths, moves[1:], strict=False)
        stays.append([model.new_interval_var(*span, "") for span in spans])
        ends.append(moves[-1])
    for machine in zip(*stays, strict=True):
        model.add_no_overlap(machine)
    if objective == "flowtime":
        model.minimize(sum(ends))
    elif objective == "makespan":
        makespan = model.new_int_var(0, horizon, "")
        model.add_max_equality(makespan, ends)
        model.minimize(makespan)
    else:
        late = [model.new_int_var(0, 2 * horizon, "") for _ in ends]
        for lateness, end, due in zip(late, ends, instance.due_dates.tolist(), strict=True):
            model.add(lateness >= end - due)
        model.minimize(sum(late))
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    assert solver.solve(model) == cp_model.OPTIMAL
    return round(solver.objective_value)


@pytest.mark.parametrize("objective", ["flowtime", "tardiness", "makespan"])
@pytest.mark.parametrize(
    ("machines", "seed"), [(2, 1234567), (3, 7654321), (4, 42424242), (5, 9999)]
)
def test_exact_agrees_with_cp_sat(objective, machines, seed):
    instance = flowblock.generate(6, machines, seed, scenario=machines - 1)
    solution = flowblock.solve(instance, "exact", objective=objective)
    assert solution.optimal
    assert solution.value == optimum(instance, objective)
