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
import { hasSolidMesh, onnxRefusal } from '../model-support.ts';
import { obstacleControls, resolveContact } from './contact.ts';
import { decodeFreeShape, decodeShape, withPins } from './decode-frame.ts';
import { GraspFrame, HeldFrames, restArms } from './grasp-frame.ts';

/** The parts of the port `state`, in their order. */
interface StateParts<Part> {
  readonly latents: Part;
  readonly memory: Part;
  /** The landmarks in the world, and their last move. */
  readonly marks: Part;
  readonly move: Part;
  /** Where grasps can open: where each has its vertices or, while it is open, would take them. */
  readonly arms?: Part;
  /** Where obstacles move. */
  readonly frame?: Part;
}

function rowsOf(values: ArrayLike<number>, width: number): number[][] {
  return Array.from({ length: values.length / width }, (_, row) =>
    Array.from({ length: width }, (_, column) => values[row * width + column]),
  );
}

function startState(model: Model, landmarks: readonly number[]): StateParts<number[]> {
  const { mesh, grasps, dynamics, restLatent, anchor, obstacles } = model;
  const pins = grasps.flatMap(({ vertices }) => vertices);
  const { latents, memory } = startingState(dynamics, restLatent, restLatent);
  const marks = landmarks.flatMap((held) => positionOf(mesh.positions, pins[held]));
  return {
    latents: [...latents],
    memory: [...memory],
    marks,
    move: marks.map(() => 0),
    ...(anchor !== undefined && { arms: restArms(model) }),
    ...(obstacles.some(isMoving) && { frame: [0] }),
  };
}

/** `closed` is given where the model can let go. */
function step(
  graph: OnnxGraph,
  model: Model,
  { landmarks, restOffsets }: GraspTracker,
  { state, poses, closed }: { state: StateParts<Value>; poses: Value; closed?: Value },
): { next: StateParts<Value>; positions: Value } {
  const { grasps, obstacles, anchor } = model;
  const pins = grasps.flatMap(({ vertices }) => vertices);
  const graspOfPin = grasps.flatMap(({ vertices }, at) => vertices.map(() => at));
  const flat = (value: Value): Value => graph.reshape(value, [0, -1]);
  const points = (value: Value): Value => graph.reshape(value, [0, -1, 3]);
  const frame = state.frame && graph.add(state.frame, graph.floats([1]));

  const heldFrames = new HeldFrames(graph, graph.gather(poses, 1, graspOfPin));
  const ownTargets = heldFrames.toWorld(graph.floats(restArms(model), [pins.length, 3]));
  const graspFrame = new GraspFrame(graph, ownTargets, restOffsets, model.frame === 'grasps');
  const local = graspFrame.fromWorld(ownTargets);
  const marks = flat(graph.gather(ownTargets, 1, landmarks));
  const move = graph.subtract(marks, state.marks);
  const motion = points(graph.concat([move, graph.subtract(move, state.move)], 1));
  const ofMarks = graph.concat([graph.gather(local, 1, landmarks), graspFrame.turn(motion, -1)], 1);
  const held = closed && graph.reshape(graph.gather(closed, 1, graspOfPin), [0, -1, 1]);
  const controls = [
    held
      ? graph.multiply(ofMarks, graph.gather(held, 1, [...landmarks, ...landmarks, ...landmarks]))
      : ofMarks,
    graspFrame.heading,
    graspFrame.origin,
    ...(closed ? [closed] : []),
    ...obstacleControls(graph, obstacles, [frame, state.frame]),
  ];
  const dynamics = clampedStepGraph(model.dynamics, graph, state, controls.map(flat));
  const next = { ...state, ...dynamics, marks, move, frame };

  if (anchor === undefined || !held || !state.arms) {
    const shape = graspFrame.toWorld(decodeShape(graph, model, next.latents, pins, local));
    const clear = resolveContact(graph, model, shape, frame);
    const positions = clear === shape ? shape : withPins(graph, model, clear, pins, ownTargets);
    return { next, positions };
  }
  const targets = heldFrames.toWorld(points(state.arms));
  const shape = decodeFreeShape(graph, { ...model, anchor }, next.latents, { pins, targets, held });
  const clear = resolveContact(graph, model, shape, frame);
  const isHeld = graph.cast(held, 'bool');
  const pinned = graph.where(isHeld, targets, graph.gather(clear, 1, pins));
  const arms = graph.where(isHeld, points(state.arms), heldFrames.fromWorld(pinned));
  return {
    next: { ...next, arms: flat(arms) },
    positions: withPins(graph, model, clear, pins, pinned),
  };
}

function describeContact(model: Model): string {
  if (hasSolidMesh(model)) return 'resolved, but vertices may lie inside mesh obstacles';
  return model.obstacles.length > 0 ? 'resolved' : 'none';
}

export function encodeOnnx(model: Model): Uint8Array {
  const refusal = onnxRefusal(model);
  if (refusal) throw new InputError(refusal);
  const { mesh, grasps } = model;
  const tracker = new GraspTracker(model, model.frame);
  const start = startState(model, tracker.landmarks);
  const used = Object.keys(start) as (keyof typeof start)[];
  const startValues = Object.values(start).flat();
  const stateShape = ['batch', startValues.length];

  const graph = new OnnxGraph();
  const whole = graph.input('state', stateShape);
  const poses = graph.input('poses', ['batch', grasps.length, POSE_SIZE]);
  const flags =
    model.anchor === undefined ? undefined : graph.input('closed', ['batch', grasps.length]);
  const closed = flags && graph.cast(graph.cast(flags, 'bool'), 'float');
  let end = 0;
  const state = Object.fromEntries(
    Object.entries(start).map(([key, { length }]) => [
      key,
      graph.slice(whole, 1, end, (end += length)),
    ]),
  ) as unknown as StateParts<Value>;
  const { next, positions } = step(graph, model, tracker, { state, poses, closed });
  graph.output(
    'next_state',
    stateShape,
    graph.concat(
      used.flatMap((key) => next[key] ?? []),
      1,
    ),
  );
  graph.output('positions', ['batch', vertexCount(mesh), 3], positions);

  const metadata = Object.entries({
    start_state: startValues,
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
