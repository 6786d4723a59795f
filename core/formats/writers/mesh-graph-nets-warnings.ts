// What will not work in DeepMind's own code: meshgraphnets/ in google-deepmind/deepmind-research.
import type { Clip } from './clip.ts';
import { trajectoryLength } from './mesh-graph-nets.ts';
import { planeOf } from './mesh-space.ts';

/** The default of run_model.py's --num_rollouts. */
const DEFAULT_ROLLOUTS = 10;
/** dataset.py makes a sample from a frame, the one before and the one after. */
const FRAMES_PER_SAMPLE = 3;
const POSE_ROUNDING = 1e-6;

function movesGrasps({ poses, frameCount }: Clip): boolean {
  const size = poses.length / frameCount;
  return poses.some((value, at) => Math.abs(value - poses[at % size]) > POSE_ROUNDING);
}

function splitWarnings(clips: readonly Clip[]): (string | false)[] {
  const length = trajectoryLength(clips);
  const tests = clips.filter(({ role }) => role === 'test');
  const rollouts = tests.reduce((sum, { frameCount }) => sum + Math.ceil(frameCount / length), 0);
  return [
    tests.length === clips.length &&
      'No sequence has the role "train", so there is no train.tfrecord for run_model.py to train on.',
    rollouts === 0
      ? 'No sequence has the role "test", so there is no valid.tfrecord or test.tfrecord. ' +
        'Give run_model.py --rollout_split=train to evaluate.'
      : 'valid.tfrecord is a copy of test.tfrecord, so do not tune on one and report the other.',
    rollouts > 0 &&
      rollouts < DEFAULT_ROLLOUTS &&
      `run_model.py evaluates ${DEFAULT_ROLLOUTS} trajectories, and valid.tfrecord has ` +
        `${rollouts}. Give it --num_rollouts=${rollouts}.`,
  ];
}

/** `isDataset`: the clips go to a file for each split, and not to one file of the user's naming. */
export function meshGraphNetsWarnings(clips: readonly Clip[], isDataset: boolean): string[] {
  const [{ surface, obstacles = [] }] = clips;
  const warnings = [
    !planeOf(surface) &&
      "The rest shape is not flat, so mesh_pos has 3 columns, and DeepMind's cloth_model.py " +
        'fails. Change the size of its edge normalizer from 7 to 8.',
    trajectoryLength(clips) < FRAMES_PER_SAMPLE &&
      `A sequence has fewer than ${FRAMES_PER_SAMPLE} frames, and every trajectory is cut to that ` +
        'length, so dataset.py finds no sample to train on.',
    clips.some(movesGrasps) &&
      "The grasps move, but DeepMind's cloth_eval.py holds HANDLE nodes still, so its rollouts " +
        'will be wrong. Change it to take their positions from target|world_pos.',
    clips.some(({ letsGo }) => letsGo) &&
      "A grasp lets go, so node_type changes from frame to frame, but DeepMind's cloth_eval.py " +
        "keeps the first frame's. Change it to read each frame's.",
    obstacles.length > 0 &&
      "Obstacles are not nodes of the graph, so DeepMind's model cannot see what the cloth " +
        'touches. Their poses are in obstacle_poses.',
    surface.scale !== 1 &&
      "The positions are not in metres. Scale run_model.py's training noise of 0.003 to their unit.",
    ...(isDataset
      ? splitWarnings(clips)
      : [
          'run_model.py reads only train.tfrecord, valid.tfrecord and test.tfrecord. ' +
            'Export all the sequences to get them.',
        ]),
  ];
  return warnings.filter((warning) => typeof warning === 'string');
}
