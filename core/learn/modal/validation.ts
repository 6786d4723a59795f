import { PLACEMENT_SIZE } from '../../kernels/placement.ts';
import { controlCount, controlGroups } from '../../runtime/control-tracker.ts';
import type { Rig } from '../../runtime/model.ts';
import type { SavedArrays } from '../training/saved-arrays.ts';
import type { ModalSequence } from './modal-sequence.ts';
import { type ModalNetwork, pooled } from './network.ts';

/** m. Less is of no account. */
const LEAST_ERROR = 1e-4;

/** In metres. */
export interface Score {
  /** M_rms on the user's held-out frames, and on the extra motions that are held out, if any are. */
  readonly given: number;
  readonly extra?: number;
  /** The geometric mean over the rollouts of both, which one wild rollout hardly moves. */
  readonly typical: number;
  /** The modes that the first held-out rollout ends in. */
  readonly end: number[];
}

/** Scores the network on whole rollouts that it is never trained on, and keeps the best weights. */
export class Validation {
  private readonly network: ModalNetwork;
  private readonly given: readonly ModalSequence[];
  private readonly extra: readonly ModalSequence[];
  private readonly best: Float32Array;
  private readonly bestDistance: Float64Array;

  constructor(
    state: SavedArrays,
    network: ModalNetwork,
    given: readonly ModalSequence[],
    extra: readonly ModalSequence[],
  ) {
    this.network = network;
    this.given = given;
    this.extra = extra;
    this.best = state.array('best', () => network.kernel.parameters.slice());
    this.bestDistance = state.array('bestDistance', () => Float64Array.of(Infinity));
  }

  score(isCandidate: boolean): Score {
    const { network, given, extra } = this;
    const errors = network.errorsOn([...given, ...extra]);
    const { distance } = pooled(errors);
    const logarithms = errors.map((error) => Math.log(pooled([error]).rms + LEAST_ERROR));
    if (isCandidate && distance <= this.bestDistance[0]) {
      this.bestDistance[0] = distance;
      this.best.set(network.kernel.parameters);
    }
    return {
      given: pooled(errors.slice(0, given.length)).rms,
      extra: pooled(errors.slice(given.length)).rms || undefined,
      typical: Math.exp(logarithms.reduce((sum, one) => sum + one, 0) / errors.length),
      end: errors[0].end,
    };
  }

  restoreBest(): void {
    this.network.kernel.parameters.set(this.best);
  }

  /** Moves a shape of the rig's frame to where the first held-out rollout ends. */
  placedAtEnd(rig: Rig, shape: Float32Array): Float32Array {
    const [first] = controlGroups(rig).find(({ name }) => name === 'heading')?.members ?? [];
    const last = this.given[0].controls.subarray(-controlCount(rig));
    const [cosine, sine, ...origin] = last.subarray(first, first + PLACEMENT_SIZE);
    return shape.map((value, at) => {
      const axis = at % 3;
      if (axis === 2) return value + origin[2];
      return cosine * value + sine * (axis === 0 ? -shape[at + 1] : shape[at - 1]) + origin[axis];
    });
  }
}
