import type { SceneChange } from '../project/history-store.ts';
import type { Project } from '../project/project.ts';
import { resolveInBackground } from '../project/resolve-in-background.ts';
import type { Scene } from '../scene/schema.ts';
import { HttpError } from './http-error.ts';

export class Superseded extends HttpError {
  constructor() {
    super(409, 'The project was closed before its motion scripts had finished.');
  }
}

/** Reads and edits an open project's scene, and leaves the service free while its scripts run. */
export class BackgroundScene {
  private readonly project: Project;
  private readonly closing = new AbortController();
  private resolving?: Promise<void>;
  private edits: Promise<unknown> = Promise.resolve();
  private lastSaved?: Scene;

  constructor(project: Project) {
    this.project = project;
  }

  /** Once this resolves, `project.resolved()` runs no script. */
  async resolved(): Promise<void> {
    const { signal } = this.closing;
    await (this.resolving ??= this.project
      .resolveAhead(signal)
      .finally(() => (this.resolving = undefined)));
  }

  /**
   * Edits are made in the order in which they came.
   * @param seen The scene that clients had been told of when the edit came.
   * @param finish Called when the scripts have run, with the function that checks and saves the edit.
   */
  replace<Result>(
    edit: (project: Project) => SceneChange,
    seen: Scene | undefined,
    finish: (save: () => void) => Result,
  ): Promise<Result> {
    const { project, lastSaved: savedBefore } = this;
    const { signal } = this.closing;
    const result = this.edits.then(async () => {
      signal.throwIfAborted();
      await this.resolved();
      const read = (name: string): Uint8Array => project.files.read(name);
      const { scene, step } = edit(project);
      const edited = await resolveInBackground(scene, read, project.resolved(), signal);
      await this.resolved();
      return finish(() => {
        // An edit that was ahead in the queue is not another program's.
        project.saveScene(edited, this.lastSaved === savedBefore ? seen : this.lastSaved, step);
        this.lastSaved = edited.scene;
      });
    });
    this.edits = result.catch(() => undefined);
    return result;
  }

  /** Ends the scripts that are running. Whatever waits for them is refused. */
  stop(): void {
    this.closing.abort(new Superseded());
  }
}
