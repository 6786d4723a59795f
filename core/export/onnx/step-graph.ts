// One step of a learned cloth as an ONNX model. docs/reference/export.md describes its ports and metadata.
import { InputError } from '../../errors/input-error.ts';
import { OnnxGraph, type Value } from '../../formats/writers/onnx.ts';
import { vertexCount } from '../../mesh/triangle-mesh.ts';
import { clampedStepGraph, startingState } from '../../runtime/dynamics/latent-dynamics.ts';
import type { Model } from '../../runtime/model.ts';
import { restPoses } from '../../scene/grasps/grasp-poses.ts';
import { isMoving } from '../../scene/obstacles/obstacle.ts';
import { POSE_SIZE } from '../../scene/pose.ts';
import { hasSolidMesh, onnxRefusal } from '../model-support.ts';
import { obstacleControls, resolveContact } from './contact.ts';
import { restoreFolds } from './folds.ts';
import { grasping } from './grasping.ts';
import { StepState } from './step-state.ts';

function rowsOf(values: ArrayLike<number>, width: number): number[][] {
  return Array.from({ length: values.length / width }, (_, row) =>
    Array.from({ length: width }, (_, column) => values[row * width + column]),
  );
}

/** Returns the positions, [batch, vertex, 3]. */
function step(graph: OnnxGraph, model: Model, state: StepState): Value {
  const { mesh, dynamics, restLatent, obstacles, folds } = model;
  const atRest = startingState(dynamics, restLatent, restLatent);
  const [latents, memory] = [atRest.latents, atRest.memory].map((start) => state.add(start));
  const grasps = grasping(graph, model, state, latents.value);
  const lastFrame = obstacles.some(isMoving) ? state.add([0]) : undefined;
  const frame = lastFrame && graph.add(lastFrame.value, graph.floats([1]));
  if (frame) lastFrame.set(frame);

  const controls = [
    ...grasps.controls,
    ...obstacleControls(graph, obstacles, [frame, lastFrame?.value]),
  ];
  const next = clampedStepGraph(
    dynamics,
    graph,
    { latents: latents.value, memory: memory.value },
    controls.map((one) => graph.reshape(one, [0, -1])),
  );
  latents.set(next.latents);
  memory.set(next.memory);

  const decoded = grasps.decode(next.latents);
  const correction = folds && state.add(new Float32Array(mesh.positions.length));
  const shape =
    folds && correction
      ? restoreFolds(graph, model, folds, decoded, graph.reshape(correction.value, [0, -1, 3]))
      : decoded;
  const clear = resolveContact(graph, model, shape, frame);
  const positions = clear === shape ? shape : grasps.hold(clear);
  correction?.set(graph.subtract(positions, decoded));
  grasps.finish?.(positions);
  return positions;
}

function describeContact(model: Model): string {
  if (hasSolidMesh(model)) return 'resolved, but vertices may lie inside mesh obstacles';
  return model.obstacles.length > 0 ? 'resolved' : 'none';
}

export function encodeOnnx(model: Model): Uint8Array {
  const refusal = onnxRefusal(model);
  if (refusal) throw new InputError(refusal);
  const { mesh, grasps } = model;
  const graph = new OnnxGraph();
  const state = new StepState(graph);
  const positions = step(graph, model, state);
  state.addPorts();
  graph.output('positions', ['batch', vertexCount(mesh), 3], positions);

  const metadata = Object.entries({
    start_state: state.start,
    rest_poses: rowsOf(restPoses(model), POSE_SIZE),
    rest_positions: rowsOf(mesh.positions, 3),
    start_positions: rowsOf(model.startShape ?? mesh.positions, 3),
    faces: rowsOf(mesh.triangles, 3),
    grasps,
    frame_rate: model.frameRate,
    units: { length: 'm', time: 's', up: 'z' },
    material: model.material ?? null,
    integrator: model.material ? (model.integrator ?? 'euler') : 'unknown',
    contact: describeContact(model),
  }).map(([key, value]) => [key, JSON.stringify(value)]);
  return graph.encode('cloth_step', Object.fromEntries(metadata));
}
