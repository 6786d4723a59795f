import type { Direction } from '../../../core/scene/motions/direction.ts';

export interface Mark {
  readonly title: string;
  /** A token of the theme. */
  readonly color: string;
  /** An SVG path, relative to the point. */
  readonly outline: string;
  readonly isFilled: boolean;
}

const CIRCLE = 'm-2.8 0a2.8 2.8 0 1 0 5.6 0a2.8 2.8 0 1 0-5.6 0z';
const SQUARE = 'm-2.5-2.5h5v5h-5z';
const TRIANGLE = 'm0-3.4 3.2 5.6h-6.4z';
const DIAMOND = 'm0-3.5 3.5 3.5-3.5 3.5-3.5-3.5z';
const CROSS = 'm-2.5 0h5m-2.5-2.5v5';

/** Each has a shape and a fill of its own, so the map can be read with no colour at all. */
export const MARKS: Record<Direction, Mark> = {
  '+x': { title: '+X', color: 'series-2', outline: CIRCLE, isFilled: true },
  '-x': { title: '−X', color: 'series-2', outline: CIRCLE, isFilled: false },
  '+y': { title: '+Y', color: 'series-3', outline: SQUARE, isFilled: true },
  '-y': { title: '−Y', color: 'series-3', outline: SQUARE, isFilled: false },
  '+z': { title: '+Z', color: 'series-1', outline: TRIANGLE, isFilled: true },
  '-z': { title: '−Z', color: 'series-1', outline: TRIANGLE, isFilled: false },
  '+turn': { title: '+Turn about Z', color: 'series-4', outline: DIAMOND, isFilled: true },
  '-turn': { title: '−Turn about Z', color: 'series-4', outline: DIAMOND, isFilled: false },
  still: { title: 'Still or other', color: 'muted', outline: CROSS, isFilled: false },
};
