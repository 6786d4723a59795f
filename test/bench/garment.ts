import { readFileSync } from 'node:fs';
import path from 'node:path';
import { CollisionDetector } from '../../core/kernels/collision-detector.ts';
import { Workspace } from '../../core/kernels/workspace.ts';
import { createSheet } from '../../core/mesh/sheet.ts';
import { collisionMesh } from '../../core/physics/collision/collision-meshes.ts';
import { DUPLICATE_REACH } from '../../core/physics/collision/duplicates.ts';
import { DEFAULT_THICKNESS } from '../../core/scene/cloth.ts';
import { countIntersections } from '../support/intersections.ts';
import { NO_OUTSIDE_DATA, outsideData } from '../support/outside-data.ts';
import { firstRelease } from './first-release.ts';
import { frameTimes } from './frame-times.ts';
import { figure, median, milliseconds, print, ratio, timed } from './report.ts';
import { shakeScene, YARDSTICKS } from './shake.ts';

function publicFile(name: string) {
  const file = outsideData(name);
  if (!file) throw new Error(`${NO_OUTSIDE_DATA}: ${name}.`);
  return readFileSync(file);
}

function summary({ mesh, shapes, mean, unconverged }: ReturnType<typeof frameTimes>) {
  const crossed = shapes.filter((shape) => countIntersections(shape, mesh.triangles) > 0).length;
  return `${milliseconds(mean)}, ${unconverged} frames unconverged, ${crossed} with crossings`;
}

export async function benchGarment() {
  const scene = JSON.parse(readFileSync(path.join(YARDSTICKS, 'garment/scene.json'), 'utf8'));
  const ours = frameTimes(scene, publicFile);
  const released = frameTimes(scene, publicFile, { engine: await firstRelease() });
  print({
    work: 'A frame of a T-shirt that is laid down and lifted',
    measured: summary(ours),
    baseline: `first release ${summary(released)}`,
    ...ratio(released.mean / ours.mean, { least: 4 }),
  });
  const [slowest, usual] = [Math.max(...ours.times), median(ours.times)];
  print({
    work: 'Its slowest frame',
    measured: milliseconds(slowest),
    baseline: `median ${milliseconds(usual)}`,
    ...ratio(slowest / usual, { most: 20 }),
  });
}

/** A dense cloth that falls from two corners. The first release stalled for minutes on frame 21. */
export function benchTablecloth() {
  const scene = {
    mesh: { kind: 'file', path: 'meshes/tablecloth.obj', up: 'y' },
    material: shakeScene(3).material,
    grasps: [-0.48, 0.22].map((x) => ({ name: `${x}`, position: [x, 0.35, 0.975], radius: 0.003 })),
    sequences: [{ name: 'fall', frames: 31, motion: { kind: 'still' } }],
  };
  const { mesh, times, unconverged } = frameTimes(scene, publicFile);
  const [slowest, usual] = [Math.max(...times), median(times)];
  print({
    work: `The slowest frame of a tablecloth of ${(mesh.positions.length / 3).toLocaleString('en')} vertices`,
    measured: `${milliseconds(slowest)}, ${unconverged} frames unconverged`,
    baseline: `median ${milliseconds(usual)}`,
    ...ratio(slowest / usual, { most: 20 }),
  });
}

/** A 1 m sheet, rolled into four turns that lie a thickness apart, while the roll turns a little. */
function detection(resolution: number) {
  const mesh = createSheet({ resolution, size: 1 });
  const rolled = (turn: number) => {
    const shape = mesh.positions.slice();
    for (let at = 0; at < shape.length; at += 3) {
      const turns = 4 * shape[at + 1];
      const radius = 0.035 + DEFAULT_THICKNESS * turns;
      shape[at + 1] = radius * Math.cos(2 * Math.PI * turns + turn);
      shape[at + 2] = radius * Math.sin(2 * Math.PI * turns + turn);
    }
    return shape;
  };
  const detector = new CollisionDetector(new Workspace(), collisionMesh(mesh));
  const clearance = {
    gap: DEFAULT_THICKNESS,
    margin: DEFAULT_THICKNESS / 2,
    radius: 0,
    duplicateReach: DUPLICATE_REACH,
  };
  const [from, to] = [rolled(0), rolled(0.02)];
  const time = timed(15, () => detector.find(from, to, clearance));
  const { count } = detector.find(from, to, clearance);
  const size = `${figure(mesh.triangles.length / 3)} triangles and ${figure(count)} pairs`;
  return { time, text: `${milliseconds(time)} for ${size}` };
}

export function benchDetection() {
  const [coarse, fine] = [33, 102].map(detection);
  print({
    work: 'Detecting self-collision in a roll, at ten times the triangles',
    measured: fine.text,
    baseline: coarse.text,
    ...ratio(fine.time / coarse.time, { most: 15 }),
  });
}
