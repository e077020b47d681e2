"""What users give as arrays, checked and in the layout of the native module."""

import operator
import sys
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ._errors import InputError

Symbols: TypeAlias = NDArray[Any]  # uint8, or uint16 above 8 bits
Llrs: TypeAlias = NDArray[np.float32]


def is_sparse(value: object) -> bool:
    sparse = sys.modules.get("scipy.sparse")
    return sparse is not None and bool(sparse.issparse(value))


def as_numbers(value: Any, what: str) -> NDArray[Any]:
    if np.ma.is_masked(value):
        raise InputError(f"{what}: a mask has no meaning here; give erasures as `erased`")
    try:
        array = np.asarray(value.toarray() if is_sparse(value) else value)
    except (TypeError, ValueError) as error:
        raise InputError(f"{what}: not an array of numbers: {error}") from None
    if array.dtype.kind not in "biuf":
        kind = f"dtype {array.dtype}" if array.ndim else type(value).__name__
        raise InputError(f"{what}: expected an array of real numbers, not {kind}")
    return array


def _require_width(array: NDArray[Any], width: int, what: str) -> None:
    if array.shape[-1:] != (width,):
        raise InputError(f"{what}: expected shape (frames, {width}), not {array.shape}")


def as_symbols(value: Any, width: int, q: int, what: str, for_floats: str = "") -> Symbols:
    """With any leading axes. It is `value` itself if that has the right dtype and layout.

    `for_floats` is the way out if it holds floats that are no symbols.
    """
    array = as_numbers(value, what)
    _require_width(array, width, what)
    if array.dtype.kind == "b":
        array = array.view(np.uint8)
    if array.size:
        in_range = array.max() < q and (array.dtype.kind == "u" or array.min() >= 0)
        if not in_range or (array.dtype.kind == "f" and (array != np.floor(array)).any()):
            wrong = array[~((array >= 0) & (array < q) & (array == np.floor(array)))].flat[0]
            allowed = "0 or 1" if q == 2 else f"a whole number from 0 to {q - 1}"
            way_out = for_floats if array.dtype.kind == "f" else ""
            raise InputError(f"{what}: each must be {allowed}, not {wrong}{way_out}")
    if array.dtype == np.int8:
        array = array.view(np.uint8)
    return np.require(array, np.uint8 if q <= 256 else np.uint16, ("C", "A"))


def as_llrs(value: Any, width: int, what: str) -> Llrs:
    array = as_numbers(value, what)
    _require_width(array, width, what)
    if array.dtype.kind in "bu":
        raise InputError(f"{what}: LLRs have signs, and dtype {array.dtype} has none")
    with np.errstate(over="ignore"):
        return np.require(array, np.float32, ("C", "A"))


def as_rows(array: NDArray[Any]) -> NDArray[Any]:
    return array.reshape(-1, array.shape[-1])


def as_whole(value: Any, least: int, most: int, what: str) -> int:
    try:
        number = operator.index(value)
    except TypeError:
        number = least - 1
    if not least <= number <= most:
        raise InputError(f"{what} must be a whole number from {least} to {most}, not {value!r}")
    return number
