// Records the controller's first episode of each robot task, for the examples:
// `node build/record-robot-examples.ts [FOLDER]`. It picks up from a run in that folder.
import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { format, resolveConfig } from 'prettier';
import { runRobotTasks } from '../core/reproduce/robot-tasks.ts';
import { ROOT } from './tools.ts';

const FRAMES_APART = 2;
const UNIT = 1e-4;

const folder = process.argv[2] ?? path.join(ROOT, 'test-results/robot');
const { tasks } = await runRobotTasks(folder, 'paper');
const lists = tasks.map(({ task, policies }) => {
  const keys = policies.controller.episodes[0].grippers.filter(
    (_, at) => (at + 1) % FRAMES_APART === 0,
  );
  return `${task}: [${keys.flat().map((offset) => Math.round(offset / UNIT))}],`;
});
const source = `// Written by build/record-robot-examples.ts, from a run of the controller. Do not edit it.
export const ROBOT_RECORDING = {
  /** Of the hands' motion. */
  seed: ${tasks[0].policies.controller.episodes[0].seed},
  framesApart: ${FRAMES_APART},
  /** In metres. */
  unit: ${UNIT},
  /** Offsets from the stance, as [key, gripper, 3]. */
  grippers: {${lists.join('\n')}},
};
`;
const filepath = path.join(ROOT, 'core/examples/robot-recording.ts');
writeFileSync(filepath, await format(source, { ...(await resolveConfig(filepath)), filepath }));
