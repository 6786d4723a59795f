// Programs that play an exported model, for a user to copy. The tests run them.
import { safeFileName } from './file-name.ts';
import type { ModelSupport } from './model-support.ts';

type Grasps = Pick<ModelSupport, 'hasGrasps' | 'canLetGo'>;

const ALWAYS_HELD: Grasps = { hasGrasps: true, canLetGo: false };

const when = (condition: boolean, code: string): string => (condition ? code : '');

/** The name of the model's download, as a string literal of either language. */
function fileLiteral(model: string, extension: string): string {
  return JSON.stringify(safeFileName(model) + extension);
}

export function onnxSnippet(model: string, { hasGrasps, canLetGo }: Grasps = ALWAYS_HELD): string {
  const poses = when(hasGrasps, 'poses = np.float32([json.loads(meta["rest_poses"])])\n');
  const closed = when(canLetGo, 'closed = np.ones(poses.shape[:2], np.float32)  # 0 lets go.\n');
  const lift = when(hasGrasps, '    poses[0, 0, 2] += 0.001  # Lift the first grasp.\n');
  const inputs = when(hasGrasps, ', "poses": poses') + when(canLetGo, ', "closed": closed');
  return `# pip install numpy onnxruntime
import json
import numpy as np
import onnxruntime

session = onnxruntime.InferenceSession(${fileLiteral(model, '.onnx')})
meta = session.get_modelmeta().custom_metadata_map
state = np.float32([json.loads(meta["start_state"])])
${poses}${closed}for frame in range(60):
${lift}    state, positions = session.run(None, {"state": state${inputs}})
print(positions[0, -1].tolist())  # The last vertex, in metres.
`;
}

export function pythonSnippet(model: string, { hasGrasps }: Grasps = ALWAYS_HELD): string {
  const lift = when(hasGrasps, '    poses[0, 2] += 0.001  # Lift the first grasp.\n');
  return `# pip install resources/python, in a built checkout of Selvage
import selvage

cloth = selvage.LearnedCloth.load(${fileLiteral(model, '.safetensors')})
poses = cloth.rest_poses()
for frame in range(60):
${lift}    positions = cloth.step(poses)
print(positions[-1].tolist())  # The last vertex, in metres.
`;
}

export function javascriptSnippet(model: string, { hasGrasps }: Grasps = ALWAYS_HELD): string {
  const lift = when(hasGrasps, '  poses[2] += 0.001; // Lift the first grasp.\n');
  return `import { readFileSync } from 'node:fs';
import { LearnedCloth } from 'selvage/runtime';

const cloth = LearnedCloth.load(readFileSync(${fileLiteral(model, '.safetensors')}));
const poses = cloth.restPoses();
for (let frame = 0; frame < 60; frame++) {
${lift}  cloth.step(poses);
}
console.log([...cloth.positions.slice(-3)]); // The last vertex, in metres.
`;
}
