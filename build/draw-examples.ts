// Draws the start page's pictures from the examples themselves. `node build/draw-examples.ts`
// draws those that are missing, or those whose names follow it.
import { existsSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { EXAMPLES } from '../core/examples/examples.ts';
import { settle } from '../core/physics/settling.ts';
import { ClothSimulator } from '../core/physics/simulator.ts';
import { graspCenter, posesAt } from '../core/scene/grasps/grasp-poses.ts';
import { closedAt, closedGrasps } from '../core/scene/grasps/grips.ts';
import { sampleMotion } from '../core/scene/motions/sample.ts';
import { resolveCloth } from '../core/scene/resolve.ts';
import type { Scene } from '../core/scene/schema.ts';
import { drawCloth } from '../core/view/picture.ts';
import { ROOT } from './tools.ts';

/** By how an example's name begins. The first that fits counts. */
const FRAMES = Object.entries({
  drape: 170,
  fold: 80,
  fling: 190,
  'paper-sheet': 90,
  'paper-ball': 45,
  'tshirt-hanger': 200,
  'tshirt-fold': 50,
  robot: 150,
});
const USUAL_FRAME = 200;

function draw(scene: Scene, last: number): string {
  const cloth = resolveCloth(scene, () => new Uint8Array());
  const track = sampleMotion(scene.sequences[0], cloth);
  const simulator = new ClothSimulator(cloth);
  simulator.reset(cloth.start && settle(cloth));
  for (let frame = 1; frame <= last; frame++)
    simulator.step(posesAt(track, frame), closedAt(track, frame));

  const { positions } = simulator;
  const grasps = closedGrasps(cloth.grasps, closedAt(track, last));
  const marks = grasps.map((grasp) => graspCenter(positions, grasp));
  return drawCloth({ ...cloth.mesh, positions }, cloth.obstacles, marks);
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
