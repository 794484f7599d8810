"""The values in a column of a DataFrame, as text that the reader of sheets takes.

pandas would spell a value by its type, its neighbours and NumPy's print options. Here the spelling
follows from the column's values alone, and drops the noise that floating point leaves.
"""

import sys
from collections.abc import Callable
from datetime import MAXYEAR, datetime, time, timedelta
from typing import Any

import numpy as np

from ._arrays import FIRST_INEXACT

_NANOSECONDS = {"s": 10**9, "ms": 10**6, "us": 10**3, "ns": 1}
_DAY = 86_400 * _NANOSECONDS["s"]
# By the unit that it is stored in, how many of those a duration made from a float may be off.
_DURATION_NOISE = {"us": 1, "ns": 10}
# Moments are cut to whole seconds here, and one that falls this short must not lose a second.
_MOMENT_NOISE = timedelta(microseconds=500)


def texts(column: Any, are_labels: bool = False) -> list[str]:
    """The cells of a Series or an Index, empty where a value is missing."""
    values, cells = column.tolist(), [""] * len(column)
    if column.dtype.kind in "iu" and not column.hasnans:
        return list(map(str, values))
    float_type = _float_type(column.dtype)

    def floats(found: list[Any]) -> list[str]:
        # A label such as 1.0 must stay the name that it is in a Series.
        return [
            str(it) if are_labels and it.is_integer() else _float(it, float_type) for it in found
        ]

    spellings: list[tuple[Any, Callable[[list[Any]], list[str]]]] = [
        (float | np.floating, floats),
        (datetime | np.datetime64, _moments),
        (timedelta | np.timedelta64, _durations),
        (object, lambda found: list(map(str, found))),
    ]
    left = np.flatnonzero(~np.asarray(column.isna())).tolist()
    for kind, spell in spellings:
        types = {it for it in set(map(type, values)) if issubclass(it, kind)}
        if rows := types and [row for row in left if type(values[row]) in types]:
            left = [row for row in left if type(values[row]) not in types]
            for row, text in zip(rows, spell([values[row] for row in rows]), strict=True):
                cells[row] = text
    return cells


def _float_type(dtype: Any) -> Any:
    """The type that a categorical, sparse, nullable or plain column keeps floats in, if one."""
    if hasattr(dtype, "categories"):
        return _float_type(dtype.categories.dtype)
    dtype = getattr(dtype, "subtype", getattr(dtype, "numpy_dtype", dtype))
    return dtype.type if dtype.kind == "f" else None


def _float(value: Any, float_type: Any) -> str:
    """As a spreadsheet shows it, so that 0.1 + 0.2 needs one decimal place and not seventeen."""
    if float(value).is_integer() and abs(float(value)) < FIRST_INEXACT:
        return str(int(value))
    float_type = float_type or type(value)
    if float_type not in (np.float32, np.float16) or not np.isfinite(value):
        return f"{value:.15g}"
    # These have few digits to spare, so only the last bit counts as noise.
    narrow, rounded = float_type(value), f"{value:.{np.finfo(float_type).precision}g}"
    is_noise = abs(float_type(rounded) - narrow) <= abs(np.spacing(narrow))
    return rounded if is_noise else np.format_float_positional(narrow, trim="-")


def _moments(values: list[Any]) -> list[str]:
    """Dates alone if all are at midnight, and otherwise each with its time."""
    moments = [_without_noise(sys.modules["pandas"].Timestamp(it)) for it in values]
    if all(it.tzinfo is None and it.time().replace(microsecond=0) == time() for it in moments):
        return [it.date().isoformat() for it in moments]
    return [it.isoformat(" ", "seconds") for it in moments]


def _without_noise(moment: Any) -> Any:
    # The last moment that there is often stands for "never", and has no next second.
    falls_short = moment.microsecond >= 10**6 - _MOMENT_NOISE.microseconds and moment.year < MAXYEAR
    return moment + _MOMENT_NOISE if falls_short else moment


def _durations(values: list[Any]) -> list[str]:
    """Days alone if all are whole days, and otherwise each with hours, minutes and seconds."""
    exact, rounded = [], []
    for value in values:
        stored = sys.modules["pandas"].Timedelta(value).to_timedelta64()
        ticks, (unit, _) = int(stored.astype(np.int64)), np.datetime_data(stored.dtype)
        exact.append(ticks * _NANOSECONDS[unit])
        near = round(ticks, -3) if unit in _DURATION_NOISE else ticks
        if abs(ticks - near) <= (_DURATION_NOISE.get(unit, 0) if near else 0):
            rounded.append(near * _NANOSECONDS[unit])
    # Where only some are nearly round, that is chance, and the digits were measured.
    lengths = rounded if len(rounded) == len(exact) else exact
    if all(length % _DAY == 0 for length in lengths):
        return [f"{length // _DAY} days" for length in lengths]
    return list(map(_duration, lengths))


def _duration(nanoseconds: int) -> str:
    days, rest = divmod(abs(nanoseconds), _DAY)
    seconds, fraction = divmod(rest, _NANOSECONDS["s"])
    clock = f"{seconds // 3600:02}:{seconds // 60 % 60:02}:{seconds % 60:02}"
    sign = "-" if nanoseconds < 0 else ""
    return f"{sign}{days} days {clock}" + f".{fraction:09}".rstrip("0").rstrip(".")
