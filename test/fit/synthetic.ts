// Observations of a simulated cloth whose material is known, made on a finer mesh than is fitted.
import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { createFromSceneFile } from '../../core/jobs/projects/create.ts';
import { Random } from '../../core/linalg/random.ts';
import { sampleMotion } from '../../core/scene/motions/sample.ts';
import { resolveCloth } from '../../core/scene/resolve.ts';
import { parseScene } from '../../core/scene/schema.ts';
import { simulated } from '../support/small-run.ts';

export interface Setup {
  readonly size: number;
  /** Of the fitted mesh. The observed one has `fineness` times as many each way. */
  readonly cells: number;
  readonly fineness: number;
  readonly held: 'clamp' | 'corners';
  readonly frames: number;
  readonly truth: object;
  readonly start: object;
  readonly outliers?: number;
}

const NOISE = 0.002;
const DELAY = 0.05;

function sceneOf({ size, cells, held, frames }: Setup, fineness: number, material: object) {
  const side = fineness * cells + 1;
  const clamp = [{ name: 'clamp', vertices: [...Array((fineness + 1) * side).keys()] }];
  const corners = [0, side - 1].map((vertex) => ({ name: `corner ${vertex}`, vertices: [vertex] }));
  return {
    mesh: { kind: 'sheet', resolution: side, size },
    material,
    integrator: 'accurate',
    grasps: held === 'clamp' ? clamp : corners,
    sequences: [1, 2, 3].map((seed) => ({
      name: `wave-${seed}`,
      role: seed < 3 ? 'train' : 'test',
      frames,
      motion: { kind: 'random', seed, amplitude: size / 2, period: 1.5, squeeze: 0 },
    })),
  };
}

/** Sixteen markers at about 30 Hz, with 2 mm of noise and a tenth missing. Returns the project's path. */
export function observedProject(folder: string, setup: Setup): string {
  const { cells, fineness, frames, outliers = 0 } = setup;
  const fine = parseScene(sceneOf(setup, fineness, setup.truth));
  const cloth = resolveCloth(fine, () => new Uint8Array());
  const places = (shares: number[]) => shares.map((share) => Math.round(share * cells));
  const markers = places([0.4, 0.6, 0.8, 1]).flatMap((j) =>
    places([0, 0.33, 0.67, 1]).map((i) => ({
      coarse: j * (cells + 1) + i,
      fine: fineness * (j * (fineness * cells + 1) + i),
    })),
  );
  const scene = sceneOf(setup, 1, setup.start);
  const sequences = fine.sequences.map((sequence, at) => {
    const random = new Random(at + 1);
    const shapes = simulated(cloth, sampleMotion(sequence, cloth));
    const rows = [
      ['time', ...markers.flatMap(({ coarse }) => [...'xyz'].map((axis) => `v${coarse}_${axis}`))],
    ];
    for (let frame = 0; frame < frames; frame += 1 + random.integer(3)) {
      const cellsOf = ({ fine: vertex }: (typeof markers)[number]) => {
        if (random.uniform() < 0.1) return ['', '', ''];
        const spread = frame > 0 && random.uniform() < outliers ? 0.2 : NOISE;
        const first = frame * cloth.mesh.positions.length + 3 * vertex;
        return Array.from(shapes.subarray(first, first + 3), (value) =>
          (value + spread * random.normal()).toFixed(5),
        );
      };
      rows.push([(frame / 60 + DELAY).toFixed(5), ...markers.flatMap(cellsOf)]);
    }
    const observations = { path: `seen-${at}.csv`, delay: DELAY, noise: [NOISE, NOISE, NOISE] };
    writeFileSync(path.join(folder, observations.path), rows.join('\n'));
    return { ...scene.sequences[at], observations };
  });
  const [sceneFile, file] = ['scene.json', 'observed.selvage'].map((name) =>
    path.join(folder, name),
  );
  writeFileSync(sceneFile, JSON.stringify({ ...scene, sequences }));
  createFromSceneFile(file, sceneFile);
  return file;
}
