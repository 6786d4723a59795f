// What goes into a training run, and what comes out of it.
import type { Cloth } from '../../scene/cloth.ts';
import type { GraspTrack } from '../../scene/grasps/grasp-poses.ts';
import type { LossName } from '../losses/registry.ts';
import type { TrainingSettings } from '../settings.ts';

/** A fully simulated sequence. */
export interface ReferenceSequence {
  readonly name: string;
  readonly role: 'train' | 'test';
  readonly track: GraspTrack;
  /** False where frame 0 need not be still, as in another simulator's output. */
  readonly startsAtRest?: boolean;
  /** Frame 0 is a frame of another sequence, and not the shape that the model starts in. */
  readonly hasOwnStart?: boolean;
  /** False where the cloth's material did not make these frames, which rules out L_phys. */
  readonly obeysMaterial?: boolean;
  /** [frame, vertex, 3]. Called when needed, so that a dataset is never in memory twice. */
  loadFrames(): Float64Array;
}

export type TrainingStage = 'embedding' | 'dynamics' | 'joint';
/** Each loss as a share of its value when its stage began. A stage has only its own losses. */
export type Losses = Partial<Record<LossName, number>>;

export interface Round {
  /** Those trained on, and those of them that a coarser mesh made. */
  readonly frames: number;
  readonly coarseFrames: number;
  /** M_rms in mm on extra motions that are held out, if any are. */
  readonly extraError?: number;
}

export interface LossPoint {
  /** Counted through all the stages. */
  readonly step: number;
  readonly stage: TrainingStage;
  readonly train: Losses;
  /** On validation frames, set aside from the training frames. Only some points have it. */
  readonly heldOut?: Losses;
  /** M_rms in mm of rollouts through the validation frames. Only with `heldOut`, once there are dynamics. */
  readonly rolloutError?: number;
  /** Only at the end of a round of the modal method. */
  readonly round?: Round;
  /** What the stage divides each loss by, so that its raw value is the share times this. */
  readonly scales?: Losses;
}

export interface TrainingProgress {
  readonly stage: TrainingStage | 'preparing' | 'extending';
  readonly step: number;
  readonly totalSteps: number;
  readonly secondsLeft?: number;
}

export interface Checkpoint {
  /** A resumed run reports only the loss points after this step. */
  readonly step: number;
  readonly bytes: Uint8Array;
}

/** What the model so far makes of one held-out frame. */
export interface TrainingPreview {
  readonly sequence: string;
  readonly frame: number;
  readonly positions: Float32Array;
}

export interface BackendChoice {
  readonly name: 'wasm' | 'tensorflow';
  /** Completes "… because". */
  readonly reason: string;
}

export interface TrainingRun {
  readonly cloth: Cloth;
  readonly sequences: readonly ReferenceSequence[];
  /** The settled cloth, where the model is to start in that. */
  readonly startShape?: Float64Array;
  readonly settings: TrainingSettings;
  readonly threads: number;
  /** The bytes of a checkpoint of a run with the same cloth, sequences and settings. */
  readonly resumeFrom?: Uint8Array;
  /** On abort the run hands over a checkpoint, if it has begun, and rejects with the reason. */
  readonly signal?: AbortSignal;
  onBackend?(choice: BackendChoice): void;
  onProgress?(progress: TrainingProgress): void;
  onLoss?(point: LossPoint): void;
  onPreview?(preview: TrainingPreview): void;
  onCheckpoint?(checkpoint: Checkpoint): void;
}
