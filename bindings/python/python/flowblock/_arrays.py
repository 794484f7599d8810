"""Conversion of whatever the caller passed, without wrapping, unmasking or unasked rounding."""

import math
import sys
import warnings
from decimal import Decimal
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

# From here on a float stands for several whole numbers, so it may already have been rounded.
FIRST_INEXACT = 2.0**53
# The share by which a float may miss the number that it stands for.
_FLOAT_NOISE = float(np.finfo(np.float32).eps)


class _NotWholeError(ValueError):
    pass


def refuse_masked(values: object, dimensions: int) -> None:
    """Raises if an entry is masked, since NumPy's conversions would uncover what lies beneath."""
    if isinstance(values, np.ma.MaskedArray):
        if np.any(values.mask):
            raise ValueError("the array has masked entries; fill them first")
    elif dimensions > 1 and isinstance(values, list | tuple):
        for row in values:
            refuse_masked(row, dimensions - 1)


def integers(values: ArrayLike, dimensions: int, decimals: int | None = None) -> NDArray[np.int64]:
    """An aligned, contiguous array of 64-bit integers that equals `values`.

    With `decimals`, they are first rounded to that many places and scaled by ten to it.
    """
    array = _shaped(values, dimensions)
    whole = _convert_at_once(array, decimals)
    if whole is None:
        # One float in a list makes NumPy round its integers too, so go back to the originals.
        entries = [_integer(entry, decimals) for entry in np.asarray(values, dtype=object).flat]
        whole = np.array(entries, dtype=np.int64).reshape(array.shape)
    return np.require(whole, np.int64, ["C", "A", "E"])


def amounts(
    values: ArrayLike, dimensions: int, decimals: int | None, advice: str
) -> NDArray[np.int64]:
    """`integers` for times and dates, with `advice` for one that has a fraction."""
    try:
        return integers(values, dimensions, decimals)
    except _NotWholeError as error:
        raise ValueError(f"{error}; {advice}") from None


def warn_if_rounded(values: ArrayLike, decimals: int) -> None:
    """For numbers that get an instance's `decimals`, which the caller may not have chosen."""
    scaled = np.asarray(values, dtype=np.float64) * 10**decimals
    lost = np.abs(scaled - np.rint(scaled)) > _FLOAT_NOISE * np.abs(scaled)
    if lost.any():
        first = scaled[lost][0] / 10**decimals
        warnings.warn(f"{first:.15g} is rounded to the instance's {decimals=}", stacklevel=2)


def without_missing(values: ArrayLike) -> tuple[ArrayLike, list[int]]:
    """A list with 0 for each None, NaN, NA or infinity, and the places of those."""
    array = _shaped(values, 1)
    if array.dtype.kind != "O" and np.isfinite(array).all():
        return values, []
    entries = np.array(values, dtype=object).reshape(array.shape)
    missing = [index for index, entry in enumerate(entries) if _is_missing(entry)]
    entries[missing] = 0
    return entries, missing


def _shaped(values: ArrayLike, dimensions: int) -> NDArray[Any]:
    refuse_masked(values, dimensions)
    try:
        array = np.asarray(values)
    except ValueError:
        raise ValueError("the rows differ in length") from None
    if array.shape == (0,):
        array = array.reshape((0,) * dimensions)
    if array.ndim != dimensions:
        raise ValueError(f"expected {dimensions} dimensions, found {array.ndim}")
    if array.dtype.kind not in "iufO":
        advice = "; read(frame) takes dates and durations" if array.dtype.kind in "mM" else ""
        raise ValueError(f"expected numbers, found {array.dtype} values{advice}")
    return array


def _convert_at_once(array: NDArray[Any], decimals: int | None) -> NDArray[Any] | None:
    """The whole numbers, or None if some entry needs a closer look."""
    if array.dtype.kind == "O":
        return None
    scale: int = 10 ** (decimals or 0)
    if array.dtype.kind != "f":
        for extreme in (array.min(initial=0), array.max(initial=0)):
            _integer(extreme, decimals)
        return array.astype(np.int64) * scale
    with np.errstate(over="ignore"):
        whole: NDArray[np.float64] = np.rint(array.astype(np.float64) * scale)
    is_small = (np.abs(whole) < FIRST_INEXACT).all()
    return whole if is_small and (decimals is not None or (whole == array).all()) else None


def _is_missing(entry: Any) -> bool:
    if isinstance(entry, float | np.floating):
        return math.isnan(entry) or float(entry) == math.inf
    return entry is None or ("pandas" in sys.modules and sys.modules["pandas"].isna(entry) is True)


def _integer(entry: Any, decimals: int | None) -> int:
    # NumPy counts its durations as integers, whatever their unit.
    is_number = isinstance(entry, Real | Decimal) and not isinstance(entry, bool | np.timedelta64)
    if not is_number or entry != entry:
        raise ValueError(f"expected numbers, found {entry if is_number else repr(entry)}")
    scale: int = 10 ** (decimals or 0)
    # NumPy's own numbers would overflow.
    scaled = (entry.item() if isinstance(entry, np.generic) else entry) * scale
    described = f"{entry} at {decimals} decimals" if decimals else entry
    if isinstance(entry, float | np.floating) and abs(scaled) >= FIRST_INEXACT:
        raise ValueError(f"the float {described} is too large to be exact")
    if not -(2**63) <= scaled <= 2**63 - 1:
        raise ValueError(f"{described} does not fit 64 bits")
    whole: int = round(scaled)
    if decimals is None and whole != entry:
        raise _NotWholeError(f"expected whole numbers, found {entry}")
    return whole
