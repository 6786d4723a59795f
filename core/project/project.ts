import { rmSync, writeFileSync } from 'node:fs';
import { InputError } from '../errors/input-error.ts';
import { namedFiles } from '../scene/resolve.ts';
import type { SceneFiles } from '../scene/resolve.ts';
import { parseScene, parseSceneFile } from '../scene/schema.ts';
import type { SequenceSpec } from '../scene/schema.ts';
import { initialiseDatabase, openDatabase } from './database.ts';
import type { Connection } from './database.ts';
import { explainFileError } from './file-errors.ts';
import { FileStore } from './file-store.ts';
import { FrameStore } from './frame-store.ts';
import { hashOf } from './hashes.ts';
import { ResolvedScene } from './resolved-scene.ts';
import { RunStore } from './run-store.ts';

export const PROJECT_EXTENSION = '.selvage';

/**
 * An open project file. Every change is committed before its call returns.
 *
 * @example
 * await Project.use('towel.selvage', (project) => simulate(project, undefined));
 */
export class Project {
  readonly path: string;
  readonly files: FileStore;
  readonly frames: FrameStore;
  readonly runs: RunStore;
  private readonly database: Connection;
  private cache?: { readonly json: string; readonly resolved: ResolvedScene };

  /** Never overwrites, and leaves no file if it fails. */
  static create(file: string, { scene }: ResolvedScene, files: SceneFiles): void {
    try {
      writeFileSync(file, '', { flag: 'wx' });
    } catch (error) {
      throw explainFileError(error, file);
    }
    let project: Project | undefined;
    try {
      project = new Project(file, initialiseDatabase(file));
      for (const name of namedFiles(scene, files)) project.files.add(name, files(name));
      project.storeScene(JSON.stringify(scene));
      project.close();
    } catch (error) {
      project?.close();
      rmSync(file);
      throw explainFileError(error, file);
    }
  }

  static open(file: string): Project {
    return new Project(file, openDatabase(file));
  }

  /** Opens the file for one piece of work. */
  static async use<Result>(
    file: string,
    work: (project: Project) => Result | Promise<Result>,
  ): Promise<Result> {
    const project = Project.open(file);
    try {
      return await work(project);
    } catch (error) {
      throw explainFileError(error, file);
    } finally {
      project.close();
    }
  }

  private constructor(file: string, database: Connection) {
    this.path = file;
    this.database = database;
    this.files = new FileStore(database);
    this.frames = new FrameStore(database);
    this.runs = new RunStore(database);
  }

  close(): void {
    this.database.close();
  }

  /** The scene as it is in the file now. */
  resolved(): ResolvedScene {
    const json = this.database.prepare<[], string>('SELECT json FROM scene').pluck().get();
    if (json === undefined) throw new InputError(`${this.path}: the project is damaged.`);
    if (this.cache?.json !== json) {
      const scene = parseSceneFile(Buffer.from(json), this.path);
      this.cache = { json, resolved: new ResolvedScene(scene, this.read, this.cache?.resolved) };
    }
    return this.cache.resolved;
  }

  /**
   * Checks a scene, then saves it. A motion that the edit left alone may stop working, or else no
   * grasp could be added to a cloth with a motion table.
   */
  replaceScene(value: unknown): void {
    const earlier = this.resolved();
    const resolved = new ResolvedScene(parseScene(value), this.read, earlier);
    const motionHash = ({ motion, recording }: SequenceSpec): string => hashOf(recording ?? motion);
    const untouched = new Set(earlier.sequences.map(motionHash));
    for (const sequence of resolved.sequences) {
      if (!untouched.has(motionHash(sequence))) resolved.sequence(sequence.name);
    }
    const json = JSON.stringify(resolved.scene);
    const save = this.database.transaction(() => {
      // The edit may change their hashes, and their frames must still be found.
      for (const { name, inputHash } of earlier.sequences) this.frames.linkName(name, inputHash);
      this.storeScene(json);
    });
    save.immediate();
    this.cache = { json, resolved };
  }

  /** Changes whenever another connection writes to the file. */
  outsideVersion(): number {
    return this.database.pragma('data_version', { simple: true }) as number;
  }

  private readonly read: SceneFiles = (name) => this.files.read(name);

  private storeScene(json: string): void {
    this.database.prepare('REPLACE INTO scene VALUES (1, ?)').run(json);
  }
}
