import { fork } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { text } from 'node:stream/consumers';
import { expect, onTestFinished } from 'vitest';
import type { JobRequest } from '../../core/service/api/routes.ts';
import { temporaryFolder } from '../project/fixtures.ts';
import { Listener } from '../service/running-service.ts';
import { BUILT_SERVICE, CACHING_ENV } from './built.ts';
import type { Landing, Moment } from './tripwire.ts';

interface Life {
  readonly client: Listener;
  /** Resolves once the service and its job have both gone, with the signal that ended the first. */
  readonly ended: Promise<string | null>;
  close(): void;
}

/** A project's service, in a process of its own, which is started again whenever it has died. */
export class DoomedService {
  private readonly projectPath: string;
  private readonly folder = temporaryFolder();
  private life?: Life;

  constructor(projectPath: string) {
    this.projectPath = projectPath;
    this.plan(null);
    writeFileSync(path.join(this.folder, 'landings.jsonl'), '');
  }

  /** One for each kill so far. */
  landings(): Landing[] {
    const lines = readFileSync(path.join(this.folder, 'landings.jsonl'), 'utf8').split('\n');
    return lines.filter(Boolean).map((line) => JSON.parse(line));
  }

  async client(): Promise<Listener> {
    return (this.life ??= await this.start()).client;
  }

  async finish(request: JobRequest): Promise<void> {
    this.plan(null);
    expect(await (await this.client()).run(request)).toMatchObject({ status: 'done' });
  }

  async killDuringJob(moment: Moment, request: JobRequest): Promise<void> {
    this.plan(moment);
    const { client, ended } = (this.life ??= await this.start());
    const outcome = await Promise.race([client.run(request), ended]);
    if (moment.victim === 'job') {
      expect(outcome).toMatchObject({ status: 'failed', error: expect.stringMatching(/SIGKILL/) });
    } else {
      expect(outcome).toBe('SIGKILL');
      this.life = undefined;
    }
  }

  /** `edit` goes on until a request gets no reply. */
  async killDuringEdits(moment: Moment, edit: (client: Listener) => Promise<never>): Promise<void> {
    this.life?.close();
    await this.life?.ended;
    this.life = undefined;
    this.plan(moment);
    const { client, ended } = await this.start();
    await expect(edit(client)).rejects.toThrow('fetch failed');
    expect(await ended).toBe('SIGKILL');
    this.plan(null);
  }

  /** A process reads its moment as it starts. */
  private plan(moment: Moment | null): void {
    writeFileSync(path.join(this.folder, 'moment.json'), JSON.stringify(moment));
  }

  private async start(): Promise<Life> {
    const child = fork(BUILT_SERVICE, [this.projectPath], {
      env: {
        ...CACHING_ENV,
        NODE_OPTIONS: `--import ${new URL('tripwire.ts', import.meta.url)}`,
        SELVAGE_PROJECTS: this.folder,
        TRIPWIRE_FOLDER: this.folder,
      },
      execArgv: [],
      silent: true,
    });
    onTestFinished(() => void child.kill('SIGKILL'));
    // A job shares the service's standard error, which therefore ends only when both have.
    const ended = Promise.all([once(child, 'exit'), text(child.stderr as NodeJS.ReadableStream)]);
    const [started] = await Promise.race([once(child, 'message'), ended]);
    expect(started).toEqual({ url: expect.any(String) });
    const client = await Listener.connect(started.url);
    child.once('exit', () => client.disconnect());
    return {
      client,
      ended: ended.then(([[, signal]]) => signal),
      close: () => child.send('close'),
    };
  }
}
