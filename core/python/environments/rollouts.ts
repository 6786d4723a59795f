// Copies of one cloth that step together, in the reference or on a model.
import { InputError } from '../../errors/input-error.ts';
import type { LearnedCloth } from '../../runtime/index.ts';
import type { Cloth } from '../../scene/cloth.ts';
import type { Scene } from '../../scene/schema.ts';
import { Simulator } from '../../simulator/index.ts';

export interface Rollouts {
  /** [rollout, vertex, 3] */
  readonly positions: Float32Array;
  /** Puts every rollout back to the end of the lead-in. */
  restart(): void;
  /** Poses are [rollout, grasp, 7], and `closed` [rollout, grasp]. */
  step(poses: Float64Array, closed?: Uint8Array): void;
  /** False where the reference has not converged, or the model is outside its training range. */
  isReliable(rollout: number): boolean;
}

export interface Stage {
  readonly scene: Scene;
  readonly cloth: Cloth;
  /** The poses of each frame from the scene's start until an episode begins. */
  readonly leadIn: readonly Float64Array[];
  readonly letsGo: boolean;
}

/** One simulator serves them all, since its state is saved and restored exactly. */
export function referenceRollouts({ scene, leadIn }: Stage, size: number): Rollouts {
  const simulator = Simulator.fromScene(scene);
  for (const poses of leadIn) simulator.step(poses);
  const [first, firstShape] = [simulator.save(), simulator.positions.slice()];
  const states = Array<Float64Array>(size);
  const converged = Array<boolean>(size);
  const positions = new Float32Array(size * firstShape.length);
  const rowOf = <Values extends Float64Array | Uint8Array>(values: Values, row: number): Values =>
    values.subarray((row * values.length) / size, ((row + 1) * values.length) / size) as Values;
  return {
    positions,
    restart() {
      states.fill(first);
      converged.fill(true);
      for (let row = 0; row < size; row++) positions.set(firstShape, row * firstShape.length);
    },
    step(poses, closed) {
      for (let row = 0; row < size; row++) {
        simulator.restore(states[row]);
        const shape = simulator.step(rowOf(poses, row), closed && rowOf(closed, row));
        positions.set(shape, row * shape.length);
        [states[row], converged[row]] = [simulator.save(), simulator.converged];
      }
    },
    isReliable: (row) => converged[row],
  };
}

export function learnedRollouts(stage: Stage, size: number, model: LearnedCloth): Rollouts {
  const describe = ({ mesh, grasps, frameRate, obstacles }: Cloth | LearnedCloth): string =>
    JSON.stringify([
      Array.from(mesh.positions, (value) => Math.round(1e4 * value)),
      grasps.map(({ vertices }) => vertices),
      frameRate,
      obstacles.map(({ shape }) => shape.kind),
    ]);
  if (describe(model) !== describe(stage.cloth) || (stage.letsGo && !model.canLetGo)) {
    throw new InputError(
      "The model's mesh, grasps, obstacles or frame rate are not the task's. Train it on the " +
        "task's own example.",
    );
  }
  model.reset();
  for (const poses of stage.leadIn) model.step(poses);
  const batch = model.batch(size);
  const first = batch.positions.slice();
  return {
    positions: batch.positions,
    restart() {
      batch.branchFrom(model);
      batch.positions.set(first);
    },
    step: (poses, closed) => batch.step(poses, closed),
    isReliable: (row) => batch.outOfRange(row).length === 0,
  };
}
