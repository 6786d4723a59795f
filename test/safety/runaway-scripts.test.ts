import { expect, test, vi } from 'vitest';
import { ResolvedScene } from '../../core/project/resolved-scene.ts';
import { parseScene } from '../../core/scene/schema.ts';

const limit = vi.hoisted(() => ({ seconds: 0.3 }));
vi.mock(import('../../core/scene/script/script-run.ts'), async (original) => ({
  ...(await original()),
  get SCRIPT_SECONDS() {
    return limit.seconds as 10;
  },
}));

const RUNAWAY = 'Array.prototype.indexOf.call({ length: 2 ** 53 - 1 }, 1)';
const SOUND = 'function pose() {}';

function resolve(sources: string[], earlier?: ResolvedScene) {
  const scene = parseScene({
    mesh: { kind: 'sheet', resolution: 3 },
    material: { fabric: 'cotton' },
    grasps: [{ name: 'a', vertices: [0] }],
    sequences: sources.map((source, at) => ({
      name: `${at}`,
      frames: 2 + at,
      motion: { kind: 'script', source },
    })),
  });
  return new ResolvedScene(scene, () => new Uint8Array(), earlier);
}

test('runaway scripts share one time limit, and those turned away run once they are gone', () => {
  const first = resolve([RUNAWAY, SOUND, ...Array(100).fill(RUNAWAY)]);
  const [ended, ...others] = first.sequences.map(({ error }) => error);
  expect(ended).toMatch('the script ran too long');
  expect(others).toEqual(Array(101).fill(expect.stringContaining('not run')));

  limit.seconds = 60;
  const mended = resolve([SOUND, SOUND], first);
  expect(mended.sequences.map(({ error }) => error)).toEqual([undefined, undefined]);
});
