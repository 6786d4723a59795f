import numpy as np
import pytest
from conftest import FIXTURES

import selvage

MODEL = FIXTURES / "model-2-auto.safetensors"


def drifted_apart():
    """Two cloths in the same frame, of which only the first was swung."""
    real, cloth = (selvage.LearnedCloth.load(MODEL, folds=False) for _ in range(2))
    for frame in range(1, 41):
        poses = real.rest_poses()
        cloth.step(poses)
        poses[:, 1] += 0.05 * np.sin(np.pi * frame / 40) ** 2
        real.step(poses)
    return real.positions, cloth


@pytest.mark.parametrize("are_markers", [True, False])
def test_an_observation_brings_the_cloth_nearer(are_markers):
    real, cloth = drifted_apart()
    before = np.linalg.norm(cloth.positions - real)
    points = np.ma.masked_array(real)
    points[3] = np.ma.masked
    vertices = np.arange(len(real)) if are_markers else None
    report = cloth.observe(points, vertices=vertices, noise=0.001)
    assert report.is_known
    assert report.seen == len(real) - 1
    assert np.linalg.norm(cloth.positions - real) < 0.7 * before


def test_a_cloth_starts_from_an_observation():
    real, cloth = drifted_apart()
    report = cloth.start_from(real, range(len(real)), noise=[0.001, 0.002, 0.001])
    assert cloth.frame == 0
    assert report.distance < 0.005
    assert not cloth.start_from(real + 10).is_known


def test_a_bad_array_changes_nothing():
    real, cloth = drifted_apart()
    before = cloth.positions
    for points, options in [
        (real[:, :2], {}),
        ("points", {}),
        (real, {"vertices": [1, 2]}),
        (real[:1], {"vertices": [0.5]}),
        (real[:1], {"vertices": [-1]}),
        (real, {"noise": float("nan")}),
        (real, {"noise": [1, 2]}),
    ]:
        with pytest.raises(selvage.InputError):
            cloth.observe(points, **options)
    assert cloth.observe([]).seen == 0
    assert np.array_equal(cloth.positions, before)
