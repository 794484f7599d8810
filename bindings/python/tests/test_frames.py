"""DataFrames and Series. A warning that no test expects is an error."""

import pickle

import flowblock
import numpy as np
import pandas as pd
import pytest
from flowblock import Instance

pytestmark = pytest.mark.filterwarnings("error")

JOBS, MACHINES = ["Door", "Frame", "Shelf", "Table"], ["Saw", "Drill", "Paint"]
TIMES = [[5, 12, 3], [8, 2, 9], [4, 7, 6], [11, 3, 8]]
FRAME = pd.DataFrame(TIMES, JOBS, MACHINES)
DUE = pd.Series([30, 20, 25, 40], JOBS)


def tardiness(instance):
    return flowblock.reference_cost(instance, range(4), "tardiness")


def test_the_labels_become_the_names():
    instance = Instance(FRAME)
    assert (instance, instance.job_names, instance.machine_names) == (
        Instance(TIMES),
        JOBS,
        MACHINES,
    )
    assert "Shelf" in instance.gantt(range(4)) and "Drill" in instance.gantt(range(4))
    numbered = Instance(pd.DataFrame(TIMES, [1, 2, 3, 4], ["M1", "M2", "M3"]))
    assert (numbered.job_names, numbered.machine_names) == (list("1234"), ["M1", "M2", "M3"])


def test_a_series_is_matched_by_label():
    assert tardiness(Instance(FRAME, DUE.sort_values())) == 22
    assert tardiness(Instance(FRAME).replace(due_dates=DUE.sort_values())) == 22
    parts = {
        "weights": pd.Series([1, 2, 3, 4], JOBS),
        "release_dates": pd.Series([0, 5, 6, 7], JOBS),
        "ready_times": pd.Series([0, 8, 9], MACHINES),
        "families": pd.Series([0, 0, 0, 1], JOBS),
    }
    setups = np.ones((3, 2, 2))
    backwards = Instance(FRAME, setups=setups, **{key: it[::-1] for key, it in parts.items()})
    assert backwards == Instance(TIMES, setups=setups, **parts)


def test_tables_of_setups_are_matched_by_label():
    table = pd.DataFrame(np.arange(16).reshape(4, 4), JOBS, JOBS)
    shuffled = table.iloc[[2, 0, 3, 1], ::-1]
    assert Instance(FRAME, setups=[shuffled] * 3) == Instance(TIMES, setups=[table.values] * 3)
    by_family = pd.DataFrame([[0, 7], [9, 0]], [1, 0], [1, 0])
    instance = Instance(FRAME, setups=[by_family] * 3, families=[0, 1, 0, 1])
    assert instance.setups[0].tolist() == [[0, 9], [7, 0]]


def test_a_series_may_cover_more_jobs_and_due_dates_fewer():
    assert Instance(FRAME.drop("Frame"), DUE).due_dates.tolist() == [30, 25, 40]
    assert tardiness(Instance(FRAME, DUE.drop("Frame"))) == 22 - 9


def test_without_labels_on_either_side_a_series_is_taken_in_order():
    by_date, bare = DUE.sort_values(), pd.DataFrame(TIMES)
    for times, due in [(TIMES, by_date), (bare, by_date), (FRAME, by_date.reset_index(drop=True))]:
        assert tardiness(Instance(times, due)) == 12
    assert tardiness(Instance(bare, DUE.reset_index(drop=True).sort_values())) == 22
    with pytest.warns(UserWarning, match="taken in order") as caught:
        assert tardiness(Instance(FRAME, by_date.set_axis(list("abcd")))) == 12
    assert caught[0].filename == __file__


@pytest.mark.parametrize(
    ("parts", "cause"),
    [
        ({"due_dates": DUE.rename({"Door": "Dor"})}, "due_dates: nothing has the label 'Door'"),
        ({"weights": DUE.drop("Shelf")}, "weights: nothing has the label 'Shelf'"),
        ({"due_dates": pd.concat([DUE, DUE[:1]])}, "'Door' is repeated"),
        ({"release_dates": DUE.astype("Int64").where(DUE > 20)}, "release_dates: .*NA"),
        ({"due_dates": pd.to_datetime(DUE)}, "due_dates: expected numbers"),
        ({"due_dates": pd.to_timedelta(DUE)}, "due_dates: expected numbers"),
    ],
)
def test_a_series_that_does_not_fit_is_refused(parts, cause):
    with pytest.raises(ValueError, match=cause):
        Instance(FRAME, **parts)


