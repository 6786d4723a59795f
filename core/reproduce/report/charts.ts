import { DIRECTIONS } from '../../scene/motions/direction.ts';
import type { LatentStudy } from '../latent-study.ts';
import { type Content, type Markup, markup } from './markup.ts';

/** Okabe and Ito's colours, which colour-blind readers can tell apart. */
const COLORS = ['#0072b2', '#d55e00', '#009e73', '#cc79a7'];
const [LEFT, RIGHT, TOP, BOTTOM] = [46, 340, 24, 210];
const MAP_SIZE = 340;

const text = (x: number, y: number, words: Content, anchor: string = 'middle'): Markup =>
  markup`<text x="${x}" y="${y}" text-anchor="${anchor}">${words}</text>`;

/** Round numbers from 0, the last of which is at least `most`. */
function ticksTo(most: number): number[] {
  const power = 10 ** Math.floor(Math.log10(most / 5 || 1));
  const step = ([1, 2, 5].find((factor) => 5 * factor * power >= most) ?? 10) * power;
  return Array.from({ length: Math.max(1, Math.ceil(most / step)) + 1 }, (_, at) =>
    Number((at * step).toPrecision(3)),
  );
}

/** Each series has an error in mm for each frame. */
export function errorChart(
  series: Readonly<Record<string, readonly number[]>>,
  frameRate: number,
): Markup {
  const all = Object.values(series);
  const times = ticksTo(Math.max(...all.map(({ length }) => length)) / frameRate);
  const errors = ticksTo(Math.max(...all.flat()));
  const x = (time: number): number => LEFT + ((RIGHT - LEFT) * time) / Math.max(...times);
  const y = (error: number): number => BOTTOM - ((BOTTOM - TOP) * error) / Math.max(...errors);
  const lines = Object.entries(series).map(([name, values], at, { length }) => {
    const points = values.map(
      (error, frame) => `${x(frame / frameRate).toFixed(1)},${y(error).toFixed(1)} `,
    );
    return markup`<g fill="${COLORS[at]}">${text(LEFT + ((RIGHT - LEFT) * at) / length, 12, name, 'start')}
      <polyline points="${points}" fill="none" stroke="${COLORS[at]}" stroke-width="1.3"/></g>`;
  });
  return markup`<svg class="chart" viewBox="0 0 350 245" role="img" aria-label="Error against time">
    ${errors.map((error) => [markup`<path d="M${LEFT} ${y(error)}H${RIGHT}" stroke="#ddd"/>`, text(LEFT - 5, y(error) + 4, error, 'end')])}
    ${times.map((time) => text(x(time), BOTTOM + 15, time))}
    ${text((LEFT + RIGHT) / 2, BOTTOM + 31, 'seconds')}${text(LEFT - 5, 12, 'mm', 'end')}${lines}</svg>`;
}

/** Each axis of motion has a colour. Its two directions are a dot and a ring. */
export function latentChart(points: LatentStudy['points']): Markup {
  const present = DIRECTIONS.filter((heading) =>
    points.some(({ direction }) => direction === heading),
  );
  const place = (share: number): string => (10 + (MAP_SIZE - 20) * share).toFixed(1);
  const groups = present.map((heading, at) => {
    const color = COLORS[Math.floor(DIRECTIONS.indexOf(heading) / 2)];
    const dots = points
      .filter(({ direction }) => direction === heading)
      .map(({ x, y }) => markup`<circle cx="${place(x)}" cy="${place(y)}" r="2.2"/>`);
    return markup`<g stroke="${color}" fill="${heading.startsWith('+') ? color : 'none'}">${dots}
      <circle cx="${14 + 54 * at}" cy="${MAP_SIZE + 8}" r="3.5"/></g>
      ${text(22 + 54 * at, MAP_SIZE + 12, heading.replace('-', '−'), 'start')}`;
  });
  return markup`<svg class="chart" viewBox="0 0 ${MAP_SIZE} ${MAP_SIZE + 20}" role="img" aria-label="Latent map">${groups}</svg>`;
}
