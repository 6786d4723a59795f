import { InputError } from '../errors/input-error.ts';
import type { TrainingSettings } from '../learn/settings.ts';
import type { ImportedMesh } from '../mesh/imported-mesh.ts';
import { inspectMesh, type MeshReport } from '../mesh/inspect.ts';
import type { Piece } from '../mesh/pieces.ts';
import type { Cloth } from '../scene/cloth.ts';
import type { SceneFiles } from '../scene/files.ts';
import { fitTrack } from '../scene/grasps/fit-track.ts';
import type { GraspTrack } from '../scene/grasps/grasp-poses.ts';
import {
  givesWay,
  type Overstretch,
  overstretchWarning,
  StretchGauge,
} from '../scene/grasps/overstretch.ts';
import { unheldPieces } from '../scene/grasps/unheld.ts';
import { isAimed } from '../scene/motions/picks.ts';
import { type MotionOrigin, sampleMotion } from '../scene/motions/sample.ts';
import type { Observations } from '../scene/observations/observations.ts';
import type { Obstacle } from '../scene/obstacles/obstacle.ts';
import { sequenceObstacles } from '../scene/obstacles/table.ts';
import { loadRecording } from '../scene/recording.ts';
import { loadMesh, resolveCloth } from '../scene/resolve.ts';
import type { RecordingSpec, Scene, SequenceSpec } from '../scene/schema.ts';
import { withSources } from '../scene/starts/specs.ts';
import type { SceneWarning, Warn } from '../scene/warnings.ts';
import { clothWarnings } from './cloth-checks.ts';
import { hashCloth, hashedSettings, hashOf, hashRig } from './hashes.ts';
import { MESH_CODECS } from './mesh-codecs.ts';
import { SceneObservations } from './scene-observations.ts';
import { SceneScripts } from './scene-scripts.ts';
import { checkSceneSize } from './scene-size.ts';
import { jumpWarnings, originAt, SceneStarts } from './scene-starts.ts';
import { settledKey, settlingWarnings, type StartKey, type StartReader } from './start-store.ts';

type Sampling = {
  readonly hash: string;
  /** Absent where they are the cloth's own. */
  readonly obstacles?: readonly Obstacle[];
  readonly samplingWarnings?: readonly SceneWarning[];
} & (
  | { readonly track: GraspTrack; readonly error?: undefined }
  | { readonly track?: undefined; readonly error: string }
);

export type ResolvedSequence = SequenceSpec &
  Sampling & {
    readonly inputHash: string;
    /** Where its frame 0 comes from. Absent for the rest shape, and for a recording. */
    readonly startKey?: StartKey;
    /** Its poses depend on a start that is not simulated yet, so `track` is only a sketch. */
    readonly isProvisional?: boolean;
  };
export type SampledSequence = ResolvedSequence & { readonly track: GraspTrack };

