import { type ChildProcess, fork } from 'node:child_process';
import path from 'node:path';
import type { ServiceStarted } from '../core/service/main.ts';

const SERVICE = new URL(`../core/service/main${path.extname(import.meta.url)}`, import.meta.url);

export interface KeeperOptions {
  /** For new projects. Unless given, the service chooses. */
  readonly projectsFolder?: string;
  /** A service that ends this many times within `PATIENCE_MS` is not started again. */
  readonly mostFailures?: number;
  /** A service that has not closed by then is killed. Its jobs get 10 seconds to stop. */
  readonly closeMs?: number;
}

export interface KeeperListener {
  /** A service answers at this address, token included. */
  onStarted(address: string): void;
  onEnded(): void;
  onGivenUp(cause: string): void;
}

const PATIENCE_MS = 60_000;
/** Ctrl+C in a terminal reaches the service and the app alike, and the app needs a moment to quit. */
const RESTART_MS = 250;

/** Runs the service in a process of its own, and starts it again if it ends. */
export class ServiceKeeper {
  private readonly listener: KeeperListener;
  private readonly options: KeeperOptions;
  private running?: { readonly child: ChildProcess; readonly ended: Promise<void> };
  private failureTimes: number[] = [];
  private restart?: NodeJS.Timeout;
  private isWanted = true;

  constructor(listener: KeeperListener, options: KeeperOptions = {}) {
    this.listener = listener;
    this.options = options;
  }

  get pid(): number | undefined {
    return this.running?.child.pid;
  }

  start(): void {
    if (!this.isWanted) return;
    const { projectsFolder = process.env.SELVAGE_PROJECTS } = this.options;
    const child = fork(SERVICE, {
      env: { ...process.env, ELECTRON_RUN_AS_NODE: '1', SELVAGE_PROJECTS: projectsFolder },
      execArgv: [],
    });
    let complaint: string | undefined;
    child.once('message', (started: ServiceStarted) => {
      if ('error' in started) complaint = started.error;
      else if (this.isWanted) this.listener.onStarted(started.url);
    });
    child.on('error', (error) => (complaint ??= error.message));
    // Unlike 'exit', this also comes for a process that could not be started.
    const ended = new Promise<void>((resolve) => {
      child.once('close', (code, signal) => {
        this.running = undefined;
        resolve();
        if (this.isWanted) this.recover(complaint ?? `It ended with ${signal ?? `code ${code}`}.`);
      });
    });
    this.running = { child, ended };
  }

  /** Resolves once the service has stopped its jobs, closed its project and gone. */
  async stop(): Promise<void> {
    this.isWanted = false;
    clearTimeout(this.restart);
    if (!this.running) return;
    const { child, ended } = this.running;
    // A process that cannot be told is ending already.
    child.send('close', () => undefined);
    const deadline = setTimeout(() => child.kill('SIGKILL'), this.options.closeMs ?? 15_000);
    await ended;
    clearTimeout(deadline);
  }

  private recover(cause: string): void {
    const now = performance.now();
    this.failureTimes = [...this.failureTimes.filter((time) => now - time < PATIENCE_MS), now];
    this.listener.onEnded();
    if (this.failureTimes.length >= (this.options.mostFailures ?? 4))
      this.listener.onGivenUp(cause);
    else this.restart = setTimeout(() => this.start(), RESTART_MS);
  }
}
