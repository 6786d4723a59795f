// What can be exported. This file imports nothing, so that a page can list it cheaply.

export interface ExportFormat {
  readonly id: string;
  readonly name: string;
  readonly extension: string;
  readonly purpose: string;
  /** It takes several files, so a download comes as a .zip. */
  readonly severalFiles?: boolean;
}

function format<Id extends string>(
  id: Id,
  name: string,
  purpose: string,
  more: Partial<Omit<ExportFormat, 'id'>> = {},
): ExportFormat & { readonly id: Id } {
  return { id, name, extension: `.${id}`, purpose, ...more };
}

export const SEQUENCE_FORMATS = [
  format('npy', 'NumPy array', 'Positions alone, as float32 [frame, vertex, 3].'),
  format('npz', 'NumPy archive', 'Positions with faces, grasps, times and material, for training.'),
  format('obj', 'Numbered OBJ', 'A mesh for each frame, which nearly any tool opens.', {
    severalFiles: true,
  }),
  format('pc2', 'PC2 point cache', 'Moves your own mesh in Blender or 3ds Max.'),
  format('mdd', 'MDD point cache', 'Moves your own mesh in Blender, Houdini or LightWave.'),
  format('glb', 'Animated glTF', 'Mesh and animation in one file, for Blender and the web.'),
  format('usda', 'Animated USD', 'Mesh and animation in one file, for USD pipelines.'),
  format(
    'tfrecord',
    'MeshGraphNets',
    'TFRecord trajectories with meta.json, to train graph networks.',
    { severalFiles: true },
  ),
] as const;

export const MODEL_FORMATS = [
  format('safetensors', 'Selvage model', 'The weights and the mesh, for Python, Node or a page.'),
  format('onnx', 'ONNX', 'A whole step as one graph, for Python, C++ and other ONNX runtimes.'),
  format('html', 'Web page', 'One offline file in which anyone can drag the learned cloth.'),
] as const;

export const TABLES = [
  format('losses', 'Loss curves', 'Each loss at each logged step of training.', {
    extension: '.csv',
  }),
  format('metrics', 'Metrics', 'The scores of the last evaluation.', { extension: '.csv' }),
  format('errors', 'Error over time', 'The error at each frame of whole rollouts.', {
    extension: '.csv',
  }),
] as const;

export type SequenceFormat = (typeof SEQUENCE_FORMATS)[number]['id'];
export type ModelFormat = (typeof MODEL_FORMATS)[number]['id'];
export type TableName = (typeof TABLES)[number]['id'];

export function idsOf<Id extends string>(formats: readonly { readonly id: Id }[]): Id[] {
  return formats.map(({ id }) => id);
}
