import { ClothSimulator } from '../../core/physics/simulator.ts';
import { posesAt } from '../../core/scene/grasps/grasp-poses.ts';
import { closedAt } from '../../core/scene/grasps/grips.ts';
import { sampleMotion } from '../../core/scene/motions/sample.ts';
import { resolveCloth } from '../../core/scene/resolve.ts';
import { parseScene } from '../../core/scene/schema.ts';

const CURRENT = { ClothSimulator, posesAt, closedAt, sampleMotion, resolveCloth, parseScene };

/** What it takes to play a scene, so that another version's modules can stand in. */
export type Engine = typeof CURRENT;

/**
 * Plays a scene's first sequence from its rest shape. Times are in ms.
 * The first frame builds the solver, unless `isPrepared`.
 */
export function frameTimes(
  input: object,
  read: (file: string) => Uint8Array,
  { engine = CURRENT, isPrepared = false }: { engine?: Engine; isPrepared?: boolean } = {},
) {
  const scene = engine.parseScene(input);
  const cloth = engine.resolveCloth(scene, read);
  const track = engine.sampleMotion(scene.sequences[0], cloth, read);
  const simulator = new engine.ClothSimulator(cloth);
  if (isPrepared) {
    simulator.step(engine.posesAt(track, 1), engine.closedAt(track, 1));
    simulator.reset();
  }
  const times: number[] = [];
  const shapes: Float64Array[] = [];
  let unconverged = 0;
  for (let frame = 1; frame < track.frameCount; frame++) {
    const started = performance.now();
    const report = simulator.step(engine.posesAt(track, frame), engine.closedAt(track, frame));
    times.push(performance.now() - started);
    shapes.push(simulator.positions.slice());
    if (!report.converged) unconverged++;
  }
  const mean = times.reduce((sum, time) => sum + time) / times.length;
  return { mesh: cloth.mesh, shapes, times, mean, unconverged };
}
