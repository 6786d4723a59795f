import operator
import os
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._arrays import floats
from ._cloth import Cloth
from ._engine import Remote, start_engine
from ._errors import InputError

ModelSource = str | os.PathLike[str] | bytes


def model_argument(model: ModelSource) -> str | bytes:
    return model if isinstance(model, bytes) else os.path.abspath(model)


@dataclass(frozen=True)
class ObservationReport:
    #: The points that were not missing. Of a larger cloud, 500 are used.
    seen: int
    #: Those of them that were left out.
    outliers: int
    #: Metres: the median distance of the points from the nearest shape that was found.
    distance: float
    #: False if that is too far for any shape that the model knows. The cloth is then as it was.
    is_known: bool


class LearnedCloth(Cloth[np.float32]):
    """Plays a trained model.

    >>> cloth = LearnedCloth.load("towel.safetensors")
    >>> poses = cloth.rest_poses()
    >>> poses[0, 2] += 0.001  # Lift the first grasp.
    >>> positions = cloth.step(poses)
    """

    #: Whether it was trained on grasps that open, without which none may.
    can_let_go: bool

    @classmethod
    def load(
        cls,
        model: ModelSource,
        *,
        precision: Literal["int8", "float32"] | None = None,
        contact: bool | None = None,
        folds: bool | None = None,
    ) -> "LearnedCloth":
        """Loads a .safetensors file, from its path or its bytes.

        By default the decoder's large matrix is held in 8 bits, vertices are moved out of the
        obstacles, and folds are restored where the model can do that.
        """
        options = {"precision": precision, "contact": contact, "folds": folds}
        return cls(start_engine("loadModel", model_argument(model), options))

    def __init__(self, remote: Remote) -> None:
        super().__init__(remote)
        [self.can_let_go] = remote.read("canLetGo")

    @property
    def latent(self) -> NDArray[np.float32]:
        """The latent vector of the latest frame."""
        return np.asarray(self._remote.read("latent")[0])

    def out_of_range(self) -> list[str]:
        """What about the grasps or the shape, in the latest frame, training never saw."""
        return list(self._remote.call("outOfRange"))

    def observe(
        self,
        points: ArrayLike,
        vertices: Iterable[int] | None = None,
        noise: ArrayLike | None = None,
    ) -> ObservationReport:
        """Corrects the latest frame, and the cloth's speed, from points [point, 3] of that time.

        They are markers on `vertices`, or else a cloud. A point with a NaN is missing. `noise` is
        their standard deviation in metres, or one for each axis; 2 mm unless given.
        """
        return self._see("observe", points, vertices, noise, {})

    def start_from(
        self,
        points: ArrayLike,
        vertices: Iterable[int] | None = None,
        noise: ArrayLike | None = None,
        *,
        poses: ArrayLike | None = None,
        closed: ArrayLike | None = None,
    ) -> ObservationReport:
        """Goes back to frame 0, still, in the known shape that is nearest to these points.

        The grasps are at rest and closed, unless `poses` and `closed` say otherwise.
        """
        held = self._controls(self.rest_poses() if poses is None else poses, closed)
        grasps = dict(zip(("poses", "closed"), held, strict=True))
        return self._see("startFrom", points, vertices, noise, grasps)

    def _see(
        self,
        method: str,
        points: ArrayLike,
        vertices: Iterable[int] | None,
        noise: ArrayLike | None,
        options: dict[str, Any],
    ) -> ObservationReport:
        if isinstance(points, np.ma.MaskedArray):
            points = np.where(points.mask, np.nan, points.data)
        if noise is not None:
            each = [noise] * 3 if np.ndim(noise) == 0 else noise
            options["noise"] = floats("noise", each, (3,))  # type: ignore[arg-type]
        try:
            options["vertices"] = None if vertices is None else [*map(operator.index, vertices)]
        except TypeError as error:
            raise InputError(f"vertices must be a list of whole numbers: {error}") from error
        report = self._remote.call(method, floats("points", points, (-1, 3)), options)
        return ObservationReport(
            *(report[key] for key in ("seen", "outliers", "distance", "isKnown"))
        )

    def batch(
        self, size: int, *, folds: bool | None = None, vertices: Iterable[int] | None = None
    ) -> "ClothBatch":
        """Rollouts that share this model's weights, and start from this cloth's present state.

        With `vertices`, only those are decoded, in that order and without folds.
        """
        size = operator.index(size)
        chosen = None if vertices is None else [operator.index(vertex) for vertex in vertices]
        options = {"folds": folds, "vertices": chosen}
        return ClothBatch(self, self._remote.call("batch", size, options), size)


class ClothBatch:
    """Rollouts of one model that step together. They end when their cloth is closed."""

    def __init__(self, cloth: LearnedCloth, remote: Remote, size: int) -> None:
        self._cloth = cloth
        self._remote = remote
        self.size = size

    @property
    def positions(self) -> NDArray[np.float32]:
        """[rollout, vertex, 3], as of the last `step`, `decode` or `reset`."""
        return self._shapes(self._remote.read("positions")[0])

    @property
    def latents(self) -> NDArray[np.float32]:
        """[rollout, latent]"""
        return np.reshape(self._remote.read("latents")[0], (self.size, -1))

    @property
    def frame(self) -> int:
        """The number of steps since frame 0."""
        return int(self._remote.read("frame")[0])

    def reset(
        self,
        positions: ArrayLike | None = None,
        poses: ArrayLike | None = None,
        closed: ArrayLike | None = None,
    ) -> None:
        """Puts every rollout back to frame 0, as `LearnedCloth.reset` does for one."""
        self._remote.call("reset", self._cloth._start(positions, poses, closed))

    def branch_from(self, source: "LearnedCloth | ClothBatch", rollout: int = 0) -> None:
        """Gives every rollout the state of the cloth, or of one rollout of any of its batches."""
        self._remote.call("branchFrom", source._remote, operator.index(rollout))

    def advance(self, poses: ArrayLike, closed: ArrayLike | None = None) -> None:
        """Advances one frame without working out any vertex. Poses are [rollout, grasp, 7]."""
        self._remote.call("advance", *self._cloth._controls(poses, closed, self.size))

    def decode(self) -> NDArray[np.float32]:
        """Works out the vertices of the latest frame, [rollout, vertex, 3]."""
        return self._shapes(self._remote.call("decode"))

    def step(self, poses: ArrayLike, closed: ArrayLike | None = None) -> NDArray[np.float32]:
        """`advance`, then `decode`."""
        controls = self._cloth._controls(poses, closed, self.size)
        return self._shapes(self._remote.call("step", *controls))

    def out_of_range(self, rollout: int) -> list[str]:
        """As `LearnedCloth.out_of_range`, for one rollout."""
        return list(self._remote.call("outOfRange", operator.index(rollout)))

    def _shapes(self, values: NDArray[np.float32]) -> NDArray[np.float32]:
        return values.reshape(self.size, -1, 3)
