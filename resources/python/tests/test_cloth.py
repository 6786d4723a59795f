import json
import shutil

import numpy as np
import pytest
from conftest import FIXTURES, SCENE, SHEET, run_selvage
from numpy.testing import assert_array_equal

import selvage

PLAIN = FIXTURES / "model-1-plain.safetensors"


def play(cloth, poses, closed):
    first = cloth.positions
    return np.stack([first, *map(cloth.step, poses[1:], closed[1:])])


def test_there_is_no_node_on_the_path_for_it_to_need(monkeypatch):
    monkeypatch.setenv("PATH", "")
    monkeypatch.setenv("NODE_OPTIONS", "--require missing")
    assert shutil.which("node") is None
    with selvage.LearnedCloth.load(PLAIN) as cloth:
        assert np.isfinite(cloth.step(cloth.rest_poses())).all()


def test_a_model_gives_the_frames_of_rollout(work):
    words = "rollout cloth.selvage --model tiny --sequence unseen --out learned.npz"
    run_selvage(work, *words.split())
    with np.load(work / "learned.npz") as expected:
        path = work / "model.safetensors"
        for source in (path, str(path), path.read_bytes()):
            cloth = selvage.LearnedCloth.load(source)
            frames = play(cloth, expected["grasp_poses"], expected["grasp_closed"])
            assert_array_equal(frames, expected["positions"], strict=True)
        assert_array_equal(cloth.triangles, expected["faces"])
    assert (cloth.frame, cloth.frame_rate, cloth.can_let_go) == (39, 60, True)
    assert cloth.grasps == (selvage.Grasp("left", (0,)), selvage.Grasp("right", (4,)))
    cloth.reset()
    assert_array_equal(cloth.positions, frames[0])


@pytest.mark.parametrize(
    "source", ["scene.json", "cloth.selvage", SCENE], ids=["file", "project", "dict"]
)
def test_the_reference_gives_the_frames_of_simulate(work, source, monkeypatch):
    monkeypatch.chdir(work)
    with np.load("dataset/unseen.npz") as expected, selvage.Simulator.from_scene(source) as cloth:
        frames = play(cloth, expected["grasp_poses"], expected["grasp_closed"])
        assert_array_equal(frames.astype(np.float32), expected["positions"])
        assert_array_equal(play(cloth, *cloth.start_sequence("unseen")), frames)
        assert_array_equal(frames[0], cloth.start_positions)
        assert (cloth.sequences, cloth.unconverged) == (("a", "b", "unseen"), 0)


def test_a_saved_state_goes_on_exactly_in_another_engine(work):
    first, second = (selvage.Simulator.from_scene(work / "cloth.selvage") for _ in range(2))
    poses, closed = first.start_sequence("a")
    play(first, poses[:30], closed[:30])
    second.restore(first.save())
    assert_array_equal(play(second, poses[29:], closed[29:]), play(first, poses[29:], closed[29:]))


def test_the_bundle_reads_gltf_and_runs_scripts(work):
    run_selvage(work, "export", "cloth.selvage", "--sequence", "a", "--out", "a.glb")
    source = "function pose(time) { return { offset: [0, 0, time] }; }"
    scene = {
        **SHEET,
        "mesh": {"kind": "file", "path": "a.glb"},
        "sequences": [{"name": "up", "frames": 7, "motion": {"kind": "script", "source": source}}],
    }
    cloth = selvage.Simulator.from_scene(scene, folder=work)
    assert cloth.rest_positions.shape == (25, 3)
    lifted = cloth.start_sequence("up").poses[6] - cloth.rest_poses()
    assert lifted[:, 2] == pytest.approx([0.1, 0.1])


def test_doubts_are_warnings():
    stiff = {**SHEET, "material": {"fabric": "cotton", "stretch": 1e8}, "tolerance": 1e-9}
    cloth = selvage.Simulator.from_scene(stiff)
    with pytest.warns(selvage.ConvergenceWarning):
        cloth.step(cloth.rest_poses())
    assert (cloth.converged, cloth.unconverged) == (False, 1)
    assert cloth.residual > 1e-9
    with pytest.warns(selvage.SceneWarning) as caught:
        cloth = selvage.Simulator.from_scene({**SHEET, "grasps": [], "start": "settled"})
    assert any("falls away" in str(one.message) for one in caught)
    assert cloth.step(cloth.rest_poses())[:, 2].max() < 0


