import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import type { JobEvent } from '../../core/jobs/context.ts';
import { runRobotTasks } from '../../core/reproduce/robot-tasks.ts';
import { temporaryFolder } from '../project/fixtures.ts';

const stageOf = (event: JobEvent) => (event.type === 'progress' ? [event.progress.stage] : []);

test('a run stops, resumes, and then redoes only an episode that is damaged', async () => {
  const folder = path.join(temporaryFolder(), 'robot');
  const stop = new AbortController();
  const stopped = runRobotTasks(folder, 'smoke', {
    threads: 1,
    signal: stop.signal,
    onEvent: (event) => stageOf(event)[0] === 'evaluating' && stop.abort(),
  });
  await expect(stopped).rejects.toMatchObject({ name: 'AbortError' });

  const results = await runRobotTasks(folder, 'smoke', { threads: 1 });
  expect(JSON.parse(JSON.stringify(results))).toEqual(results);
  expect(results.tasks.map(({ task }) => task)).toEqual(['flat', 'twisted', 'bent']);
  for (const { score, episodes, pictures } of Object.values(results.tasks[0].policies)) {
    const [a, b] = episodes.map((episode) => episode.score);
    expect(score.mean).toBeCloseTo((a + b) / 2, 9);
    expect(score.deviation).toBeCloseTo(Math.abs(a - b) / Math.SQRT2, 9);
    expect(episodes[0].errors).toHaveLength(results.episodeSeconds * results.frameRate);
    expect(pictures.at(-1)?.time).toBe(results.episodeSeconds);
    expect(pictures[0].reference).toHaveLength(3 * results.vertices);
  }

  writeFileSync(path.join(folder, 'smoke-bent-episodes', 'controller-2.json'), '{"inputH');
  const stages: string[] = [];
  const again = await runRobotTasks(folder, 'smoke', {
    onEvent: (event) => stages.push(...stageOf(event)),
  });
  expect(new Set(stages)).toEqual(new Set(['evaluating']));
  // Equal processor times show that these were read back.
  expect(again.tasks.slice(0, 2)).toEqual(results.tasks.slice(0, 2));
  expect(again.tasks[2].policies.controller.score).toEqual(
    results.tasks[2].policies.controller.score,
  );
});
