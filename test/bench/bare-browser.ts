// Chromium under the DevTools protocol alone. Playwright always watches the network, which makes a page
// keep the body of every reply.
import { spawn } from 'node:child_process';
import { EventEmitter, once } from 'node:events';
import type { Readable, Writable } from 'node:stream';
import { findChromium, NO_BROWSER, SOFTWARE_WEBGL } from '../e2e/browser.ts';

export async function openBarePage(url: string, profile: string, args: string[]) {
  const program = findChromium();
  if (!program) throw new Error(NO_BROWSER);
  const own = [
    '--headless',
    '--no-sandbox',
    '--no-first-run',
    '--disable-background-networking',
    '--remote-debugging-pipe',
  ];
  const child = spawn(
    program,
    [...own, `--user-data-dir=${profile}`, ...SOFTWARE_WEBGL, ...args, 'about:blank'],
    {
      stdio: ['ignore', 'ignore', 'ignore', 'pipe', 'pipe'],
    },
  );
  const ended = once(child, 'exit');
  /** Replies by their ids, and events by their methods. */
  const events = new EventEmitter();
  let [lastId, unread] = [0, ''];
  (child.stdio[4] as Readable).setEncoding('utf8').on('data', (text: string) => {
    const messages = (unread + text).split('\0');
    unread = messages.pop() ?? '';
    for (const message of messages.map((one) => JSON.parse(one)))
      events.emit(String(message.id ?? message.method), message.params ?? message);
  });

  async function send(method: string, params = {}, sessionId?: string) {
    (child.stdio[3] as Writable).write(
      `${JSON.stringify({ id: ++lastId, method, params, sessionId })}\0`,
    );
    const [{ result, error }] = await once(events, String(lastId));
    if (error) throw new Error(`${method}: ${error.message}`);
    return result;
  }

  const { targetId } = await send('Target.createTarget', { url });
  const { sessionId } = await send('Target.attachToTarget', { targetId, flatten: true });
  return {
    events,
    toBrowser: send,
    toPage: (method: string, params = {}) => send(method, params, sessionId),
    async evaluate(expression: string) {
      const reply = await send('Runtime.evaluate', { expression, returnByValue: true }, sessionId);
      if (reply.exceptionDetails) throw new Error(reply.exceptionDetails.exception.description);
      return reply.result.value;
    },
    async [Symbol.asyncDispose]() {
      await send('Browser.close');
      await ended;
    },
  };
}

export type BarePage = Awaited<ReturnType<typeof openBarePage>>;
