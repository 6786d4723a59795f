// What a project holds, as plain JSON for the fronts. Types only, so that a page can import it.
import type { Health } from '../health/problem.ts';
import type { StoredScores } from '../learn/evaluation/evaluate.ts';
import type { TrainingSettings } from '../learn/settings.ts';
import type { MeshReport } from '../mesh/inspect.ts';
import type { Piece } from '../mesh/pieces.ts';
import type { Overstretch } from '../scene/grasps/overstretch.ts';
import type { Scene } from '../scene/schema.ts';
import type { SceneWarning } from '../scene/warnings.ts';

export interface SequenceState {
  readonly name: string;
  /**
   * `out-of-date`: its only frames were made before an edit. `invalid`: an edit to the cloth broke
   * its motion, and `error` says how.
   */
  readonly status: 'empty' | 'partial' | 'done' | 'out-of-date' | 'invalid';
  readonly error?: string;
  /** Where its motion pulls the grasps further apart than the cloth reaches. */
  readonly overstretch?: Overstretch;
  /** The shape that it starts from is not simulated yet. Once it is, its track may change. */
  readonly awaitsStart?: boolean;
  /** The length that the scene asks for. */
  readonly frames: number;
  /** Frames that can be read, from frame 0. For an out-of-date sequence, the old ones. */
  readonly framesDone: number;
  /** Of those frames. Out-of-date frames may belong to another mesh. */
  readonly vertexCount: number;
  /** How many of those frames missed the force tolerance. */
  readonly unconverged: number;
  /** What the checks found. Absent until all its frames are there, and have been checked. */
  readonly health?: Health;
  /** Changes when the motion or the cloth does: a key for cached frames and tracks. */
  readonly inputHash: string;
}

export interface RunState {
  readonly name: string;
  /** An unfinished run is either training now, as the job list tells, or ready to resume. */
  readonly status: 'unfinished' | 'failed' | 'finished';
  readonly error?: string;
  readonly preset: string;
  readonly settings: TrainingSettings;
  /** The step of the last checkpoint, or the last step once finished. */
  readonly step: number;
  readonly totalSteps: number;
  /** The cloth or the training sequences have changed since. */
  readonly outOfDate: boolean;
  /** A finished model stays, whatever `status` is, until a new run under its name finishes. */
  readonly model?: ModelState;
}

export interface ModelState {
  /** Changes when the model does: a key for its cached bytes. */
  readonly inputHash: string;
  readonly byteLength: number;
  /** The project still has the rest mesh, grasps and frame rate that the model needs to play. */
  readonly fitsCloth: boolean;
  readonly evaluation?: StoredScores;
  /** The sequences that it was scored on have changed since. */
  readonly evaluationOutOfDate: boolean;
}

/** A scene that the project has had. */
export interface SceneVersion {
  readonly id: number;
  /** ISO 8601. Null for a scene that no edit made. */
  readonly savedAt: string | null;
  /** Of the edit that made it, such as "add grasp". */
  readonly label: string;
  /** The first few values that the edit changed. */
  readonly changes: string;
  readonly isCurrent: boolean;
}

/** The edits that an undo would take back, and that a redo would make again. */
export interface UndoState {
  readonly undoLabel?: string;
  readonly redoLabel?: string;
}

export interface ProjectState extends UndoState {
  readonly path: string;
  /** The file's name without its extension. */
  readonly name: string;
  readonly scene: Scene;
  /** Of the rest mesh, in metres. */
  readonly mesh: MeshReport;
  /** The pieces that no grasp holds. They fall when simulated, and rule out training. */
  readonly unheldPieces: readonly Piece[];
  /** False where a training sequence is of an unknown material, and so has no physics losses. */
  readonly trainsWithPhysics: boolean;
  /** Changes when the rest mesh does. */
  readonly meshHash: string;
  /** The files that a scene may name. */
  readonly files: readonly string[];
  /** In the scene's order. */
  readonly sequences: readonly SequenceState[];
  /** Oldest first. */
  readonly runs: readonly RunState[];
  /** Those of the cloth, and then those of each sequence. */
  readonly warnings: readonly SceneWarning[];
}
