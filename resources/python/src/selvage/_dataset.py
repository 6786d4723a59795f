import bisect
import itertools
import operator
import os
import zipfile
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from ._errors import InputError
from ._npz import NpzFile, index_arrays

#: The arrays that have a row for each frame.
_BY_FRAME = (
    "positions",
    "times",
    "grasp_poses",
    "grasp_closed",
    "held_by",
    "obstacle_poses",
    "point_clouds",
)
_ADVICE = 'Make one with "selvage export PROJECT --all --out FOLDER".'


class Sequence(Mapping[str, NDArray[Any]]):
    """One exported sequence. Each of its arrays is read when it is asked for by name."""

    name: str
    #: "train" or "test".
    role: str
    frame_count: int

    def __init__(self, file: NpzFile) -> None:
        try:
            self._arrays = index_arrays(file)
        except (zipfile.BadZipFile, ValueError, EOFError) as error:
            raise InputError(f"{file}: this .npz file cannot be read ({error}).") from error
        for key in ("positions", "name", "role"):
            if key not in self._arrays:
                raise InputError(f'{file}: it has no array "{key}", so Selvage did not export it.')
        self.name = str(self["name"])
        self.role = str(self["role"])
        self.frame_count = self._arrays["positions"].shape[0]

    def __getitem__(self, key: str) -> NDArray[Any]:
        return self._arrays[key].read()

    def __contains__(self, key: object) -> bool:
        return key in self._arrays

    def __iter__(self) -> Iterator[str]:
        return iter(self._arrays)

    def __len__(self) -> int:
        return len(self._arrays)


def _is_sequence(name: str) -> bool:
    # macOS leaves a hidden twin of each file in a .zip, and on other systems' disks.
    return name.lower().endswith(".npz") and not Path(name).name.startswith("._")


def _files_at(path: Path) -> list[NpzFile]:
    if path.is_dir():
        return [NpzFile(path / name) for name in sorted(os.listdir(path)) if _is_sequence(name)]
    if not path.exists():
        raise InputError(f"{path}: there is no such file or folder.")
    if _is_sequence(path.name):
        return [NpzFile(path)]
    if not zipfile.is_zipfile(path):
        raise InputError(f"{path}: a dataset is a folder, a .zip or an .npz file. {_ADVICE}")
    with zipfile.ZipFile(path) as archive:
        return [NpzFile(path, name) for name in sorted(archive.namelist()) if _is_sequence(name)]


class Dataset:
    """The frames of an .npz export, as a map-style dataset for PyTorch's DataLoader.

    An item is a dict of arrays, each with `window` consecutive frames of one sequence along its
    first axis. It also has the index of that `sequence`, and its first `frame`. Items are read
    from the disk as they are asked for, and no engine is started.

    >>> loader = DataLoader(Dataset("towel-dataset", role="train", window=3), batch_size=32)
    """

    sequences: list[Sequence]
    #: The arrays of an item.
    arrays: tuple[str, ...]

    def __init__(
        self,
        path: str | os.PathLike[str],
        *,
        role: Literal["train", "test"] | None = None,
        window: int = 1,
        stride: int = 1,
        arrays: Iterable[str] | None = None,
    ) -> None:
        """Items begin `stride` frames apart. By default they have every array that has frames."""
        self.window, self.stride = operator.index(window), operator.index(stride)
        if min(self.window, self.stride) < 1:
            raise InputError("The window and the stride must be at least 1.")
        everything = [Sequence(file) for file in _files_at(Path(path).absolute())]
        if not everything:
            raise InputError(f"{path}: there is no .npz file in it. {_ADVICE}")
        self.sequences = [one for one in everything if role in (None, one.role)]
        if not self.sequences:
            raise InputError(f'{path}: no sequence has the role "{role}".')
        shared = [key for key in _BY_FRAME if all(key in one for one in self.sequences)]
        self.arrays = tuple(shared if arrays is None else arrays)
        for key in self.arrays:
            if key not in shared:
                raise InputError(f'{path}: an item cannot have "{key}", only {", ".join(shared)}.')
        counts = (len(range(0, one.frame_count - window + 1, stride)) for one in self.sequences)
        self._starts = list(itertools.accumulate(counts, initial=0))
        if len(self) == 0:
            raise InputError(f"{path}: no sequence is as long as the window of {window} frames.")

    @property
    def faces(self) -> NDArray[np.int32]:
        """[triangle, 3]"""
        return self.sequences[0]["faces"]

    @property
    def rest_positions(self) -> NDArray[np.float32]:
        """[vertex, 3]"""
        return self.sequences[0]["rest_positions"]

    @property
    def frame_rate(self) -> float:
        return float(self.sequences[0]["frame_rate"])

    def __len__(self) -> int:
        return self._starts[-1]

    def __getitem__(self, index: int) -> dict[str, Any]:
        index = range(len(self))[operator.index(index)]
        sequence = bisect.bisect_right(self._starts, index) - 1
        frame = (index - self._starts[sequence]) * self.stride
        stored = self.sequences[sequence]._arrays
        item = {key: stored[key].read(frame, self.window) for key in self.arrays}
        return {**item, "sequence": sequence, "frame": frame}
