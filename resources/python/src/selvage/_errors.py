class InputError(ValueError):
    """A failure that the caller can mend. The object that raised it is unchanged."""


class EngineError(RuntimeError):
    """The engine's process has ended, cannot be reached from here, or failed unexpectedly."""


class ConvergenceWarning(UserWarning):
    """A frame of the reference missed the scene's force tolerance."""


class SceneWarning(UserWarning):
    """Something about a scene is doubtful, though it can be simulated."""
