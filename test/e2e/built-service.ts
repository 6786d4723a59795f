import { fork } from 'node:child_process';
import { once } from 'node:events';
import { ServiceClient } from '../../core/service/api/client.ts';
import type { ProjectState } from '../../core/service/api/types.ts';
import type { ServiceStarted } from '../../core/service/main.ts';

export interface BuiltService {
  readonly url: string;
  readonly client: ServiceClient;
  /** The open project, as it is stored. */
  project(): Promise<ProjectState>;
  stop(): Promise<void>;
}

/** Forks the built service as the desktop app does. */
export async function forkBuiltService(projectsFolder: string): Promise<BuiltService> {
  const child = fork(new URL('../../dist/core/service/main.js', import.meta.url), {
    env: { ...process.env, SELVAGE_PROJECTS: projectsFolder },
    execArgv: [],
  });
  const exited = once(child, 'exit');
  const [started] = (await Promise.race([
    once(child, 'message'),
    exited.then(() => [{ error: 'The service did not start. Run `npm run build` first.' }]),
  ])) as [ServiceStarted];
  if ('error' in started) throw new Error(started.error);

  const client = new ServiceClient(started.url);
  return {
    url: started.url,
    client,
    async project() {
      const project = await client.get('project', {});
      if (!project) throw new Error('No project is open.');
      return project;
    },
    async stop() {
      if (child.connected) child.send('close');
      await exited;
    },
  };
}
