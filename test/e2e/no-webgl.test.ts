import { expect, it, onTestFinished, vi } from 'vitest';
import { temporaryFolder } from '../project/fixtures.ts';
import { findChromium, launchBrowser, NO_BROWSER } from './browser.ts';
import { forkBuiltService } from './built-service.ts';

it('offers software WebGL where there is none', async ({ skip }) => {
  skip(findChromium() === undefined && !process.env.CI, NO_BROWSER);
  const service = await forkBuiltService(temporaryFolder());
  onTestFinished(() => service.stop());
  await service.client.post('createFromSheet', {});
  const browser = await launchBrowser(['--disable-3d-apis']);
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  const button = page.getByRole('button', { name: 'Use software WebGL' });

  await page.goto(service.url);
  await page.getByText('--enable-unsafe-swiftshader').waitFor();
  expect(await button.count()).toBe(0);

  // In place of the desktop app's bridge.
  const offer = vi.fn();
  await page.exposeFunction('offerSoftwareWebGl', offer);
  await page.addInitScript(
    'window.desktop = { onCommand() {}, offerSoftwareWebGl: () => offerSoftwareWebGl() }',
  );
  await page.reload();
  await button.click();
  await page.screenshot({ path: 'test-results/no-webgl.png' });
  await expect.poll(() => offer.mock.calls.length).toBe(1);
});
