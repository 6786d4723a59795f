import { readFileSync } from 'node:fs';
import path from 'node:path';
import { getConfig, validateConfiguration } from 'app-builder-lib/out/util/config/config.js';
import { DebugLogger } from 'builder-util';
import { expect, test } from 'vitest';
import { checkReplaceable, noticesOf } from '../../build/notices.ts';
import { ROOT } from '../../build/tools.ts';
import { PROJECT_EXTENSION } from '../../core/project/project.ts';

const read = (file: string) => readFileSync(path.join(ROOT, file));
const manifest = JSON.parse(read('package.json').toString());
const config = await getConfig(ROOT, null, null);
const validate = (candidate: object) => validateConfiguration(candidate, new DebugLogger(false));

test("the configuration meets electron-builder's schema, which a misspelt key does not", async () => {
  await validate(config);
  await expect(validate({ ...config, nsis: { perMachin: true } })).rejects.toThrow(/nsis/);
});

test('the names that the installers and the app must share agree', () => {
  expect(config.fileAssociations).toMatchObject([{ ext: PROJECT_EXTENSION.slice(1) }]);
  expect(manifest.desktopName).toBe(`${config.linux?.executableName}.desktop`);
  expect(read('electron/main.ts').toString()).toContain(`APP_ID = '${config.appId}'`);
});

test('the AppImage gets the static runtime, which needs no libfuse2', () => {
  expect(config.toolsets?.appimage).toMatch(/^1\./);
});

test('the icon is a square PNG of at least the 512 pixels that macOS needs', () => {
  const icon = read(config.icon as string);
  const [width, height] = [icon.readUInt32BE(16), icon.readUInt32BE(20)];
  expect([icon.toString('latin1', 1, 4), height]).toEqual(['PNG', width]);
  expect(width).toBeGreaterThanOrEqual(512);
});

test('no npm script needs anything of a shell but to start Node', () => {
  for (const script of Object.values(manifest.scripts)) expect(script).toMatch(/^node [\w/. -]+$/);
});

test('a library under the LGPL gets both licences, and may not be merged with other code', () => {
  const druid = path.join(ROOT, 'node_modules/@saehrimnir/druidjs/dist/druid.js');
  const own = path.join(ROOT, 'renderer/main.ts');
  expect(noticesOf([own, `${druid}?url`])).toMatch(/GNU LESSER GENERAL[^]*GNU GENERAL PUBLIC/);
  expect(() => checkReplaceable([own, druid])).toThrow('must stay a file of its own');
  checkReplaceable([druid]);
  checkReplaceable([own, `${druid}?url`]);
});
