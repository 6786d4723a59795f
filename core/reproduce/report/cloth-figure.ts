import { positionOf } from '../../linalg/vector3.ts';
import type { Obstacle } from '../../scene/obstacles/obstacle.ts';
import { drawCloth } from '../../view/picture.ts';
import { type Content, figure, Markup } from './markup.ts';

export interface PicturedCloth {
  readonly positions: readonly number[];
  readonly triangles: readonly number[];
  readonly held: readonly number[];
  readonly obstacles?: readonly Obstacle[];
}

export function clothFigure(
  { positions, triangles, held, obstacles = [] }: PicturedCloth,
  caption: Content,
): Markup {
  const cloth = { positions, triangles: Uint32Array.from(triangles) };
  const marks = held.map((vertex) => positionOf(positions, vertex));
  return figure(new Markup(drawCloth(cloth, obstacles, marks)), caption);
}
