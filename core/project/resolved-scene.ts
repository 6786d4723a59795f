import { InputError } from '../errors/input-error.ts';
import type { TrainingSettings } from '../learn/settings.ts';
import type { ImportedMesh } from '../mesh/imported-mesh.ts';
import { inspectMesh, type MeshReport } from '../mesh/inspect.ts';
import type { Piece } from '../mesh/pieces.ts';
import type { Cloth } from '../scene/cloth.ts';
import type { SceneFiles } from '../scene/files.ts';
import { fitTrack } from '../scene/grasps/fit-track.ts';
import type { GraspTrack } from '../scene/grasps/grasp-poses.ts';
import { type Overstretch, overstretchWarning, StretchGauge } from '../scene/grasps/overstretch.ts';
import { unheldPieces } from '../scene/grasps/unheld.ts';
import { sampleMotion } from '../scene/motions/sample.ts';
import type { Observations } from '../scene/observations/observations.ts';
import type { Obstacle } from '../scene/obstacles/obstacle.ts';
import { sequenceObstacles } from '../scene/obstacles/table.ts';
import { loadRecording } from '../scene/recording.ts';
import { loadMesh, resolveCloth } from '../scene/resolve.ts';
import type { RecordingSpec, Scene, SequenceSpec } from '../scene/schema.ts';
import type { SceneWarning, Warn } from '../scene/warnings.ts';
import { clothWarnings } from './cloth-checks.ts';
import { hashCloth, hashedSettings, hashOf, hashRig } from './hashes.ts';
import { MESH_CODECS } from './mesh-codecs.ts';
import { SceneObservations } from './scene-observations.ts';
import { SceneScripts } from './scene-scripts.ts';
import { checkSceneSize } from './scene-size.ts';

type Sampling = {
  readonly hash: string;
  /** Absent where they are the cloth's own. */
  readonly obstacles?: readonly Obstacle[];
  readonly samplingWarnings?: readonly SceneWarning[];
} & (
  | { readonly track: GraspTrack; readonly error?: undefined }
  | { readonly track?: undefined; readonly error: string }
);

export type ResolvedSequence = SequenceSpec & Sampling & { readonly inputHash: string };
export type SampledSequence = ResolvedSequence & { readonly track: GraspTrack };

/** Such a sequence rules out the physics losses and the physics score. */
export function hasUnknownMaterial({ recording }: SequenceSpec): boolean {
  return recording?.sameMaterial === false;
}

/** A scene with its mesh loaded, its motions sampled, and the hashes of the results it asks for. */
export class ResolvedScene {
  readonly scene: Scene;
  readonly imported: ImportedMesh;
  readonly meshReport: MeshReport;
  readonly meshHash: string;
  readonly cloth: Cloth;
  readonly rigHash: string;
  readonly clothHash: string;
  /** One whose motion cannot be sampled has an `error` in place of a `track`. */
  readonly sequences: readonly ResolvedSequence[];
  private readonly files: SceneFiles;
  private readonly tableWarnings: SceneWarning[] = [];
  private readonly gauge: StretchGauge;
  private readonly overstretches: WeakMap<GraspTrack, Overstretch | undefined>;
  private readonly samplings = new Map<string, Sampling>();
  private readonly scripts: SceneScripts;
  private readonly observations: SceneObservations;

  /** @param earlier Of the same files. What an edit left alone is taken from it. */
  constructor(
    scene: Scene,
    files: SceneFiles,
    earlier?: ResolvedScene,
    scripts = new SceneScripts(),
  ) {
    checkSceneSize(scene);
    this.scripts = scripts;
    const same = earlier && hashOf(earlier.scene.mesh) === hashOf(scene.mesh) ? earlier : undefined;
    this.scene = scene;
    this.files = files;
    this.imported = same?.imported ?? loadMesh(scene.mesh, files, MESH_CODECS);
    const { mesh, meshVertex } = this.imported;
    this.meshReport = same?.meshReport ?? inspectMesh(this.imported);
    this.meshHash = same?.meshHash ?? hashOf(mesh.positions, mesh.triangles, meshVertex);
    this.cloth = resolveCloth(scene, files, this.imported, MESH_CODECS, (warning) =>
      this.tableWarnings.push(warning),
    );
    this.rigHash = hashRig(this.cloth);
    this.gauge = earlier?.rigHash === this.rigHash ? earlier.gauge : new StretchGauge(this.cloth);
    this.overstretches = earlier?.overstretches ?? new WeakMap();
    this.observations = new SceneObservations(scene, this.imported, files, same?.observations);

    const clothHash = (this.clothHash = hashCloth(this.cloth));
    const graspNames = scene.grasps.map(({ name }) => name);
    this.sequences = scene.sequences.map((spec) => {
      const sampled = { ...spec, observations: undefined };
      const key = hashOf(
        this.rigHash,
        graspNames,
        sampled,
        spec.recording ? scene.mesh : null,
        spec.obstacleMotions ? scene.obstacles : null,
      );
      const sampling = earlier?.samplings.get(key) ?? this.sample(spec);
      // A script that was turned away gets its turn after the next edit.
      if (sampling.track || !this.scripts.hasRefused) this.samplings.set(key, sampling);
      const madeBy = hasUnknownMaterial(spec) ? this.rigHash : clothHash;
      return { ...spec, ...sampling, inputHash: hashOf(madeBy, sampling.hash) };
    });
  }

