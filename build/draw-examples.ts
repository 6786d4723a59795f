// Draws the start page's pictures from the examples themselves. `node build/draw-examples.ts`
// draws those that are missing, or those whose names follow it.
import { existsSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { ClothSimulator } from '../core/physics/simulator.ts';
import { EXAMPLES } from '../core/scene/examples.ts';
import { graspCenter, posesAt } from '../core/scene/grasp-poses.ts';
import { closedAt, closedGrasps } from '../core/scene/grips.ts';
import { sampleMotion } from '../core/scene/motion.ts';
import { obstacleSurface, placedSurface } from '../core/scene/obstacle-surface.ts';
import { resolveCloth } from '../core/scene/resolve.ts';
import type { Scene } from '../core/scene/schema.ts';
import { dimmed, type Facet, shadedFacets } from '../renderer/viewport/facets.ts';
import { HOME_VIEW, type Pixel } from '../renderer/viewport/orbit-view.ts';
import { boxAround } from '../renderer/viewport/vectors.ts';
import { ROOT } from './tools.ts';

const SIZE = { width: 440, height: 340 };
/** By how an example's name begins. The first that fits counts. */
const FRAMES = Object.entries({
  drape: 170,
  fold: 80,
  fling: 140,
  'paper-sheet': 90,
  'paper-ball': 45,
  robot: 60,
});
const USUAL_FRAME = 200;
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

function draw(scene: Scene, last: number): string {
  const cloth = resolveCloth(scene, () => new Uint8Array());
  const track = sampleMotion(scene.sequences[0], cloth);
  const simulator = new ClothSimulator(cloth);
  for (let frame = 1; frame <= last; frame++)
    simulator.step(posesAt(track, frame), closedAt(track, frame));

  const bodies = [
    { ...cloth.mesh, positions: simulator.positions, color: COLORS.cloth, setBack: 0 },
    ...cloth.obstacles.flatMap((obstacle) => {
      // A floor or a table would fill the picture, and hide the cloth from the sorting by depth.
      if (obstacle.shape.kind === 'floor' || obstacle.shape.kind === 'box') return [];
      const surface = obstacleSurface(obstacle.shape, 0);
      const positions = placedSurface(obstacle, surface, 0);
      return { ...surface, positions, color: COLORS.obstacle, setBack: OBSTACLE_SET_BACK };
    }),
  ];
  const view = HOME_VIEW.with({ ...SIZE, pitch: 0.25 }).framing(
    boxAround(bodies.flatMap(({ positions }) => [...positions])),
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
  const grasps = closedGrasps(cloth.grasps, closedAt(track, last)).map((grasp) => {
    const place = pair(view.project(graspCenter(simulator.positions, grasp)));
    return `<path color="${COLORS.grasp}" stroke-width="16" stroke-linecap="round" d="M${place}h0"/>`;
  });
  const style = '<style>path{fill:currentColor;stroke:currentColor;stroke-linejoin:round}</style>';
  const head = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${SIZE.width} ${SIZE.height}">`;
  return `${[head, style, ...facetPaths(facets), ...grasps].join('')}</svg>\n`;
}

const asked = process.argv.slice(2);
const unknown = asked.find((name) => !EXAMPLES.some((example) => example.name === name));
if (unknown !== undefined) throw new Error(`There is no example "${unknown}".`);
for (const { name, scene } of EXAMPLES) {
  const file = path.join(ROOT, 'resources/examples', `${name}.svg`);
  if (asked.length > 0 ? !asked.includes(name) : existsSync(file)) continue;
  const frame = FRAMES.find(([start]) => name.startsWith(start))?.[1] ?? USUAL_FRAME;
  writeFileSync(file, draw(scene, frame));
}
