import json
import os
import warnings
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._arrays import floats
from ._cloth import POSE_SIZE, Cloth
from ._engine import Remote, start_engine
from ._errors import ConvergenceWarning, SceneWarning


class Motion(NamedTuple):
    """The grasps of a sequence. Frame 0 is its start, so the first step takes frame 1."""

    #: [frame, grasp, 7]
    poses: NDArray[np.float64]
    #: [frame, grasp]
    closed: NDArray[np.bool_]


def _plain(value: object) -> object:
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist()
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    raise TypeError(f"A scene cannot hold a {type(value).__name__}.")


class Simulator(Cloth[np.float64]):
    """The reference simulator.

    >>> reference = Simulator.from_scene("scene.json")
    >>> positions = reference.step(reference.rest_poses())
    """

    #: The names of the scene's sequences, for `start_sequence`.
    sequences: tuple[str, ...]

    @classmethod
    def from_scene(
        cls,
        scene: str | os.PathLike[str] | Mapping[str, Any],
        *,
        folder: str | os.PathLike[str] = ".",
    ) -> "Simulator":
        """From a scene file, a project, or a scene as a dict, whose files are in `folder`."""
        source = (
            json.dumps(dict(scene), default=_plain).encode()
            if isinstance(scene, Mapping)
            else os.path.abspath(scene)
        )
        return cls(start_engine("loadSimulator", source, os.path.abspath(folder)))

    @classmethod
    def from_example(cls, name: str) -> "Simulator":
        """From one of the app's examples, such as "towel"."""
        return cls(start_engine("loadExample", name))

    def __init__(self, remote: Remote) -> None:
        super().__init__(remote)
        sequences, doubts = remote.read("sequences", "warnings")
        self.sequences = tuple(sequences)
        for message in doubts:
            warnings.warn(message, SceneWarning, stacklevel=3)

    @property
    def converged(self) -> bool:
        """Whether the latest frame met the scene's force tolerance."""
        return bool(self._remote.read("converged")[0])

    @property
    def residual(self) -> float:
        """The force that was left over in the latest frame, as a share of the cloth's weight."""
        return float(self._remote.read("residual")[0])

    @property
    def unconverged(self) -> int:
        """How many frames since frame 0 have missed the tolerance."""
        return int(self._remote.read("unconverged")[0])

    def step(self, poses: ArrayLike, closed: ArrayLike | None = None) -> NDArray[np.float64]:
        """As `LearnedCloth.step`. A frame that misses the tolerance gives a ConvergenceWarning."""
        positions, converged = self._remote.call_and_read(
            "step", self._controls(poses, closed), "converged"
        )
        if not converged:
            message = "A frame of the reference missed the scene's force tolerance."
            warnings.warn(message, ConvergenceWarning, stacklevel=2)
        return np.reshape(positions, (-1, 3))

    def start_sequence(self, name: str) -> Motion:
        """Goes to frame 0 of one of the scene's sequences, and returns its motion."""
        track = self._remote.call("startSequence", name)
        shape = (track["frameCount"], len(self.grasps))
        closed = track["closed"].reshape(shape) if "closed" in track else np.ones(shape)
        return Motion(track["poses"].reshape(*shape, POSE_SIZE), closed.astype(np.bool_))

    def save(self) -> NDArray[np.float64]:
        """All that later frames depend on."""
        return np.asarray(self._remote.call("save"))

    def restore(self, state: ArrayLike) -> None:
        """Takes what `save` gave on any simulator of this scene. The run repeats bit for bit."""
        self._remote.call("restore", floats("state", state, (-1,)))
