import path from 'node:path';
import { isActive, JobQueue, type QueueEvent } from '../jobs/queue/job-queue.ts';
import { storeRecordings } from '../jobs/simulation/recordings.ts';
import { describeFailure } from '../project/file-errors.ts';
import type { SceneChange } from '../project/history-store.ts';
import { projectState } from '../project/project-state.ts';
import { Project } from '../project/project.ts';
import type { Scene } from '../scene/schema.ts';
import type { Job, ProjectState, ServiceEvent } from './api/types.ts';
import { BackgroundScene, Superseded } from './background-scene.ts';
import { HttpError } from './http-error.ts';
import type { ProjectsFolder } from './projects-folder.ts';

/** How often to look for changes by another program, such as the command line. */
const WATCH_MS = 1000;

interface OpenProject {
  readonly project: Project;
  readonly scene: BackgroundScene;
  readonly queue: JobQueue;
  readonly watch: NodeJS.Timeout;
}

/** The one project that a service has open, its jobs, and whoever listens to them. */
export class ProjectHost {
  readonly folder: ProjectsFolder;
  private readonly listeners = new Set<(event: ServiceEvent) => void>();
  private current?: OpenProject;
  private switching: Promise<unknown> = Promise.resolve();
  /** Stops the scripts of a project that is being opened. */
  private opening?: AbortController;
  private announcedVersion = 0;
  private announcedScene?: Scene;

  constructor(folder: ProjectsFolder) {
    this.folder = folder;
  }

  get project(): Project {
    return this.opened().project;
  }

  get queue(): JobQueue {
    return this.opened().queue;
  }

  get projectPath(): string | undefined {
    return this.current?.project.path;
  }

  /** Whatever reads the scene waits for this first, or its scripts would run on this thread. */
  async sceneResolved(): Promise<void> {
    await this.current?.scene.resolved();
  }

  state(): ProjectState | null {
    if (!this.current) return null;
    // Whoever asks may go on to edit this scene.
    return this.hasNewScene() ? this.announce() : projectState(this.project);
  }

  jobs(): Job[] {
    return this.current?.queue.list() ?? [];
  }

  /** The listener first hears how things stand. Returns its disposer. */
  async subscribe(listener: (event: ServiceEvent) => void): Promise<() => void> {
    await this.sceneResolved();
    listener({ type: 'project', project: this.state() });
    for (const job of this.jobs()) listener({ type: 'job', job });
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  /** Tells the listeners that the project has changed. */
  announce(): ProjectState {
    this.announcedVersion = this.project.outsideVersion();
    const project = projectState(this.project);
    this.announcedScene = project.scene;
    this.emit({ type: 'project', project });
    return project;
  }

  /** Refuses an edit that would wipe out another program's, of which no window has heard yet. */
  editScene(edit: (project: Project) => SceneChange): Promise<ProjectState> {
    return this.opened().scene.replace(edit, this.announcedScene, (save) => {
      try {
        save();
        storeRecordings(this.project);
      } catch (error) {
        if (this.hasNewScene()) this.announce();
        throw error;
      }
      return this.announce();
    });
  }

  /** A file that cannot be opened leaves the current project open, with its jobs running. */
  async open(file: string): Promise<ProjectState> {
    const state = await this.inTurn(async (signal) => {
      if (path.resolve(file) === this.projectPath) return undefined;
      const project = Project.open(path.resolve(file));
      try {
        await project.resolveAhead(signal);
        this.folder.remember(projectState(project));
      } catch (error) {
        project.close();
        throw error;
      }
      await this.release();
      const queue = new JobQueue(project.path, (event) => this.onQueueEvent(event));
      const watch = setInterval(() => this.onWatch(), WATCH_MS).unref();
      this.current = { project, scene: new BackgroundScene(project), queue, watch };
      return project.isResolved() ? this.announce() : undefined;
    });
    if (state) return state;
    // Out of turn, so that the project can be closed while another program's scripts run.
    await this.sceneResolved();
    return this.announce();
  }

  close(): Promise<void> {
    return this.inTurn(async () => {
      await this.release();
      this.emit({ type: 'project', project: null });
    });
  }

  /** A change waits for the one before it, but not for that one's scripts. */
  private inTurn<Result>(change: (signal: AbortSignal) => Promise<Result>): Promise<Result> {
    this.opening?.abort(new Superseded());
    const { signal } = (this.opening = new AbortController());
    const result = this.switching.then(() => change(signal));
    this.switching = result.catch(() => undefined);
    return result;
  }

  private async release(): Promise<void> {
    if (!this.current) return;
    const { project, scene, queue, watch } = this.current;
    clearInterval(watch);
    scene.stop();
    // A request may start another job while the last one stops.
    while (queue.list().some(isActive)) await queue.stop();
    project.close();
    this.current = undefined;
  }

  private opened(): OpenProject {
    if (!this.current) throw new HttpError(409, 'No project is open.');
    return this.current;
  }

  private onQueueEvent(event: QueueEvent): void {
    if (event.type === 'saved') this.announceOutsideChange();
    else this.emit(event);
  }

  private hasNewScene(): boolean {
    return this.project.resolved().scene !== this.announcedScene;
  }

  /** A job writes all the time and reports for itself, so meanwhile only the scene is watched. */
  private onWatch(): void {
    this.announceOutsideChange(() => !this.jobs().some(isActive) || this.hasNewScene());
  }

  private announceOutsideChange(matters: () => boolean = () => true): void {
    // No request is waiting for this error, and the next one will meet it too.
    const report = (error: unknown): void => {
      if (!(error instanceof Superseded)) console.error(describeFailure(error, this.projectPath));
    };
    try {
      if (this.project.outsideVersion() === this.announcedVersion) return;
      if (!this.project.isResolved()) {
        this.sceneResolved().then(() => this.announceOutsideChange(), report);
      } else if (matters()) this.announce();
    } catch (error) {
      report(error);
    }
  }

  private emit(event: ServiceEvent): void {
    for (const listener of this.listeners) listener(event);
  }
}
