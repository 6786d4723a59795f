// Fifty SIGKILLs, one after another, on one project. Set SELVAGE_KILL_SEED for fifty others.
import { copyFileSync, existsSync, readFileSync, rmSync } from 'node:fs';
import path from 'node:path';
import Database from 'better-sqlite3';
import { expect, test } from 'vitest';
import { runJob } from '../../core/jobs/queue/job-request.ts';
import { Random } from '../../core/linalg/random.ts';
import { hashOf } from '../../core/project/hashes.ts';
import { projectState } from '../../core/project/project-state.ts';
import { Project } from '../../core/project/project.ts';
import type { ProjectState } from '../../core/project/state.ts';
import type { JobRequest } from '../../core/service/api/routes.ts';
import { projectContents } from '../fixtures/contents.ts';
import { openProject, sheetProjectFile, temporaryFolder } from '../project/fixtures.ts';
import { DoomedService } from './doomed-service.ts';
import { EDIT_KINDS, edited, Editor } from './editor.ts';
import type { Moment } from './tripwire.ts';

const SEED = Number(process.env.SELVAGE_KILL_SEED ?? 1);
const KILLS = { simulating: 21, training: 12, editing: 17 };
const [SEQUENCES, FRAMES, FRAMES_PER_CHUNK] = [12, 40, 2];
const STEPS = { 'steps.embedding': 50, 'steps.dynamics': 50, 'steps.joint': 80 };
/** Far enough from the end for a checkpoint to follow. */
const LAST_TARGET_STEP = 130;
const TRAINING = {
  kind: 'train',
  name: 'm',
  settings: { ...STEPS, backend: 'wasm', latent: 6, hidden: 16, batch: 2, rollouts: 2, unroll: 2 },
} as const;
/** The last kills of the training: as the model is stored, and then its scores. */
const ENDINGS = ['SET finished = 1', 'INTO evaluations'];

const sequences = Array.from({ length: SEQUENCES }, (_, seed) => ({
  name: `shake ${seed}`,
  role: seed > 0 ? 'train' : 'test',
  frames: FRAMES,
  motion: { kind: 'random', seed },
}));

/** Frames, weights, loss curves and scores, without the names that edits change. */
function results(project: Project) {
  const contents = projectContents(project);
  return [...contents.sequences, ...contents.runs].map((each) => ({ ...each, name: '' }));
}

class Ordeal {
  readonly file = sheetProjectFile({ sequences });
  readonly service = new DoomedService(this.file);
  readonly editor = new Editor();
  /** As the last kill left it. */
  state = projectState(openProject(this.file));
  kills = 0;
  /** The kills that left part of a transaction in the file itself. */
  torn = 0;
  private readonly uninterrupted: Project;
  private readonly copy = path.join(temporaryFolder(), 'copy.selvage');

  constructor(uninterrupted: Project) {
    this.uninterrupted = uninterrupted;
  }

  async killDuringJob(when: Omit<Moment, 'watched'>, request: JobRequest) {
    const moment = { watched: 'job', ...when } as const;
    const client = await this.service.client();
    await this.editor.edit(client, this.kills % 2 ? 'scene' : 'file');
    await this.service.killDuringJob(moment, request);
    await this.check(moment);
    for (const event of client.events) {
      if (event.type !== 'frames') continue;
      const stored = this.state.sequences.find(({ inputHash }) => inputHash === event.inputHash);
      expect(stored?.framesDone).toBeGreaterThanOrEqual(event.framesDone);
    }
  }

  async killDuringEdits(statements: number, kinds: Random) {
    const moment = {
      watched: 'service',
      victim: 'service',
      reports: 0,
      statements,
      sql: '',
    } as const;
    await this.service.killDuringEdits(moment, async (client) => {
      const recovered = (await client.get('project', {})) as ProjectState;
      expect(edited(recovered)).toEqual(edited(this.state));
      for (;;) await this.editor.edit(client, EDIT_KINDS[kinds.integer(EDIT_KINDS.length)]);
    });
    await this.check(moment);
  }

