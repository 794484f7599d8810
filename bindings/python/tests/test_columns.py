"""A DataFrame's values do not depend on how pandas stores or prints them."""

from datetime import datetime

import flowblock
import numpy as np
import pandas as pd
import pytest
from flowblock import Instance

pytestmark = pytest.mark.filterwarnings("error")

TIMES = [[5, 12, 3], [8, 2, 9], [4, 7, 6], [11, 3, 8]]
FRAME = pd.DataFrame(TIMES, columns=["Saw", "Drill", "Paint"])
# pandas prints 100,000 cells at a time.
LARGE = pd.DataFrame(flowblock.generate(5000, 20, 1).times).add_prefix("M")
START = {"unit": "min", "plan_start": "2026-03-02 08:00"}

STORES = {
    "plain": lambda column: column,
    "object": lambda column: pd.Series(list(column.to_numpy()), dtype=object),
    "categorical": lambda column: column.astype("category"),
    "nullable": lambda column: pd.Series(pd.array(column.to_numpy())),
    "sparse": lambda column: pd.Series(pd.arrays.SparseArray(column.to_numpy())),
}
each_store = pytest.mark.parametrize("store", STORES.values(), ids=STORES)


def read(frame, **options):
    [instance] = flowblock.read(frame, **options)
    return instance


def midnights_and_one_noon(zone=None):
    return pd.Series(
        pd.to_datetime(["2026-03-03 12:00"] + ["2026-03-03 00:00"] * 4999)
    ).dt.tz_localize(zone)


@pytest.mark.parametrize("store", ["plain", "object", "categorical"])
@pytest.mark.parametrize("zone", [None, "Europe/Berlin"])
def test_equal_moments_are_one_due_date(store, zone):
    dates = read(LARGE.assign(Due=STORES[store](midnights_and_one_noon(zone))), **START).due_dates
    assert (dates[0], set(dates[1:])) == (28 * 60, {16 * 60})


@pytest.mark.parametrize("index", ["Due", ["Job", "Due"]])
def test_so_they_are_in_the_index(index):
    frame = LARGE.assign(Job=[f"J{it}" for it in range(5000)], Due=midnights_and_one_noon())
    dates = read(frame.set_index(index), **START).due_dates
    assert (dates[0], set(dates[1:])) == (28 * 60, {16 * 60})


@each_store
def test_dates_alone_are_due_as_they_end(store):
    due = pd.Series(pd.to_datetime(["2026-03-02", None, "2026-03-03", "2026-03-02"]))
    dates = read(FRAME.assign(Due=store(due)), **START).due_dates
    assert dates[[0, 2, 3]].tolist() == [960, 2400, 960]


def test_a_moment_just_short_of_a_second_loses_none():
    due = pd.Timestamp("2026-03-02 09:00") - pd.Timedelta("1us")
    assert read(FRAME.assign(Due=due), **START).due_dates.tolist() == [60] * 4
    assert read(FRAME.assign(Due=datetime.max), **START).due_dates.min() > 10**9


@each_store
@pytest.mark.parametrize("floats", [np.float64, np.float32])
def test_floats_lose_their_noise(store, floats):
    noisy = FRAME.assign(Due=[30, np.nan, 9, 13]).astype(floats) * floats(0.1)
    frame = pd.DataFrame({caption: store(column) for caption, column in noisy.items()})
    expected = Instance(FRAME / 10, [3, None, 0.9, 1.3], decimals=1)
    assert read(frame) == expected
    with np.printoptions(legacy="1.13", precision=0), pd.option_context("display.precision", 0):
        assert read(frame) == expected
    assert Instance(frame.drop(columns="Due"), frame.Due, decimals=1) == expected


def test_floats_keep_their_digits():
    narrow = pd.DataFrame({"Saw": [12345.67, 123456.75], "Drill": [8388609, 1]}, dtype="float32")
    assert read(narrow, layout="job-rows").times.tolist() == [[1234567, 838860900], [12345675, 100]]
    ids = [2.0**52 + row for row in range(4)]
    assert read(FRAME.assign(Job=ids)).job_names == [str(2**52 + row) for row in range(4)]


@each_store
@pytest.mark.parametrize(
    "durations",
    [
        lambda minutes: pd.to_timedelta(minutes / 60, unit="h"),
        lambda minutes: pd.to_timedelta(minutes / 1440, unit="D"),
        lambda minutes: minutes / 60 * pd.Timedelta(hours=1),
    ],
)
def test_durations_lose_their_noise(store, durations):
    minutes = LARGE.iloc[:200, :3]
    instance = read(pd.DataFrame({name: store(durations(it)) for name, it in minutes.items()}))
    assert (instance.times.tolist(), instance.unit) == (minutes.to_numpy().tolist(), "min")


def test_a_single_column_is_not_split_at_its_blanks():
    instance = read(pd.DataFrame({"Saw mill": pd.to_timedelta([1, 2, 3], unit="min")}))
    assert (instance.times.tolist(), instance.machine_names) == ([[1], [2], [3]], ["Saw mill"])


def test_durations_keep_their_digits_and_their_days():
    measured = pd.DataFrame(
        {"Saw": pd.to_timedelta([1_000_000_001, 1_234_567_890, 3])}, list("abc")
    )
    assert read(measured).times.ravel().tolist() == [1_000_000_001, 1_234_567_890, 3]
    days = read(FRAME * pd.Timedelta(days=1))
    assert (days.times.tolist(), days.unit) == (TIMES, "d")
