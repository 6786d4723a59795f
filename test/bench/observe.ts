// A model that follows the cloth: in the shake scene through simulated sensors, and a real swing.
import { existsSync } from 'node:fs';
import path from 'node:path';
import { fit } from '../../core/jobs/fitting/fit.ts';
import { train } from '../../core/jobs/models/train.ts';
import { createFromSceneFile } from '../../core/jobs/projects/create.ts';
import { simulate } from '../../core/jobs/simulation/simulate.ts';
import { median } from '../../core/linalg/median.ts';
import { Project } from '../../core/project/project.ts';
import { LearnedCloth } from '../../core/runtime/index.ts';
import { NO_OUTSIDE_DATA, outsideData } from '../support/outside-data.ts';
import { cameraAt, faulty, followed, markersOn } from '../support/sensors.ts';
import { watchedSwing } from '../validation/watched-swing.ts';
import { autoRun } from './auto.ts';
import { figure, milliseconds, print } from './report.ts';
import { dataset, RESULTS, shakeScene } from './shake.ts';

/** The middle of the top edge, and three each across the middle and along the hem. */
const MARKERS = [8, 136, 144, 152, 272, 280, 288];

export async function benchObserve() {
  const { bytes } = await autoRun('shake-17', shakeScene(17), { seed: 1 });
  const { sequences } = await dataset('shake-17', shakeScene(17));
  const tests = sequences.filter(({ role }) => role === 'test');
  const cloth = LearnedCloth.load(bytes);
  const baseline = `blind ${figure(followed(cloth, tests).error)} mm`;
  const camera = () => cameraAt([0.5, -2, -0.2], [0.5, 0, -0.5], cloth.triangles);
  const faults = { missing: 0.1, outliers: 0.1 };
  for (const [work, sensor, most] of [
    ['Seven markers', markersOn(MARKERS), 12],
    ['The same, a tenth missing and a tenth outliers', faulty(markersOn(MARKERS), faults), 12],
    ['500 points from one camera', camera(), 15],
    ['The same, a tenth missing and a tenth outliers', faulty(camera(), faults), 15],
  ] as const) {
    const { error, times } = followed(cloth, tests, sensor);
    const slow = times.toSorted((a, b) => a - b)[Math.floor(0.99 * times.length)];
    print({
      ...{ work, baseline, result: `${figure(error)} mm`, target: `≤ ${most} mm, in under 5 ms` },
      measured: `median ${milliseconds(median(times))}, 99th percentile ${milliseconds(slow)}`,
      met: error <= most && median(times) < 5,
    });
  }
}

export async function benchWatchedSwing() {
  const scene = outsideData('swing/scene.json');
  if (!scene) throw new Error(NO_OUTSIDE_DATA);
  const file = path.join(RESULTS, 'swing.selvage');
  if (!existsSync(file)) createFromSceneFile(file, scene);
  await Project.use(file, async (project) => {
    if (project.runs.all().length === 0) await fit(project);
    await simulate(project, undefined);
    await train(project, { name: 'twin', preset: 'auto' });
    const cloth = LearnedCloth.load(project.runs.modelBytes('twin'));
    const errors = watchedSwing(project, cloth, 'test');
    print({
      work: 'Real swing, hem error while watching the upper four rows',
      ...{ measured: '', baseline: `blind ${figure(errors.blind)} mm` },
      result: `${figure(errors.watching)} mm`,
    });
    print({
      work: 'The same, predicted 0.3 s ahead',
      measured: `not knowing the hand's motion ${figure(errors.aheadWithoutHand)} mm`,
      baseline: `no change from the estimate ${figure(errors.unchanged)} mm, or from the hem as seen ${figure(errors.unchangedAsSeen)} mm`,
      result: `${figure(errors.ahead)} mm`,
    });
  });
}
