"""Calls on the JavaScript objects in an engine."""

import os
import select
import threading
from collections import deque
from typing import Any, NoReturn, TypeVar

from . import _wire
from ._errors import EngineError, InputError
from ._process import EngineProcess

#: A write of up to this size reaches a pipe whole or not at all.
_ATOMIC_BYTES = getattr(select, "PIPE_BUF", 512)
_LIBRARY_ID = 0

_Self = TypeVar("_Self", bound="EngineObject")


def _exception_of(failure: dict[str, Any]) -> Exception:
    message = failure["message"]
    error = (
        InputError(message)
        if failure["isInputError"]
        else EngineError(failure.get("stack", message))
    )
    if "cause" in failure:
        error.__cause__ = _exception_of(failure["cause"])
    return error


class Engine:
    """One process, which answers one call at a time. Threads may share it."""

    def __init__(self) -> None:
        self.process = EngineProcess()
        #: A finalizer may run at any moment, so it only leaves a note for the next request.
        self.released: deque[int] = deque()
        self._lock = threading.Lock()
        self._is_in_step = True

    def request(self, message: dict[str, Any]) -> Any:
        # Before the lock, which a fork may have copied while it was held.
        self.process.check_open()
        with self._lock:
            if not self._is_in_step:
                self._skip_lost_reply()
            if self.released:
                message["release"] = [self.released.popleft() for _ in range(len(self.released))]
            request = _wire.encode(message, self._id_of)
            self._is_in_step = False
            self._send(request)
            text_length, array_length = _wire.PREFIX.unpack(self.process.read(_wire.PREFIX.size))
            body = self.process.read(text_length + array_length)
            self._is_in_step = True
        reply = _wire.decode(body, text_length, lambda number: Remote(self, number))
        if "failure" in reply:
            raise _exception_of(reply["failure"])
        return reply["results"]

    def _send(self, request: bytes) -> None:
        try:
            self.process.write(request)
        except BaseException:
            if len(request) > _ATOMIC_BYTES:
                self.process.close("The engine was closed, since a request to it was cut short.")
            raise

    def _skip_lost_reply(self) -> None:
        """After Ctrl-C nobody knows how much of a reply was read. So read on until a new mark."""
        token = os.urandom(16)
        echo = {"target": {"$object": _LIBRARY_ID}, "call": "echo", "arguments": [token]}
        self._send(_wire.encode(echo, self._id_of))
        chunk = memoryview(bytearray(2**16))
        tail = b""
        while tail != token:
            tail = (tail + bytes(chunk[: self.process.read_some(chunk)]))[-len(token) :]

    def _id_of(self, value: object) -> int:
        if not isinstance(value, Remote):
            raise TypeError(f"The engine cannot take a {type(value).__name__}.")
        if value.engine is not self:
            raise InputError("These two objects do not come from the same loaded model.")
        return value.id


class Remote:
    """A JavaScript object. Any of its public members can be used, by its JavaScript name."""

    def __init__(self, engine: Engine, number: int) -> None:
        self.engine = engine
        self.id = number

    def call(self, method: str, *arguments: object) -> Any:
        """Arrays cross flat, and None as undefined. An instance of a class comes as a `Remote`."""
        return self.call_and_read(method, arguments)[0]

    def read(self, *names: str) -> Any:
        """The values of these properties, as a list."""
        return self.engine.request({"target": self, "read": names})[1:]

    def call_and_read(self, method: str, arguments: tuple[object, ...], *names: str) -> Any:
        """The method's result and then these properties, as a list, from one request."""
        return self.engine.request(
            {"target": self, "call": method, "arguments": arguments, "read": names}
        )

    def __del__(self) -> None:
        if self.id != _LIBRARY_ID:
            self.engine.released.append(self.id)

    def __reduce__(self) -> NoReturn:
        raise TypeError(
            "An object that lives in an engine cannot be pickled or copied. "
            "Make one in each process."
        )


def library_of(engine: Engine) -> Remote:
    """`LIBRARY` of core/python/library.ts."""
    return Remote(engine, _LIBRARY_ID)


def start_engine(function: str, *arguments: object) -> Remote:
    """A new engine, and what this function of its library makes there."""
    engine = Engine()
    try:
        made: Remote = library_of(engine).call(function, *arguments)
    except BaseException:
        engine.process.close()
        raise
    return made


class EngineObject:
    """Has an engine's process, which ends at `close`, or else when nothing uses it any more."""

    def __init__(self, remote: Remote) -> None:
        self._remote = remote

    @property
    def pid(self) -> int:
        """The id of the engine's process."""
        return self._remote.engine.process.pid

    def close(self) -> None:
        """Ends the engine's process at once, even in the middle of another thread's call."""
        self._remote.engine.process.close()

    def __enter__(self: _Self) -> _Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()
