import { deflateSync, inflateSync } from 'node:zlib';
import { InputError } from '../errors/input-error.ts';
import { describeChanges } from '../scene/scene-changes.ts';
import { parseSceneFile, type Scene } from '../scene/schema.ts';
import { type Connection, hasHistory, upgrade } from './database.ts';
import { damagedProject } from './file-errors.ts';
import type { SceneVersion, UndoState } from './state.ts';

/** How a scene that is being saved enters the history. */
export type HistoryStep = {
  /** The project has had this scene before. */
  readonly restores?: boolean;
} &
  /** With `amends`, it is undone together with the edit before it, as typing is. */
  (
    | { readonly label: string; readonly amends?: boolean }
    /** An undo or a redo, which goes to a version that is there already. */
    | { readonly id: number }
  );

export interface SceneChange {
  readonly scene: Scene;
  readonly step: HistoryStep;
}

interface Link {
  readonly id: number;
  readonly parent: number | null;
  readonly label: string;
}

/** A damaged row could otherwise unpack to gigabytes. */
const MOST_SCENE_BYTES = 256 * 2 ** 20;

/**
 * Every scene that the project has had, as a tree. An edit adds a child to the current version, an
 * undo goes to its parent, and a redo to its newest child. So no edit makes a version unreachable.
 */
export class HistoryStore {
  private readonly database: Connection;

  constructor(database: Connection) {
    this.database = database;
  }

  /** Newest first. Empty until the first edit. */
  list(): SceneVersion[] {
    if (!hasHistory(this.database)) return [];
    return this.database
      .prepare<[], Omit<SceneVersion, 'isCurrent'> & { current: number }>(
        'SELECT id, saved_at AS savedAt, label, changes, current FROM history ORDER BY id DESC',
      )
      .all()
      .map(({ current, ...version }) => ({ ...version, isCurrent: current === 1 }));
  }

  /** The change that brings a version back as a new edit. */
  restoring(id: number): SceneChange {
    return { scene: this.scene(id), step: { label: `restore version ${id}`, restores: true } };
  }

  replaying(way: 'undo' | 'redo'): SceneChange {
    const current = this.current();
    const id = way === 'undo' ? current?.parent : this.newestChild(current)?.id;
    if (!id) throw new InputError(`There is nothing to ${way}.`);
    return { scene: this.scene(id), step: { id, restores: true } };
  }

  undoState(): UndoState {
    const current = this.current();
    return {
      undoLabel: current?.parent ? current.label : undefined,
      redoLabel: this.newestChild(current)?.label,
    };
  }

  /** Both scenes are JSON. Call it in the transaction that replaces the one by the other. */
  record(before: string, after: string, step: HistoryStep): void {
    upgrade(this.database);
    let from = this.current();
    // A new or upgraded project has no version yet, and another tool may have written the scene.
    if (!from || this.json(from.id)?.toString() !== before)
      from = this.add(before, null, from ? 'changed outside Selvage' : 'the first scene');
    if ('id' in step) return this.moveTo(step.id);
    const changes = describeChanges(JSON.parse(before), JSON.parse(after));
    if (changes === '') return;
    const parent = step.amends ? (from.parent ?? from.id) : from.id;
    this.add(after, parent, step.label, changes, new Date().toISOString());
  }

  /** Returns how many versions there were. */
  clear(): number {
    return hasHistory(this.database)
      ? this.database.prepare('DELETE FROM history').run().changes
      : 0;
  }

  private scene(id: number): Scene {
    const json = this.json(id);
    if (json) return parseSceneFile(json, `${this.database.name}: version ${id}`);
    throw damagedProject(this.database.name, `version ${id} of its scene cannot be read`);
  }

  private current(): Link | undefined {
    if (!hasHistory(this.database)) return undefined;
    return this.database
      .prepare<[], Link>('SELECT id, parent, label FROM history WHERE current = 1')
      .get();
  }

  private newestChild(version?: Link): Link | undefined {
    if (!version) return undefined;
    return this.database
      .prepare<[number], Link>(
        'SELECT id, parent, label FROM history WHERE parent = ? ORDER BY id DESC',
      )
      .get(version.id);
  }

  /** Undefined where it is damaged, which zlib's own checksum tells. */
  private json(id: number): Buffer | undefined {
    const packed =
      hasHistory(this.database) &&
      this.database
        .prepare<[number], Buffer>('SELECT scene FROM history WHERE id = ?')
        .pluck()
        .get(id);
    if (!packed) throw new InputError(`The project's history has no version ${id}.`);
    try {
      return inflateSync(packed, { maxOutputLength: MOST_SCENE_BYTES });
    } catch {
      return undefined;
    }
  }

  private add(
    json: string,
    parent: number | null,
    label: string,
    changes: string = '',
    savedAt: string | null = null,
  ): Link {
    const { lastInsertRowid } = this.database
      .prepare('INSERT INTO history VALUES (NULL, ?, 0, ?, ?, ?, ?)')
      .run(parent, savedAt, label, changes, deflateSync(json));
    const id = Number(lastInsertRowid);
    this.moveTo(id);
    return { id, parent, label };
  }

  private moveTo(id: number): void {
    this.database
      .prepare('UPDATE history SET current = (id = :id) WHERE current = 1 OR id = :id')
      .run({ id });
  }
}
