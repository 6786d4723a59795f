import { afterAll, describe, expect, it } from 'vitest';
import { javascriptSnippet, onnxSnippet, pythonSnippet } from '../../core/export/snippets.ts';
import { copyOfFixture } from '../fixtures/copies.ts';
import { makeFolder, removeFolder } from '../project/fixtures.ts';
import { accessibilityFaults } from './accessibility.ts';
import { useWalk } from './walk.ts';

describe('exporting a model that lets go, among obstacles', () => {
  const folder = makeFolder();
  afterAll(() => removeFolder(folder));
  const walk = useWalk(async ({ client }) => {
    await client.post('openProject', { path: copyOfFixture(folder) });
  });

  it('shows the code and the limits of the chosen format', async () => {
    const { app } = walk;
    const code = (language: string) =>
      expect.poll(() => app.field(`${language} code`).allTextContents());
    const choose = (name: string) => app.page.getByRole('radio', { name }).click();
    await app.outlineRow('finished').click();
    await app.goTo('Export');
    await code('Python').toEqual([pythonSnippet('finished')]);
    await code('JavaScript').toEqual([javascriptSnippet('finished')]);
    await choose('Web page');
    await app.sees('the grasps never let go');
    await code('Python').toEqual([]);
    await choose('ONNX');
    await app.sees('obstacles that are meshes');
    await code('Python').toEqual([onnxSnippet('finished', { hasGrasps: true, canLetGo: true })]);
    await code('JavaScript').toEqual([]);
    expect((await app.download('Export model')).name).toBe('finished.onnx');
    expect(await accessibilityFaults(app.page)).toEqual([]);
  });
});