  /** Only its mesh is carried over, so it may be the `earlier` of a scene with other files. */
  withoutMotions(): ResolvedScene {
    return new ResolvedScene({ ...this.scene, sequences: [] }, this.files, this);
  }

  /** With the obstacles as they move in this sequence. */
  clothOf({ obstacles }: ResolvedSequence): Cloth {
    return obstacles ? { ...this.cloth, obstacles } : this.cloth;
  }

  recordedFrames(recording: RecordingSpec, frames: number, warn?: Warn): Float64Array {
    return loadRecording(recording, frames, this.scene, this.imported, this.files, warn);
  }

  unheldPieces(): Piece[] {
    if (this.meshReport.components > 1) return unheldPieces(this.imported, this.cloth.grasps);
    return this.cloth.grasps.length > 0 ? [] : [...this.meshReport.pieces];
  }

  private sample(spec: SequenceSpec): Sampling {
    const samplingWarnings: SceneWarning[] = [];
    const warn: Warn = (warning) => samplingWarnings.push(warning);
    try {
      const obstacles = sequenceObstacles(spec, this.scene, this.cloth.obstacles, this.files, warn);
      const ownPoses = obstacles?.map(({ poses }) => Float64Array.from(poses)) ?? [];
      if (spec.recording) {
        const frames = this.recordedFrames(spec.recording, spec.frames, warn);
        return {
          track: fitTrack(this.cloth, frames),
          obstacles,
          hash: hashOf('recording', frames, ...ownPoses),
          samplingWarnings,
        };
      }
      const track = sampleMotion(spec, this.cloth, this.files, this.scripts.run, warn);
      return {
        track,
        obstacles,
        samplingWarnings,
        hash: hashOf(
          track.frameCount,
          track.poses,
          ...(track.closed ? [track.closed] : []),
          ...ownPoses,
        ),
      };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return { error: error.message, hash: hashOf(error.message) };
    }
  }

  find(name: string): ResolvedSequence {
    const found = this.sequences.find((sequence) => sequence.name === name);
    if (found) return found;
    const names = this.sequences.map((sequence) => sequence.name).join(', ');
    const hint = names === '' ? '' : ` The sequences are: ${names}.`;
    throw new InputError(`There is no sequence "${name}".${hint}`);
  }

  /** Throws where the sequence's motion cannot be sampled. */
  sequence(name: string): SampledSequence {
    const found = this.find(name);
    if (found.error !== undefined) throw new InputError(found.error);
    return found;
  }

  /** Throws where the sequence has none, or where they cannot be read. */
  observationsOf(name: string): Observations {
    return this.observations.of(this.find(name).name);
  }

  overstretchOf({ track, recording }: ResolvedSequence): Overstretch | undefined {
    if (!track || recording) return undefined;
    if (!this.overstretches.has(track)) this.overstretches.set(track, this.gauge.check(track));
    return this.overstretches.get(track);
  }

  /** Those of the cloth, and then those of these sequences, or of all. */
  warnings(names?: readonly string[]): SceneWarning[] {
    const sequences = names?.map((name) => this.find(name)) ?? this.sequences;
    return [
      ...clothWarnings(this),
      ...this.tableWarnings,
      ...sequences.flatMap((one) => this.sequenceWarnings(one)),
    ];
  }

  private sequenceWarnings(sequence: ResolvedSequence): SceneWarning[] {
    const overstretch = this.overstretchOf(sequence);
    return [
      ...(sequence.samplingWarnings ?? []),
      ...(overstretch ? [overstretchWarning(overstretch, this.cloth.grasps)] : []),
      ...this.observations.warnings(sequence.name),
    ].map((warning) => ({ ...warning, sequence: sequence.name }));
  }

  trainingSequences(): ResolvedSequence[] {
    return this.sequences.filter(({ role }) => role === 'train');
  }

  /** Those that a model with these settings is scored on. */
  scoredSequences({ split }: TrainingSettings): ResolvedSequence[] {
    return this.sequences.filter(({ role }) => role === 'test' || split === 'frames');
  }

  trainingHash(settings: TrainingSettings): string {
    return hashOf(
      hashedSettings(settings),
      ...this.trainingSequences().map(({ inputHash }) => inputHash),
    );
  }

  evaluationHash(settings: TrainingSettings): string {
    return hashOf(this.scoredSequences(settings).map(({ role, inputHash }) => [role, inputHash]));
  }
}