def test_a_batch_follows_single_cloths():
    cloth = selvage.LearnedCloth.load(PLAIN, precision="float32")
    rest = cloth.rest_poses()
    cloth.step(rest)
    batch = cloth.batch(3)
    plans = np.tile(rest, (3, 1, 1))
    plans[:, :, 2] += [[0.0], [0.002], [0.004]]
    batch.advance(plans)
    shapes = batch.step(plans)
    assert_array_equal(batch.decode(), shapes)
    assert (batch.frame, batch.latents.shape) == (3, (3, cloth.latent.size))
    for plan, shape in zip(plans, shapes, strict=True):
        cloth.reset()
        single = [cloth.step(poses) for poses in (rest, plan, plan)][-1]
        np.testing.assert_allclose(shape, single, atol=1e-5)
    few = cloth.batch(2, vertices=np.array([7, 3]))
    np.testing.assert_allclose(few.decode()[1], cloth.positions[[7, 3]], atol=1e-5)
    batch.branch_from(batch, 2)
    np.testing.assert_allclose(batch.decode()[0], shapes[2], atol=1e-6)
    batch.step(plans + np.array([1, 0, 0, 0, 0, 0, 0]))
    assert "speed" in batch.out_of_range(0)
    with pytest.raises(selvage.InputError, match="same loaded model"):
        batch.branch_from(selvage.LearnedCloth.load(PLAIN))


def test_any_layout_of_poses_will_do():
    cloth = selvage.LearnedCloth.load(PLAIN)
    poses = cloth.rest_poses()
    expected = cloth.step(poses)
    for same in (poses.tolist(), poses.ravel(), np.asfortranarray(poses), poses.astype(">f4")):
        cloth.reset()
        assert_array_equal(cloth.step(same, [True, True]), expected)


@pytest.mark.parametrize("kind", ["model", "reference"])
def test_bad_input_changes_nothing(kind):
    cloth = (
        selvage.LearnedCloth.load(PLAIN) if kind == "model" else selvage.Simulator.from_scene(SHEET)
    )
    poses = cloth.rest_poses()
    before = cloth.step(poses)
    for message, act in {
        r"shape \(2, 7\), and not \(7, 2\)": lambda: cloth.step(poses.T),
        "is NaN": lambda: cloth.step(poses * np.nan),
        "array of numbers": lambda: cloth.step("up"),
        "True and False": lambda: cloth.step(poses, [0.5, 1]),
        r"closed must have the shape \(2,\)": lambda: cloth.step(poses, [1]),
        "finite numbers": lambda: cloth.reset(before * np.nan),
        "needs `positions`": lambda: cloth.reset(poses=poses),
    }.items():
        with pytest.raises(selvage.InputError, match=message):
            act()
    assert cloth.frame == 1
    assert_array_equal(cloth.positions, before)


def test_a_bad_file_is_named_with_the_cause(tmp_path):
    with pytest.raises(selvage.InputError, match=r"none\.safetensors: there is no such") as caught:
        selvage.LearnedCloth.load(tmp_path / "none.safetensors")
    assert "ENOENT" in str(caught.value.__cause__)
    (tmp_path / "cut.safetensors").write_bytes(PLAIN.read_bytes()[:-100])
    with pytest.raises(selvage.InputError, match=r"cut\.safetensors: "):
        selvage.LearnedCloth.load(tmp_path / "cut.safetensors")
    (tmp_path / "scene.json").write_text(json.dumps({**SHEET, "frameRate": -1}))
    with pytest.raises(selvage.InputError, match=r"scene\.json: frameRate"):
        selvage.Simulator.from_scene(tmp_path / "scene.json")


def test_folds_can_be_left_out():
    whole, smooth = (
        selvage.LearnedCloth.load(FIXTURES / "model-2-auto.safetensors", folds=folds)
        for folds in (None, False)
    )
    batch, poses = whole.batch(1, folds=False), whole.rest_poses()
    for _ in range(20):
        shapes = whole.step(poses), smooth.step(poses), batch.step([poses])[0]
    assert_array_equal(shapes[1], shapes[2])
    assert abs(shapes[0] - shapes[1]).max() > 1e-4
