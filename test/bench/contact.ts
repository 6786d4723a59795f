import { CONTACT_EXAMPLES } from '../../core/examples/contact-examples.ts';
import { countIntersections } from '../support/intersections.ts';
import { frameTimes } from './frame-times.ts';
import { milliseconds, print, ratio } from './report.ts';
import { shakeFiles } from './shake.ts';

function simulate(scene: object, selfCollision: boolean) {
  const { mesh, shapes, mean, unconverged } = frameTimes({ ...scene, selfCollision }, shakeFiles);
  const crossings = countIntersections(shapes[shapes.length - 1], mesh.triangles);
  return { time: mean, ending: `${crossings} crossings, ${unconverged} frames unsolved` };
}

export function benchSelfCollision() {
  for (const { name, scene: example } of CONTACT_EXAMPLES.filter(
    ({ scene }) => scene.grasps.length === 2,
  )) {
    for (const side of [17, 33]) {
      const grasps = [0, side - 1].map((vertex) => ({ name: `${vertex}`, vertices: [vertex] }));
      const scene = { ...example, mesh: { ...example.mesh, resolution: side }, grasps };
      const [off, on] = [false, true].map((selfCollision) => simulate(scene, selfCollision));
      print({
        work: `\`${name}\` with self-collision, ${side} × ${side}`,
        measured: `${milliseconds(on.time)}, ${on.ending}`,
        baseline: `without ${milliseconds(off.time)}, ${off.ending}`,
        ...ratio(on.time / off.time, { most: 3 }),
      });
    }
  }
}
