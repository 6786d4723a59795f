import { InputError } from '../errors/input-error.ts';
import type { SceneFiles } from '../scene/files.ts';
import { namedFiles } from '../scene/resolve.ts';
import { parseScene, parseSceneFile, type Scene, type SequenceSpec } from '../scene/schema.ts';
import { CheckpointStore } from './checkpoint-store.ts';
import { type Connection, createDatabase, openDatabase, openWithoutUpgrade } from './database.ts';
import { damagedProject, explainFileError } from './file-errors.ts';
import { FileStore } from './file-store.ts';
import { FrameStore } from './frame-store.ts';
import { hashOf } from './hashes.ts';
import { HealthStore } from './health-store.ts';
import { type HistoryStep, HistoryStore } from './history-store.ts';
import { resolveInBackground } from './resolve-in-background.ts';
import { ResolvedScene } from './resolved-scene.ts';
import { RunStore } from './run-store.ts';
import { type StartReader, startReader } from './start-store.ts';

export const PROJECT_EXTENSION = '.selvage';
export const UNNAMED_EDIT = 'edit scene';

type Work<Result> = (project: Project) => Result | Promise<Result>;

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
  readonly checkpoints: CheckpointStore;
  readonly health: HealthStore;
  readonly history: HistoryStore;
  readonly readStart: StartReader;
  private readonly database: Connection;
  private cache?: { readonly json: string; readonly resolved: ResolvedScene };

  /** Never overwrites, and leaves no file if it fails. */
  static create(file: string, { scene }: ResolvedScene, files: SceneFiles): void {
    createDatabase(file, (database) => {
      const project = new Project(file, database);
      for (const name of namedFiles(scene, files)) project.files.add(name, files(name));
      project.storeScene(JSON.stringify(scene));
    });
  }

  static open(file: string): Project {
    return new Project(file, openDatabase(file));
  }

  /** Opens the file for one piece of work. */
  static async use<Result>(file: string, work: Work<Result>): Promise<Result> {
    return Project.open(file).closeAfter(work);
  }

  /** The same for work that only reads, such as on a shard: an older file is not upgraded. */
  static async read<Result>(file: string, work: Work<Result>): Promise<Result> {
    return Project.openToRead(file).closeAfter(work);
  }

  static openToRead(file: string): Project {
    return new Project(file, openWithoutUpgrade(file));
  }

  private constructor(file: string, database: Connection) {
    this.path = file;
    this.database = database;
    this.files = new FileStore(database);
    this.frames = new FrameStore(database);
    this.runs = new RunStore(database);
    this.checkpoints = new CheckpointStore(database);
    this.health = new HealthStore(database);
    this.history = new HistoryStore(database);
    this.readStart = startReader(this.frames, this.checkpoints);
  }

  close(): void {
    this.database.close();
  }

  /** The scene as it is written, with nothing loaded or sampled. */
  scene(): Scene {
    return parseSceneFile(Buffer.from(this.storedScene()), this.path);
  }

  /** The scene as it is in the file now, with the starts that are simulated by now. */
  resolved(): ResolvedScene {
    const json = this.storedScene();
    if (this.cache?.json !== json) {
      const scene = parseSceneFile(Buffer.from(json), this.path);
      this.cache = { json, resolved: this.resolve(scene) };
    } else if (this.cache.resolved.starts.hasNews(this.readStart)) {
      this.cache = { json, resolved: this.resolve(this.cache.resolved.scene) };
    }
    return this.cache.resolved;
  }

  /** Whether `resolved` would return without running a motion script. */
  isResolved(): boolean {
    return this.cache?.json === this.storedScene();
  }

  /** Does the work of `resolved` ahead, and leaves this thread free while motion scripts run. */
  async resolveAhead(signal: AbortSignal): Promise<void> {
    while (!this.isResolved()) {
      const json = this.storedScene();
      const scene = parseSceneFile(Buffer.from(json), this.path);
      const resolved = await resolveInBackground(scene, this.read, this.cache?.resolved, signal);
      this.cache = { json, resolved };
    }
  }

  /**
   * Checks a scene, then saves it. A motion that the edit left alone may stop working, or else no
   * grasp could be added to a cloth with a motion table. So may observations.
   *
   * @param basedOn The scene that was edited. If the file's is another by now, the edit is refused.
   * @param label What the history calls the edit.
   */
  replaceScene(value: unknown, basedOn?: Scene, label: string = UNNAMED_EDIT): void {
    const resolved = new ResolvedScene(parseScene(value), this.read, this.resolved());
    this.saveScene(resolved, basedOn, { label });
  }

  /** Saves a version of the history as a new edit. Its results are current again, if they are still there. */
  restoreScene(id: number): void {
    const { scene, step } = this.history.restoring(id);
    this.saveScene(new ResolvedScene(scene, this.read, this.resolved()), undefined, step);
  }

  /** As `replaceScene`, for a scene that is already resolved with this project's files. */
  saveScene(
    resolved: ResolvedScene,
    basedOn?: Scene,
    step: HistoryStep = { label: UNNAMED_EDIT },
  ): void {
    const earlier = this.resolved();
    const motionHash = ({ motion, recording, obstacleMotions }: SequenceSpec): string =>
      hashOf([recording ?? motion, obstacleMotions]);
    const untouched = new Set(earlier.sequences.map(motionHash));
    const observed = new Set(earlier.sequences.map(({ observations }) => hashOf([observations])));
    // A scene that was saved once must come back as it was, with any motion that it had broken.
    for (const sequence of step.restores ? [] : resolved.sequences) {
      const { name, observations } = sequence;
      if (!untouched.has(motionHash(sequence))) resolved.sequence(name);
      if (observations && !observed.has(hashOf([observations]))) resolved.observationsOf(name);
    }
    const json = JSON.stringify(resolved.scene);
    this.atomically(() => {
      if (hashOf(this.resolved().scene) !== hashOf(basedOn ?? earlier.scene)) {
        throw new InputError(
          `${this.path}: another program has just changed the scene. Make this edit again.`,
        );
      }
      // The edit may change their hashes, and their frames must still be found.
      for (const { name, inputHash } of earlier.sequences) this.frames.linkName(name, inputHash);
      this.history.record(this.storedScene(), json, step);
      this.storeScene(json);
    });
    this.cache = { json, resolved };
  }

  /** All of the work's changes are saved or none, and no other program writes meanwhile. */
  atomically<Result>(work: () => Result): Result {
    return this.database.transaction(work).immediate();
  }

  /** Changes whenever another connection writes to the file. */
  outsideVersion(): number {
    return this.database.pragma('data_version', { simple: true }) as number;
  }

  private readonly read: SceneFiles = (name) => this.files.read(name);

  /** Another scene with this project's files and starts. Nothing is saved. */
  resolve(scene: Scene): ResolvedScene {
    return new ResolvedScene(scene, this.read, this.cache?.resolved, undefined, this.readStart);
  }

  private async closeAfter<Result>(work: Work<Result>): Promise<Result> {
    try {
      return await work(this);
    } catch (error) {
      throw explainFileError(error, this.path);
    } finally {
      this.close();
    }
  }

  private storedScene(): string {
    const json = this.database.prepare<[], unknown>('SELECT json FROM scene').pluck().get();
    if (typeof json !== 'string') throw damagedProject(this.path, 'it has no scene');
    return json;
  }

  private storeScene(json: string): void {
    this.database.prepare('REPLACE INTO scene VALUES (1, ?)').run(json);
  }
}
