// What a service leaves for the next one, so that a page that is still open can reconnect.
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import type { FastifyInstance } from 'fastify';
import { z } from 'zod';
import { RESUME_KEY_PATH, SEALED_TOKEN_HEADER, sealToken } from './api/sealed-token.ts';
import { newSecret } from './guards.ts';

const FILE_NAME = '.last-run.json';
const OWNER_ONLY = 0o600;

const lastRunSchema = z.object({
  port: z.number().int().min(1).max(65535),
  resumeKey: z.string().min(32),
});
type LastRun = z.infer<typeof lastRunSchema>;

function readLastRun(folder: string): LastRun | undefined {
  try {
    return lastRunSchema.parse(JSON.parse(readFileSync(path.join(folder, FILE_NAME), 'utf8')));
  } catch {
    // There is none yet, or a damaged one that this run will replace.
    return undefined;
  }
}

function writeLastRun(folder: string, run: LastRun): void {
  const file = path.join(folder, FILE_NAME);
  try {
    mkdirSync(folder, { recursive: true });
    // A file that is already there would keep its own permissions.
    rmSync(file, { force: true });
    writeFileSync(file, JSON.stringify(run), { mode: OWNER_ONLY, flag: 'wx' });
  } catch {
    // Without it, a page needs the new address after a restart, and nothing else is lost.
  }
}

/** Lets the last run's pages in, and this run's into the next. Returns the port that they try. */
export async function addResuming(
  app: FastifyInstance,
  folder: string,
  token: string,
): Promise<number | undefined> {
  const last = readLastRun(folder);
  const sealed = last && (await sealToken(token, last.resumeKey));
  app.addHook('onSend', async (request, reply) => {
    const isSamePlace = request.socket.localPort === last?.port;
    if (reply.statusCode === 401 && isSamePlace) reply.header(SEALED_TOKEN_HEADER, sealed);
  });

  const resumeKey = newSecret();
  app.get(RESUME_KEY_PATH, ({ socket }) => {
    writeLastRun(folder, { port: socket.localPort ?? 0, resumeKey });
    return { resumeKey };
  });
  return last?.port;
}
