"""Checks the shapes of arrays, which the engine sees only flat."""

import math

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._errors import InputError


def floats(name: str, values: ArrayLike, shape: tuple[int, ...]) -> NDArray[np.float64]:
    """The values may also be flat. An extent of -1 is any."""
    try:
        array = np.asarray(values, np.float64)
    except (TypeError, ValueError) as error:
        raise InputError(f"{name} must be an array of numbers: {error}") from error
    if array.shape in (shape, (math.prod(shape),)):
        return array
    if array.shape == (0,) and shape[0] == -1:
        return array.reshape(0, *shape[1:])
    if array.ndim == len(shape) and all(
        wanted in (-1, extent) for wanted, extent in zip(shape, array.shape, strict=True)
    ):
        return array
    described = str(shape).replace("-1", "any")
    raise InputError(f"{name} must have the shape {described}, and not {array.shape}.")


def flags(name: str, values: ArrayLike | None, shape: tuple[int, ...]) -> NDArray[np.uint8] | None:
    if values is None:
        return None
    array = floats(name, values, shape)
    result: NDArray[np.uint8] = (array == 1).view(np.uint8)
    if (array != result).any():
        raise InputError(f"{name} must hold only True and False, or 1 and 0.")
    return result
