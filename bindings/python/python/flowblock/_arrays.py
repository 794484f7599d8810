"""Conversion of whatever the caller passed, without rounding or wrapping it."""

import numpy as np
from numpy.typing import ArrayLike, NDArray


def integers(values: ArrayLike, dimensions: int) -> NDArray[np.int64]:
    """An aligned, contiguous array of 64-bit integers that equals `values`."""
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
        # Past 2**53 a float may already have been rounded.
        is_exact = (np.abs(array.astype(np.float64)) <= 2.0**53) & (array == np.floor(array))
        if not is_exact.all():
            found = array[~is_exact][0]
            raise ValueError(f"expected whole numbers, found {found}; scale decimal times first")
    elif array.size and int(array.max()) >= 2**63:
        raise ValueError(f"{array.max()} does not fit 64 bits")
    return np.require(array, np.int64, ["C", "A", "E"])
