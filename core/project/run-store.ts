import { InputError } from '../errors/input-error.ts';
import type { StoredScores } from '../learn/evaluation/evaluate.ts';
import type { TrainingSettings } from '../learn/settings.ts';
import type { Checkpoint, LossPoint } from '../learn/training/run.ts';
import type { Connection } from './database.ts';
import { damagedProject } from './file-errors.ts';
import { readEvaluation, readLossPoint, readSettings } from './stored-json.ts';
import { WeightStore } from './weight-store.ts';

export interface RunInputs {
  readonly name: string;
  readonly inputHash: string;
  readonly rigHash: string;
  readonly preset: string;
  readonly settings: TrainingSettings;
}

export interface StoredRun extends RunInputs {
  readonly id: number;
  readonly finished: boolean;
  readonly step: number;
  readonly error?: string;
  /** Of the model once finished, and of the checkpoint before. */
  readonly byteLength: number;
}

export interface StoredEvaluation {
  readonly inputHash: string;
  /** Of the sequences that could be replayed, and of how far the simulated rivals had got. */
  readonly rivalsHash?: string;
  readonly evaluation: StoredScores;
}

type RunRow = Omit<StoredRun, 'finished' | 'settings' | 'error'> & {
  finished: number;
  settings: string;
  error: string | null;
};

export function totalSteps(settings: TrainingSettings): number {
  return settings['steps.embedding'] + settings['steps.dynamics'] + settings['steps.joint'];
}

export function checkRunName(name: string): void {
  if (name.trim() === '' || name.length > 200 || /\p{Cc}/u.test(name)) {
    throw new InputError("A model's name must be one line of 1 to 200 characters.");
  }
}

/**
 * Training runs. A name has at most one finished run and one unfinished, and the finished one goes
 * only in the transaction that finishes its successor.
 */
export class RunStore {
  private readonly database: Connection;
  private readonly weightStore: WeightStore;

  constructor(database: Connection) {
    this.database = database;
    this.weightStore = new WeightStore(database);
  }

  /** Oldest first. */
  all(): StoredRun[] {
    return this.database
      .prepare<[], RunRow>(
        `SELECT id, name, finished, input_hash AS inputHash, rig_hash AS rigHash, preset, settings,
           step, error, (SELECT total(length(bytes)) FROM weights WHERE run = id) AS byteLength
         FROM runs ORDER BY id`,
      )
      .all()
      .map((row) => ({
        ...row,
        finished: row.finished === 1,
        settings: readSettings(row.settings) ?? this.unreadable('settings', row.name),
        error: row.error ?? undefined,
      }));
  }

  find(name: string, finished: boolean): StoredRun | undefined {
    return this.all().find((run) => run.name === name && run.finished === finished);
  }

  latest(name: string): StoredRun {
    const run = this.find(name, false) ?? this.find(name, true);
    if (run) return run;
    const names = [...new Set(this.all().map((other) => other.name))].join(', ');
    const hint = names === '' ? 'Train one first.' : `The models are: ${names}.`;
    throw new InputError(`${this.database.name}: there is no model "${name}". ${hint}`);
  }

  model(name: string): StoredRun {
    const run = this.find(name, true) ?? this.latest(name);
    if (run.finished) return run;
    throw new InputError(`${this.database.name}: the model "${name}" has not finished training.`);
  }

  /** The model once the run is finished, and its checkpoint, if any, before. */
  weights(run: StoredRun): Uint8Array | undefined {
    const bytes = this.weightStore.read(run.id);
    if (bytes !== 'damaged') return bytes;
    if (run.finished) this.damagedModel(run.name);
    throw new InputError(
      `The checkpoint of "${run.name}" is damaged. Train it again, and it starts from the beginning.`,
    );
  }

  modelBytes(name: string): Uint8Array {
    return this.weights(this.model(name)) ?? this.damagedModel(name);
  }

  /** Whether the run has weights that match their checksums. */
  isSound(run: StoredRun): boolean {
    return this.weightStore.read(run.id) instanceof Uint8Array;
  }

  /** The unfinished run with these inputs, wound back to its checkpoint, or else a new one. */
  begin({ name, inputHash, rigHash, preset, settings }: RunInputs): StoredRun {
    const start = this.database.transaction(() => {
      const earlier = this.find(name, false);
      // A damaged checkpoint fails its run, and is given up when the user tries again.
      const isResumable =
        earlier?.inputHash === inputHash && (earlier.error === undefined || this.isSound(earlier));
      if (isResumable) {
        const { id, step, byteLength } = earlier;
        this.execute('UPDATE runs SET error = NULL WHERE id = ?', id);
        this.execute('DELETE FROM losses WHERE run = ? AND step > ?', id, byteLength ? step : -1);
      } else {
        this.dropUnfinished(name);
        this.execute(
          'INSERT INTO runs (name, input_hash, rig_hash, preset, settings) VALUES (?, ?, ?, ?, ?)',
          ...[name, inputHash, rigHash, preset, JSON.stringify(settings)],
        );
      }
      return this.latest(name);
    });
    return start.immediate();
  }

