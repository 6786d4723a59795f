// Inverse kinematics in the latent space, beside the same minimisation over every vertex.
import { ClothSimulator } from '../../core/physics/simulator.ts';
import { LearnedCloth } from '../../core/runtime/index.ts';
import { stillEnergy } from '../../core/runtime/inverse-kinematics.ts';
import { decodeModel } from '../../core/runtime/model-file.ts';
import { trained } from './accuracy.ts';
import { figure, milliseconds, print, ratio } from './report.ts';
import { dataset, shakeScene } from './shake.ts';

const HOLDS = {
  'two corners': { 0: [0.1, 0, 0], 16: [0.9, 0, 0] },
  'three corners': { 0: [0.05, 0, 0], 16: [0.95, 0, 0], 288: [0.9, 0.4, -0.8] },
  'two corners and the hem': { 0: [0.05, 0, 0], 16: [0.95, 0, 0], 280: [0.5, -0.4, -0.7] },
};

export async function benchPose() {
  const data = await dataset('shake-17', shakeScene(17));
  const { bytes } = await trained('shake-17', data, 'quick');
  for (const [name, hold] of Object.entries(HOLDS)) {
    const [vertices, targets] = [Object.keys(hold).map(Number), Object.values(hold)];
    const solver = LearnedCloth.load(bytes).inverseKinematics(vertices, { gravity: true });
    const start = solver.solve(targets.flat(), { iterations: 0 });
    let started = performance.now();
    const pose = solver.solve(targets.flat());
    const latentTime = performance.now() - started;

    // One very long step from the same start has no inertia to speak of.
    const grasps = vertices.map((vertex) => ({ name: `${vertex}`, vertices: [vertex] }));
    const material = { ...data.cloth.material, damping: 0 };
    const simulator = new ClothSimulator({ ...data.cloth, material, grasps, frameRate: 0.1 });
    simulator.restart(start.positions, start.positions);
    started = performance.now();
    const { converged } = simulator.step(targets.flatMap((target) => [...target, 0, 0, 0, 1]));
    const fullTime = performance.now() - started;
    const rest = data.cloth.mesh.positions;
    const least = stillEnergy(decodeModel(bytes), vertices, true).evaluate(
      rest,
      rest,
      simulator.positions,
    );
    print({
      work: `Pose with gravity, 289 vertices, ${name}`,
      measured: `${milliseconds(latentTime)}, from ${figure(pose.startEnergy)} J to ${figure(pose.energy)} J`,
      baseline: `full space ${milliseconds(fullTime)}, ${figure(least)} J${converged ? '' : ', unconverged'}`,
      ...ratio(latentTime / fullTime),
    });
  }
}
