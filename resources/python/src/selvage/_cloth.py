"""What a learned cloth and the reference have in common."""

from dataclasses import dataclass
from typing import Any, Generic, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._arrays import flags, floats
from ._engine import EngineObject, Remote
from ._errors import InputError

POSE_SIZE = 7

_Float = TypeVar("_Float", np.float32, np.float64)


@dataclass(frozen=True)
class Grasp:
    name: str
    vertices: tuple[int, ...]


class Cloth(EngineObject, Generic[_Float]):
    """Every array that is returned is new, and the caller's to keep or change."""

    #: [vertex, 3]
    rest_positions: NDArray[np.float64]
    #: [vertex, 3]: frame 0, which is the settled cloth or else the rest shape.
    start_positions: NDArray[np.float64]
    #: [triangle, 3]
    triangles: NDArray[np.uint32]
    grasps: tuple[Grasp, ...]
    #: A step is 1 / frame_rate seconds.
    frame_rate: float

    def __init__(self, remote: Remote) -> None:
        super().__init__(remote)
        mesh, start, grasps, self.frame_rate = remote.read(
            "mesh", "startShape", "grasps", "frameRate"
        )
        self.rest_positions = mesh["positions"].reshape(-1, 3)
        self.start_positions = start.reshape(-1, 3)
        self.triangles = mesh["triangles"].reshape(-1, 3)
        self.grasps = tuple(Grasp(one["name"], tuple(one["vertices"])) for one in grasps)

    @property
    def positions(self) -> NDArray[_Float]:
        """The latest frame, [vertex, 3]."""
        return np.reshape(self._remote.read("positions")[0], (-1, 3))

    @property
    def frame(self) -> int:
        """The number of steps since frame 0, which tells where moving obstacles are."""
        return int(self._remote.read("frame")[0])

    def rest_poses(self) -> NDArray[np.float64]:
        """Each grasp's pose at rest, [grasp, 7]."""
        return np.reshape(self._remote.call("restPoses"), (len(self.grasps), POSE_SIZE))

    def reset(
        self,
        positions: ArrayLike | None = None,
        poses: ArrayLike | None = None,
        closed: ArrayLike | None = None,
    ) -> None:
        """Goes back to frame 0, still: at `start_positions`, unless other `positions` are given.

        With `poses`, each closed grasp takes hold of that shape as it finds it.
        """
        self._remote.call("reset", self._start(positions, poses, closed))

    def step(self, poses: ArrayLike, closed: ArrayLike | None = None) -> NDArray[_Float]:
        """Advances one frame, at whose end the grasps have these poses, [grasp, 7].

        `closed` says of each grasp whether it holds the cloth. All do unless it is given.
        Returns the positions, [vertex, 3].
        """
        return np.reshape(self._remote.call("step", *self._controls(poses, closed)), (-1, 3))

    def _controls(self, poses: ArrayLike, closed: ArrayLike | None, *rows: int) -> tuple[Any, Any]:
        shape: tuple[int, ...] = (*rows, len(self.grasps))
        return floats("poses", poses, (*shape, POSE_SIZE)), flags("closed", closed, shape)

    def _start(
        self, positions: ArrayLike | None, poses: ArrayLike | None, closed: ArrayLike | None
    ) -> dict[str, Any] | None:
        if poses is None and closed is not None:
            raise InputError("A start with `closed` needs `poses` too.")
        if positions is None:
            if poses is None:
                return None
            raise InputError("A start with `poses` needs `positions` too.")
        start = {"shape": floats("positions", positions, (len(self.rest_positions), 3))}
        if poses is not None:
            start["poses"], start["closed"] = self._controls(poses, closed)
        return start
