import { onTestFinished } from 'vitest';
import { ServiceClient } from '../../core/service/api/client.ts';
import type { JobRequest } from '../../core/service/api/routes.ts';
import type { Job, ServiceEvent } from '../../core/service/api/types.ts';
import { type ServiceOptions, startService } from '../../core/service/service.ts';
import { temporaryFolder } from '../project/fixtures.ts';

/** A client that keeps every event it hears. */
export class Listener extends ServiceClient {
  readonly events: ServiceEvent[] = [];
  disconnect = (): void => undefined;
  private wake = (): void => undefined;

  static async connect(url: string): Promise<Listener> {
    const listener = new Listener(url);
    listener.disconnect = listener.subscribe((event) => {
      listener.events.push(event);
      listener.wake();
    });
    onTestFinished(listener.disconnect);
    await listener.heard(({ type }) => type === 'project');
    return listener;
  }

  async heard(isWanted: (event: ServiceEvent) => boolean): Promise<void> {
    while (!this.events.some(isWanted)) await new Promise<void>((wake) => (this.wake = wake));
  }

  async ended({ id }: Job): Promise<Job | undefined> {
    const endings = ['done', 'cancelled', 'failed'];
    await this.heard((e) => e.type === 'job' && e.job.id === id && endings.includes(e.job.status));
    return (await this.get('jobs', {})).find((job) => job.id === id);
  }

  async run(request: JobRequest): Promise<Job | undefined> {
    return this.ended(await this.post('startJob', request));
  }
}

/** A service on loopback, until the test ends. */
export async function serve(options: ServiceOptions = {}) {
  const folders = { projectsFolder: temporaryFolder(), pageFolder: temporaryFolder() };
  const service = await startService({ ...folders, ...options });
  onTestFinished(() => service.close());
  return { ...service, ...folders, client: await Listener.connect(service.url) };
}
