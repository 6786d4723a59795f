import { InputError } from '../errors/input-error.ts';
import { settle } from '../physics/settling.ts';
import { ClothSimulator } from '../physics/simulator.ts';
import { ResolvedScene } from '../project/resolved-scene.ts';
import { startFrom, type StartKey, type StoredStart } from '../project/start-store.ts';
import type { Cloth } from '../scene/cloth.ts';
import { type GraspTrack, posesAt } from '../scene/grasps/grasp-poses.ts';
import { closedAt } from '../scene/grasps/grips.ts';
import type { SequenceSpec } from '../scene/schema.ts';
import { withSources } from '../scene/starts/specs.ts';
import type { Start } from '../scene/starts/start.ts';
import type { SceneSource } from './scene-source.ts';

/** All that a run begins with. */
export interface Opening {
  /** With the obstacles as they move in this run. */
  readonly cloth: Cloth;
  /** Absent for the rest shape. */
  readonly start?: Start;
}

export interface SequenceOpening extends Opening {
  readonly track: GraspTrack;
}

const idOf = ({ inputHash, frame }: StartKey): string => `${inputHash} ${frame}`;

/** How a scene and its sequences begin. A start that the source lacks is simulated, once. */
export class SceneOpenings {
  readonly own: Opening;
  /** The scene without its sequences, which are sampled only when they are asked for. */
  readonly resolved: ResolvedScene;
  private readonly source: SceneSource;
  private readonly starts = new Map<string, StoredStart>();
  private readonly openings = new Map<string, SequenceOpening>();

  constructor(source: SceneSource) {
    this.source = source;
    const unsettled = this.resolve([]);
    const { cloth, settledKey } = unsettled;
    const settled = settledKey && this.startAt(settledKey, () => settle(cloth));
    this.resolved = settled ? this.resolve([], unsettled) : unsettled;
    this.own = { cloth, start: settled && startFrom(settled) };
  }

  of(name: string): SequenceOpening {
    const opening = this.openings.get(name) ?? this.open(name);
    this.openings.set(name, opening);
    return opening;
  }

  movesObstacles(name: string | undefined): boolean {
    return this.source.scene.sequences.some((one) => one.name === name && one.obstacleMotions);
  }

  private open(name: string): SequenceOpening {
    const { sequences } = this.source.scene;
    const spec = sequences.find((sequence) => sequence.name === name);
    if (!spec) {
      const names = sequences.map((sequence) => sequence.name).join(', ');
      const hint = names === '' ? '' : ` The sequences are: ${names}.`;
      throw new InputError(`There is no sequence "${name}".${hint}`);
    }
    if (spec.recording)
      throw new InputError(`The sequence "${name}" is a recording, which is not simulated.`);
    const needed = withSources(sequences, [spec]);
    let resolved = this.resolve(needed, this.resolved);
    let { start } = this.own;
    if (spec.start) {
      const source = spec.start.sequence;
      const { recording } = resolved.find(source);
      const key = resolved.find(name).startKey as Required<StartKey>;
      const stored = this.startAt(key, () => ({
        shape: recording
          ? resolved.recordedFrames(recording, key.frame + 1).slice(-this.size)
          : frameOf(this.of(source), key.frame),
      }));
      // Its motion may aim at the shape that it starts from.
      resolved = this.resolve(needed, resolved);
      start = startFrom(stored, resolved.sequence(name).track);
    }
    const sequence = resolved.sequence(name);
    return { cloth: resolved.clothOf(sequence), start, track: sequence.track };
  }

  private get size(): number {
    return this.own.cloth.mesh.positions.length;
  }

  private startAt(key: StartKey, simulate: () => StoredStart): StoredStart {
    const start = this.knownStart(key) ?? simulate();
    this.starts.set(idOf(key), start);
    return start;
  }

  private readonly knownStart = (key: StartKey): StoredStart | undefined =>
    this.starts.get(idOf(key)) ?? this.source.readStart?.(key);

  private resolve(sequences: SequenceSpec[], earlier?: ResolvedScene): ResolvedScene {
    const { scene, files } = this.source;
    return new ResolvedScene({ ...scene, sequences }, files, earlier, undefined, this.knownStart);
  }
}

function frameOf({ cloth, start, track }: SequenceOpening, last: number): Float64Array {
  const simulator = new ClothSimulator(cloth);
  simulator.reset(start);
  for (let frame = 1; frame <= last; frame++)
    simulator.step(posesAt(track, frame), closedAt(track, frame));
  return simulator.positions;
}
