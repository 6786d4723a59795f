import { execFileSync } from 'node:child_process';
import path from 'node:path';
import type { TriangleMesh } from '../../core/mesh/triangle-mesh.ts';
import { frameTimes } from './frame-times.ts';
import { figure, milliseconds, print, ratio } from './report.ts';
import { shakeFiles, YARDSTICKS } from './shake.ts';

const SIDE = 33;

interface Run {
  readonly msPerFrame: number;
  readonly meanStrain: number;
}

function peer(name: string): Run {
  const args = [path.join(YARDSTICKS, 'peers.py'), name, `${SIDE}`];
  const output = execFileSync(process.env.PYTHON ?? 'python3', args, { encoding: 'utf8' });
  // Warp prints a greeting first.
  return JSON.parse(output.trim().split('\n').at(-1) as string);
}

/** As peers.py has it: over every edge once, and every frame. */
function meanStrain({ positions, triangles }: TriangleMesh, shapes: Float64Array[]) {
  const edges = new Map<string, number[]>();
  triangles.forEach((vertex, corner) => {
    const ends = [vertex, triangles[corner - (corner % 3) + ((corner + 1) % 3)]].sort();
    edges.set(ends.join(), ends);
  });
  const length = (shape: Float64Array, [a, b]: number[]) =>
    Math.hypot(...[0, 1, 2].map((axis) => shape[3 * a + axis] - shape[3 * b + axis]));
  const strains = shapes.flatMap((shape) =>
    [...edges.values()].map((ends) => Math.abs(length(shape, ends) / length(positions, ends) - 1)),
  );
  return strains.reduce((sum, strain) => sum + strain) / strains.length;
}

function ours(integrator: string): Run {
  const scene = {
    mesh: { kind: 'sheet', resolution: SIDE, size: 1 },
    material: { fabric: 'cotton' },
    integrator,
    grasps: [0, SIDE - 1].map((vertex) => ({ name: `${vertex}`, vertices: [vertex] })),
    sequences: [{ name: 'fall', frames: 61, motion: { kind: 'still' } }],
  };
  // The peers' times leave out compiling, and building their models, too.
  frameTimes(scene, shakeFiles);
  const { mesh, shapes, mean } = frameTimes(scene, shakeFiles, { isPrepared: true });
  return { msPerFrame: mean, meanStrain: meanStrain(mesh, shapes) };
}

const describe = ({ msPerFrame, meanStrain }: Run) =>
  `${milliseconds(msPerFrame)}, strain ${figure(100 * meanStrain)}%`;

export function benchPeers() {
  const mujoco = peer('mujoco');
  const row = (work: string, run: Run, most?: number) =>
    print({
      work: `A falling sheet, ${work}`,
      measured: describe(run),
      baseline: `MuJoCo ${describe(mujoco)}`,
      ...ratio(run.msPerFrame / mujoco.msPerFrame, { most }),
    });
  row('`euler`', ours('euler'), 0.33);
  row('`accurate`', ours('accurate'), 0.66);
  row('Newton on the processor', peer('newton'));
}
