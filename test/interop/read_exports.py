"""Reads an export with its format's usual library, and prints what it holds as JSON."""

import json
import struct
import sys
from pathlib import Path

import numpy as np


def read_npy(path):
    return {"positions": np.load(path)}


def read_npz(path):
    return dict(np.load(path, allow_pickle=False))


def read_safetensors(path):
    from safetensors import safe_open

    with safe_open(path, framework="numpy") as file:
        return {name: file.get_tensor(name) for name in file.keys()} | file.metadata()


def read_usda(path):
    from pxr import Usd, UsdGeom

    stage = Usd.Stage.Open(path)
    mesh = UsdGeom.Mesh(stage.GetDefaultPrim())
    points = mesh.GetPointsAttr()
    return {
        "positions": [np.array(points.Get(time)) for time in points.GetTimeSamples()],
        "corners": np.array(mesh.GetFaceVertexIndicesAttr().Get()),
        "uvs": np.array(UsdGeom.PrimvarsAPI(mesh).GetPrimvar("st").Get()),
        "scale": UsdGeom.GetStageMetersPerUnit(stage),
        "up": UsdGeom.GetStageUpAxis(stage),
        "frame_rate": stage.GetTimeCodesPerSecond(),
    }


def read_tfrecord(path):
    from tfrecord.reader import tfrecord_loader
    from tfrecord.writer import TFRecordWriter

    # This reader skips the checksums, which TensorFlow's does not.
    data = Path(path).read_bytes()
    while data:
        (length,) = struct.unpack_from("<Q", data)
        assert data[8:12] == TFRecordWriter.masked_crc(data[:8])
        assert data[12 + length : 16 + length] == TFRecordWriter.masked_crc(data[12 : 12 + length])
        data = data[16 + length :]
    meta = json.loads(Path(path).with_name("meta.json").read_text())
    return [
        {
            name: np.frombuffer(bytes(record[name]), field["dtype"]).reshape(field["shape"])
            for name, field in meta["features"].items()
        }
        for record in tfrecord_loader(path, None)
    ]


def read_onnx(path, poses_file):
    """Plays poses of shape [frame, batch, grasp, 7]."""
    import onnx
    import onnxruntime

    onnx.checker.check_model(path, full_check=True)
    session = onnxruntime.InferenceSession(path)
    start = json.loads(session.get_modelmeta().custom_metadata_map["start_state"])
    motion = np.float32(json.loads(Path(poses_file).read_text()))
    state = np.float32([start] * motion.shape[1])
    frames = []
    for poses in motion:
        state, positions = session.run(None, {"state": state, "poses": poses})
        frames.append(positions.ravel())
    return frames


reader = globals()["read_" + Path(sys.argv[1]).suffix[1:]]
print(json.dumps(reader(*sys.argv[1:]), default=lambda array: array.tolist()))
