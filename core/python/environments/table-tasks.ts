// Fold and fling, on the scenes of those examples. Two grippers move as one, and let go once.
import { exampleScene } from '../../examples/examples.ts';
import { length, positionOf, subtract } from '../../linalg/vector3.ts';
import { coveredArea } from '../../metrics/coverage.ts';
import type { Cloth } from '../../scene/cloth.ts';
import { posesAt, restPoses } from '../../scene/grasps/grasp-poses.ts';
import { closedAt } from '../../scene/grasps/grips.ts';
import { sampleMotion } from '../../scene/motions/sample.ts';
import { POSE_SIZE } from '../../scene/pose.ts';
import { resolveCloth } from '../../scene/resolve.ts';
import { parseScene } from '../../scene/schema.ts';
import type { EnvironmentTask } from './environment.ts';

/** m, from the grippers' rest. It keeps them over the table. */
const [LEAST_OFFSET, MOST_OFFSET] = [
  [-0.3, -0.4, 0],
  [0.3, 1.3, 1],
];
/** The grippers open this long before the end at the latest, so that the cloth is judged as it lies. */
const FALLING_SECONDS = 0.75;
/** The last part of an action lets go when it is above this. */
const LETTING_GO = 0.5;

interface TableRules {
  /** So much of the example's motion is played before an episode begins. */
  readonly leadInSeconds: number;
  /** m/s, along each axis. */
  readonly speedLimit: number;
  readonly measureName: string;
  /** 1 is a perfect result. */
  measureOn(cloth: Cloth): (shape: Float32Array) => number;
}

const RULES = {
  fold: { leadInSeconds: 0, speedLimit: 1, measureName: 'folded', measureOn: foldedShare },
  // It begins with the sheet lifted clear of the table, as in Ha and Song's FlingBot (2021).
  fling: { leadInSeconds: 2.1, speedLimit: 2.5, measureName: 'coverage', measureOn: coverage },
} satisfies Record<string, TableRules>;

/** How much of the way the vertices have come, from lying flat to the near half lying on the far half. */
function foldedShare({ mesh: { positions } }: Cloth): (shape: ArrayLike<number>) => number {
  const farEdge = positions[positions.length - 2];
  const goal = positions.map((part, at) => (at % 3 === 1 ? Math.max(part, farEdge - part) : part));
  const distance = (shape: ArrayLike<number>): number => {
    let sum = 0;
    for (let vertex = 0; 3 * vertex < goal.length; vertex++)
      sum += length(subtract(positionOf(shape, vertex), positionOf(goal, vertex)));
    return sum;
  };
  const flat = distance(positions);
  return (shape) => 1 - distance(shape) / flat;
}

function coverage({ mesh: { positions, triangles } }: Cloth): (shape: Float32Array) => number {
  const cell = positions[positions.length - 2] / 64;
  const flat = coveredArea(positions, triangles, cell);
  return (shape) => coveredArea(shape, triangles, cell) / flat;
}

export function tableTask(name: keyof typeof RULES, resolution: number): EnvironmentTask {
  const { leadInSeconds, speedLimit, measureName, measureOn } = RULES[name];
  const example = exampleScene(name);
  const [sequence] = example.sequences;
  const scene = parseScene({
    ...example,
    mesh: { ...example.mesh, resolution },
    grasps: example.grasps.map((grasp, at) => ({ ...grasp, vertices: [at * (resolution - 1)] })),
    sequences: [{ ...sequence, motion: { ...sequence.motion, variation: 0 } }],
  });
  const cloth = resolveCloth(scene, () => new Uint8Array());
  const script = sampleMotion(scene.sequences[0], cloth);
  const rest = restPoses(cloth);
  const first = Math.round(leadInSeconds * cloth.frameRate);
  const frames = script.frameCount - 1 - first;
  const lastHeld = frames - Math.round(FALLING_SECONDS * cloth.frameRate);
  const fullMove = speedLimit / cloth.frameRate;
  const measureOf = measureOn(cloth);
  const scriptedOffset = (frame: number): number[] =>
    subtract(positionOf(posesAt(script, first + frame), 0), positionOf(rest, 0));

  return {
    scene,
    cloth,
    leadIn: Array.from({ length: first }, (_, at) => posesAt(script, at + 1)),
    letsGo: true,
    actionSize: 4,
    frames,
    terminates: true,
    measureName,
    begin(_seed, shape) {
      let offset = scriptedOffset(0);
      let isHolding = true;
      let last = measureOf(shape);
      return {
        act(action, frame, poses, closed) {
          isHolding &&= action[3] <= LETTING_GO && frame < lastHeld;
          if (isHolding) {
            offset = offset.map((part, at) =>
              Math.min(Math.max(part + fullMove * action[at], LEAST_OFFSET[at]), MOST_OFFSET[at]),
            );
          }
          poses.set(rest.map((part, at) => part + (offset[at % POSE_SIZE] ?? 0)));
          closed.fill(Number(isHolding));
        },
        score(now) {
          const measure = measureOf(now);
          const reward = measure - last;
          last = measure;
          return { reward, measure };
        },
        observe: (frame) => ({
          grippers: offset,
          holding: [Number(isHolding)],
          time: [frame / frames],
        }),
        scriptedAction: (frame) => [
          ...scriptedOffset(frame + 1).map((part, at) =>
            Math.min(Math.max((part - offset[at]) / fullMove, -1), 1),
          ),
          closedAt(script, first + frame + 1)?.[0] === 0 ? 1 : 0,
        ],
      };
    },
  };
}
