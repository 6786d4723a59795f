"""The tests run on the installed package. They compare it with the command line of the checkout."""

import json
import subprocess
from pathlib import Path

import pytest

from selvage._process import _NODE

ROOT = Path(__file__).resolve().parents[3]
FIXTURES = ROOT / "test" / "fixtures"
TINY_TRAINING = ["steps.embedding=20", "steps.dynamics=20", "steps.joint=0", "latent=8"]

SHEET = {
    "mesh": {"kind": "sheet", "resolution": 5, "size": 0.4},
    "material": {"fabric": "denim"},
    "grasps": [{"name": "left", "vertices": [0]}, {"name": "right", "vertices": [4]}],
}


def shake(name, role, seed):
    return {
        "name": name,
        "role": role,
        "frames": 40,
        "motion": {"kind": "random", "seed": seed, "amplitude": 0.05},
        "grips": [{"grasp": "left", "time": 0.4, "closed": False}],
    }


SCENE = {
    **SHEET,
    "integrator": "accurate",
    "start": "settled",
    "obstacles": [
        {
            "kind": "sphere",
            "center": [0.2, -0.15, -0.25],
            "radius": 0.08,
            "keys": [{"time": 0.5, "offset": [0, 0.1, 0]}],
        }
    ],
    "cameras": [{"name": "front", "position": [0.2, -1, -0.2], "target": [0.2, 0, -0.2]}],
    "sequences": [shake("a", "train", 1), shake("b", "train", 2), shake("unseen", "test", 3)],
}


def run_selvage(folder, *words):
    command = [_NODE, ROOT / "core" / "cli" / "main.ts", *words]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr


def train(folder, scene):
    """Leaves scene.json, cloth.selvage and model.safetensors in the folder."""
    (folder / "scene.json").write_text(json.dumps(scene))
    settings = [word for setting in TINY_TRAINING for word in ("--set", setting)]
    run_selvage(folder, "new", "cloth.selvage", "--scene", "scene.json")
    run_selvage(folder, "simulate", "cloth.selvage", "--threads", "1")
    run_selvage(folder, "train", "cloth.selvage", "--name", "tiny", "--threads", "1", *settings)
    run_selvage(folder, "export", "cloth.selvage", "--model", "tiny", "--out", "model.safetensors")
    return folder / "model.safetensors"


@pytest.fixture(scope="session")
def work(tmp_path_factory):
    """A folder in which the command line has gone from SCENE to a dataset and a model."""
    folder = tmp_path_factory.mktemp("selvage tëst")
    train(folder, SCENE)
    run_selvage(folder, "export", "cloth.selvage", "--all", "--out", "dataset")
    return folder
