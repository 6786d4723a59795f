"""Reads some rows of an array in an .npz file, without reading the rest."""

import functools
import io
import math
import struct
import zipfile
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Any

import numpy as np
from numpy.lib import format as npy
from numpy.typing import NDArray

from ._errors import InputError

#: The fixed part of a zip entry's local header ends with the lengths of its name and extra field.
_LOCAL_HEADER = struct.Struct("<26xHH")


@dataclass(frozen=True)
class NpzFile:
    path: Path
    #: Its name, where it lies in a .zip.
    member: str | None = None

    def __str__(self) -> str:
        return f"{self.path}: {self.member}" if self.member else str(self.path)


@dataclass(frozen=True)
class StoredArray:
    """Holds no open file, so it can be pickled and used in any process."""

    file: NpzFile
    name: str
    shape: tuple[int, ...]
    dtype: np.dtype[Any]
    #: Where its values begin in the outermost file. None where they are compressed.
    offset: int | None
    #: That file's size and time of change, when it was indexed.
    stamp: tuple[int, int]

    def read(self, first: int = 0, count: int | None = None) -> NDArray[Any]:
        """A new array of so many rows, or of all."""
        if _stamp_of(self.file.path) != self.stamp:
            raise InputError(f"{self.file}: it has changed since the dataset was opened.")
        shape = self.shape if count is None else (count, *self.shape[1:])
        if self.offset is None:
            whole = _unpacked(self.file, self.stamp)[self.name]
            return whole.copy() if count is None else whole[first : first + count].copy()
        skipped = first * math.prod(self.shape[1:]) * self.dtype.itemsize
        values = np.fromfile(
            self.file.path, self.dtype, math.prod(shape), offset=self.offset + skipped
        )
        return values.reshape(shape)


def _stamp_of(path: Path) -> tuple[int, int]:
    status = path.stat()
    return status.st_size, status.st_mtime_ns


@functools.lru_cache(maxsize=2)
def _unpacked(file: NpzFile, _stamp: tuple[int, int]) -> dict[str, NDArray[Any]]:
    with np.load(_contents(file)) as arrays:
        return dict(arrays)


def _contents(file: NpzFile) -> io.BytesIO:
    if file.member is None:
        return io.BytesIO(file.path.read_bytes())
    with zipfile.ZipFile(file.path) as outer:
        return io.BytesIO(outer.read(file.member))


def _data_offset(stream: IO[bytes], entry: zipfile.ZipInfo) -> int | None:
    if entry.compress_type != zipfile.ZIP_STORED:
        return None
    stream.seek(entry.header_offset)
    lengths: tuple[int, int] = _LOCAL_HEADER.unpack(stream.read(_LOCAL_HEADER.size))
    return entry.header_offset + _LOCAL_HEADER.size + sum(lengths)


def index_arrays(file: NpzFile) -> dict[str, StoredArray]:
    stamp = _stamp_of(file.path)
    with file.path.open("rb") as outermost:
        stream: IO[bytes] = outermost
        start: int | None = 0
        if file.member is not None:
            with zipfile.ZipFile(outermost) as outer:
                start = _data_offset(outermost, outer.getinfo(file.member))
            stream = _contents(file)
        arrays = {}
        with zipfile.ZipFile(stream) as archive:
            for entry in archive.infolist():
                with archive.open(entry) as part:
                    shape, is_fortran, dtype = (
                        npy.read_array_header_1_0(part)
                        if npy.read_magic(part) == (1, 0)
                        else npy.read_array_header_2_0(part)
                    )
                    header_length = part.tell()
                if dtype.hasobject:
                    continue
                within = None if is_fortran else _data_offset(stream, entry)
                offset = None if start is None or within is None else start + within + header_length
                name = entry.filename.removesuffix(".npy")
                arrays[name] = StoredArray(file, name, shape, dtype, offset, stamp)
        return arrays