  dropUnfinished(name: string): void {
    if (!this.find(name, false)) return;
    this.execute('DELETE FROM runs WHERE name = ? AND NOT finished', name);
  }

  addLosses(run: StoredRun, points: readonly LossPoint[]): void {
    if (points.length === 0) return;
    this.updateUnfinished(run, () => {
      const insert = this.database.prepare('REPLACE INTO losses VALUES (?, ?, ?)');
      for (const point of points) insert.run(run.id, point.step, JSON.stringify(point));
    });
  }

  losses(run: StoredRun): LossPoint[] {
    return this.database
      .prepare<[number], string>('SELECT json FROM losses WHERE run = ? ORDER BY step')
      .pluck()
      .all(run.id)
      .map((json) => readLossPoint(json) ?? this.unreadable('losses', run.name));
  }

  /** With the losses that led to it, since a resumed run never reports those steps again. */
  saveCheckpoint(
    run: StoredRun,
    { step, bytes }: Checkpoint,
    losses: readonly LossPoint[] = [],
  ): void {
    this.updateUnfinished(run, () => {
      this.addLosses(run, losses);
      this.weightStore.write(run.id, bytes);
      this.execute('UPDATE runs SET step = ? WHERE id = ?', step, run.id);
    });
  }

  finish(run: StoredRun, step: number, model: Uint8Array, losses: readonly LossPoint[] = []): void {
    this.updateUnfinished(run, () => {
      this.saveCheckpoint(run, { step, bytes: model }, losses);
      const sameName = 'name = (SELECT name FROM runs WHERE id = ?)';
      this.execute(`DELETE FROM runs WHERE finished AND ${sameName}`, run.id);
      this.execute('UPDATE runs SET finished = 1 WHERE id = ?', run.id);
    });
  }

  fail(run: StoredRun, error: string): void {
    this.execute('UPDATE runs SET error = ? WHERE id = ? AND NOT finished', error, run.id);
  }

  evaluation(run: StoredRun): StoredEvaluation | undefined {
    const row = this.database
      .prepare<[number], { inputHash: string; json: string }>(
        'SELECT input_hash AS inputHash, json FROM evaluations WHERE run = ?',
      )
      .get(run.id);
    // Damaged scores count as none, since evaluating makes them again.
    const stored = row && readEvaluation(row.json);
    if (!stored) return undefined;
    const { rivalsHash, ...evaluation } = stored;
    return { inputHash: row.inputHash, rivalsHash, evaluation };
  }

  saveEvaluation(run: StoredRun, { inputHash, rivalsHash, evaluation }: StoredEvaluation): void {
    this.execute(
      'REPLACE INTO evaluations SELECT id, ?, ? FROM runs WHERE id = ?',
      ...[inputHash, JSON.stringify({ ...evaluation, rivalsHash }), run.id],
    );
  }

  rename(name: string, to: string): void {
    checkRunName(to);
    const move = this.database.transaction(() => {
      this.latest(name);
      if (to !== name && this.all().some((run) => run.name === to)) {
        throw new InputError(`There is already a model named "${to}".`);
      }
      this.execute('UPDATE runs SET name = ? WHERE name = ?', to, name);
    });
    move.immediate();
  }

  delete(name: string): void {
    this.latest(name);
    this.execute('DELETE FROM runs WHERE name = ?', name);
  }

  private damagedModel(name: string): never {
    throw new InputError(
      `${this.database.name}: the model "${name}" is damaged. Train it again. In the window, ` +
        'first delete it.',
    );
  }

  private unreadable(part: string, name: string): never {
    throw damagedProject(this.database.name, `the ${part} of the model "${name}" cannot be read`);
  }

  private execute(sql: string, ...values: unknown[]): void {
    this.database.prepare(sql).run(...values);
  }

  private updateUnfinished(run: StoredRun, update: () => void): void {
    const guarded = this.database.transaction(() => {
      const isThere = this.database.prepare('SELECT 1 FROM runs WHERE id = ? AND NOT finished');
      if (!isThere.get(run.id)) {
        throw new InputError(`Another process finished, replaced or deleted "${run.name}".`);
      }
      update();
    });
    guarded.immediate();
  }
}
