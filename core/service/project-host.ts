import path from 'node:path';
import { isActive, JobQueue, type QueueEvent } from '../jobs/queue/job-queue.ts';
import { storeRecordings } from '../jobs/simulation/recordings.ts';
import { describeFailure } from '../project/file-errors.ts';
import { projectState } from '../project/project-state.ts';
import { Project } from '../project/project.ts';
import type { Scene } from '../scene/schema.ts';
import type { Job, ProjectState, ServiceEvent } from './api/types.ts';
import { HttpError } from './http-error.ts';
import type { ProjectsFolder } from './projects-folder.ts';

/** How often to look for changes by another program, such as the command line. */
const WATCH_MS = 1000;

interface OpenProject {
  readonly project: Project;
  readonly queue: JobQueue;
  readonly watch: NodeJS.Timeout;
}

/** The one project that a service has open, its jobs, and whoever listens to them. */
export class ProjectHost {
  readonly folder: ProjectsFolder;
  private readonly listeners = new Set<(event: ServiceEvent) => void>();
  private current?: OpenProject;
  private switching: Promise<unknown> = Promise.resolve();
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

  state(): ProjectState | null {
    if (!this.current) return null;
    // Whoever asks may go on to edit this scene.
    return this.hasNewScene() ? this.announce() : projectState(this.project);
  }

  jobs(): Job[] {
    return this.current?.queue.list() ?? [];
  }

  /** The listener first hears how things stand. Returns its disposer. */
  subscribe(listener: (event: ServiceEvent) => void): () => void {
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
  replaceScene(scene: unknown): ProjectState {
    try {
      this.project.replaceScene(scene, this.announcedScene);
      storeRecordings(this.project);
    } catch (error) {
      if (this.hasNewScene()) this.announce();
      throw error;
    }
    return this.announce();
  }

  /** A file that cannot be opened leaves the current project open, with its jobs running. */
  open(file: string): Promise<ProjectState> {
    return this.inTurn(async () => {
      if (path.resolve(file) === this.projectPath) return this.announce();
      const project = Project.open(path.resolve(file));
      try {
        this.folder.remember(projectState(project));
      } catch (error) {
        project.close();
        throw error;
      }
      await this.release();
      const queue = new JobQueue(project.path, (event) => this.onQueueEvent(event));
      const watch = setInterval(() => this.onWatch(), WATCH_MS).unref();
      this.current = { project, queue, watch };
      return this.announce();
    });
  }

  close(): Promise<void> {
    return this.inTurn(async () => {
      await this.release();
      this.emit({ type: 'project', project: null });
    });
  }

  private inTurn<Result>(change: () => Promise<Result>): Promise<Result> {
    const result = this.switching.then(change);
    this.switching = result.catch(() => undefined);
    return result;
  }

  private async release(): Promise<void> {
    if (!this.current) return;
    const { project, queue, watch } = this.current;
    clearInterval(watch);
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
    try {
      if (this.project.outsideVersion() !== this.announcedVersion && matters()) this.announce();
    } catch (error) {
      // No request is waiting for this error, and the next one will meet it too.
      console.error(describeFailure(error, this.projectPath));
    }
  }

  private emit(event: ServiceEvent): void {
    for (const listener of this.listeners) listener(event);
  }
}
