import { CONTACT_EXAMPLES } from '../../core/examples/contact-examples.ts';
import { evaluateModel } from '../../core/learn/evaluation/evaluate.ts';
import { ClothSimulator } from '../../core/physics/simulator.ts';
import { posesAt } from '../../core/scene/grasps/grasp-poses.ts';
import { closedAt } from '../../core/scene/grasps/grips.ts';
import { sampleMotion } from '../../core/scene/motions/sample.ts';
import { resolveCloth } from '../../core/scene/resolve.ts';
import { parseScene, type Scene } from '../../core/scene/schema.ts';
import { countIntersections } from '../support/intersections.ts';
import { trained } from './accuracy.ts';
import { figure, milliseconds, print, ratio } from './report.ts';
import { dataset, shakeFiles } from './shake.ts';

function simulate(scene: Scene, selfCollision: boolean) {
  const cloth = { ...resolveCloth(scene, shakeFiles), selfCollision };
  const track = sampleMotion(scene.sequences[0], cloth);
  const simulator = new ClothSimulator(cloth);
  const started = performance.now();
  let unsolved = 0;
  for (let frame = 1; frame < track.frameCount; frame++) {
    if (!simulator.step(posesAt(track, frame), closedAt(track, frame)).converged) unsolved++;
  }
  const time = (performance.now() - started) / (track.frameCount - 1);
  return {
    time,
    ending: `${countIntersections(simulator.positions, cloth.mesh.triangles)} crossings, ${unsolved} frames unsolved`,
  };
}

export function benchSelfCollision() {
  for (const { name, scene: example } of CONTACT_EXAMPLES.filter(
    ({ scene }) => scene.selfCollision,
  )) {
    for (const side of [17, 33]) {
      const grasps = [0, side - 1].map((vertex) => ({ name: `${vertex}`, vertices: [vertex] }));
      const scene = parseScene({ ...example, mesh: { ...example.mesh, resolution: side }, grasps });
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

export async function benchLearnedContact() {
  for (const { name, scene } of CONTACT_EXAMPLES) {
    const data = await dataset(name, scene);
    const { longRollout, meanShape } = evaluateModel(
      (await trained(name, data, 'quick')).bytes,
      data.cloth,
      data.sequences,
    );
    print({
      work: `\`${name}\`, \`quick\`, unseen motions`,
      measured: `${figure(longRollout.rms)} mm`,
      baseline: `mean shape ${figure(meanShape.rms)} mm`,
      ...ratio(longRollout.rms / meanShape.rms, { most: 0.5 }),
    });
  }
}
