// One step of a learned cloth as an ONNX model. docs/reference/export.md describes its ports and metadata.
import { InputError } from '../../errors/input-error.ts';
import { OnnxGraph, type Value } from '../../formats/writers/onnx.ts';
import { positionOf } from '../../linalg/vector3.ts';
import { vertexCount } from '../../mesh/triangle-mesh.ts';
import { clampedStepGraph, startingState } from '../../runtime/dynamics/latent-dynamics.ts';
import { GraspTracker } from '../../runtime/grasp-tracker.ts';
import type { Model } from '../../runtime/model.ts';
import { restPoses } from '../../scene/grasps/grasp-poses.ts';
import { isMoving } from '../../scene/obstacles/obstacle.ts';
import { POSE_SIZE } from '../../scene/pose.ts';
import { GraspFrame, heldTargets } from './grasp-frame.ts';
import { inverseAcap } from './inverse-acap.ts';
import { decodeFeatures } from './networks.ts';

/** A protocol buffer holds 2 GiB, and the basis is most of it. */
const MAX_BASIS_BYTES = 1.5 * 2 ** 30;

function rowsOf(values: ArrayLike<number>, width: number): number[][] {
  return Array.from({ length: values.length / width }, (_, row) =>
    Array.from({ length: width }, (_, column) => values[row * width + column]),
  );
}

/** From latent vectors and the held vertices to every vertex, all in the grasps' frame. */
function decodeShape(graph: OnnxGraph, model: Model, latent: Value, held: Value): Value {
  const pins = model.grasps.flatMap(({ vertices }) => vertices);
  const count = vertexCount(model.mesh);
  const features = decodeFeatures(graph, model, latent);
  const targets = graph.transpose(held, [1, 0, 2]);
  let shape: Value;
  if (model.features === 'acap') {
    const rows = inverseAcap(graph, model.mesh, pins, features, graph.reshape(targets, [0, -1]));
    shape = graph.reshape(rows, [0, -1, 3]);
  } else {
    const rows = Array.from({ length: count }, (_, vertex) => vertex);
    pins.forEach((vertex, at) => (rows[vertex] = count + at));
    shape = graph.gather(graph.concat([features, targets], 0), 0, rows);
  }
  return graph.transpose(shape, [1, 0, 2]);
}

export function encodeOnnx(model: Model): Uint8Array {
  if (model.embedding.basis.byteLength > MAX_BASIS_BYTES) {
    throw new InputError('This model is too large for ONNX, whose files hold at most 2 GiB.');
  }
  if (model.anchor !== undefined || model.obstacles.some(isMoving)) {
    throw new InputError(
      'ONNX cannot carry grasps that let go, or obstacles that move. Use .safetensors or .html.',
    );
  }
  const { mesh, grasps, restLatent } = model;
  const { landmarks, restOffsets } = new GraspTracker(model, model.frame);
  const pins = grasps.flatMap(({ vertices }) => vertices);
  const restMarks = landmarks.flatMap((held) => positionOf(mesh.positions, pins[held]));
  const atRest = startingState(model.dynamics, restLatent, restLatent);
  // The state: that of the dynamics, the landmarks in the world, and their last move.
  const start = [[...atRest.latents], [...atRest.memory], restMarks, restMarks.map(() => 0)];
  const stateShape = ['batch', start.flat().length];

  const graph = new OnnxGraph();
  const state = graph.input('state', stateShape);
  const poses = graph.input('poses', ['batch', grasps.length, POSE_SIZE]);
  let end = 0;
  const [latents, memory, lastMarks, lastMove] = start.map(({ length }) =>
    graph.slice(state, 1, end, (end += length)),
  );
  const flat = (value: Value): Value => graph.reshape(value, [0, -1]);
  const targets = heldTargets(graph, model, poses);
  const frame = new GraspFrame(graph, targets, restOffsets, model.frame === 'grasps');
  const held = frame.fromWorld(targets);
  const marks = flat(graph.gather(targets, 1, landmarks));
  const move = graph.subtract(marks, lastMarks);
  const motion = graph.concat([move, graph.subtract(move, lastMove)], 1);
  const controls = [
    graph.gather(held, 1, landmarks),
    frame.turn(graph.reshape(motion, [0, -1, 3]), -1),
    frame.heading,
    frame.origin,
  ];
  const next = clampedStepGraph(model.dynamics, graph, { latents, memory }, controls.map(flat));
  const positions = frame.toWorld(decodeShape(graph, model, next.latents, held));
  graph.output('next_state', stateShape, graph.concat([next.latents, next.memory, marks, move], 1));
  graph.output('positions', ['batch', vertexCount(mesh), 3], positions);

  const metadata = Object.entries({
    start_state: start.flat(),
    rest_poses: rowsOf(restPoses(model), POSE_SIZE),
    rest_positions: rowsOf(mesh.positions, 3),
    start_positions: rowsOf(model.startShape ?? mesh.positions, 3),
    faces: rowsOf(mesh.triangles, 3),
    grasps,
    frame_rate: model.frameRate,
    units: { length: 'm', time: 's', up: 'z' },
    material: model.material ?? null,
    integrator: model.material ? (model.integrator ?? 'euler') : 'unknown',
    contact:
      model.obstacles.length > 0 ? 'not resolved: vertices may lie inside obstacles' : 'none',
  }).map(([key, value]) => [key, JSON.stringify(value)]);
  return graph.encode('cloth_step', Object.fromEntries(metadata));
}
