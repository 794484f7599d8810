"""Conversion of whatever the caller passed, without rounding, wrapping or unmasking it."""

from numbers import Integral
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

# From here on a float stands for several whole numbers, so it may already have been rounded.
_FIRST_INEXACT = 2.0**53


def refuse_masked(values: object, dimensions: int) -> None:
    """Raises if an entry is masked, since NumPy's conversions would uncover what lies beneath."""
    if isinstance(values, np.ma.MaskedArray):
        if np.any(values.mask):
            raise ValueError("the array has masked entries; fill them first")
    elif dimensions > 1 and isinstance(values, list | tuple):
        for row in values:
            refuse_masked(row, dimensions - 1)


def integers(values: ArrayLike, dimensions: int) -> NDArray[np.int64]:
    """An aligned, contiguous array of 64-bit integers that equals `values`."""
    refuse_masked(values, dimensions)
    try:
        array = np.asarray(values)
    except ValueError:
        raise ValueError("the rows differ in length") from None
    if array.shape == (0,):
        array = array.reshape((0,) * dimensions)
    if array.ndim != dimensions:
        raise ValueError(f"expected {dimensions} dimensions, found {array.ndim}")
    if array.dtype.kind not in "iuf":
        raise ValueError(f"expected whole numbers that fit 64 bits, found {array.dtype} values")
    if array.dtype.kind == "f":
        is_exact = (np.abs(array.astype(np.float64)) < _FIRST_INEXACT) & (array == np.floor(array))
        if not is_exact.all():
            # One float in a list makes NumPy round its integers too, so go back to the originals.
            entries = [_integer(entry) for entry in np.asarray(values, dtype=object).flat]
            array = np.array(entries, dtype=np.int64).reshape(array.shape)
    elif array.size:
        _integer(array.max())
    return np.require(array, np.int64, ["C", "A", "E"])


def _integer(entry: Any) -> int:
    if isinstance(entry, Integral):
        if not -(2**63) <= int(entry) < 2**63:
            raise ValueError(f"{entry} does not fit 64 bits")
    elif entry != np.floor(entry):
        raise ValueError(f"expected whole numbers, found {entry}; scale decimal times first")
    elif abs(float(entry)) >= _FIRST_INEXACT:
        raise ValueError(f"the float {entry} is too large to be exact; give integers")
    return int(entry)