def test_nullable_types_are_read():
    assert Instance(FRAME.convert_dtypes(), DUE.convert_dtypes()) == Instance(FRAME, DUE)
    assert Instance((FRAME / 4).convert_dtypes(), decimals=2).times[0].tolist() == [125, 300, 75]
    with pytest.raises(ValueError, match="found <NA>"):
        Instance(FRAME.convert_dtypes().where(FRAME > 2))


@pytest.mark.parametrize("missing", [None, pd.NA, np.nan, np.inf])
def test_a_missing_due_date_is_none_on_any_line(missing):
    dates = [30, missing, 25, 40]
    for instance in [Instance(TIMES, dates), Instance(FRAME, pd.Series(dates, JOBS, "Float64"))]:
        assert tardiness(instance) == 22 - 9
        for same in [instance, pickle.loads(pickle.dumps(instance))]:
            late = same.replace(release_dates=[0, 10**6, 0, 0])
            assert flowblock.reference_cost(late, [1], "tardiness") == 0
    assert tardiness(Instance(FRAME, dates).replace(due_dates=DUE)) == 22


def test_a_column_that_is_no_machine_is_a_warning_and_read_knows_it():
    with pytest.warns(UserWarning, match="4 columns as a machine.*due dates 'Due'") as caught:
        assert Instance(FRAME.assign(Due=DUE)).machines == 4
    assert caught[0].filename == __file__
    [instance] = flowblock.read(FRAME.assign(Due=DUE))
    assert (instance, instance.job_names) == (Instance(FRAME, DUE), JOBS)


@pytest.mark.parametrize(
    "frame",
    [
        FRAME.T,
        FRAME.convert_dtypes(),
        FRAME.reset_index(names="Job"),
        FRAME.reset_index(names="Job").set_axis([7, 3, 9, 5]),
        FRAME.set_axis(pd.Index([7, 3, 9, 5], name="xq")),
        FRAME.rename_axis(index="job", columns="machine").stack().to_frame("time"),
        FRAME.set_axis(pd.MultiIndex.from_product([[7, 8], [1, 2]])),
        FRAME.set_axis(pd.MultiIndex.from_product([["a", "b"], [1, 2]], names=["xq", "yq"])),
        pd.DataFrame(TIMES),
        pd.DataFrame(TIMES, columns=[10, 20, 30]),
    ],
)
def test_read_takes_a_frame_of_any_shape(frame):
    assert flowblock.read(frame) == [Instance(TIMES)]


@pytest.mark.parametrize("floats", ["float64", "float32", "Float64", "Float32"])
def test_read_drops_the_noise_of_floats(floats):
    frame = FRAME.assign(Due=DUE.drop("Frame")) * 0.1
    assert flowblock.read(frame.astype(floats)) == [Instance(FRAME / 10, frame.Due, decimals=1)]


def test_read_takes_durations_dates_and_changeovers():
    due = pd.to_datetime(["2026-03-02 12:00", None, "2026-03-03 08:00", "2026-03-02 08:30"])
    orders = (FRAME * pd.Timedelta("1min")).assign(Wanted=due, Family=["oak", "ash"] * 2)
    changeovers = pd.DataFrame([[0, 7], [9, 0]], ["oak", "ash"], ["oak", "ash"])
    [instance] = flowblock.read(
        orders, columns={"Wanted": "due"}, plan_start="2026-03-02 08:00", changeovers=changeovers
    )
    assert (instance.times.tolist(), instance.unit) == (TIMES, "min")
    assert instance.due_dates[[0, 2, 3]].tolist() == [240, 1440, 30]
    assert instance.setups.tolist() == [[[0, 7], [9, 0]]] * 3


def test_a_plan_follows_its_rows_from_frame_to_frame():
    bare = pd.DataFrame(TIMES)
    plan = flowblock.solve(Instance(bare), start=[3, 1, 0, 2], fix=4)
    today = flowblock.solve(Instance(bare.drop(0)), hint=plan, fix=3)
    assert (today.sequence.tolist(), today.hint_dropped) == ([2, 0, 1], ("0",))
    from_array = flowblock.solve(Instance(TIMES), hint=plan, fix=4)
    again = flowblock.solve(Instance(bare), hint=from_array, fix=4)
    assert from_array.sequence.tolist() == again.sequence.tolist() == [3, 1, 0, 2]
