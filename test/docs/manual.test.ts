import { existsSync, globSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { ResolvedScene } from '../../core/project/resolved-scene.ts';
import { parseScene } from '../../core/scene/schema.ts';

const ROOT = path.join(import.meta.dirname, '../..');
const PAGES = globSync(['*.md', 'docs/**/*.md'], { cwd: ROOT });
const SOURCE_FOLDERS = 'build|core|docs|electron|renderer|resources|test|\\.ci|\\.github';

const read = (file: string) => readFileSync(path.join(ROOT, file), 'utf8');
const exists = (file: string) => existsSync(path.join(ROOT, file));
const prose = (page: string) => read(page).replace(/^```[^]*?^```/gm, '');
const captures = (text: string, pattern: RegExp) =>
  Array.from(text.matchAll(pattern), ([, first]) => first);

/** As GitHub makes them from the headings. */
function anchorsOf(page: string) {
  return captures(prose(page), /^#+ (.*)$/gm).map((heading) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N}_ -]/gu, '')
      .replaceAll(' ', '-'),
  );
}

/** The relative links and pictures of a page, with each file as a path from the root. */
function linksOf(page: string) {
  return captures(prose(page), /\]\(([^)]+)\)/g)
    .filter((target) => !/^https?:/.test(target))
    .map((target) => {
      const [file, anchor] = target.split('#');
      return { target, anchor, file: file ? path.join(path.dirname(page), file) : page };
    });
}

describe.each(PAGES)('%s', (page) => {
  test('its links, anchors and pictures resolve', () => {
    const broken = linksOf(page).filter(
      ({ file, anchor }) => !exists(file) || (anchor && !anchorsOf(file).includes(anchor)),
    );
    expect(broken.map(({ target }) => target)).toEqual([]);
  });

  test('the repository paths that it names exist', () => {
    const pattern = new RegExp(`(?<=[\`\\s]|'\\./)((?:${SOURCE_FOLDERS})/[\\w./-]*)`, 'g');
    expect(captures(read(page), pattern).filter((file) => !exists(file))).toEqual([]);
  });
});

test('the index lists every page, and every picture is shown', () => {
  const index = path.join('docs', 'README.md');
  const linkedFrom = (pages: string[]) => pages.flatMap(linksOf).map(({ file }) => file);
  const expectAll = (linked: string[], pattern: string) => {
    const files = globSync(pattern, { cwd: ROOT });
    expect(files).not.toEqual([]);
    expect(files.filter((file) => !linked.includes(file))).toEqual([]);
  };
  expectAll(linkedFrom([index]), 'docs/*/*.md');
  expectAll(linkedFrom(PAGES), 'docs/images/*');
});

test('the imports that the page on robot control shows still work', async () => {
  const page = read('docs/reference/control.md');
  const imports = [...page.matchAll(/^import \{ (.+) \} from '(\.\/.+)';$/gm)];
  expect(imports).toHaveLength(5);
  for (const [, names, file] of imports) {
    const module = await import(path.join(ROOT, file));
    for (const name of names.split(', ')) expect(module[name], name).toBeTypeOf('function');
  }
});

test("the robot tutorial's scene reads the sample log without a warning", () => {
  const [json] = captures(read('docs/tutorials/robot-log-to-model.md'), /```json\n([^]*?)```/g);
  const resolved = new ResolvedScene(parseScene(JSON.parse(json)), (file) =>
    readFileSync(path.join(ROOT, 'docs/tutorials', file)),
  );
  expect(resolved.sequences.map(({ role, error }) => [role, error])).toEqual([
    ['train', undefined],
    ['test', undefined],
  ]);
  expect(resolved.warnings()).toEqual([]);
});
