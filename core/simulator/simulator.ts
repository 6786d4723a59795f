import { InputError } from '../errors/input-error.ts';
import { exampleScene } from '../examples/examples.ts';
import type { TriangleMesh } from '../mesh/triangle-mesh.ts';
import { ClothSimulator } from '../physics/simulator.ts';
import type { Cloth, Grasp } from '../scene/cloth.ts';
import { type GraspTrack, restPoses } from '../scene/grasps/grasp-poses.ts';
import { checkedFlags, checkPoses } from '../scene/grasps/step-input.ts';
import type { Obstacle } from '../scene/obstacles/obstacle.ts';
import { POSE_SIZE } from '../scene/pose.ts';
import { parseScene, type SceneInput } from '../scene/schema.ts';
import type { Start } from '../scene/starts/start.ts';
import { SceneOpenings } from './scene-openings.ts';
import { sceneAt, sceneIn, type SceneSource } from './scene-source.ts';

export interface SceneOptions {
  /** Where the files of a scene that is given as an object are. The working folder unless given. */
  readonly folder?: string;
}

/** Allows for a quaternion that was written with two decimals. */
const QUATERNION_SLACK = 0.02;
/** A saved state begins with a mark of its cloth, its sequence, `converged`, `residual` and `unconverged`. */
const HEADER_LENGTH = 5;
const NO_SEQUENCE = -1;

/**
 * The reference simulator, with the `step` of a `LearnedCloth`. Lengths are metres, with Z up.
 *
 * @example
 * const reference = Simulator.fromScene('scene.json');
 * const poses = reference.restPoses();
 * for (let frame = 1; frame <= 120; frame++) {
 *   poses[2] += 0.001; // Lift the first grasp.
 *   draw(reference.step(poses), reference.triangles);
 * }
 */
export class Simulator {
  /** The rest shape. */
  readonly mesh: TriangleMesh;
  /** Frame 0: the settled cloth if the scene starts from that, and otherwise the rest shape. */
  readonly startShape: Float64Array;
  readonly triangles: Uint32Array;
  readonly grasps: readonly Grasp[];
  /** A step is 1 / frameRate seconds. */
  readonly frameRate: number;
  /** The names of the scene's sequences, for `startSequence`. */
  readonly sequences: readonly string[];
  /** What is doubtful about the cloth, as the command line would warn of it. */
  readonly warnings: readonly string[];
  /** The latest frame, [vertex, 3]. Every step overwrites it. */
  readonly positions: Float64Array;
  private readonly openings: SceneOpenings;
  private readonly mark: number;
  private running: { readonly cloth: Cloth; readonly simulator: ClothSimulator };
  /** The index of the sequence whose obstacles are in use. */
  private sequence: number = NO_SEQUENCE;
  private report = { converged: true, residual: 0, unconverged: 0 };

  /** From the path of a scene file or a project, or from a scene as an object. It may have to settle. */
  static fromScene(scene: string | SceneInput, { folder = '.' }: SceneOptions = {}): Simulator {
    checkNodeVersion();
    return new Simulator(
      typeof scene === 'string' ? sceneAt(scene) : sceneIn(folder, parseScene(scene)),
    );
  }

  static fromExample(name: string): Simulator {
    checkNodeVersion();
    return Simulator.fromScene(exampleScene(name));
  }

  private constructor(source: SceneSource) {
    this.openings = new SceneOpenings(source);
    const { own, resolved } = this.openings;
    const { cloth, start } = own;
    this.mesh = cloth.mesh;
    this.startShape = start?.shape ?? cloth.mesh.positions;
    this.triangles = cloth.mesh.triangles;
    this.grasps = cloth.grasps;
    this.frameRate = cloth.frameRate;
    this.sequences = source.scene.sequences.map(({ name }) => name);
    this.warnings = resolved.warnings().map(({ message }) => message);
    this.positions = this.startShape.slice();
    this.mark = parseInt(resolved.clothHash.slice(0, 12), 16);
    this.running = { cloth, simulator: new ClothSimulator(cloth) };
    this.reset();
  }

  /** As they move in this run. */
  get obstacles(): readonly Obstacle[] {
    return this.running.cloth.obstacles;
  }

  /** The number of steps since frame 0, which tells where moving obstacles are. */
  get frame(): number {
    return this.running.simulator.frame;
  }

  /** Whether the latest frame met the scene's force tolerance. */
  get converged(): boolean {
    return this.report.converged;
  }

  /** The force that was left over in the latest frame, as a share of the cloth's weight. */
  get residual(): number {
    return this.report.residual;
  }

