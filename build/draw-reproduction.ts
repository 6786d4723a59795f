// Draws the chart of docs/reference/reproduction.md from that page's table of the physics loss, so
// that the figures are written in one place. Given the results of a reproduction, it first
// rewrites the page's tables. Run it with `node build/draw-reproduction.ts [results.json]`.
import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { format, resolveConfig } from 'prettier';
import type { Results } from '../core/reproduce/results.ts';
import { withTables } from './reproduction-tables.ts';
import { ROOT } from './tools.ts';

const SERIES = [
  { title: 'Selvage', color: '#0072b2' },
  { title: 'The paper', color: '#d55e00' },
];
/** In per cent. */
const TICKS = [-80, -60, -40, -20, 0];
const [WIDTH, ZERO, PIXELS_PER_PERCENT, TOP, ROW, BAR] = [660, 590, 5, 36, 32, 12];

const across = (percent: number): number => ZERO + PIXELS_PER_PERCENT * percent;
const text = (x: number, y: number, words: string, anchor: string, color = '#222'): string =>
  `<text x="${x}" y="${y}" text-anchor="${anchor}" fill="${color}">${words}</text>`;

function bar(cell: string, y: number, color: string): string {
  const percent = parseFloat(cell.replace('−', '-'));
  const end = across(percent);
  const [labelX, anchor] = percent < 0 ? [end - 4, 'end'] : [end + 4, 'start'];
  const shape = `<path d="M${ZERO} ${y}H${end}" stroke="${color}" stroke-width="${BAR}"/>`;
  return shape + text(labelX, y + 4, cell, anchor, color);
}

const filepath = path.join(ROOT, 'docs/reference/reproduction.md');
let page = readFileSync(filepath, 'utf8');
const resultsFile = process.argv.at(2);
if (resultsFile) {
  const results = JSON.parse(readFileSync(resultsFile, 'utf8')) as Results;
  if (results.scale !== 'paper') throw new Error('The page shows only the paper scale.');
  page = await format(withTables(page, results), { ...(await resolveConfig(filepath)), filepath });
  writeFileSync(filepath, page);
}
const rows = page
  .split('\n## ')
  .filter((section) => section.startsWith('The physics loss'))
  .flatMap((section) => section.match(/^\|.*%.*$/gm) ?? [])
  .map((line) => line.split('|').map((cell) => cell.trim()));
if (rows.length === 0) throw new Error('The page has no table under "The physics loss".');

const bottom = TOP + ROW * rows.length;
const height = bottom + 50;
const parts = [
  `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${height}" font-family="sans-serif" font-size="12">`,
  `<rect width="${WIDTH}" height="${height}" fill="white"/>`,
  ...SERIES.map(({ title, color }, at) => text(300 + 90 * at, 20, `■ ${title}`, 'start', color)),
  ...TICKS.flatMap((tick) => [
    `<path d="M${across(tick)} ${TOP}V${bottom}" stroke="#ddd"/>`,
    text(across(tick), bottom + 16, `${tick}%`.replace('-', '−'), 'middle'),
  ]),
  ...rows.flatMap(([, dataset, , , ...changes], row) => {
    const middle = TOP + ROW * (row + 0.5);
    return [
      text(8, middle + 4, dataset, 'start'),
      ...SERIES.map(({ color }, at) => bar(changes[at], middle + BAR * (at - 0.5), color)),
    ];
  }),
  text(
    across(-40),
    bottom + 38,
    'Change in M_phys with the physics loss (lower is better)',
    'middle',
  ),
  '</svg>\n',
];
writeFileSync(path.join(ROOT, 'docs/images/reproduction.svg'), parts.join('\n'));
