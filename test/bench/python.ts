// What a step costs from Python, beside the same step in Node.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { resolveSettings } from '../../core/learn/settings.ts';
import { trainModel } from '../../core/learn/training/train.ts';
import { LearnedCloth } from '../../core/runtime/index.ts';
import { posesAt } from '../../core/scene/grasps/grasp-poses.ts';
import { withInstalledWheel } from '../python/install.ts';
import { milliseconds, print, timed } from './report.ts';
import { shake } from './shake.ts';
import { wavingSequences } from './waving.ts';

const STEPS = 2000;
const MOST_EXTRA_MS = 0.3;

export function benchPython() {
  return withInstalledWheel('', async (python, folder) => {
    for (const resolution of [17, 65]) {
      const { cloth, track } = shake(resolution);
      const motion = track('shake-01');
      // A frame costs the same whatever the weights, so a few steps of training will do.
      const steps = { 'steps.embedding': 5, 'steps.dynamics': 5, 'steps.joint': 0 };
      const model = await trainModel({
        cloth,
        settings: resolveSettings('quick', steps),
        threads: 1,
        sequences: wavingSequences(cloth, 1, 300),
      });
      writeFileSync(path.join(folder, 'model.safetensors'), model);
      writeFileSync(path.join(folder, 'poses.f8'), motion.poses);
      const learned = LearnedCloth.load(model);
      let frame = 0;
      const inNode = timed(STEPS, () => learned.step(posesAt(motion, frame++ % motion.frameCount)));
      const script = path.join(import.meta.dirname, 'python_step.py');
      const inPython = Number(execFileSync(python, [script, String(STEPS)], { cwd: folder }));
      print({
        work: `Learned frame from Python, ${(resolution ** 2).toLocaleString('en')} vertices`,
        measured: milliseconds(inPython),
        baseline: `Node ${milliseconds(inNode)}`,
        result: `${milliseconds(inPython - inNode)} more`,
        target: `≤ ${milliseconds(MOST_EXTRA_MS)} more`,
        met: inPython - inNode <= MOST_EXTRA_MS,
      });
    }
  });
}
