import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import { expect, it, onTestFinished } from 'vitest';

it('says why there is no desktop window, and serves the app instead', async ({ skip }) => {
  skip(process.platform !== 'linux', 'Only on Linux can there be no display.');
  const script = fileURLToPath(new URL('../../build/start.ts', import.meta.url));
  const child = spawn(process.execPath, [script], {
    env: { ...process.env, DISPLAY: '', WAYLAND_DISPLAY: '' },
  });
  onTestFinished(() => void child.kill());
  const errors = text(child.stderr);

  const [line] = (await once(createInterface(child.stdout), 'line')) as [string];
  const response = await fetch(line.slice(line.indexOf('http://127.0.0.1:')));
  expect(await response.text()).toContain('<title>Selvage</title>');

  child.kill();
  expect(await errors).toMatch(/^There is no display, so Selvage is served to your browser/);
});
