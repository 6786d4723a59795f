// Says in plain words whether a model is worth using and, if not, what to do.
import { type Comparison, partialRivals, type Rival, RIVALS } from './comparison.ts';
import { scoreText } from './score-text.ts';

/** Times the floor: nearer than this, what is left is mostly the reference's own chaos. */
const NEAR_FLOOR = 1.25;
/** Times the reference's. Past these a cloth looks wrong, whatever its error. */
const [MOST_STRAIN, LEAST_HINGE_ANGLE] = [2.5, 0.65];
/** A strain, and degrees, that nobody would see. */
const [UNSEEN_STRAIN, UNSEEN_ANGLE] = [0.005, 1];
/** mm */
const SAME_MOTION = 1e-3;

export interface Verdict {
  /** Whether its M_rms is below that of each rival that was scored, both whole and after settling. */
  readonly beatsRivals: boolean;
  readonly beatenBy: readonly Rival[];
  /** What was found, and then what to do. */
  readonly text: string;
  /** Further facts about the scores. */
  readonly notes: readonly string[];
}

export interface VerdictContext {
  /** False where the rollouts follow training motions. */
  readonly isUnseen: boolean;
  /** The one that the model was trained with, where that is known. */
  readonly preset?: string;
}

const mm = (error: number): string => `${scoreText(error)} mm`;
const listed = (parts: readonly string[]): string => new Intl.ListFormat('en-GB').format(parts);

function nameOf(rival: Rival, { coarse }: Comparison): string {
  if (rival === 'coarse') return `a simulation of only ${coarse?.vertices} vertices`;
  return rival === 'replay' ? 'a replay of the nearest training sequence' : 'the mean shape';
}

function lossTo(rival: Rival, comparison: Comparison): string | undefined {
  const scores = comparison[rival];
  if (!scores) return undefined;
  const { model } = scores;
  const [ours, theirs, when] =
    model.settled.rms < scores.settled.rms
      ? [model.rms, scores.rms, 'over whole sequences']
      : [model.settled.rms, scores.settled.rms, 'after settling'];
  if (ours < theirs) return undefined;
  const error = Number.isFinite(ours) ? mm(ours) : 'no finite error';
  return `${nameOf(rival, comparison)} (${error} against ${mm(theirs)} ${when})`;
}

function advice(beatenBy: readonly Rival[], comparison: Comparison, preset?: string): string {
  const moreData =
    preset === 'auto'
      ? 'Add training sequences that are more like the test sequences, and train again.'
      : 'Train with the auto preset, or add more varied training sequences.';
  if (comparison.replay && comparison.replay.rms < SAME_MOTION) {
    return 'The scored sequences repeat training sequences. Add test sequences that differ from them.';
  }
  if (beatenBy.includes('meanShape')) return `Do not use it as it is. ${moreData}`;
  const instead = beatenBy.includes('replay')
    ? 'If your motions are all this much alike, play the stored frames instead.'
    : 'If the coarser simulation is fast enough for you, use it instead.';
  return `${moreData} ${instead}`;
}

function notesOn(comparison: Comparison, isGood: boolean): string[] {
  const { settled, referenceSpread: floor, frames } = comparison;
  const { strain, hingeAngle } = settled.reference;
  const notes = [
    settled.strain > Math.max(MOST_STRAIN * strain, UNSEEN_STRAIN) &&
      `It does not keep its lengths: its mean strain is ${scoreText(100 * settled.strain)}%, and the reference's is ${scoreText(100 * strain)}%.`,
    hingeAngle > UNSEEN_ANGLE &&
      settled.hingeAngle < LEAST_HINGE_ANGLE * hingeAngle &&
      `It smooths the folds away: its mean hinge angle is ${scoreText(settled.hingeAngle)}°, and the reference's is ${scoreText(hingeAngle)}°.`,
    isGood &&
      floor &&
      floor.model.settled.rms < NEAR_FLOOR * floor.settled.rms &&
      `The reference differs from itself by ${mm(floor.settled.rms)} after settling, so more training can gain little.`,
    ...partialRivals(comparison).map(
      ({ title, rival: { frames: covered, model } }) =>
        `The row "${title}" covers only ${covered} of the ${frames} frames. On those the model has ${mm(model.rms)}, and ${mm(model.settled.rms)} after settling.`,
    ),
  ];
  return notes.filter((note) => typeof note === 'string');
}

export function verdictOn(comparison: Comparison, context: VerdictContext): Verdict {
  const beatenBy = RIVALS.filter((rival) => lossTo(rival, comparison));
  const notes = notesOn(comparison, context.isUnseen && beatenBy.length === 0);
  if (beatenBy.length > 0) {
    const losses = listed(beatenBy.flatMap((rival) => lossTo(rival, comparison) ?? []));
    const text = `The model does no better than ${losses}. ${advice(beatenBy, comparison, context.preset)}`;
    return { beatsRivals: false, beatenBy, text, notes };
  }
  const beaten = RIVALS.filter((rival) => comparison[rival]);
  const sentences = [
    `The model beats ${listed(beaten.map((rival) => nameOf(rival, comparison)))}.`,
    ...(comparison.coarse ? [] : ['It has not been compared with a coarser simulation.']),
    ...(context.isUnseen ? [] : ['But it was trained on these motions, so add a test sequence.']),
  ];
  return { beatsRivals: true, beatenBy, text: sentences.join(' '), notes };
}
