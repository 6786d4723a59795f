import { InputError } from '../../errors/input-error.ts';
import { type ObservedMotion, sightingsOf } from '../../fit/marker-errors.ts';
import { FIT_PREFIX } from '../../project/checkpoint-store.ts';
import { hashOf } from '../../project/hashes.ts';
import type { Project } from '../../project/project.ts';
import type { Cloth } from '../../scene/cloth.ts';
import { startOf, unsimulatedStart } from '../simulation/starts.ts';

/** Fewer say nothing about so many parameters. */
const FEWEST_SIGHTINGS = 20;

export interface FitPlan {
  readonly cloth: Cloth;
  readonly train: readonly ObservedMotion[];
  readonly test: readonly ObservedMotion[];
  /** Of all that the search depends on. */
  readonly inputHash: string;
}

/** Gathers the observed sequences, and refuses a project that has too little to fit to. */
export function planFit(project: Project): FitPlan {
  const resolved = project.resolved();
  const { cloth } = resolved;
  const held = new Set(cloth.grasps.flatMap(({ vertices }) => vertices));
  const observed = resolved.sequences.flatMap(
    ({ name, role, inputHash, observations, obstacles }) => {
      if (!observations) return [];
      const sequence = resolved.sequence(name);
      if (sequence.isProvisional) throw unsimulatedStart(project, sequence);
      const motion = {
        track: sequence.track,
        start: sequence.start && startOf(project, sequence),
        isRelative: observations.relative,
        observations: resolved.observationsOf(name),
        obstacles,
      };
      const sightings = sightingsOf(motion, cloth.frameRate);
      if (sightings.length === 0) {
        throw new InputError(
          `${project.path}: sequence "${name}": no marker is seen while it lasts. Check the times in ${observations.path}, and "delay".`,
        );
      }
      const free = sightings.filter(
        ({ vertex }) => motion.track.closed || !held.has(vertex),
      ).length;
      // Relative points move when the settled cloth is stored, so the hash takes the table itself.
      const seen = [observations, sequence.motion, project.files.read(observations.path)];
      return { role, hash: hashOf(inputHash, ...seen), motion, free };
    },
  );
  const [train, test] = ['train', 'test'].map((role) =>
    observed.filter((one) => one.role === role),
  );
  if (train.length === 0) {
    throw new InputError(
      `${project.path}: no sequence with the role "train" has "observations". Add some first.`,
    );
  }
  const count = train.reduce((sum, { free }) => sum + free, 0);
  if (count < FEWEST_SIGHTINGS) {
    throw new InputError(
      `${project.path}: a fit needs at least ${FEWEST_SIGHTINGS} sightings of markers that no grasp holds, and there are ${count}.`,
    );
  }
  return {
    cloth,
    train: train.map(({ motion }) => motion),
    test: test.map(({ motion }) => motion),
    inputHash: FIT_PREFIX + hashOf(...train.map(({ hash }) => hash)),
  };
}
