// `HeldVertices` and `GraspTracker`, in ONNX operators. Points are [batch, point, 3].
import type { OnnxGraph, Value } from '../../formats/writers/onnx.ts';
import { positionOf, subtract } from '../../linalg/vector3.ts';
import type { Model } from '../../runtime/model.ts';
import { graspCenter } from '../../scene/grasps/grasp-poses.ts';
import { rotate, swizzle } from './vectors.ts';

/** [held, 3]: each grasp's vertices from its centre, in the rest shape. */
export function restArms({ mesh, grasps }: Model): number[] {
  return grasps.flatMap((grasp) => {
    const center = graspCenter(mesh.positions, grasp);
    return grasp.vertices.flatMap((vertex) => subtract(positionOf(mesh.positions, vertex), center));
  });
}

/** For each held vertex, the frame of its grasp. */
export class HeldFrames {
  private readonly graph: OnnxGraph;
  private readonly poses: Value;

  /** @param poses [batch, held, 7] */
  constructor(graph: OnnxGraph, poses: Value) {
    this.graph = graph;
    this.poses = poses;
  }

  toWorld(arms: Value): Value {
    return this.graph.add(this.graph.slice(this.poses, 2, 0, 3), this.turn(arms, 1));
  }

  fromWorld(points: Value): Value {
    return this.turn(this.graph.subtract(points, this.graph.slice(this.poses, 2, 0, 3)), -1);
  }

  private turn(vectors: Value, sense: 1 | -1): Value {
    const { graph, poses } = this;
    const first = graph.multiply(graph.floats([2 * sense]), graph.slice(poses, 2, 6, 7));
    return rotate(graph, vectors, graph.slice(poses, 2, 3, 6), first, graph.floats([2]));
  }
}

/** The frame that shares the held vertices' centre and yaw, or else the world's own. */
export class GraspFrame {
  /** [batch, 1, 2]: the yaw's cosine and sine. */
  readonly heading: Value;
  /** [batch, 1, 3] */
  readonly origin: Value;
  private readonly graph: OnnxGraph;

  constructor(graph: OnnxGraph, targets: Value, restOffsets: Float64Array, follows: boolean) {
    this.graph = graph;
    const share = graph.floats([follows ? 3 / restOffsets.length : 0]);
    this.origin = graph.multiply(graph.sum(targets, 1), share);
    const fit = Array.from(restOffsets, (offset, at) => {
      if (!follows || at % 3 === 2) return [0, 0];
      return [offset, at % 3 === 0 ? -restOffsets[at + 1] : restOffsets[at - 1]];
    });
    const centered = graph.reshape(graph.subtract(targets, this.origin), [0, 1, -1]);
    const direction = graph.times(centered, fit);
    const size = graph.node('Sqrt', [graph.sum(graph.multiply(direction, direction), 2)]);
    this.heading = graph.node('Where', [
      graph.node('Greater', [size, graph.floats([0])]),
      graph.node('Div', [direction, size]),
      graph.floats([1, 0]),
    ]);
  }

  /** A sense of 1 turns from this frame's axes to the world's, and −1 back. */
  turn(vectors: Value, sense: 1 | -1): Value {
    const { graph, heading } = this;
    const along = graph.add(swizzle(graph, heading, 2, [0, 0, -1]), graph.floats([0, 0, 1]));
    const across = graph.multiply(graph.slice(heading, 2, 1, 2), graph.floats([-sense, sense, 0]));
    const swapped = swizzle(graph, vectors, 3, [1, 0, 2]);
    return graph.add(graph.multiply(vectors, along), graph.multiply(swapped, across));
  }

  fromWorld(points: Value): Value {
    return this.turn(this.graph.subtract(points, this.origin), -1);
  }

  toWorld(points: Value): Value {
    return this.graph.add(this.turn(points, 1), this.origin);
  }
}
