// A real 30 cm cloth on a robot arm, recorded by Adrià Luque (IRI, Barcelona) with a depth camera.
import type { Project } from '../../core/project/project.ts';
import { median } from '../../core/linalg/median.ts';

export const HEM = [0, 1, 2, 3, 4, 5, 6, 7];

/**
 * In mm, over the test sequences: the root mean square, over the camera's frames, of the hem's mean
 * travel along Y less the median of the same in the recording. `framesOf` gives [frame, vertex, 3].
 */
export function hemError(
  project: Project,
  framesOf: (sequence: string) => ArrayLike<number>,
  scored = 'test',
) {
  const resolved = project.resolved();
  const { mesh, frameRate } = resolved.cloth;
  const squares = resolved.sequences
    .filter(({ role }) => role === scored)
    .flatMap(({ name, frames: count }) => {
      const { times, vertices, points } = resolved.observationsOf(name);
      const frames = framesOf(name);
      const hemAt = (frame: number) =>
        HEM.reduce(
          (sum, vertex) => sum + frames[frame * mesh.positions.length + 3 * vertex + 1],
          0,
        ) / HEM.length;
      return Array.from(times).flatMap((time, row) => {
        const seen = HEM.map(
          (vertex) => points[3 * (row * vertices.length + vertices.indexOf(vertex)) + 1],
        ).filter(Number.isFinite);
        const [frame, share] = [Math.floor(time * frameRate), (time * frameRate) % 1];
        if (time < 0 || frame + 1 >= count || seen.length === 0) return [];
        return ((1 - share) * hemAt(frame) + share * hemAt(frame + 1) - median(seen)) ** 2;
      });
    });
  return 1000 * Math.sqrt(squares.reduce((sum, square) => sum + square, 0) / squares.length);
}
