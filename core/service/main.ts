// The service as a child process: `fork(main, [PROJECT])`, by Node or by Electron's utilityProcess.
// It posts a ServiceStarted, and closes on the message 'close', on a signal, or with its parent.
import type { EventEmitter } from 'node:events';
import { describeFailure } from '../project/file-errors.ts';
import { startService } from './service.ts';

export type ServiceStarted = { readonly url: string } | { readonly error: string };

interface ParentPort extends EventEmitter {
  postMessage(message: ServiceStarted): void;
}

const { parentPort } = process as unknown as { parentPort?: ParentPort };
const projectPath = process.argv.at(2);

function post(message: ServiceStarted): Promise<unknown> {
  return new Promise((resolve) => {
    if (!parentPort && process.send) process.send(message, resolve);
    else resolve(parentPort?.postMessage(message));
  });
}

const askedToClose = new Promise<void>((resolve) => {
  const onMessage = (message: unknown): void => {
    if (message === 'close') resolve();
  };
  for (const event of ['SIGINT', 'SIGTERM', 'disconnect']) process.on(event, () => resolve());
  process.on('message', onMessage);
  parentPort?.on('message', ({ data }: { data: unknown }) => onMessage(data));
  if (process.connected === false) resolve();
});

try {
  const service = await startService({ projectPath });
  await post({ url: service.url });
  await askedToClose;
  await service.close();
} catch (error) {
  await post({ error: describeFailure(error, projectPath) });
  process.exitCode = 1;
}
process.exit();
