import type { AddressInfo } from 'node:net';
import { fileURLToPath } from 'node:url';
import fastifyStatic from '@fastify/static';
import fastifyWebsocket from '@fastify/websocket';
import Fastify from 'fastify';
import { InputError } from '../errors/input-error.ts';
import { addGuards, newSecret } from './guards.ts';
import { addResuming } from './last-run.ts';
import { ProjectHost } from './project-host.ts';
import { ProjectsFolder } from './projects-folder.ts';
import { addErrorReplies, addRoutes } from './routing.ts';

export interface ServiceOptions {
  /** Without one, the window shows its start page. */
  readonly projectPath?: string;
  /** Unless given: that of the last run, whose pages may be waiting, or else any free one. */
  readonly port?: number;
  /** For new projects. Unless given: $SELVAGE_PROJECTS, or `Selvage` in the home folder. */
  readonly projectsFolder?: string;
  /** The built window. Unless given: dist/renderer. */
  readonly pageFolder?: string;
}

export interface Service {
  /** The window's address, token included. */
  readonly url: string;
  /** Resolves once the jobs have stopped and the project is closed. */
  close(): Promise<void>;
}

const LOOPBACK = '127.0.0.1';
/** Events flow one way: the window has nothing to say on the WebSocket. */
const MAX_MESSAGE_BYTES = 1024;

function builtWindow(): string {
  return fileURLToPath(new URL('dist/renderer', import.meta.resolve('selvage/package.json')));
}

export async function startService(options: ServiceOptions = {}): Promise<Service> {
  const { projectPath, port, pageFolder = builtWindow() } = options;
  const token = newSecret();
  const host = new ProjectHost(new ProjectsFolder(options.projectsFolder));
  const app = Fastify({ forceCloseConnections: true });
  const close = async (): Promise<void> => {
    // Closing would otherwise wait for each window to answer.
    for (const socket of app.websocketServer.clients) socket.terminate();
    await app.close();
    await host.close();
  };

  await app.register(fastifyWebsocket, { options: { maxPayload: MAX_MESSAGE_BYTES } });
  addGuards(app, token);
  addErrorReplies(app, host);
  const lastPort = await addResuming(app, host.folder.path, token);
  addRoutes(app, host);
  await app.register(fastifyStatic, { root: pageFolder, dotfiles: 'ignore', cacheControl: false });

  try {
    if (projectPath !== undefined) await host.open(projectPath);
    const listen = (on: number): Promise<string> => app.listen({ host: LOOPBACK, port: on });
    await (port === undefined && lastPort
      ? listen(lastPort).catch(() => listen(0))
      : listen(port ?? 0));
  } catch (error) {
    await close();
    const { syscall, code } = error as NodeJS.ErrnoException;
    if (syscall !== 'listen') throw error;
    const cause = code === 'EADDRINUSE' ? 'is in use' : 'cannot be used';
    throw new InputError(`Port ${port} ${cause}. Choose another.`, { cause: error });
  }
  const address = app.server.address() as AddressInfo;
  return { url: `http://${LOOPBACK}:${address.port}/?token=${token}`, close };
}
