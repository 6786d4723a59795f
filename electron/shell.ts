// All that the desktop app decides. It imports nothing from Electron, so it runs under Node too.
import { isActive } from '../core/jobs/queue/job-queue.ts';
import { ServiceClient } from '../core/service/api/client.ts';
import type { Job, RecentProject } from '../core/service/api/types.ts';
import { nameOfJob, taskBarProgress } from './job-status.ts';
import { type KeeperOptions, ServiceKeeper } from './service-keeper.ts';

export interface Notice {
  readonly message: string;
  readonly detail: string;
}

/** What the shell needs of a window. */
export interface ShellWindow {
  load(address: string): void;
  /** The page's address, in which a page that reconnects puts its new token. */
  address(): string;
  showProgress(fraction: number): void;
  showProject(path: string | undefined, recent: readonly RecentProject[]): void;
  tell(notice: Notice): void;
  /** Resolves to whether the user chose `action` and not Cancel. */
  confirm(notice: Notice, action: string): Promise<boolean>;
  /** Tells the user, and ends the app. */
  fail(notice: Notice): void;
}

export interface ShellOptions extends KeeperOptions {
  /** How long a page has to find a restarted service by itself, and so keep its undo history. */
  readonly reconnectMs?: number;
}

const RESUMES = 'Its work so far is saved, and starting it again resumes it.';

export class Shell {
  readonly keeper: ServiceKeeper;
  private readonly window: ShellWindow;
  private readonly reconnectMs: number;
  private readonly activeJobs = new Map<number, Job>();
  private service?: { readonly address: string; readonly client: ServiceClient };
  private unsubscribe?: () => void;
  private reconnectDeadline?: NodeJS.Timeout;
  /** Outlives a service, for the next one to open. */
  private projectPath?: string;
  /** Asked for while there was no service. */
  private waitingPath?: string;

  constructor(window: ShellWindow, options: ShellOptions = {}) {
    this.window = window;
    this.reconnectMs = options.reconnectMs ?? 10_000;
    this.keeper = new ServiceKeeper(
      {
        onStarted: (address) => this.connect(address),
        onEnded: () => this.onServiceEnded(),
        onGivenUp: (cause) =>
          window.fail({
            message: "Selvage's service keeps stopping.",
            detail: `${cause} Your edits are saved.`,
          }),
      },
      options,
    );
  }

  /** Of the only page that the window may show. */
  get origin(): string | undefined {
    return this.service && new URL(this.service.address).origin;
  }

  get isBusy(): boolean {
    return this.activeJobs.size > 0;
  }

  /** May be called before there is a service. A refusal is shown, and changes nothing. */
  async open(path: string): Promise<void> {
    if (!(await this.mayOpen(path))) return;
    if (this.service) await this.openInService(path);
    else this.waitingPath = path;
  }

  /** Opening another project cancels the jobs of this one. */
  async mayOpen(path: string): Promise<boolean> {
    return path === this.projectPath || this.mayStopJobs('Stop and Open');
  }

  /** Asks the user, if there is a job to lose. */
  async mayStopJobs(action: string): Promise<boolean> {
    const [job] = this.activeJobs.values();
    if (!job) return true;
    const notice = { message: `${nameOfJob(job)} has not finished.`, detail: RESUMES };
    return this.window.confirm(notice, action);
  }

  /** Shows the page afresh. Without a service, the next one will. */
  reload(): void {
    if (this.service) this.window.load(this.service.address);
  }

  /** Resolves once no process is left. */
  stop(): Promise<void> {
    this.disconnect();
    return this.keeper.stop();
  }

  private connect(address: string): void {
    const client = new ServiceClient(address);
    const service = (this.service = { address, client });
    const { projectPath: lastPath, waitingPath } = this;
    this.waitingPath = undefined;
    this.unsubscribe = this.follow(client);

    const startOver = async (path: string | undefined): Promise<void> => {
      if (path !== undefined) await this.openInService(path);
      if (this.service === service) this.reload();
    };
    // A page looks for the next service only on its own port, and opens only its own project.
    if (URL.parse(this.window.address())?.origin !== this.origin || waitingPath !== undefined) {
      return void startOver(waitingPath ?? lastPath);
    }
    this.reconnectDeadline = setTimeout(() => {
      if (this.window.address() !== address) void startOver(this.projectPath);
    }, this.reconnectMs);
  }

  private disconnect(): void {
    clearTimeout(this.reconnectDeadline);
    this.unsubscribe?.();
    this.service = this.unsubscribe = undefined;
    this.activeJobs.clear();
  }

  private onServiceEnded(): void {
    const [job] = this.activeJobs.values();
    this.disconnect();
    this.showProgress();
    if (!job) return;
    const message = `${nameOfJob(job)} was cut short, because the service stopped.`;
    this.window.tell({ message, detail: RESUMES });
  }

  private async openInService(path: string): Promise<void> {
    const { service } = this;
    try {
      await service?.client.post('openProject', { path });
    } catch (error) {
      if (this.service !== service) return;
      const detail = (error as Error).message;
      this.window.tell({ message: 'The project could not be opened.', detail });
    }
  }

  private follow(client: ServiceClient): () => void {
    let shown: { readonly path?: string } | undefined;
    return client.subscribe((event) => {
      if (event.type === 'job') this.onJob(event.job);
      if (event.type !== 'project' || (shown && shown.path === event.project?.path)) return;
      // A new service has no project, which does not mean that the user has closed theirs.
      if (shown || event.project) this.projectPath = event.project?.path;
      shown = { path: event.project?.path };
      client.get('startPage', {}).then(
        ({ recent }) => this.service && this.window.showProject(shown?.path, recent),
        // The service has ended, and the next one will be asked.
        () => undefined,
      );
    });
  }

  private onJob(job: Job): void {
    if (isActive(job)) this.activeJobs.set(job.id, job);
    else this.activeJobs.delete(job.id);
    this.showProgress();
  }

  private showProgress(): void {
    this.window.showProgress(taskBarProgress([...this.activeJobs.values()]));
  }
}
