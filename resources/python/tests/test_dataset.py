import multiprocessing
import shutil

import numpy as np
import pytest
from conftest import run_selvage
from numpy.testing import assert_array_equal

import selvage


def assert_same_items(dataset, expected):
    assert len(dataset) == len(expected)
    for index in (0, 17, -1):
        np.testing.assert_equal(dataset[index], expected[index])


def test_items_are_windows_that_stay_within_a_sequence(work):
    dataset = selvage.Dataset(work / "dataset", role="train", window=3, stride=2)
    assert [(one.name, one.frame_count) for one in dataset.sequences] == [("a", 40), ("b", 40)]
    places = [(item["sequence"], item["frame"]) for item in dataset]
    assert places == [(sequence, frame) for sequence in (0, 1) for frame in range(0, 38, 2)]
    assert {"positions", "grasp_poses", "grasp_closed", "obstacle_poses"} <= set(dataset.arrays)
    with np.load(work / "dataset" / "b.npz") as expected:
        for key in dataset.arrays:
            assert_array_equal(dataset[-1][key], expected[key][36:39], strict=True)
        np.testing.assert_equal(dict(dataset.sequences[1]), dict(expected))
        assert_array_equal(dataset.faces, expected["faces"])
    assert (dataset.frame_rate, dataset.rest_positions.shape) == (60, (25, 3))


def test_point_clouds_lie_beside_the_true_mesh(work):
    item = selvage.Dataset(work / "dataset", arrays=["positions", "point_clouds"])[10]
    assert item["point_clouds"].shape == (1, 1, 500, 3)
    [[points]], [vertices] = item["point_clouds"], item["positions"]
    nearest = np.linalg.norm(points[:, None] - vertices, axis=2).min(axis=1)
    # The vertices are 0.1 m apart.
    assert nearest.max() < 0.085


def test_a_zip_and_files_that_were_packed_again_give_the_same(work, tmp_path):
    expected = selvage.Dataset(work / "dataset", window=2)
    run_selvage(work, "export", "cloth.selvage", "--all", "--out", tmp_path / "own.zip")
    assert_same_items(selvage.Dataset(tmp_path / "own.zip", window=2), expected)
    (tmp_path / "again").mkdir()
    for file in (work / "dataset").iterdir():
        with np.load(file) as arrays:
            np.savez_compressed(tmp_path / "again" / file.name, **arrays)
    (tmp_path / "again" / "._a.npz").write_bytes(b"Finder")
    assert_same_items(selvage.Dataset(tmp_path / "again", window=2), expected)
    packed = shutil.make_archive(tmp_path / "packed", "zip", work, "dataset")
    assert_same_items(selvage.Dataset(packed, window=2), expected)


def test_another_process_reads_the_same(work):
    dataset = selvage.Dataset(work / "dataset")
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        np.testing.assert_equal(pool.apply(dataset.__getitem__, [50]), dataset[50])


@pytest.mark.parametrize("start", ["fork", "spawn"])
@pytest.mark.filterwarnings("ignore")
def test_a_data_loader_with_workers(work, start):
    data = pytest.importorskip("torch.utils.data", reason="PyTorch is not installed.")
    dataset = selvage.Dataset(work / "dataset", window=3)
    loader = data.DataLoader(
        dataset, batch_size=16, shuffle=True, num_workers=2, multiprocessing_context=start
    )
    seen = set()
    for batch in loader:
        for row, place in enumerate(zip(batch["sequence"], batch["frame"], strict=True)):
            index = int(38 * place[0] + place[1])
            seen.add(index)
            for key in dataset.arrays:
                assert_array_equal(batch[key][row].numpy(), dataset[index][key])
    assert len(seen) == len(dataset) == 3 * 38


def test_what_is_wrong_is_said(work, tmp_path):
    def refused(message, path, **options):
        with pytest.raises(selvage.InputError, match=message):
            selvage.Dataset(path, **options)

    refused("no such file", tmp_path / "none")
    refused("no .npz file in it", tmp_path)
    refused("a folder, a .zip or an .npz", work / "scene.json")
    refused('role "test"', work / "dataset" / "a.npz", role="test")
    refused("as long as the window", work / "dataset", window=41)
    refused("at least 1", work / "dataset", stride=0)
    refused('cannot have "faces"', work / "dataset", arrays=["faces"])
    np.savez(tmp_path / "other.npz", positions=np.zeros(3))
    refused('no array "name"', tmp_path / "other.npz")
    file = shutil.copy(work / "dataset" / "a.npz", tmp_path / "a.npz")
    dataset = selvage.Dataset(file)
    file.write_bytes(file.read_bytes()[:5000])
    refused("cannot be read", file)
    with pytest.raises(selvage.InputError, match="has changed"):
        dataset[0]
