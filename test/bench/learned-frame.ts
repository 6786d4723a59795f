import { resolveSettings } from '../../core/learn/settings.ts';
import { trainModel } from '../../core/learn/training/train.ts';
import { type ClothBatch, LearnedCloth } from '../../core/runtime/index.ts';
import { type GraspTrack, posesAt } from '../../core/scene/grasps/grasp-poses.ts';
import { figure, milliseconds, print, ratio, timed } from './report.ts';
import { shake } from './shake.ts';
import { nativeTime, referenceTime } from './simulator.ts';
import { wavingSequences } from './waving.ts';

const BATCH = 64;
const HORIZON = 16;
const TARGETS = { quick: 1000, compact: 10_000 };

/** ms a frame, one at a time, with all the vertices. */
export function frameTime(cloth: LearnedCloth, track: GraspTrack) {
  const rollOut = () => {
    cloth.reset();
    for (let frame = 1; frame < track.frameCount; frame++) cloth.step(posesAt(track, frame));
  };
  return timed(3, rollOut) / (track.frameCount - 1);
}

function batchTime(batch: ClothBatch, track: GraspTrack, decodesEvery: number, repeats = 2) {
  const poses = (frame: number) =>
    Array.from({ length: batch.size }, (_, row) => [...posesAt(track, frame + row)]).flat();
  const plan = Array.from({ length: HORIZON }, (_, frame) => Float64Array.from(poses(frame + 1)));
  const rollOut = () => {
    batch.reset();
    plan.forEach((own, frame) =>
      (frame + 1) % decodesEvery === 0 ? batch.step(own) : batch.advance(own),
    );
  };
  return timed(repeats, rollOut) / (batch.size * HORIZON);
}

export async function benchLearnedFrame(withBaselines = true) {
  const { cloth, track } = shake(65);
  const motion = track('shake-01');
  const [native, reference] = withBaselines ? [nativeTime(65), referenceTime(65)] : [NaN, NaN];
  for (const [preset, least] of Object.entries(TARGETS)) {
    // A frame costs the same whatever the weights, so a few steps of training will do.
    const settings = resolveSettings(preset, {
      'steps.embedding': 5,
      'steps.dynamics': 5,
      'steps.joint': 0,
    });
    const bytes = await trainModel({
      cloth,
      settings,
      threads: 2,
      sequences: wavingSequences(cloth, 1, 300),
    });
    for (const precision of ['int8', 'float32'] as const) {
      const learned = LearnedCloth.load(bytes, { precision });
      const time = frameTime(learned, motion);
      const row = {
        work: `Learned frame, 4,225 vertices, \`${preset}\`, ${precision}`,
        measured: milliseconds(time),
      };
      const speedUp = ratio(native / time, precision === 'int8' ? { least } : {});
      print({
        ...row,
        baseline: `native ${milliseconds(native)}`,
        ...speedUp,
        result: `${speedUp.result} (${figure(reference / time)}× our reference)`,
      });
      const baseline = `one at a time ${milliseconds(time)}`;
      const [every, last] = [1, HORIZON].map((decodesEvery) =>
        batchTime(learned.batch(BATCH), motion, decodesEvery),
      );
      print({
        work: `The same in a batch of ${BATCH}`,
        measured: milliseconds(every),
        baseline,
        ...ratio(time / every, { least: 2 }),
      });
      if (precision === 'int8')
        print({
          work: `The same, with vertices every ${HORIZON}th frame`,
          measured: milliseconds(last),
          baseline,
          ...ratio(time / last),
        });
    }
  }
}

export async function benchAutoFrame() {
  const { cloth, track } = shake(65);
  const motion = track('shake-01');
  const reference = referenceTime(65);
  const settings = resolveSettings('auto', { 'steps.dynamics': 50, 'data.multiple': 0 });
  const sequences = wavingSequences(cloth, 1, 300);
  const bytes = await trainModel({ cloth, settings, threads: 2, sequences });
  const plain = LearnedCloth.load(bytes, { folds: false });
  const vertices = Array.from({ length: 16 }, (_, at) => 64 * 65 + 4 * at);
  const rows = [
    ['with folds', frameTime(LearnedCloth.load(bytes), motion), 50],
    ['without folds', frameTime(plain, motion), 1000],
    [
      '16 vertices in a batch of 256',
      batchTime(plain.batch(256, { vertices }), motion, 1, 15),
      20_000,
    ],
  ] as const;
  for (const [how, time, least] of rows) {
    print({
      work: `Learned frame, 4,225 vertices, \`auto\`, ${how}`,
      measured: milliseconds(time),
      baseline: `our reference ${milliseconds(reference)}`,
      ...ratio(reference / time, { least }),
    });
  }
}
