// Programs that play an exported model, for a user to copy. The tests run them.
import { safeFileName } from './file-name.ts';

/** The name of the model's download, as a string literal of either language. */
function fileLiteral(model: string, extension: string): string {
  return JSON.stringify(safeFileName(model) + extension);
}

export function onnxSnippet(model: string, canLetGo: boolean = false): string {
  const [closed, input] = canLetGo
    ? ['closed = np.ones(poses.shape[:2], np.float32)  # 0 lets go.\n', ', "closed": closed']
    : ['', ''];
  return `# pip install numpy onnxruntime
import json
import numpy as np
import onnxruntime

session = onnxruntime.InferenceSession(${fileLiteral(model, '.onnx')})
meta = session.get_modelmeta().custom_metadata_map
state = np.float32([json.loads(meta["start_state"])])
poses = np.float32([json.loads(meta["rest_poses"])])
${closed}for frame in range(60):
    poses[0, 0, 2] += 0.001  # Lift the first grasp.
    state, positions = session.run(None, {"state": state, "poses": poses${input}})
print(positions[0, -1].tolist())  # The last vertex, in metres.
`;
}

export function pythonSnippet(model: string): string {
  return `# pip install resources/python, in a built checkout of Selvage
import selvage

cloth = selvage.LearnedCloth.load(${fileLiteral(model, '.safetensors')})
poses = cloth.rest_poses()
for frame in range(60):
    poses[0, 2] += 0.001  # Lift the first grasp.
    positions = cloth.step(poses)
print(positions[-1].tolist())  # The last vertex, in metres.
`;
}

export function javascriptSnippet(model: string): string {
  return `import { readFileSync } from 'node:fs';
import { LearnedCloth } from 'selvage/runtime';

const cloth = LearnedCloth.load(readFileSync(${fileLiteral(model, '.safetensors')}));
const poses = cloth.restPoses();
for (let frame = 0; frame < 60; frame++) {
  poses[2] += 0.001; // Lift the first grasp.
  cloth.step(poses);
}
console.log([...cloth.positions.slice(-3)]); // The last vertex, in metres.
`;
}
