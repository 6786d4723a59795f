import { existsSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { withTables } from '../../build/reproduction-tables.ts';
import { Project } from '../../core/project/project.ts';
import { prepareParts, type Reproduction, reproduce } from '../../core/reproduce/reproduce.ts';
import type { Scale } from '../../core/reproduce/scales.ts';
import { verdictsOn } from '../../core/reproduce/verdicts.ts';
import { commandIn } from '../cli/selvage.ts';
import { makeFolder, removeFolder, temporaryFolder } from '../project/fixtures.ts';

const SMOKE: Scale = {
  name: 'smoke',
  sheet: { resolution: 6, frames: 102, unseenFrames: 30 },
  ball: { resolution: 2, frames: 68, unseenFrames: 20 },
  resolutions: { small: 4, full: 7 },
  steps: { embedding: 4, dynamics: 3, joint: 2 },
  network: { latent: 6, hidden: 8, batch: 4, rollouts: 4, ensemble: 1 },
  presets: { 'steps.embedding': 4, 'steps.dynamics': 3, 'steps.joint': 2 },
  timedFrames: 10,
  mapPoints: 20,
};

describe('a reproduction that was stopped, and partly made in parts', () => {
  const folder = makeFolder();
  const keptScores = path.join(folder, 'measured', 'paper-ball-2 stage 1 loss.ephys=0 scores.json');
  let keptAt: number;
  let done: Reproduction;
  beforeAll(async () => {
    await prepareParts(folder, SMOKE, ['paper-ball-2'], { threads: 1 });
    keptAt = statSync(keptScores).mtimeMs;
    const control = new AbortController();
    const stopped = reproduce(folder, SMOKE, {
      threads: 1,
      signal: control.signal,
      onEvent: (event) => event.type === 'loss' && control.abort(new Error('stop')),
    });
    await expect(stopped).rejects.toThrow('stop');
    expect(existsSync(path.join(folder, 'report.html'))).toBe(false);
    done = await reproduce(folder, SMOKE, { threads: 1 });
  }, 400_000);
  afterAll(() => removeFolder(folder));

  test('scores all ten datasets, and sets each change beside the paper', () => {
    const groups = done.results.comparisons.physicsLoss;
    expect(groups.map(({ rows }) => rows.length)).toEqual([3, 2, 2, 2, 2, 2, 3, 2, 2, 2]);
    for (const { rows } of groups) {
      expect(rows[1].scores.phys).not.toBe(rows[0].scores.phys);
      expect(rows[1].change?.phys).toBe(
        Number(rows[1].scores.phys) / Number(rows[0].scores.phys) - 1,
      );
    }
    expect(done.verdicts.map(({ published }) => published)).toEqual([
      '9 of 10',
      '−5.9%',
      '−0.0%',
      undefined,
      undefined,
    ]);
  });

  test('gives the models of a comparison one budget, and stores them in ordinary projects', () =>
    Project.use(path.join(folder, 'paper-sheet-fem-6.selvage'), ({ runs }) => {
      const [without, withPhysics] = ['stage 1 loss.ephys=0', 'stage 1'].map(
        (name) => runs.model(name).settings,
      );
      expect(withPhysics['loss.ephys']).toBeGreaterThan(0);
      expect({ ...withPhysics, 'loss.ephys': 0 }).toEqual(without);
      expect(without.split).toBe('frames');
    }));

  test('writes one page that needs nothing else, with every figure filled in', () => {
    const page = readFileSync(done.report, 'utf8');
    expect(page.match(/<h2>/g)).toHaveLength(12);
    expect(page).not.toMatch(/NaN|undefined|Infinity|<script|src=|href=/);
    expect(page).toContain(done.verdicts[1].found);
    expect(done.results.poses.poses.every((pose) => pose.energy < pose.startEnergy)).toBe(true);
  });

  test("sets the older baselines beside the paper's, and scores them apart from PCA", () => {
    const rows = done.results.comparisons.weights[0].rows.slice(-4);
    expect(rows.map(({ method, publishedChange }) => [method, !!publishedChange])).toEqual([
      ['Neumann et al.', true],
      ['Huang et al.', true],
      ['PCA of positions', false],
      ['PCA of ACAP features', false],
    ]);
    expect(new Set(rows.map(({ scores }) => scores.rms)).size).toBe(4);
  });

  test("fills the manual's tables, and leaves its sentences", () => {
    const page = readFileSync('docs/reference/reproduction.md', 'utf8');
    const filled = withTables(page, done.results);
    const sentences = (text: string) => text.replace(/^\|.*\n/gm, '');
    expect(sentences(filled)).toBe(sentences(page));
    const { mean } = done.results.robot.tasks[0].policies.rigid.score;
    expect(filled).toMatch(new RegExp(`\\| Flat \\|[^|]+\\| ${mean.toFixed(1)} ±`));
    expect(filled).not.toMatch(/NaN|undefined/);
    expect(withTables(filled, done.results)).toBe(filled);
  });

  test('judges by the results', () => {
    const judged = (phys: number, rms: number) => {
      const physicsLoss = done.results.comparisons.physicsLoss.map((group) => ({
        ...group,
        rows: group.rows.map((row) => ({ ...row, change: { phys, rms, sted: 0 } })),
      }));
      const comparisons = { ...done.results.comparisons, physicsLoss };
      return verdictsOn({ ...done.results, comparisons }).map(({ met }) => met);
    };
    expect(judged(-0.21, 0.04).slice(0, 3)).toEqual([true, true, true]);
    expect(judged(-0.19, 0.06).slice(0, 3)).toEqual([true, false, false]);
    expect(judged(NaN, NaN).slice(0, 3)).toEqual([false, false, false]);
  });

  test('does nothing twice, but makes a damaged result again, and the same', async () => {
    expect(statSync(keptScores).mtimeMs).toBe(keptAt);
    writeFileSync(keptScores, '{"embed');
    const stages = new Set<string>();
    const again = await reproduce(folder, SMOKE, {
      threads: 1,
      onEvent: (event) => event.type === 'progress' && stages.add(event.progress.stage),
    });
    expect([...stages].filter((stage) => stage !== 'evaluating')).toEqual([]);
    expect(again.results).toEqual(done.results);
  });

  test('leaves a project of another scale as it is', async () => {
    const longer = { ...SMOKE, ball: { ...SMOKE.ball, frames: 85 } };
    await expect(prepareParts(folder, longer, ['paper-ball-2'])).rejects.toThrow(
      /paper-ball-2.selvage: its scene is not that of the smoke scale/,
    );
  });
});

test('the command names the parts and the scales that there are', async () => {
  const { failure } = commandIn(temporaryFolder());
  expect(await failure('reproduce --part sheet')).toMatch(/no part "sheet".*paper-sheet-13.*robot/);
  expect(await failure('reproduce --scale huge')).toMatch(/quick, paper/);
});