/** A sequence, and its motion as if every start were the rest shape. That is what its hash covers. */
interface Resolution {
  readonly sequence: ResolvedSequence;
  readonly sketch: Sampling;
  /** Its poses, or those of one that it starts from, depend on a simulated shape. */
  readonly isAimed: boolean;
}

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
  /** Absent where the scene does not start settled. */
  readonly settledKey?: StartKey;
  readonly starts: SceneStarts;
  /** One whose motion cannot be sampled has an `error` in place of a `track`. */
  readonly sequences: readonly ResolvedSequence[];
  private readonly settlingWarnings: SceneWarning[];
  private readonly files: SceneFiles;
  private readonly resolvingWarnings: SceneWarning[] = [];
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
    readStart?: StartReader,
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
      this.resolvingWarnings.push(warning),
    );
    this.rigHash = hashRig(this.cloth);
    this.gauge = earlier?.rigHash === this.rigHash ? earlier.gauge : new StretchGauge(this.cloth);
    this.overstretches = earlier?.overstretches ?? new WeakMap();

    this.clothHash = hashCloth(this.cloth);
    this.starts = new SceneStarts(readStart, earlier?.starts);
    this.settledKey = this.cloth.start && settledKey(this.clothHash);
    const settled = this.settledKey && this.starts.read(this.settledKey);
    this.settlingWarnings = settlingWarnings(settled?.outcome);

    const resolutions = new Map<string, Resolution>();
    for (const spec of withSources(scene.sequences)) {
      const source = spec.start && resolutions.get(spec.start.sequence);
      resolutions.set(spec.name, this.resolveSequence(spec, source, earlier));
    }
    this.sequences = scene.sequences.flatMap(({ name }) => resolutions.get(name)?.sequence ?? []);
    this.observations = new SceneObservations(
      { sequences: this.sequences, frameRate: scene.frameRate },
      this.imported,
      files,
      this.starts,
      same?.observations,
    );
  }

  private resolveSequence(
    spec: SequenceSpec,
    source: Resolution | undefined,
    earlier?: ResolvedScene,
  ): Resolution {
    const frame = spec.start?.frame ?? (source?.sequence.frames ?? 1) - 1;
    const ownKey = source && { inputHash: source.sequence.inputHash, frame };
    const startKey = spec.recording ? undefined : (ownKey ?? this.settledKey);
    const sampleFrom = (before?: Sampling, shape?: Float64Array): Sampling => {
      if (before && !before.track) {
        const error = `sequence "${spec.name}": it starts from "${spec.start?.sequence}", which must be mended first.`;
        return { error, hash: hashOf(error) };
      }
      const origin = { ...(before && originAt(before.track, frame)), shape };
      return this.sampleOnce(spec, origin, earlier);
    };
    const sketch = sampleFrom(source?.sketch);
    const seed = isAimed(spec.motion) ? [spec.motion.seed] : [];
    const madeBy = hasUnknownMaterial(spec) ? this.rigHash : this.clothHash;
    const inputHash = hashOf(madeBy, sketch.hash, ...(ownKey ? [ownKey] : []), ...seed);
    const sequence = { ...spec, inputHash, startKey };
    if (!isAimed(spec.motion) && !source?.isAimed)
      return { sequence: { ...sequence, ...sketch }, sketch, isAimed: false };

    const shapeKey = isAimed(spec.motion) ? startKey : undefined;
    const shape = shapeKey && this.starts.read(shapeKey)?.shape;
    const isProvisional = !!source?.sequence.isProvisional || (!!shapeKey && !shape);
    const sampling = isProvisional || !sketch.track ? sketch : sampleFrom(source?.sequence, shape);
    return { sequence: { ...sequence, ...sampling, isProvisional }, sketch, isAimed: true };
  }

  /** Takes what `earlier` sampled, where that is the same. */
  private sampleOnce(spec: SequenceSpec, origin: MotionOrigin, earlier?: ResolvedScene): Sampling {
    const grasps = this.cloth.grasps.map((grasp) => ({ ...grasp, vertices: undefined }));
    const sampled = { ...spec, observations: undefined };
    const mesh = spec.recording ? this.scene.mesh : null;
    const obstacles = spec.obstacleMotions ? this.scene.obstacles : null;
    const key = hashOf(this.rigHash, grasps, sampled, mesh, obstacles, origin);
    const sampling = earlier?.samplings.get(key) ?? this.sample(spec, origin);
    // A script that was turned away gets its turn after the next edit.
    if (sampling.track || !this.scripts.hasRefused) this.samplings.set(key, sampling);
    return sampling;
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
    // With no grasp at all, the cloth is meant to lie on an obstacle.
    const { grasps, obstacles } = this.cloth;
    return grasps.length + obstacles.length > 0 ? [] : [...this.meshReport.pieces];
  }

  private sample(spec: SequenceSpec, origin?: MotionOrigin): Sampling {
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
      const track = sampleMotion(spec, this.cloth, this.files, this.scripts.run, warn, origin);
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

  overstretchOf({ track, recording, start }: ResolvedSequence): Overstretch | undefined {
    // After letting go, where a grasp holds the cloth is known only by simulating.
    if (!track || recording || (start && track.closed)) return undefined;
    if (!this.overstretches.has(track)) this.overstretches.set(track, this.gauge.check(track));
    const worst = this.overstretches.get(track);
    return worst && givesWay(this.cloth.material, worst.stretch) ? undefined : worst;
  }

  /** Those of the cloth, and then those of these sequences, or of all. */
  warnings(names?: readonly string[]): SceneWarning[] {
    const sequences = names?.map((name) => this.find(name)) ?? this.sequences;
    return [
      ...clothWarnings(this),
      ...this.resolvingWarnings,
      ...this.settlingWarnings,
      ...sequences.flatMap((one) => this.sequenceWarnings(one)),
    ];
  }

  private sequenceWarnings(sequence: ResolvedSequence): SceneWarning[] {
    const overstretch = this.overstretchOf(sequence);
    const { start, startKey } = sequence;
    const before = start ? this.clothOf(this.find(start.sequence)) : this.cloth;
    return [
      ...(sequence.samplingWarnings ?? []),
      ...(overstretch ? [overstretchWarning(overstretch, this.cloth.grasps)] : []),
      ...(startKey ? jumpWarnings(before, startKey, this.clothOf(sequence)) : []),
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
      ...(this.settledKey ? [this.settledKey] : []),
    );
  }

  evaluationHash(settings: TrainingSettings): string {
    return hashOf(this.scoredSequences(settings).map(({ role, inputHash }) => [role, inputHash]));
  }
}
