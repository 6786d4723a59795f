// Error against time per frame: learned models beside the reference on coarser meshes.
import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { evaluateModel } from '../../core/learn/evaluation/evaluate.ts';
import type { ReferenceSequence } from '../../core/learn/training/run.ts';
import { rmsMillimetres, sumOfSquaredErrors } from '../../core/metrics/rms.ts';
import { ClothSimulator } from '../../core/physics/simulator.ts';
import { LearnedCloth } from '../../core/runtime/index.ts';
import { posesAt } from '../../core/scene/grasps/grasp-poses.ts';
import { trained } from './accuracy.ts';
import { frameTime } from './learned-frame.ts';
import { figure, milliseconds, print } from './report.ts';
import { type Point, scatterPlot } from './scatter-plot.ts';
import { dataset, RESULTS, shake, shakeScene } from './shake.ts';

const FINE = 33;

/** The coarse sheet's surface at each vertex of the fine one. */
function refined(coarse: Float64Array, side: number) {
  const fine = new Float64Array(3 * FINE * FINE);
  for (let vertex = 0; vertex < FINE * FINE; vertex++) {
    const [x, y] = [vertex % FINE, Math.floor(vertex / FINE)].map(
      (at) => (at * (side - 1)) / (FINE - 1),
    );
    const [i, j] = [x, y].map((at) => Math.min(Math.floor(at), side - 2));
    const [most, least] = [Math.max(x - i, y - j), Math.min(x - i, y - j)];
    const corner = j * side + i;
    const middle = corner + (x - i > y - j ? 1 : side);
    for (let axis = 0; axis < 3; axis++) {
      const [a, b, c] = [corner, middle, corner + side + 1].map((at) => coarse[3 * at + axis]);
      fine[3 * vertex + axis] = (1 - most) * a + (most - least) * b + least * c;
    }
  }
  return fine;
}

function coarseReference(side: number, unseen: ReferenceSequence[]): Point {
  let [time, frames, squaredErrors] = [0, 0, 0];
  for (const { track, loadFrames } of unseen) {
    const simulator = new ClothSimulator(shake(side).cloth);
    for (let frame = 1; frame < track.frameCount; frame++, frames++) {
      const started = performance.now();
      simulator.step(posesAt(track, frame));
      time += performance.now() - started;
      squaredErrors += sumOfSquaredErrors(
        refined(simulator.positions, side),
        loadFrames().subarray(frame * 3 * FINE * FINE),
      );
    }
  }
  return {
    label: `${side} × ${side}`,
    series: 'Reference, coarser mesh',
    x: time / frames,
    y: rmsMillimetres(squaredErrors, frames * 3 * FINE * FINE),
  };
}

export async function benchTradeOff() {
  const data = await dataset(`shake-${FINE}`, shakeScene(FINE));
  const unseen = data.sequences.filter(({ role }) => role === 'test');
  const points = [3, 5, 9, 17, 25].map((side) => coarseReference(side, unseen));
  for (const preset of ['compact', 'quick']) {
    const { bytes } = await trained(`shake-${FINE}`, data, preset);
    const y = evaluateModel(bytes, data.cloth, data.sequences).longRollout.rms;
    points.push({
      label: preset,
      series: 'Learned',
      x: frameTime(LearnedCloth.load(bytes), unseen[0].track),
      y,
    });
  }
  for (const { label, series, x, y } of points)
    print({
      work: `${series}: ${label}`,
      measured: milliseconds(x),
      baseline: `the reference at ${FINE} × ${FINE}`,
      result: `${figure(y)} mm`,
    });
  writeFileSync(
    path.join(RESULTS, 'trade-off.svg'),
    scatterPlot(
      points,
      'Time per frame (ms)',
      `M_rms against the ${FINE} × ${FINE} reference (mm)`,
    ),
  );
}
