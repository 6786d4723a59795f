// `ContactResolver` and the obstacles' motion, in ONNX operators. Points are [batch, point, 3].
import type { OnnxGraph, Value } from '../../formats/writers/onnx.ts';
import { rotated } from '../../linalg/quaternion.ts';
import { AXES } from '../../linalg/vector3.ts';
import { RESOLVING } from '../../physics/contact-resolver.ts';
import { halfSizes } from '../../physics/contact.ts';
import { isMoving, type Obstacle, obstaclePose } from '../../scene/obstacles/obstacle.ts';
import { POSE_SIZE } from '../../scene/pose.ts';
import { swizzle } from './vectors.ts';

/** Keeps a direction defined where a point lies on a box, or at the centre of a sphere. */
const LEAST_DISTANCE = 1e-12;

/** What `valuesOf` makes of the obstacle's pose in each row's frame, as [batch, ...shape]. */
function atFrames(
  graph: OnnxGraph,
  obstacle: Obstacle,
  frames: Value | undefined,
  shape: readonly number[],
  valuesOf: (pose: readonly number[]) => readonly number[],
): Value {
  const length = obstacle.poses.length / POSE_SIZE;
  const values = Array.from({ length }, (_, frame) => valuesOf(obstaclePose(obstacle, frame)));
  const table = graph.floats(values.flat(), [length, ...shape]);
  if (length === 1 || !frames) return table;
  const rows = graph.node('Min', [graph.reshape(frames, [-1]), graph.floats([length - 1])]);
  return graph.node('Gather', [table, graph.cast(rows, 'int64')]);
}

/** As `ControlTracker` gives them. The frames are this one and the one before, each [batch, 1]. */
export function obstacleControls(
  graph: OnnxGraph,
  obstacles: readonly Obstacle[],
  bothFrames: readonly (Value | undefined)[],
): Value[] {
  return obstacles
    .filter(isMoving)
    .flatMap((obstacle) =>
      bothFrames.map((frames) => atFrames(graph, obstacle, frames, [POSE_SIZE], (pose) => pose)),
    );
}

/** The signed distance and the outward normal of a box that is grown by a radius, in its own frame. */
function roundedBox(graph: OnnxGraph, { shape }: Obstacle, points: Value): [Value, Value] {
  if (shape.kind === 'floor') return [graph.slice(points, 2, 2, 3), graph.floats([0, 0, 1])];
  const zero = graph.floats([0]);
  const [x, y, z, radius] = halfSizes(shape);
  const over = graph.subtract(graph.node('Abs', [points]), graph.floats([x, y, z]));
  const most = graph.node('ReduceMax', [over], { axes: [2] });
  const beyond = graph.node('Relu', [over]);
  const gap = graph.node('Sqrt', [graph.sum(graph.multiply(beyond, beyond), 2)]);
  const away = graph.node('Div', [
    beyond,
    graph.node('Max', [gap, graph.floats([LEAST_DISTANCE])]),
  ]);
  // From within, the way out is through the nearest face. Of equally near ones, z comes before y.
  const nearest = graph.cast(graph.node('GreaterOrEqual', [over, most]), 'float');
  const rivals = graph.add(
    swizzle(graph, nearest, 3, [1, 2, -1]),
    swizzle(graph, nearest, 3, [2, -1, -1]),
  );
  const face = graph.node('Relu', [graph.subtract(nearest, rivals)]);
  const isOutside = graph.node('Greater', [most, zero]);
  const signs = graph.where(
    graph.node('Less', [points, zero]),
    graph.floats([-1]),
    graph.floats([1]),
  );
  return [
    graph.subtract(graph.where(isOutside, gap, most), graph.floats([radius])),
    graph.multiply(graph.where(isOutside, away, face), signs),
  ];
}

/** Gives the move that takes each point straight out of the obstacle, to `thickness` from it. */
function pusherOf(
  graph: OnnxGraph,
  obstacle: Obstacle,
  thickness: number,
  frames?: Value,
): (points: Value) => Value {
  const centre = atFrames(graph, obstacle, frames, [1, 3], (pose) => pose.slice(0, 3));
  const toWorld = atFrames(graph, obstacle, frames, [3, 3], (pose) =>
    AXES.flatMap(({ direction }) => rotated(pose.slice(3), [...direction])),
  );
  const toLocal = graph.transpose(toWorld, [0, 2, 1]);
  return (points) => {
    const local = graph.matMul(graph.subtract(points, centre), toLocal);
    const [distance, normal] = roundedBox(graph, obstacle, local);
    const depth = graph.node('Relu', [graph.subtract(graph.floats([thickness]), distance)]);
    return graph.matMul(graph.multiply(depth, normal), toWorld);
  };
}

/** Moves the points out of all the obstacles but meshes. `frames` is [batch, 1], where any moves. */
export function resolveContact(
  graph: OnnxGraph,
  { obstacles, thickness }: { obstacles: readonly Obstacle[]; thickness: number },
  points: Value,
  frames?: Value,
): Value {
  const pushers = obstacles
    .filter(({ shape }) => shape.kind !== 'mesh')
    .map((obstacle) => pusherOf(graph, obstacle, thickness, frames));
  if (pushers.length === 0) return points;
  if (pushers.length === 1) return graph.add(points, pushers[0](points));
  const { mostPasses, passesBeforeLifting, firstLift, liftGrowth, settled } = RESOLVING;
  const lifts = Array.from({ length: mostPasses }, (_, pass) =>
    pass < passesBeforeLifting
      ? [0, 0, 0]
      : [0, 0, firstLift * liftGrowth ** (pass - passesBeforeLifting)],
  );
  return graph.loop(mostPasses, points, (pass, start) => {
    let moved = start;
    const sizes = pushers.map((pushOut) => {
      const move = pushOut(moved);
      moved = graph.add(moved, move);
      return graph.node('Abs', [move]);
    });
    const furthest = graph.node('ReduceMax', [graph.node('Max', sizes)], { axes: [2] });
    const isPushed = (size: Value): Value =>
      graph.node('Greater', [size, graph.floats([settled], [])]);
    const lift = graph.node('Gather', [graph.floats(lifts.flat(), [mostPasses, 3]), pass]);
    return {
      next: graph.add(moved, graph.multiply(graph.cast(isPushed(furthest), 'float'), lift)),
      goesOn: isPushed(graph.node('ReduceMax', [furthest], { keepdims: 0 })),
    };
  });
}
