import { setTimeout } from 'node:timers/promises';
import { parseScene } from '../../core/scene/schema.ts';
import type { JobRequest } from '../../core/service/api/routes.ts';
import type { BuiltService } from './built-service.ts';

export const SIDE = 7;
export const FRAMES = 150;

/** Settings for a real training that takes a few seconds. */
export const BRIEF_TRAINING = {
  latent: 12,
  hidden: 24,
  rollouts: 8,
  'steps.embedding': 40,
  'steps.dynamics': 40,
  'steps.joint': 5,
};

export async function runJob({ client }: BuiltService, request: JobRequest): Promise<void> {
  const { id } = await client.post('startJob', request);
  for (;;) {
    const job = (await client.get('jobs', {})).find((each) => each.id === id);
    if (job?.status === 'done') return;
    if (job?.error) throw new Error(job.error);
    await setTimeout(100);
  }
}

/** Opens a new project: a sheet held at two corners, with four shakes simulated. */
export async function openSmallTowel(service: BuiltService): Promise<void> {
  await service.client.post('createFromSheet', { name: 'towel' });
  const scene = parseScene({
    mesh: { kind: 'sheet', resolution: SIDE, size: 1 },
    material: { model: 'mass-spring', density: 0.2, stretch: 500, bend: 0.2, damping: 1 },
    grasps: [
      { name: 'left', vertices: [0] },
      { name: 'right', vertices: [SIDE - 1] },
    ],
    sequences: [1, 2, 3, 4].map((seed) => ({
      name: `shake-${seed}`,
      role: seed < 4 ? 'train' : 'test',
      frames: FRAMES,
      motion: { kind: 'random', seed },
    })),
  });
  await service.client.post('replaceScene', { scene });
  await runJob(service, { kind: 'simulate' });
}
