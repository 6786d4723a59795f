import type { Evaluation } from '../learn/evaluation/evaluate.ts';
import { scoreText } from '../metrics/score-text.ts';
import { rounded } from './output.ts';

const MOST_ROWS = 10;
const BAR_WIDTH = 20;

function rootMeanSquare(values: readonly number[]): number {
  return Math.sqrt(values.reduce((sum, value) => sum + value * value, 0) / values.length);
}

/** The error of whole rollouts in a few spans of time, beside that of the mean shape. */
export function errorOverTimeTable({ errorOverTime }: Evaluation, frameRate: number): string {
  const { learned, meanShape } = errorOverTime;
  const span = Math.ceil(learned.length / MOST_ROWS);
  const rows = Array.from({ length: Math.ceil(learned.length / span) }, (_, row) => {
    const [first, end] = [row * span, Math.min((row + 1) * span, learned.length)];
    return {
      label: [first, end].map((frame) => rounded(frame / frameRate)).join(' to '),
      errors: [learned, meanShape].map((errors) => rootMeanSquare(errors.slice(first, end))),
    };
  });
  const most = Math.max(...rows.flatMap(({ errors }) => errors));
  const line = (label: string, cells: string[]): string =>
    (label.padEnd(16) + cells.map((cell) => cell.padEnd(BAR_WIDTH + 10)).join('')).trimEnd();
  const cell = (error: number): string =>
    `${scoreText(error).padStart(7)} ${'#'.repeat(Math.round((BAR_WIDTH * error) / most) || 0)}`;
  return [
    line('time (s)', ['learned, rms (mm)', 'mean shape, rms (mm)']),
    ...rows.map(({ label, errors }) => line(label, errors.map(cell))),
  ].join('\n');
}
