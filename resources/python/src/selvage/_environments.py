"""Gymnasium's interface to the tasks of core/python/environments/."""

import operator
from typing import Any, ClassVar

import gymnasium
import numpy as np
from gymnasium import spaces
from gymnasium.vector import AutoresetMode, VectorEnv
from gymnasium.vector.utils import batch_space
from numpy.typing import ArrayLike, NDArray

from ._arrays import floats
from ._engine import Engine, Remote, library_of
from ._errors import InputError
from ._learned_cloth import ModelSource, model_argument

Observation = dict[str, NDArray[np.float32]]

_TASKS = ("flat", "twisted", "bent", "fold", "fling")
#: In metres and m/s. They are far beyond what any task reaches.
_BOUNDS = {
    "positions": (-10, 10),
    "velocities": (-100, 100),
    "grippers": (-2, 2),
    "hands": (-2, 2),
    "holding": (0, 1),
    "time": (0, 1),
}


class _Episodes:
    """Episodes that begin, step and end together. Every array has a row for each."""

    def __init__(
        self, task: str, size: int, model: ModelSource | None, resolution: int | None
    ) -> None:
        self.size = size = operator.index(size)
        self._engine = Engine()
        try:
            library = library_of(self._engine)
            cloth = None if model is None else library.call("loadModel", model_argument(model))
            options = {"size": size, "model": cloth, "resolution": resolution}
            self._remote: Remote = library.call("createEnvironment", task, options)
            [self.facts] = self._remote.read("facts")
            first = self._remote.call("reset", [0] * size)["observation"]
        except BaseException:
            self.close()
            raise
        lengths = {key: values.size // size for key, values in first.items()}
        self._boxes = {
            key: spaces.Box(
                *_BOUNDS[key], (length // 3, 3) if length > 3 else (length,), np.float32
            )
            for key, length in lengths.items()
        }
        self.observation_space = spaces.Dict(dict(self._boxes))
        self.action_space = spaces.Box(-1, 1, (self.facts["actionSize"],), np.float32)

    def reset(self, generators: list[np.random.Generator]) -> tuple[Observation, dict[str, Any]]:
        seeds = [int(generator.integers(2**31)) for generator in generators]
        return self._seen(self._remote.call("reset", seeds))

    def step(
        self, actions: NDArray[np.float64]
    ) -> tuple[Observation, NDArray[np.float64], bool, bool, dict[str, Any]]:
        outcome = self._remote.call("step", actions)
        observation, info = self._seen(outcome)
        is_over, terminates = outcome["isOver"], self.facts["terminates"]
        ending = (is_over and terminates, is_over and not terminates)
        return observation, outcome["rewards"], *ending, info

    def scripted_actions(self) -> NDArray[np.float32]:
        return np.reshape(self._remote.call("scriptedActions"), (self.size, -1))

    def close(self) -> None:
        self._engine.process.close()

    def _seen(self, outcome: dict[str, Any]) -> tuple[Observation, dict[str, Any]]:
        observation = {
            key: outcome["observation"][key].reshape(self.size, *box.shape).clip(*_BOUNDS[key])
            for key, box in self._boxes.items()
        }
        info = {
            self.facts["measureName"]: outcome["measures"],
            "reliable": outcome["reliable"].astype(np.bool_),
        }
        return observation, info


def _first_row(
    observation: Observation, info: dict[str, Any]
) -> tuple[Observation, dict[str, Any]]:
    return (
        {key: values[0] for key, values in observation.items()},
        {key: values[0].item() for key, values in info.items()},
    )


class ClothEnv(gymnasium.Env[Observation, NDArray[np.float32]]):
    """One of the tasks "flat", "twisted", "bent", "fold" and "fling".

    The cloth is the reference, with `resolution` vertices along a side, unless a `model` that was
    trained on the task's example is given.
    """

    def __init__(
        self,
        task: str,
        model: ModelSource | None = None,
        resolution: int | None = None,
        render_mode: None = None,
    ) -> None:
        self._episodes = _Episodes(task, 1, model, resolution)
        self.observation_space = self._episodes.observation_space  # type: ignore[assignment]
        self.action_space = self._episodes.action_space
        self.frame_rate: float = self._episodes.facts["frameRate"]
        self.triangles: NDArray[np.uint32] = self._episodes.facts["triangles"].reshape(-1, 3)

    def reset(
        self, *, seed: int | None = None, options: dict[str, Any] | None = None
    ) -> tuple[Observation, dict[str, Any]]:
        super().reset(seed=seed)
        return _first_row(*self._episodes.reset([self.np_random]))

    def step(self, action: ArrayLike) -> tuple[Observation, float, bool, bool, dict[str, Any]]:
        checked = floats("action", action, self._episodes.action_space.shape)
        observations, rewards, terminated, truncated, infos = self._episodes.step(checked)
        observation, info = _first_row(observations, infos)
        return observation, float(rewards[0]), terminated, truncated, info

    def scripted_action(self) -> NDArray[np.float32]:
        """What the task's scripted solution would do now."""
        return self._episodes.scripted_actions().reshape(-1)

    def close(self) -> None:
        self._episodes.close()


class ClothVectorEnv(VectorEnv[Observation, NDArray[np.float32], NDArray[Any]]):
    """Many of `ClothEnv` in one engine. With a model they are one batch.

    All their episodes have one length, so they end together, and the next step resets them all.
    """

    metadata: ClassVar[dict[str, Any]] = {"autoreset_mode": AutoresetMode.NEXT_STEP}  # type: ignore[misc]

    def __init__(
        self,
        task: str,
        num_envs: int = 1,
        model: ModelSource | None = None,
        resolution: int | None = None,
        render_mode: None = None,
    ) -> None:
        self._episodes = _Episodes(task, num_envs, model, resolution)
        self._generators = [np.random.default_rng() for _ in range(num_envs)]
        self._is_over = False
        self.num_envs = num_envs
        self.single_observation_space = self._episodes.observation_space
        self.single_action_space = self._episodes.action_space
        self.observation_space = batch_space(self.single_observation_space, num_envs)
        self.action_space = batch_space(self.single_action_space, num_envs)
        self.frame_rate: float = self._episodes.facts["frameRate"]
        self.triangles: NDArray[np.uint32] = self._episodes.facts["triangles"].reshape(-1, 3)

    def reset(
        self, *, seed: int | list[int] | None = None, options: dict[str, Any] | None = None
    ) -> tuple[Observation, dict[str, Any]]:
        """With one seed, environment `i` gets `seed + i`, as in Gymnasium's own vector forms."""
        if not np.all((options or {}).get("reset_mask", True)):
            raise InputError("These environments can only be reset all together.")
        if seed is not None:
            seeds = seed if isinstance(seed, list) else [seed + at for at in range(self.num_envs)]
            if len(seeds) != self.num_envs:
                raise InputError(f"Give one seed or {self.num_envs}, and not {len(seeds)}.")
            self._generators = [np.random.default_rng(one) for one in seeds]
        self._is_over = False
        observation, info = self._episodes.reset(self._generators)
        return observation, self._with_masks(info)

    def step(
        self, actions: ArrayLike
    ) -> tuple[Observation, NDArray[Any], NDArray[Any], NDArray[Any], dict[str, Any]]:
        size = self.num_envs
        if self._is_over:
            observation, info = self.reset()
            return observation, np.zeros(size), np.full(size, False), np.full(size, False), info
        checked = floats("actions", actions, (size, *self._episodes.action_space.shape))
        observation, rewards, terminated, truncated, info = self._episodes.step(checked)
        self._is_over = terminated or truncated
        ending = (np.full(size, terminated), np.full(size, truncated))
        return observation, rewards, *ending, self._with_masks(info)

    def scripted_actions(self) -> NDArray[np.float32]:
        """What the task's scripted solution would do now, in each environment."""
        return self._episodes.scripted_actions()

    def close_extras(self, **kwargs: Any) -> None:
        self._episodes.close()

    def _with_masks(self, info: dict[str, Any]) -> dict[str, Any]:
        return info | {f"_{key}": np.full(self.num_envs, True) for key in info}


def register_environments() -> None:
    for task in _TASKS:
        gymnasium.register(
            f"selvage/{task.capitalize()}-v0",
            entry_point="selvage:ClothEnv",
            vector_entry_point="selvage:ClothVectorEnv",
            kwargs={"task": task},
        )
