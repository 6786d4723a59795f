"""Learned cloth models, the reference simulator, datasets and Gymnasium environments.

Lengths are metres, with Z up. A pose is seven numbers: the x, y, z of a grasp's centre, then its
turn from rest as a quaternion x, y, z, w.
"""

from ._cloth import Grasp
from ._dataset import Dataset, Sequence
from ._environments import ClothEnv, ClothVectorEnv, register_environments
from ._errors import ConvergenceWarning, EngineError, InputError, SceneWarning
from ._learned_cloth import ClothBatch, LearnedCloth, ObservationReport
from ._simulator import Motion, Simulator

__all__ = [
    "ClothBatch",
    "ClothEnv",
    "ClothVectorEnv",
    "ConvergenceWarning",
    "Dataset",
    "EngineError",
    "Grasp",
    "InputError",
    "LearnedCloth",
    "Motion",
    "ObservationReport",
    "SceneWarning",
    "Sequence",
    "Simulator",
]

register_environments()
