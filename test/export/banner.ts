import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { evaluate } from '../../core/jobs/models/evaluate.ts';
import { train } from '../../core/jobs/models/train.ts';
import { createFromSceneFile } from '../../core/jobs/projects/create.ts';
import { simulate } from '../../core/jobs/simulation/simulate.ts';
import { Project } from '../../core/project/project.ts';
import { storedFrames, TINY_TRAINING, writeScene } from '../project/fixtures.ts';

/** Markup, a formula and quotes: it must stay text wherever it goes. */
export const MODEL = '=1+1 </script><b>"é"';
export const FRAMES = 60;

const grid = Array.from({ length: 25 }, (_, at) => [25 * (at % 5), 0, -25 * Math.floor(at / 5)]);
/** In centimetres with Y up: a grid, a second copy of its middle vertex, and one that no face uses. */
export const FILE_VERTICES = [...grid, grid[12], [7, 8, 9]];
export const FILE_UVS = grid.map(([x, , z]) => [x / 100, Math.abs(z) / 100]);
export const FILE_QUADS = Array.from({ length: 16 }, (_, at) => {
  const first = 5 * Math.floor(at / 4) + (at % 4);
  return [first === 12 ? 25 : first, first + 1, first + 6, first + 5];
});
export const uvOf = (vertex: number) => (vertex === 25 ? 12 : vertex);

/** Makes p.selvage, simulated and trained, and returns the frames of its sequence "unseen". */
export async function makeBanner(folder: string) {
  const lines = [
    ...FILE_VERTICES.map((vertex) => `v ${vertex.join(' ')}`),
    ...FILE_UVS.map((uv) => `vt ${uv.join(' ')}`),
    ...FILE_QUADS.map((quad) => `f ${quad.map((at) => `${at + 1}/${uvOf(at) + 1}`).join(' ')}`),
  ];
  writeFileSync(path.join(folder, 'banner.obj'), lines.join('\n'));
  const mesh = { kind: 'file', path: 'banner.obj', scale: 0.01, up: 'y' };
  const file = path.join(folder, 'p.selvage');
  createFromSceneFile(file, writeScene(folder, { mesh }, FRAMES));
  return Project.use(file, async (project) => {
    await simulate(project, undefined);
    await train(project, { name: MODEL, settings: TINY_TRAINING });
    await evaluate(project, MODEL);
    const world = storedFrames(project, 'unseen');
    const points = (frame: number) => {
      const moved = grid.map((_, vertex) => {
        const [x, y, z] = world.subarray(75 * frame + 3 * vertex);
        return [100 * x, 100 * z, -100 * y];
      });
      return [...moved, moved[12], FILE_VERTICES[26]];
    };
    const original = Array.from({ length: FRAMES }, (_, frame) => points(frame));
    return { file, world, original, triangles: [...project.resolved().cloth.mesh.triangles] };
  });
}
