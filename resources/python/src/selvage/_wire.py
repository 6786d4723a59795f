"""The messages to and from the engine. core/python/wire.ts describes them."""

import json
import struct
from collections.abc import Callable
from typing import Any

import numpy as np

PREFIX = struct.Struct("<II")


def encode(message: dict[str, Any], id_of: Callable[[Any], int]) -> bytes:
    """Arrays cross flat. `id_of` gives the number of an object that lives in the engine."""
    arrays = bytearray()

    def stand_in(value: object) -> object:
        if isinstance(value, np.generic):
            return value.item()
        if isinstance(value, bytes):
            value = np.frombuffer(value, np.uint8)
        if not isinstance(value, np.ndarray):
            return {"$object": id_of(value)}
        place = [value.dtype.str[1:], len(arrays), value.size]
        arrays.extend(value.tobytes())
        arrays.extend(bytes(-len(arrays) % 8))
        return {"$array": place}

    text = json.dumps(message, default=stand_in, allow_nan=False).encode()
    text += b" " * (-len(text) % 8)
    return PREFIX.pack(len(text), len(arrays)) + text + arrays


def decode(body: bytearray, text_length: int, object_of: Callable[[int], object]) -> Any:
    """Arrays are flat views of `body`."""

    def restored(fields: dict[str, Any]) -> object:
        if "$array" in fields:
            code, offset, length = fields["$array"]
            return np.frombuffer(body, code, length, text_length + offset)
        return object_of(fields["$object"]) if "$object" in fields else fields

    return json.loads(body[:text_length], object_hook=restored)
