"""Converts arguments to what the extension takes. Each function refuses bad input by the argument's name."""

from __future__ import annotations

import numbers
from collections.abc import Collection
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]


def wrong_type(name: str, expected: str, value: object) -> TypeError:
    return TypeError(f"{name} must be {expected}, not {type(value).__name__}")


def numeric(value: Any, name: str) -> Array:
    """An array of any numeric type, which may be the caller's own."""
    if type(value) is not np.ndarray:
        if isinstance(value, np.ma.MaskedArray) and np.ma.is_masked(value):
            raise ValueError(f"{name} has masked entries: fill them in, or leave them out")
        try:
            array = np.asarray(value)
        except ValueError as error:
            raise ValueError(f"{name} is not a rectangular array: {error}") from None
    else:
        array = value
    if array.dtype.kind == "O" and array.ndim > 0 and all(isinstance(v, numbers.Number) for v in array.flat):
        return array.astype(float if all(isinstance(v, numbers.Real) for v in array.flat) else complex)
    if array.dtype.kind not in "biufc":
        if array.ndim == 0:
            raise wrong_type(name, "an array of numbers", value)
        raise TypeError(f"{name} must hold numbers, but its dtype is {array.dtype}")
    return array


def doubles(array: Array) -> Array:
    """The same entries as contiguous float64 or complex128, copied only if they are not that already."""
    array = np.ascontiguousarray(array, np.complex128 if array.dtype.kind == "c" else np.float64)
    return array if array.flags.aligned else array.copy()


def vector(value: Any, name: str, size: int, counted: str) -> Array:
    """`size` doubles, in any shape: A has that many of what is `counted`."""
    array = numeric(value, name)
    if array.size != size:
        given = f"{array.size} entries" if array.ndim == 1 else f"shape {array.shape}"
        raise ValueError(f"{name} has {given}, but A has {size} {counted}")
    return doubles(array)


def number(value: Any, name: str) -> float:
    """A real number that is not negative."""
    if type(value) not in (float, int):
        if isinstance(value, np.ndarray) and value.ndim == 0:
            value = value.item()
        if isinstance(value, bool) or not isinstance(value, numbers.Real):
            raise wrong_type(name, "a real number", value)
    if not value >= 0:
        raise ValueError(f"{name} must be 0 or more, but is {value}")
    return float(value)


def finite(value: Any, name: str) -> float:
    checked = number(value, name)
    if checked == np.inf:
        raise ValueError(f"{name} must be finite, but is inf")
    return checked


def integer(value: Any, name: str, least: int = 0, most: int = 2**63 - 1) -> int:
    """A whole number, which may be written like 1e6."""
    if type(value) is not int:
        if isinstance(value, bool) or not isinstance(value, numbers.Real):
            raise wrong_type(name, "a whole number", value)
        if not float(value).is_integer():
            raise ValueError(f"{name} must be a whole number, but is {value}")
        value = int(value)  # type: ignore[call-overload]
    if not least <= value <= most:
        bound = f"at least {least}" if value < least else f"at most {most}"
        raise ValueError(f"{name} must be {bound}, but is {value}")
    return value


def integers(value: Any, name: str, least: int = 0) -> list[int]:
    """One whole number, or a sequence of them."""
    return [integer(entry, name, least) for entry in (value if np.iterable(value) else [value])]


def switch(value: Any, name: str) -> bool:
    if not isinstance(value, (int, np.bool_, np.integer)):
        raise wrong_type(name, "True or False", value)
    return bool(value)


def choice(value: Any, name: str, choices: Collection[str]) -> str:
    if not isinstance(value, str):
        raise wrong_type(name, "a string", value)
    if value not in choices:
        raise ValueError(f"{name} must be one of {', '.join(choices)}, but is {value!r}")
    return value


def function(value: Any, name: str) -> Any:
    if not callable(value):
        raise wrong_type(name, "callable", value)
    return value