  /** How many frames since frame 0 have missed the tolerance. */
  get unconverged(): number {
    return this.report.unconverged;
  }

  /** A new array of each grasp's pose at rest: its centre's x, y, z, then a quaternion x, y, z, w. */
  restPoses(): Float64Array {
    return restPoses(this);
  }

  /** Back to frame 0, still: in `startShape`, unless another start is given. */
  reset(start?: Start): void {
    if (start) {
      const { shape, poses, closed } = start;
      if (shape?.length !== this.positions.length || !shape.every(Number.isFinite))
        throw new InputError(`A start needs a shape of ${this.positions.length} finite numbers.`);
      if (poses) this.checkPoses(poses);
      if (closed) checkedFlags(closed, this.grasps.length);
    }
    this.begin(NO_SEQUENCE, start ?? this.openings.own.start);
  }

  /**
   * Goes to frame 0 of one of the scene's sequences, with that sequence's obstacles, and returns a
   * copy of its motion. Stepping through that from frame 1 gives the frames of `selvage simulate`.
   */
  startSequence(name: string): GraspTrack {
    const { start, track } = this.openings.of(name);
    this.begin(this.sequences.indexOf(name), start);
    return { ...track, poses: track.poses.slice(), closed: track.closed?.slice() };
  }

  /**
   * Advances one frame, at whose end the grasps have these poses. `closed` has a 1 for each grasp
   * that holds the cloth and a 0 for each that does not; all hold it unless given. Returns `positions`.
   */
  step(poses: ArrayLike<number>, closed?: ArrayLike<number>): Float64Array {
    this.checkPoses(poses);
    const flags = closed && checkedFlags(closed, this.grasps.length);
    const { simulator } = this.running;
    const before = simulator.save();
    try {
      const { converged, residual } = simulator.step(poses, flags);
      this.report = { converged, residual, unconverged: this.unconverged + Number(!converged) };
    } catch (error) {
      simulator.restore(before);
      throw error;
    }
    this.positions.set(simulator.positions);
    return this.positions;
  }

  /** All that later frames depend on, as a new array. */
  save(): Float64Array {
    const own = this.running.simulator.save();
    const state = new Float64Array(HEADER_LENGTH + own.length);
    state.set([this.mark, this.sequence, Number(this.converged), this.residual, this.unconverged]);
    state.set(own, HEADER_LENGTH);
    return state;
  }

  /** Takes what `save` gave, on any simulator of the same scene. The run then repeats bit for bit. */
  restore(state: Float64Array): void {
    const [mark, sequence, converged, residual, unconverged] = state;
    if (mark !== this.mark || (sequence !== NO_SEQUENCE && !(sequence in this.sequences)))
      throw new InputError('This state was not saved from this scene.');
    if (!state.every(Number.isFinite)) throw new InputError('This state is damaged.');
    const running = this.runningFor(sequence);
    running.simulator.restore(state.subarray(HEADER_LENGTH));
    this.adopt(running, sequence);
    this.report = { converged: converged === 1, residual, unconverged };
  }

  private begin(sequence: number, start?: Start): void {
    const running = this.runningFor(sequence);
    running.simulator.reset(start);
    this.adopt(running, sequence);
    this.report = { converged: true, residual: 0, unconverged: 0 };
  }

  /** A solver is built around its obstacles, which a sequence may move in its own way. */
  private runningFor(sequence: number): Simulator['running'] {
    const { own } = this.openings;
    const name = this.sequences[sequence];
    const cloth = this.openings.movesObstacles(name) ? this.openings.of(name).cloth : own.cloth;
    return cloth === this.running.cloth
      ? this.running
      : { cloth, simulator: new ClothSimulator(cloth) };
  }

  private adopt(running: Simulator['running'], sequence: number): void {
    this.running = running;
    this.sequence = sequence;
    this.positions.set(running.simulator.positions);
  }

  private checkPoses(poses: ArrayLike<number>): void {
    checkPoses(poses, 1, this.grasps.length);
    this.grasps.forEach(({ name }, grasp) => {
      const length = Math.hypot(...[3, 4, 5, 6].map((at) => poses[POSE_SIZE * grasp + at]));
      if (Math.abs(length - 1) <= QUATERNION_SLACK) return;
      throw new InputError(`The quaternion of "${name}" has the length ${length}, and not 1.`);
    });
  }
}

/** On an older Node, SQLite would end the process without a word. */
function checkNodeVersion(): void {
  const [major, minor] = process.versions.node.split('.').map(Number);
  if (major > 22 || (major === 22 && minor >= 12)) return;
  throw new InputError(`The simulator needs Node 22.12 or newer, and this is ${process.version}.`);
}
