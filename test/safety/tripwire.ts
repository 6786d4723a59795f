// Preloaded into a service and its jobs, to kill one of them at a chosen point of its own work.
// A signal from outside would land wherever the machine's speed put it.
import { appendFileSync, readFileSync } from 'node:fs';
import { flushCompileCache, syncBuiltinESMExports } from 'node:module';
import os from 'node:os';
import path from 'node:path';
import { isMainThread } from 'node:worker_threads';
import Database from 'better-sqlite3';

export interface Moment {
  /** The process whose work is counted, and the one that dies. */
  readonly watched: 'job' | 'service';
  readonly victim: 'job' | 'service';
  /** First this many chunks of frames or training steps are reported. */
  readonly reports: number;
  /** Then this many statements of writes run that match `sql`. */
  readonly statements: number;
  readonly sql: string;
}

export interface Landing {
  readonly inTransaction: boolean;
}

/** Chunks and checkpoints go by the clock. With this one they go by the work done, and come often. */
const MS_PER_READING = 200;

const folder = process.env.TRIPWIRE_FOLDER ?? '';
const role = { main: 'service', 'job-process': 'job' }[path.parse(process.argv[1] ?? '').name];

function kill({ victim }: Moment, landing: Landing) {
  appendFileSync(path.join(folder, 'landings.jsonl'), `${JSON.stringify(landing)}\n`);
  flushCompileCache();
  if (victim === role) process.kill(process.pid, 'SIGKILL');
  // The job's parent is the service that the test started. The job waits for it to be gone.
  const service = process.ppid;
  process.kill(service, 'SIGKILL');
  const nothing = new Int32Array(new SharedArrayBuffer(4));
  while (process.ppid === service) Atomics.wait(nothing, 0, 0, 5);
}

function arm(moment: Moment) {
  let { reports, statements } = moment;
  let hasFired = false;
  const fireIfDue = (inTransaction: boolean) => {
    if (hasFired || reports > 0 || statements > 0) return;
    hasFired = true;
    kill(moment, { inTransaction });
  };

  const send = process.send?.bind(process) as (...args: unknown[]) => boolean;
  process.send = (message: { type?: string }, ...rest: unknown[]) => {
    const result = send(message, ...rest);
    if (message.type === 'frames' || message.type === 'loss') reports--;
    fireIfDue(false);
    return result;
  };

  const statement = Object.getPrototypeOf(new Database(':memory:').prepare('SELECT 1'));
  const { run } = statement;
  let isReading = false;
  statement.run = function (this: Database.Statement, ...values: unknown[]) {
    const result = run.apply(this, values);
    if (this.source === 'BEGIN') isReading = true;
    if (isReading) {
      isReading = this.database.inTransaction;
      return result;
    }
    // With so small a cache, pages reach the file before their commit, as in a large project.
    if (this.source === 'BEGIN IMMEDIATE') this.database.exec('PRAGMA cache_size = 1');
    if (reports <= 0 && new RegExp(moment.sql).test(this.source)) statements--;
    fireIfDue(this.database.inTransaction);
    return result;
  };
}

if (role === 'job' || !isMainThread) {
  let now = 0;
  performance.now = () => (now += MS_PER_READING);
  os.availableParallelism = () => 1;
  syncBuiltinESMExports();
}
if (isMainThread) {
  const moment: Moment | null = JSON.parse(readFileSync(path.join(folder, 'moment.json'), 'utf8'));
  if (moment && moment.watched === role) arm(moment);
}