  /** On a copy, so that recovering the file itself is left to the service. */
  private async check(moment: Moment) {
    const { file, copy } = this;
    const place = `kill ${++this.kills}: ${JSON.stringify(moment)}`;
    expect(this.service.landings(), place).toHaveLength(this.kills);
    rmSync(`${copy}-journal`, { force: true });
    for (const end of ['', '-journal']) {
      if (existsSync(file + end)) copyFileSync(file + end, copy + end);
    }
    const database = new Database(copy);
    expect(database.pragma('integrity_check', { simple: true }), place).toBe('ok');
    expect(database.pragma('foreign_key_check'), place).toEqual([]);
    database.close();
    if (!readFileSync(copy).equals(readFileSync(file))) this.torn++;

    await Project.use(copy, (project) => {
      this.state = projectState(project);
      for (const { inputHash, framesDone } of this.state.sequences) {
        const [found, expected] = [project, this.uninterrupted].map(({ frames }) =>
          hashOf(frames.read(inputHash, 0, framesDone)),
        );
        expect(found, place).toBe(expected);
      }
      // Reading a file checks its bytes.
      for (const name of this.state.files) project.files.read(name);
    });
    // A job adds its model by itself.
    const byJob = moment.watched === 'job' ? { models: expect.anything() } : {};
    expect(edited(this.state), place).toBeOneOf(
      this.editor.possible.map((one) => ({ ...one, ...byJob })),
    );
  }
}

const victimAt = (kill: number) => (kill % 4 === 1 ? 'service' : 'job');

async function simulateUnderFire(ordeal: Ordeal, random: Random) {
  for (let kill = 0; kill < KILLS.simulating; kill++) {
    const [{ name, framesDone }] = ordeal.state.sequences.filter(({ status }) => status !== 'done');
    const reports = random.integer(Math.min((FRAMES - framesDone) / FRAMES_PER_CHUNK, 5));
    // A chunk takes at least three statements, and none at all means between two chunks.
    const statements = reports > 0 ? random.integer(4) : 1 + random.integer(3);
    await ordeal.killDuringJob(
      { victim: victimAt(kill), reports, statements, sql: '' },
      { kind: 'simulate', sequences: [name] },
    );
  }
  await ordeal.service.finish({ kind: 'simulate' });
}

/** Returns the steps that it resumed from. */
async function trainUnderFire(ordeal: Ordeal, random: Random) {
  const resumedFrom = new Set<number>();
  const length = KILLS.training - ENDINGS.length;
  for (let kill = 0; kill < length; kill++) {
    const target = Math.ceil((LAST_TARGET_STEP * (kill + random.uniform())) / length);
    const step = ordeal.state.runs.at(0)?.step ?? 0;
    resumedFrom.add(step);
    // Between two steps, in any write, or in the next checkpoint.
    const then = [
      { statements: 0, sql: '' },
      { statements: 1 + random.integer(6), sql: '' },
      { statements: 1, sql: 'INTO weights' },
    ][random.integer(3)];
    const reports = Math.max(1, target - step);
    await ordeal.killDuringJob({ victim: victimAt(kill), reports, ...then }, TRAINING);
    expect(ordeal.state.runs).toMatchObject([{ status: 'unfinished' }]);
  }
  for (const sql of ENDINGS) {
    await ordeal.killDuringJob({ victim: 'job', reports: 0, statements: 1, sql }, TRAINING);
  }
  await ordeal.service.finish(TRAINING);
  return [...resumedFrom];
}

test(
  'fifty kills lose no acknowledged edit, and the work ends as if there had been none',
  { timeout: 1_200_000 },
  async ({ skip, annotate }) => {
    skip(process.platform === 'win32', 'Windows has no SIGKILL.');
    const uninterrupted = openProject(sheetProjectFile({ sequences }));
    await runJob(uninterrupted, { kind: 'simulate' }, { threads: 1 });
    await runJob(uninterrupted, TRAINING, { threads: 1 });

    const [ordeal, random] = [new Ordeal(uninterrupted), new Random(SEED)];
    await simulateUnderFire(ordeal, random);
    const resumedFrom = await trainUnderFire(ordeal, random);
    for (let kill = 0; kill < KILLS.editing; kill++) {
      await ordeal.killDuringEdits(1 + random.integer(12), Random.forStream(SEED, kill));
    }
    expect(await Project.use(ordeal.file, results)).toEqual(results(uninterrupted));

    const { kills, torn, service } = ordeal;
    const midWrite = service.landings().filter(({ inTransaction }) => inTransaction).length;
    await annotate(`${midWrite} kills in a transaction, ${torn} torn; resumed from ${resumedFrom}`);
    expect(kills).toBe(50);
    expect(midWrite).toBeGreaterThan(10);
    expect(torn).toBeGreaterThan(0);
    expect(resumedFrom.length).toBeGreaterThan(3);
  },
);
