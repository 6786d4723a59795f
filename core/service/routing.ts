// Serves the route table: checks each request against its schema, and sends the handler's answer.
import { Readable } from 'node:stream';
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { InputError } from '../errors/input-error.ts';
import { describeFailure, explainFileError } from '../project/file-errors.ts';
import {
  EVENTS_PATH,
  MAX_JSON_BYTES,
  MAX_UPLOAD_BYTES,
  type RouteName,
  ROUTES,
} from './api/routes.ts';
import type { ErrorReply } from './api/types.ts';
import { Attachment } from './attachment.ts';
import { createHandlers } from './handlers.ts';
import { HttpError } from './http-error.ts';
import type { ProjectHost } from './project-host.ts';

const BINARY = 'application/octet-stream';
/** A listener this far behind is dropped. It hears how things stand when it connects again. */
const MAX_BACKLOG_BYTES = 64 * 2 ** 20;
/** These do not wait for the scripts of a scene that another program has saved. */
const NOT_WAITING: ReadonlySet<RouteName> = new Set([
  'startPage',
  'inspectMesh',
  'previewMesh',
  'previewTable',
  'createFromExample',
  'createFromSheet',
  'createFromMesh',
  'openProject',
  'closeProject',
  'jobs',
  'cancelJob',
  'losses',
  'backends',
  'preview',
  'history',
  // These wait by themselves, once they have noted which scene the edit is based on.
  'replaceScene',
  'restoreScene',
  'undo',
  'redo',
] as const);

function parseInput(name: RouteName, request: FastifyRequest): unknown {
  const { kind, input } = ROUTES[name];
  if (kind === 'upload' && !Buffer.isBuffer(request.body)) {
    throw new HttpError(415, `Send the file's bytes as ${BINARY}.`);
  }
  const query = Object.entries(request.query as object).filter(([key]) => key !== 'token');
  const parsed = input.safeParse(kind === 'post' ? request.body : Object.fromEntries(query));
  if (parsed.success) return parsed.data;
  const [{ path, message }] = parsed.error.issues;
  throw new InputError(`${[name, ...path].join('.')}: ${message}.`);
}

/** Lets other requests in between the parts of a long download. */
async function* takingTurns(parts: Attachment['parts']): AsyncIterable<Uint8Array> {
  for await (const part of parts) {
    yield part;
    await nextTurn();
  }
}

function send(reply: FastifyReply, answer: unknown): FastifyReply {
  if (answer instanceof Attachment) {
    // RFC 8187 escapes a few characters more than a URL does.
    const name = encodeURIComponent(answer.fileName).replace(
      /['()]/g,
      (mark) => `%${mark.charCodeAt(0).toString(16)}`,
    );
    reply.header('content-disposition', `attachment; filename*=UTF-8''${name}`);
    return reply.type(BINARY).send(Readable.from(takingTurns(answer.parts), { objectMode: false }));
  }
  if (answer instanceof Uint8Array) return reply.type(BINARY).send(answer);
  return reply.type('application/json').send(JSON.stringify(answer));
}

export function addErrorReplies(app: FastifyInstance, host: ProjectHost): void {
  app.setErrorHandler((error: Error & { statusCode?: number }, _request, reply) => {
    const isInput = explainFileError(error, '') instanceof InputError;
    const status = error.statusCode ?? (isInput ? 400 : 500);
    if (status >= 500) console.error(error);
    const isFastifys = !isInput && status < 500;
    const body: ErrorReply = {
      error: isFastifys ? error.message : describeFailure(error, host.projectPath),
    };
    return send(reply.code(status), body);
  });
  app.setNotFoundHandler(() => {
    throw new HttpError(404, 'There is nothing at this address.');
  });
}

export function addRoutes(app: FastifyInstance, host: ProjectHost): void {
  app.removeContentTypeParser('text/plain');
  app.addContentTypeParser(BINARY, { parseAs: 'buffer' }, (_request, body, done) =>
    done(null, body),
  );
  const handlers = createHandlers(host);
  for (const name of Object.keys(ROUTES) as RouteName[]) {
    const { kind } = ROUTES[name];
    const handle = handlers[name] as (input: unknown, upload: unknown) => unknown;
    app.route({
      method: kind === 'get' ? 'GET' : 'POST',
      url: `/api/${name}`,
      bodyLimit: kind === 'upload' ? MAX_UPLOAD_BYTES : MAX_JSON_BYTES,
      async handler(request, reply) {
        const input = parseInput(name, request);
        if (!NOT_WAITING.has(name)) await host.sceneResolved();
        return send(reply, await handle(input, request.body));
      },
    });
  }

  app.get(EVENTS_PATH, { websocket: true }, async (socket) => {
    const unsubscribe = await host.subscribe((event) => {
      if (socket.bufferedAmount > MAX_BACKLOG_BYTES) socket.terminate();
      else socket.send(JSON.stringify(event));
    });
    if (socket.readyState === socket.CLOSED) unsubscribe();
    else socket.on('close', unsubscribe);
  });
}
