// A still picture of a cloth as SVG, for wherever there is no WebGL.
import { boxAround } from '../linalg/box.ts';
import { type Point } from '../linalg/vector3.ts';
import type { Obstacle } from '../scene/obstacles/obstacle.ts';
import { obstacleSurface, placedSurface } from '../scene/obstacles/surface.ts';
import { dimmed, type Facet, shadedFacets } from './facets.ts';
import { HOME_VIEW, type Pixel } from './orbit-view.ts';

interface Surface {
  readonly positions: ArrayLike<number>;
  readonly triangles: Uint32Array;
}

const SIZE = { width: 440, height: 340 };
/** In metres: keeps an obstacle's facets behind the cloth that lies on them. */
const OBSTACLE_SET_BACK = 0.03;
const COLORS = { cloth: '#7db4fa', obstacle: '#c3c8d0', grasp: '#f0b429' };

/** Facets of one shade in one band of depth make one path, which is a third of the bytes. */
const SHADES = 40;
const DEPTH_BANDS = 12;

const pair = ({ x, y }: Pixel): string => `${Math.round(x)} ${Math.round(y)}`;

/** All wind one way, since opposite ones in a path would cancel where they overlap. */
function outline({ corners }: Facet): string {
  const [a, b, c] = corners.map(({ x, y }) => ({ x: Math.round(x), y: Math.round(y) }));
  const isClockwise = (b.x - a.x) * (c.y - a.y) > (b.y - a.y) * (c.x - a.x);
  const [second, third] = isClockwise ? [b, c] : [c, b];
  const steps = [second.x - a.x, second.y - a.y, third.x - second.x, third.y - second.y];
  return `M${pair(a)}l${steps.join(' ').replaceAll(' -', '-')}z`;
}

/** The facets run from back to front. */
function facetPaths(facets: readonly (Facet & { color: string })[]): string[] {
  const bands = Map.groupBy(facets, (_, at) => Math.floor((at * DEPTH_BANDS) / facets.length));
  return [...bands.values()].flatMap((band) =>
    Array.from(
      Map.groupBy(band, ({ color, light }) => dimmed(color, Math.round(light * SHADES) / SHADES)),
      ([color, alike]) => `<path color="${color}" d="${alike.map(outline).join('')}"/>`,
    ),
  );
}

export function drawCloth(
  cloth: Surface,
  obstacles: readonly Obstacle[],
  grasps: readonly Point[],
): string {
  const bodies = [
    { ...cloth, color: COLORS.cloth, setBack: 0 },
    ...obstacles.flatMap((obstacle) => {
      // A floor or a table would fill the picture, and hide the cloth from the sorting by depth.
      if (obstacle.shape.kind === 'floor' || obstacle.shape.kind === 'box') return [];
      const surface = obstacleSurface(obstacle.shape, 0);
      const positions = placedSurface(obstacle, surface, 0);
      return { ...surface, positions, color: COLORS.obstacle, setBack: OBSTACLE_SET_BACK };
    }),
  ];
  const view = HOME_VIEW.with({ ...SIZE, pitch: 0.25 }).framing(
    boxAround(bodies.flatMap(({ positions }) => Array.from(positions))),
  );
  const facets = bodies
    .flatMap(({ positions, triangles, color, setBack }) =>
      shadedFacets(view, positions, triangles).map((facet) => ({
        ...facet,
        color,
        depth: facet.depth + setBack,
      })),
    )
    .sort((a, b) => b.depth - a.depth);
  const marks = grasps.map(
    (place) =>
      `<path color="${COLORS.grasp}" stroke-width="16" stroke-linecap="round" d="M${pair(view.project(place))}h0"/>`,
  );
  const style =
    '<style>path[color]{fill:currentColor;stroke:currentColor;stroke-linejoin:round}</style>';
  const head = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${SIZE.width} ${SIZE.height}">`;
  return `${[head, style, ...facetPaths(facets), ...marks].join('')}</svg>\n`;
}
