// The grasps' part in one step, in ONNX operators. Points are [batch, point, 3].
import type { OnnxGraph, Value } from '../../formats/writers/onnx.ts';
import { positionOf } from '../../linalg/vector3.ts';
import { GraspTracker } from '../../runtime/grasp-tracker.ts';
import type { Model } from '../../runtime/model.ts';
import { POSE_SIZE } from '../../scene/pose.ts';
import { decodeFreeShape, decodeShape, withPins } from './decode-frame.ts';
import { GraspFrame, HeldFrames, restArms } from './grasp-frame.ts';
import type { StepState } from './step-state.ts';

export interface Grasping {
  /** As `ControlTracker` gives them, up to the obstacles. */
  readonly controls: readonly Value[];
  /** From latent vectors to the cloth in the world, held by the closed grasps. */
  decode(latents: Value): Value;
  /** Puts the held vertices back where the grasps have them. */
  hold(shape: Value): Value;
  /** Takes note of the finished frame. */
  finish?(positions: Value): void;
}

/** A cloth that only obstacles carry. Its graph has no port for grasps. */
function withoutGrasps(graph: OnnxGraph, model: Model, anchor: number, latents: Value): Grasping {
  const zeros = graph.multiply(graph.slice(latents, 1, 0, 1), graph.floats([0]));
  return {
    controls: [graph.add(zeros, graph.floats(new GraspTracker(model, 'world').controls))],
    decode: (next) => decodeFreeShape(graph, model, anchor, next),
    hold: (shape) => shape,
  };
}

/** Adds the grasps' ports and their parts of the state. */
export function grasping(
  graph: OnnxGraph,
  model: Model,
  state: StepState,
  latents: Value,
): Grasping {
  const { mesh, grasps, anchor } = model;
  if (grasps.length === 0 && anchor !== undefined)
    return withoutGrasps(graph, model, anchor, latents);
  const { landmarks, restOffsets } = new GraspTracker(model, model.frame);
  const pins = grasps.flatMap(({ vertices }) => vertices);
  const graspOfPin = grasps.flatMap(({ vertices }, at) => vertices.map(() => at));
  const points = (value: Value): Value => graph.reshape(value, [0, -1, 3]);

  const poses = graph.input('poses', ['batch', grasps.length, POSE_SIZE]);
  const heldFrames = new HeldFrames(graph, graph.gather(poses, 1, graspOfPin));
  const ownTargets = heldFrames.toWorld(graph.floats(restArms(model), [pins.length, 3]));
  const frame = new GraspFrame(graph, ownTargets, restOffsets, model.frame === 'grasps');
  const local = frame.fromWorld(ownTargets);

  // The state has the landmarks in the world, and their last move.
  const restMarks = landmarks.flatMap((held) => positionOf(mesh.positions, pins[held]));
  const [lastMarks, lastMove] = [restMarks, restMarks.map(() => 0)].map((start) =>
    state.add(start),
  );
  const marks = graph.gather(ownTargets, 1, landmarks);
  const move = graph.subtract(marks, points(lastMarks.value));
  lastMarks.set(marks);
  lastMove.set(move);
  const motion = graph.concat([move, graph.subtract(move, points(lastMove.value))], 1);
  const ofMarks = graph.concat([graph.gather(local, 1, landmarks), frame.turn(motion, -1)], 1);
  if (anchor === undefined) {
    return {
      controls: [ofMarks, frame.heading, frame.origin],
      decode: (next) => frame.toWorld(decodeShape(graph, model, next, pins, local)),
      hold: (shape) => withPins(graph, model, shape, pins, ownTargets),
    };
  }

  const flags = graph.input('closed', ['batch', grasps.length]);
  const closed = graph.cast(graph.cast(flags, 'bool'), 'float');
  const held = graph.reshape(graph.gather(closed, 1, graspOfPin), [0, -1, 1]);
  const isHeld = graph.cast(held, 'bool');
  // Where each grasp has its vertices or, while it is open, where it would take them.
  const arms = state.add(restArms(model));
  const targets = heldFrames.toWorld(points(arms.value));
  const hold = (shape: Value): Value =>
    withPins(graph, model, shape, pins, graph.where(isHeld, targets, graph.gather(shape, 1, pins)));
  const marksHeld = graph.gather(held, 1, [...landmarks, ...landmarks, ...landmarks]);
  return {
    controls: [graph.multiply(ofMarks, marksHeld), frame.heading, frame.origin, closed],
    decode: (next) => hold(decodeFreeShape(graph, model, anchor, next, { pins, targets, held })),
    hold,
    finish(positions) {
      const taken = heldFrames.fromWorld(graph.gather(positions, 1, pins));
      arms.set(graph.where(isHeld, points(arms.value), taken));
    },
  };
}
