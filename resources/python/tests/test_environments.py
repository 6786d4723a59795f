import gymnasium
import numpy as np
import pytest
from conftest import FIXTURES, train
from gymnasium.utils.env_checker import check_env

import selvage

TASKS = ["Flat", "Twisted", "Bent", "Fold", "Fling"]


def small_scene(corners, **more):
    grasps = [{"name": f"grasp-{vertex}", "vertices": [vertex]} for vertex in corners]
    mesh = {"kind": "sheet", "resolution": 5, "size": 0.6}
    return {"mesh": mesh, "material": {"fabric": "denim"}, "grasps": grasps, **more}


@pytest.fixture(scope="module")
def models(tmp_path_factory):
    """Barely trained, but of the right cloths."""
    shake = {"name": "a", "frames": 60, "motion": {"kind": "random", "amplitude": 0.05}}
    fold = {"name": "a", "frames": 60, "motion": {"kind": "fold", "duration": 0.8}}
    table = {"kind": "box", "center": [0.3, 0.6, -0.053], "size": [1.4, 2.2, 0.1]}
    scenes = {
        "Bent": small_scene([0, 4, 20, 24], frameRate=30, sequences=[shake]),
        "Fold": small_scene([0, 4], obstacles=[table], sequences=[fold]),
    }
    return {task: train(tmp_path_factory.mktemp(task), scene) for task, scene in scenes.items()}


def episode_return(env, policy):
    env.reset(seed=1)
    total, is_over = 0, False
    while not is_over:
        observation, reward, terminated, truncated, _ = env.step(policy())
        assert observation in env.observation_space
        total, is_over = total + reward, terminated or truncated
    return total


@pytest.mark.parametrize("task", TASKS)
def test_gymnasium_accepts_it_and_the_script_beats_doing_nothing(task):
    # Self-collision is slow, so the tasks on the table get a coarser sheet than the default.
    resolution = 9 if task in ("Fold", "Fling") else None
    with gymnasium.make(f"selvage/{task}-v0", resolution=resolution) as env:
        check_env(env.unwrapped)
        scripted = episode_return(env, env.unwrapped.scripted_action)
        idle = episode_return(env, lambda: np.zeros(env.action_space.shape, np.float32))
        with pytest.raises(selvage.InputError, match="Call reset"):
            env.step(env.action_space.sample())
    if task in ("Fold", "Fling"):
        assert scripted > max(idle, 0) + 0.4
    else:
        assert idle < 1.5 * scripted < 0


@pytest.mark.parametrize("task", ["Bent", "Fold"])
def test_gymnasium_accepts_it_on_a_model(task, models):
    with gymnasium.make(f"selvage/{task}-v0", model=models[task]) as env:
        check_env(env.unwrapped)
        env.action_space.seed(1)
        assert np.isfinite(episode_return(env, env.action_space.sample))


@pytest.mark.parametrize(("task", "is_learned"), [("Bent", False), ("Bent", True), ("Fold", True)])
def test_the_vector_form_equals_separate_environments(task, is_learned, models):
    options = {"model": models[task]} if is_learned else {"resolution": 5}
    together, apart = (
        gymnasium.make_vec(f"selvage/{task}-v0", 2, vectorization_mode=mode, **options)
        for mode in (None, "sync")
    )
    assert isinstance(together, selvage.ClothVectorEnv)
    assert together.observation_space == apart.observation_space
    np.testing.assert_equal(together.reset(seed=3), apart.reset(seed=3))
    together.action_space.seed(1)
    endings = 0
    for _ in range(185):
        actions = 0.51 * together.action_space.sample()
        got, expected = together.step(actions), apart.step(actions)
        for key, values in expected[0].items():
            tolerance = 1e-4 * is_learned * (together.frame_rate if key == "velocities" else 1)
            np.testing.assert_allclose(got[0][key], values, atol=tolerance)
        np.testing.assert_allclose(got[1], expected[1], atol=1e-4 * is_learned)
        np.testing.assert_equal(got[2:4], expected[2:4])
        assert got[4].keys() == expected[4].keys()
        endings += (got[2] | got[3]).sum()
    assert endings == 2
    together.close()
    apart.close()


def test_what_is_wrong_is_said():
    with pytest.raises(selvage.InputError, match="The tasks are: flat"):
        selvage.ClothEnv("iron")
    with pytest.raises(selvage.InputError, match="task's own example"):
        selvage.ClothEnv("fold", model=FIXTURES / "model-1-plain.safetensors")
    env = selvage.ClothEnv("flat", resolution=3)
    env.reset()
    with pytest.raises(selvage.InputError, match="finite"):
        env.step(np.full(6, np.nan))
    with pytest.raises(selvage.InputError, match=r"shape \(6,\)"):
        env.step([0, 0])
