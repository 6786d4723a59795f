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
    uvs = UsdGeom.PrimvarsAPI(mesh).GetPrimvar("st")
    return {
        "positions": [np.array(points.Get(time)) for time in points.GetTimeSamples()],
        "corners": np.array(mesh.GetFaceVertexIndicesAttr().Get()),
        "uvs": np.array(uvs.Get() if uvs else []),
        "scale": UsdGeom.GetStageMetersPerUnit(stage),
        "up": UsdGeom.GetStageUpAxis(stage),
        "obstacles": [
            {
                "description": json.loads(prim.GetAttribute("selvage:obstacle").Get()),
                "last": np.array(UsdGeom.Xform(prim).GetLocalTransformation(stage.GetEndTimeCode())),
            }
            for prim in stage.Traverse()
            if prim.IsA(UsdGeom.Xform)
        ],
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
    """Plays the inputs of a JSON file, which has each as [frame, batch, ...] by its name."""
    import onnx
    import onnxruntime

    onnx.checker.check_model(path, full_check=True)
    session = onnxruntime.InferenceSession(path)
    start = json.loads(session.get_modelmeta().custom_metadata_map["start_state"])
    motion = {key: np.float32(one) for key, one in json.loads(Path(poses_file).read_text()).items()}
    state = np.float32([start] * motion["poses"].shape[1])
    frames = []
    for frame in range(len(motion["poses"])):
        inputs = {key: values[frame] for key, values in motion.items()}
        inputs = {key: values for key, values in inputs.items() if values.size > 0}
        state, positions = session.run(None, {"state": state, **inputs})
        frames.append(positions.ravel())
    return frames


reader = globals()["read_" + Path(sys.argv[1]).suffix[1:]]
print(json.dumps(reader(*sys.argv[1:]), default=lambda array: array.tolist()))
