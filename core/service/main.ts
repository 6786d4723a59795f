// The service as a child process: `fork(main, [PROJECT])`, by Node or by Electron.
// It posts a ServiceStarted, and closes on the message 'close', on a signal, or with its parent.
import { describeFailure } from '../project/file-errors.ts';
import { startService } from './service.ts';

export type ServiceStarted = { readonly url: string } | { readonly error: string };

const projectPath = process.argv.at(2);

function post(message: ServiceStarted): Promise<unknown> {
  return new Promise((resolve) => (process.send ? process.send(message, resolve) : resolve(null)));
}

const askedToClose = new Promise<void>((resolve) => {
  for (const event of ['SIGINT', 'SIGTERM', 'SIGHUP', 'disconnect']) {
    process.on(event, () => resolve());
  }
  process.on('message', (message) => message === 'close' && resolve());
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
