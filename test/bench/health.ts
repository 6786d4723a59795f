import { EXAMPLES } from '../../core/examples/examples.ts';
import { HealthMonitor } from '../../core/health/monitor.ts';
import { ClothSimulator } from '../../core/physics/simulator.ts';
import { ResolvedScene } from '../../core/project/resolved-scene.ts';
import { posesAt } from '../../core/scene/grasps/grasp-poses.ts';
import { closedAt } from '../../core/scene/grasps/grips.ts';
import { milliseconds, print, ratio } from './report.ts';
import { shakeFiles } from './shake.ts';

export function benchHealth() {
  for (const { name, scene } of EXAMPLES.filter((one) =>
    ['towel', 'drape', 'fold', 'fling'].includes(one.name),
  )) {
    const { cloth, sequences } = new ResolvedScene(
      { ...scene, sequences: scene.sequences.slice(0, 3) },
      shakeFiles,
    );
    let [solving, checking, frames] = [0, 0, 0];
    for (const { track } of sequences) {
      if (!track) continue;
      const simulator = new ClothSimulator(cloth);
      const size = simulator.positions.length;
      const positions = new Float64Array(track.frameCount * size);
      const started = performance.now();
      const residuals = Float64Array.from({ length: track.frameCount }, (_, frame) => {
        const residual =
          frame && simulator.step(posesAt(track, frame), closedAt(track, frame)).residual;
        positions.set(simulator.positions, frame * size);
        return residual;
      });
      const solved = performance.now();
      const monitor = new HealthMonitor({ cloth, track, obeysMaterial: true });
      monitor.see(positions, residuals);
      monitor.findings();
      checking += performance.now() - solved;
      solving += solved - started;
      frames += track.frameCount;
    }
    print({
      work: `Health checks of \`${name}\`, for each frame`,
      measured: milliseconds(checking / frames),
      baseline: `simulating ${milliseconds(solving / frames)}`,
      ...ratio(checking / solving, { most: 0.15 }),
    });
  }
}
