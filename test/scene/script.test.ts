import { describe, expect, it } from 'vitest';
import { runScript } from '../../core/project/script-runner.ts';
import { posesAt } from '../../core/scene/grasps/grasp-poses.ts';
import { sampleMotion } from '../../core/scene/motions/sample.ts';
import { resolveCloth } from '../../core/scene/resolve.ts';
import { parseScene } from '../../core/scene/schema.ts';

function trackOf(
  source: string,
  { frames = 61, seconds }: { frames?: number; seconds?: number } = {},
) {
  const scene = parseScene({
    mesh: { kind: 'sheet', resolution: 3, size: 2 },
    material: { fabric: 'cotton' },
    grasps: [
      { name: 'a', vertices: [0] },
      { name: 'b', vertices: [2] },
    ],
    sequences: [{ name: 's', frames, motion: { kind: 'script', source } }],
  });
  const cloth = resolveCloth(scene, () => new Uint8Array());
  return sampleMotion(scene.sequences[0], cloth, undefined, (request) =>
    runScript(request, seconds),
  );
}

describe('motion scripts', () => {
  it('give each grasp its pose, over a long sequence', () => {
    const source = `function pose(time, { name, index, rest }) {
      if (name === 'b') return { offset: [0, time * rest[0], time * cloth.size * index], rotation: [0, 0, 3 * time] };
    }`;
    const expected = [0, 0, 0, 0, 0, 0, 1, 2, 60, 60, 0, 0, Math.SQRT1_2, Math.SQRT1_2];
    expect([...posesAt(trackOf(source, { frames: 2000 }), 1800)]).toEqual(
      expected.map((value) => expect.closeTo(value, 9)),
    );
  });

  it('repeat exactly, and leave nothing for the next', () => {
    const source =
      'globalThis.runs = (globalThis.runs ?? 0) + 1; const pose = (t) => ({ offset: [t * runs, t * Math.random(), 0] })';
    expect(trackOf(`${source};`)).toEqual(trackOf(source));
  });

  it('see nothing of the host', () => {
    const names = ['process', 'require', 'fetch', 'std', 'os', 'WebAssembly', 'setTimeout', 'Date'];
    const source = `throw ${JSON.stringify(names)}.filter((name) => name in ease.constructor('return this')()).length + ' found'`;
    expect(() => trackOf(source)).toThrow('motion.source: 0 found.');
    expect(() => trackOf("import fs from 'node:fs';")).toThrow('line 1: SyntaxError');
  });

  it.each([
    ['\n\nconst = 1', 'line 3: SyntaxError'],
    ['function pose() {\n  throw new Error("a\\nb");\n}', 'line 2: a b.'],
    ['', 'must define pose(time, grasp)'],
    ['const pose = () => [0, 0, 1]', 'must return an object'],
    ['const pose = async () => ({})', 'must return an object'],
    ['const pose = () => ({ ofset: [0, 0, 0] })', 'returned "ofset"'],
    [
      'const pose = (t) => ({ offset: [0, 0, t < 0.5 ? 0 : NaN] })',
      'pose(0.5, "a") must give offset as three finite',
    ],
    ['const pose = () => ({ offset: [0, 0, 1] })', '"a" must be at rest at time 0'],
    ['const pose = (t) => ({ rotation: [1e300 * t, 0, 0] })', '"a" has no finite turn at frame 1'],
    ['const pose = () => 1 + pose()', 'stack overflow'],
    ['for (;;) try { for (;;); } catch {}', 'ran too long'],
    ['const all = []; for (;;) all.push({ of: [all.length] })', '64 MiB of memory'],
  ])('explain %j', (source, message) => {
    expect(() => trackOf(source)).toThrow(message);
  });

  it('are ended by the clock inside a built-in function, and the next one runs', () => {
    const endless = 'Array.prototype.indexOf.call({ length: 2 ** 53 - 1 }, 1)';
    expect(() => trackOf(endless, { seconds: 0.5 })).toThrow('ran too long');
    expect(trackOf('function pose() {}').frameCount).toBe(61);
  });
});
