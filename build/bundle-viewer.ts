import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { build, type Rolldown } from 'vite';
import { checkReplaceable, noticesOf } from './notices.ts';
import { ROOT } from './tools.ts';

export async function bundleViewer(): Promise<void> {
  const source = (name: string): string => path.join(ROOT, 'renderer/viewer', name);
  const { output } = (await build({
    configFile: false,
    logLevel: 'warn',
    build: {
      write: false,
      modulePreload: false,
      rolldownOptions: { input: source('main.ts'), output: { format: 'iife' } },
    },
  })) as Rolldown.RolldownOutput;
  const [{ code, moduleIds }] = output;
  checkReplaceable(moduleIds);
  const notices = `/*\n${noticesOf(moduleIds).replaceAll('*/', '* /')}*/`;
  // Either would keep an HTML parser from finding the end of the script element.
  const script = `${code}\n${notices}`.replace(/<(?=\/script|!--)/gi, '\\x3c');
  const page = readFileSync(source('page.html'), 'utf8');
  const folder = path.join(ROOT, 'core/export/generated');
  mkdirSync(folder, { recursive: true });
  writeFileSync(
    path.join(folder, 'viewer.ts'),
    `export const PAGE: string = ${JSON.stringify(page)};\n` +
      `export const SCRIPT: string = ${JSON.stringify(script)};\n`,
  );
}
